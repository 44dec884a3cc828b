//! Linear majorants: for each open type, a linear function of the strategy that
//! the type's worth to the leader never exceeds.
//!
//! Take any slope π for a type, and let h be the most by which its worth
//! exceeds π·x anywhere. Then π·x + h is a majorant. Flat majorants let each
//! type have its own best strategy, which gives a loose bound. Slopes that sum
//! to zero are Lagrange multipliers on the constraint that all types face the
//! same strategy, and subgradient descent finds good ones. At its best this
//! Lagrangian relaxation is the bound of HUNTER (Yin and Tambe) and of the
//! relaxed MIP-p-G.
//!
//! Once some types are held to responses, fewer strategies are left, and the
//! other types' majorants can be lowered to fit them.
//!
//! Invariant: each h is a certified bound, whatever the slopes.

use std::ops::Range;

use smallvec::SmallVec;

use super::cell::SimplexCell;
use super::incumbent::TypesIncumbent;
use super::node::NodeProgram;
use crate::base::watch::{Stopped, Watch};
use crate::theory::lp::{self, Accuracy, LpError, Program, Weight};
use crate::theory::numeric::{add_multiple, argmax, dot, greatest, larger};

/// The most steps of subgradient descent. More would tighten the bound, but
/// each solves a program for every response.
const DESCENT_STEPS: usize = 100;
/// The weight of each subgradient in the running mean.
const AVERAGING_WEIGHT: f64 = 0.1;
/// The step factor is multiplied by this after a step that lowers the bound.
const STEP_GROWTH: f64 = 1.2;
/// The step factor is multiplied by this after a step that fails to lower the
/// bound.
const STEP_SHRINKAGE: f64 = 0.9;
/// The share of Polyak's step that the descent starts with. A step that is too
/// long overshoots and is wasted, and one that is too short gains little.
const FIRST_STEP_FACTOR: f64 = 0.3;
/// Once in this many steps, a local search from the types' mean strategy tries
/// to improve the incumbent, at whose value the steps aim.
const STEPS_PER_CLIMB: usize = 10;
/// The descent stops if its direction's squared norm is below this. The types
/// then agree on a strategy, and the step would divide by almost zero.
const SMALLEST_SQUARED_NORM: f64 = 1e-9;

/// A majorant for each open type of one cell.
#[derive(Clone)]
pub struct Majorants {
    /// For each open type, the majorant's value at each of the cell's corners.
    pub heights: Vec<Vec<f64>>,
    /// For each response, how far its earnings stay below its type's majorant
    /// wherever it is induced.
    pub shortfalls: Vec<f64>,
    /// The accuracy of programs whose costs are sums of these majorants.
    pub accuracy: Accuracy,
}

impl Majorants {
    /// Returns the majorants that pass through the most that any response earns
    /// at each corner. In a small cell they are nearly as good as any.
    pub fn at_corners(cell: &SimplexCell, accuracy: Accuracy) -> Self {
        let mut shortfalls = Vec::new();
        let majorant = |responses: &Range<usize>| {
            let most = |corner| cell.most_at(responses.clone(), corner);
            let heights: Vec<f64> = (0..cell.size()).map(most).collect();
            shortfalls.extend(responses.clone().map(|response| {
                let gaps = heights
                    .iter()
                    .zip(cell.earnings(response))
                    .map(|(h, e)| h - e);
                gaps.fold(f64::INFINITY, f64::min)
            }));
            heights
        };
        Self {
            heights: cell.open.iter().map(majorant).collect(),
            shortfalls,
            accuracy,
        }
    }

    /// Finds good slopes by Barahona and Anbil's volume algorithm: each step
    /// leaves the best slopes so far, along a running mean of the subgradients.
    /// The incumbent may improve on the way.
    pub fn lagrangian(cell: &SimplexCell, incumbent: &mut TypesIncumbent) -> Result<Self, LpError> {
        let (accuracy, watch) = (incumbent.stack.accuracy(0), incumbent.watch);
        let count = cell.open.len() as f64;
        let share: Vec<f64> = cell.assured.iter().map(|value| -value / count).collect();
        let mut slopes = vec![share; cell.open.len()];
        let (mut best, mut mean_points) = Self::with_slopes(cell, &slopes, accuracy, watch)?;
        let mut least = greatest(&best.total(cell));
        let mut step_factor = FIRST_STEP_FACTOR;
        let task = watch.task("bounds", None);
        for done in 0..DESCENT_STEPS {
            task.advance(1)?;
            let mut mean = vec![0.0; cell.size()];
            mean_points
                .iter()
                .for_each(|x| add_multiple(&mut mean, 1.0 / count, x));
            if done % STEPS_PER_CLIMB == STEPS_PER_CLIMB - 1 {
                let weight = |(at, &amount)| Weight { at, amount };
                incumbent.climb_from(&Vec::from_iter(mean.iter().enumerate().map(weight)))?;
            }
            let mut directions = mean_points.clone();
            directions
                .iter_mut()
                .for_each(|x| add_multiple(x, -1.0, &mean));
            // The step is a share of Polyak's, which aims at the incumbent's
            // value.
            let squared_norm: f64 = directions
                .iter()
                .map(|direction| dot(direction, direction))
                .sum();
            if least <= incumbent.value.float || squared_norm < SMALLEST_SQUARED_NORM {
                break;
            }
            let step = step_factor * (least - incumbent.value.float) / squared_norm;
            let mut trial = slopes.clone();
            (trial.iter_mut().zip(&directions))
                .for_each(|(slope, direction)| add_multiple(slope, step, direction));
            let (majorants, closest) = Self::with_slopes(cell, &trial, accuracy, watch)?;
            for (average, latest) in mean_points
                .iter_mut()
                .flatten()
                .zip(closest.iter().flatten())
            {
                *average += AVERAGING_WEIGHT * (latest - *average);
            }
            let upper_bound = greatest(&majorants.total(cell));
            if upper_bound < least {
                (best, least, slopes, step_factor) =
                    (majorants, upper_bound, trial, STEP_GROWTH * step_factor);
            } else {
                step_factor *= STEP_SHRINKAGE;
            }
        }
        Ok(best)
    }

