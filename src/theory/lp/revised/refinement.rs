//! Iterative refinement for linear programs (Gleixner, Steffy and Wolter).
//!
//! The best correlated equilibrium of a random game often has weights of 1e-15
//! and less, far below what pivots in floats can see. So the basis that they
//! end at is worked out exactly. Whatever is wrong with it is magnified to
//! order one, and the floats pivot on from there. That repeats until the basis
//! is right. If floats cannot choose the pivots, it all starts again in
//! `extended` precision.
//!
//! Invariant: only `exact_basis` and the certificate decide anything. The
//! floats just choose the next basis.

use super::extended::DoubleDoubleProgram;
use super::pivots;
use super::pricing::Pricing;
use super::state::State;
use crate::base::watch::Watch;
use crate::theory::lp::basis::{Basic, Leaving, Multiplier, binding_constraints};
use crate::theory::lp::certificate::upper_bound;
use crate::theory::lp::coefficients::{Coefficients, Floats};
use crate::theory::lp::exact_basis::{self, ExactDual};
use crate::theory::lp::fallbacks::{Fallback, count};
use crate::theory::lp::inverse::Inverse;
use crate::theory::lp::{Extra, Optimum, Program, Proof, Unproved};
use crate::theory::number::{Rational, nearest_float};
use crate::theory::numeric::{Real, larger};

/// The most rounds of refinement in one precision, before it gives up.
const MOST_ROUNDS: usize = 20;
/// Rounding piles up over more pivots than this, so a new round starts.
const PIVOTS_IN_A_ROUND: usize = 300;
/// The largest factor by which violations are magnified. The cap leaves room to
/// multiply without overflow.
const LARGEST_MAGNIFICATION: f64 = 1e100;
/// The size of the perturbation that breaks ties among the reduced costs in
/// each round, beside violations that are magnified to order one.
const PRICE_PERTURBATION: f64 = 1e-12;
/// The primal simplex takes a step only for a magnified reduced cost above
/// this. A smaller one may be rounding, and is left to the next round.
const LEAST_GAIN: f64 = 1e-9;
/// In a program with a penalty, a basis larger than this is not refined in
/// floats. A short path of float pivots may be right there, but a long one is
/// not.
const LARGEST_ILL_SCALED_BASIS: usize = 16;
/// Pivoting to a basis in big integers updates about (support² × variables)
/// entries. Up to this many, that is as quick as refinement.
const MOST_INTEGER_PIVOT_WORK: usize = 400;

/// How close to the optimum a refined answer must be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Optimality {
    WithinTolerance,
    Exact,
}

/// Whether refining `basis` should be quicker than pivoting to it in big
/// integers. An empty basis means that floats found none.
pub fn is_worth_refining(program: &dyn Program, basis: &[Basic]) -> bool {
    basis.is_empty() || basis.len().pow(2) * program.variables() > MOST_INTEGER_PIVOT_WORK
}

struct Refinement<'a, 'b> {
    program: &'a dyn Program,
    lower_bound: Option<&'a Rational>,
    extra: &'a mut Extra<'b>,
    watch: &'a Watch,
    /// Whether the multipliers must be worked out exactly, which is so only if
    /// floats are too coarse.
    needs_dual: bool,
}

/// Solves a program from a basis that is nearly optimal, or from none if floats
/// found none. Feasibility is exact.
#[cold]
pub fn refine(
    program: &dyn Program,
    basis: &[Basic],
    lower_bound: Option<&Rational>,
    optimality: Optimality,
    extra: &mut Extra,
    watch: &Watch,
) -> Result<Proof, Unproved> {
    count(Fallback::Refinement);
    let accuracy = program.accuracy();
    let mut refinement = Refinement {
        program,
        lower_bound,
        extra,
        watch,
        needs_dual: optimality == Optimality::Exact || !accuracy.is_well_scaled,
    };
    if !basis.is_empty() && (accuracy.is_well_scaled || basis.len() <= LARGEST_ILL_SCALED_BASIS) {
        match refinement.run(&Floats(program), basis.to_vec()) {
            Err(Unproved::Inconclusive) => {}
            answer => return answer,
        }
    }
    count(Fallback::DoubleDouble);
    let extended = DoubleDoubleProgram::new(program, watch)?;
    let cut_off = lower_bound.map_or(f64::NEG_INFINITY, nearest_float) - accuracy.tolerance;
    let ending = pivots::solve(&extended, accuracy.tolerance, cut_off, watch)?;
    refinement.needs_dual = true;
    refinement.run(&extended, ending.inverse.basis)
}

