//! Finds the local maxima of a curve that tells only its values.
//!
//! Around each local maximum of the samples, bisection narrows down the *flat
//! top*: the stretch whose values rounding cannot tell from the highest. Its
//! *flanks* are the nearest samples on each side that are clearly lower. A
//! plateau's flat top ends abruptly. A smooth peak's falls away gently, and
//! parabolic interpolation through points well down its sides then places the
//! peak far more closely than the flat top does.
//!
//! For example, floats cannot tell 1 − (x − 1)² from 1 within about 1e-8 of its
//! peak. At 1e-5 to either side it has fallen by 1e-10, and the parabola through
//! those points has its vertex within about 1e-11 of the peak.
//!
//! A *side* is 0 for the left and 1 for the right.

use super::local_maximum::LocalMaximum;
use super::sample::CurveSample;
use super::sampled_curve::{CurveFn, SampledCurve, SearchResult};
use crate::theory::continuous::estimate::good_digits;
use crate::theory::continuous::formula::NEAR_UNDERFLOW;

/// Half its width away from a plateau, a curve has fallen by more than this
/// many errors. A peak of order up to 12 has not.
const PLATEAU_FALL_ERRORS: f64 = 1e4;
/// A flat top is first narrowed until its flanks are within this share of its
/// width, which is enough to tell a peak from a plateau.
const ROUGH_FLANK_GAP: f64 = 1.0 / 4.0;
/// A probe towards a maximum at a bound is this many times nearer to the bound
/// than bisection would put it.
const BOUND_APPROACH_FACTOR: f64 = 4.0;
/// A flat top no wider than this share of the scale is a peak.
const NARROWEST_PLATEAU: f64 = 1e-9;
/// A flat top is a plateau if it is wider than this share of the scale, and
/// also wider than [`WIDEST_PEAK_OF_INTERVAL`] allows.
const WIDEST_PEAK_OF_SCALE: f64 = 1e-2;
/// The share of the interval's width that goes with [`WIDEST_PEAK_OF_SCALE`].
/// It matters near zero, where the scale is small.
const WIDEST_PEAK_OF_INTERVAL: f64 = 1e-3;
/// A plateau's middle is rounded as if it were in doubt by the width over this,
/// which gives a short decimal well inside the plateau.
const PLATEAU_ROUNDING_DIVISOR: f64 = 40.0;
/// The test for saturation starts this share of the scale from a flat top.
const FIRST_SATURATION_STEP: f64 = 1e-7;
/// The test for saturation judges the first fall of more than this many errors,
/// so that rounding cannot distort the ratio of two falls.
const MEASURABLE_FALL_ERRORS: f64 = 1e6;
/// A fall of at most this many errors counts as none.
const NONZERO_FALL_ERRORS: f64 = 4.0;
/// A fall is exponential if doubling the distance multiplies it by more than
/// this. Doubling squares an exponential fall, measured in errors, but
/// multiplies a power of order up to 8 by at most 256.
const EXPONENTIAL_GROWTH: f64 = 300.0;
/// A parabola is usually fitted to points at least this many widths of the flat
/// top from its middle, where the fall is far more than rounding.
const PARABOLA_STEP_WIDTHS: f64 = 32.0;
/// A parabola's step is usually also at least this share of the scale. Rounding
/// spoils a shorter step, and the peak's higher terms spoil a longer one.
const PARABOLA_STEP_OF_SCALE: f64 = 1e-5;
/// The nearer bound is at least this many steps from a peak, so that the probes
/// at two steps stay inside the smooth stretch.
const PARABOLA_STEPS_TO_BOUND: f64 = 2.01;
/// No parabola is fitted unless its step is more than this share of the scale.
const LEAST_PARABOLA_STEP: f64 = 1e-8;
/// The step that is tried for a narrow bell curve, in widths of the flat top.
const SHORT_STEP_WIDTHS: f64 = 1e4;
/// A flat top no wider than this many times the resolution of floats is taken
/// for a kink, for which the short step is not tried.
const KINK_RESOLUTIONS: f64 = 1e3;
/// The short step is kept if doubling it multiplies the fall by more than this.
/// The ratio is 4 for a parabola and 2 for a kink.
const LEAST_PARABOLIC_RATIO: f64 = 3.0;
/// A fitted vertex is trusted only if the fall grows faster than this power of
/// the distance.
const LEAST_PEAK_ORDER: f64 = 0.4;
/// A vertex's error includes its shift, times the departure of the peak's order
/// from 2, over this. A larger value trusts parabolas more on other shapes.
const ORDER_ERROR_DIVISOR: f64 = 8.0;
/// A vertex may always lie this share of the scale from the middle of the flat
/// top, and err by as much, however narrow the flat top is.
const LEAST_VERTEX_REACH: f64 = 1e-7;
/// This share of the fall over one step is added to the error of the value at a
/// vertex, so that noise in the best sample does not reject the vertex.
const VERTEX_VALUE_ERROR: f64 = 1e-5;
/// A vertex is in doubt by at least this share of the scale.
const LEAST_VERTEX_DOUBT: f64 = 1e-11;

