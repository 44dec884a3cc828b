//! The linear program in which each type is held to some of the targets.
//!
//! The program's variables are the coverage and, for a type with several
//! targets left, the chance of each outcome. Every type must expect at least
//! what any target offers it. With one target for each type, that says just
//! that they respond best. With more, the program is a relaxation: a loose one,
//! but exact where types are zero-sum or flat, which is where countless choices
//! tie.
//!
//! An `lp::Program` ranges over the simplex. So the variables are divided by a
//! power of two, and one more variable takes up what they leave of 1. A
//! constant c is then written as c times the sum of them all.

use smallvec::SmallVec;

use super::objectives::SecurityObjectives;
use crate::theory::game::Objective;
use crate::theory::lp::{
    Accuracy, LpError, Mix, Multiplier, ObjectiveValue, Optimum, Program, Solver, Weight,
};
use crate::theory::number::{Rational, binary_value, nearest_float};
use crate::theory::numeric::dot_product_error;
use crate::theory::security::ball::Ball;
use crate::theory::security::coverage::Coverage;
use crate::theory::security::scalar::Scalar;

/// The cap on the program's tolerance, in units of the scaled costs. Without it
/// the tolerance could be as large as the costs, where every cell in use is
/// tiny.
const LOOSEST_TOLERANCE: f64 = 1e-8;
/// The program is well scaled only if its tolerance is at least this many times
/// the error of one cell in a cost. Floats then have digits to spare.
const WELL_SCALED_MARGIN: f64 = 1e3;
/// A size is taken to be at least this when it is scaled to order one, so that
/// the factor is finite even for a size of 0.
const SMALLEST_SCALED_SIZE: f64 = 1e-250;

/// The cell of its outcomes that one type ends in. Each of `others` has the
/// chance of its variable, and the cell `usual` has the rest.
struct OutcomeLottery {
    usual: usize,
    others: Vec<Alternative>,
    /// Whether the type has several targets left. Its variables are then its
    /// own, and are otherwise the coverage of its one target.
    is_open: bool,
}

struct Alternative {
    variable: usize,
    cell: usize,
}

/// A linear function of the variables, as they are before they are divided.
struct Affine<S> {
    constant: S,
    terms: SmallVec<(usize, S), 2>,
}

pub struct CoverageProgram<'a> {
    objectives: &'a SecurityObjectives<'a>,
    outcomes: Vec<OutcomeLottery>,
    variables: usize,
    /// The power of two by which the variables are divided.
    divisor: f64,
    /// For each type, the power of two that brings its objective to order one.
    scales: Vec<f64>,
    /// The power of two that brings the defender's cells to order one. Only the
    /// cells in use count, so a penalty elsewhere costs no accuracy.
    cost_scale: f64,
    accuracy: Accuracy,
}

/// Works out the error bounds of the program's floats. `largest` is the
/// greatest size of the defender's cells that are used, before `cost_scale` is
/// applied.
fn accuracy(
    objectives: &SecurityObjectives,
    scales: &[f64],
    largest: f64,
    cost_scale: f64,
    divisor: f64,
) -> Accuracy {
    let (defender, attackers) = (objectives.defender, || {
        objectives.attackers.iter().map(|it| &**it)
    });
    let least_scale = scales.iter().copied().fold(1.0, f64::min);
    let step = (Accuracy::of(defender, attackers()).step).map(|step| step * least_scale / divisor);
    let data_error = (attackers().zip(scales))
        .map(|(attacker, scale)| attacker.data_error() * scale)
        .fold(0.0, f64::max);
    // An entry is the sum of up to three differences, each less than 2, and so
    // carries the data error of six cells. A cost has three cells of each type.
    let (row_size, terms) = (6.0, 3 * scales.len());
    let cell_error = defender.data_error_at(largest) * cost_scale + 2.0 * dot_product_error(terms);
    let tolerance =
        (defender.tolerance() / objectives.likeliest * cost_scale).min(LOOSEST_TOLERANCE);
    Accuracy {
        cost_data_error: terms as f64 * cell_error,
        cost_size: 2.0 * terms as f64,
        row_data_error: step.map_or(6.0 * data_error + dot_product_error(0) * row_size, |_| 0.0),
        row_size,
        tolerance: tolerance / divisor,
        step,
        is_well_scaled: WELL_SCALED_MARGIN * cell_error <= tolerance
            && attackers().all(Objective::is_well_scaled),
    }
}

