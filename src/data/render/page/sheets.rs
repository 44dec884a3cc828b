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
    pub spanner: Option<Spanner>,
    pub kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Its cells are data, whatever they look like.
    Table,
    PayoffMatrix,
    /// A result, whose cells name actions.
    Summary,
}

/// What the later columns are the values of: the follower's actions in a
/// payoff matrix, or a pivot's `columns`.
pub struct Spanner {
    pub name: String,
    pub first_column: usize,
}

impl Sheet {
    fn of(cells: DisplayTable, kind: Kind) -> Self {
        Self {
            cells,
            spanner: None,
            kind,
        }
    }

    fn of_table(table: &Table, style: Style) -> Self {
        let spanner = table.pivot().map(|pivot| Spanner {
            name: pivot.across.to_string(),
            first_column: pivot.kept,
        });
        let cells = DisplayTable::of(table, 0..table.rows().len(), style);
        Self {
            spanner: spanner.filter(|it| (1..cells.header.len()).contains(&it.first_column)),
            cells,
            kind: Kind::Table,
        }
    }

    /// Whether `$…$` is a formula in this column's cells.
    pub fn has_labels(&self, column: usize) -> bool {
        self.kind == Kind::Summary || self.kind == Kind::PayoffMatrix && column == 0
    }
}

impl Content {
    pub fn of(value: &Value, style: Style, watch: &Watch) -> Fallible<Self> {
        let summary = |cells| Sheet::of(cells, Kind::Summary);
        Ok(Self::Sheets(match value {
            _ if let Some(game) = value.as_matrix_game() => vec![payoff_matrix(game, "", style)],
            _ if let Some(game) = value.as_continuous_game() => {
                vec![Sheet::of(
                    DisplayTable::pairs(formulas::rows(game)),
                    Kind::Table,
                )]
            }
            Value::Game(_) if let Some(sheets) = matrices_of_types(value, style, watch) => sheets,
            Value::Solution(solution) => {
                let mut sheets = Vec::new();
                if let Form::Coverage(plan) = solution.form() {
                    let targets: Vec<usize> = (0..plan.len()).collect();
                    sheets.push(summary(coverage::sheet(plan, &targets, style, watch)?));
                }
                let rows = summary::solution_rows(value, &**solution, style, usize::MAX, watch)?;
                sheets.push(summary(DisplayTable::pairs(rows)));
                sheets
            }
            Value::Run(run) => vec![summary(summary::run_sheet(run, style, watch)?.0)],
            _ => match tabular::as_table(value, watch)? {
                Some((table, _)) if !table.columns().is_empty() => {
                    vec![Sheet::of_table(&table, style)]
                }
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
        spanner: Some(Spanner {
            name: followers.collect::<Vec<_>>().join(", ") + remark,
            first_column: 1,
        }),
        kind: Kind::PayoffMatrix,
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
