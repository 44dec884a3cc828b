//! The revised simplex's values, prices and norms, and how a pivot changes
//! them.
//!
//! Only the inverse of the basis is kept. The row of what leaves and the column
//! of what enters are worked out from it and the program's own rows, so a
//! sparse program stays sparse.
//!
//! A *gain* is how much the value rises for a unit of a nonbasic quantity. It
//! is called a reduced cost for a variable, and a *price* for the slack of an
//! equation. The *whole inverse* is that of the basis in which every constraint
//! that is not binding has its slack as a basic variable. Its rows' squared
//! lengths, the *norms*, are the weights of steepest edge.

use std::mem::take;

use crate::base::watch::Watch;
use crate::theory::lp::basis::{Leaving, Multiplier, binding_constraints};
use crate::theory::lp::coefficients::Coefficients;
use crate::theory::lp::equation::Equation;
use crate::theory::lp::inverse::{Entering, Exchange, Inverse};
use crate::theory::lp::{Unproved, Weight};
use crate::theory::numeric::{Real, add_multiple, argmax, dot, larger, scrambled};

/// If the inverse's vertex misses an equation by more than this, the inverse
/// has drifted, and is found again from the program. Rows are of order one.
const LARGEST_RESIDUAL: f64 = 1e-10;
/// The least that an updated norm can be, so that rounding cannot make it zero
/// or negative.
const LEAST_NORM: f64 = 1e-4;

pub struct State<'a, T> {
    program: &'a dyn Coefficients<T>,
    costs: Vec<T>,
    pub inverse: Inverse<T>,
    /// The rows of the basis's equations, in the order of the basis.
    equations: Vec<Equation<T>>,

    /// The values of the basic variables, in the order of the basis.
    pub amounts: Vec<T>,
    /// The slack of every constraint.
    pub slacks: Vec<T>,
    /// The steepest-edge norm of each basic variable.
    pub basic_norms: Vec<f64>,
    /// The steepest-edge norm of each constraint's slack.
    pub slack_norms: Vec<f64>,

    /// What the value gains for a unit of each variable.
    pub reduced_costs: Vec<T>,
    /// What the value gains for a unit of each equation's slack. The first
    /// equation has no slack, and its price is the value itself.
    pub prices: Vec<T>,

    /// What the leaving row gains for a unit of each variable.
    pub row_by_variable: Vec<T>,
    /// What the leaving row gains for a unit of each equation's slack.
    pub row_by_slack: Vec<T>,
    /// The leaving constraint as the program has it.
    constraint_row: Vec<T>,

    /// What each basic variable gains for a unit of the entering quantity. An
    /// entering variable is itself the column's last entry.
    pub column: Vec<Weight<T>>,
    /// What each constraint's slack gains for a unit of the entering quantity.
    pub slack_changes: Vec<T>,

    /// Scratch space for a vector over the support.
    weights: Vec<Weight<T>>,
    /// Scratch space for the program's rows times a vector.
    products: Vec<T>,
}

impl<'a, T: Real> State<'a, T> {
    /// Starts on the variable of greatest cost, once each cost has been raised
    /// by up to twice `perturbation`.
    pub fn new(program: &'a dyn Coefficients<T>, perturbation: f64) -> Self {
        let (variables, constraints) = (program.variables(), program.constraints());
        let mut costs = vec![T::default(); variables];
        program.costs(&mut costs);
        for (variable, cost) in costs.iter_mut().enumerate() {
            *cost += T::of(perturbation * (1.0 + scrambled(variable)));
        }
        let (best, _) = argmax(costs.iter().map(|cost| cost.float()));
        let greatest = costs[best];
        let mut slacks = vec![T::default(); constraints];
        let start = Weight {
            at: best,
            amount: T::of(1.0),
        };
        program.slacks(&[start], &mut slacks);
        Self {
            program,
            inverse: Inverse::of_variable(best),
            equations: vec![Equation::of(&vec![T::of(1.0); variables])],
            amounts: vec![T::of(1.0)],
            basic_norms: vec![1.0],
            slack_norms: slacks
                .iter()
                .map(|slack| 1.0 + slack.float().powi(2))
                .collect(),
            slacks,
            reduced_costs: costs.iter().map(|&cost| cost - greatest).collect(),
            prices: vec![greatest],
            costs,
            row_by_variable: vec![T::default(); variables],
            row_by_slack: Vec::new(),
            constraint_row: vec![T::default(); variables],
            column: Vec::new(),
            slack_changes: vec![T::default(); constraints],
            weights: Vec::new(),
            products: vec![T::default(); constraints],
        }
    }

