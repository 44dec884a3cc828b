//! Commitment against a follower of unknown type, by branch and bound over the
//! types' responses.
//!
//! A node fixes the responses of the first few types. Its bound is the best
//! they can give together, plus the best that each of the rest could give
//! alone.

use super::stacked_types::{Assignment, StackedTypes, Subproblem};
use super::{Commit, Commitment, Method, Options, TypedCommitment};
use crate::base::watch::Watch;
use crate::theory::error::SolveError;
use crate::theory::game::{FOLLOWER, FollowerType, LEADER, Payoffs, Types};
use crate::theory::lp::{
    Backend, LpError, Maximand, ObjectiveValue, Optimum, PlayedCells, Solver, rounding,
};
use crate::theory::number::{Number, Rational};

/// A response that a type can be led to, and the most it can add to the
/// leader's value.
struct Branch {
    assignment: Assignment,
    upper_bound: ObjectiveValue,
}

struct BranchAndBound<'a> {
    stack: &'a StackedTypes<'a>,
    solver: &'a Solver<'a>,
    /// For each type in the order of branching, by falling upper bound.
    levels: Vec<Vec<Branch>>,
    /// For each level, the most that the levels below it can add.
    remainders: Vec<ObjectiveValue>,
    lower_bound: ObjectiveValue,
    best: Option<(Vec<Assignment>, Optimum)>,
}

pub fn solve_types(
    types: &Types,
    options: Options,
    watch: &Watch,
) -> Result<TypedCommitment, SolveError> {
    options.response_model.require_optimistic()?;
    if options.method == Method::SingleLp {
        return Err(SolveError::SingleLpUndefined);
    }
    let rows = types.first().actions(LEADER).len();
    let centres: Vec<Rational> = types.each().iter().map(median_objective).collect();
    let (mut weighted, mut raw_objectives) = (Vec::new(), Vec::new());
    for row in 0..rows {
        watch.check()?;
        for (kind, centre) in types.each().iter().zip(&centres) {
            let probability = kind.probability.to_rational();
            for raw_objective in kind
                .game
                .shape()
                .cells_with(LEADER, row)
                .map(|cell| kind.game.raw_objective(LEADER, cell))
            {
                weighted.push(Number::from(
                    (raw_objective.to_rational() - centre) * &probability,
                ));
                raw_objectives.push(raw_objective.to_f64() * kind.probability.to_f64());
            }
        }
    }
    let weighted = Payoffs::new(weighted)?;
    let followers: Vec<_> = types
        .each()
        .iter()
        .map(|kind| kind.game.objective(FOLLOWER))
        .collect();
    let first_columns = followers
        .iter()
        .scan(0, |next, b| {
            Some(std::mem::replace(next, *next + b.columns()))
        })
        .collect();
    let stack = StackedTypes {
        leader: weighted.objective(rows),
        followers,
        first_columns,
    };
    if options.commit == Commit::Pure {
        return Ok(stack.best_pure());
    }
    let (maximand, backend) = (
        Maximand {
            objective: stack.leader,
            raw_objectives: &raw_objectives,
        },
        options.backend.unwrap_or(Backend::Dense),
    );
    let search = |solver: &Solver| {
        BranchAndBound::run(&stack, solver).map(|answers| (stack.joint(&answers), answers))
    };
    Ok(maximand
        .maximise(backend, watch, search, |(joint, _)| {
            Some(PlayedCells::of(joint))
        })?
        .1)
}

/// Unequal probabilities would turn an offset into a difference between the
/// types, so each type's payoffs are measured from an ordinary one of its own.
fn median_objective(kind: &FollowerType) -> Rational {
    let objective = kind.game.objective(LEADER);
    let mut cells: Vec<usize> = (0..objective.values().len()).collect();
    let middle = cells.len() / 2;
    let order = |a: &usize, b: &usize| objective.values()[*a].total_cmp(&objective.values()[*b]);
    kind.game
        .raw_objective(LEADER, *cells.select_nth_unstable_by(middle, order).1)
        .to_rational()
}

