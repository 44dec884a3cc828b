//! States a game as a linear or concave quadratic program with complementarity
//! conditions, if it is of that form.
//!
//! The follower must maximise a concave quadratic f under linear constraints
//! s ≥ 0, so that its responses are exactly the solutions of ∇f + Σ λ·∇s = 0,
//! λ ≥ 0 and λ·s = 0. Leaving out the last condition gives the relaxation.
//!
//! A leader that earns a price times a quantity is not concave. But Σ λ·s is
//! zero at every response, and by the first condition it equals a quadratic
//! with the same products. Subtracting a multiple of it cancels them, as in the
//! toll model of Labbé, Marcotte and Savard (1998).

use std::collections::BTreeMap;

use super::model::CaseModel;
use crate::theory::game::{FOLLOWER, LEADER};
use crate::theory::smooth::{Affine, Polynomials, is_concave};
use crate::theory::sparse::{Bounds, Coefficient, SparseProgram};

/// A sum of two coefficients is zero if it is below this share of either.
const CANCELLED: f64 = 1e-13;

/// An inequality of the follower's, which must be tight if its multiplier is
/// positive.
#[derive(Debug, Clone, Copy)]
pub struct ComplementaryPair {
    /// The entry that the inequality bounds.
    pub quantity: usize,
    /// Whether the inequality is that entry's upper bound, and not its lower.
    pub is_upper: bool,
    pub multiplier: usize,
}

pub struct KktRelaxation {
    /// The program's variables are the case's, and then the multipliers.
    pub program: SparseProgram,
    /// What must be added to the program's objective to get the leader's
    /// payoff.
    pub constant: f64,
    pub pairs: Vec<ComplementaryPair>,
}

/// A quadratic, with both triangles of its Hessian.
struct Quadratic {
    linear: Vec<f64>,
    hessian: BTreeMap<(usize, usize), f64>,
}

impl Quadratic {
    fn coefficients(&self) -> Vec<Coefficient> {
        let coefficient = |(&(row, column), &value)| Coefficient { row, column, value };
        (self
            .hessian
            .iter()
            .map(coefficient)
            .filter(|it| it.value != 0.0))
        .collect()
    }

    fn add_product(&mut self, first: usize, second: usize, value: f64) {
        for place in [(first, second), (second, first)] {
            let sum = self.hessian.entry(place).or_default();
            *sum += value;
            if sum.abs() < CANCELLED * value.abs() {
                *sum = 0.0;
            }
        }
    }
}

