//! The good_lp backend: microlp, or HiGHS with the `highs` feature.
//!
//! Those solvers accept violations of about 1e-8, and good_lp gives no duals
//! for microlp. So the dual is solved as a program of its own, to prove an
//! upper bound. The primal only suggests a support, on which the crate's own
//! backends prove a point. microlp can panic or fail on a feasible program, and
//! a solver that does so has proved nothing, least of all infeasibility.

use good_lp::{Expression, ProblemVariables, Solution, SolverModel, WithTimeLimit, variable};

use super::basis::Multiplier;
use super::certificate::Certifier;
use super::outside::{engine, run_guarded};
use super::restricted::Restricted;
use super::{AsDyn, Extra, ObjectiveValue, Program, Proof, Unproved, Weight, dense, exact};
use crate::base::watch::Watch;

/// How far below the least cost the dual's bound may fall. The cap keeps the
/// dual bounded when the primal is infeasible. Every feasible point is worth at
/// least the least cost, so a bound half this far down proves infeasibility.
const DUAL_CAP_DEPTH: f64 = 1.0;
/// A weight in the engine's answer counts as part of the support only above
/// this. Dropping a true weight can cost the proof, but never gives a false
/// one.
const SUPPORT_THRESHOLD: f64 = 1e-13;
/// A row is scaled as if its largest entry were at least this, so that the
/// factor cannot overflow.
const LEAST_ROW_SIZE: f64 = 1e-100;

/// A program as good_lp takes it: maximise `objective · v` over v ≥ 0, subject
/// to `rows`.
struct LinearModel {
    objective: Vec<f64>,
    rows: Vec<ModelRow>,
}

struct ModelRow {
    terms: Vec<Weight>,
    bound: RightHandSide,
}

enum RightHandSide {
    AtLeast(f64),
    Exactly(f64),
}

/// Proves an optimum, or proves that the program cannot beat `lower_bound` by
/// more than its tolerance.
pub fn improve(program: &dyn Program, lower_bound: f64, watch: &Watch) -> Result<Proof, Unproved> {
    let mut certifier = Certifier::default();
    certifier.load(program);
    let least_cost = certifier
        .costs()
        .iter()
        .copied()
        .fold(f64::INFINITY, f64::min);
    let Models {
        primal,
        dual,
        scales,
    } = Models::new(program, certifier.costs(), least_cost, watch)?;

    let prices = dual.solve(watch)?;
    let multipliers: Vec<Multiplier> = scales
        .iter()
        .zip(prices)
        .map(|(scale, price)| Multiplier {
            amount: price * scale.amount,
            ..*scale
        })
        .collect();
    let upper_bound = certifier.upper_bound(program, &multipliers);
    let tolerance = program.accuracy().tolerance;
    if upper_bound < least_cost - DUAL_CAP_DEPTH / 2.0 {
        return Ok(Proof {
            optimum: None,
            error: 0.0,
        });
    }
    if upper_bound <= lower_bound + tolerance / dense::TIE_DIVISOR {
        return Ok(Proof {
            optimum: None,
            error: upper_bound - lower_bound,
        });
    }

    let point = primal.solve(watch)?;
    let kept: Vec<usize> = (0..program.variables())
        .filter(|&variable| point[variable] > SUPPORT_THRESHOLD)
        .collect();
    if kept.is_empty() {
        return Err(Unproved::Inconclusive);
    }
    let support = Restricted {
        whole: program,
        kept: &kept,
    };
    let Proof { optimum, error } = match dense::improve(
        support.as_dyn(),
        f64::NEG_INFINITY,
        &mut Extra::Nothing,
        watch,
    ) {
        Err(Unproved::Inconclusive) => Proof {
            optimum: exact::improve(
                &support,
                &ObjectiveValue::NEG_INFINITY,
                Extra::Nothing,
                watch,
            )?
            .map(Box::new),
            error: program.accuracy().cost_error(0),
        },
        other => other?,
    };
    let mut optimum = optimum
        .filter(|optimum| upper_bound <= optimum.value.float + tolerance)
        .ok_or(Unproved::Inconclusive)?;
    optimum
        .mix
        .weights
        .iter_mut()
        .for_each(|weight| weight.at = kept[weight.at]);
    optimum.is_unique = false;
    Ok(Proof {
        error: error.max(upper_bound - optimum.value.float),
        optimum: Some(optimum),
    })
}

