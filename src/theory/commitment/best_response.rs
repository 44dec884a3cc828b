//! The follower's best responses to a given strategy, decided exactly.
//!
//! Floats settle every comparison that is not close, and rationals settle the
//! rest. A strategy in floats may be a solver's rounded vertex, so a difference
//! that the rounding of its probabilities could explain counts as a tie.

use dashu_base::Abs;

use super::region::advantages;
use super::{Bimatrix, Commitment, Ties};
use crate::theory::game::Objective;
use crate::theory::lp::Mix;
use crate::theory::number::Rational;
use crate::theory::numeric::dot_product_error;

/// Floats decide between two normalised expected payoffs that differ by more
/// than this plus their own error. The margin is wider than the allowance from
/// [`TRUSTED_PARTS`], so that floats do not split a tie.
const FLOAT_COMPARISON_MARGIN: f64 = 1e-8;
/// Float probabilities are trusted to one part in this many, so a solver's own
/// strategy keeps its ties.
const TRUSTED_PARTS: u64 = 10_000_000_000;

/// Returns the best response to `strategy`. `ties` picks one if there are
/// several.
pub(super) fn respond(matrices: Bimatrix, strategy: Mix, ties: Ties) -> Commitment {
    let best = ResponseRegrets::new(matrices.follower, &strategy).best_responses();
    choose(matrices, strategy, best, ties)
}

/// Returns the commitment in which the follower picks the one of `options` that
/// is best or worst for the leader, as `ties` says. Of equals, it picks the
/// first.
pub(super) fn choose(
    matrices: Bimatrix,
    strategy: Mix,
    options: Vec<usize>,
    ties: Ties,
) -> Commitment {
    let value =
        |&&column: &&usize| strategy.exact_expectation(|row| matrices.leader.exact_at(row, column));
    let response = match (options.as_slice(), ties) {
        ([only], _) => Some(only),
        (_, Ties::Optimistic) => options.iter().rev().max_by_key(value),
        (_, Ties::Pessimistic) => options.iter().min_by_key(value),
    };
    let response = response.copied().unwrap_or(0);
    Commitment::new(strategy, response, options.into())
}

/// Returns the distance beyond which two of the follower's expected payoffs can
/// be compared in floats, with no exact check.
pub(super) fn float_error(follower: &Objective, strategy: &Mix) -> f64 {
    FLOAT_COMPARISON_MARGIN
        + 4.0 * follower.data_error()
        + 2.0 * dot_product_error(strategy.weights.len()) * follower.size()
}

/// Returns how much of `mean`, the expectation of `gap`, may come from the
/// rounding of the probabilities. An exact strategy has no allowance.
fn rounding_allowance(
    strategy: &Mix,
    gap: impl Fn(usize) -> Rational,
    mean: &Rational,
) -> Rational {
    if strategy.exact.is_some() {
        return Rational::ZERO;
    }
    strategy.exact_expectation(|row| (gap(row) - mean).abs()) / Rational::from(TRUSTED_PARTS)
}

/// Returns whether the expectation of `gap` is at most zero, give or take the
/// rounding of the probabilities.
pub(super) fn is_at_most_zero(strategy: &Mix, gap: impl Fn(usize) -> Rational) -> bool {
    let mean = strategy.exact_expectation(&gap);
    mean <= Rational::ZERO || mean <= rounding_allowance(strategy, gap, &mean)
}

/// The regret of each of the follower's actions against one strategy: how far
/// its expected payoff is behind the best action's.
pub(super) struct ResponseRegrets<'a> {
    follower: &'a Objective,
    strategy: &'a Mix,
    /// Each action's regret in floats, which is right to within `error`.
    pub behind: Vec<f64>,
    pub error: f64,
    /// An action that is exactly best.
    pub top: usize,
}

impl<'a> ResponseRegrets<'a> {
    pub fn new(follower: &'a Objective, strategy: &'a Mix) -> Self {
        let mut behind = vec![0.0; follower.columns()];
        advantages(follower, 0, &strategy.weights, &mut behind);
        let least = behind.iter().copied().fold(f64::INFINITY, f64::min);
        behind.iter_mut().for_each(|gap| *gap -= least);
        let error = float_error(follower, strategy);
        let close = Vec::from_iter((0..behind.len()).filter(|&column| behind[column] <= error));
        let exact =
            |&column: &usize| strategy.exact_expectation(|row| follower.exact_at(row, column));
        let top = match close[..] {
            [only] => only,
            _ => close.into_iter().max_by_key(exact).unwrap_or(0),
        };
        Self {
            follower,
            strategy,
            behind,
            error,
            top,
        }
    }

    /// Returns the exact regret of the action `column`.
    pub fn exactly_behind(&self, column: usize) -> Rational {
        (self.strategy).exact_expectation(|row| self.gap(row, column))
    }

    /// Returns how much of `behind`, the action's exact regret, may come from
    /// the rounding of the probabilities.
    pub fn rounding_allowance(&self, column: usize, behind: &Rational) -> Rational {
        rounding_allowance(self.strategy, |row| self.gap(row, column), behind)
    }

    /// Returns how much better `top` is than `column` in one row.
    fn gap(&self, row: usize, column: usize) -> Rational {
        self.follower.exact_advantage(row, self.top, column)
    }

    /// Returns the actions whose regret is zero, give or take the rounding of
    /// the probabilities.
    pub fn best_responses(&self) -> Vec<usize> {
        let is_tied = |column| is_at_most_zero(self.strategy, |row| self.gap(row, column));
        let close = (0..self.behind.len()).filter(|&column| self.behind[column] <= self.error);
        close
            .filter(|&column| column == self.top || is_tied(column))
            .collect()
    }
}
