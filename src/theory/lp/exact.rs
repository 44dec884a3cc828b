//! The exact backend: a dual simplex on integers, with fraction-free pivots.
//!
//! A constraint gets a row only once it is violated. Floats with an error bound
//! screen the constraints, so a large game converts just the few that are
//! close.
//!
//! A program that is not tiny is first pivoted in floats. Their bound may
//! dismiss it, and their basis is refined exactly if that is worth while. The
//! integer pivots do whatever is left.

use std::collections::HashMap;

use super::basis::Basic;
use super::fallbacks::{Fallback, count};
use super::revised::{self, Optimality, is_worth_refining};
use super::{Dictionary, Extra, Mix, ObjectiveValue, Optimum, Program, Unproved, dense};
use crate::base::watch::{Stopped, Watch};
use crate::theory::number::{IBig, Rational, whole_multiples};

/// After this many pivots without progress, Bland's rule takes over; it cannot
/// cycle.
const PIVOTS_BEFORE_BLAND: usize = 12;

/// A dictionary that is dual feasible: no entry of its objective is negative,
/// apart from the constant. The costs are measured from the lower bound, so
/// that constant's sign tells when to stop.
struct DualSimplex<'a> {
    dictionary: Dictionary,
    /// How many variables the program has. The slack of constraint k is
    /// variable `variables + k`.
    variables: usize,
    watch: &'a Watch,
}

/// Returns the exact optimum. `None` means that no feasible point is worth more
/// than `lower_bound`.
#[cold]
pub fn improve(
    program: &dyn Program,
    lower_bound: &ObjectiveValue,
    mut extra: Extra,
    watch: &Watch,
) -> Result<Option<Optimum>, Stopped> {
    let exact_bound = lower_bound
        .exact
        .as_deref()
        .cloned()
        .or_else(|| Rational::try_from(lower_bound.float).ok());
    if program.variables() < dense::FEWEST_VARIABLES_TO_REFINE {
        return pivot(program, exact_bound, &[], extra, watch);
    }
    let cut_off = lower_bound.float - program.accuracy().tolerance;
    let (upper_bound, guess) = dense::relax(program, cut_off, watch, |found| {
        extra.note_binding(found.multipliers.iter().map(|each| each.constraint));
        (found.upper_bound, found.basis.to_vec())
    })?;
    // The lower bound's float may have been rounded up, so only the next float
    // down is certainly no greater than the exact bound.
    if upper_bound <= lower_bound.float.next_down() {
        return Ok(None);
    }
    if is_worth_refining(program, &guess) {
        let bound = exact_bound.as_ref();
        match revised::refine(program, &guess, bound, Optimality::Exact, &mut extra, watch) {
            Ok(proof) => return Ok(proof.optimum.map(|optimum| *optimum)),
            Err(Unproved::Stopped(stopped)) => return Err(stopped),
            Err(Unproved::Inconclusive) => {}
        }
    }
    pivot(program, exact_bound, &guess, extra, watch)
}

