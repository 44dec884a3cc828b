//! The summits of a curve that tells only its values.
//!
//! Around each local maximum of the samples, bisection narrows down the
//! *crest*: the stretch whose values rounding cannot tell from the highest. A
//! plateau's crest ends abruptly. A smooth peak's falls away gently, and
//! parabolas through points well down its sides then place it far more closely
//! than the crest does.

use super::sample::CurveSample;
use super::sampled_curve::{CurveFn, SampledCurve, SearchResult};
use super::summit::Summit;
use crate::theory::continuous::estimate::good_digits;
use crate::theory::continuous::formula::TINY;

/// Half its width away from a plateau, a curve has fallen by more than this
/// many errors. A peak of order up to 12 has not.
const ABRUPT: f64 = 1e4;

struct Crest {
    top: CurveSample,
    ends: [CurveSample; 2],
    /// The nearest lower sample on each side, unless the crest reaches a wall.
    flanks: [Option<CurveSample>; 2],
    /// The ends of the smooth stretch that it is in.
    walls: [f64; 2],
}

impl Crest {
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
    fn meet(&mut self, probe: CurveSample, side: usize) {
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
    pub(super) fn summits_by_value(&mut self) -> SearchResult<Vec<Summit>> {
        let (mut summits, mut start) = (Vec::new(), 0);
        for end in 1..=self.samples.len() {
            if !self.is_joined(end) {
                for crest in crests(&self.samples[start..end]) {
                    summits.push(self.climb(crest)?);
                }
                start = end;
            }
        }
        Ok(summits)
    }

    fn climb(&mut self, mut crest: Crest) -> SearchResult<Summit> {
        self.narrow(&mut crest, 1.0 / 4.0)?;
        let identity = crest.top.regime.branches;
        if !self.is_plateau(&crest)? {
            return Ok(Summit::peak(self.centre(&crest)?, identity));
        }
        self.narrow(&mut crest, 0.0)?;
        if self.is_saturated(&crest)? {
            return Ok(Summit::peak(self.hidden_peak(&crest)?, identity));
        }
        let [first, last] = crest.ends;
        // An edge at a jump may not belong to the plateau, but an end does.
        let is_at_end = first.position() == self.samples[0].position() && !first.is_limit;
        let mut top = match is_at_end {
            true => first,
            false => self.probe(good_digits(crest.middle(), crest.width() / 40.0))?,
        };
        if crest.top.beats(&top) {
            top = crest.top;
        }
        Ok(Summit {
            first,
            last,
            top,
            identity,
        })
    }

    /// Bisects until each flank is within this share of the crest's width.
    fn narrow(&mut self, crest: &mut Crest, share: f64) -> SearchResult<()> {
        let mut sounded = 0.0;
        loop {
            // Equal values on the two sides of a peak look like a crest.
            if crest.width() > 2.0 * sounded {
                sounded = crest.width();
                let probe = self.probe(crest.middle())?;
                if probe.beats(&crest.top) {
                    crest.rise_to(probe, crest.ends.map(Some));
                } else if crest.top.beats(&probe) {
                    let side = usize::from(probe.position() > crest.top.position());
                    (crest.ends[side], crest.flanks[side]) = (crest.top, Some(probe));
                }
            }
            if crest.width() < sounded {
                sounded = 0.0;
            }
            let next = |side: usize| {
                let (end, flank) = (crest.ends[side].position(), crest.flanks[side]?.position());
                let gap = (flank - end).abs();
                let mut point = self.scan.between(end, flank)?;
                // A curve that rises to a wall mostly does so all the way.
                if crest.flanks[1 - side].is_none() && crest.width() == 0.0 {
                    point = self
                        .scan
                        .between(end, end + (point - end) / 4.0)
                        .unwrap_or(point);
                }
                (gap > share * crest.width()).then_some((gap, point, side))
            };
            let wider = next(0).into_iter().chain(next(1));
            match wider.max_by(|a, b| a.0.total_cmp(&b.0)) {
                Some((_, point, side)) => crest.meet(self.probe(point)?, side),
                None => return Ok(()),
            }
        }
    }

    fn is_plateau(&mut self, crest: &Crest) -> SearchResult<bool> {
        let share = crest.width() / self.scan.scale(crest.middle());
        if share <= 1e-9 {
            return Ok(false);
        }
        // A very wide crest has no peak that values could place.
        if share > 1e-2 && crest.width() > 1e-3 * self.scan.width() {
            return Ok(true);
        }
        let mut raised = crest.top;
        raised.value.error *= ABRUPT;
        for (side, sign) in [(0, -1.0), (1, 1.0)] {
            let point = crest.middle() + sign * crest.width();
            let point = point.max(crest.walls[0]).min(crest.walls[1]);
            if crest.flanks[side].is_some() && !raised.beats(&self.probe(point)?) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether a curve only tends to this crest, which rounding then cuts flat,
    /// as with `1 - exp(-x)`. Away from a true plateau the fall grows as a low
    /// power of the distance, and away from such a crest exponentially.
    fn is_saturated(&mut self, crest: &Crest) -> SearchResult<bool> {
        // Doubling the distance squares a clear exponential fall, and multiplies
        // a power of order up to 8 by less than this.
        const GROWTH: f64 = 300.0;
        const CLEAR: f64 = 1e6;
        let has_underflowed =
            |it: &CurveSample| it.value.value != 0.0 && it.value.value.abs() < TINY;
        if crest.ends.iter().any(has_underflowed) {
            return Ok(true);
        }
        for (side, sign) in [(0, -1.0), (1, 1.0)] {
            let edge = crest.ends[side].position();
            let (mut step, mut last_fall) = (1e-7 * self.scan.scale(edge), f64::INFINITY);
            while crest.flanks[side].is_some() && step < (crest.walls[side] - edge).abs() {
                let fall = crest.top.value.value - self.probe(edge + sign * step)?.value.value;
                if fall > CLEAR * crest.top.value.error {
                    // A fall from nothing is a jump, and the plateau a real one.
                    if last_fall > 4.0 * crest.top.value.error && fall > GROWTH * last_fall {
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
    fn hidden_peak(&mut self, crest: &Crest) -> SearchResult<CurveSample> {
        let (guess, doubt) = match crest.flanks.iter().position(Option::is_none) {
            Some(side) => (crest.ends[side], crest.width()),
            None => (self.probe(crest.middle())?, crest.width() / 2.0),
        };
        Ok(CurveSample { doubt, ..guess })
    }

    /// The best guess at a peak, with how far off it may be.
    fn centre(&mut self, crest: &Crest) -> SearchResult<CurveSample> {
        if let Some(side) = crest.flanks.iter().position(Option::is_none) {
            return Ok(crest.ends[side]);
        }
        let (middle, scale) = (crest.middle(), self.scan.scale(crest.middle()));
        let mut doubt = 2.0 * crest.width() + self.scan.resolution(middle);
        let room = (middle - crest.walls[0]).min(crest.walls[1] - middle);
        let mut step = (32.0 * crest.width()).max(1e-5 * scale).min(room / 2.01);
        // A narrow bell is a parabola only near its top, and a kink nowhere.
        let short = 1e4 * crest.width();
        if 2.0 * short < step && crest.width() > 1e3 * self.scan.resolution(middle) {
            let (near, far) = (
                self.vertex(&crest.top, short)?,
                self.vertex(&crest.top, 2.0 * short)?,
            );
            step = if far.drop > 3.0 * near.drop {
                short
            } else {
                step
            };
        }
        if step > 2.0 * crest.width() && step > 1e-8 * scale {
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
                if !crest.top.beats(&top) {
                    top.doubt = error.max(1e-11 * scale);
                    return Ok(top);
                }
                doubt = reach;
            }
        }
        Ok(CurveSample { doubt, ..crest.top })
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
fn crests(stretch: &[CurveSample]) -> Vec<Crest> {
    let walls = [&stretch[0], &stretch[stretch.len() - 1]].map(CurveSample::position);
    let (mut crests, mut next) = (Vec::new(), 0);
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
            crests.push(Crest {
                top: *top,
                ends: [stretch[first], stretch[last]],
                flanks: [first.wrapping_sub(1), last + 1].map(|at| stretch.get(at).copied()),
                walls,
            });
        }
    }
    crests
}
