//! Equilibria of a constant-sum game. Its Nash equilibria are the pairs of
//! minimax strategies, and no correlated or Hannan one is worth more.

use super::obedience::MOST_SMALL_CELLS;
use crate::base::watch::Watch;
use crate::theory::game::{FOLLOWER, Game, LEADER, Objectives, Opposition};
use crate::theory::lp::{Backend, Guarantee, LpError, Maximin, Mix, Side, Solver};

pub struct Saddle {
    pub joint: Mix,
    /// How much more another equilibrium can give each player, in its own
    /// units. It is not 0 if the payoffs were rounded.
    pub shortfalls: [f64; 2],
}

/// Both players' minimax strategies.
struct Minimax {
    rows: Guarantee,
    columns: Guarantee,
    opposition: Opposition,
}

/// `None` unless the game is constant-sum, and large enough for that to help.
fn minimax(game: &Game, solver: &Solver) -> Result<Option<Minimax>, LpError> {
    if game.players().len() != 2 || game.shape().cells() <= MOST_SMALL_CELLS {
        return Ok(None);
    }
    let (leader, follower) = (game.objective(LEADER), game.objective(FOLLOWER));
    let objectives = Objectives::new(&leader, &follower);
    let Some(opposition) = objectives.constant_sum(solver.slack(&leader)) else {
        return Ok(None);
    };
    let programs = [
        Maximin::new(&follower, Side::RowsMinimise),
        Maximin::new(&leader, Side::ColumnsMinimise),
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

pub fn saddle(game: &Game, solver: &Solver) -> Result<Option<Saddle>, LpError> {
    // The replies are exact, so this proves the pair an equilibrium.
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

/// The two strategies, exactly, if a constant-sum game has no others.
pub fn only_equilibrium(game: &Game, watch: &Watch) -> Result<Option<[Mix; 2]>, LpError> {
    let found = minimax(game, &Solver::new(Backend::Exact, watch))?;
    let unique = found.filter(|found| found.rows.is_unique && found.columns.is_unique);
    Ok(unique.map(|found| [found.rows.strategy, found.columns.strategy]))
}

/// A pair of minimax strategies, exactly, if the game is constant-sum.
pub fn minimax_strategies(game: &Game, watch: &Watch) -> Result<Option<[Mix; 2]>, LpError> {
    let found = minimax(game, &Solver::new(Backend::Exact, watch))?;
    Ok(found.map(|found| [found.rows.strategy, found.columns.strategy]))
}
