//! Recognises a commitment that exploits a tie which only a grid makes.
//!
//! In the duopoly on whole numbers, the follower's best answer to 51 is 14.5,
//! so it is indifferent between 14 and 15, and the leader is paid as if it
//! chose 14. Any finer grid has such ties too, and the interval has none.

use super::{Bimatrix, Pessimistic, ResponseModel};
use crate::theory::game::{FOLLOWER, Game, LEADER, Label};
use crate::theory::lp::Precision;

/// Ties are found in floats, since the result is only advice.
const TOLERANCE: f64 = 1e-9;

/// The neighbour of `response` that the follower likes just as well and the
/// leader less, if the leader could not earn as much without such a tie.
/// `strategy` has a probability for each of the leader's actions.
pub fn exploited_neighbour(game: &Game, strategy: &[f64], response: usize) -> Option<usize> {
    let is_maximising = [LEADER, FOLLOWER]
        .iter()
        .all(|&it| !game.is_satisficing(it));
    if game.players().len() != 2 || !is_maximising || !is_grid(game) {
        return None;
    }
    let columns = game.actions(FOLLOWER).len();
    // A player's expected payoff in a column, and the size of its terms.
    let expected = |player: usize, column: usize| {
        let payoffs = game
            .payoffs(player)
            .floats()
            .iter()
            .skip(column)
            .step_by(columns);
        let terms = payoffs.zip(strategy).map(|(payoff, share)| payoff * share);
        terms.fold([0.0; 2], |[sum, size], term| {
            [sum + term, size + term.abs()]
        })
    };
    let ([best, stake], [value, size]) = (expected(FOLLOWER, response), expected(LEADER, response));
    let is_tied = |column: usize| {
        column < columns && (expected(FOLLOWER, column)[0] - best).abs() <= TOLERANCE * stake
    };
    // Three in a row are a plateau, which the interval has too.
    let (neighbour, beyond) = match [response.wrapping_sub(1), response + 1].map(is_tied) {
        [true, false] => (response - 1, response.wrapping_sub(2)),
        [false, true] => (response + 1, response + 2),
        _ => return None,
    };
    let is_less = |other: f64| other < value - TOLERANCE * size;
    if is_tied(beyond) || !is_less(expected(LEADER, neighbour)[0]) {
        return None;
    }
    let safe = Bimatrix::of(game, |matrices| Ok(Pessimistic.best_pure(matrices))).ok()?;
    is_less(safe.utility(game, LEADER, Precision::Float).to_f64()).then_some(neighbour)
}

/// Whether the follower's actions are numbers in order. Two are a choice, such
/// as whether to buy.
fn is_grid(game: &Game) -> bool {
    let number = |label| match label {
        Label::Number(number) => Some(number.to_f64()),
        _ => None,
    };
    let points: Option<Vec<f64>> = game.actions(FOLLOWER).labels().map(number).collect();
    points.is_some_and(|points| {
        points.len() > 2 && (points.is_sorted() || points.iter().rev().is_sorted())
    })
}
