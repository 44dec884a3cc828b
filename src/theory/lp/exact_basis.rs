//! Works out a basis exactly: one linear system for its vertex, and one for its
//! multipliers. No pivot is taken in big integers.
//!
//! Floats with an error bound screen the rows and the columns, so only those
//! near zero are made exact.

use super::basis::{Basic, Multiplier, binding_constraints};
use super::lifting::{self, Fractions, WholeEquation, WholeTerm};
use super::{Mix, ObjectiveValue, Optimum, Program, Weight};
use crate::base::watch::{Stopped, Watch};
use crate::theory::number::{IBig, Rational, float_quotient, nearest_float, whole_multiples};
use crate::theory::numeric::{add_multiple, dot_product_error, larger};

/// A basis's vertex. However small a float here is, its sign is right.
pub struct ExactPrimal {
    /// The weights of the basic variables, in the order of the basis.
    pub amounts: Vec<f64>,
    pub slacks: Vec<f64>,
    /// The vertex itself, if it is feasible.
    pub feasible: Option<Optimum>,
}

/// A basis's multipliers. However small a float here is, its sign is right.
pub struct ExactDual {
    pub multipliers: Vec<Multiplier>,
    pub reduced_costs: Vec<f64>,
    /// The basis's value, if the multipliers are dual feasible. No feasible
    /// point is then worth more.
    pub upper_bound: Option<Rational>,
    /// Whether every move away from the basis loses.
    pub is_strict: bool,
}

/// An equation in integers. Multiplying `whole` by `scale` gives the equation
/// as the program has it.
struct ScaledEquation {
    whole: WholeEquation,
    scale: Rational,
}

impl ScaledEquation {
    fn new(coefficients: impl Iterator<Item = Rational>, constant: Rational) -> Self {
        let nonzero = coefficients.enumerate().filter(|(_, c)| !c.is_zero());
        let (unknowns, mut values): (Vec<usize>, Vec<Rational>) = nonzero.unzip();
        values.push(constant);
        let mut whole = whole_multiples(&values);
        let first = values.iter().zip(&whole).find(|(_, w)| !w.is_zero());
        let scale = first.map_or(Rational::ONE, |(value, whole)| value / whole);
        let constant = whole.pop().unwrap_or_default();
        let terms = unknowns.into_iter().zip(whole);
        let terms = terms.map(|(unknown, coefficient)| WholeTerm {
            unknown,
            coefficient,
        });
        Self {
            whole: WholeEquation {
                terms: terms.collect(),
                constant,
            },
            scale,
        }
    }

    /// Returns the left side less the right, in the program's units.
    fn excess(&self, at: &Fractions) -> f64 {
        match self.whole.excess(at) {
            zero if zero.is_zero() => 0.0,
            excess => float_quotient(
                &(excess * self.scale.numerator()),
                &(&at.denominator * self.scale.denominator()),
            ),
        }
    }
}

fn floats(fractions: &Fractions) -> Vec<f64> {
    let numerators = fractions.numerators.iter();
    numerators
        .map(|numerator| float_quotient(numerator, &fractions.denominator))
        .collect()
}

/// Solves for the vertex of `basis`. Returns `None` if the basis is singular.
pub fn primal(
    program: &dyn Program,
    basis: &[Basic],
    watch: &Watch,
) -> Result<Option<ExactPrimal>, Stopped> {
    let mut row = vec![0.0; program.variables()];
    let mut on_support = |constraint: usize| {
        program.row(constraint, &mut row);
        let entries = basis.iter().map(|basic| match row[basic.variable] {
            0.0 => Rational::ZERO,
            _ => program.exact_entry(constraint, basic.variable),
        });
        watch
            .check()
            .map(|()| ScaledEquation::new(entries, Rational::ZERO))
    };
    let mut is_binding = vec![false; program.constraints()];
    let mut system = Vec::new();
    for basic in basis {
        let equation = match basic.binding {
            Some(constraint) => {
                is_binding[constraint] = true;
                on_support(constraint)?
            }
            None => ScaledEquation::new(basis.iter().map(|_| Rational::ONE), Rational::ONE),
        };
        system.push(equation.whole);
    }
    let Some(point) = lifting::solve(&system, watch)? else {
        return Ok(None);
    };
    let amounts = floats(&point);
    let weights: Vec<Weight> = (basis.iter().zip(&amounts))
        .map(|(basic, &amount)| Weight {
            at: basic.variable,
            amount,
        })
        .collect();
    let mut slacks = vec![0.0; program.constraints()];
    program.slacks(&weights, &mut slacks);
    let size: f64 = amounts.iter().map(|amount| amount.abs()).sum();
    let margin = 2.0 * size * program.accuracy().slack_error(basis.len());
    for (constraint, slack) in slacks.iter_mut().enumerate() {
        if is_binding[constraint] {
            *slack = 0.0;
        } else if slack.is_nan() || slack.abs() <= margin {
            *slack = on_support(constraint)?.excess(&point);
        }
    }
    let is_feasible = amounts.iter().chain(&slacks).all(|&value| value >= 0.0);
    Ok(Some(ExactPrimal {
        feasible: is_feasible.then(|| optimum(program, basis, &point, &slacks)),
        amounts,
        slacks,
    }))
}

