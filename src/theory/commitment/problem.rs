//! A two-player commitment problem, as each follower's solver receives it.

use super::{Bimatrix, Commitment, Method, leaders_maximand};
use crate::base::watch::Watch;
use crate::theory::error::SolveError;
use crate::theory::game::Game;
use crate::theory::lp::{Backend, Solver};

/// A two-player game to be solved, and how the user wants it done.
pub struct CommitmentProblem<'a> {
    pub game: &'a Game,
    pub matrices: Bimatrix<'a>,
    pub method: Method,
    pub backend: Option<Backend>,
    pub watch: &'a Watch,
}

impl CommitmentProblem<'_> {
    /// Returns the default backend for a search that must prove its optima. It
    /// is the exact one for a large game with a huge penalty, where floats
    /// could prove none.
    pub fn proving_backend(&self) -> Backend {
        leaders_maximand(self.game, self.matrices.leader).proving_backend()
    }

    /// Runs a search over linear programs, and runs it again exactly if floats
    /// were too coarse for its answer. `usual_backend` applies unless the user
    /// asked for a backend.
    #[inline]
    pub fn maximise(
        &self,
        usual_backend: Backend,
        search: impl Fn(&Solver) -> Result<Commitment, SolveError>,
    ) -> Result<Commitment, SolveError> {
        let (leader, backend) = (self.matrices.leader, self.backend.unwrap_or(usual_backend));
        leaders_maximand(self.game, leader).maximise(backend, self.watch, search, |found| {
            Some(found.played(leader))
        })
    }
}
