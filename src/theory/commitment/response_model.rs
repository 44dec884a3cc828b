//! How the follower reacts to a commitment. A model is chosen once, from the
//! user's options.
//!
//! `solve` and `respond` ask it about a two-player game. The solver for several
//! followers takes only the optimistic one, and that for types the logit one
//! too. The rest are defined for best responses and take none.

use super::{Bimatrix, Commitment, Method, Ties, leaders_maximand};
use crate::base::watch::Watch;
use crate::theory::error::SolveError;
use crate::theory::game::Game;
use crate::theory::lp::{Backend, Mix, Solver};
use crate::theory::number::Rational;

/// The matrices are normalised. A parameter in the follower's own units, such
/// as a rationality or a margin, must be converted with
/// [`crate::theory::game::Objective::unit`].
///
/// `optimistic.rs` is a short example, and `logit` has a follower who
/// randomises.
pub trait ResponseModel {
    /// For messages, in the plural: "pessimistic ties".
    fn name(&self) -> &'static str;

    /// What the follower does when the leader plays `strategy`.
    fn respond(&self, matrices: Bimatrix, strategy: Mix) -> Commitment;

    /// The leader's best strategy against such a follower.
    fn best_mixed(&self, problem: &CommitmentProblem) -> Result<Commitment, SolveError>;

    /// The leader's best single action; the first, if several are equally good.
    fn best_pure(&self, matrices: Bimatrix) -> Commitment {
        let leader = matrices.leader;
        let value = |found: &Commitment| {
            found
                .cells(leader.columns())
                .exact_expectation(|cell| leader.exact(cell))
        };
        let answer = |row| self.respond(matrices, Mix::pure(row));
        let answers = (0..leader.rows()).rev().map(answer);
        answers.max_by_key(value).unwrap_or_else(|| answer(0))
    }

    /// Solvers that work on no matrices go by this, and expand the game for a
    /// model that has none.
    fn behaviour(&self) -> Option<Behaviour<'_>> {
        None
    }

    /// Fails unless this is the best response with ties for the leader. The
    /// linear programs for several followers and for types assume that one.
    fn require_optimistic(
        &self,
        refusal: fn(&'static str) -> SolveError,
    ) -> Result<(), SolveError> {
        match self.behaviour() {
            Some(Behaviour::BestResponse(Ties::Optimistic)) => Ok(()),
            _ => Err(refusal(self.name())),
        }
    }
}

/// What a model amounts to. Parameters are in the follower's own units.
#[derive(Debug, Clone, Copy)]
pub enum Behaviour<'a> {
    BestResponse(Ties),
    Logit { rationality: f64 },
    Robust { margin: &'a Rational },
}

/// A two-player game to be solved, and how the user wants it done.
pub struct CommitmentProblem<'a> {
    pub game: &'a Game,
    pub matrices: Bimatrix<'a>,
    pub method: Method,
    pub backend: Option<Backend>,
    pub watch: &'a Watch,
}

impl CommitmentProblem<'_> {
    pub fn proving_backend(&self) -> Backend {
        leaders_maximand(self.game, self.matrices.leader).proving_backend()
    }

    /// Runs a search over linear programs, and again exactly if floats were too
    /// coarse for its answer.
    #[inline(always)]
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
