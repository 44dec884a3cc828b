//! The revised simplex's values, prices and norms, and how a pivot changes
//! them.
//!
//! Only the inverse of the basis is kept. The row of what leaves and the column
//! of what enters are worked out from it and the program's own rows, so a
//! sparse program stays sparse.

use std::mem::take;

use super::equation::Equation;
use crate::base::watch::Watch;
use crate::theory::lp::basis::{Inverted, Leaving, Multiplier};
use crate::theory::lp::inverse::{Entering, Exchange, Inverse};
use crate::theory::lp::vectors::{add_multiple, argmax, dot, larger, scrambled};
use crate::theory::lp::{Program, Unproved, Weight};

/// With a larger residual, the inverse is found again from the program.
const DRIFT: f64 = 1e-10;
/// Keeps an updated norm positive, whatever the rounding.
const LEAST_NORM: f64 = 1e-4;

pub struct State<'a> {
    program: &'a dyn Program,
    costs: Vec<f64>,
    pub inverse: Inverse,
    /// In the order of the basis.
    equations: Vec<Equation>,

    /// The basic variables, and every constraint's slack.
    pub amounts: Vec<f64>,
    pub slacks: Vec<f64>,
    /// For each of those, the squared length of its row of the whole inverse.
    pub basic_norms: Vec<f64>,
    pub slack_norms: Vec<f64>,

    /// What the value gains for a unit of each variable, and of each equation's
    /// slack. The first price is the value itself.
    pub reduced_costs: Vec<f64>,
    pub prices: Vec<f64>,

    /// What the leaving row gains for a unit of the same.
    pub row_by_variable: Vec<f64>,
    pub row_by_slack: Vec<f64>,
    /// The leaving constraint as the program has it.
    constraint_row: Vec<f64>,

    /// What the basic variables, and the slacks, gain for a unit of what
    /// enters. An entering variable is the column's last entry.
    pub column: Vec<Weight>,
    pub slack_changes: Vec<f64>,

    weights: Vec<Weight>,
    products: Vec<f64>,
}

impl<'a> State<'a> {
    /// Starts on the variable of greatest cost, once each cost has been raised
    /// by up to twice `perturbation`.
    pub fn new(program: &'a dyn Program, perturbation: f64) -> Self {
        let (variables, constraints) = (program.variables(), program.constraints());
        let mut costs = vec![0.0; variables];
        program.costs(&mut costs);
        for (variable, cost) in costs.iter_mut().enumerate() {
            *cost += perturbation * (1.0 + scrambled(variable));
        }
        let (best, greatest) = argmax(costs.iter().copied());
        let mut slacks = vec![0.0; constraints];
        let start = Weight {
            at: best,
            amount: 1.0,
        };
        program.slacks(&[start], &mut slacks);
        Self {
            program,
            inverse: Inverse::of_variable(best),
            equations: vec![Equation::of(&vec![1.0; variables])],
            amounts: vec![1.0],
            basic_norms: vec![1.0],
            slack_norms: slacks.iter().map(|slack| 1.0 + slack * slack).collect(),
            slacks,
            reduced_costs: costs.iter().map(|cost| cost - greatest).collect(),
            prices: vec![greatest],
            costs,
            row_by_variable: vec![0.0; variables],
            row_by_slack: Vec::new(),
            constraint_row: vec![0.0; variables],
            column: Vec::new(),
            slack_changes: vec![0.0; constraints],
            weights: Vec::new(),
            products: vec![0.0; constraints],
        }
    }

    /// Starts at a given basis, with no knowledge of its norms.
    pub fn at(program: &'a dyn Program, inverse: Inverse, watch: &Watch) -> Result<Self, Unproved> {
        let mut state = Self::new(program, 0.0);
        for constraint in inverse.binding_constraints() {
            program.row(constraint, &mut state.constraint_row);
            state.equations.push(Equation::of(&state.constraint_row));
        }
        state.basic_norms.resize(state.equations.len(), 1.0);
        state.prices.resize(state.equations.len(), 0.0);
        state.inverse = inverse;
        state.refresh(watch)?;
        Ok(state)
    }

    /// Breaks ties among the gains, until the next refresh.
    pub fn perturb_prices(&mut self, size: f64) {
        let gains = self.reduced_costs.iter_mut().chain(&mut self.prices[1..]);
        for (position, gain) in gains.enumerate() {
            *gain -= size * (1.0 + scrambled(position));
        }
    }

    pub fn value(&self) -> f64 {
        self.prices[0]
    }

