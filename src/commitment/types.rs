//! Commitment against a follower of unknown type, by branch and bound over the types' responses.
//!
//! A node fixes the responses of the first few types. Its bound is the best they can give together,
//! plus the best that each of the rest could give alone.

use std::borrow::Cow;

use super::region::advantages;
use super::{Commit, Commitment, Method, Options, Ties, pure};
use crate::base::watch::Watch;
use crate::equilibrium::{Precision, SolveError};
use crate::game::{FOLLOWER, Game, LEADER, Objective, Payoffs, Types};
use crate::lp::{Accuracy, Backend, LpError, Mix, Optimum, Program, Solver, Weight, Worth};
use crate::number::{Number, Rational};

/// The one strategy, with each type's answer to it.
#[derive(Debug, Clone)]
pub struct TypedCommitment(pub Vec<Commitment>);

impl TypedCommitment {
    pub fn utility(&self, types: &Types, seat: usize, precision: Precision) -> Option<Number> {
        self.mean(types, precision, |_| true, |game, cell| game.payoffs(seat).number(cell))
    }

    /// Over the types in which the player is satisficing; `None` if there are none.
    pub fn satisfaction(&self, types: &Types, seat: usize, precision: Precision) -> Option<Number> {
        self.mean(types, precision, |game| game.is_satisficing(seat), |game, cell| game.merit(seat, cell))
    }

    /// The types are averaged first, and exactly, so that there is only one rounding.
    fn mean(
        &self,
        types: &Types,
        precision: Precision,
        counts: impl Fn(&Game) -> bool,
        value: impl Fn(&Game, usize) -> Number,
    ) -> Option<Number> {
        let counted = || types.each().iter().zip(&self.0).filter(|(kind, _)| counts(&kind.game));
        let total = counted().fold(Rational::ZERO, |sum, (kind, _)| sum + kind.probability.to_rational());
        let in_row = |row: usize| {
            let parts = counted().map(|(kind, answer)| {
                let cell = row * kind.game.actions(FOLLOWER).len() + answer.response;
                kind.probability.to_rational() * value(&kind.game, cell).to_rational()
            });
            Number::from(parts.fold(Rational::ZERO, |sum, part| sum + part) / &total)
        };
        Some(precision.expect(&self.0.first().filter(|_| !total.is_zero())?.strategy, in_row))
    }
}

/// The types side by side. Columns number all their actions in turn.
struct Stack<'a> {
    /// The leader's objective, each type's part weighted by its probability.
    leader: &'a Objective,
    followers: Vec<Cow<'a, Objective>>,
    first_columns: Vec<usize>,
}

#[derive(Debug, Clone, Copy)]
struct Choice {
    follower: usize,
    response: usize,
}

/// The leader's best against some types, each held to a response.
struct Node<'a> {
    stack: &'a Stack<'a>,
    choices: &'a [Choice],
}

/// A response that a type can be led to, and the most it can add to the leader's value.
struct Branch {
    choice: Choice,
    ceiling: f64,
}

struct Search<'a> {
    stack: &'a Stack<'a>,
    solver: &'a Solver<'a>,
    /// For each type in the order of branching, by falling ceiling.
    levels: Vec<Vec<Branch>>,
    /// Bounds give away this much, so that an exact search prunes no near tie.
    slack: f64,
    floor: Worth,
    best: Option<(Vec<Choice>, Optimum)>,
}

pub fn solve_types(types: &Types, options: Options, watch: &Watch) -> Result<TypedCommitment, SolveError> {
    match (options.ties, options.method) {
        (Ties::Pessimistic, _) => return Err(SolveError::PessimisticUndefined),
        (_, Method::SingleLp) => return Err(SolveError::SingleLpUndefined),
        _ => {}
    }
    let rows = types.first().actions(LEADER).len();
    let mut weighted = Vec::new();
    for row in 0..rows {
        for kind in types.each() {
            for cell in kind.game.shape().cells_with(LEADER, row) {
                weighted.push(kind.game.merit(LEADER, cell).to_exact().times(&kind.probability.to_exact())?);
            }
        }
    }
    let weighted = Payoffs::new(weighted)?;
    let followers: Vec<_> = types.each().iter().map(|kind| kind.game.objective(FOLLOWER)).collect();
    let first_columns =
        followers.iter().scan(0, |next, b| Some(std::mem::replace(next, *next + b.columns()))).collect();
    let stack = Stack { leader: weighted.objective(rows), followers, first_columns };
    match options.commit {
        Commit::Pure => Ok(stack.best_pure()),
        Commit::Mixed => {
            Ok(Search::run(&stack, &Solver::new(options.backend.unwrap_or(Backend::Dense), watch))?)
        }
    }
}

impl Stack<'_> {
    fn column(&self, choice: Choice) -> usize {
        self.first_columns[choice.follower] + choice.response
    }

    fn best_pure(&self) -> TypedCommitment {
        let answers = |row| {
            self.followers.iter().enumerate().filter_map(move |(follower, objective)| {
                let choices =
                    pure::best_responses(objective, row).map(|response| Choice { follower, response });
                let value = |choice| self.leader.at(row, self.column(choice));
                choices.reduce(|best, other| if value(other) > value(best) { other } else { best })
            })
        };
        let value = |&row: &usize| {
            answers(row).fold(Rational::ZERO, |sum, c| sum + self.leader.exact_at(row, self.column(c)))
        };
        let row = (0..self.leader.rows()).rev().max_by_key(value).unwrap_or(0);
        TypedCommitment(
            answers(row).map(|c| Commitment::new(Mix::pure(row), c.response, Default::default())).collect(),
        )
    }
}

