//! Names where a run ended up.

use super::Run;
use crate::base::watch::Watch;
use crate::theory::commitment::{self, SolveOptions};
use crate::theory::equilibrium::{Joint, pure_nash};
use crate::theory::error::SolveError;
use crate::theory::game::Game;

/// A run has reached a pure equilibrium if it spent more than this share of its
/// rounds there. docs/solvers.md states this threshold and the next two.
const PURE_SHARE: f64 = 0.9;
/// A run is near the optimal commitment if it spent more than this share of its
/// rounds in that commitment's cells.
const COMMITMENT_SHARE: f64 = 0.8;
/// A learner has converged if its regret is below this share of its objective's
/// range, not counting penalties.
const CONVERGED_REGRET_SHARE: f64 = 0.01;

/// Where a run ended up. The first variant that applies is the one reported.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub enum Convergence {
    /// Nearly all the rounds were spent in one pure equilibrium.
    PureNash,
    /// Most of the rounds were spent in the cells of the optimal commitment.
    NearStackelberg,
    /// Every player whose rule minimises regret has little regret left.
    Mixed,
    Unconverged,
}

impl Run {
    /// Returns the joint distribution of the optimal commitment, with which a
    /// run's play is compared.
    pub fn benchmark(game: &Game, watch: &Watch) -> Result<Joint, SolveError> {
        match game.players().len() {
            2 => Ok(commitment::solve(game, SolveOptions::default(), watch)?.joint(game)),
            // The error is turned into a plain limit, because a run has none of
            // the options that would avoid it.
            _ => match commitment::solve_several(game, SolveOptions::default(), watch) {
                Err(SolveError::TooManyOutcomes(limit)) => Err(limit.into()),
                outcome => outcome,
            },
        }
    }

    /// The share of the rounds spent in these cells.
    pub fn share(&self, cells: impl IntoIterator<Item = usize>) -> f64 {
        let weights = &self.joint.0.weights;
        let found = cells
            .into_iter()
            .filter_map(|cell| weights.binary_search_by_key(&cell, |weight| weight.at).ok());
        found.fold(0.0, |share, position| share + weights[position].amount)
    }

    pub fn outcome(&self, game: &Game, watch: &Watch) -> Result<Convergence, SolveError> {
        if self.share([self.mode()]) > PURE_SHARE && pure_nash(game).contains(&self.mode()) {
            return Ok(Convergence::PureNash);
        }
        if self.share(
            Self::benchmark(game, watch)?
                .0
                .weights
                .iter()
                .map(|weight| weight.at),
        ) > COMMITMENT_SHARE
        {
            return Ok(Convergence::NearStackelberg);
        }
        let mut learners =
            (0..game.players().len()).filter(|&player| self.settings.rule(player).minimises_regret);
        let has_settled = learners.all(|player| {
            let range = game.objective(player).ordinary_range();
            range == 0.0 || self.final_regret(player) < CONVERGED_REGRET_SHARE * range
        });
        Ok(if has_settled {
            Convergence::Mixed
        } else {
            Convergence::Unconverged
        })
    }
}
