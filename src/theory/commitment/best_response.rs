//! The follower's best responses to a given strategy, decided exactly.

use dashu_base::Abs;

use super::region::advantages;
use super::{Bimatrix, Commitment, Ties};
use crate::theory::game::Objective;
use crate::theory::lp::{Mix, rounding};
use crate::theory::number::Rational;

/// Values further apart than this in floats, beyond their own error, need no
/// exact look.
const CLEAR: f64 = 1e-8;
/// Float probabilities are trusted to one part in this many, so a solver's own
/// strategy keeps its ties.
const TRUSTED_PARTS: u64 = 10_000_000_000;

/// `ties` picks the response when there are several.
pub(super) fn respond(matrices: Bimatrix, strategy: Mix, ties: Ties) -> Commitment {
    let best = best_responses(matrices.follower, &strategy);
    let value =
        |&&column: &&usize| strategy.exact_expectation(|row| matrices.leader.exact_at(row, column));
    let response = match (best.as_slice(), ties) {
        ([only], _) => Some(only),
        (_, Ties::Optimistic) => best.iter().rev().max_by_key(value),
        (_, Ties::Pessimistic) => best.iter().min_by_key(value),
    };
    let response = response.copied().unwrap_or(0);
    Commitment::new(strategy, response, best.into())
}

fn best_responses(follower: &Objective, strategy: &Mix) -> Vec<usize> {
    let mut behind = vec![0.0; follower.columns()];
    advantages(follower, 0, &strategy.weights, &mut behind);
    let least = behind.iter().copied().fold(f64::INFINITY, f64::min);
    let margin = CLEAR
        + 4.0 * follower.data_error()
        + 2.0 * rounding(strategy.weights.len()) * follower.size();
    let mut close: Vec<usize> = (0..behind.len())
        .filter(|&column| behind[column] <= least + margin)
        .collect();
    if close.len() == 1 {
        return close;
    }
    let exact = |&column: &usize| strategy.exact_expectation(|row| follower.exact_at(row, column));
    let top = close.iter().copied().max_by_key(exact).unwrap_or(0);
    close.retain(|&column| {
        let gap = |row| follower.exact_advantage(row, top, column);
        let lead = strategy.exact_expectation(gap);
        lead.is_zero()
            || strategy.exact.is_none()
                && lead * Rational::from(TRUSTED_PARTS)
                    <= strategy.exact_expectation(|row| gap(row).abs())
    });
    close
}