    /// Starts at a given basis, with no knowledge of its norms.
    pub fn at(
        program: &'a dyn Coefficients<T>,
        inverse: Inverse<T>,
        watch: &Watch,
    ) -> Result<Self, Unproved> {
        let mut state = Self::new(program, 0.0);
        for constraint in binding_constraints(&inverse.basis) {
            program.row(constraint, &mut state.constraint_row);
            state.equations.push(Equation::of(&state.constraint_row));
        }
        state.basic_norms.resize(state.equations.len(), 1.0);
        state.prices.resize(state.equations.len(), T::default());
        state.inverse = inverse;
        state.refresh(watch)?;
        Ok(state)
    }

    /// Breaks ties among the gains, until the next refresh.
    pub fn perturb_prices(&mut self, size: f64) {
        let gains = self.reduced_costs.iter_mut().chain(&mut self.prices[1..]);
        for (position, gain) in gains.enumerate() {
            *gain += T::of(-size * (1.0 + scrambled(position)));
        }
    }

    pub fn value(&self) -> f64 {
        self.prices[0].float()
    }

    pub fn value_of(&self, leaving: Leaving) -> T {
        match leaving {
            Leaving::Constraint(constraint) => self.slacks[constraint],
            Leaving::Basic(position) => self.amounts[position],
        }
    }

    /// Estimates the rounding error in the value of the loaded row. That can be
    /// far below a float's epsilon, if all of the row's terms are tiny.
    pub fn row_rounding_error(&self) -> f64 {
        let mut sizes = vec![0.0; self.costs.len()];
        for (basic, amount) in self.inverse.basis.iter().zip(&self.amounts) {
            sizes[basic.variable] = amount.float().abs();
        }
        let parts = self.equations.iter().zip(&self.row_by_slack);
        let total: f64 = parts
            .map(|(row, factor)| row.absolute_sum(&sizes) * factor.float().abs())
            .sum();
        total * f64::EPSILON * T::TOLERANCE_SCALE
    }

    /// Keeps a row from being chosen again.
    pub fn ignore(&mut self, leaving: Leaving) {
        match leaving {
            Leaving::Constraint(constraint) => self.slack_norms[constraint] = f64::INFINITY,
            Leaving::Basic(position) => self.basic_norms[position] = f64::INFINITY,
        }
    }

    /// Removes the perturbation from the costs. The prices follow at the next
    /// refresh.
    pub fn restore_costs(&mut self) {
        self.program.costs(&mut self.costs);
    }

    /// The multipliers of the binding constraints, given a price for each
    /// equation.
    pub fn multipliers(&self, prices: &[T]) -> Vec<Multiplier> {
        let constraints = binding_constraints(&self.inverse.basis);
        let priced = constraints.zip(&prices[1..]);
        priced
            .map(|(constraint, price)| Multiplier {
                constraint,
                amount: -price.float(),
            })
            .collect()
    }

