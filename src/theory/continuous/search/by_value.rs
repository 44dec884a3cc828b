//! The summits of a curve that tells only its values.
//!
//! Around each local maximum of the samples, bisection narrows down the
//! *crest*: the stretch whose values rounding cannot tell from the highest. A
//! plateau's crest ends abruptly. A smooth peak's falls away gently, and
//! parabolas through points well down its sides then place it far more closely
//! than the crest does.

use super::local_maximum::LocalMaximum;
use super::sample::CurveSample;
use super::sampled_curve::{CurveFn, SampledCurve, SearchResult};
use crate::theory::continuous::estimate::good_digits;
use crate::theory::continuous::formula::NEAR_UNDERFLOW;

/// Half its width away from a plateau, a curve has fallen by more than this
/// many errors. A peak of order up to 12 has not.
const PLATEAU_FALL_ERRORS: f64 = 1e4;

struct FlatTop {
    top: CurveSample,
    ends: [CurveSample; 2],
    /// The nearest lower sample on each side, unless the crest reaches a wall.
    flanks: [Option<CurveSample>; 2],
    /// The ends of the smooth stretch that it is in.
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

    /// Takes in a sample from between the crest and one flank.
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

    fn climb(&mut self, mut flat_top: FlatTop) -> SearchResult<LocalMaximum> {
        self.narrow(&mut flat_top, 1.0 / 4.0)?;
        let identity = flat_top.top.regime.branches;
        if !self.is_plateau(&flat_top)? {
            return Ok(LocalMaximum::peak(self.centre(&flat_top)?, identity));
        }
        self.narrow(&mut flat_top, 0.0)?;
        if self.is_saturated(&flat_top)? {
            return Ok(LocalMaximum::peak(self.hidden_peak(&flat_top)?, identity));
        }
        let [first, last] = flat_top.ends;
        // An edge at a jump may not belong to the plateau, but an end does.
        let is_at_end = first.position() == self.samples[0].position() && !first.is_limit;
        let mut top = match is_at_end {
            true => first,
            false => self.probe(good_digits(flat_top.middle(), flat_top.width() / 40.0))?,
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

    /// Bisects until each flank is within this share of the crest's width.
    fn narrow(&mut self, flat_top: &mut FlatTop, share: f64) -> SearchResult<()> {
        let mut checked_width = 0.0;
        loop {
            // Equal values on the two sides of a peak look like a crest.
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
                // A curve that rises to a wall mostly does so all the way.
                if flat_top.flanks[1 - side].is_none() && flat_top.width() == 0.0 {
                    point = self
                        .scan
                        .between(end, end + (point - end) / 4.0)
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

    fn is_plateau(&mut self, flat_top: &FlatTop) -> SearchResult<bool> {
        let share = flat_top.width() / self.scan.scale(flat_top.middle());
        if share <= 1e-9 {
            return Ok(false);
        }
        // A very wide crest has no peak that values could place.
        if share > 1e-2 && flat_top.width() > 1e-3 * self.scan.width() {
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

    /// Whether a curve only tends to this crest, which rounding then cuts flat,
    /// as with `1 - exp(-x)`. Away from a true plateau the fall grows as a low
    /// power of the distance, and away from such a crest exponentially.
    fn is_saturated(&mut self, flat_top: &FlatTop) -> SearchResult<bool> {
        // Doubling the distance squares a clear exponential fall, and multiplies
        // a power of order up to 8 by less than this.
        const EXPONENTIAL_GROWTH: f64 = 300.0;
        const MEASURABLE_FALL_ERRORS: f64 = 1e6;
        let has_underflowed =
            |it: &CurveSample| it.value.value != 0.0 && it.value.value.abs() < NEAR_UNDERFLOW;
        if flat_top.ends.iter().any(has_underflowed) {
            return Ok(true);
        }
        for (side, sign) in [(0, -1.0), (1, 1.0)] {
            let edge = flat_top.ends[side].position();
            let (mut step, mut last_fall) = (1e-7 * self.scan.scale(edge), f64::INFINITY);
            while flat_top.flanks[side].is_some() && step < (flat_top.bounds[side] - edge).abs() {
                let fall = flat_top.top.value.value - self.probe(edge + sign * step)?.value.value;
                if fall > MEASURABLE_FALL_ERRORS * flat_top.top.value.error {
                    // A fall from nothing is a jump, and the plateau a real one.
                    if last_fall > 4.0 * flat_top.top.value.error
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

    /// A guess at the peak under a saturated crest, which could be anywhere in it.
    fn hidden_peak(&mut self, flat_top: &FlatTop) -> SearchResult<CurveSample> {
        let (guess, doubt) = match flat_top.flanks.iter().position(Option::is_none) {
            Some(side) => (flat_top.ends[side], flat_top.width()),
            None => (self.probe(flat_top.middle())?, flat_top.width() / 2.0),
        };
        Ok(CurveSample { doubt, ..guess })
    }

    /// The best guess at a peak, with how far off it may be.
    fn centre(&mut self, flat_top: &FlatTop) -> SearchResult<CurveSample> {
        if let Some(side) = flat_top.flanks.iter().position(Option::is_none) {
            return Ok(flat_top.ends[side]);
        }
        let (middle, scale) = (flat_top.middle(), self.scan.scale(flat_top.middle()));
        let mut doubt = 2.0 * flat_top.width() + self.scan.resolution(middle);
        let room = (middle - flat_top.bounds[0]).min(flat_top.bounds[1] - middle);
        let mut step = (32.0 * flat_top.width()).max(1e-5 * scale).min(room / 2.01);
        // A narrow bell is a parabola only near its top, and a kink nowhere.
        let short = 1e4 * flat_top.width();
        if 2.0 * short < step && flat_top.width() > 1e3 * self.scan.resolution(middle) {
            let (near, far) = (
                self.vertex(&flat_top.top, short)?,
                self.vertex(&flat_top.top, 2.0 * short)?,
            );
            step = if far.drop > 3.0 * near.drop {
                short
            } else {
                step
            };
        }
        if step > 2.0 * flat_top.width() && step > 1e-8 * scale {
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
            let error = correction.abs() + near.noise + (shift * (order - 2.0) / 8.0).abs();
            let reach = doubt.max(1e-7 * scale);
            // An order near 0 is not trusted, since it means that both steps
            // went beyond the peak.
            if order > 0.4 && error < reach && (vertex - middle).abs() < reach {
                let mut top = self.probe(vertex)?;
                top.value.error += 1e-5 * near.drop;
                if !flat_top.top.beats(&top) {
                    top.doubt = error.max(1e-11 * scale);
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

    /// Of the parabola through `centre` and the points a step to either side.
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
    /// From the centre.
    shift: f64,
    /// How far rounding in the values can have moved it.
    noise: f64,
    /// The mean fall from the centre to the two sides.
    drop: f64,
}

/// The runs of level samples that no neighbour beats, in one smooth stretch.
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
