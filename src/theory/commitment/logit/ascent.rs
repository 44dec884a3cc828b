//! Climbs to a local maximum, by Newton's method on the strategy's support.
//!
//! Each step shifts weight between the likeliest action and the others that are
//! played, and the one unplayed action that promises most. Where the value is
//! not concave, or a step fails, the Hessian is damped (Levenberg and
//! Marquardt).

use super::effort::EffortMeter;
use super::value_function::{LogitReaction, LogitType, ValueFunction};
use crate::base::watch::Stopped;
use crate::theory::lp::Weight;
use crate::theory::numeric::{add_multiple, argmax};

/// The most Newton steps in one climb.
const MOST_STEPS: usize = 200;
/// The damping at the start of a climb. A damping is a share of each
/// direction's own slope and curvature, which is added to that curvature.
const FIRST_DAMPING: f64 = 1e-2;
/// The damping never falls below this, where it would be lost in rounding.
const LEAST_DAMPING: f64 = 1e-15;
/// A climb ends once the damping passes this, since its steps are then too
/// short to matter.
const MOST_DAMPING: f64 = 1e12;
/// The quadratic model is trusted for a change of about this much in a
/// log-weight.
const TRUSTED_LOG_WEIGHT_CHANGE: f64 = 2.0;
/// A gain below this share of 1 plus the value's size is lost in rounding.
const VALUE_RELATIVE_NOISE: f64 = 1e-15;
/// A failed step raises the damping to at least this, so that few tries are
/// spent on dampings too small to change the step.
const LEAST_DAMPING_AFTER_FAILURE: f64 = 1e-9;
/// The damping is divided by this after a step that gains, and multiplied by it
/// after one that fails.
const DAMPING_FACTOR: f64 = 30.0;
/// The damping is multiplied by this while it is too small to make the model
/// concave.
const INDEFINITE_DAMPING_FACTOR: f64 = 10.0;
/// A failed step ends the climb if its predicted gain is at most this many
/// times the value's noise, since a shorter step could not be confirmed either.
const LEAST_GAIN_OVER_NOISE: f64 = 4.0;

pub struct Climber<'a> {
    pub value_function: &'a ValueFunction<'a>,
    /// The cap on every type's normalised λ during a climb.
    pub cap: f64,
    pub effort: &'a EffortMeter<'a>,
}

/// The value near a point, to second order, as weight moves from `pivot` to
/// each of `free`.
struct Quadratic {
    pivot: usize,
    free: Vec<usize>,
    slopes: Vec<f64>,
    /// The Hessian, negated, row by row.
    curvatures: Vec<f64>,
}

