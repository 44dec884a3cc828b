//! Types that are all constant-sum. Each takes from the leader all that it can,
//! so one maximin program, with a level for each type, finds the strategy.

use super::incumbent::TypesIncumbent;
use super::stack::{Assignment, StackedTypes};
use crate::theory::game::ObjectivePair;
use crate::theory::lp::{LpError, Maximin, MaximinSide, Solver};

/// Types with fewer cells than this in all are as quickly searched. Do not
/// lower this size: scripts rely on the plain search's choice among equal
/// optima in smaller games.
const FEWEST_CELLS: usize = 256;

/// Tries the maximin program, if the types are large enough and constant-sum.
/// Returns whether that has made the incumbent optimal.
pub fn search(incumbent: &mut TypesIncumbent, solver: &Solver) -> Result<bool, LpError> {
    let stack = incumbent.stack;
    if stack.leader.values().len() < FEWEST_CELLS {
        return Ok(false);
    }
    let Some(width) = total_width(stack, solver.slack(stack.leader) / stack.likeliest) else {
        return Ok(false);
    };
    let program = Maximin::grouped(
        stack.leader,
        MaximinSide::RowsMaximise,
        &stack.first_columns,
    );
    let guarantee = program.solve(solver.backend, solver.watch)?;
    let response = |follower| {
        let replies = |&each: &Assignment| guarantee.replies.contains(&stack.column(each));
        stack.responses(follower).find(replies)
    };
    // Only where the leader is indifferent can a reply fail to be the type's
    // own best response.
    let assignments: Option<Vec<_>> = (0..stack.followers.len()).map(response).collect();
    // A type of almost no probability may be left without a reply.
    if let Some(assignments) = assignments {
        incumbent.offer(&assignments)?;
    }
    let upper_bound = guarantee.value.float + guarantee.error + width;
    let is_optimal = |incumbent: &mut TypesIncumbent| match solver.is_exact() {
        true => !guarantee.value.exceeds(&incumbent.value),
        false => incumbent.prunes(upper_bound),
    };
    if !is_optimal(incumbent) {
        incumbent.climb_from(&guarantee.strategy.weights)?;
    }
    Ok(is_optimal(incumbent))
}

/// Returns the most by which the types' best responses can be better for the
/// leader than their worst ones. Returns `None` if some type is too far from
/// constant-sum for that to be within `slack`.
fn total_width(stack: &StackedTypes, slack: f64) -> Option<f64> {
    let share = slack / (2 * stack.followers.len()) as f64;
    let mut total = 0.0;
    for (follower, &first_column) in stack.followers.iter().zip(&stack.first_columns) {
        let pair = ObjectivePair {
            leader: stack.leader,
            first_column,
            follower,
        };
        if !pair.is_leader_indifferent() {
            total += pair.constant_sum(share)?.width;
        }
    }
    Some(total)
}