impl KktRelaxation {
    /// Returns `None` unless the case has the form that a proof needs.
    pub fn of(model: &mut CaseModel) -> Option<Self> {
        if !model.has_quadratic_follower() {
            return None;
        }
        let (case, bounds, first) = (model.case, &model.bounds, model.leader_variables);
        let mut polynomials = Polynomials::new(&mut model.graph, bounds);
        let constraints = case
            .constraints
            .iter()
            .map(|it| polynomials.affine(it.margin));
        let constraints: Vec<Affine> = constraints.collect::<Option<_>>()?;
        if polynomials.degree(case.payoffs[LEADER]) > 2 {
            return None;
        }
        let mut slopes = |player: usize, first: usize| {
            let mut slopes = vec![Affine::default(); bounds.len()];
            for (variable, slope) in polynomials.gradient(case.payoffs[player]) {
                if variable >= first {
                    slopes[variable] = polynomials.affine(slope)?;
                }
            }
            Some(slopes)
        };
        let (leader_slopes, follower_slopes) = (slopes(LEADER, 0)?, slopes(FOLLOWER, first)?);
        let mut own = quadratic_of(&follower_slopes).coefficients();
        own.retain(|it| it.column >= first);
        if !is_concave(&own) {
            return None;
        }

        // Each multiplier has the slack that it multiplies, and its entry.
        let (mut program, mut slacks) = (SparseProgram::default(), Vec::new());
        bounds
            .iter()
            .for_each(|&it| _ = program.add_variable(0.0, it));
        let mut pairs = Vec::new();
        for variable in (first..bounds.len()).filter(|&it| !bounds[it].is_fixed()) {
            for (is_upper, end, sign) in [
                (false, bounds[variable].low, 1.0),
                (true, bounds[variable].high, -1.0),
            ] {
                if end.is_finite() {
                    let multiplier = program.add_variable(0.0, Bounds::NOT_NEGATIVE);
                    pairs.push(ComplementaryPair {
                        quantity: variable,
                        is_upper,
                        multiplier,
                    });
                    slacks.push(Affine {
                        constant: -sign * end,
                        terms: vec![(variable, sign)],
                    });
                }
            }
        }
        let mut multipliers = Vec::new();
        for (constraint, slack) in case.constraints.iter().zip(&constraints) {
            let is_own =
                constraint.player == FOLLOWER && slack.terms.iter().any(|it| it.0 >= first);
            multipliers.push(is_own.then(|| {
                slacks.push(slack.clone());
                let sign = if constraint.is_equality {
                    Bounds::FREE
                } else {
                    Bounds::NOT_NEGATIVE
                };
                program.add_variable(0.0, sign)
            }));
        }
        for ((constraint, slack), multiplier) in
            case.constraints.iter().zip(&constraints).zip(multipliers)
        {
            let range = constraint.bounds().relative_to(slack.constant, 1.0);
            let quantity = program.add_row(slack.terms.iter().copied(), range);
            if let Some(multiplier) = multiplier.filter(|_| !constraint.is_equality) {
                pairs.push(ComplementaryPair {
                    quantity,
                    is_upper: false,
                    multiplier,
                });
            }
        }
        let mut conditions = follower_slopes.clone();
        for (multiplier, slack) in (bounds.len()..).zip(&slacks) {
            (slack.terms.iter())
                .for_each(|&(variable, it)| conditions[variable].terms.push((multiplier, it)));
        }
        for variable in (first..bounds.len()).filter(|&it| !bounds[it].is_fixed()) {
            let Affine { constant, terms } = &conditions[variable];
            program.add_row(terms.iter().copied(), Bounds::at(-constant));
        }

        let mut objective = quadratic_of(&leader_slopes);
        objective.linear.resize(program.variables(), 0.0);
        if !is_concave(&objective.coefficients()) {
            subtract_duality_gap(&mut objective, &follower_slopes, &slacks, first)?;
        }
        program.quadratic = objective.coefficients();
        program.linear = objective.linear;
        Some(Self {
            program,
            constant: polynomials.at_origin(case.payoffs[LEADER])?,
            pairs,
        })
    }
}

/// Returns the quadratic that has these derivatives.
fn quadratic_of(slopes: &[Affine]) -> Quadratic {
    let rows = slopes.iter().enumerate();
    let hessian = rows.flat_map(|(row, it)| {
        it.terms
            .iter()
            .map(move |&(column, value)| ((row, column), value))
    });
    Quadratic {
        linear: slopes.iter().map(|it| it.constant).collect(),
        hessian: hessian.collect(),
    }
}

/// Subtracts from the leader's `objective` the multiple of Σ λ·s that best
/// cancels its products of the two players' variables. Returns `None` unless
/// the result is concave. The leader has the variables below `first`.
fn subtract_duality_gap(
    objective: &mut Quadratic,
    follower_slopes: &[Affine],
    slacks: &[Affine],
    first: usize,
) -> Option<()> {
    if (slacks.iter().flat_map(|it| &it.terms)).any(|it| it.0 < first) {
        return None;
    }
    let (mut overlap, mut size) = (0.0, 0.0);
    for (&place, value) in quadratic_of(follower_slopes)
        .hessian
        .iter()
        .filter(|it| it.0.1 < first)
    {
        overlap -= value * objective.hessian.get(&place).unwrap_or(&0.0);
        size += value * value;
    }
    let weight = Some(overlap / size).filter(|&it| it > 0.0 && it.is_finite())?;
    // The gap is Σ λ·s(0) − y·∇f.
    for (multiplier, slack) in (follower_slopes.len()..).zip(slacks) {
        objective.linear[multiplier] -= weight * slack.constant;
    }
    for (variable, slope) in follower_slopes.iter().enumerate() {
        objective.linear[variable] += weight * slope.constant;
        (slope.terms.iter())
            .for_each(|&(other, it)| objective.add_product(variable, other, weight * it));
    }
    is_concave(&objective.coefficients()).then_some(())
}