    pub fn value_of(&self, leaving: Leaving) -> f64 {
        match leaving {
            Leaving::Constraint(constraint) => self.slacks[constraint],
            Leaving::Basic(position) => self.amounts[position],
        }
    }

    /// Keeps a row from being chosen again.
    pub fn ignore(&mut self, leaving: Leaving) {
        match leaving {
            Leaving::Constraint(constraint) => self.slack_norms[constraint] = f64::INFINITY,
            Leaving::Basic(position) => self.basic_norms[position] = f64::INFINITY,
        }
    }

    /// Takes effect at the next refresh.
    pub fn restore_costs(&mut self) {
        self.program.costs(&mut self.costs);
    }

    /// The multipliers of the binding constraints, given a price for each
    /// equation.
    pub fn multipliers(&self, prices: &[f64]) -> Vec<Multiplier> {
        let constraints = self.inverse.binding_constraints();
        let priced = constraints.zip(&prices[1..]);
        priced
            .map(|(constraint, price)| Multiplier {
                constraint,
                amount: -price,
            })
            .collect()
    }

    #[inline(always)]
    pub fn load_row(&mut self, leaving: Leaving) {
        match leaving {
            Leaving::Constraint(constraint) => {
                self.program.row(constraint, &mut self.constraint_row);
                self.inverse
                    .mix_of_rows(&self.constraint_row, &mut self.row_by_slack);
                self.row_by_variable.copy_from_slice(&self.constraint_row);
            }
            Leaving::Basic(position) => {
                self.row_by_slack.clear();
                self.row_by_slack.extend(self.inverse.row(position));
                self.row_by_variable.fill(0.0);
            }
        }
        subtract(
            &self.equations,
            &self.row_by_slack,
            &mut self.row_by_variable,
        );
        for basic in self.inverse.basis() {
            self.row_by_variable[basic.variable] = 0.0;
        }
    }

    #[inline(always)]
    pub fn load_column(&mut self, entering: Entering) {
        match entering {
            Entering::Variable(at) => {
                let unit = Weight { at, amount: 1.0 };
                self.program.slacks(&[unit], &mut self.products);
                let entries = self
                    .inverse
                    .binding_constraints()
                    .map(|k| -self.products[k]);
                let negated: Vec<f64> = std::iter::once(-1.0).chain(entries).collect();
                self.inverse.times(&negated, &mut self.column);
                self.column.push(unit);
            }
            Entering::Slack(equation) => {
                let basis = self.inverse.basis().iter().enumerate();
                self.column.clear();
                self.column.extend(basis.map(|(position, basic)| Weight {
                    at: basic.variable,
                    amount: self.inverse.inverse(position, equation),
                }));
            }
        }
        self.program.slacks(&self.column, &mut self.slack_changes);
        for constraint in self.inverse.binding_constraints() {
            self.slack_changes[constraint] = 0.0;
        }
    }

    /// The row and the column must be loaded.
    #[inline(always)]
    pub fn pivot(&mut self, leaving: Leaving, entering: Entering) {
        let (pivot, gain) = match entering {
            Entering::Variable(at) => (self.row_by_variable[at], self.reduced_costs[at]),
            Entering::Slack(at) => (self.row_by_slack[at], self.prices[at]),
        };
        let (row, column) = (take(&mut self.row_by_slack), take(&mut self.column));
        let exchange = Exchange {
            leaving,
            entering,
            row: &row,
            pivot,
            column: &column[..self.amounts.len()],
        };
        self.inverse.update(&exchange, &mut self.weights);
        let entering_norm = self.update_norms(&exchange);
        let (step, price) = (-self.value_of(leaving) / pivot, gain / pivot);
        add_multiple(&mut self.slacks, step, &self.slack_changes);
        for (amount, change) in self.amounts.iter_mut().zip(&column) {
            *amount += step * change.amount;
        }
        add_multiple(&mut self.reduced_costs, -price, &self.row_by_variable);
        add_multiple(&mut self.prices, -price, &row);

        // The lists change in the same order as the inverse's.
        match entering {
            Entering::Variable(variable) => {
                self.reduced_costs[variable] = 0.0;
                self.amounts.push(step);
                self.basic_norms.push(entering_norm);
            }
            Entering::Slack(equation) => {
                if let Some(constraint) = self.inverse.basis()[equation].binding {
                    self.slacks[constraint] = step;
                    self.slack_norms[constraint] = entering_norm;
                }
            }
        }
        match leaving {
            Leaving::Constraint(constraint) => {
                self.slacks[constraint] = 0.0;
                self.prices.push(price);
                self.equations.push(Equation::of(&self.constraint_row));
            }
            Leaving::Basic(position) => {
                self.reduced_costs[self.inverse.basis()[position].variable] = price;
                self.amounts.swap_remove(position);
                self.basic_norms.swap_remove(position);
            }
        }
        if let Entering::Slack(equation) = entering {
            self.prices.swap_remove(equation);
            self.equations.swap_remove(equation);
        }
        self.inverse.reshape(&exchange);
        (self.row_by_slack, self.column) = (row, column);
    }

