//! The follower's types as one wide game, and the linear program in which some
//! of them are held to responses.

use std::borrow::Cow;

use super::solution::TypedCommitment;
use crate::theory::commitment::Commitment;
use crate::theory::commitment::region::advantages;
use crate::theory::commitment::solution::best_responses_in_row;
use crate::theory::game::Objective;
use crate::theory::lp::{Accuracy, Mix, Program, Weight};
use crate::theory::number::Rational;

/// The types' games side by side, as one wide game. Its columns number all the
/// types' actions in turn.
pub struct StackedTypes<'a> {
    /// The leader's objective, each type's part centred and then weighted by
    /// its probability.
    pub leader: &'a Objective,
    /// Each type's own objective.
    pub followers: Vec<Cow<'a, Objective>>,
    /// The column of `leader` at which each type's actions begin.
    pub first_columns: Vec<usize>,
    /// The greatest of the types' probabilities. That type's part of `leader`
    /// is of order one, so the sum over the types is of the order of
    /// 1 / `likeliest`.
    pub likeliest: f64,
}

/// One type, held to one response.
#[derive(Debug, Clone, Copy)]
pub struct Assignment {
    /// The type's position in [`StackedTypes::followers`].
    pub follower: usize,
    pub response: usize,
}

/// The linear program for the leader's best strategy against some of the types,
/// each held to a response.
pub struct Subproblem<'a> {
    pub stack: &'a StackedTypes<'a>,
    pub assignments: &'a [Assignment],
}

impl StackedTypes<'_> {
    pub fn column(&self, assignment: Assignment) -> usize {
        self.first_columns[assignment.follower] + assignment.response
    }

    /// Returns what the leader gets in each row from a type that gives this
    /// response.
    pub fn earnings(&self, assignment: Assignment) -> &[f64] {
        let rows = self.leader.rows();
        &self.leader.transposed()[self.column(assignment) * rows..][..rows]
    }

    /// Returns what a type gets in each row from giving this response.
    pub fn payoffs(&self, Assignment { follower, response }: Assignment) -> &[f64] {
        let rows = self.leader.rows();
        &self.followers[follower].transposed()[response * rows..][..rows]
    }

    /// Returns an assignment for each response of one type.
    pub fn responses(&self, follower: usize) -> impl Iterator<Item = Assignment> + Clone + use<> {
        (0..self.followers[follower].columns())
            .map(move |response| Assignment { follower, response })
    }

    /// Returns whether `rival` is at least as good as `response` for both
    /// players, in every row. Of duplicates, only the earlier dominates the
    /// later.
    pub fn dominates(&self, rival: Assignment, response: Assignment) -> bool {
        let covers = |a: Assignment, b: Assignment| {
            let theirs = self.payoffs(a).iter().zip(self.payoffs(b));
            let ours = self.earnings(a).iter().zip(self.earnings(b));
            theirs.chain(ours).all(|(a, b)| a >= b)
        };
        covers(rival, response) && (rival.response < response.response || !covers(response, rival))
    }

    /// Returns whether bounds in floats are of any use. They prune nothing if
    /// some penalty is huge.
    pub fn has_float_bounds(&self) -> bool {
        self.leader.is_resolved() && self.followers.iter().all(|each| each.is_resolved())
    }

    /// Returns an accuracy that covers every program on these types whose data,
    /// or whose costs' terms, have each been through `roundings` more
    /// roundings.
    pub fn accuracy(&self, roundings: usize) -> Accuracy {
        let accuracy = Accuracy::of(self.leader, self.followers.iter().map(|each| &**each));
        let terms = self.followers.len();
        Accuracy {
            cost_data_error: terms as f64 * accuracy.cost_error(terms + roundings),
            row_data_error: 2.0 * accuracy.slack_error(roundings),
            cost_size: terms as f64 * accuracy.cost_size,
            tolerance: accuracy.tolerance / self.likeliest,
            step: None,
            ..accuracy
        }
    }

    /// Returns the cells that are played, with an equal share for each type,
    /// since `leader` is already weighted by the probabilities.
    pub fn joint(&self, answers: &TypedCommitment) -> Mix {
        let mut entries = Vec::new();
        for (
            follower,
            Commitment {
                strategy, response, ..
            },
        ) in answers.0.iter().enumerate()
        {
            let column = self.column(Assignment {
                follower,
                response: *response,
            });
            let cells = strategy
                .weights
                .iter()
                .map(|weight| weight.at * self.leader.columns() + column);
            entries.extend(
                cells
                    .enumerate()
                    .map(|(n, cell)| (cell, strategy.exact_amount(n))),
            );
        }
        entries.sort_by_key(|(cell, _)| *cell);
        let (cells, amounts): (Vec<usize>, Vec<Rational>) = entries.into_iter().unzip();
        Mix::of_exact(&amounts).moved(|n| cells[n])
    }

    /// Returns the leader's best single action, with each type's ties broken
    /// for the leader. Of equally good actions, it takes the first.
    pub fn best_pure(&self) -> TypedCommitment {
        let answers = |row| {
            self.followers
                .iter()
                .enumerate()
                .filter_map(move |(follower, objective)| {
                    let assignments = best_responses_in_row(objective, row)
                        .map(|response| Assignment { follower, response });
                    let value = |assignment| self.leader.at(row, self.column(assignment));
                    assignments.reduce(|best, other| {
                        if value(other) > value(best) {
                            other
                        } else {
                            best
                        }
                    })
                })
        };
        let value = |&row: &usize| {
            answers(row).fold(Rational::ZERO, |sum, c| {
                sum + self.leader.exact_at(row, self.column(c))
            })
        };
        let row = (0..self.leader.rows()).rev().max_by_key(value).unwrap_or(0);
        TypedCommitment(
            answers(row)
                .map(|c| Commitment::new(Mix::pure(row), c.response, Default::default()))
                .collect(),
        )
    }
}