    /// Returns the lowest majorants with the given slopes, and the strategy at
    /// which each type comes closest to its majorant.
    fn with_slopes(
        cell: &SimplexCell,
        slopes: &[Vec<f64>],
        mut accuracy: Accuracy,
        watch: &Watch,
    ) -> Result<(Self, Vec<Vec<f64>>), Stopped> {
        // Subtracting a slope makes each cost a sum of larger terms, with
        // larger roundings.
        let steepest = slopes.iter().flatten().map(|x| x.abs()).fold(0.0, larger);
        accuracy.cost_size *= 1.0 + 2.0 * steepest;
        accuracy.cost_data_error *= 1.0 + 2.0 * steepest;
        let (mut heights, mut shortfalls, mut closest) = (Vec::new(), Vec::new(), Vec::new());
        let mut program = NodeProgram::new(vec![0.0; cell.size()], accuracy);
        for (responses, slope) in cell.open.iter().zip(slopes) {
            let (mut excesses, mut points) = (Vec::new(), Vec::new());
            for response in responses.clone() {
                program.costs.copy_from_slice(cell.earnings(response));
                add_multiple(&mut program.costs, -1.0, slope);
                program.keep_rows(0);
                program.induce(cell, response, responses.clone());
                lp::relax(&program, f64::NEG_INFINITY, watch, |found| {
                    excesses.push(found.upper_bound);
                    points.push(found.point.to_vec());
                })?;
            }
            let (highest, excess) = argmax(excesses.iter().copied());
            heights.push(slope.iter().map(|height| height + excess).collect());
            shortfalls.extend(excesses.iter().map(|own| excess - own));
            let mut point = vec![0.0; cell.size()];
            points[highest].iter().for_each(|x| point[x.at] = x.amount);
            closest.push(point);
        }
        let majorants = Self {
            heights,
            shortfalls,
            accuracy,
        };
        Ok((majorants, closest))
    }

    /// Lowers one type's majorant to fit the strategies that `program` allows,
    /// and returns how far it fell. The fall is at most `gap`, so a response
    /// that stays that far below the old majorant is skipped.
    pub fn lower(
        &mut self,
        cell: &SimplexCell,
        open: usize,
        gap: f64,
        program: &mut NodeProgram,
        watch: &Watch,
    ) -> Result<f64, Stopped> {
        let (responses, rows) = (cell.open[open].clone(), program.constraints());
        let mut order: SmallVec<usize, 16> = responses.clone().collect();
        order.sort_by(|&a, &b| self.shortfalls[a].total_cmp(&self.shortfalls[b]));
        let mut least = gap;
        for response in order {
            if self.shortfalls[response] >= least {
                break;
            }
            program.costs.copy_from_slice(cell.earnings(response));
            add_multiple(&mut program.costs, -1.0, &self.heights[open]);
            program.induce(cell, response, responses.clone());
            let enough = -least - 2.0 * self.accuracy.cost_error(0);
            let excess = lp::relax(program, enough, watch, |found| found.upper_bound)?;
            program.keep_rows(rows);
            self.shortfalls[response] = larger(self.shortfalls[response], -excess);
            least = least.min(self.shortfalls[response]);
        }
        self.heights[open]
            .iter_mut()
            .for_each(|height| *height -= least);
        responses.for_each(|response| self.shortfalls[response] -= least);
        Ok(least)
    }

    /// Returns the majorant of the leader's whole value, at each corner.
    pub fn total(&self, cell: &SimplexCell) -> Vec<f64> {
        let mut total = cell.assured.clone();
        (self.heights.iter()).for_each(|heights| add_multiple(&mut total, 1.0, heights));
        total
    }
}
