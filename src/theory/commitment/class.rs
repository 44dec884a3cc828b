//! Classes of the follower's actions. Actions with equal columns in B are best
//! responses together, so a leader who expects the worst must count on the
//! member that is worst for it.

use std::cmp::Ordering;

use super::Bimatrix;
use super::dominance::Dominance;
use super::max_min::MaxMin;
use super::region::Region;
use crate::theory::game::Objective;
use crate::theory::lp::{Extra, LpError, ObjectiveValue, Optimum, Solver};

/// Float values of the leader's normalised objective that are this close may be
/// exactly equal. A class this close to the best is therefore kept, since it
/// may decide whether the value is attained.
pub const TIE_MARGIN: f64 = 1e-8;

/// The best the leader can do in the closure of one class's region.
pub struct ClassOptimum<'a> {
    pub class: &'a [usize],
    pub optimum: Optimum,
}

/// Groups the follower's actions into classes. Each class is in rising order,
/// and the classes are in the order of their first members.
pub fn classes(follower: &Objective) -> Vec<Vec<usize>> {
    let by_column = |&a: &usize, &b: &usize| {
        follower
            .column(a)
            .partial_cmp(follower.column(b))
            .unwrap_or(Ordering::Equal)
    };
    let mut actions: Vec<usize> = (0..follower.columns()).collect();
    actions.sort_by(by_column);
    let equals = actions.chunk_by(|a, b| by_column(a, b).is_eq());
    let mut classes: Vec<Vec<usize>> = equals.map(<[usize]>::to_vec).collect();
    classes.sort_unstable_by_key(|class| class[0]);
    classes
}

/// Returns the follower's actions that are not in `class`.
fn others(follower: &Objective, class: &[usize]) -> Vec<usize> {
    (0..follower.columns())
        .filter(|action| class.binary_search(action).is_err())
        .collect()
}

/// Maximises the worst member's value over the class's closed region. Returns
/// `None` only if no strategy there beats `lower_bound`.
pub fn class_optimum(
    matrices: Bimatrix,
    class: &[usize],
    lower_bound: &ObjectiveValue,
    solver: &Solver,
) -> Result<Option<Optimum>, LpError> {
    let region = Region {
        matrices,
        response: class[0],
    };
    if class.len() == 1 {
        return solver.improve_monomorphised(&region, lower_bound, Extra::Uniqueness);
    }
    MaxMin::new(&region, matrices.leader, class).improve(lower_bound, Extra::Uniqueness, solver)
}

/// Returns whether some strategy makes the class strictly better than every
/// other action. By Ville's theorem, one does unless a mix of the others is at
/// least as good in every row.
pub fn is_inducible(
    follower: &Objective,
    class: &[usize],
    solver: &Solver,
) -> Result<bool, LpError> {
    let (action, others) = (class[0], others(follower, class));
    if (0..follower.rows()).any(|row| {
        others
            .iter()
            .all(|&other| follower.at(row, action) > follower.at(row, other))
    }) {
        return Ok(true);
    }
    // Only feasibility matters here, so the errors in this program's value are
    // kept from `solver`.
    let solver = Solver::new(solver.backend, solver.watch);
    Ok(solver
        .maximise(&Dominance {
            follower,
            action,
            others: &others,
        })?
        .is_none())
}