impl Climber<'_> {
    /// Returns the value of `x` in plain floats, with the rationality capped.
    pub fn value(&self, x: &[Weight]) -> f64 {
        self.effort
            .spend(100 + self.value_function.responses() * (15 + 3 * x.len()));
        let kinds = self.value_function.kinds.iter();
        kinds.map(|kind| kind.reaction(x, self.cap).mean).sum()
    }

    pub fn climb(&self, mut x: Vec<Weight>) -> Result<Vec<Weight>, Stopped> {
        let (mut value, mut damping) = (self.value(&x), FIRST_DAMPING);
        for _ in 0..MOST_STEPS {
            self.effort.watch.check()?;
            let model = self.expand_at(&x);
            loop {
                if damping > MOST_DAMPING || model.free.is_empty() || self.effort.is_spent() {
                    return Ok(x);
                }
                self.effort.spend(100 + model.free.len().pow(3) / 4);
                let Some(step) = model.step(&x, damping) else {
                    damping *= INDEFINITE_DAMPING_FACTOR;
                    continue;
                };
                let predicted_gain: f64 = step.iter().zip(&model.slopes).map(|(d, g)| d * g).sum();
                let noise = VALUE_RELATIVE_NOISE * (1.0 + value.abs());
                let (moved, reached) = self.along(&x, &model, &step);
                if reached > value + noise {
                    (x, value) = (moved, reached);
                    damping = (damping / DAMPING_FACTOR).max(LEAST_DAMPING);
                    break;
                }
                if moved.len() < x.len() && reached >= value - noise {
                    // A tiny weight cut the step short, and has left the
                    // support.
                    (x, value) = (moved, reached);
                    break;
                }
                if predicted_gain <= LEAST_GAIN_OVER_NOISE * noise {
                    // Values cannot confirm the last step, but it adds digits
                    // to the strategy.
                    return Ok(if reached >= value - noise { moved } else { x });
                }
                damping = (damping * DAMPING_FACTOR).max(LEAST_DAMPING_AFTER_FAILURE);
            }
        }
        Ok(x)
    }

    /// Takes as much of the step as is trusted and stays in the simplex, and
    /// doubles it while that gains. Returns the new strategy and its value.
    fn along(&self, x: &[Weight], model: &Quadratic, step: &[f64]) -> (Vec<Weight>, f64) {
        let from_pivot = (model.pivot, -step.iter().sum::<f64>());
        let shifts = model.free.iter().copied().zip(step.iter().copied());
        let moves: Vec<(Weight, f64)> = (shifts.chain([from_pivot]))
            .map(|(at, shift)| {
                (
                    Weight {
                        at,
                        amount: amount_at(x, at),
                    },
                    shift,
                )
            })
            .collect();
        let room = |&(from, shift): &(Weight, f64)| match shift < 0.0 {
            true => from.amount / -shift,
            false => f64::INFINITY,
        };
        let longest = moves.iter().map(room).fold(f64::INFINITY, f64::min);
        let at_length = |length: f64| {
            let kept = moves.iter().filter(|each| room(each) > length);
            let moved = kept.map(|&(from, shift)| Weight {
                amount: from.amount + length * shift,
                ..from
            });
            let moved: Vec<Weight> = moved.filter(|weight| weight.amount > 0.0).collect();
            let value = self.value(&moved);
            (moved, value)
        };
        let shifts = Vec::from_iter(
            moves
                .iter()
                .map(|&(from, amount)| Weight { amount, ..from }),
        );
        let mut length = longest.min(self.trusted_length(x, &shifts));
        let mut best = at_length(length);
        while 0.0 < length && length < longest {
            length = longest.min(2.0 * length);
            let further = at_length(length);
            if further.1 <= best.1 + VALUE_RELATIVE_NOISE * (1.0 + best.1.abs()) {
                break;
            }
            best = further;
        }
        best
    }

    /// Returns the share of a step over which the quadratic model can be
    /// trusted. The model cannot see a response that is very unlikely, whose
    /// probability rises abruptly if λ is large.
    fn trusted_length(&self, x: &[Weight], shifts: &[Weight]) -> f64 {
        self.effort
            .spend(self.value_function.responses() * 6 * shifts.len());
        let mut length = 1.0_f64;
        for kind in &self.value_function.kinds {
            let (best, rationality) = (
                &kind.responses[kind.favourite(x)],
                kind.rationality.min(self.cap),
            );
            // A response starts to matter when its probability is about 1 / λ.
            let horizon = libm::log(1.0 + rationality);
            for response in &kind.responses {
                let beyond = -rationality * response.lead_over(best, x) - horizon;
                let rise = rationality * response.lead_over(best, shifts);
                if rise > 0.0 || beyond < 0.0 {
                    length = length.min(beyond.max(TRUSTED_LOG_WEIGHT_CHANGE) / rise.abs());
                }
            }
        }
        length
    }

    /// Builds the quadratic model at `x`. The unplayed action with the greatest
    /// slope enters it last, if that slope beats the pivot's.
    fn expand_at(&self, x: &[Weight]) -> Quadratic {
        let ValueFunction { rows, kinds, .. } = self.value_function;
        let responses = self.value_function.responses();
        self.effort
            .spend(300 + responses * (30 + rows + 2 * x.len().pow(2)));
        let reactions = Vec::from_iter(kinds.iter().map(|kind| kind.reaction(x, self.cap)));
        let mut gradient = vec![0.0; *rows];
        for (kind, reaction) in kinds.iter().zip(&reactions) {
            self.add_gradient(kind, reaction, &mut gradient);
        }
        let pivot = x[argmax(x.iter().map(|weight| weight.amount)).0].at;
        let mut free = Vec::from_iter(x.iter().map(|x| x.at).filter(|&row| row != pivot));
        let mut unplayed = gradient.clone();
        x.iter().for_each(|x| unplayed[x.at] = f64::NEG_INFINITY);
        let (entering, slope) = argmax(unplayed.into_iter());
        if slope > gradient[pivot] {
            free.push(entering);
        }
        let mut model = Quadratic {
            pivot,
            slopes: free
                .iter()
                .map(|&row| gradient[row] - gradient[pivot])
                .collect(),
            curvatures: vec![0.0; free.len().pow(2)],
            free,
        };
        for (kind, reaction) in kinds.iter().zip(&reactions) {
            model.add_curvatures(kind, reaction, kind.rationality.min(self.cap));
        }
        model
    }

    /// Adds one type's gradient to `gradient`. In row i it is Σⱼ pⱼ·(Aᵢⱼ +
    /// λ·(aⱼ − mean)·Bᵢⱼ).
    fn add_gradient(&self, kind: &LogitType, reaction: &LogitReaction, gradient: &mut [f64]) {
        // The factors of B sum to 0, so one column may be taken from all.
        let likeliest = &kind.responses[argmax(reaction.probabilities.iter().copied()).0].theirs;
        for (j, response) in kind.responses.iter().enumerate() {
            let (probability, surplus) = (
                reaction.probabilities[j],
                reaction.values[j] - reaction.mean,
            );
            add_multiple(gradient, probability, &response.ours);
            let factor = kind.rationality.min(self.cap) * probability * surplus;
            for (slope, (own, base)) in gradient
                .iter_mut()
                .zip(response.theirs.iter().zip(likeliest))
            {
                *slope += factor * (own - base);
            }
        }
    }
}

