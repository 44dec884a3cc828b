//! Values for a terminal. What is too large is cut short, with a line that says
//! so.

use super::{formulas, frame, printable, summary};
use crate::base::watch::Watch;
use crate::base::words::{counted, dimensions, grouped, wrapped};
use crate::data::value::{
    DisplayTable, Fallible, MatrixGame, Numbers, Style, Table, Value, targets,
};
use crate::theory::game::{FOLLOWER, Goal, LEADER};
use crate::theory::security::SecurityGame;

pub(super) const MOST_ROWS: usize = 60;
pub(super) const ROWS_AT_EACH_END: usize = 12;
pub(super) const MOST_COLUMNS: usize = 60;
const MOST_ITEMS: usize = 100;

pub fn show(value: &Value, width: usize, watch: &Watch) -> Fallible<String> {
    Ok(match value {
        Value::Table(table) => show_table(table, width),
        _ if let Some(game) = value.as_matrix_game() => show_game(game, width),
        _ if let Some(game) = value.as_security_game() => show_security_game(value, game, width)?,
        _ if let Some(game) = value.as_continuous_game() => {
            frame::pairs(formulas::rows(game), width)
        }
        Value::Solution(solution) => summary::solution(value, &**solution, width, watch)?,
        Value::Run(run) => summary::run(value, run, width, watch)?,
        Value::Record(record) if record.fields().is_empty() => "{}\n".into(),
        _ if value.is_record_like() => frame::pairs(
            value
                .fields(watch)?
                .iter()
                .map(|(name, value)| [name.to_string(), value.words(Style::CELL)])
                .collect(),
            width,
        ),
        Value::Number(_) => value.describe(Style::whole(Numbers::Digits(15))) + "\n",
        Value::List(list) => {
            let style = Style {
                most_items: MOST_ITEMS,
                most_characters: 20_000,
                ..Style::PRINTED
            };
            let line = value.describe(style);
            match as_matrix(list) {
                Some(columns) if line.len() > width => {
                    let cell = |row: usize, column: usize| {
                        list[row]
                            .as_list()
                            .map_or(String::new(), |row| row[column].words(Style::CELL))
                    };
                    grid(Vec::new(), list.len(), columns, &cell, width)
                }
                _ => printable(&line) + "\n",
            }
        }
        _ => printable(&value.words(Style::PRINTED)) + "\n",
    })
}

/// The number of columns, if every item is a list of that many numbers.
fn as_matrix(list: &[Value]) -> Option<usize> {
    let columns = list.first()?.as_list().ok()?.len();
    let is_row = |row: &Value| {
        row.as_list()
            .is_ok_and(|row| row.len() == columns && matches!(row.first(), Some(Value::Number(_))))
    };
    list.iter().all(is_row).then_some(columns)
}

pub(super) fn shown_rows(count: usize) -> impl Iterator<Item = usize> {
    let (head, tail) = if count > MOST_ROWS {
        (ROWS_AT_EACH_END, count - ROWS_AT_EACH_END)
    } else {
        (count, count)
    };
    (0..head).chain(tail..count)
}

/// Draws the rows that [`shown_rows`] chose. `columns_left_out` columns were
/// left out before this.
fn boxed(mut sheet: DisplayTable, rows: usize, columns_left_out: usize, width: usize) -> String {
    let mut left_out = Vec::new();
    if rows > MOST_ROWS {
        left_out.push(format!(
            "{} of {}",
            grouped((rows - sheet.rows.len()) as u64),
            counted(rows, "row")
        ));
        sheet
            .rows
            .insert(ROWS_AT_EACH_END, vec!["⋮".into(); sheet.is_numeric.len()]);
    }
    let (text, fitted) = frame::draw(&sheet, width);
    let hidden = sheet.is_numeric.len() - fitted + columns_left_out;
    left_out.extend((hidden > 0).then(|| counted(hidden, "column")));
    match left_out.is_empty() {
        true => text,
        false => {
            let note = format!(
                "{} not shown; `--format csv` or `save` gives everything",
                left_out.join(" and ")
            );
            text + wrapped("", &note, width).as_str()
        }
    }
}

fn show_table(table: &Table, width: usize) -> String {
    if table.columns().is_empty() {
        return format!(
            "a table of {} and no columns\n",
            counted(table.rows().len(), "row")
        );
    }
    let text = boxed(
        DisplayTable::of(table, shown_rows(table.rows().len()), Style::CELL),
        table.rows().len(),
        0,
        width,
    );
    if table.rows().is_empty() {
        text + "no rows\n"
    } else {
        text
    }
}

fn grid(
    header: Vec<String>,
    rows: usize,
    columns: usize,
    cell: &dyn Fn(usize, usize) -> String,
    width: usize,
) -> String {
    let shown = columns.min(MOST_COLUMNS);
    let is_numeric = (0..shown)
        .map(|column| column > 0 || header.is_empty())
        .collect();
    let cells = shown_rows(rows)
        .map(|row| (0..shown).map(|column| cell(row, column)).collect())
        .collect();
    boxed(
        DisplayTable {
            header,
            rows: cells,
            is_numeric,
        },
        rows,
        columns - shown,
        width,
    )
}

/// The line above a game's payoffs, which has the players' goals.
pub(super) fn game_headline(game: &MatrixGame) -> String {
    let (shape, players) = (game.shape(), 0..game.players().len());
    let names: Vec<&str> = players.clone().map(|player| game.name(player)).collect();
    let mut text = format!(
        "{} game with payoffs ({})",
        dimensions(shape.sizes().iter().copied()),
        names.join(", ")
    );
    for player in players {
        match game.goal(player) {
            Goal::Maximise => {}
            Goal::Threshold(threshold) => {
                text += &format!("; {} satisfied at {threshold}", names[player])
            }
            Goal::Condition(marks) => {
                text += &format!(
                    "; {} satisfied in {}",
                    names[player],
                    counted(marks.iter().filter(|&&mark| mark).count(), "outcome")
                );
            }
        }
    }
    text
}

fn show_game(game: &MatrixGame, width: usize) -> String {
    let (shape, text) = (game.shape(), game_headline(game));
    let columns = shape.stride(LEADER);
    let header = [String::new()]
        .into_iter()
        .chain((0..columns.min(MOST_COLUMNS - 1)).map(|column| game.profile_name(column)));
    let cell = |row: usize, column: usize| match column.checked_sub(1) {
        None => Value::from(game.actions(LEADER).label(row)).words(Style::CELL),
        Some(column) => game
            .payoffs_at(row * columns + column, |payoff| payoff.brief(4))
            .replace(['(', ')'], ""),
    };
    format!(
        "{}{}",
        wrapped("", &printable(&text), width),
        grid(
            header.collect(),
            shape.sizes()[LEADER],
            columns + 1,
            &cell,
            width
        )
    )
}

pub(super) fn security_headline(value: &Value, game: &SecurityGame) -> String {
    let mut text = value.describe(Style::PRINTED);
    for (player, name) in [(LEADER, "defender"), (FOLLOWER, "attacker")] {
        if let Some(threshold) = game.threshold(player) {
            text += &format!("; {name} satisfied at {threshold}");
        }
    }
    text
}

fn show_security_game(value: &Value, game: &SecurityGame, width: usize) -> Fallible<String> {
    let (text, rows) = (security_headline(value, game), game.targets().len());
    let shown = targets::table(game, shown_rows(rows))?;
    let sheet = DisplayTable::of(&shown, 0..shown.rows().len(), Style::CELL);
    Ok(wrapped("", &text, width) + boxed(sheet, rows, 0, width).as_str())
}
