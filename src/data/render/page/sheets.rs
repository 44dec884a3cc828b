//! What a value puts on a page, whichever the markup.

use crate::base::watch::Watch;
use crate::data::formats::tabular;
use crate::data::render::{coverage, formulas, summary};
use crate::data::value::{DisplayTable, Fallible, Form, MatrixGame, Style, Table, Value};
use crate::theory::game::{FOLLOWER, LEADER};

pub enum Content {
    Words(String),
    Sheets(Vec<Sheet>),
}

pub struct Sheet {
    /// It has at least one column. An empty header is left out.
    pub cells: DisplayTable,
    /// For a payoff matrix, who picks the column. The corner says who picks
    /// the row.
    pub column_player: Option<String>,
}

impl From<DisplayTable> for Sheet {
    fn from(cells: DisplayTable) -> Self {
        Self {
            cells,
            column_player: None,
        }
    }
}

impl Content {
    pub fn of(value: &Value, style: Style, watch: &Watch) -> Fallible<Self> {
        let whole = |table: &Table| DisplayTable::of(table, 0..table.rows().len(), style).into();
        Ok(Self::Sheets(match value {
            _ if let Some(game) = value.as_matrix_game() => vec![payoff_matrix(game, "", style)],
            _ if let Some(game) = value.as_continuous_game() => {
                vec![DisplayTable::pairs(formulas::rows(game)).into()]
            }
            Value::Game(_) if let Some(sheets) = matrices_of_types(value, style, watch) => sheets,
            Value::Solution(solution) => {
                let mut sheets = Vec::new();
                if let Form::Coverage(plan) = solution.form() {
                    let targets: Vec<usize> = (0..plan.len()).collect();
                    sheets.push(coverage::sheet(plan, &targets, style, watch)?.into());
                }
                let rows = summary::solution_rows(value, &**solution, style, usize::MAX, watch)?;
                sheets.push(DisplayTable::pairs(rows).into());
                sheets
            }
            Value::Run(run) => vec![summary::run_sheet(run, style, watch)?.0.into()],
            _ => match tabular::as_table(value, watch)? {
                Some((table, _)) if !table.columns().is_empty() => vec![whole(&table)],
                _ => return Ok(Self::Words(value.words(style))),
            },
        }))
    }
}

/// `remark` follows the followers' names.
fn payoff_matrix(game: &MatrixGame, remark: &str, style: Style) -> Sheet {
    let (actions, columns) = (game.actions(LEADER), game.shape().stride(LEADER));
    let row = |row: usize| {
        let cells = (row * columns..(row + 1) * columns)
            .map(|cell| game.payoffs_at(cell, |payoff| style.number_to(payoff, 4)));
        [Value::from(actions.label(row)).words(style.for_names())]
            .into_iter()
            .chain(cells)
            .collect()
    };
    let names = (0..columns).map(|column| {
        let labels = game.labels_at(column).skip(1);
        let labels = labels.map(|label| Value::from(label).words(style.for_names()));
        labels.collect::<Vec<_>>().join(", ")
    });
    let followers = (FOLLOWER..game.players().len()).map(|player| game.name(player));
    Sheet {
        cells: DisplayTable {
            header: [game.name(LEADER).to_owned()]
                .into_iter()
                .chain(names)
                .collect(),
            rows: (0..actions.len()).map(row).collect(),
            is_numeric: (0..=columns).map(|column| column > 0).collect(),
        },
        column_player: Some(followers.collect::<Vec<_>>().join(", ") + remark),
    }
}

/// One for each type, if the value is a game with types in strategic form.
fn matrices_of_types(value: &Value, style: Style, watch: &Watch) -> Option<Vec<Sheet>> {
    let [games, probabilities] = ["games", "probabilities"].map(|it| value.field(it, watch).ok());
    let (games, probabilities) = (games?, probabilities?);
    let types = games
        .as_list()
        .ok()?
        .iter()
        .zip(probabilities.as_list().ok()?.iter());
    let sheet = |(game, probability): (&Value, &Value)| {
        let remark = format!(", with probability {}", probability.words(style));
        Some(payoff_matrix(game.as_matrix_game()?, &remark, style))
    };
    types.map(sheet).collect()
}