/// The stretch around a local maximum whose values tie with the highest.
struct FlatTop {
    /// The highest sample so far.
    top: CurveSample,
    /// The outermost samples that tie with `top`.
    ends: [CurveSample; 2],
    /// The nearest lower sample on each side, or `None` where the flat top
    /// reaches a bound.
    flanks: [Option<CurveSample>; 2],
    /// The ends of the smooth stretch that the flat top is in.
    bounds: [f64; 2],
}

impl FlatTop {
    fn width(&self) -> f64 {
        self.ends[1].position() - self.ends[0].position()
    }

    fn middle(&self) -> f64 {
        self.ends[0].position() + self.width() / 2.0
    }

    /// Starts again from a sample that beats the top.
    fn rise_to(&mut self, top: CurveSample, flanks: [Option<CurveSample>; 2]) {
        (self.top, self.ends, self.flanks) = (top, [top; 2], flanks);
    }

    /// Takes in a sample from between the flat top and its flank on this
    /// `side`.
    fn absorb(&mut self, probe: CurveSample, side: usize) {
        if probe.beats(&self.top) {
            let mut flanks = self.flanks;
            flanks[1 - side] = Some(self.ends[side]);
            self.rise_to(probe, flanks);
        } else if self.top.beats(&probe) {
            self.flanks[side] = Some(probe);
        } else {
            self.ends[side] = probe;
            if probe.is_above(&self.top) {
                self.top = probe;
            }
        }
    }
}

