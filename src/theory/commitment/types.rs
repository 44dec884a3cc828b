//! Commitment against a follower of unknown type, by branch and bound over the types' responses.
//!
//! A node fixes the responses of the first few types. Its bound is the best they can give together,
//! plus the best that each of the rest could give alone.

use std::borrow::Cow;

use super::region::advantages;
use super::solution::best_responses_in_row;
use super::{Commit, Commitment, Method, Options, TypedCommitment};
use crate::base::watch::Watch;
use crate::theory::error::SolveError;
use crate::theory::game::{FOLLOWER, FollowerType, LEADER, Objective, Payoffs, Types};
use crate::theory::lp::{
    Accuracy, Backend, LpError, Maximand, Mix, Optimum, Played, Program, Solver, Weight, Worth, rounding,
};
use crate::theory::number::{Number, Rational};

/// The types side by side. Columns number all their actions in turn.
struct Stack<'a> {
    /// The leader's objective, each type's part centred and then weighted by its probability.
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
    ceiling: Worth,
}

struct BranchAndBound<'a> {
    stack: &'a Stack<'a>,
    solver: &'a Solver<'a>,
    /// For each type in the order of branching, by falling ceiling.
    levels: Vec<Vec<Branch>>,
    /// For each level, the most that the levels below it can add.
    remainders: Vec<Worth>,
    floor: Worth,
    best: Option<(Vec<Choice>, Optimum)>,
}

pub fn solve_types(types: &Types, options: Options, watch: &Watch) -> Result<TypedCommitment, SolveError> {
    options.model.require_optimistic()?;
    if options.method == Method::SingleLp {
        return Err(SolveError::SingleLpUndefined);
    }
    let rows = types.first().actions(LEADER).len();
    let centres: Vec<Rational> = types.each().iter().map(median_merit).collect();
    let (mut weighted, mut merits) = (Vec::new(), Vec::new());
    for row in 0..rows {
        watch.check()?;
        for (kind, centre) in types.each().iter().zip(&centres) {
            let probability = kind.probability.to_rational();
            for merit in kind.game.shape().cells_with(LEADER, row).map(|cell| kind.game.merit(LEADER, cell)) {
                weighted.push(Number::from((merit.to_rational() - centre) * &probability));
                merits.push(merit.to_f64() * kind.probability.to_f64());
            }
        }
    }
    let weighted = Payoffs::new(weighted)?;
    let followers: Vec<_> = types.each().iter().map(|kind| kind.game.objective(FOLLOWER)).collect();
    let first_columns =
        followers.iter().scan(0, |next, b| Some(std::mem::replace(next, *next + b.columns()))).collect();
    let stack = Stack { leader: weighted.objective(rows), followers, first_columns };
    if options.commit == Commit::Pure {
        return Ok(stack.best_pure());
    }
    let (maximand, backend) =
        (Maximand { objective: stack.leader, merits: &merits }, options.backend.unwrap_or(Backend::Dense));
    let search =
        |solver: &Solver| BranchAndBound::run(&stack, solver).map(|answers| (stack.joint(&answers), answers));
    Ok(maximand.maximise(backend, watch, search, |(joint, _)| Some(Played::of(joint)))?.1)
}

/// Unequal probabilities would turn an offset into a difference between the types, so each type's
/// payoffs are measured from an ordinary one of its own.
fn median_merit(kind: &FollowerType) -> Rational {
    let objective = kind.game.objective(LEADER);
    let mut cells: Vec<usize> = (0..objective.values().len()).collect();
    let middle = cells.len() / 2;
    let order = |a: &usize, b: &usize| objective.values()[*a].total_cmp(&objective.values()[*b]);
    kind.game.merit(LEADER, *cells.select_nth_unstable_by(middle, order).1).to_rational()
}

