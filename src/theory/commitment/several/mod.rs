//! A commitment before several followers, who then play an equilibrium among
//! themselves. Of the equilibria that they could play, the leader gets the
//! best.

mod correlated;
mod pure_nash;

use strum::{VariantArray, VariantNames};

use super::{Method, SolveOptions, leaders_maximand};
use crate::base::watch::Watch;
use crate::theory::equilibrium::Joint;
use crate::theory::error::SolveError;
use crate::theory::game::{Game, LEADER};
use crate::theory::lp::{Backend, Mix, PlayedCells, Solver};

/// The kind of equilibrium that the followers play.
#[derive(Debug, Clone, Copy, PartialEq, Eq, VariantArray, VariantNames)]
#[strum(serialize_all = "snake_case")]
pub enum FollowersPlay {
    /// Each follower obeys a private recommendation, which is drawn together
    /// with the others' and with the leader's action.
    Correlated,
    /// Each follower picks one action, knowing only the leader's strategy.
    PureNash,
}

/// Returns the distribution over cells that the leader's best commitment leads
/// to.
pub fn solve_several(
    game: &Game,
    options: SolveOptions,
    watch: &Watch,
) -> Result<Joint, SolveError> {
    options
        .follower
        .require_optimistic(SolveError::NeedsSingleFollower)?;
    // One program over joint distributions is what lets the followers
    // correlate, so each equilibrium rules out one method.
    let best = match (options.followers_play, options.method) {
        (FollowersPlay::Correlated, Method::MultiLp) => Err(SolveError::MultiLpUndefined),
        (FollowersPlay::PureNash, Method::SingleLp) => Err(SolveError::SingleLpCorrelates),
        (FollowersPlay::Correlated, _) => correlated::solve(game, options, watch),
        (FollowersPlay::PureNash, _) => pure_nash::solve(game, options, watch),
    };
    best.map(Joint)
}

/// Returns the distribution over cells that a given strategy leads to.
pub fn respond_several(
    game: &Game,
    strategy: &Mix,
    options: SolveOptions,
    watch: &Watch,
) -> Result<Joint, SolveError> {
    options
        .follower
        .require_optimistic(SolveError::NeedsSingleFollower)?;
    let play = match options.followers_play {
        FollowersPlay::Correlated => correlated::respond(game, strategy, options.backend, watch),
        FollowersPlay::PureNash => pure_nash::respond(game, strategy, watch),
    };
    play.map(Joint)
}

/// Runs a search for the distribution over cells that is best for the leader,
/// as `correlated` and `pure_nash` both do. If floats were too coarse for the
/// answer, the search is repeated in exact arithmetic. `asked` is the backend
/// that the user chose, if any.
fn maximise(
    game: &Game,
    asked: Option<Backend>,
    watch: &Watch,
    search: impl Fn(&Solver) -> Result<Mix, SolveError>,
) -> Result<Mix, SolveError> {
    let leader = game.objective(LEADER);
    let maximand = leaders_maximand(game, &leader);
    let backend = asked.unwrap_or_else(|| maximand.proving_backend());
    maximand.maximise(backend, watch, search, |mix| Some(PlayedCells::of(mix)))
}
