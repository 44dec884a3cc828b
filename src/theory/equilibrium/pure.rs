//! Pure Nash equilibria. Objectives' floats compare exactly, so no tolerance is
//! needed.

use crate::theory::game::{FOLLOWER, Game, LEADER};

/// The cells in which every player is best responding.
pub fn pure_nash(game: &Game) -> Vec<usize> {
    stable_cells(game, LEADER)
}

/// The cells in which every follower is best responding, whatever the leader
/// would rather do.
pub fn followers_equilibria(game: &Game) -> Vec<usize> {
    stable_cells(game, FOLLOWER)
}

/// The cells from which no player, from `first_player` on, gains by deviating.
fn stable_cells(game: &Game, first_player: usize) -> Vec<usize> {
    let shape = game.shape();
    let mut stable = vec![true; shape.cells()];
    for (player, &size) in shape.sizes().iter().enumerate().skip(first_player) {
        let objective = game.objective(player);
        let (values, stride) = (objective.values(), shape.stride(player));
        for first in shape.cells_with(player, 0) {
            let choices = || (0..size).map(|action| first + action * stride);
            let best = choices()
                .map(|cell| values[cell])
                .fold(f64::NEG_INFINITY, f64::max);
            choices().for_each(|cell| stable[cell] &= values[cell] == best);
        }
    }
    (0..stable.len()).filter(|&cell| stable[cell]).collect()
}