impl<C: CurveFn> SampledCurve<'_, C> {
    pub(super) fn maxima_by_value(&mut self) -> SearchResult<Vec<LocalMaximum>> {
        let (mut maxima, mut start) = (Vec::new(), 0);
        for end in 1..=self.samples.len() {
            if !self.is_joined(end) {
                for flat_top in flat_tops(&self.samples[start..end]) {
                    maxima.push(self.climb(flat_top)?);
                }
                start = end;
            }
        }
        Ok(maxima)
    }

    /// Refines a flat top into a peak or a plateau.
    fn climb(&mut self, mut flat_top: FlatTop) -> SearchResult<LocalMaximum> {
        self.narrow(&mut flat_top, ROUGH_FLANK_GAP)?;
        let identity = flat_top.top.regime.branches;
        if !self.is_plateau(&flat_top)? {
            return Ok(LocalMaximum::peak(self.centre(&flat_top)?, identity));
        }
        self.narrow(&mut flat_top, 0.0)?;
        if self.is_saturated(&flat_top)? {
            return Ok(LocalMaximum::peak(self.hidden_peak(&flat_top)?, identity));
        }
        let [first, last] = flat_top.ends;
        // A plateau's edge at a jump may not belong to it, but the curve's
        // first point does. Any other plateau is reported by its middle.
        let is_at_end = first.position() == self.samples[0].position() && !first.is_limit;
        let mut top = match is_at_end {
            true => first,
            false => self.probe(good_digits(
                flat_top.middle(),
                flat_top.width() / PLATEAU_ROUNDING_DIVISOR,
            ))?,
        };
        if flat_top.top.beats(&top) {
            top = flat_top.top;
        }
        Ok(LocalMaximum {
            first,
            last,
            top,
            identity,
        })
    }

    /// Bisects until each flank is within this `share` of the flat top's width
    /// from it.
    fn narrow(&mut self, flat_top: &mut FlatTop, share: f64) -> SearchResult<()> {
        let mut checked_width = 0.0;
        loop {
            // Equal values on the two sides of a peak look like a flat top, so
            // the middle is checked whenever the width has doubled.
            if flat_top.width() > 2.0 * checked_width {
                checked_width = flat_top.width();
                let probe = self.probe(flat_top.middle())?;
                if probe.beats(&flat_top.top) {
                    flat_top.rise_to(probe, flat_top.ends.map(Some));
                } else if flat_top.top.beats(&probe) {
                    let side = usize::from(probe.position() > flat_top.top.position());
                    (flat_top.ends[side], flat_top.flanks[side]) = (flat_top.top, Some(probe));
                }
            }
            if flat_top.width() < checked_width {
                checked_width = 0.0;
            }
            let next = |side: usize| {
                let (end, flank) = (
                    flat_top.ends[side].position(),
                    flat_top.flanks[side]?.position(),
                );
                let gap = (flank - end).abs();
                let mut point = self.scan.between(end, flank)?;
                // A curve that rises towards a bound mostly does so all the
                // way.
                if flat_top.flanks[1 - side].is_none() && flat_top.width() == 0.0 {
                    point = self
                        .scan
                        .between(end, end + (point - end) / BOUND_APPROACH_FACTOR)
                        .unwrap_or(point);
                }
                (gap > share * flat_top.width()).then_some((gap, point, side))
            };
            let wider = next(0).into_iter().chain(next(1));
            match wider.max_by(|a, b| a.0.total_cmp(&b.0)) {
                Some((_, point, side)) => flat_top.absorb(self.probe(point)?, side),
                None => return Ok(()),
            }
        }
    }

    /// Whether a flat top is truly level, and not a peak flattened by rounding.
    fn is_plateau(&mut self, flat_top: &FlatTop) -> SearchResult<bool> {
        let share = flat_top.width() / self.scan.scale(flat_top.middle());
        if share <= NARROWEST_PLATEAU {
            return Ok(false);
        }
        // A very wide flat top has no peak that values could place.
        if share > WIDEST_PEAK_OF_SCALE
            && flat_top.width() > WIDEST_PEAK_OF_INTERVAL * self.scan.width()
        {
            return Ok(true);
        }
        let mut raised = flat_top.top;
        raised.value.error *= PLATEAU_FALL_ERRORS;
        for (side, sign) in [(0, -1.0), (1, 1.0)] {
            let point = flat_top.middle() + sign * flat_top.width();
            let point = point.max(flat_top.bounds[0]).min(flat_top.bounds[1]);
            if flat_top.flanks[side].is_some() && !raised.beats(&self.probe(point)?) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether a curve only tends to this flat top, which rounding then cuts
    /// level, as with `1 - exp(-x)`. Away from a true plateau the fall grows as
    /// a low power of the distance, and away from a saturated one
    /// exponentially.
    fn is_saturated(&mut self, flat_top: &FlatTop) -> SearchResult<bool> {
        let has_underflowed =
            |it: &CurveSample| it.value.value != 0.0 && it.value.value.abs() < NEAR_UNDERFLOW;
        if flat_top.ends.iter().any(has_underflowed) {
            return Ok(true);
        }
        for (side, sign) in [(0, -1.0), (1, 1.0)] {
            let edge = flat_top.ends[side].position();
            let (mut step, mut last_fall) =
                (FIRST_SATURATION_STEP * self.scan.scale(edge), f64::INFINITY);
            while flat_top.flanks[side].is_some() && step < (flat_top.bounds[side] - edge).abs() {
                let fall = flat_top.top.value.value - self.probe(edge + sign * step)?.value.value;
                if fall > MEASURABLE_FALL_ERRORS * flat_top.top.value.error {
                    // A fall that starts from nothing is a jump, so the plateau
                    // is a real one.
                    if last_fall > NONZERO_FALL_ERRORS * flat_top.top.value.error
                        && fall > EXPONENTIAL_GROWTH * last_fall
                    {
                        return Ok(true);
                    }
                    break;
                }
                (step, last_fall) = (2.0 * step, fall);
            }
        }
        Ok(false)
    }

    /// Guesses at the peak under a saturated flat top. The peak could be
    /// anywhere in it, and the sample's doubt says so.
    fn hidden_peak(&mut self, flat_top: &FlatTop) -> SearchResult<CurveSample> {
        let (guess, doubt) = match flat_top.flanks.iter().position(Option::is_none) {
            Some(side) => (flat_top.ends[side], flat_top.width()),
            None => (self.probe(flat_top.middle())?, flat_top.width() / 2.0),
        };
        Ok(CurveSample { doubt, ..guess })
    }

    /// Returns the best estimate of the peak in a flat top, with its doubt.
    fn centre(&mut self, flat_top: &FlatTop) -> SearchResult<CurveSample> {
        if let Some(side) = flat_top.flanks.iter().position(Option::is_none) {
            return Ok(flat_top.ends[side]);
        }
        let (middle, scale) = (flat_top.middle(), self.scan.scale(flat_top.middle()));
        let mut doubt = 2.0 * flat_top.width() + self.scan.resolution(middle);
        let room = (middle - flat_top.bounds[0]).min(flat_top.bounds[1] - middle);
        let mut step = (PARABOLA_STEP_WIDTHS * flat_top.width())
            .max(PARABOLA_STEP_OF_SCALE * scale)
            .min(room / PARABOLA_STEPS_TO_BOUND);
        // A narrow bell is a parabola only near its top, and a kink nowhere.
        let short = SHORT_STEP_WIDTHS * flat_top.width();
        if 2.0 * short < step && flat_top.width() > KINK_RESOLUTIONS * self.scan.resolution(middle)
        {
            let (near, far) = (
                self.vertex(&flat_top.top, short)?,
                self.vertex(&flat_top.top, 2.0 * short)?,
            );
            step = if far.drop > LEAST_PARABOLIC_RATIO * near.drop {
                short
            } else {
                step
            };
        }
        if step > 2.0 * flat_top.width() && step > LEAST_PARABOLA_STEP * scale {
            let centre = self.probe(middle)?;
            let (near, far) = (
                self.vertex(&centre, step)?,
                self.vertex(&centre, 2.0 * step)?,
            );
            // A parabola overshoots a peak that is flatter than itself.
            let order = libm::log2(far.drop / near.drop);
            let [shift, far_shift] = [near.shift, far.shift].map(|shift| 2.0 * shift / order);
            // Richardson's extrapolation takes out the cubic term.
            let correction = (shift - far_shift) / 3.0;
            let vertex = middle + shift + correction;
            let error =
                correction.abs() + near.noise + (shift * (order - 2.0) / ORDER_ERROR_DIVISOR).abs();
            let reach = doubt.max(LEAST_VERTEX_REACH * scale);
            // An order near 0 is not trusted, since it means that both steps
            // went beyond the peak.
            if order > LEAST_PEAK_ORDER && error < reach && (vertex - middle).abs() < reach {
                let mut top = self.probe(vertex)?;
                top.value.error += VERTEX_VALUE_ERROR * near.drop;
                if !flat_top.top.beats(&top) {
                    top.doubt = error.max(LEAST_VERTEX_DOUBT * scale);
                    return Ok(top);
                }
                doubt = reach;
            }
        }
        Ok(CurveSample {
            doubt,
            ..flat_top.top
        })
    }

    /// Finds the vertex of the parabola through `centre` and the points a
    /// `step` to either side.
    fn vertex(&mut self, centre: &CurveSample, step: f64) -> SearchResult<ParabolaVertex> {
        let left = self.probe(centre.position() - step)?.value;
        let right = self.probe(centre.position() + step)?.value;
        let drop = centre.value.value - (left.value + right.value) / 2.0;
        let shift = |difference: f64| difference * step / (4.0 * drop);
        Ok(ParabolaVertex {
            shift: shift(right.value - left.value),
            noise: shift(left.error + right.error).abs(),
            drop: drop.max(0.0),
        })
    }
}

struct ParabolaVertex {
    /// The vertex's position, less the centre's.
    shift: f64,
    /// How far rounding in the values can have moved the vertex.
    noise: f64,
    /// The mean fall from the centre to the two sides.
    drop: f64,
}

/// Returns the runs of level samples that no neighbour beats, in one smooth
/// stretch.
fn flat_tops(stretch: &[CurveSample]) -> Vec<FlatTop> {
    let bounds = [&stretch[0], &stretch[stretch.len() - 1]].map(CurveSample::position);
    let (mut flat_tops, mut next) = (Vec::new(), 0);
    for (position, top) in stretch.iter().enumerate() {
        let is_level = |other: &&CurveSample| top.ties_with(other) && !other.is_above(top);
        let is_higher = |at: usize| stretch.get(at).is_some_and(|other| other.is_above(top));
        if position < next || is_higher(position.wrapping_sub(1)) {
            continue;
        }
        let last = position + stretch[position + 1..].iter().take_while(is_level).count();
        if is_higher(last + 1) {
            next = last + 1;
            continue;
        }
        let first = position
            - stretch[..position]
                .iter()
                .rev()
                .take_while(is_level)
                .count();
        next = last + 1;
        if !is_higher(first.wrapping_sub(1)) {
            flat_tops.push(FlatTop {
                top: *top,
                ends: [stretch[first], stretch[last]],
                flanks: [first.wrapping_sub(1), last + 1].map(|at| stretch.get(at).copied()),
                bounds,
            });
        }
    }
    flat_tops
}
