//! Writes a game as a Gambit `.nfg` file, in the payoff form and with named
//! strategies. `nfg.rs` describes the format.

use super::{Ambiguity, FileProblem, nfg};
use crate::base::text;
use crate::base::words::shortened;
use crate::theory::game::Game;
use crate::theory::number::Number;

/// A warning quotes at most this many characters of a name.
const MOST_QUOTED_CHARACTERS: usize = 40;

/// Returns the file's text. The first name that Gambit would not keep gets a
/// warning in `ambiguities`.
pub fn write(
    game: &Game,
    title: &str,
    ambiguities: &mut Vec<Ambiguity>,
) -> Result<String, FileProblem> {
    let (shape, players) = (game.shape(), 0..game.players().len());
    if let Some(player) = players.clone().find(|&player| game.is_satisficing(player)) {
        return Err(FileProblem::Satisficing(game.name(player).into()));
    }
    let labels = players
        .clone()
        .flat_map(|player| game.actions(player).labels().map(|label| label.to_string()));
    let mut names = players
        .clone()
        .map(|player| game.name(player).to_owned())
        .chain(labels);
    ambiguities.extend(names.find(|name| !suits_gambit(name)).map(|name| {
        Ambiguity::GambitLabel(text::quoted(&shortened(&name, MOST_QUOTED_CHARACTERS)))
    }));
    let mut text = format!(
        "NFG 1 R {} {}\n\n{{\n",
        quoted(title),
        braced(players.clone().map(|player| game.name(player).into()))
    );
    for player in players.clone() {
        text += &(braced(game.actions(player).labels().map(|label| label.to_string())) + "\n");
    }
    let comment = if game.has_plain_actions() {
        ""
    } else {
        nfg::LISTS_NOTE
    };
    text += &format!("}}\n{}\n\n", quoted(comment));
    let mut cells: Vec<usize> = vec![0; shape.cells()];
    (0..shape.cells()).for_each(|cell| cells[nfg::file_position(&shape, cell)] = cell);
    for cell in cells {
        let payoffs: Vec<String> = players
            .clone()
            .map(|player| payoff(&game.payoffs(player).number(cell)))
            .collect();
        text += &(payoffs.join(" ") + "\n");
    }
    Ok(text)
}

/// Whether Gambit would keep a name as it is. Gambit renames an empty label,
/// mangles a backslash, and rejects control characters and extra blanks.
fn suits_gambit(name: &str) -> bool {
    !name.contains(|c: char| c == '\\' || c.is_control())
        && name.split(char::is_whitespace).all(|word| !word.is_empty())
}

/// Writes a payoff without an exponent, which not every reader of the format
/// takes.
fn payoff(number: &Number) -> String {
    match number {
        // Adding zero turns -0 into 0.
        Number::Float(float) => (float + 0.0).to_string(),
        exact => exact.lossless(),
    }
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

fn braced(names: impl Iterator<Item = String>) -> String {
    format!(
        "{{ {} }}",
        names
            .map(|name| quoted(&name))
            .collect::<Vec<_>>()
            .join(" ")
    )
}