impl<'a> CoverageProgram<'a> {
    /// Builds the program in which each type attacks one of its `allowed`
    /// targets. Each type must be allowed at least one.
    pub fn new<T: IntoIterator<Item = usize>>(
        objectives: &'a SecurityObjectives<'a>,
        allowed: impl Iterator<Item = T>,
    ) -> Self {
        let (count, mut variables) = (objectives.targets(), objectives.targets());
        let mut outcome = |(kind, targets): (usize, T)| {
            let mut cells: Vec<usize> = targets.into_iter().flat_map(|t| [count + t, t]).collect();
            let is_open = cells.len() > 2;
            if is_open && objectives.are_opposed[kind] {
                // All the outcomes lie on a line, so its two ends will do.
                let offers = objectives.attackers[kind].values();
                cells.sort_by(|&a, &b| offers[a].total_cmp(&offers[b]));
                cells = vec![cells[0], cells[cells.len() - 1]];
            }
            let alternative = |&cell: &usize| {
                let variable = if is_open { variables } else { cell };
                variables += usize::from(is_open);
                Alternative { variable, cell }
            };
            OutcomeLottery {
                usual: cells[0],
                others: cells[1..].iter().map(alternative).collect(),
                is_open,
            }
        };
        let outcomes: Vec<OutcomeLottery> = allowed.enumerate().map(&mut outcome).collect();
        let open = outcomes.iter().filter(|outcome| outcome.is_open).count();
        let divisor = (objectives.resources + open + 1).next_power_of_two() as f64;
        let scale = |size: f64| libm::scalbn(1.0, -libm::ilogb(size.max(SMALLEST_SCALED_SIZE)));
        let scales: Vec<f64> = (objectives.attackers.iter())
            .map(|it| scale(it.size()))
            .collect();
        let used = outcomes.iter().enumerate().flat_map(|(kind, outcome)| {
            let cells = outcome
                .others
                .iter()
                .map(|other| other.cell)
                .chain([outcome.usual]);
            cells
                .map(move |cell| objectives.defender.values()[objectives.stacked(kind, cell)].abs())
        });
        let largest = used.fold(objectives.defender.tolerance(), f64::max);
        Self {
            accuracy: accuracy(objectives, &scales, largest, scale(largest), divisor),
            objectives,
            outcomes,
            variables: variables + 1,
            divisor,
            scales,
            cost_scale: scale(largest),
        }
    }

    /// Returns what one unit of the program's objective is in the defender's.
    pub fn unit(&self) -> f64 {
        self.divisor / self.cost_scale
    }

    /// Returns the optimum if it is worth more than `rival`, by
    /// [`Solver::improve`]. Values and errors are in units of the defender's
    /// objective, and not the program's.
    pub fn improve(
        &self,
        rival: Option<&ObjectiveValue>,
        solver: &Solver,
    ) -> Result<Option<Optimum>, LpError> {
        let times = |value: &ObjectiveValue, factor: f64| match &value.exact {
            Some(exact) => ObjectiveValue::from_exact(&**exact * binary_value(factor)),
            None => ObjectiveValue::from_float(value.float * factor),
        };
        let lower_bound = rival.map_or(ObjectiveValue::NEG_INFINITY, |rival| {
            times(rival, 1.0 / self.unit())
        });
        let inner = Solver::new(solver.backend, solver.watch);
        let optimum = inner.improve(self, &lower_bound)?;
        solver.allow_for(inner.error_bound() * self.unit());
        let better = optimum.filter(|optimum| optimum.value.exceeds(&lower_bound));
        Ok(better.map(|optimum| Optimum {
            value: times(&optimum.value, self.unit()),
            ..optimum
        }))
    }

