//! A security game as its solvers see it, and the checks that hold their float
//! answers to the promised accuracy.

use std::borrow::Cow;
use std::ops::Range;

use super::coverage::{Coverage, Share};
use super::game::SecurityGame;
use super::level::{Offers, WaterLevel};
use super::scalar::{Attempt, Scalar, ScalarContext, Setback};
use crate::theory::error::SolveError;
use crate::theory::game::{FOLLOWER, LEADER, Objective};
use crate::theory::lp::{Maximand, PlayedCells, Precision};
use crate::theory::number::Rational;

/// The most by which a reported chance may differ from the true one. At the
/// attacked target the same bound holds as a share of the chance's own size.
pub const CHANCE_ERROR: f64 = 2e-10;
/// With at most this many targets, rationals are cheap enough to use for a
/// tidier answer, and the exact chances are kept.
const FEW_TARGETS: usize = 64;
/// The defender's gain and loss at a target all but cancel if their sum is less
/// than this share of the gain. Floats have then lost six digits of the sum.
const CANCELLATION_SHARE: f64 = 1e-6;

/// A game with both players' normalised objectives, which have a row for
/// "covered" and a row for "uncovered".
pub struct SecurityProblem<'a> {
    pub game: &'a SecurityGame,
    pub defender: Cow<'a, Objective>,
    pub attacker: Cow<'a, Objective>,
    pub context: ScalarContext<'a>,
}

impl<'a> SecurityProblem<'a> {
    #[inline]
    pub fn new(game: &'a SecurityGame, context: ScalarContext<'a>) -> Self {
        Self {
            game,
            defender: game.outcomes.objective(LEADER),
            attacker: game.outcomes.objective(FOLLOWER),
            context,
        }
    }

    #[inline]
    pub fn targets(&self) -> Range<usize> {
        0..self.attacker.columns()
    }

    /// Runs a solver on floats and then, if in doubt, on rationals, as
    /// [`ScalarContext::settle`] does. A small game in round numbers goes
    /// straight to rationals, so that a coverage of 2/5 comes out as 0.4.
    #[inline]
    pub fn settle<T>(
        &self,
        on_floats: impl FnOnce() -> Attempt<T>,
        on_rationals: impl FnOnce() -> Attempt<T>,
    ) -> Result<T, SolveError> {
        let is_round = self.attacker.step().is_some() && !self.attacker.is_satisfaction();
        match is_round && self.targets().len() <= FEW_TARGETS {
            true => Ok(on_rationals()?),
            false => self.context.settle(on_floats, on_rationals),
        }
    }

    /// Finds the least level to which the budget can hold the attacker.
    #[inline]
    pub fn level<S: Scalar>(&self) -> Attempt<WaterLevel<'_, S>> {
        let (offers, budget) = (Offers::to_attacker(&self.attacker), self.game.budget());
        WaterLevel::find(offers, self.targets(), S::whole(budget), self.context)
    }

    /// Builds a coverage from each target's share. The attempt ends in doubt if
    /// a chance may be off by more than [`CHANCE_ERROR`].
    #[inline]
    pub fn coverage<S: Scalar>(
        &self,
        mut share_of: impl FnMut(usize) -> Attempt<Share<S>>,
    ) -> Attempt<Coverage> {
        let count = self.targets().len();
        // With many targets the exact chances would be long fractions, so they
        // are kept only if exact precision was asked for.
        let is_kept =
            S::IS_EXACT && (self.context.precision == Precision::Exact || count <= FEW_TARGETS);
        let mut coverage = Coverage {
            shares: vec![Share::NEVER; count],
            exact: is_kept.then(|| vec![Rational::ZERO; count]),
        };
        for target in self.targets() {
            self.context.watch.check()?;
            let share = share_of(target)?;
            require(share.covered.error() <= CHANCE_ERROR)?;
            coverage.set(target, share);
        }
        Ok(coverage)
    }

    /// Ends the attempt in doubt unless the attack on `target` is known to the
    /// promised accuracy. `value` is the defender's value at that target, with
    /// an error that allows for the rival targets.
    #[inline]
    pub fn check_attack<S: Scalar>(
        &self,
        target: usize,
        share: &Share<S>,
        value: &S,
    ) -> Attempt<()> {
        let is_accurate = |chance: &S| chance.error() <= CHANCE_ERROR * chance.float();
        require(is_accurate(&share.covered) && is_accurate(&share.uncovered))?;
        require(self.tolerates(target, share.floats(), value.error()))?;
        require(S::IS_EXACT || !self.cancels(target, share.floats()))
    }

    /// Whether the defender's gain and loss at the target all but cancel, in a
    /// game so small that rationals may as well say what is left.
    #[inline]
    pub fn cancels(&self, target: usize, share: Share) -> bool {
        let (payoffs, count) = (
            self.game.outcomes.payoffs(LEADER).floats(),
            self.targets().len(),
        );
        let (gain, loss) = (
            share.covered * payoffs[target],
            share.uncovered * payoffs[count + target],
        );
        count <= FEW_TARGETS && (gain + loss).abs() < CANCELLATION_SHARE * gain
    }

    /// Whether the attack on `target` is certainly good enough, if the values
    /// that it was chosen by may be off by `error`.
    #[inline]
    pub fn tolerates(&self, target: usize, share: Share, error: f64) -> bool {
        let maximand = Maximand {
            objective: &self.defender,
            raw_objectives: self.game.outcomes.raw_objectives(LEADER, &self.defender),
        };
        let played = PlayedCells {
            mix: &share.mix(),
            first: target,
            stride: self.targets().len(),
        };
        error == 0.0 || maximand.tolerates(played, error)
    }
}

/// Ends the attempt in doubt unless `is_accurate` holds.
#[inline]
pub fn require(is_accurate: bool) -> Attempt<()> {
    is_accurate.then_some(()).ok_or(Setback::Doubt)
}