impl Subproblem<'_> {
    fn objective(&self, assignment: Assignment) -> &Objective {
        &self.stack.followers[assignment.follower]
    }

    /// Returns the assignment that a constraint belongs to, and the action with
    /// which the constraint compares its response.
    pub fn locate(&self, mut constraint: usize) -> (Assignment, usize) {
        let mut owner = 0;
        while constraint >= self.objective(self.assignments[owner]).columns() {
            constraint -= self.objective(self.assignments[owner]).columns();
            owner += 1;
        }
        (self.assignments[owner], constraint)
    }
}

impl Program for Subproblem<'_> {
    fn variables(&self) -> usize {
        self.stack.leader.rows()
    }

    fn constraints(&self) -> usize {
        self.assignments
            .iter()
            .map(|&assignment| self.objective(assignment).columns())
            .sum()
    }

    fn accuracy(&self) -> Accuracy {
        let accuracy = Accuracy::of(
            self.stack.leader,
            self.assignments
                .iter()
                .map(|&assignment| self.objective(assignment)),
        );
        let terms = self.assignments.len() as f64;
        let cost_data_error = terms * accuracy.cost_error(self.assignments.len());
        Accuracy {
            cost_data_error,
            cost_size: terms * accuracy.cost_size,
            tolerance: accuracy.tolerance / self.stack.likeliest,
            ..accuracy
        }
    }

    fn costs(&self, out: &mut [f64]) {
        for (row, cost) in out.iter_mut().enumerate() {
            *cost = self
                .assignments
                .iter()
                .map(|&assignment| self.stack.leader.at(row, self.stack.column(assignment)))
                .sum();
        }
    }

    fn row(&self, constraint: usize, out: &mut [f64]) {
        let (assignment, other) = self.locate(constraint);
        self.objective(assignment)
            .column_difference(assignment.response, other, out);
    }

    fn exact_costs(&self) -> Vec<Rational> {
        let add = |row| {
            move |sum, &assignment| {
                sum + self
                    .stack
                    .leader
                    .exact_at(row, self.stack.column(assignment))
            }
        };
        (0..self.variables())
            .map(|row| self.assignments.iter().fold(Rational::ZERO, add(row)))
            .collect()
    }

    fn exact_entry(&self, constraint: usize, row: usize) -> Rational {
        let (assignment, other) = self.locate(constraint);
        self.objective(assignment)
            .exact_advantage(row, assignment.response, other)
    }

    fn slacks(&self, x: &[Weight], mut out: &mut [f64]) {
        for &assignment in self.assignments {
            let (own, rest) = out.split_at_mut(self.objective(assignment).columns());
            advantages(self.objective(assignment), assignment.response, x, own);
            out = rest;
        }
    }
}