    /// Turns the program's multipliers into the Lagrangian's `lower`
    /// multipliers, ordered by type and then by target.
    pub fn lower_multipliers(&self, multipliers: &[Multiplier]) -> Vec<f64> {
        let count = self.objectives.targets();
        let mut lower_multipliers = vec![0.0; self.outcomes.len() * count];
        for &Multiplier { constraint, amount } in multipliers {
            if let Some(lower) = lower_multipliers.get_mut(constraint) {
                *lower = amount.max(0.0) * self.slack::<Ball>(constraint).terms[0].1.float()
                    / self.cost_scale;
            }
        }
        lower_multipliers
    }

    /// Returns the coverage at a point of the simplex.
    pub fn chances(&self, point: &[Weight]) -> Vec<f64> {
        let mut chances = vec![0.0; self.objectives.targets()];
        for weight in point {
            if let Some(chance) = chances.get_mut(weight.at) {
                *chance = (weight.amount * self.divisor).clamp(0.0, 1.0);
            }
        }
        chances
    }

    /// Whether the target offers the type all that it expects.
    pub fn is_best(&self, optimum: &Optimum, kind: usize, target: usize) -> bool {
        let row = kind * self.objectives.targets() + target;
        optimum.tight.binary_search(&row).is_ok()
    }

    pub fn is_surely_covered(&self, optimum: &Optimum, target: usize) -> bool {
        // The rows that cap each chance at 1 follow the last type's, as if they
        // were those of one more type.
        self.is_best(optimum, self.outcomes.len(), target)
    }

    pub fn coverage(&self, mix: &Mix) -> Coverage {
        let Some(exact) = &mix.exact else {
            return Coverage::of_floats(self.chances(&mix.weights).into_iter());
        };
        let mut chances = vec![Rational::ZERO; self.objectives.targets()];
        for (weight, amount) in mix.weights.iter().zip(exact) {
            if let Some(chance) = chances.get_mut(weight.at) {
                *chance = amount * binary_value(self.divisor);
            }
        }
        Coverage::of_exact(chances)
    }

    /// Returns the defender's scaled objective, as a function of the variables.
    fn value<S: Scalar>(&self) -> Affine<S> {
        let (defender, mut constant, mut terms) =
            (self.objectives.defender, S::whole(0), SmallVec::new());
        let scale = S::given(self.cost_scale, 0.0, || binary_value(self.cost_scale));
        for (kind, outcome) in self.outcomes.iter().enumerate() {
            let usual = self.objectives.stacked(kind, outcome.usual);
            constant = constant + S::cell(defender, usual) * scale.clone();
            terms.extend(outcome.others.iter().map(|other| {
                let cell = self.objectives.stacked(kind, other.cell);
                (
                    other.variable,
                    S::difference(defender, cell, usual) * scale.clone(),
                )
            }));
        }
        Affine { constant, terms }
    }

    /// Returns the function that `row` requires not to be negative. The rows
    /// come in this order:
    ///
    /// - for each type and target, the type expects at least what the target
    ///   offers;
    /// - for each target, its chance is at most 1;
    /// - for each type, its own variables sum to at most 1;
    /// - the coverage is within the budget.
    fn slack<S: Scalar>(&self, row: usize) -> Affine<S> {
        let (count, kinds) = (self.objectives.targets(), self.outcomes.len());
        let at_most = |limit: usize, variables: &mut dyn Iterator<Item = usize>| Affine {
            constant: S::whole(limit),
            terms: variables.map(|variable| (variable, -S::whole(1))).collect(),
        };
        let (kind, target) = (row / count, row % count);
        match row.checked_sub((kinds + 1) * count) {
            None if kind == kinds => at_most(1, &mut [target].into_iter()),
            None => {
                let (attacker, outcome) = (&*self.objectives.attackers[kind], &self.outcomes[kind]);
                let scale = S::given(self.scales[kind], 0.0, || binary_value(self.scales[kind]));
                let lead = |plus, minus| S::difference(attacker, plus, minus) * scale.clone();
                let mut terms = SmallVec::inline([(target, lead(count + target, target))]);
                terms.extend(
                    (outcome.others.iter())
                        .map(|other| (other.variable, lead(other.cell, outcome.usual))),
                );
                Affine {
                    constant: lead(outcome.usual, count + target),
                    terms,
                }
            }
            Some(kind) if kind == kinds => at_most(self.objectives.resources, &mut (0..count)),
            Some(kind) => {
                let OutcomeLottery {
                    others, is_open, ..
                } = &self.outcomes[kind];
                at_most(
                    1,
                    &mut others
                        .iter()
                        .filter(|_| *is_open)
                        .map(|other| other.variable),
                )
            }
        }
    }

