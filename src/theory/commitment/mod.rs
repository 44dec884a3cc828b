//! The leader's optimal commitment, when the follower looks before it responds.

mod attainment;
mod class;
mod curve;
mod discovery;
mod matching;
mod multiple;
mod pessimistic;
mod pure;
mod region;
mod respond;
mod single;
#[cfg(test)]
mod tests;
mod typed;
mod types;
mod worst_member;

use smallvec::SmallVec;

pub use curve::threshold_curve;
pub use discovery::discover;
pub use multiple::{Prospect, responses};
pub use pessimistic::safest_commitment;
pub use respond::respond;
pub use single::solve_several;
pub use typed::TypedCommitment;
pub use types::solve_types;

use crate::base::watch::Watch;
use crate::theory::equilibrium::{Joint, Precision};
use crate::theory::error::SolveError;
use crate::theory::game::{FOLLOWER, Game, LEADER, Objective};
use crate::theory::lp::{Backend, Maximand, Mix, Played, Solver};
use crate::theory::number::Number;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Commit {
    #[default]
    Mixed,
    Pure,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Method {
    /// One LP for each response, skipping those that cannot win.
    #[default]
    Bounded,
    MultiLp,
    SingleLp,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Ties {
    #[default]
    Optimistic,
    Pessimistic,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Options {
    pub commit: Commit,
    pub method: Method,
    /// `None` picks the one that suits the method.
    pub backend: Option<Backend>,
    pub ties: Ties,
}

impl Options {
    pub fn precision(&self) -> Precision {
        if self.backend == Some(Backend::Exact) { Precision::Exact } else { Precision::Float }
    }
}

/// A strategy of the leader's, and what a single follower does about it.
#[derive(Debug, Clone)]
pub struct Commitment {
    pub strategy: Mix,
    pub response: usize,
    /// The best responses; left empty for a pure strategy, whose row shows them.
    ties: SmallVec<[usize; 4]>,
    /// False when the value is approached near this strategy, but not reached.
    pub attained: bool,
}

impl Commitment {
    #[inline]
    fn new(strategy: Mix, response: usize, ties: SmallVec<[usize; 4]>) -> Self {
        Self { strategy, response, ties, attained: true }
    }

    pub fn best_responses(&self, game: &Game) -> Vec<usize> {
        match self.strategy.weights.first() {
            Some(only) if self.ties.is_empty() => {
                pure::best_responses(&game.objective(FOLLOWER), only.at).collect()
            }
            _ => self.ties.to_vec(),
        }
    }

    #[inline]
    pub fn utility(&self, game: &Game, seat: usize, precision: Precision) -> Number {
        let (payoffs, columns) = (game.payoffs(seat), game.actions(FOLLOWER).len());
        precision.expect(&self.strategy, |row| payoffs.number(row * columns + self.response))
    }

    /// The probability that the player is satisfied; `None` for a maximiser.
    pub fn satisfaction(&self, game: &Game, seat: usize, precision: Precision) -> Option<Number> {
        let columns = game.actions(FOLLOWER).len();
        let merit = |row| game.merit(seat, row * columns + self.response);
        game.is_satisficing(seat).then(|| precision.expect(&self.strategy, merit))
    }

    #[inline]
    fn played(&self, leader: &Objective) -> Played<'_> {
        Played { mix: &self.strategy, first: self.response, stride: leader.columns() }
    }

    pub fn joint(&self, game: &Game) -> Joint {
        let columns = game.actions(FOLLOWER).len();
        Joint(self.strategy.moved(|row| row * columns + self.response))
    }
}

/// A two-player game as the solvers see it: A for the leader and B for the follower.
#[derive(Clone, Copy)]
struct Bimatrix<'a> {
    leader: &'a Objective,
    follower: &'a Objective,
}

impl Bimatrix<'_> {
    #[inline]
    fn of<T>(game: &Game, work: impl FnOnce(Bimatrix) -> Result<T, SolveError>) -> Result<T, SolveError> {
        game.require_two_players()?;
        work(Bimatrix { leader: &game.objective(LEADER), follower: &game.objective(FOLLOWER) })
    }
}

pub fn solve(game: &Game, options: Options, watch: &Watch) -> Result<Commitment, SolveError> {
    Bimatrix::of(game, |matrices| {
        let search = |solver: &Solver| match (options.ties, options.method) {
            (Ties::Optimistic, Method::Bounded) => Ok(multiple::bounded(matrices, solver)?),
            (Ties::Optimistic, Method::MultiLp) => Ok(multiple::exhaustive(matrices, solver)?),
            (Ties::Optimistic, Method::SingleLp) => single::solve_one(game, solver),
            (Ties::Pessimistic, Method::SingleLp) => Err(SolveError::SingleLpUndefined),
            (Ties::Pessimistic, _) => Ok(pessimistic::solve(matrices, solver)?),
        };
        let usual = if options.method == Method::SingleLp { Backend::GoodLp } else { Backend::Dense };
        let backend = options.backend.unwrap_or(usual);
        match (options.commit, options.ties) {
            (Commit::Pure, Ties::Optimistic) => Ok(pure::optimistic(matrices).commitment()),
            (Commit::Pure, Ties::Pessimistic) => Ok(pure::pessimistic(matrices).commitment()),
            (Commit::Mixed, _) => {
                leaders_maximand(game, matrices.leader)
                    .maximise(backend, watch, search, |found| Some(found.played(matrices.leader)))
            }
        }
    })
}

/// `objective` is the leader's.
#[inline]
fn leaders_maximand<'a>(game: &'a Game, objective: &'a Objective) -> Maximand<'a> {
    Maximand { objective, merits: game.merits(LEADER, objective) }
}

/// The follower's answer to each of the leader's actions, ties going to the leader.
pub fn pure_responses(game: &Game) -> Result<Vec<usize>, SolveError> {
    Bimatrix::of(game, |matrices| {
        Ok((0..matrices.leader.rows()).map(|row| pure::in_row(matrices, row).column).collect())
    })
}
