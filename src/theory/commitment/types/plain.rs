//! The plain branch and bound, which needs no preparation and works in any
//! arithmetic.
//!
//! A node fixes the responses of the first few types. Its bound is the best
//! they can give together, plus the best that each of the rest could give
//! alone. That bound is loose, so the search is quick only with few types.

use super::incumbent::TypesIncumbent;
use super::stack::{Assignment, Subproblem};
use crate::base::watch::Task;
use crate::theory::lp::{LpError, ObjectiveValue, Solver};
use crate::theory::number::Rational;
use crate::theory::numeric::dot_product_error;

/// A response that a type can be led to, and the most it can add to the
/// leader's value.
struct InducibleResponse {
    assignment: Assignment,
    upper_bound: ObjectiveValue,
}

/// How far the plain search got.
pub enum PlainSearchEnd {
    /// The search finished, so the incumbent is optimal.
    Finished,
    /// The search used up its programs. The lists hold, for each type, the
    /// responses that some strategy induces. The types are in the order of
    /// branching.
    OutOfPrograms(Vec<Vec<Assignment>>),
}

struct BranchAndBound<'a, 'b> {
    incumbent: &'b mut TypesIncumbent<'a>,
    solver: &'b Solver<'a>,
    /// Each type's responses, by falling upper bound. The types are in the
    /// order of branching.
    levels: &'b [Vec<InducibleResponse>],
    /// For each level, the most that the levels below it can add.
    remainders: Vec<ObjectiveValue>,
    programs_left: usize,
    task: Task<'a>,
}

/// Searches for the best assignments, and gives up after solving
/// `most_programs` nodes' programs.
pub fn search<'a>(
    incumbent: &mut TypesIncumbent<'a>,
    most_programs: usize,
    solver: &Solver<'a>,
) -> Result<PlainSearchEnd, LpError> {
    let (stack, task) = (incumbent.stack, solver.watch.task("programs", None));
    let mut levels = Vec::new();
    for follower in 0..stack.followers.len() {
        let mut branches = Vec::new();
        for assignment in stack.responses(follower) {
            task.advance(1)?;
            let alone = solver.maximise(&Subproblem {
                stack,
                assignments: &[assignment],
            })?;
            branches.extend(alone.map(|optimum| InducibleResponse {
                assignment,
                upper_bound: optimum.value,
            }));
        }
        branches.sort_by(|a, b| b.upper_bound.compare(&a.upper_bound));
        levels.push(branches);
    }
    // Branch first on the types whose response matters most. The bound on the
    // types that are still open is loose, and this keeps it small.
    let bound_spread = |branches: &[InducibleResponse]| match (branches.first(), branches.last()) {
        (Some(best), Some(worst)) => best.upper_bound.float - worst.upper_bound.float,
        _ => 0.0,
    };
    levels.sort_by(|a, b| bound_spread(b).total_cmp(&bound_spread(a)));
    let zero = if solver.is_exact() {
        ObjectiveValue::from_exact(Rational::ZERO)
    } else {
        ObjectiveValue::from_float(0.0)
    };
    let mut remainders = vec![zero.clone(); levels.len()];
    for depth in (1..levels.len()).rev() {
        let best = levels[depth].first().ok_or(LpError::Inconsistent)?;
        remainders[depth - 1] = remainders[depth].plus(&best.upper_bound);
    }
    let mut search = BranchAndBound {
        incumbent,
        solver,
        levels: &levels,
        remainders,
        programs_left: most_programs,
        task,
    };
    search.descend(&mut Vec::new(), &zero)?;
    // Pruning adds and subtracts the programs' values, which adds to their
    // error.
    solver.allow_for(
        2.0 * (solver.error_bound() + dot_product_error(levels.len()) * stack.leader.size()),
    );
    if search.programs_left > 0 {
        return Ok(PlainSearchEnd::Finished);
    }
    let inducible =
        |branches: &Vec<InducibleResponse>| branches.iter().map(|each| each.assignment).collect();
    Ok(PlainSearchEnd::OutOfPrograms(
        levels.iter().map(inducible).collect(),
    ))
}

impl BranchAndBound<'_, '_> {
    /// Searches below the node that has fixed `assignments`, whose program is
    /// worth `value`.
    fn descend(
        &mut self,
        assignments: &mut Vec<Assignment>,
        value: &ObjectiveValue,
    ) -> Result<(), LpError> {
        let (depth, stack) = (assignments.len(), self.incumbent.stack);
        let remainder = self.remainders[depth].clone();
        let mut children = Vec::new();
        for branch in &self.levels[depth] {
            let needed = self.incumbent.value.minus(&remainder);
            if self.programs_left == 0 || !value.plus(&branch.upper_bound).exceeds(&needed) {
                break;
            }
            self.programs_left -= 1;
            self.task.advance(1)?;
            assignments.push(branch.assignment);
            match (self.solver).improve(&Subproblem { stack, assignments }, &needed)? {
                Some(optimum) if assignments.len() < self.levels.len() => {
                    children.push((branch.assignment, optimum.value));
                }
                Some(optimum) => _ = self.incumbent.accept(assignments, optimum),
                None => {}
            }
            assignments.pop();
        }
        children.sort_by(|a, b| b.1.compare(&a.1));
        for (assignment, value) in children {
            if value.plus(&remainder).exceeds(&self.incumbent.value) {
                assignments.push(assignment);
                self.descend(assignments, &value)?;
                assignments.pop();
            }
        }
        Ok(())
    }
}