/// Solves a program by integer pivots alone. They start from `guess` if that is
/// dual feasible, and otherwise from the variable of greatest cost.
pub(super) fn pivot(
    program: &dyn Program,
    lower_bound: Option<Rational>,
    guess: &[Basic],
    mut extra: Extra,
    watch: &Watch,
) -> Result<Option<Optimum>, Stopped> {
    count(Fallback::IntegerPivots);
    let costs = program.exact_costs();
    let mut rows = Rows {
        program,
        converted: HashMap::new(),
    };
    let above_bound: Vec<Rational> = costs
        .iter()
        .map(|cost| cost - lower_bound.as_ref().unwrap_or(&Rational::ZERO))
        .collect();
    let above_bound = whole_multiples(&above_bound);
    let mut simplex = match DualSimplex::at_basis(&above_bound, guess, &mut rows, watch)? {
        Some(simplex) => simplex,
        None => {
            let best = (0..costs.len())
                .rev()
                .max_by_key(|&variable| &above_bound[variable]);
            DualSimplex::at_variable(&above_bound, best.unwrap_or(0), watch)
        }
    };
    let optimum = loop {
        if !simplex.restore_feasibility(lower_bound.is_some())? {
            break None;
        }
        let point = simplex.dictionary.point(costs.len());
        let mix = Mix::of_exact(
            &point
                .iter()
                .cloned()
                .map(Rational::from)
                .collect::<Vec<_>>(),
        );
        match rows.inspect(&point, &mix) {
            Inspection::Violated(constraint) => simplex.add(constraint, rows.whole(constraint)),
            Inspection::Feasible { tight } => {
                let value = ObjectiveValue::from_exact(
                    mix.exact_expectation(|variable| costs[variable].clone()),
                );
                let is_unique = simplex
                    .reduced_costs()
                    .iter()
                    .all(|cost| *cost > IBig::ZERO);
                break Some(Optimum {
                    mix,
                    value,
                    tight: tight.into(),
                    is_unique,
                });
            }
        }
    };
    extra.note_binding(rows.converted.into_keys());
    Ok(optimum)
}

/// The program's rows in integers, each converted when it is first needed.
struct Rows<'a> {
    program: &'a dyn Program,
    converted: HashMap<usize, Vec<IBig>>,
}

enum Inspection {
    Violated(usize),
    Feasible { tight: Vec<usize> },
}

impl Rows<'_> {
    fn whole(&mut self, constraint: usize) -> &[IBig] {
        self.converted
            .entry(constraint)
            .or_insert_with(|| whole_multiples(&self.program.exact_row(constraint)))
    }

    /// Finds a constraint that `point` violates, or else lists the tight ones.
    /// `mix` is the same point, scaled to sum to one.
    fn inspect(&mut self, point: &[IBig], mix: &Mix) -> Inspection {
        let mut slacks = vec![0.0; self.program.constraints()];
        self.program.slacks(&mix.weights, &mut slacks);
        let margin = 2.0 * self.program.accuracy().slack_error(mix.weights.len());
        let mut close: Vec<usize> = (0..slacks.len())
            .filter(|&constraint| slacks[constraint] < margin)
            .collect();
        close.sort_by(|&a, &b| slacks[a].total_cmp(&slacks[b]));
        let mut tight = Vec::new();
        let mut floats = vec![0.0; point.len()];
        for constraint in close {
            self.program.row(constraint, &mut floats);
            let mut slack = IBig::ZERO;
            if mix.weights.iter().any(|weight| floats[weight.at] != 0.0) {
                let row = self.whole(constraint);
                slack = mix
                    .weights
                    .iter()
                    .map(|weight| &row[weight.at] * &point[weight.at])
                    .sum();
            }
            if slack < IBig::ZERO {
                return Inspection::Violated(constraint);
            }
            if slack.is_zero() {
                tight.push(constraint);
            }
        }
        tight.sort_unstable();
        Inspection::Feasible { tight }
    }
}

impl<'a> DualSimplex<'a> {
    /// Starts at a basis that floats found, if that is exactly dual feasible.
    /// Such a basis nearly always is, and then the long path of pivots to it is
    /// never taken in integers.
    fn at_basis(
        costs: &[IBig],
        basis: &[Basic],
        rows: &mut Rows,
        watch: &'a Watch,
    ) -> Result<Option<Self>, Stopped> {
        let Some(first) = basis.first() else {
            return Ok(None);
        };
        let mut simplex = Self::at_variable(costs, first.variable, watch);
        let is_wanted = |variable: u32| {
            basis
                .iter()
                .any(|basic| basic.variable == variable as usize)
        };
        for constraint in basis.iter().filter_map(|basic| basic.binding) {
            simplex.add(constraint, rows.whole(constraint));
            let dictionary = &simplex.dictionary;
            let row = dictionary.rows().end - 1;
            let can_enter = |&column: &usize| {
                !dictionary.row(row)[column].is_zero() && is_wanted(dictionary.variable_in(column))
            };
            let Some(entering) = dictionary.columns().find(can_enter) else {
                return Ok(None);
            };
            simplex.dictionary = dictionary.pivoted(row, entering, watch)?;
        }
        let is_dual_feasible = simplex
            .reduced_costs()
            .iter()
            .all(|cost| *cost >= IBig::ZERO);
        Ok(is_dual_feasible.then_some(simplex))
    }

