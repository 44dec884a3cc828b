//! An attacker who picks each target with a probability proportional to
//! exp(λ × its objective there), and GOSAQ (Yang, Ordóñez and Tambe, 2012),
//! which finds the best coverage against one.
//!
//! The defender's value is a weighted mean, and has local maxima. But it can
//! reach r just if Σ weightₜ · (defenderₜ − r) can reach 0, and `allocation`
//! maximises that sum globally. So each r that is tried yields either a
//! coverage worth as much, or an upper bound. Every other try is just above the
//! incumbent (Dinkelbach's method), which usually ends the search in a few
//! steps. The remaining tries bisect.

mod allocation;

use super::ball::Ball;
use super::best_response::attack_set;
use super::coverage::Coverage;
use super::game::{COVERED, UNCOVERED};
use super::plan::{Attack, SecurityCommitment};
use super::problem::{SecurityProblem, require};
use super::scalar::{self, Attempt, Scalar};
use crate::theory::commitment::{Gap, NEGLIGIBLE_LOG_WEIGHT_GAP, scaled_rationality, softmax};
use crate::theory::error::SolveError;
use crate::theory::game::LEADER;
use crate::theory::number::Rational;
use crate::theory::numeric::{argmax, greatest};
use allocation::{Target, allocate};

/// The search's tolerance, as a share of the *stake*: the expected size of the
/// defender's objective, either normalised or in its own units, whichever makes
/// it smaller.
const RELATIVE_GAP_TOLERANCE: f64 = 1e-11;
/// The most values of r that are tried.
const MOST_TRIES: usize = 240;
/// The absolute error allowed in a log-weight, which is the relative error that
/// it leaves in the weight. Beyond it, rationals are used.
const LOG_WEIGHT_TOLERANCE: f64 = 1e-11;
/// A target's span or shortfall may also be taken from floats if its error is
/// at most this share of it. With a large λ, floats could not meet
/// `LOG_WEIGHT_TOLERANCE`.
const START_RELATIVE_ERROR: f64 = 1e-9;
/// The rounding allowed for in a shift, as a share of its size.
const SHIFT_ROUNDING: f64 = 4.0 * f64::EPSILON;
/// The tolerance is at least this share of the size of the value's terms, since
/// rounding hides any smaller difference.
const LEAST_RELATIVE_TOLERANCE: f64 = 32.0 * f64::EPSILON;
/// The search ends when its bounds are within this many tolerances.
const CLOSED_GAP_TOLERANCES: f64 = 4.0;
/// A Dinkelbach step tries a value this many tolerances above the incumbent. It
/// must exceed 1 for a failure to give a bound, and be less than
/// `CLOSED_GAP_TOLERANCES` for that bound to end the search.
const TRIAL_STEP_TOLERANCES: f64 = 3.0;

fn mixed_attack(problem: &SecurityProblem, coverage: &Coverage, probabilities: Vec<f64>) -> Attack {
    let best = attack_set(&problem.attacker, coverage);
    let likeliest = argmax(best.iter().map(|&target| probabilities[target])).0;
    Attack {
        target: best[likeliest],
        best,
        probabilities: Some(probabilities),
    }
}

/// Returns a logit attacker's response to a coverage. `rationality` is λ, in
/// the attacker's own units.
pub fn attack(
    problem: &SecurityProblem,
    coverage: &Coverage,
    rationality: f64,
) -> Result<Attack, SolveError> {
    let rationality = scaled_rationality(rationality, &problem.attacker);
    let log_weights = problem.context.settle(
        || log_weights::<Ball>(problem, coverage, rationality),
        || log_weights::<Rational>(problem, coverage, rationality),
    )?;
    Ok(mixed_attack(problem, coverage, softmax(log_weights)))
}

/// Returns each target's log-weight, relative to that of the attacker's best
/// target.
fn log_weights<S: Scalar>(
    problem: &SecurityProblem,
    coverage: &Coverage,
    rationality: f64,
) -> Attempt<Vec<f64>> {
    let offer = |target| coverage.share::<S>(target).value(&problem.attacker, target);
    let (_, top) = scalar::greatest(problem.targets().map(|target| (target, offer(target))))?;
    let log_weight = |target| {
        problem.context.watch.check()?;
        let behind = offer(target) - top.clone();
        let (log_weight, error) = (rationality * behind.float(), rationality * behind.error());
        require(error <= LOG_WEIGHT_TOLERANCE || log_weight + error < -NEGLIGIBLE_LOG_WEIGHT_GAP)?;
        Ok(log_weight)
    };
    problem.targets().map(log_weight).collect()
}

/// ORIGAMI's coverage, from which the search shifts.
struct Start {
    targets: Vec<Target>,
    /// The budget that ORIGAMI's coverage leaves unspent.
    spare: f64,
}

