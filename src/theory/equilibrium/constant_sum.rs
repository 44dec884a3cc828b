//! A constant-sum game's correlated and Hannan equilibria are all worth the
//! same, so a pair of minimax strategies is as good as any.

use super::obedience::MOST_SMALL_CELLS;
use crate::theory::game::{FOLLOWER, Game, LEADER, Objectives, Opposition};
use crate::theory::lp::{Guarantee, LpError, Maximin, Mix, Side, Solver};

pub struct Saddle {
    pub joint: Mix,
    /// How much more another equilibrium can give each player, in its own
    /// units. It is not 0 if the payoffs were rounded.
    pub shortfalls: [f64; 2],
}

/// `None` unless the game is constant-sum, and large enough for that to help.
pub fn saddle(game: &Game, solver: &Solver) -> Result<Option<Saddle>, LpError> {
    if game.players().len() != 2 || game.shape().cells() <= MOST_SMALL_CELLS {
        return Ok(None);
    }
    let (leader, follower) = (game.objective(LEADER), game.objective(FOLLOWER));
    let slack = solver.slack(&leader);
    let Some(Opposition { rate, width }) = Objectives::new(&leader, &follower).constant_sum(slack)
    else {
        return Ok(None);
    };
    let rows = Maximin::new(&follower, Side::RowsMinimise).solve(solver)?;
    let columns = Maximin::new(&leader, Side::ColumnsMinimise).solve(solver)?;
    // The replies are exact, so this proves the pair an equilibrium.
    let answers = |ours: &Guarantee, theirs: &Guarantee| {
        (ours.strategy.weights.iter()).all(|x| theirs.replies.binary_search(&x.at).is_ok())
    };
    Ok(
        (answers(&rows, &columns) && answers(&columns, &rows)).then(|| Saddle {
            joint: rows.strategy.product(&columns.strategy, leader.columns()),
            shortfalls: [width * leader.unit(), width / rate * follower.unit()],
        }),
    )
}