impl Quadratic {
    /// Subtracts one type's Hessian from `curvatures`. With u and v the changes
    /// in aⱼ and in the log-weight, less their means, the Hessian is Σⱼ pⱼ·(uvᵀ
    /// + vuᵀ + (aⱼ − mean)·vvᵀ).
    fn add_curvatures(&mut self, kind: &LogitType, reaction: &LogitReaction, rationality: f64) {
        let (size, pivot) = (self.free.len(), self.pivot);
        let changes = |column: &[f64], scale: f64| {
            Vec::from_iter(
                self.free
                    .iter()
                    .map(|&row| scale * (column[row] - column[pivot])),
            )
        };
        let likely = || {
            (kind.responses.iter().enumerate()).filter(|(j, _)| reaction.probabilities[*j] > 0.0)
        };
        let mut mean_change = vec![0.0; size];
        for (j, response) in likely() {
            add_multiple(
                &mut mean_change,
                reaction.probabilities[j],
                &changes(&response.theirs, rationality),
            );
        }
        for (j, response) in likely() {
            // As v has mean 0, u needs no centring.
            let (u, mut v) = (
                changes(&response.ours, 1.0),
                changes(&response.theirs, rationality),
            );
            add_multiple(&mut v, -1.0, &mean_change);
            let (probability, surplus) = (
                reaction.probabilities[j],
                reaction.values[j] - reaction.mean,
            );
            for (k, row) in self.curvatures.chunks_mut(size.max(1)).enumerate() {
                add_multiple(row, -probability * (u[k] + surplus * v[k]), &v);
                add_multiple(row, -probability * v[k], &u);
            }
        }
    }

    /// Returns the damped Newton step, or `None` if `damping` is too little to
    /// make the model concave.
    fn step(&self, x: &[Weight], damping: f64) -> Option<Vec<f64>> {
        let size = self.free.len();
        let mut step = self.newton_step(size, damping)?;
        if step[size - 1] < 0.0 && amount_at(x, self.free[size - 1]) == 0.0 {
            // The step would make the entering action's weight negative, so
            // that action waits until the others have settled.
            step = self.newton_step(size - 1, damping)?;
            step.push(0.0);
        }
        Some(step)
    }

    /// Solves for the Newton step in the first `count` directions, or returns
    /// `None` if the damped model is not concave. Elimination needs no exchange
    /// of rows on a positive definite matrix, and meets a pivot of 0 or less on
    /// any other.
    fn newton_step(&self, count: usize, damping: f64) -> Option<Vec<f64>> {
        let equation = |k: usize| {
            let mut row = self.curvatures[k * self.free.len()..][..count].to_vec();
            row[k] += damping * (row[k].abs() + self.slopes[k].abs() + VALUE_RELATIVE_NOISE);
            row.push(self.slopes[k]);
            row
        };
        let mut system: Vec<Vec<f64>> = (0..count).map(equation).collect();
        for k in 0..count {
            let (above, below) = system.split_at_mut(k + 1);
            let pivot = Some(above[k][k]).filter(|&pivot| pivot > 0.0)?;
            for row in below {
                let factor = -row[k] / pivot;
                add_multiple(&mut row[k..], factor, &above[k][k..]);
            }
        }
        let mut step = vec![0.0; count];
        for (k, row) in system.iter().enumerate().rev() {
            let known: f64 = (k + 1..count).map(|later| row[later] * step[later]).sum();
            step[k] = (row[count] - known) / row[k];
        }
        step.iter().all(|shift| shift.is_finite()).then_some(step)
    }
}

fn amount_at(x: &[Weight], row: usize) -> f64 {
    x.iter().find(|x| x.at == row).map_or(0.0, |x| x.amount)
}