impl Stack<'_> {
    fn column(&self, choice: Choice) -> usize {
        self.first_columns[choice.follower] + choice.response
    }

    /// The cells that are played, with an equal share for each type.
    fn joint(&self, answers: &TypedCommitment) -> Mix {
        let mut entries = Vec::new();
        for (follower, Commitment { strategy, response, .. }) in answers.0.iter().enumerate() {
            let column = self.column(Choice { follower, response: *response });
            let cells = strategy.weights.iter().map(|weight| weight.at * self.leader.columns() + column);
            entries.extend(cells.enumerate().map(|(n, cell)| (cell, strategy.exact_amount(n))));
        }
        entries.sort_by_key(|(cell, _)| *cell);
        let (cells, amounts): (Vec<usize>, Vec<Rational>) = entries.into_iter().unzip();
        Mix::of_exact(&amounts).moved(|n| cells[n])
    }

    fn best_pure(&self) -> TypedCommitment {
        let answers = |row| {
            self.followers.iter().enumerate().filter_map(move |(follower, objective)| {
                let choices =
                    best_responses_in_row(objective, row).map(|response| Choice { follower, response });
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

impl<'a> BranchAndBound<'a> {
    fn run(stack: &'a Stack<'a>, solver: &'a Solver<'a>) -> Result<TypedCommitment, LpError> {
        let mut levels = Vec::new();
        for (follower, objective) in stack.followers.iter().enumerate() {
            let mut branches = Vec::new();
            for choice in (0..objective.columns()).map(|response| Choice { follower, response }) {
                let alone = solver.maximise(&Node { stack, choices: &[choice] })?;
                branches.extend(alone.map(|optimum| Branch { choice, ceiling: optimum.value }));
            }
            branches.sort_by(|a, b| b.ceiling.compare(&a.ceiling));
            levels.push(branches);
        }
        // The types with most at stake go first, which leaves the least to the loose part of the bound.
        let stake = |branches: &[Branch]| match (branches.first(), branches.last()) {
            (Some(best), Some(worst)) => best.ceiling.float - worst.ceiling.float,
            _ => 0.0,
        };
        levels.sort_by(|a, b| stake(b).total_cmp(&stake(a)));
        let zero = if solver.is_exact() { Worth::exactly(Rational::ZERO) } else { Worth::roughly(0.0) };
        let mut remainders = vec![zero.clone(); levels.len()];
        for depth in (1..levels.len()).rev() {
            let best = levels[depth].first().ok_or(LpError::Inconsistent)?;
            remainders[depth - 1] = remainders[depth].plus(&best.ceiling);
        }
        let mut search =
            BranchAndBound { stack, solver, levels, remainders, floor: Worth::LEAST, best: None };
        search.descend(&mut Vec::new(), &zero)?;
        // A bound adds up to one value for each type, but the joint takes the types' mean.
        solver.allow_for(2.0 * (solver.error_bound() + rounding(search.levels.len()) * stack.leader.size()));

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

    fn descend(&mut self, choices: &mut Vec<Choice>, value: &Worth) -> Result<(), LpError> {
        let depth = choices.len();
        let remainder = self.remainders[depth].clone();
        let mut children = Vec::new();
        for Branch { choice, ceiling } in &self.levels[depth] {
            let needed = self.floor.minus(&remainder);
            if !value.plus(ceiling).beats(&needed) {
                break;
            }
            choices.push(*choice);
            match self.solver.improve(&Node { stack: self.stack, choices }, &needed)? {
                Some(optimum) if choices.len() < self.levels.len() => children.push((*choice, optimum.value)),
                Some(optimum) if optimum.value.beats(&self.floor) => {
                    self.floor = optimum.value.clone();
                    self.best = Some((choices.clone(), optimum));
                }
                _ => {}
            }
            choices.pop();
        }
        children.sort_by(|a, b| b.1.compare(&a.1));
        for (choice, value) in children {
            if value.plus(&remainder).beats(&self.floor) {
                choices.push(choice);
                self.descend(choices, &value)?;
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