    /// Starts with all weight on the variable `best`.
    fn at_variable(costs: &[IBig], best: usize, watch: &'a Watch) -> Self {
        let others = || (0..costs.len()).filter(|&variable| variable != best);
        let losses = others().map(|other| &costs[best] - &costs[other]);
        let objective = std::iter::once(costs[best].clone()).chain(losses).collect();
        let mut dictionary =
            Dictionary::new(others().map(|other| other as u32).collect(), objective);
        dictionary.push_row(best as u32, costs.iter().map(|_| IBig::ONE));
        Self {
            dictionary,
            variables: costs.len(),
            watch,
        }
    }

    /// What the objective loses for each unit of a nonbasic variable.
    fn reduced_costs(&self) -> &[IBig] {
        &self.dictionary.objective()[1..]
    }

    /// Adds the slack of a constraint as a basic variable.
    fn add(&mut self, constraint: usize, coefficients: &[IBig]) {
        let dictionary = &mut self.dictionary;
        let coefficient_of = |variable: u32| {
            coefficients
                .get(variable as usize)
                .filter(|entry| !entry.is_zero())
        };
        let mut added = vec![IBig::ZERO; self.variables];
        for column in dictionary.columns() {
            if let Some(coefficient) = coefficient_of(dictionary.variable_in(column)) {
                added[column] = -(coefficient * dictionary.denominator());
            }
        }
        for row in dictionary.rows() {
            if let Some(coefficient) = coefficient_of(dictionary.basic()[row]) {
                for (sum, entry) in added.iter_mut().zip(dictionary.row(row)) {
                    *sum += entry * coefficient;
                }
            }
        }
        dictionary.push_row((self.variables + constraint) as u32, added);
    }

    /// Pivots until every row holds. Returns false if that is impossible, or
    /// takes the value down to the lower bound.
    fn restore_feasibility(&mut self, has_lower_bound: bool) -> Result<bool, Stopped> {
        let mut stalled = 0;
        loop {
            let dictionary = &self.dictionary;
            let objective = dictionary.objective();
            if has_lower_bound && objective[0] <= IBig::ZERO {
                return Ok(false);
            }
            let violated = dictionary
                .rows()
                .filter(|&row| dictionary.row(row)[0] < IBig::ZERO);
            let leaving = if stalled < PIVOTS_BEFORE_BLAND {
                violated.min_by_key(|&row| &dictionary.row(row)[0])
            } else {
                violated.min_by_key(|&row| dictionary.basic()[row])
            };
            let Some(leaving) = leaving else {
                return Ok(true);
            };
            let row = dictionary.row(leaving);
            let by_ratio = |&a: &usize, &b: &usize| {
                let order = (&objective[b] * &row[a]).cmp(&(&objective[a] * &row[b]));
                order.then(dictionary.variable_in(a).cmp(&dictionary.variable_in(b)))
            };
            let repairing = dictionary
                .columns()
                .filter(|&column| row[column] < IBig::ZERO);
            let Some(entering) = repairing.min_by(by_ratio) else {
                return Ok(false);
            };
            stalled = if objective[entering].is_zero() {
                stalled + 1
            } else {
                0
            };
            self.dictionary = dictionary.pivoted(leaving, entering, self.watch)?;
        }
    }
}
