//! The exact backend: a dual simplex on integers, with fraction-free pivots.
//!
//! A constraint gets a row only once it is violated. Floats with an error bound screen the constraints,
//! so a large game converts just the few that are close.

use std::collections::HashMap;

use super::tableau::Basic;
use super::{Extra, Mix, Optimum, Program, Worth, dense};
use crate::base::watch::{Stopped, Watch};
use crate::theory::number::{IBig, Rational, whole_multiples};

/// After this many pivots without progress, Bland's rule takes over; it cannot cycle.
const PIVOTS_BEFORE_BLAND: usize = 12;
/// Programs with fewer variables are as quickly solved from the start.
const SMALLEST_WARM_START: usize = 6;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Unknown {
    Variable(usize),
    Slack(usize),
}

/// `denominator × basic = row[0] + Σ row[n] × nonbasic[n − 1]`, with a positive denominator.
struct Dictionary {
    basic: Vec<Unknown>,
    nonbasic: Vec<Unknown>,
    rows: Vec<Vec<IBig>>,
    objective: Vec<IBig>,
    denominator: IBig,
}

#[cold]
pub fn improve(
    program: &dyn Program,
    floor: &Worth,
    extra: Extra,
    watch: &Watch,
) -> Result<Option<Optimum>, Stopped> {
    let (costs, float_floor) = (program.exact_costs(), floor.float);
    let floor = floor.exact.as_deref().cloned().or_else(|| Rational::try_from(floor.float).ok());
    let mut rows = Rows { program, converted: HashMap::new() };
    let above_floor: Vec<Rational> =
        costs.iter().map(|cost| cost - floor.as_ref().unwrap_or(&Rational::ZERO)).collect();
    let above_floor = whole_multiples(&above_floor);
    let guess = if costs.len() < SMALLEST_WARM_START {
        Vec::new()
    } else {
        dense::final_basis(program, float_floor, watch)?
    };
    let mut dictionary = match Dictionary::at_basis(&above_floor, &guess, &mut rows, watch)? {
        Some(dictionary) => dictionary,
        None => Dictionary::at_variable(
            &above_floor,
            (0..costs.len()).rev().max_by_key(|&v| &above_floor[v]).unwrap_or(0),
        ),
    };
    let optimum = loop {
        if !dictionary.restore_feasibility(floor.is_some(), watch)? {
            break None;
        }
        let point = dictionary.point();
        let mix = Mix::of_exact(&point.iter().cloned().map(Rational::from).collect::<Vec<_>>());
        match rows.inspect(&point, &mix) {
            Inspection::Violated(constraint) => dictionary.add(constraint, rows.whole(constraint)),
            Inspection::Feasible { tight } => {
                let value = Worth::exactly(mix.exact_expectation(|variable| costs[variable].clone()));
                let is_unique = dictionary.objective[1..].iter().all(|cost| *cost < IBig::ZERO);
                break Some(Optimum { mix, value, tight: tight.into(), is_unique });
            }
        }
    };
    if let Extra::Binding(binding) = extra {
        *binding = rows.converted.into_keys().collect();
    }
    Ok(optimum)
}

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

    fn inspect(&mut self, point: &[IBig], mix: &Mix) -> Inspection {
        let mut slacks = vec![0.0; self.program.constraints()];
        self.program.slacks(&mix.weights, &mut slacks);
        let margin = 2.0 * self.program.accuracy().slack_error(mix.weights.len());
        let mut close: Vec<usize> =
            (0..slacks.len()).filter(|&constraint| slacks[constraint] < margin).collect();
        close.sort_by(|&a, &b| slacks[a].total_cmp(&slacks[b]));
        let mut tight = Vec::new();
        let mut floats = vec![0.0; point.len()];
        for constraint in close {
            self.program.row(constraint, &mut floats);
            let mut slack = IBig::ZERO;
            if mix.weights.iter().any(|weight| floats[weight.at] != 0.0) {
                let row = self.whole(constraint);
                slack = mix.weights.iter().map(|weight| &row[weight.at] * &point[weight.at]).sum();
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

impl Dictionary {
    /// The dictionary at a basis that floats found, if that is exactly dual feasible. It nearly always is,
    /// and then the long path of pivots to it is never taken in integers.
    fn at_basis(
        costs: &[IBig],
        basis: &[Basic],
        rows: &mut Rows,
        watch: &Watch,
    ) -> Result<Option<Self>, Stopped> {
        let Some(first) = basis.first() else { return Ok(None) };
        let mut dictionary = Self::at_variable(costs, first.variable);
        for constraint in basis.iter().filter_map(|basic| basic.binding) {
            dictionary.add(constraint, rows.whole(constraint));
            let row = dictionary.rows.len() - 1;
            let is_wanted = |unknown| basis.iter().any(|basic| Unknown::Variable(basic.variable) == unknown);
            let can_enter = |&column: &usize| {
                !dictionary.rows[row][column].is_zero() && is_wanted(dictionary.nonbasic[column - 1])
            };
            let Some(entering) = (1..costs.len()).find(can_enter) else { return Ok(None) };
            dictionary.pivot(row, entering, watch)?;
        }
        if dictionary.denominator < IBig::ZERO {
            let entries = dictionary.rows.iter_mut().flatten().chain(&mut dictionary.objective);
            entries.chain([&mut dictionary.denominator]).for_each(|entry| *entry = -std::mem::take(entry));
        }
        Ok(dictionary.objective[1..].iter().all(|cost| *cost <= IBig::ZERO).then_some(dictionary))
    }

    /// All weight on `best`. The costs are measured from the floor, so the objective's sign tells when to quit.
    fn at_variable(costs: &[IBig], best: usize) -> Self {
        let others = || (0..costs.len()).filter(|&variable| variable != best);
        Self {
            basic: vec![Unknown::Variable(best)],
            nonbasic: others().map(Unknown::Variable).collect(),
            rows: vec![std::iter::once(IBig::ONE).chain(others().map(|_| IBig::NEG_ONE)).collect()],
            objective: std::iter::once(costs[best].clone())
                .chain(others().map(|v| &costs[v] - &costs[best]))
                .collect(),
            denominator: IBig::ONE,
        }
    }

    /// The variables, times the denominator.
    fn point(&self) -> Vec<IBig> {
        let mut point = vec![IBig::ZERO; self.objective.len()];
        for (unknown, row) in self.basic.iter().zip(&self.rows) {
            if let Unknown::Variable(variable) = *unknown {
                point[variable] = row[0].clone();
            }
        }
        point
    }

    fn add(&mut self, constraint: usize, coefficients: &[IBig]) {
        let nonbasic = self.nonbasic.iter().map(|unknown| match *unknown {
            Unknown::Variable(variable) => &coefficients[variable] * &self.denominator,
            Unknown::Slack(_) => IBig::ZERO,
        });
        let mut added: Vec<IBig> = std::iter::once(IBig::ZERO).chain(nonbasic).collect();
        for (unknown, row) in self.basic.iter().zip(&self.rows) {
            if let Unknown::Variable(variable) = *unknown
                && !coefficients[variable].is_zero()
            {
                added.iter_mut().zip(row).for_each(|(sum, entry)| *sum += entry * &coefficients[variable]);
            }
        }
        self.basic.push(Unknown::Slack(constraint));
        self.rows.push(added);
    }

    /// Pivots until every row holds. False if that is impossible, or takes the value down to the floor.
    fn restore_feasibility(&mut self, has_floor: bool, watch: &Watch) -> Result<bool, Stopped> {
        let mut stalled = 0;
        loop {
            if has_floor && self.objective[0] <= IBig::ZERO {
                return Ok(false);
            }
            let violated = (0..self.rows.len()).filter(|&row| self.rows[row][0] < IBig::ZERO);
            let leaving = if stalled < PIVOTS_BEFORE_BLAND {
                violated.min_by_key(|&row| &self.rows[row][0])
            } else {
                violated.min_by_key(|&row| self.basic[row])
            };
            let Some(leaving) = leaving else { return Ok(true) };
            let row = &self.rows[leaving];
            let entering = (1..row.len()).filter(|&column| row[column] > IBig::ZERO).min_by(|&a, &b| {
                let order = (&self.objective[b] * &row[a]).cmp(&(&self.objective[a] * &row[b]));
                order.then(self.nonbasic[a - 1].cmp(&self.nonbasic[b - 1]))
            });
            let Some(entering) = entering else { return Ok(false) };
            stalled = if self.objective[entering].is_zero() { stalled + 1 } else { 0 };
            self.pivot(leaving, entering, watch)?;
        }
    }

    fn pivot(&mut self, leaving: usize, entering: usize, watch: &Watch) -> Result<(), Stopped> {
        let mut pivot_row = std::mem::take(&mut self.rows[leaving]);
        let pivot = pivot_row[entering].clone();
        for row in self.rows.iter_mut().filter(|row| !row.is_empty()).chain([&mut self.objective]) {
            watch.check()?;
            let factor = row[entering].clone();
            for (entry, across) in row.iter_mut().zip(&pivot_row) {
                *entry = (&*entry * &pivot - &factor * across) / &self.denominator;
            }
            row[entering] = factor;
        }
        pivot_row.iter_mut().for_each(|entry| *entry = -std::mem::take(entry));
        pivot_row[entering] = std::mem::replace(&mut self.denominator, pivot);
        self.rows[leaving] = pivot_row;
        std::mem::swap(&mut self.basic[leaving], &mut self.nonbasic[entering - 1]);
        Ok(())
    }
}
