//! Equilibria of a constant-sum game. Its Nash equilibria are the pairs of
//! minimax strategies, and no correlated or Hannan one is worth more.

use super::obedience::MOST_SMALL_CELLS;
use crate::base::watch::Watch;
use crate::theory::game::{FOLLOWER, Game, LEADER, ObjectivePair, Opposition};
use crate::theory::lp::{Backend, Guarantee, LpError, Maximin, MaximinSide, Mix, Solver};

/// A saddle point: a pair of minimax strategies that is proved an equilibrium.
pub struct Saddle {
    /// The product of the two strategies.
    pub joint: Mix,
    /// The most that another equilibrium can give each player beyond this one,
    /// in that player's own units. A shortfall is not 0 if the game is
    /// constant-sum only up to the rounding of its payoffs.
    pub shortfalls: [f64; 2],
}

/// Both players' minimax strategies.
struct Minimax {
    rows: Guarantee,
    columns: Guarantee,
    opposition: Opposition,
}

/// Solves both players' minimax programs. Returns `None` unless the game is
/// constant-sum, and large enough for this shortcut to help.
fn minimax(game: &Game, solver: &Solver) -> Result<Option<Minimax>, LpError> {
    if game.players().len() != 2 || game.shape().cells() <= MOST_SMALL_CELLS {
        return Ok(None);
    }
    let (leader, follower) = (game.objective(LEADER), game.objective(FOLLOWER));
    let objectives = ObjectivePair::new(&leader, &follower);
    let Some(opposition) = objectives.constant_sum(solver.slack(&leader)) else {
        return Ok(None);
    };
    let programs = [
        Maximin::new(&follower, MaximinSide::RowsMinimise),
        Maximin::new(&leader, MaximinSide::ColumnsMinimise),
    ];
    let (backend, watch) = (solver.backend, solver.watch);
    let solve = |program: &Maximin| program.solve(backend, watch);
    let Ok([rows, columns]) = <[Guarantee; 2]>::try_from(watch.workers.map(&programs, solve)?)
    else {
        return Err(LpError::Inconsistent);
    };
    Ok(Some(Minimax {
        rows,
        columns,
        opposition,
    }))
}

/// Returns a saddle point of a large constant-sum game. Returns `None` for any
/// other game, or if the strategies that were found are not proved one.
pub fn saddle(game: &Game, solver: &Solver) -> Result<Option<Saddle>, LpError> {
    // A guarantee's replies are found exactly. So the pair is proved an
    // equilibrium if each strategy plays only replies to the other.
    let answers = |ours: &Guarantee, theirs: &Guarantee| {
        (ours.strategy.weights.iter()).all(|x| theirs.replies.binary_search(&x.at).is_ok())
    };
    let is_saddle = |found: &Minimax| {
        answers(&found.rows, &found.columns) && answers(&found.columns, &found.rows)
    };
    Ok(minimax(game, solver)?.filter(is_saddle).map(|found| {
        let Opposition { rate, width, .. } = found.opposition;
        let [ours, theirs] = [LEADER, FOLLOWER].map(|player| game.objective(player).unit());
        let columns = game.actions(FOLLOWER).len();
        Saddle {
            joint: found
                .rows
                .strategy
                .product(&found.columns.strategy, columns),
            shortfalls: [width * ours, width / rate * theirs],
        }
    }))
}

/// Returns both minimax strategies, exactly, if the game is large and
/// constant-sum and each of them is proved unique.
pub fn only_equilibrium(game: &Game, watch: &Watch) -> Result<Option<[Mix; 2]>, LpError> {
    let found = minimax(game, &Solver::new(Backend::Exact, watch))?;
    let unique = found.filter(|found| found.rows.is_unique && found.columns.is_unique);
    Ok(unique.map(|found| [found.rows.strategy, found.columns.strategy]))
}

/// Returns a pair of minimax strategies, exactly, if the game is large and
/// constant-sum.
pub fn minimax_strategies(game: &Game, watch: &Watch) -> Result<Option<[Mix; 2]>, LpError> {
    let found = minimax(game, &Solver::new(Backend::Exact, watch))?;
    Ok(found.map(|found| [found.rows.strategy, found.columns.strategy]))
}