impl Start {
    fn new<S: Scalar>(problem: &SecurityProblem, rationality: f64) -> Attempt<Self> {
        let level = problem.level::<S>()?;
        let coverage = problem.coverage(|target| Ok(level.share(target)))?;
        let target = |(target, share)| {
            let span = S::difference(&problem.attacker, problem.targets().len() + target, target);
            let shortfall = level.shortfall(target);
            for amount in [&span, &shortfall] {
                require(
                    amount.error() * rationality <= LOG_WEIGHT_TOLERANCE
                        || amount.error() <= START_RELATIVE_ERROR * amount.float(),
                )?;
            }
            Ok(Target {
                share,
                log_weight: -rationality * shortfall.float(),
                deterrence: rationality * span.float(),
                covered: problem.defender.at(COVERED, target),
                uncovered: problem.defender.at(UNCOVERED, target),
            })
        };
        Ok(Self {
            targets: (coverage.shares.into_iter().enumerate().map(target))
                .collect::<Attempt<_>>()?,
            spare: level.spare.float(),
        })
    }

    fn evaluate(&self, shifts: Vec<f64>, problem: &SecurityProblem) -> ShiftedCoverage {
        let shifted = || self.targets.iter().zip(&shifts);
        let probabilities = softmax(
            shifted()
                .map(|(t, &shift)| t.log_weight_at(shift))
                .collect(),
        );
        let raw = (problem.game.outcomes).raw_objectives(LEADER, &problem.defender);
        let (raw_covered, raw_uncovered) = raw.split_at(shifts.len());
        let (mut value, mut size, mut stake, mut rounding) = (0.0, 0.0, 0.0, 0.0);
        for (at, ((target, &shift), chance)) in shifted().zip(&probabilities).enumerate() {
            let share = target.share_at(shift);
            let mean_size = |covered: f64, uncovered: f64| {
                chance * (share.covered * covered.abs() + share.uncovered * uncovered.abs())
            };
            value += chance * target.worth_at(shift);
            size += mean_size(target.covered, target.uncovered);
            stake += mean_size(raw_covered[at], raw_uncovered[at]) / problem.defender.unit();
            if !share.is_sure() {
                rounding += SHIFT_ROUNDING * chance * target.gain() * shift.abs();
            }
        }
        ShiftedCoverage {
            shifts,
            probabilities,
            value,
            tolerance: (RELATIVE_GAP_TOLERANCE * size.min(stake))
                .max(LEAST_RELATIVE_TOLERANCE * size),
            rounding,
        }
    }
}

/// A coverage, as each target's shift from the start, with the attacker's
/// response and the defender's normalised value.
struct ShiftedCoverage {
    shifts: Vec<f64>,
    probabilities: Vec<f64>,
    value: f64,
    /// The unit in which the search measures how near to the optimum `value`
    /// is.
    tolerance: f64,
    /// The most that the rounding of the shifts may have taken from `value`.
    rounding: f64,
}

/// Finds the best coverage against a logit attacker. `rationality` is λ, in the
/// attacker's own units.
pub fn solve(
    problem: &SecurityProblem,
    rationality: f64,
) -> Result<SecurityCommitment, SolveError> {
    let rationality = scaled_rationality(rationality, &problem.attacker);
    let start = problem.context.settle(
        || Start::new::<Ball>(problem, rationality),
        || Start::new::<Rational>(problem, rationality),
    )?;
    let task = problem.context.watch.task("bounds", None);
    let mut incumbent = start.evaluate(vec![0.0; start.targets.len()], problem);
    let (mut upper_bound, mut log_multiplier) = (greatest(problem.defender.row(COVERED)), 0.0);
    for step in 0..MOST_TRIES {
        let ShiftedCoverage {
            value, tolerance, ..
        } = incumbent;
        if upper_bound - value <= CLOSED_GAP_TOLERANCES * tolerance {
            break;
        }
        let r = match step % 2 {
            0 => value + TRIAL_STEP_TOLERANCES * tolerance,
            _ => value.midpoint(upper_bound),
        };
        let shifts = allocate(
            &start.targets,
            start.spare,
            r,
            &mut log_multiplier,
            problem.context.watch,
        )?;
        let found = start.evaluate(shifts, problem);
        if found.value + found.rounding + tolerance < r {
            upper_bound = r;
        }
        if found.value > value {
            incumbent = found;
        }
        task.advance(1)?;
    }
    let shifted = start.targets.iter().zip(&incumbent.shifts);
    let coverage = Coverage {
        shares: shifted
            .map(|(target, &shift)| target.share_at(shift))
            .collect(),
        exact: None,
    };
    let attack = mixed_attack(problem, &coverage, incumbent.probabilities);
    Ok(SecurityCommitment {
        gap: Some(Gap::closed(
            (upper_bound - incumbent.value).max(0.0) * problem.defender.unit(),
        )),
        ..SecurityCommitment::new(coverage, attack)
    })
}