impl Refinement<'_, '_> {
    /// Refines `basis`, with the pivots chosen in the precision `T`.
    fn run<T: Real>(
        &mut self,
        coefficients: &dyn Coefficients<T>,
        mut basis: Vec<Basic>,
    ) -> Result<Proof, Unproved> {
        let Self { program, watch, .. } = *self;
        let (mut primal_scale, mut dual_scale) = (1.0, 1.0);
        for _ in 0..MOST_ROUNDS {
            let support: Vec<usize> = basis.iter().map(|basic| basic.variable).collect();
            let inverse = Inverse::of(coefficients, &support, binding_constraints(&basis), watch)?;
            let state = inverse.and_then(|inverse| State::at(coefficients, inverse, watch).ok());
            if let Some(state) = &state {
                basis.clone_from(&state.inverse.basis);
            }
            self.extra.note_binding(binding_constraints(&basis));
            let mut dual = self.needs_dual.then(|| self.dual(&basis)).transpose()?;
            if dual.as_ref().is_some_and(|dual| self.is_cut_off(dual)) {
                return Ok(Proof::exact(None));
            }
            let primal = exact_basis::primal(program, &basis, watch)?;
            let primal = primal.ok_or(Unproved::Inconclusive)?;
            if let Some(optimum) = primal.feasible {
                if dual.is_none() {
                    let multipliers = state.as_ref().map(|state| state.multipliers(&state.prices));
                    match close_gap(program, &optimum, &multipliers.unwrap_or_default()) {
                        Some(proof) => return Ok(proof),
                        None => (self.needs_dual, dual) = (true, Some(self.dual(&basis)?)),
                    }
                }
                if let Some(dual) = dual.as_ref().filter(|dual| dual.upper_bound.is_some()) {
                    return Ok(Proof::exact(Some(Optimum {
                        is_unique: dual.is_strict,
                        ..optimum
                    })));
                }
            }

            let mut state = state.ok_or(Unproved::Inconclusive)?;
            let violations = primal.amounts.iter().chain(&primal.slacks).map(|x| -x);
            primal_scale = magnification(violations, primal_scale);
            state.amounts = scaled(&primal.amounts, primal_scale);
            state.slacks = scaled(&primal.slacks, primal_scale);
            if let Some(dual) = dual {
                dual_scale = load_dual(&mut state, &dual, dual_scale);
            }
            state.perturb_prices(PRICE_PERTURBATION * T::TOLERANCE_SCALE);
            let unrepairable = pivot(&mut state, self.needs_dual, watch)?;
            basis = state.inverse.basis;
            if let Some(leaving) = unrepairable {
                return prove_infeasible(program, &basis, leaving, self.extra, watch);
            }
        }
        Err(Unproved::Inconclusive)
    }

    fn dual(&self, basis: &[Basic]) -> Result<ExactDual, Unproved> {
        let costs = self.program.exact_costs();
        exact_basis::dual(self.program, basis, &costs, self.watch)?.ok_or(Unproved::Inconclusive)
    }

    fn is_cut_off(&self, dual: &ExactDual) -> bool {
        let bounds = dual.upper_bound.as_ref().zip(self.lower_bound);
        bounds.is_some_and(|(upper_bound, lower_bound)| upper_bound <= lower_bound)
    }
}

/// Accepts a feasible point if float multipliers show that it is near enough
/// the best.
fn close_gap(program: &dyn Program, point: &Optimum, multipliers: &[Multiplier]) -> Option<Proof> {
    let gap = upper_bound(program, multipliers) - point.value.float;
    (gap <= program.accuracy().tolerance).then(|| Proof {
        optimum: Some(Box::new(point.clone())),
        error: larger(gap, f64::EPSILON * point.value.float.abs()),
    })
}

/// Returns the factor that brings the worst violation to one, or `before` if
/// nothing is violated.
fn magnification(violations: impl Iterator<Item = f64>, before: f64) -> f64 {
    match violations.fold(0.0, larger) {
        0.0 => before,
        worst => worst.recip().min(LARGEST_MAGNIFICATION),
    }
}

fn scaled<T: Real>(values: &[f64], scale: f64) -> Vec<T> {
    values.iter().map(|value| T::of(value * scale)).collect()
}

/// Loads the magnified prices and reduced costs of `dual` into `state`. Returns
/// the magnification, which is `scale` if none of them is positive.
fn load_dual<T: Real>(state: &mut State<T>, dual: &ExactDual, scale: f64) -> f64 {
    let slack_prices = dual.multipliers.iter().map(|multiplier| -multiplier.amount);
    let prices: Vec<f64> = std::iter::once(0.0).chain(slack_prices).collect();
    let scale = magnification(prices.iter().chain(&dual.reduced_costs).copied(), scale);
    state.prices = scaled(&prices, scale);
    state.reduced_costs = scaled(&dual.reduced_costs, scale);
    scale
}

/// Repairs the violations, and then takes the gains if `takes_gains`. Returns a
/// row that nothing can repair, if it meets one.
fn pivot<T: Real>(
    state: &mut State<T>,
    takes_gains: bool,
    watch: &Watch,
) -> Result<Option<Leaving>, Unproved> {
    for pivots in 0..PIVOTS_IN_A_ROUND {
        watch.check()?;
        if let Some(leaving) = state.violation(Pricing::SteepestEdge) {
            state.load_row(leaving);
            match state.dual_ratio_test() {
                Some(entering) => {
                    state.load_column(entering);
                    state.pivot(leaving, entering);
                }
                None if pivots == 0 => return Ok(Some(leaving)),
                // The violation may be rounding error, so the next round looks
                // again.
                None => break,
            }
        } else if let Some(entering) = state.best_gain(LEAST_GAIN).filter(|_| takes_gains) {
            state.load_column(entering);
            let leaving = state.primal_ratio_test().ok_or(Unproved::Inconclusive)?;
            state.load_row(leaving);
            state.pivot(leaving, entering);
        } else {
            break;
        }
    }
    Ok(None)
}

/// Proves the program infeasible, by showing exactly that `leaving` is negative
/// even at its greatest.
fn prove_infeasible(
    program: &dyn Program,
    basis: &[Basic],
    leaving: Leaving,
    extra: &mut Extra,
    watch: &Watch,
) -> Result<Proof, Unproved> {
    let costs = match leaving {
        Leaving::Constraint(constraint) => program.exact_row(constraint),
        Leaving::Basic(position) => (0..program.variables())
            .map(|variable| u8::from(variable == basis[position].variable).into())
            .collect(),
    };
    let most = exact_basis::dual(program, basis, &costs, watch)?.and_then(|dual| dual.upper_bound);
    if most.is_none_or(|most| most >= Rational::ZERO) {
        return Err(Unproved::Inconclusive);
    }
    let own = leaving.own_multiplier().map(|own| own.constraint);
    extra.note_binding(binding_constraints(basis).chain(own));
    Ok(Proof::exact(None))
}
