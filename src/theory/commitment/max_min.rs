//! The linear program of a class of responses, of which the leader gets the
//! worst.
//!
//! A max-min becomes a linear program by adding its *level* t, the worst
//! member's value, as a variable. Every program here is over the simplex, so t
//! is measured from the least payoff, which makes it non-negative, and (x, t)
//! is scaled to sum to one. The program's value is then t / (1 + t), which
//! rises with t.

use crate::base::watch::{Stopped, Watch};
use crate::theory::game::Objective;
use crate::theory::lp::{
    Accuracy, Extra, LpError, Mix, ObjectiveValue, Optimum, Program, Solver, Weight, relax,
};
use crate::theory::number::Rational;
use crate::theory::numeric::dot_product_error;

/// An estimate trusts floats to order two values of the program only if they
/// are further apart than this. Closer ones are left to the solver's proofs.
const ESTIMATE_MARGIN: f64 = 1e-9;
/// The program is solved this many times more tightly than the leader's
/// objective asks, because turning t / (1 + t) back into t magnifies its error.
const TOLERANCE_DIVISOR: f64 = 8.0;

/// The program that maximises t, with x·(Aₖ − least) ≥ t for each member k of
/// `class`. The region's constraints come first, and then one for each member.
pub struct MaxMin<'a, R> {
    /// The program whose constraints the strategy must meet. Its costs are
    /// ignored.
    region: &'a R,
    leader: &'a Objective,
    class: &'a [usize],
    /// The cell of the least value in the members' columns.
    least: usize,
}

impl<R: Program> Program for MaxMin<'_, R> {
    fn variables(&self) -> usize {
        self.region.variables() + 1
    }

    fn constraints(&self) -> usize {
        self.region.constraints() + self.class.len()
    }

    fn accuracy(&self) -> Accuracy {
        Accuracy {
            tolerance: self.leader.tolerance() / TOLERANCE_DIVISOR,
            ..self.region.accuracy().with_rows(self.leader)
        }
    }

    fn costs(&self, out: &mut [f64]) {
        out.fill(0.0);
        out[self.region.variables()] = 1.0;
    }

    fn row(&self, constraint: usize, out: &mut [f64]) {
        let (strategy, level) = out.split_at_mut(self.region.variables());
        let member = constraint.checked_sub(self.region.constraints());
        level[0] = -f64::from(member.is_some());
        let Some(member) = member else {
            return self.region.row(constraint, strategy);
        };
        let leader = self.leader;
        let values = leader.column(self.class[member]);
        strategy
            .iter_mut()
            .zip(values)
            .for_each(|(entry, value)| *entry = value - leader.values()[self.least]);
    }

    fn exact_costs(&self) -> Vec<Rational> {
        (0..self.variables())
            .map(|variable| u8::from(variable == self.region.variables()).into())
            .collect()
    }

    fn exact_entry(&self, constraint: usize, variable: usize) -> Rational {
        let leader = self.leader;
        let is_level = variable == self.region.variables();
        match constraint.checked_sub(self.region.constraints()) {
            None if is_level => Rational::ZERO,
            None => self.region.exact_entry(constraint, variable),
            Some(_) if is_level => Rational::NEG_ONE,
            Some(member) => leader
                .exact_difference(variable * leader.columns() + self.class[member], self.least),
        }
    }

    fn slacks(&self, x: &[Weight], out: &mut [f64]) {
        let leader = self.leader;
        let (strategy, level): (Vec<Weight>, Vec<Weight>) =
            x.iter().partition(|weight| weight.at < leader.rows());
        let (responses, members) = out.split_at_mut(self.region.constraints());
        self.region.slacks(&strategy, responses);
        for (slack, &member) in members.iter_mut().zip(self.class) {
            let lifts = strategy
                .iter()
                .map(|w| w.amount * (leader.at(w.at, member) - leader.values()[self.least]));
            *slack = lifts.sum::<f64>() - level.first().map_or(0.0, |weight| weight.amount);
        }
    }
}

/// What pivots in floats show, with no point proved feasible.
pub enum MaxMinEstimate {
    /// No feasible strategy reaches the lower bound.
    Beaten,
    /// The optimum seems to be near `mix` and clearly above the lower bound. It
    /// is worth no more than `upper_bound`.
    Near { mix: Mix, upper_bound: f64 },
    /// Floats cannot tell, so the program must be solved with a proof.
    Unclear,
}

