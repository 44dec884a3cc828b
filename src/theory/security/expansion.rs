//! A security game in strategic form, where the defender's actions are the sets
//! of at most `resources` targets: the smaller first, then in dictionary order.

use super::coverage::Coverage;
use super::game::{COVERED, SecurityGame, UNCOVERED};
use crate::base::combinations::{log_subsets, next_combination};
use crate::base::limits;
use crate::theory::error::SolveError;
use crate::theory::game::{Actions, FOLLOWER, Game, LEADER, Label};
use crate::theory::lp::Mix;
use crate::theory::number::Rational;

/// The sets that are the defender's actions.
pub struct Expansion {
    sets: Vec<Vec<usize>>,
    targets: usize,
}

impl Expansion {
    pub fn of(game: &SecurityGame) -> Result<Self, SolveError> {
        let (targets, resources) = (game.targets().len(), game.resources);
        let rows = libm::exp(log_subsets(targets, resources)).round() as usize;
        (limits::PAYOFFS.check(rows.saturating_mul(2 * targets)))
            .map_err(|_| SolveError::TooManySets { targets, resources })?;
        let mut sets = Vec::with_capacity(rows);
        for size in 0..=resources.min(targets) {
            let mut set: Vec<usize> = (0..size).collect();
            sets.push(set.clone());
            while next_combination(&mut set, targets) {
                sets.push(set.clone());
            }
        }
        Ok(Self { sets, targets })
    }

    /// Builds the strategic form of `outcomes`, which must have as many targets
    /// as the expansion. The targets are given these `names`.
    pub fn game(&self, outcomes: &Game, names: &Actions) -> Game {
        let mut cells = Vec::with_capacity(self.sets.len() * self.targets);
        for set in &self.sets {
            let start = cells.len();
            cells.extend((0..self.targets).map(|target| UNCOVERED * self.targets + target));
            for &target in set {
                cells[start + target] = COVERED * self.targets + target;
            }
        }
        let label = |set: &Vec<usize>| Label::List(set.iter().map(|&t| names.label(t)).collect());
        let sets = Actions::Named(self.sets.iter().map(label).collect());
        outcomes.rearranged(
            [(LEADER, sets), (FOLLOWER, names.clone())].into_iter(),
            &cells,
        )
    }

    /// Returns the coverage that a strategy of the expanded game amounts to.
    pub fn coverage(&self, strategy: &Mix) -> Coverage {
        let is_covered = |target, row: usize| u8::from(self.sets[row].contains(&target));
        let chance = |target| strategy.exact_expectation(|row| is_covered(target, row).into());
        let mut coverage =
            Coverage::of_exact((0..self.targets).map(chance).collect::<Vec<Rational>>());
        coverage.exact.take_if(|_| strategy.exact.is_none());
        coverage
    }
}
