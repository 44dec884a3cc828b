//! The inner problem of GOSAQ: for a given r, the coverage that maximises
//! Σ weightₜ · (defenderₜ − r) within the budget.
//!
//! Each term rises concavely to a peak and then falls. So the optimum gives
//! every target the coverage at which its term's slope equals one Lagrange
//! multiplier, that of the budget. The multiplier is searched for until the
//! budget is spent.
//!
//! Weights and multipliers are held as logarithms, and coverage as a *shift*
//! from ORIGAMI's. A very rational attacker responds to shifts far smaller than
//! the coverage's own rounding, and this way they keep their digits.

use crate::base::watch::{Stopped, Watch};
use crate::theory::numeric::larger;
use crate::theory::security::coverage::Share;

/// The most multipliers that one allocation tries. It then interpolates between
/// the two ends of its bracket.
const MOST_MULTIPLIER_TRIALS: usize = 300;
/// The budget counts as just spent if the excess is at most this share of the
/// shifts' total size, which is near the rounding of their sum.
const EXCESS_TOLERANCE: f64 = 1e-14;
/// The search ends once its bracket is no wider than this share of the
/// log-multiplier's size, or of 1 if that is greater. Few floats are then left
/// in the bracket.
const BRACKET_TOLERANCE: f64 = 1e-14;
/// The stride with which the search looks for a bracket is squared at each
/// step. This cap keeps it finite.
const LONGEST_STRIDE: f64 = 1e200;
/// A step in search of a bracket is the stride over this. The first steps are
/// then short, since the search starts from the last multiplier that it found.
const STRIDE_DIVISOR: f64 = 16.0;
/// Below this argument, Wright's omega function equals the exponential to
/// within a float's rounding.
const OMEGA_IS_EXP_BELOW: f64 = -37.0;
/// The most Newton steps that [`wright_omega`] takes.
const MOST_OMEGA_STEPS: usize = 8;
/// [`wright_omega`] stops after a step below this share of its result. Newton's
/// method squares the error, so what remains is about a float's rounding.
const OMEGA_STEP_TOLERANCE: f64 = 1e-8;

/// One target, with the defender's objective and the attacker's log-weight.
pub struct Target {
    /// The target's share under ORIGAMI's coverage.
    pub share: Share,
    /// The attacker's log-weight under ORIGAMI's coverage.
    pub log_weight: f64,
    /// How much lower the log-weight is with full coverage than with none.
    pub deterrence: f64,
    /// The defender's objective if the target is attacked while covered, and
    /// while uncovered.
    pub covered: f64,
    pub uncovered: f64,
}

impl Target {
    /// Returns the share after a shift. The larger chance is worked out from
    /// the smaller, so that full coverage is exactly 1.
    pub fn share_at(&self, shift: f64) -> Share {
        match (self.share.covered + shift, self.share.uncovered - shift) {
            (covered, uncovered) if covered < uncovered => Share {
                covered,
                uncovered: 1.0 - covered,
            },
            (_, uncovered) => Share {
                covered: 1.0 - uncovered,
                uncovered,
            },
        }
    }

    pub fn log_weight_at(&self, shift: f64) -> f64 {
        self.log_weight - self.deterrence * shift
    }

    pub fn worth_at(&self, shift: f64) -> f64 {
        let share = self.share_at(shift);
        share.covered * self.covered + share.uncovered * self.uncovered
    }

    pub fn gain(&self) -> f64 {
        self.covered - self.uncovered
    }

    /// Returns the logarithm of the term's slope, or minus infinity past its
    /// peak.
    fn log_slope(&self, shift: f64, r: f64) -> f64 {
        let slope = self.gain() - self.deterrence * (self.worth_at(shift) - r);
        self.log_weight_at(shift) + libm::log(larger(slope, 0.0))
    }
}

/// A target's term, for one r.
struct TargetTerm<'a> {
    target: &'a Target,
    /// The log-slopes with no coverage, and with full coverage.
    steepest: f64,
    gentlest: f64,
    /// The log-weight that is lost between a shift of 0 and the term's peak.
    to_peak: f64,
    /// The log-slope at a shift of 0, without the factor that vanishes at the
    /// peak. If `is_flat` is set, that factor is included.
    log_scale: f64,
    /// Whether coverage matters so little to the defender here that the slope
    /// is as good as proportional to the weight.
    is_flat: bool,
}

impl<'a> TargetTerm<'a> {
    fn new(target: &'a Target, r: f64) -> Self {
        let (gain, surplus) = (target.gain(), target.worth_at(0.0) - r);
        let is_flat = gain <= f64::EPSILON * surplus.abs();
        Self {
            target,
            steepest: target.log_slope(-target.share.covered, r),
            gentlest: target.log_slope(target.share.uncovered, r),
            to_peak: 1.0 - target.deterrence * surplus / gain,
            log_scale: match is_flat {
                true => target.log_slope(0.0, r),
                false => target.log_weight + libm::log(gain),
            },
            is_flat,
        }
    }