impl<'a> Search<'a> {
    fn run(stack: &'a Stack<'a>, solver: &'a Solver<'a>) -> Result<TypedCommitment, LpError> {
        let mut levels = Vec::new();
        for (follower, objective) in stack.followers.iter().enumerate() {
            let mut branches = Vec::new();
            for choice in (0..objective.columns()).map(|response| Choice { follower, response }) {
                let alone = solver.maximise(&Node { stack, choices: &[choice] })?;
                branches.extend(alone.map(|optimum| Branch { choice, ceiling: optimum.value.float }));
            }
            branches.sort_by(|a, b| b.ceiling.total_cmp(&a.ceiling));
            levels.push(branches);
        }
        // The types with most at stake go first, which leaves the least to the loose part of the bound.
        let stake = |branches: &[Branch]| branches.first().map_or(0.0, |branch| branch.ceiling);
        levels.sort_by(|a, b| stake(b).total_cmp(&stake(a)));
        let slack = if solver.backend == Backend::Exact { 1e-9 } else { 0.0 };
        let mut search = Search { stack, solver, levels, slack, floor: Worth::LEAST, best: None };
        search.descend(&mut Vec::new(), 0.0)?;

        let (choices, optimum) = search.best.ok_or(LpError::Inconsistent)?;
        let node = Node { stack, choices: &choices };
        let mut answers: Vec<(usize, Commitment)> = Vec::new();
        for choice in &choices {
            let located = optimum.tight.iter().map(|&constraint| node.locate(constraint));
            let ties =
                located.filter(|(owner, _)| owner.follower == choice.follower).map(|(_, action)| action);
            answers.push((
                choice.follower,
                Commitment::new(optimum.mix.clone(), choice.response, ties.collect()),
            ));
        }
        answers.sort_by_key(|(follower, _)| *follower);
        Ok(TypedCommitment(answers.into_iter().map(|(_, answer)| answer).collect()))
    }

    fn descend(&mut self, choices: &mut Vec<Choice>, value: f64) -> Result<(), LpError> {
        let depth = choices.len();
        let later = self.levels[depth + 1..].iter().filter_map(|branches| branches.first());
        let hope = later.map(|branch| branch.ceiling).sum::<f64>() + self.slack;
        let mut children = Vec::new();
        for &Branch { choice, ceiling } in &self.levels[depth] {
            if value + ceiling + hope <= self.floor.float {
                break;
            }
            choices.push(choice);
            let found = self
                .solver
                .improve(&Node { stack: self.stack, choices }, &Worth::roughly(self.floor.float - hope))?;
            match found {
                Some(optimum) if choices.len() < self.levels.len() => {
                    children.push((choice, optimum.value.float))
                }
                Some(optimum) if optimum.value.beats(&self.floor) => {
                    self.floor = optimum.value.clone();
                    self.best = Some((choices.clone(), optimum));
                }
                _ => {}
            }
            choices.pop();
        }
        children.sort_by(|a, b| b.1.total_cmp(&a.1));
        for (choice, value) in children {
            if value + hope > self.floor.float {
                choices.push(choice);
                self.descend(choices, value)?;
                choices.pop();
            }
        }
        Ok(())
    }
}

impl Node<'_> {
    fn objective(&self, choice: Choice) -> &Objective {
        &self.stack.followers[choice.follower]
    }

    /// The choice that a constraint belongs to, and the action it is compared with.
    fn locate(&self, mut constraint: usize) -> (Choice, usize) {
        let mut owner = 0;
        while constraint >= self.objective(self.choices[owner]).columns() {
            constraint -= self.objective(self.choices[owner]).columns();
            owner += 1;
        }
        (self.choices[owner], constraint)
    }
}

impl Program for Node<'_> {
    fn variables(&self) -> usize {
        self.stack.leader.rows()
    }

    fn constraints(&self) -> usize {
        self.choices.iter().map(|&choice| self.objective(choice).columns()).sum()
    }

    fn accuracy(&self) -> Accuracy {
        let accuracy =
            Accuracy::of(self.stack.leader, self.choices.iter().map(|&choice| self.objective(choice)));
        let terms = self.choices.len() as f64;
        let cost_noise = terms * accuracy.cost_error(self.choices.len());
        Accuracy { cost_noise, cost_size: terms * accuracy.cost_size, ..accuracy }
    }

    fn costs(&self, out: &mut [f64]) {
        for (row, cost) in out.iter_mut().enumerate() {
            *cost =
                self.choices.iter().map(|&choice| self.stack.leader.at(row, self.stack.column(choice))).sum();
        }
    }

    fn row(&self, constraint: usize, out: &mut [f64]) {
        let (choice, other) = self.locate(constraint);
        self.objective(choice).column_difference(choice.response, other, out);
    }

    fn exact_costs(&self) -> Vec<Rational> {
        let add = |row| move |sum, &choice| sum + self.stack.leader.exact_at(row, self.stack.column(choice));
        (0..self.variables()).map(|row| self.choices.iter().fold(Rational::ZERO, add(row))).collect()
    }

    fn exact_entry(&self, constraint: usize, row: usize) -> Rational {
        let (choice, other) = self.locate(constraint);
        self.objective(choice).exact_advantage(row, choice.response, other)
    }

    fn slacks(&self, x: &[Weight], mut out: &mut [f64]) {
        for &choice in self.choices {
            let (own, rest) = out.split_at_mut(self.objective(choice).columns());
            advantages(self.objective(choice), choice.response, x, own);
            out = rest;
        }
    }
}