    fn write(&self, function: &Affine<Ball>, out: &mut [f64]) {
        out.fill(function.constant.float() / self.divisor);
        for (variable, coefficient) in &function.terms {
            out[*variable] += coefficient.float();
        }
    }

    fn exact_entries(&self, function: Affine<Rational>) -> Vec<Rational> {
        let mut entries = vec![function.constant / binary_value(self.divisor); self.variables];
        for (variable, coefficient) in function.terms {
            entries[variable] += coefficient;
        }
        entries
    }
}

impl Program for CoverageProgram<'_> {
    fn variables(&self) -> usize {
        self.variables
    }

    fn constraints(&self) -> usize {
        (self.outcomes.len() + 1) * (self.objectives.targets() + 1)
    }

    fn accuracy(&self) -> Accuracy {
        self.accuracy
    }

    fn costs(&self, out: &mut [f64]) {
        self.write(&self.value(), out);
    }

    fn row(&self, constraint: usize, out: &mut [f64]) {
        let slack = self.slack::<Ball>(constraint);
        self.write(&slack, out);
        // A float entry may be zero only if the exact one is.
        let is_regret = constraint < self.outcomes.len() * self.objectives.targets();
        let has_cancelled =
            |(variable, term): &(usize, Ball)| out[*variable] == 0.0 && term.float() != 0.0;
        if is_regret && self.accuracy.step.is_none() && slack.terms.iter().any(has_cancelled) {
            for (entry, exact) in out.iter_mut().zip(self.exact_row(constraint)) {
                if *entry == 0.0 && !exact.is_zero() {
                    *entry = f64::MIN_POSITIVE.copysign(nearest_float(&exact));
                }
            }
        }
    }

    fn exact_costs(&self) -> Vec<Rational> {
        self.exact_entries(self.value())
    }

    fn exact_row(&self, constraint: usize) -> Vec<Rational> {
        self.exact_entries(self.slack(constraint))
    }

    fn exact_entry(&self, constraint: usize, variable: usize) -> Rational {
        let Affine { constant, terms } = self.slack::<Rational>(constraint);
        let own = terms.into_iter().filter(|term| term.0 == variable);
        own.fold(constant / binary_value(self.divisor), |sum, term| {
            sum + term.1
        })
    }

    fn slacks(&self, x: &[Weight], out: &mut [f64]) {
        let mut point = vec![0.0; self.variables];
        x.iter().for_each(|weight| point[weight.at] = weight.amount);
        let (count, one) = (
            self.objectives.targets(),
            point.iter().sum::<f64>() / self.divisor,
        );
        let (regrets, limits) = out.split_at_mut(self.outcomes.len() * count);
        let (sure, totals) = limits.split_at_mut(count);
        for (kind, (outcome, regrets)) in self
            .outcomes
            .iter()
            .zip(regrets.chunks_mut(count))
            .enumerate()
        {
            let offers = self.objectives.attackers[kind].values();
            let usual = offers[outcome.usual];
            let chances = outcome.others.iter().map(|other| point[other.variable]);
            let leads = outcome
                .others
                .iter()
                .map(|other| offers[other.cell] - usual);
            let lift: f64 = chances
                .clone()
                .zip(leads)
                .map(|(chance, lead)| chance * lead)
                .sum();
            let (low, high) = offers.split_at(count);
            for (target, slack) in regrets.iter_mut().enumerate() {
                let deterred = (high[target] - low[target]) * point[target];
                *slack = ((usual - high[target]) * one + lift + deterred) * self.scales[kind];
            }
            totals[kind] = if outcome.is_open {
                one - chances.sum::<f64>()
            } else {
                one
            };
        }
        (sure.iter_mut().zip(&point)).for_each(|(slack, chance)| *slack = one - chance);
        totals[self.outcomes.len()] =
            self.objectives.resources as f64 * one - point[..count].iter().sum::<f64>();
    }
}