    /// Works out the row of `leaving`, in `row_by_variable` and `row_by_slack`.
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
                self.row_by_variable.fill(T::default());
            }
        }
        subtract(
            &self.equations,
            &self.row_by_slack,
            &mut self.row_by_variable,
        );
        for basic in &self.inverse.basis {
            self.row_by_variable[basic.variable] = T::default();
        }
    }

    /// Works out the column of `entering`, in `column` and `slack_changes`.
    #[inline(always)]
    pub fn load_column(&mut self, entering: Entering) {
        match entering {
            Entering::Variable(at) => {
                let unit = Weight {
                    at,
                    amount: T::of(1.0),
                };
                self.program.slacks(&[unit], &mut self.products);
                let entries = binding_constraints(&self.inverse.basis).map(|k| -self.products[k]);
                let negated: Vec<T> = std::iter::once(T::of(-1.0)).chain(entries).collect();
                self.inverse.times(&negated, &mut self.column);
                self.column.push(unit);
            }
            Entering::Slack(equation) => self.inverse.column(equation, &mut self.column),
        }
        self.program.slacks(&self.column, &mut self.slack_changes);
        for constraint in binding_constraints(&self.inverse.basis) {
            self.slack_changes[constraint] = T::default();
        }
    }

    /// Exchanges `leaving` for `entering`, whose row and column must be loaded.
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
        let scale = pivot.reciprocal();
        let (step, price) = (-self.value_of(leaving) * scale, gain * scale);
        add_multiple(&mut self.slacks, step, &self.slack_changes);
        for (amount, change) in self.amounts.iter_mut().zip(&column) {
            *amount += step * change.amount;
        }
        add_multiple(&mut self.reduced_costs, -price, &self.row_by_variable);
        add_multiple(&mut self.prices, -price, &row);

        // The lists change in the same order as the inverse's.
        match entering {
            Entering::Variable(variable) => {
                self.reduced_costs[variable] = T::default();
                self.amounts.push(step);
                self.basic_norms.push(entering_norm);
            }
            Entering::Slack(equation) => {
                if let Some(constraint) = self.inverse.basis[equation].binding {
                    self.slacks[constraint] = step;
                    self.slack_norms[constraint] = entering_norm;
                }
            }
        }
        match leaving {
            Leaving::Constraint(constraint) => {
                self.slacks[constraint] = T::default();
                self.prices.push(price);
                self.equations.push(Equation::of(&self.constraint_row));
            }
            Leaving::Basic(position) => {
                self.reduced_costs[self.inverse.basis[position].variable] = price;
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

    /// Updates the norms for a pivot, and returns the entering row's. Each row
    /// r of the whole inverse loses a multiple κ of the leaving row ρ, so its
    /// norm becomes |r|² − 2κ r·ρ + κ²|ρ|².
    #[inline(always)]
    fn update_norms(&mut self, exchange: &Exchange<T>) -> f64 {
        let own_slack = f64::from(matches!(exchange.leaving, Leaving::Constraint(_)));
        let leaving_norm = dot(exchange.row, exchange.row).float() + own_slack;
        self.program.slacks(&self.weights, &mut self.products);
        let scale = 1.0 / exchange.pivot.float();
        let updated = |norm: f64, change: T, product: T| {
            let share = change.float() * scale;
            norm + share * (share * leaving_norm - 2.0 * product.float())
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
    #[inline]
    pub fn refresh(&mut self, watch: &Watch) -> Result<(), Unproved> {
        let mut residuals = self.residuals();
        if residuals
            .iter()
            .any(|residual| residual.float().abs() > LARGEST_RESIDUAL * T::TOLERANCE_SCALE)
        {
            self.reinvert(watch)?;
            residuals = self.residuals();
        }
        self.inverse.times(&residuals, &mut self.column);
        self.amounts.clear();
        for (weight, excess) in self.weights.iter_mut().zip(&self.column) {
            weight.amount += -excess.amount;
            self.amounts.push(weight.amount);
        }
        self.program.slacks(&self.weights, &mut self.slacks);

        self.reduced_costs.copy_from_slice(&self.costs);
        self.prices.fill(T::default());
        for _ in 0..2 {
            let change = &mut self.row_by_slack;
            self.inverse.mix_of_rows(&self.reduced_costs, change);
            add_multiple(&mut self.prices, T::of(1.0), change);
            subtract(&self.equations, change, &mut self.reduced_costs);
        }
        for basic in &self.inverse.basis {
            self.reduced_costs[basic.variable] = T::default();
            if let Some(constraint) = basic.binding {
                self.slacks[constraint] = T::default();
            }
        }
        match self.value().is_finite() {
            true => Ok(()),
            false => Err(Unproved::Inconclusive),
        }
    }

    /// Returns how far the inverse's own vertex misses each equation, and
    /// leaves that vertex in `weights`.
    fn residuals(&mut self) -> Vec<T> {
        self.inverse.column(0, &mut self.weights);
        self.program.slacks(&self.weights, &mut self.products);
        let excess = (self.weights.iter()).fold(T::of(-1.0), |sum, x| sum + x.amount);
        let slacks = binding_constraints(&self.inverse.basis).map(|k| self.products[k]);
        std::iter::once(excess).chain(slacks).collect()
    }

    fn reinvert(&mut self, watch: &Watch) -> Result<(), Unproved> {
        let support: Vec<usize> = self.inverse.basis.iter().map(|b| b.variable).collect();
        let fresh = Inverse::of(
            self.program,
            &support,
            binding_constraints(&self.inverse.basis),
            watch,
        )?;
        self.inverse = fresh.ok_or(Unproved::Inconclusive)?;
        // The equations keep their order, but the variables do not.
        let mut norms = vec![1.0; self.costs.len()];
        for (&variable, &norm) in support.iter().zip(&self.basic_norms) {
            norms[variable] = norm;
        }
        let reordered = self.inverse.basis.iter().map(|b| norms[b.variable]);
        self.basic_norms = reordered.collect();
        Ok(())
    }
}

/// Subtracts from `target` each of `equations` times its factor.
#[inline(always)]
fn subtract<T: Real>(equations: &[Equation<T>], factors: &[T], target: &mut [T]) {
    for (equation, &factor) in equations.iter().zip(factors) {
        if !factor.is_zero() {
            equation.add_to(target, -factor);
        }
    }
}
