//! Equilibria of the game in which everyone moves at once.

mod joint;
mod nash;
mod obedience;
mod polytope;
mod regrets;
#[cfg(test)]
mod tests;

pub use joint::{Joint, Precision};
pub use nash::nash;
pub use obedience::{Concept, Obedience};
pub use regrets::{RegretMeter, positive_sum};

use crate::base::limits::TooLarge;
use crate::base::watch::{Stopped, Watch};
use crate::theory::game::{Game, GameError, LEADER, Payoffs};
use crate::theory::lp::{Backend, LpError, Maximand, Played, Solver};
use crate::theory::number::{NumberError, Rational};

/// Why a game could not be solved, by any of the solvers.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum SolveError {
    #[error(transparent)]
    Stopped(#[from] Stopped),
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
    #[error(transparent)]
    Game(#[from] GameError),
    #[error(transparent)]
    Number(#[from] NumberError),
    #[error(transparent)]
    Lp(LpError),
    #[error("pessimistic ties are defined for a single follower of known type")]
    PessimisticUndefined,
    #[error("the single LP always breaks ties for the leader, and takes no types; use the default method")]
    SingleLpUndefined,
    #[error("several followers need the single LP; use the default method")]
    MultiLpUndefined,
}

impl From<LpError> for SolveError {
    fn from(error: LpError) -> Self {
        match error {
            LpError::Stopped(stopped) => stopped.into(),
            LpError::TooLarge(limit) => limit.into(),
            LpError::Inconsistent => Self::Lp(error),
        }
    }
}

/// Whose objective picks one equilibrium out of the set.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Favoured {
    Player(usize),
    /// The sum over the followers.
    Followers,
    /// The sum over all players.
    Everyone,
}

pub fn best_equilibrium(
    game: &Game,
    concept: Concept,
    favoured: Favoured,
    backend: Backend,
    watch: &Watch,
) -> Result<Joint, SolveError> {
    let players = game.players().len();
    let seats = match favoured {
        Favoured::Player(seat) => seat..seat + 1,
        Favoured::Followers => LEADER + 1..players,
        Favoured::Everyone => LEADER..players,
    };
    // Added in floats, one player's large payoffs would swallow another's small ones.
    let total = |cell| match seats.len() {
        1 => game.merit(seats.start, cell),
        _ => {
            seats.clone().fold(Rational::ZERO, |sum, seat| sum + game.merit(seat, cell).to_rational()).into()
        }
    };
    let totals = Payoffs::new((0..game.shape().cells()).map(total).collect())?;
    let objective = totals.objective(game.actions(LEADER).len());
    let program = Obedience::new(game, objective, concept, LEADER..players)?;
    let search = |solver: &Solver| Ok(solver.maximise_feasible(&program)?.mix);
    Maximand { objective, merits: totals.floats() }
        .maximise(backend, watch, search, |mix| Some(Played::of(mix)))
        .map(Joint)
}

/// The cells in which every player is best responding.
pub fn pure_nash(game: &Game) -> Vec<usize> {
    let shape = game.shape();
    let mut stable = vec![true; shape.cells()];
    for (seat, &size) in shape.sizes().iter().enumerate() {
        let objective = game.objective(seat);
        let (values, stride) = (objective.values(), shape.stride(seat));
        for first in shape.cells_with(seat, 0) {
            let choices = || (0..size).map(|action| first + action * stride);
            let best = choices().map(|cell| values[cell]).fold(f64::NEG_INFINITY, f64::max);
            choices().for_each(|cell| stable[cell] &= values[cell] == best);
        }
    }
    (0..stable.len()).filter(|&cell| stable[cell]).collect()
}
