//! Searches for the global maximum of a program, by climbing from the most
//! promising of many samples. It proves nothing.

use super::climb::LocalOptimum;
use super::pieces::Neighbourhood;
use super::program::{LOOSE_FEASIBILITY, SmoothProgram};
use super::sampling::{Design, cluster_leaders, distance};
use crate::base::watch::{Stopped, Watch};
use crate::theory::sparse::Bounds;

/// Two peaks are one if their squared [`distance`] is below this.
const SAME_PEAK: f64 = 1e-12;
/// The best peak's coordinates are scanned again at most this many times.
const MOST_SCAN_ROUNDS: usize = 8;

/// How hard a search tries.
#[derive(Debug, Clone, Copy)]
pub struct Effort {
    pub samples: usize,
    /// The number of samples to climb from.
    pub starts: usize,
    /// The number of values of each coordinate that are tried at the best peak.
    /// That finds the peak of a sum of terms in one variable each, which
    /// sampling would miss.
    pub scanned: usize,
    /// The most regimes that are climbed one by one. Samples seldom land in a
    /// regime such as "these three variables are zero".
    pub regimes: usize,
    pub reach: Neighbourhood,
}

/// A search over the last few variables of a program.
pub struct Multistart {
    effort: Effort,
    design: Design,
    scan: Design,
}

/// A point with its value, and the total amount by which it is infeasible.
struct RankedSample {
    point: Vec<f64>,
    violation: f64,
    value: f64,
}

impl Multistart {
    pub fn new(dimensions: usize, effort: Effort, seed: u64) -> Self {
        Self {
            effort,
            design: Design::new(dimensions, effort.samples, seed),
            scan: Design::new(1, effort.scanned, seed),
        }
    }

    /// Returns the distinct local maxima found, with the best first. The last
    /// variables are sampled within `ranges`, and any before them must be fixed
    /// by `bounds`. The `guesses` give the sampled variables, and are ranked
    /// with the samples.
    pub fn peaks(
        &self,
        program: &mut SmoothProgram,
        bounds: &[Bounds],
        ranges: &[Bounds],
        guesses: &[Vec<f64>],
        watch: &Watch,
    ) -> Result<Vec<LocalOptimum>, Stopped> {
        let fixed = program.variables() - ranges.len();
        let mut samples = Vec::new();
        for sample in 0..guesses.len() + self.design.len() {
            let coordinate = |(dimension, &range): (usize, &Bounds)| match guesses.get(sample) {
                Some(guess) => range.nearest(guess[dimension]),
                None => (self.design).coordinate(sample - guesses.len(), dimension, range),
            };
            let point = bounds[..fixed].iter().map(|it| it.low);
            let point = point.chain(ranges.iter().enumerate().map(coordinate));
            samples.extend(rank(program, point.collect(), bounds));
        }
        samples.sort_by(|a, b| {
            (a.violation.total_cmp(&b.violation)).then(b.value.total_cmp(&a.value))
        });
        let points: Vec<&[f64]> = samples.iter().map(|it| &it.point[fixed..]).collect();
        let mut peaks = Vec::new();
        for start in cluster_leaders(&points, ranges, self.effort.starts) {
            let trail = program.ascend(
                &samples[start].point,
                bounds,
                Neighbourhood::Adjacent,
                watch,
            )?;
            include(&mut peaks, trail, ranges);
        }
        let start = peaks
            .first()
            .map(|it| &it.point)
            .or(samples.first().map(|it| &it.point));
        if let Some(start) = start.cloned() {
            let trail = program.try_regimes(&start, bounds, self.effort.regimes, watch)?;
            include(&mut peaks, trail, ranges);
        }
        for _ in 0..MOST_SCAN_ROUNDS {
            let Some(best) = peaks.first().filter(|_| self.effort.scanned > 0) else {
                break;
            };
            let (value, start) = (
                best.value,
                self.scan_coordinates(program, best, bounds, ranges),
            );
            let trail = program.ascend(&start, bounds, self.effort.reach, watch)?;
            include(&mut peaks, trail, ranges);
            if !peaks[0].value.exceeds(value) {
                break;
            }
        }
        Ok(peaks)
    }

    /// Moves each coordinate of a peak in turn to its best feasible value.
    fn scan_coordinates(
        &self,
        program: &mut SmoothProgram,
        peak: &LocalOptimum,
        bounds: &[Bounds],
        ranges: &[Bounds],
    ) -> Vec<f64> {
        let (mut point, mut best) = (peak.point.clone(), peak.value);
        for (variable, &range) in (point.len() - ranges.len()..).zip(ranges) {
            let mut kept = point[variable];
            for sample in 0..self.scan.len() {
                point[variable] = self.scan.coordinate(sample, 0, range);
                let value = program.evaluate(&point, bounds);
                let is_allowed = program.check_defined(bounds) && program.violation(bounds) <= 1.0;
                if is_allowed && value.exceeds(best) {
                    (kept, best) = (point[variable], value);
                }
            }
            point[variable] = kept;
        }
        point
    }
}

/// Evaluates a sample. A feasible one at which the program has no value is
/// dropped, but an infeasible one may still lead somewhere.
fn rank(program: &mut SmoothProgram, point: Vec<f64>, bounds: &[Bounds]) -> Option<RankedSample> {
    let value = program.evaluate(&point, bounds).value;
    let is_defined = program.check_defined(bounds);
    let violation = match program.violation(bounds) <= LOOSE_FEASIBILITY {
        true if !is_defined => return None,
        true => 0.0,
        false => (point.len()..bounds.len())
            .map(|entry| bounds[entry].violation(program.entry(entry).value))
            .sum(),
    };
    Some(RankedSample {
        point,
        violation,
        value,
    })
}

/// Adds the best of a `trail` to the sorted `peaks`, unless it is there
/// already.
fn include(peaks: &mut Vec<LocalOptimum>, trail: Vec<LocalOptimum>, ranges: &[Bounds]) {
    for peak in LocalOptimum::nearly_best(trail) {
        let fixed = peak.point.len() - ranges.len();
        let is_same = |it: &LocalOptimum| {
            distance(&it.point[fixed..], &peak.point[fixed..], ranges) < SAME_PEAK
                && !peak.value.exceeds(it.value)
        };
        if !peaks.iter().any(is_same) {
            let rank = peaks.partition_point(|it| it.value.value >= peak.value.value);
            peaks.insert(rank, peak);
        }
    }
}
