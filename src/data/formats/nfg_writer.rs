//! Writes Gambit's payoff form, with named strategies.

use super::{Ambiguity, Problem, nfg};
use crate::base::text;
use crate::base::words::shortened;
use crate::theory::game::Game;
use crate::theory::number::Number;

pub fn write(game: &Game, title: &str, ambiguities: &mut Vec<Ambiguity>) -> Result<String, Problem> {
    let (shape, seats) = (game.shape(), 0..game.players().len());
    if let Some(seat) = seats.clone().find(|&seat| game.is_satisficing(seat)) {
        return Err(Problem::Satisficing(game.name(seat).into()));
    }
    let labels = seats.clone().flat_map(|seat| game.actions(seat).labels().map(|label| label.to_string()));
    let mut names = seats.clone().map(|seat| game.name(seat).to_owned()).chain(labels);
    ambiguities.extend(
        names
            .find(|name| !suits_gambit(name))
            .map(|name| Ambiguity::GambitLabel(text::quoted(&shortened(&name, 40)))),
    );
    let mut text = format!(
        "NFG 1 R {} {}\n\n{{\n",
        quoted(title),
        braced(seats.clone().map(|seat| game.name(seat).into()))
    );
    for seat in seats.clone() {
        text += &(braced(game.actions(seat).labels().map(|label| label.to_string())) + "\n");
    }
    text += "}\n\"\"\n\n";
    let mut cells: Vec<usize> = vec![0; shape.cells()];
    (0..shape.cells()).for_each(|cell| cells[nfg::position(&shape, cell)] = cell);
    for cell in cells {
        let payoffs: Vec<String> =
            seats.clone().map(|seat| payoff(&game.payoffs(seat).number(cell))).collect();
        text += &(payoffs.join(" ") + "\n");
    }
    Ok(text)
}

/// Gambit renames an empty label, mangles a backslash, and rejects control characters and extra blanks.
fn suits_gambit(name: &str) -> bool {
    !name.contains(|c: char| c == '\\' || c.is_control())
        && name.split(char::is_whitespace).all(|word| !word.is_empty())
}

/// Without an exponent, which not every reader of the format takes.
fn payoff(number: &Number) -> String {
    match number {
        Number::Float(float) => (float + 0.0).to_string(),
        exact => exact.lossless(),
    }
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

fn braced(names: impl Iterator<Item = String>) -> String {
    format!("{{ {} }}", names.map(|name| quoted(&name)).collect::<Vec<_>>().join(" "))
}
