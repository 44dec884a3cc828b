//! Writes a security game as a script that defines it.

use super::targets;
use crate::base::text::quoted;
use crate::theory::game::{FOLLOWER, LEADER};
use crate::theory::security::{PayoffColumn, SecurityGame};

/// Writes a script that binds `name` to a call of `security`. Its table has a
/// row for each target, under the columns' names.
pub fn write(game: &SecurityGame, name: &str) -> String {
    let columns: Vec<String> = targets::column_names().map(quoted).collect();
    // The script calls `security` and `table`, which a game of the same name
    // would hide, so such a name gets a suffix.
    let suffix = if matches!(name, "security" | "table") {
        "_game"
    } else {
        ""
    };
    let mut text = format!(
        "let {name}{suffix} = security(table(\n  [{}],\n  [\n",
        columns.join(", ")
    );
    for (target, label) in game.targets().labels().enumerate() {
        let payoffs = PayoffColumn::ALL.map(|column| game.payoff(column, target).lossless());
        text += &format!("    [{}, {}],\n", label.literal(), payoffs.join(", "));
    }
    text += &format!("  ],\n), resources: {})", game.resources);
    for player in [LEADER, FOLLOWER] {
        if let Some(threshold) = game.threshold(player) {
            let player = game.outcomes().name(player);
            text += &format!(" with {player} satisfied at {}", threshold.lossless());
        }
    }
    text + "\n"
}
