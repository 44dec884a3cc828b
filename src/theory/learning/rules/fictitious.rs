//! Fictitious play (Brown): the first best response to the others' play so far.
//!
//! The rule draws nothing, so one tie that is settled by rounding would change
//! the whole run. Totals are kept in floats, and those too close to call are
//! compared exactly.

use crate::base::stream::Stream;
use crate::theory::equilibrium::Concept;
use crate::theory::error::SolveError;
use crate::theory::game::Objective;
use crate::theory::learning::policy::{Decision, Learner, Observation, Policy, Rule, RuleRole};
use crate::theory::number::{IBig, Rational};
use crate::theory::numeric::argmax;

pub static RULE: Rule = Rule {
    name: "fictitious",
    role: RuleRole::Anyone,
    concept: Concept::Hannan,
    minimises_regret: true,
    start,
};

/// Values that are multiples of one step add up without rounding until the
/// total reaches this many steps.
const EXACT_STEPS: f64 = (1_u64 << 53) as f64;

struct Fictitious {
    /// The objective's values, laid out as [`Learner::cells_by_others`].
    values: Vec<f64>,
    /// What each action would have earned so far.
    totals: Vec<f64>,
    /// The comparer of close totals, or `None` if the totals are exact.
    comparer: Option<ExactComparer>,
}

/// Bounds the error in the float totals, and compares two actions exactly when
/// their totals are within those bounds of each other.
struct ExactComparer {
    objective: Objective,
    /// The cell of each entry of [`Fictitious::values`].
    cells: Vec<usize>,
    /// How far each of those entries can be from its exact value.
    data_errors: Vec<f64>,
    /// A bound on the error in each action's total.
    errors: Vec<f64>,
    /// How often each row of [`Fictitious::values`] has come up, indexed by the
    /// row's start.
    counts: Vec<u64>,
    /// The start of each row that has come up at least once.
    rows_seen: Vec<usize>,
    /// Whether each action has the same values as an earlier one, and so can
    /// never be the first best response.
    is_copy: Vec<bool>,
}

fn start(learner: &Learner) -> Result<Box<dyn Policy>, SolveError> {
    let objective = learner.game.objective(learner.player);
    let values = learner.by_others(objective.values());
    let rounds = learner.settings.rounds as f64;
    let is_exact = (objective.step()).is_some_and(|step| rounds / step < EXACT_STEPS);
    Ok(Box::new(Fictitious {
        comparer: (!is_exact).then(|| ExactComparer::new(learner, &objective, &values)),
        values,
        totals: vec![0.0; learner.actions()],
    }))
}

impl Policy for Fictitious {
    fn decide(&mut self, observation: &Observation, _: &mut Stream) -> Decision {
        let row = observation.earnings_start;
        for (total, value) in self.totals.iter_mut().zip(&self.values[row..]) {
            *total += value;
        }
        let (best, _) = argmax(self.totals.iter().copied());
        Decision::Play(match &mut self.comparer {
            Some(comparer) => comparer.confirm(best, row, &self.totals),
            None => best,
        })
    }
}

impl ExactComparer {
    fn new(learner: &Learner, objective: &Objective, values: &[f64]) -> Self {
        let actions = learner.actions();
        let of_action = |action: usize| values[action..].iter().step_by(actions);
        let is_copy = |action| (0..action).any(|earlier| of_action(earlier).eq(of_action(action)));
        let data_errors = values.iter().map(|&value| objective.data_error_at(value));
        Self {
            objective: objective.clone(),
            cells: learner.cells_by_others().flatten().collect(),
            data_errors: data_errors.collect(),
            errors: vec![0.0; actions],
            counts: vec![0; values.len()],
            rows_seen: Vec::new(),
            is_copy: (0..actions).map(is_copy).collect(),
        }
    }

    /// Takes in the row that was just added to `totals`, of which `best` is the
    /// greatest, and gives the first action that is truly best.
    #[inline]
    fn confirm(&mut self, best: usize, row: usize, totals: &[f64]) -> usize {
        if self.counts[row] == 0 {
            self.rows_seen.push(row);
        }
        self.counts[row] += 1;
        let added = totals.iter().zip(&self.data_errors[row..]);
        for (error, (total, data_error)) in self.errors.iter_mut().zip(added) {
            *error += data_error + f64::EPSILON * total.abs();
        }
        let least = totals[best] - self.errors[best];
        let is_close = |action: &usize| totals[*action] + self.errors[*action] >= least;
        if (0..totals.len()).filter(is_close).count() == 1 {
            return best;
        }
        (0..totals.len())
            .filter(|action| is_close(action) && !self.is_copy[*action])
            .reduce(|first, later| {
                if self.beats(later, first) {
                    later
                } else {
                    first
                }
            })
            .unwrap_or(best)
    }

    /// Whether `action` would have earned strictly more than `other` so far.
    #[cold]
    fn beats(&self, action: usize, other: usize) -> bool {
        let values = self.objective.values();
        let mut terms = Vec::new();
        for &row in &self.rows_seen {
            let (ours, theirs) = (self.cells[row + action], self.cells[row + other]);
            if values[ours] != values[theirs] {
                let count = IBig::from(self.counts[row]);
                terms.extend([(theirs, -&count), (ours, count)]);
            }
        }
        let terms = terms.iter().map(|(cell, count)| (*cell, count));
        terms.len() > 0 && self.objective.exact_sum(terms) > Rational::ZERO
    }
}