impl<'a, R: Program> MaxMin<'a, R> {
    /// Makes the program of `class` over the strategies that meet the
    /// constraints of `region`.
    pub fn new(region: &'a R, leader: &'a Objective, class: &'a [usize]) -> Self {
        let column = |member| (0..leader.rows()).map(move |row| row * leader.columns() + member);
        let least = (class.iter().flat_map(column))
            .min_by(|&a, &b| leader.values()[a].total_cmp(&leader.values()[b]))
            .unwrap_or(0);
        Self {
            region,
            leader,
            class,
            least,
        }
    }

    /// Converts a value of the leader's to the program's value t / (1 + t),
    /// where t is its excess over `base`. The result is minus infinity unless t
    /// is positive.
    fn program_value(value: &ObjectiveValue, base: &ObjectiveValue) -> ObjectiveValue {
        match value.minus(base) {
            lift if lift.float <= 0.0 => ObjectiveValue::NEG_INFINITY,
            ObjectiveValue {
                exact: Some(lift), ..
            } => ObjectiveValue::from_exact(&*lift / (Rational::ONE + &*lift)),
            ObjectiveValue { float: lift, .. } => ObjectiveValue::from_float(lift / (1.0 + lift)),
        }
    }

    /// Converts a value of the program's back to the leader's value.
    fn leaders_value(&self, value: f64) -> f64 {
        self.leader.values()[self.least] + value / (1.0 - value)
    }

    /// Solves the program by [`Solver::improve_with`]. The lower bound and the
    /// optimum are in the leader's own values and strategies, with no level.
    pub fn improve(
        &self,
        lower_bound: &ObjectiveValue,
        extra: Extra,
        solver: &Solver,
    ) -> Result<Option<Optimum>, LpError> {
        let (leader, rows) = (self.leader, self.leader.rows());
        let lower_bound = Self::program_value(lower_bound, &solver.value_at(leader, self.least));
        let inner = Solver::new(solver.backend, solver.watch);
        let found = inner.improve_with(self, &lower_bound, extra)?;
        solver.allow_for(
            (inner.error_bound() + dot_product_error(0)) * (1.0 + leader.size()).powi(2),
        );
        let Some(mut optimum) = found else {
            return Ok(None);
        };
        let mix = optimum
            .mix
            .conditioned(|variable| (variable < rows).then_some(variable));
        let value = if mix.exact.is_some() {
            let values = (self.class.iter())
                .map(|&member| mix.exact_expectation(|row| leader.exact_at(row, member)));
            ObjectiveValue::from_exact(values.min().unwrap_or_default())
        } else {
            ObjectiveValue::from_float(self.leaders_value(optimum.value.float))
        };
        optimum
            .tight
            .retain(|constraint| *constraint < self.region.constraints());
        Ok(Some(Optimum {
            mix,
            value,
            ..optimum
        }))
    }

    /// Bounds the program in floats without proving a vertex. Where there are
    /// ties, that is far quicker than [`MaxMin::improve`].
    pub fn estimate(&self, lower_bound: f64, watch: &Watch) -> Result<MaxMinEstimate, Stopped> {
        if !self.accuracy().is_well_scaled {
            return Ok(MaxMinEstimate::Unclear);
        }
        let values = [lower_bound, self.leader.values()[self.least]];
        let [lower_bound, base] = values.map(ObjectiveValue::from_float);
        let lower_bound = Self::program_value(&lower_bound, &base).float;
        relax(self, lower_bound - 2.0 * ESTIMATE_MARGIN, watch, |found| {
            let excess = found.upper_bound - lower_bound;
            if found.upper_bound == f64::NEG_INFINITY || excess < -ESTIMATE_MARGIN {
                return MaxMinEstimate::Beaten;
            }
            if !(found.is_optimal
                && excess > ESTIMATE_MARGIN
                && found.upper_bound + ESTIMATE_MARGIN < 1.0)
            {
                return MaxMinEstimate::Unclear;
            }
            let mut entries = vec![0.0; self.variables()];
            found.point.iter().for_each(|x| entries[x.at] = x.amount);
            MaxMinEstimate::Near {
                mix: Mix::of_floats(&entries[..self.leader.rows()]),
                upper_bound: self.leaders_value(found.upper_bound + ESTIMATE_MARGIN),
            }
        })
    }
}
