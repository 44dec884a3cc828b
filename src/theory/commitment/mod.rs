//! The leader's optimal commitment, when the follower looks before it responds.
//!
//! By default, [`solve`] turns the players' goals into two matrices
//! ([`Bimatrix`]), and `optimistic` hands them to `multiple_lps`. That makes a
//! linear program for each promising response (`region`), which `lp::Solver`
//! solves in a tableau and certifies. The winner comes back as a
//! [`Commitment`].
//!
//! Throughout this folder, A is the leader's objective and B is the follower's,
//! with a row for each of the leader's actions and a column for each of the
//! follower's. A strategy *induces* a response if that response is a best
//! response to it. A response's *region* is the polytope of the strategies that
//! induce it.
//!
//! The other problems have modules of their own:
//!
//! - `pure`: the leader commits to a single action.
//! - `pessimistic`: the follower breaks ties against the leader.
//! - `robust` and `logit`: the follower errs.
//! - `types`: the follower's type is unknown.
//! - `several`: there are several followers.
//! - `maximin`: the leader wants the best guarantee.
//! - `curve`: the follower's satisficing threshold varies.
//! - `discovery`: the follower's payoffs are learnt from queries.
//!
//! # Rules for changes
//!
//! Any multipliers prove an upper bound on a program, so `lp::relax` gives one
//! in floats whatever the ties. `screening` and the searches in `types` prune
//! by those bounds, in exact solves too, and hand only their winners to
//! `lp::Solver`.
//!
//! Each shortcut starts above some size. Below that size the plain method runs,
//! and scripts rely on its choice among equal optima, so do not lower those
//! sizes.
//!
//! A needless fall back from floats to slower arithmetic is never wrong, only
//! slow, so `tests/fallbacks.rs` counts the fall backs.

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

pub use curve::{ThresholdInterval, threshold_curve};
pub use discovery::discover;
pub use follower::{Follower, Ties};
pub use grid::{GridTie, exploited_tie, is_lottery_over_quantities};
pub use logit::{NEGLIGIBLE_LOG_WEIGHT_GAP, scaled_rationality, softmax};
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

/// Whether the leader may commit to a mixed strategy, or only to one action.
#[derive(Debug, Clone, Copy, PartialEq, Eq, VariantArray, VariantNames)]
#[strum(serialize_all = "snake_case")]
pub enum Commit {
    Mixed,
    Pure,
}

/// The way in which a mixed commitment is posed as linear programs.
#[derive(Debug, Clone, Copy, PartialEq, Eq, VariantArray, VariantNames)]
#[strum(serialize_all = "snake_case")]
pub enum Method {
    /// Solves one program for each response, skipping those that cannot win.
    #[strum(serialize = "auto")]
    Bounded,
    /// Solves one program for each response, without pruning by bounds.
    MultiLp,
    /// Solves a single program over joint distributions.
    SingleLp,
}

/// The problem that the user wants solved, and how it is to be solved.
#[derive(Clone, Copy)]
pub struct SolveOptions<'a> {
    pub commit: Commit,
    pub method: Method,
    /// The backend that the user asked for. `None` lets the method choose.
    pub backend: Option<Backend>,
    pub follower: &'a Follower,
    /// The equilibrium that several followers play. It is ignored if there is
    /// only one follower.
    pub followers_play: FollowersPlay,
}

impl Default for SolveOptions<'_> {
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

impl SolveOptions<'_> {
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
    /// Runs `work` on the matrices of a two-player game. A player's matrix
    /// holds its payoffs, or 0s and 1s if its goal is a threshold.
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

/// Returns the leader's best commitment in a two-player game.
pub fn solve(game: &Game, options: SolveOptions, watch: &Watch) -> Result<Commitment, SolveError> {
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

/// Returns the leader's best single action, or the first of several that are
/// equally good.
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

/// Returns what the follower does about a given strategy.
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

/// Pairs `objective`, which must be the leader's, with the raw values by which
/// a search's accuracy is judged.
#[inline]
fn leaders_maximand<'a>(game: &'a Game, objective: &'a Objective) -> Maximand<'a> {
    Maximand {
        objective,
        raw_objectives: game.raw_objectives(LEADER, objective),
    }
}

/// Returns the follower's best response to each of the leader's actions, with
/// ties broken for the leader.
pub fn pure_responses(game: &Game) -> Result<Vec<usize>, SolveError> {
    Bimatrix::of(game, |matrices| {
        Ok((0..matrices.leader.rows())
            .map(|row| pure::in_row(matrices, row).column)
            .collect())
    })
}
