//! The best strategy found so far, and where the first ones are looked for.

use super::ascent::Climber;
use super::effort::EffortMeter;
use super::value_function::ValueFunction;
use crate::base::watch::Stopped;
use crate::theory::commitment::region::{Region, column_maxima};
use crate::theory::lp::{Mix, Weight, relax};

/// With a normalised λ above this, floats cannot resolve the slopes beside a
/// tie. An extra climb is then made with λ capped at this.
const STEEPEST_CLIMBABLE: f64 = 1e10;
/// A probability is taken to be there only to break a tie if λ times it is
/// below this.
const LARGEST_TIE_BREAKING_LOG_WEIGHT: f64 = 1e4;
/// How many of the best pure strategies are climbed from.
const PURE_STARTS: usize = 8;
/// How many regions of best responses are climbed from, over all the types.
const REGION_STARTS: usize = 64;
/// A point seems better than the incumbent only if it leads by more than this
/// share of the ordinary range. A smaller lead may be rounding, and would waste
/// a climb.
const LEAST_GAIN_TO_CLIMB: f64 = 1e-12;
/// A strategy replaces the incumbent only if it gains more than this share of
/// its value, so that rounding alone does not displace an earlier answer.
const LEAST_RELATIVE_GAIN: f64 = 8.0 * f64::EPSILON;

pub struct LogitIncumbent<'a> {
    value_function: &'a ValueFunction<'a>,
    effort: &'a EffortMeter<'a>,
    pub strategy: Mix,
    pub value: f64,
}

impl<'a> LogitIncumbent<'a> {
    pub fn new(
        value_function: &'a ValueFunction<'a>,
        effort: &'a EffortMeter<'a>,
    ) -> Result<Self, Stopped> {
        let pure = by_falling_value(value_function.pure_values());
        let mut incumbent = Self {
            value_function,
            effort,
            strategy: Mix::pure(pure[0].0),
            value: pure[0].1,
        };
        incumbent.climb_from(&Mix::pure(pure[0].0).weights)?;
        incumbent.climb_from_regions()?;
        for &(row, _) in pure.iter().take(PURE_STARTS).skip(1) {
            incumbent.climb_from(&Mix::pure(row).weights)?;
        }
        Ok(incumbent)
    }

    /// Climbs from the best commitment for each of the most promising
    /// responses. With a large λ, every local maximum is near such a
    /// commitment.
    fn climb_from_regions(&mut self) -> Result<(), Stopped> {
        let ValueFunction { rows, kinds, .. } = self.value_function;
        for kind in kinds {
            let maxima = by_falling_value(column_maxima(kind.matrices.leader).into_iter());
            for &(response, _) in maxima.iter().take(REGION_STARTS.div_ceil(kinds.len())) {
                if self.effort.is_spent() {
                    return Ok(());
                }
                let region = Region {
                    matrices: kind.matrices,
                    response,
                };
                let start = relax(&region, f64::NEG_INFINITY, self.effort.watch, |found| {
                    self.effort
                        .spend((rows + maxima.len()) * found.point.len().pow(2));
                    found.is_optimal.then(|| found.point.to_vec())
                })?;
                start.map_or(Ok(()), |start| self.climb_from(&start))?;
            }
        }
        Ok(())
    }

    fn climber(&self, cap: f64) -> Climber<'a> {
        Climber {
            value_function: self.value_function,
            cap,
            effort: self.effort,
        }
    }

    /// Climbs from the point if, in plain floats, it already beats the
    /// incumbent.
    pub fn consider(&mut self, point: &[Weight]) -> Result<(), Stopped> {
        match self.climber(f64::INFINITY).value(point) > self.value + LEAST_GAIN_TO_CLIMB {
            true => self.climb_from(point),
            false => Ok(()),
        }
    }

    pub fn climb_from(&mut self, point: &[Weight]) -> Result<(), Stopped> {
        let start = Vec::from_iter(point.iter().copied().filter(|x| x.amount > 0.0));
        if start.is_empty() {
            return Ok(());
        }
        let rationalities = self
            .value_function
            .kinds
            .iter()
            .map(|kind| kind.rationality);
        let steepest = rationalities.fold(0.0, f64::max);
        if steepest > STEEPEST_CLIMBABLE {
            let mut peak = self.climber(STEEPEST_CLIMBABLE).climb(start.clone())?;
            self.offer(&peak);
            // A tiny probability is there to break a tie, so it shrinks as λ
            // grows.
            let tiny = peak
                .iter_mut()
                .filter(|x| x.amount < LARGEST_TIE_BREAKING_LOG_WEIGHT / STEEPEST_CLIMBABLE);
            tiny.for_each(|x| x.amount *= STEEPEST_CLIMBABLE / steepest);
            self.offer(&peak);
        }
        self.offer(&self.climber(f64::INFINITY).climb(start)?);
        Ok(())
    }

    /// Makes the point the incumbent if its true value is greater.
    fn offer(&mut self, point: &[Weight]) {
        let mut entries = vec![0.0; self.value_function.rows];
        point.iter().for_each(|x| entries[x.at] = x.amount);
        let strategy = Mix::of_floats(&entries);
        self.effort
            .spend(entries.len() + self.value_function.responses() * (30 + 8 * point.len()));
        let value = self.value_function.true_value(&strategy);
        if value > self.value + LEAST_RELATIVE_GAIN * value.abs() && !strategy.weights.is_empty() {
            (self.strategy, self.value) = (strategy, value);
        }
    }
}

/// Returns each value with its position, from the greatest down. Equal values
/// stay in order.
fn by_falling_value(values: impl Iterator<Item = f64>) -> Vec<(usize, f64)> {
    let mut ranked: Vec<_> = values.enumerate().collect();
    ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
    ranked
}