impl<'a> BranchAndBound<'a> {
    fn run(
        stack: &'a StackedTypes<'a>,
        solver: &'a Solver<'a>,
    ) -> Result<TypedCommitment, LpError> {
        let mut levels = Vec::new();
        for (follower, objective) in stack.followers.iter().enumerate() {
            let mut branches = Vec::new();
            for assignment in
                (0..objective.columns()).map(|response| Assignment { follower, response })
            {
                let alone = solver.maximise(&Subproblem {
                    stack,
                    assignments: &[assignment],
                })?;
                branches.extend(alone.map(|optimum| Branch {
                    assignment,
                    upper_bound: optimum.value,
                }));
            }
            branches.sort_by(|a, b| b.upper_bound.compare(&a.upper_bound));
            levels.push(branches);
        }
        // Branch first on the types whose response matters most. The bound on
        // the types that are still open is loose, and this keeps it small.
        let stake = |branches: &[Branch]| match (branches.first(), branches.last()) {
            (Some(best), Some(worst)) => best.upper_bound.float - worst.upper_bound.float,
            _ => 0.0,
        };
        levels.sort_by(|a, b| stake(b).total_cmp(&stake(a)));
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
            stack,
            solver,
            levels,
            remainders,
            lower_bound: ObjectiveValue::NEG_INFINITY,
            best: None,
        };
        search.descend(&mut Vec::new(), &zero)?;
        // Pruning adds and subtracts the programs' values, which adds to their
        // error.
        solver.allow_for(
            2.0 * (solver.error_bound() + rounding(search.levels.len()) * stack.leader.size()),
        );

        let (assignments, optimum) = search.best.ok_or(LpError::Inconsistent)?;
        let subproblem = Subproblem {
            stack,
            assignments: &assignments,
        };
        let mut answers: Vec<(usize, Commitment)> = Vec::new();
        for assignment in &assignments {
            let located = optimum
                .tight
                .iter()
                .map(|&constraint| subproblem.locate(constraint));
            let ties = located
                .filter(|(owner, _)| owner.follower == assignment.follower)
                .map(|(_, action)| action);
            answers.push((
                assignment.follower,
                Commitment::new(optimum.mix.clone(), assignment.response, ties.collect()),
            ));
        }
        answers.sort_by_key(|(follower, _)| *follower);
        Ok(TypedCommitment(
            answers.into_iter().map(|(_, answer)| answer).collect(),
        ))
    }

    fn descend(
        &mut self,
        assignments: &mut Vec<Assignment>,
        value: &ObjectiveValue,
    ) -> Result<(), LpError> {
        let depth = assignments.len();
        let remainder = self.remainders[depth].clone();
        let mut children = Vec::new();
        for Branch {
            assignment,
            upper_bound,
        } in &self.levels[depth]
        {
            let needed = self.lower_bound.minus(&remainder);
            if !value.plus(upper_bound).exceeds(&needed) {
                break;
            }
            assignments.push(*assignment);
            match self.solver.improve(
                &Subproblem {
                    stack: self.stack,
                    assignments,
                },
                &needed,
            )? {
                Some(optimum) if assignments.len() < self.levels.len() => {
                    children.push((*assignment, optimum.value))
                }
                Some(optimum) if optimum.value.exceeds(&self.lower_bound) => {
                    self.lower_bound = optimum.value.clone();
                    self.best = Some((assignments.clone(), optimum));
                }
                _ => {}
            }
            assignments.pop();
        }
        children.sort_by(|a, b| b.1.compare(&a.1));
        for (assignment, value) in children {
            if value.plus(&remainder).exceeds(&self.lower_bound) {
                assignments.push(assignment);
                self.descend(assignments, &value)?;
                assignments.pop();
            }
        }
        Ok(())
    }
}
