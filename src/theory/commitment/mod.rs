//! The leader's optimal commitment, when the follower looks before it responds.
//!
//! By default, [`solve`] turns the players' goals into two matrices
//! ([`Bimatrix`]), and `optimistic` hands them to `multiple_lps`. That makes a
//! linear program for each promising response (`region`), which `lp::Solver`
//! solves in a tableau and certifies. The winner comes back as a
//! [`Commitment`].

mod attainment;
mod best_response;
mod class;
mod constant_sum;
mod curve;
mod discovery;
mod dominance;
mod follower;
mod grid;
mod logit;
mod max_min;
mod maximin;
mod multiple_lps;
mod optimistic;
mod pessimistic;
mod problem;
mod pure;
mod region;
mod robust;
mod screening;
mod several;
mod single_lp;
mod solution;
#[cfg(test)]
mod tests;
mod types;

pub use curve::{Interval, threshold_curve};
pub use discovery::discover;
pub use follower::{Follower, Ties};
pub use grid::{GridTie, exploited_tie, is_lottery_over_quantities};
pub use logit::{NEGLIGIBLE, scaled_rationality, softmax};
pub use maximin::{maximin, maximin_types};
pub use multiple_lps::{Feasibility, responses};
pub use pessimistic::safest_commitment;
pub use robust::Margin;
pub use several::{FollowersPlay, respond_several, solve_several};
pub use solution::{Commitment, Gap};
pub use types::{TypedCommitment, WeightedLeader, solve_types};

use strum::{VariantArray, VariantNames};

use problem::CommitmentProblem;

use crate::base::watch::Watch;
use crate::theory::error::SolveError;
use crate::theory::game::{FOLLOWER, Game, LEADER, Objective};
use crate::theory::lp::{Backend, Maximand, Mix, Precision};

#[derive(Debug, Clone, Copy, PartialEq, Eq, VariantArray, VariantNames)]
#[strum(serialize_all = "snake_case")]
pub enum Commit {
    Mixed,
    Pure,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, VariantArray, VariantNames)]
#[strum(serialize_all = "snake_case")]
pub enum Method {
    /// One LP for each response, skipping those that cannot win.
    #[strum(serialize = "auto")]
    Bounded,
    MultiLp,
    SingleLp,
}

#[derive(Clone, Copy)]
pub struct Options<'a> {
    pub commit: Commit,
    pub method: Method,
    /// `None` picks the one that suits the method.
    pub backend: Option<Backend>,
    pub follower: &'a Follower,
    /// This matters only with several followers.
    pub followers_play: FollowersPlay,
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self {
            commit: Commit::Mixed,
            method: Method::Bounded,
            backend: None,
            follower: &Follower::OPTIMISTIC,
            followers_play: FollowersPlay::Correlated,
        }
    }
}

impl Options<'_> {
    pub fn precision(&self) -> Precision {
        Precision::of(self.backend)
    }
}

/// A two-player game as the solvers see it: A for the leader and B for the
/// follower.
#[derive(Clone, Copy)]
pub struct Bimatrix<'a> {
    leader: &'a Objective,
    follower: &'a Objective,
}

impl Bimatrix<'_> {
    /// Where each player's goal becomes a matrix: its payoffs, or 0s and 1s for
    /// a threshold.
    #[inline]
    fn of<T>(
        game: &Game,
        work: impl FnOnce(Bimatrix) -> Result<T, SolveError>,
    ) -> Result<T, SolveError> {
        game.require_two_players()?;
        work(Bimatrix {
            leader: &game.objective(LEADER),
            follower: &game.objective(FOLLOWER),
        })
    }
}

/// The leader's best commitment in a two-player game.
pub fn solve(game: &Game, options: Options, watch: &Watch) -> Result<Commitment, SolveError> {
    Bimatrix::of(game, |matrices| match options.commit {
        Commit::Pure => Ok(best_pure(matrices, options.follower)),
        Commit::Mixed => {
            let problem = CommitmentProblem {
                game,
                matrices,
                method: options.method,
                backend: options.backend,
                watch,
            };
            best_mixed(&problem, options.follower)
        }
    })
}

/// The leader's best single action; the first, if several are equally good.
fn best_pure(matrices: Bimatrix, follower: &Follower) -> Commitment {
    match follower {
        Follower::BestResponse(Ties::Optimistic) => pure::optimistic(matrices).commitment(),
        Follower::BestResponse(Ties::Pessimistic) => pure::pessimistic(matrices).commitment(),
        Follower::Logit { rationality } => logit::best_pure(matrices, *rationality),
        Follower::Robust { margin } => robust::best_pure(matrices, margin),
    }
}

fn best_mixed(problem: &CommitmentProblem, follower: &Follower) -> Result<Commitment, SolveError> {
    match follower {
        Follower::BestResponse(Ties::Optimistic) => optimistic::best_mixed(problem),
        Follower::BestResponse(Ties::Pessimistic) => pessimistic::best_mixed(problem),
        Follower::Logit { rationality } => logit::best_mixed(problem, *rationality),
        Follower::Robust { margin } => robust::best_mixed(problem, margin),
    }
}

/// What the follower does about a given strategy.
pub fn respond(game: &Game, strategy: Mix, follower: &Follower) -> Result<Commitment, SolveError> {
    Bimatrix::of(game, |matrices| {
        Ok(match follower {
            Follower::BestResponse(ties) => best_response::respond(matrices, strategy, *ties),
            Follower::Logit { rationality } => {
                logit::respond(matrices.follower, strategy, *rationality)
            }
            Follower::Robust { margin } => robust::respond(matrices, strategy, margin),
        })
    })
}

/// `objective` is the leader's.
#[inline]
fn leaders_maximand<'a>(game: &'a Game, objective: &'a Objective) -> Maximand<'a> {
    Maximand {
        objective,
        raw_objectives: game.raw_objectives(LEADER, objective),
    }
}

/// The follower's answer to each of the leader's actions, ties going to the
/// leader.
pub fn pure_responses(game: &Game) -> Result<Vec<usize>, SolveError> {
    Bimatrix::of(game, |matrices| {
        Ok((0..matrices.leader.rows())
            .map(|row| pure::in_row(matrices, row).column)
            .collect())
    })
}