    /// Each row r of the whole inverse loses a multiple κ of the leaving row ρ,
    /// so its norm becomes |r|² − 2κ r·ρ + κ²|ρ|². Returns the entering row's.
    #[inline(always)]
    fn update_norms(&mut self, exchange: &Exchange) -> f64 {
        let own_slack = f64::from(matches!(exchange.leaving, Leaving::Constraint(_)));
        let leaving_norm = dot(exchange.row, exchange.row) + own_slack;
        self.program.slacks(&self.weights, &mut self.products);
        let scale = 1.0 / exchange.pivot;
        let updated = |norm: f64, change: f64, product: f64| {
            let share = change * scale;
            norm + share * (share * leaving_norm - 2.0 * product)
        };
        let slacks = self.slack_changes.iter().zip(&self.products);
        for (norm, (&change, &product)) in self.slack_norms.iter_mut().zip(slacks) {
            *norm = larger(updated(*norm, change, product), 1.0);
        }
        let basics = exchange.column.iter().zip(&self.weights);
        for (norm, (change, product)) in self.basic_norms.iter_mut().zip(basics) {
            *norm = larger(updated(*norm, change.amount, product.amount), LEAST_NORM);
        }
        larger(leaving_norm * scale * scale, LEAST_NORM)
    }

    /// Works out the values and the prices afresh, each with a step of
    /// iterative refinement.
    #[inline(always)]
    pub fn refresh(&mut self, watch: &Watch) -> Result<(), Unproved> {
        let mut residuals = self.residuals();
        if residuals.iter().any(|residual| residual.abs() > DRIFT) {
            self.reinvert(watch)?;
            residuals = self.residuals();
        }
        self.inverse.times(&residuals, &mut self.column);
        self.amounts.clear();
        for (weight, excess) in self.weights.iter_mut().zip(&self.column) {
            weight.amount -= excess.amount;
            self.amounts.push(weight.amount);
        }
        self.program.slacks(&self.weights, &mut self.slacks);

        self.reduced_costs.copy_from_slice(&self.costs);
        self.prices.fill(0.0);
        for _ in 0..2 {
            let change = &mut self.row_by_slack;
            self.inverse.mix_of_rows(&self.reduced_costs, change);
            add_multiple(&mut self.prices, 1.0, change);
            subtract(&self.equations, change, &mut self.reduced_costs);
        }
        for basic in self.inverse.basis() {
            self.reduced_costs[basic.variable] = 0.0;
            if let Some(constraint) = basic.binding {
                self.slacks[constraint] = 0.0;
            }
        }
        match self.value().is_finite() {
            true => Ok(()),
            false => Err(Unproved::Inconclusive),
        }
    }

    /// How far the inverse's own vertex, left in `weights`, misses each
    /// equation.
    fn residuals(&mut self) -> Vec<f64> {
        self.inverse.point(&mut self.weights);
        self.program.slacks(&self.weights, &mut self.products);
        let total: f64 = self.weights.iter().map(|weight| weight.amount).sum();
        let slacks = self.inverse.binding_constraints().map(|k| self.products[k]);
        std::iter::once(total - 1.0).chain(slacks).collect()
    }

    fn reinvert(&mut self, watch: &Watch) -> Result<(), Unproved> {
        let support: Vec<usize> = self.inverse.basis().iter().map(|b| b.variable).collect();
        let fresh = Inverse::of(
            self.program,
            &support,
            self.inverse.binding_constraints(),
            watch,
        )?;
        self.inverse = fresh.ok_or(Unproved::Inconclusive)?;
        // The equations keep their order, but the variables do not.
        let norms = &mut self.row_by_variable;
        for (&variable, &norm) in support.iter().zip(&self.basic_norms) {
            norms[variable] = norm;
        }
        let reordered = self.inverse.basis().iter().map(|b| norms[b.variable]);
        self.basic_norms = reordered.collect();
        Ok(())
    }
}

/// Takes from `target` the mix of `equations` that `factors` gives.
#[inline(always)]
fn subtract(equations: &[Equation], factors: &[f64], target: &mut [f64]) {
    for (equation, &factor) in equations.iter().zip(factors) {
        if factor != 0.0 {
            equation.add_to(target, -factor);
        }
    }
}
