//! The cells that a correlated equilibrium can play.
//!
//! Suppose that another action is at least as good as the recommended one in
//! all the cells that are left. Then obedience forbids each cell in which it is
//! strictly better. That may expose further cells, so the rule is applied until
//! nothing changes. A solver of linear programs calls these forcing rows.
//!
//! This covers iterated strict dominance, and goes further: it unravels the
//! traveller's dilemma, where no action is strictly better than another. Only
//! the order of payoffs is used, which floats get exactly right. A Nash
//! equilibrium is a correlated one, so it too plays only these cells.

use std::ops::Range;

use crate::base::watch::{Stopped, Watch};
use crate::theory::game::Game;

/// Returns, in increasing order, the cells that the rule above leaves when the
/// players in `obeying` follow their recommendations.
pub fn possible_cells(
    game: &Game,
    obeying: Range<usize>,
    watch: &Watch,
) -> Result<Vec<usize>, Stopped> {
    let shape = game.shape();
    let objectives: Vec<_> = obeying.clone().map(|each| game.objective(each)).collect();
    let mut is_possible = vec![true; shape.cells()];
    // `counts` holds how many cells each action had when it was last examined.
    // An action that has lost none since then need not be examined again.
    let mut counts: Vec<Vec<usize>> = (obeying.clone())
        .map(|player| vec![usize::MAX; shape.sizes()[player]])
        .collect();
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for ((player, objective), counts) in obeying.clone().zip(&objectives).zip(&mut counts) {
            let (values, stride) = (objective.values(), shape.stride(player));
            for (action, count) in counts.iter_mut().enumerate() {
                watch.check()?;
                let cells = shape.cells_with(player, action);
                let mut cells: Vec<usize> = cells.filter(|&cell| is_possible[cell]).collect();
                if std::mem::replace(count, cells.len()) == cells.len() {
                    continue;
                }
                for other in (0..shape.sizes()[player]).filter(|&other| other != action) {
                    let deviation = |cell: usize| values[cell + other * stride - action * stride];
                    if cells.iter().all(|&cell| deviation(cell) >= values[cell]) {
                        for cell in cells.extract_if(.., |cell| deviation(*cell) > values[*cell]) {
                            (is_possible[cell], has_changed) = (false, true);
                        }
                    }
                }
            }
        }
    }
    Ok((0..shape.cells())
        .filter(|&cell| is_possible[cell])
        .collect())
}