    /// Returns the shift at which the log-slope is `log_multiplier`, or the
    /// nearest that is possible. With z the log-weight still to lose before the
    /// peak, this solves an equation in z + ln z.
    fn shift(&self, log_multiplier: f64) -> f64 {
        let (least, most) = (-self.target.share.covered, self.target.share.uncovered);
        if log_multiplier >= self.steepest {
            return least;
        }
        if log_multiplier < self.gentlest {
            return most;
        }
        let lost = match self.is_flat {
            true => self.log_scale - log_multiplier,
            false => match wright_omega(log_multiplier - self.log_scale + self.to_peak) {
                z if z > 1.0 => self.log_scale - log_multiplier + libm::log(z),
                z => self.to_peak - z,
            },
        };
        (lost / self.target.deterrence).max(least).min(most)
    }
}

/// Returns the z for which z + ln z = s (Wright's omega function), by Newton's
/// method.
fn wright_omega(s: f64) -> f64 {
    let mut z = match s {
        ..OMEGA_IS_EXP_BELOW => return libm::exp(s),
        ..1.0 => 1.0 / (1.0 + libm::exp(-s)),
        _ => s - libm::log(s),
    };
    for _ in 0..MOST_OMEGA_STEPS {
        let step = (s - z - libm::log(z)) / (1.0 + z);
        z += z * step;
        if step.abs() < OMEGA_STEP_TOLERANCE {
            break;
        }
    }
    z
}

/// The shifts that are best at one multiplier.
struct TrialAllocation {
    log_multiplier: f64,
    shifts: Vec<f64>,
    /// The sum of the shifts, less the spare budget.
    excess: f64,
}

/// Returns the best shifts, which sum to at most `spare`. The search starts at
/// `log_multiplier`, and leaves there the last value that it tried, as a start
/// for the next call.
pub fn allocate(
    targets: &[Target],
    spare: f64,
    r: f64,
    log_multiplier: &mut f64,
    watch: &Watch,
) -> Result<Vec<f64>, Stopped> {
    let terms: Vec<TargetTerm> = targets
        .iter()
        .map(|target| TargetTerm::new(target, r))
        .collect();
    let allocate_at = |log_multiplier: f64| {
        watch.check()?;
        let shifts: Vec<f64> = terms
            .iter()
            .map(|term| term.shift(log_multiplier))
            .collect();
        let excess = shifts.iter().sum::<f64>() - spare;
        Ok(TrialAllocation {
            log_multiplier,
            shifts,
            excess,
        })
    };
    let mut low = allocate_at(f64::NEG_INFINITY)?;
    if low.excess <= 0.0 {
        return Ok(low.shifts);
    }
    let mut high = allocate_at(f64::INFINITY)?;
    // The search is the secant method, and bisects whenever a step has not
    // halved the excess. Until both ends of the bracket are finite, it takes
    // growing strides in place of bisecting.
    let (mut next, mut stride, mut last) = (*log_multiplier, 1.0_f64, [f64::NAN; 2]);
    for _ in 0..MOST_MULTIPLIER_TRIALS {
        let tried = allocate_at(next)?;
        let excess = tried.excess;
        let total_shift: f64 = tried.shifts.iter().map(|shift| shift.abs()).sum();
        *log_multiplier = next;
        if excess.abs() <= EXCESS_TOLERANCE * total_shift {
            return Ok(tried.shifts);
        }
        *(if excess > 0.0 { &mut low } else { &mut high }) = tried;
        let is_narrow =
            high.log_multiplier - low.log_multiplier <= BRACKET_TOLERANCE * next.abs().max(1.0);
        if is_narrow {
            break;
        }
        let [last_tried, last_excess] = std::mem::replace(&mut last, [next, excess]);
        let secant = next - excess * (next - last_tried) / (excess - last_excess);
        next = if secant > low.log_multiplier
            && secant < high.log_multiplier
            && 2.0 * excess.abs() < last_excess.abs()
        {
            secant
        } else if low.log_multiplier.is_finite() && high.log_multiplier.is_finite() {
            middle(low.log_multiplier, high.log_multiplier)
        } else {
            stride = (stride * stride + 1.0).min(LONGEST_STRIDE);
            next + (stride / STRIDE_DIVISOR).copysign(excess)
        };
    }
    // Between `low` and `high` lies a coverage that spends just the budget.
    // Interpolating also splits the budget among linear terms, whose shifts
    // jump when the multiplier passes their slope.
    let part = high.excess / (high.excess - low.excess);
    let pairs = high.shifts.iter().zip(&low.shifts);
    let between = |(&less, &more): (&f64, &f64)| match part > 0.5 {
        true => more - (more - less) * low.excess / (low.excess - high.excess),
        false => less + (more - less) * part,
    };
    Ok(pairs.map(between).collect())
}

/// Returns the midpoint of `low` and `high`. If they are of very different
/// sizes, it is taken on a logarithmic scale.
fn middle(low: f64, high: f64) -> f64 {
    let [from, to] = [low, high].map(libm::asinh);
    match to - from > 1.0 {
        true => libm::sinh(from.midpoint(to)),
        false => low.midpoint(high),
    }
}
