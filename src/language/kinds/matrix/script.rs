//! Writes a game in strategic form as a script that defines it.

use crate::base::text::quoted;
use crate::language::syntax::{KEYWORDS, is_name};
use crate::theory::game::{Actions, Game, Goal, LEADER, Label};
use crate::theory::number::Number;

/// A matrix's columns are aligned only if no cell has more characters than
/// this.
const WIDEST_ALIGNED: usize = 12;

pub fn write(game: &Game, name: &str) -> String {
    let (shape, mut text) = (game.shape(), format!("game {name} {{\n"));
    let has_several = shape.players() > 2;
    // With several followers, a follower's name is quoted unless it is sure to
    // be read as a name. A name that starts with "maximi" could be the word
    // `maximising`, in one of its spellings.
    let name_of = |player| match game.name(player) {
        name if !has_several
            || player == LEADER
            || is_name(name) && !KEYWORDS.contains(&name) && !name.starts_with("maximi") =>
        {
            name.to_owned()
        }
        name => quoted(name),
    };
    for player in 0..shape.players() {
        let declared = if has_several && player != LEADER {
            format!("follower {}", name_of(player))
        } else {
            name_of(player)
        };
        match game.actions(player) {
            Actions::Numbered(_) if !has_several => {}
            Actions::Numbered(count) => text += &format!("  {declared} actions 1 to {count}\n"),
            actions @ Actions::Named(labels) => {
                let labels = labels
                    .iter()
                    .map(Label::literal)
                    .collect::<Vec<_>>()
                    .join(", ");
                // Actions that are lists or truth values need brackets around
                // them all. Without those, a list would give all the actions,
                // and `true` would be a text.
                text += &match actions.are_plain() {
                    true => format!("  {declared} actions {labels}\n"),
                    false => format!("  {declared} actions [{labels}]\n"),
                };
            }
        }
    }
    if has_several {
        text += "  # A column for each profile of the followers; the last follower's action \
                 varies fastest.\n";
    }
    let columns = shape.stride(LEADER);
    for player in 0..shape.players() {
        text += &format!(
            "  {} payoffs {}",
            name_of(player),
            matrix(
                game.payoffs(player)
                    .numbers()
                    .map(|n| n.lossless())
                    .collect(),
                columns
            )
        );
    }
    for player in 0..shape.players() {
        match game.goal(player) {
            Goal::Maximise => {}
            Goal::Threshold(threshold) => {
                text += &format!(
                    "  {} satisfied at {}\n",
                    name_of(player),
                    threshold.lossless()
                )
            }
            Goal::Condition(marks) => {
                let cells = marks
                    .iter()
                    .map(|&mark| Number::integer(mark.into()).lossless())
                    .collect();
                text += &format!(
                    "  {} satisfied when {}",
                    name_of(player),
                    matrix(cells, columns)
                );
            }
        }
    }
    text + "}\n"
}

/// Writes `cells` as a matrix in brackets, with `columns` of them on each line.
fn matrix(cells: Vec<String>, columns: usize) -> String {
    let width = cells
        .iter()
        .map(String::len)
        .max()
        .filter(|&width| width <= WIDEST_ALIGNED)
        .unwrap_or(0);
    let row = |row: &[String]| {
        format!(
            "    {}\n",
            row.iter()
                .map(|cell| format!("{cell:>width$}"))
                .collect::<Vec<_>>()
                .join(" ")
        )
    };
    format!(
        "[\n{}  ]\n",
        cells.chunks(columns).map(row).collect::<String>()
    )
}