fn optimum(program: &dyn Program, basis: &[Basic], point: &Fractions, slacks: &[f64]) -> Optimum {
    let mut amounts = vec![Rational::ZERO; program.variables()];
    let (costs, mut earned) = (program.exact_costs(), Rational::ZERO);
    for (basic, numerator) in basis.iter().zip(&point.numerators) {
        amounts[basic.variable] = numerator.clone().into();
        earned += &costs[basic.variable] * numerator;
    }
    Optimum {
        mix: Mix::of_exact(&amounts),
        value: ObjectiveValue::from_exact(earned / &point.denominator),
        tight: (0..slacks.len()).filter(|&k| slacks[k] == 0.0).collect(),
        is_unique: false,
    }
}

/// Solves for the multipliers of `basis` under `costs`. Returns `None` if the
/// basis is singular.
pub fn dual(
    program: &dyn Program,
    basis: &[Basic],
    costs: &[Rational],
    watch: &Watch,
) -> Result<Option<ExactDual>, Stopped> {
    let binding: Vec<usize> = binding_constraints(basis).collect();
    // The unknowns are y, and then the value w. A variable's reduced cost is
    // c + yG − w, which is 0 on the support.
    let reduced_cost = |variable: usize| {
        let column = binding.iter().map(|&k| program.exact_entry(k, variable));
        let coefficients = column.chain([Rational::NEG_ONE]);
        (watch.check()).map(|()| ScaledEquation::new(coefficients, -&costs[variable]))
    };
    let mut is_basic = vec![false; costs.len()];
    let mut system = Vec::new();
    for basic in basis {
        is_basic[basic.variable] = true;
        system.push(reduced_cost(basic.variable)?.whole);
    }
    let Some(prices) = lifting::solve(&system, watch)? else {
        return Ok(None);
    };
    let rounded = floats(&prices);
    let multipliers: Vec<Multiplier> = (binding.iter().zip(&rounded))
        .map(|(&constraint, &amount)| Multiplier { constraint, amount })
        .collect();
    let (mut reduced_costs, margin) =
        estimate_reduced_costs(program, costs, &multipliers, rounded[binding.len()]);
    for (variable, gain) in reduced_costs.iter_mut().enumerate() {
        if is_basic[variable] {
            *gain = 0.0;
        } else if gain.is_nan() || gain.abs() <= margin {
            *gain = reduced_cost(variable)?.excess(&prices);
        }
    }
    let nonbasic = (0..costs.len()).filter(|&variable| !is_basic[variable]);
    let losses = || {
        let of_variables = nonbasic.clone().map(|variable| -reduced_costs[variable]);
        of_variables.chain(multipliers.iter().map(|multiplier| multiplier.amount))
    };
    let value = || {
        let numerator: &IBig = &prices.numerators[binding.len()];
        Rational::from_parts_signed(numerator.clone(), prices.denominator.clone())
    };
    Ok(Some(ExactDual {
        upper_bound: losses().all(|loss| loss >= 0.0).then(value),
        is_strict: losses().all(|loss| loss > 0.0),
        multipliers,
        reduced_costs,
    }))
}

/// Returns c + yG − w in floats, where w is `value`, and a bound on the error
/// in each entry.
fn estimate_reduced_costs(
    program: &dyn Program,
    costs: &[Rational],
    multipliers: &[Multiplier],
    value: f64,
) -> (Vec<f64>, f64) {
    let mut sums: Vec<f64> = costs.iter().map(nearest_float).collect();
    let size = value.abs() + sums.iter().map(|cost| cost.abs()).fold(0.0, larger);
    let (mut row, mut total) = (vec![0.0; costs.len()], 0.0);
    for multiplier in multipliers {
        program.row(multiplier.constraint, &mut row);
        add_multiple(&mut sums, multiplier.amount, &row);
        total += multiplier.amount.abs();
    }
    sums.iter_mut().for_each(|sum| *sum -= value);
    let terms = multipliers.len() + 2;
    let error = dot_product_error(terms) * size + total * program.accuracy().slack_error(terms);
    (sums, 2.0 * error + f64::MIN_POSITIVE)
}