struct Models {
    primal: LinearModel,
    /// The dual, which maximises w subject to w + (yG)ᵢ ≤ greatest cost − cᵢ.
    /// The variable w has a cap, which it reaches if the primal is infeasible.
    dual: LinearModel,
    /// Each constraint that can bind, and the factor that brings its largest
    /// entry to one.
    scales: Vec<Multiplier>,
}

impl Models {
    fn new(
        program: &dyn Program,
        costs: &[f64],
        least_cost: f64,
        watch: &Watch,
    ) -> Result<Self, Unproved> {
        // Measured from the greatest cost, the primal starts dual feasible and
        // the dual starts feasible. Otherwise microlp needs a first phase,
        // which stalls on these degenerate programs.
        let greatest_cost = costs.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let ones = (0..costs.len())
            .map(|at| Weight { at, amount: 1.0 })
            .collect();
        let mut primal = vec![ModelRow {
            terms: ones,
            bound: RightHandSide::Exactly(1.0),
        }];
        let mut dual: Vec<ModelRow> = costs
            .iter()
            .map(|cost| ModelRow {
                terms: Vec::new(),
                bound: RightHandSide::AtLeast(cost - greatest_cost),
            })
            .collect();
        let (mut scales, mut row) = (Vec::new(), vec![0.0; costs.len()]);
        for constraint in 0..program.constraints() {
            watch.check()?;
            program.row(constraint, &mut row);
            if row.iter().all(|&entry| entry >= 0.0) {
                continue;
            }
            let scale = 1.0
                / row.iter().fold(LEAST_ROW_SIZE, |largest: f64, entry| {
                    largest.max(entry.abs())
                });
            let nonzero = row.iter().enumerate().filter(|(_, entry)| **entry != 0.0);
            let terms: Vec<Weight> = nonzero
                .map(|(at, entry)| Weight {
                    at,
                    amount: entry * scale,
                })
                .collect();
            for term in &terms {
                dual[term.at].terms.push(Weight {
                    at: scales.len(),
                    amount: -term.amount,
                });
            }
            primal.push(ModelRow {
                terms,
                bound: RightHandSide::AtLeast(0.0),
            });
            scales.push(Multiplier {
                constraint,
                amount: scale,
            });
        }
        dual.push(ModelRow {
            terms: Vec::new(),
            bound: RightHandSide::AtLeast(least_cost - greatest_cost - DUAL_CAP_DEPTH),
        });
        dual.iter_mut().for_each(|row| {
            row.terms.push(Weight {
                at: scales.len(),
                amount: -1.0,
            })
        });
        let dual_objective = scales.iter().map(|_| 0.0).chain([1.0]).collect();
        Ok(Self {
            primal: LinearModel {
                objective: costs.iter().map(|cost| cost - greatest_cost).collect(),
                rows: primal,
            },
            dual: LinearModel {
                objective: dual_objective,
                rows: dual,
            },
            scales,
        })
    }
}

impl LinearModel {
    fn solve(self, watch: &Watch) -> Result<Vec<f64>, Unproved> {
        let terms = self.rows.iter().map(|row| row.terms.len()).sum();
        run_guarded(terms, watch, move |seconds| self.run(seconds))?.ok_or(Unproved::Inconclusive)
    }

    fn run(&self, seconds: Option<f64>) -> Option<Vec<f64>> {
        let mut problem = ProblemVariables::new();
        let unknowns = problem.add_vector(variable().min(0), self.objective.len());
        let objective: Expression = unknowns
            .iter()
            .zip(&self.objective)
            .map(|(&unknown, &cost)| cost * unknown)
            .sum();
        let mut model = problem.maximise(objective).using(engine);
        if let Some(seconds) = seconds {
            model = model.with_time_limit(seconds);
        }
        for row in &self.rows {
            let mut sum = Expression::with_capacity(row.terms.len());
            row.terms
                .iter()
                .for_each(|term| sum.add_mul(term.amount, unknowns[term.at]));
            model.add_constraint(match row.bound {
                RightHandSide::AtLeast(bound) => sum.geq(bound),
                RightHandSide::Exactly(bound) => sum.eq(bound),
            });
        }
        let solution = model.solve().ok()?;
        let values: Vec<f64> = unknowns
            .iter()
            .map(|&unknown| solution.value(unknown))
            .collect();
        values
            .iter()
            .all(|value| value.is_finite())
            .then_some(values)
    }
}
