//! Planes that lie above one type's value throughout a cell.
//!
//! With Eⱼ the weights, D their sum and aⱼ the values, the type's value f has
//! D·(f − r) = Σⱼ Eⱼ·(aⱼ − r) for any r. Each product is bounded by one of
//! McCormick's two planes in Eⱼ and aⱼ. The exponential Eⱼ is then bounded by
//! its chord where it counts for the sum, and by a tangent where it counts
//! against. Taking for r the least f, and for D its least, leaves a plane in x.
//! So does taking both at their greatest.
//!
//! Every error is a product of two ranges' widths, so halving a cell quarters
//! it.
//!
//! For example, with E from ½ to 1 and a − r from −2 to 1, the product is at
//! most (a − r) + 2(1 − E), and at most ½(a − r) + (E − ½). At E = 1 the first
//! is exact.

use super::ranges::{CellInterval, EXP_ERROR, IntervalSide, Lead, Ranges};
use super::value_function::{LogitType, mixed};
use crate::theory::lp::Weight;
use crate::theory::numeric::dot_product_error;

/// If rounding may have moved a log-weight by more than this, its weight is
/// bounded by the ends of its range alone, and not by a chord or a tangent.
const LARGEST_LOG_WEIGHT_ERROR: f64 = 1e-2;
/// The rounding assumed in a lead at a point, as a share of its terms' sizes.
const LEAD_ROUNDING: f64 = 16.0 * f64::EPSILON;
/// The low end of a chord is raised by this share. The low weight was rounded
/// down by `EXP_ERROR`, and the chord must stay above the exponential.
const CHORD_FLATTENING: f64 = 3.0 * EXP_ERROR;
/// A range of log-weights that is wider than this is split near its top, and a
/// narrower one at its midpoint.
const WIDE_LOG_WEIGHT_SPAN: f64 = 4.0;
/// A wide range is split this much further below its top, in log-weight, than
/// the point where the chord is furthest above the exponential. The two rules
/// then nearly agree at `WIDE_LOG_WEIGHT_SPAN`.
const WIDE_SPLIT_OFFSET: f64 = 0.6;

pub struct McCormickEnvelope<'a> {
    kind: &'a LogitType<'a>,
    ranges: &'a Ranges,
    weights: Vec<CellInterval>,
    /// The range of the type's value in the cell.
    pub mean: CellInterval,
}

/// A linear upper bound on one response's product E·(a − r). It is weight × (a
/// − r) + factor × (line − weight), where the line bounds E as `height + slope
/// × (lead − pivot)`.
#[derive(Clone, Copy)]
struct McCormickTerm {
    weight: f64,
    factor: f64,
    height: f64,
    slope: f64,
    pivot: f64,
    /// The term's value at the point for which it was chosen.
    value: f64,
}

/// One response's lead, weight and value at a point.
#[derive(Clone, Copy)]
struct ResponseSample {
    lead: f64,
    weight: f64,
    value: f64,
    /// How far rounding may have moved the lead.
    lead_error: f64,
}

/// Where to split a response's lead, and how much that response adds to the
/// plane's excess over the true value.
pub struct LeadSplit {
    pub response: usize,
    pub lead: f64,
    pub excess: f64,
}

/// The plane r + Σ terms / D, where r is `base` and D is `divisor`. Both are at
/// the same `side` of their ranges.
struct EnvelopePlane {
    side: IntervalSide,
    base: f64,
    divisor: f64,
    terms: Vec<McCormickTerm>,
    /// The plane's value at the point for which it was chosen.
    value: f64,
}

impl<'a> McCormickEnvelope<'a> {
    pub fn new(kind: &'a LogitType<'a>, ranges: &'a Ranges) -> Self {
        let weights = ranges.weights(kind);
        Self {
            mean: CellInterval {
                low: ranges.extreme_mean(&weights, IntervalSide::Low),
                high: ranges.extreme_mean(&weights, IntervalSide::High),
            },
            kind,
            ranges,
            weights,
        }
    }

    /// Returns the plane that is lowest at `x`, by its height in each row,
    /// rounded up.
    pub fn plane_at(&self, x: &[Weight]) -> Vec<f64> {
        let EnvelopePlane {
            base,
            divisor,
            terms,
            ..
        } = self.lowest_plane(&self.samples(x));
        let slack = 2.0 * dot_product_error(terms.len() + 4);
        let up = |value: f64| value + slack * value.abs();
        let mut heights = vec![up(base); self.kind.matrices.leader.rows()];
        let parts = self.kind.responses.iter().zip(&*self.ranges.leads);
        for (term, (response, Lead { lower, upper })) in terms.iter().zip(parts) {
            let leads = if term.factor > 0.0 { upper } else { lower };
            let constant = up(term.factor * (term.height - term.weight) / divisor);
            let (weight, slope) = (term.weight / divisor, term.factor * term.slope / divisor);
            for (height, (value, lead)) in heights.iter_mut().zip(response.ours.iter().zip(leads)) {
                *height += up(weight * (value - base)) + constant + up(slope * (lead - term.pivot));
            }
        }
        heights
    }

    /// Returns a split of the response that adds most to the excess of the
    /// lowest plane at `x`. Only responses whose leads floats can split are
    /// considered.
    pub fn split_at(&self, x: &[Weight]) -> Option<LeadSplit> {
        let samples = self.samples(x);
        let plane = self.lowest_plane(&samples);
        let total: f64 = samples.iter().map(|sample| sample.weight).sum();
        let sum: f64 = samples
            .iter()
            .map(|sample| sample.weight * sample.value)
            .sum();
        let split = |(response, sample): (usize, &ResponseSample)| {
            let [leads, _] = self.ranges.intervals[response];
            let in_term = plane.terms[response].value - sample.weight * (sample.value - plane.base);
            let in_divisor = sample.weight - self.weights[response].end(plane.side);
            let excess = in_term + (in_divisor * (sum / total - plane.base)).max(0.0);
            Some(LeadSplit {
                response,
                lead: middle(leads, self.kind.rationality)
                    .filter(|_| leads.width() > sample.lead_error)?,
                excess: excess / plane.divisor,
            })
        };
        let splits = samples.iter().enumerate().filter_map(split);
        splits.max_by(|a, b| a.excess.total_cmp(&b.excess))
    }

    fn lowest_plane(&self, samples: &[ResponseSample]) -> EnvelopePlane {
        let plane = |side: IntervalSide| {
            let base = self.mean.end(side);
            let total: f64 = self.weights.iter().map(|weight| weight.end(side)).sum();
            let divisor = total * (1.0 + side.sign() * dot_product_error(samples.len()));
            let term = |(response, &sample)| self.term(response, sample, base);
            let terms = Vec::from_iter(samples.iter().enumerate().map(term));
            EnvelopePlane {
                value: base + terms.iter().map(|term| term.value).sum::<f64>() / divisor,
                side,
                base,
                divisor,
                terms,
            }
        };
        let [from_low, from_high] = [IntervalSide::Low, IntervalSide::High].map(plane);
        if from_high.value < from_low.value {
            from_high
        } else {
            from_low
        }
    }

    fn samples(&self, x: &[Weight]) -> Vec<ResponseSample> {
        (0..self.weights.len())
            .map(|response| self.sample(response, x))
            .collect()
    }

    fn sample(&self, response: usize, x: &[Weight]) -> ResponseSample {
        let ([leads, _], own) = (
            self.ranges.intervals[response],
            &self.kind.responses[response],
        );
        let column = &self.ranges.leads[response].upper;
        let lead = mixed(column, x).min(leads.high).max(leads.low);
        let size: f64 = x.iter().map(|x| x.amount * column[x.at].abs()).sum();
        ResponseSample {
            lead,
            weight: own.count * libm::exp(self.kind.rationality * lead),
            value: mixed(&own.ours, x),
            lead_error: LEAD_ROUNDING * size,
        }
    }

    /// Returns whichever of the response's two McCormick bounds is lower at the
    /// sample.
    fn term(&self, response: usize, sample: ResponseSample, base: f64) -> McCormickTerm {
        let ([leads, values], weights) = (self.ranges.intervals[response], self.weights[response]);
        let is_resolved = self.kind.rationality * sample.lead_error <= LARGEST_LOG_WEIGHT_ERROR
            && leads.width() > 0.0;
        let mccormick = |weight: f64, factor: f64| {
            let (height, slope, pivot) = match (factor > 0.0, is_resolved) {
                (true, false) => (weights.high, 0.0, 0.0),
                (false, false) => (weights.low, 0.0, 0.0),
                (true, true) => {
                    let rise = weights.high - weights.low * (1.0 + CHORD_FLATTENING);
                    (weights.high, rise.max(0.0) / leads.width(), leads.high)
                }
                (false, true) => {
                    let height = sample.weight * (1.0 - EXP_ERROR);
                    (height, self.kind.rationality * height, sample.lead)
                }
            };
            let line = height + slope * (sample.lead - pivot);
            McCormickTerm {
                weight,
                factor,
                height,
                slope,
                pivot,
                value: weight * (sample.value - base) + factor * (line - weight),
            }
        };
        let first = mccormick(weights.high, (values.low - base).next_down());
        let second = mccormick(weights.low, (values.high - base).next_up());
        if second.value <= first.value {
            second
        } else {
            first
        }
    }
}

/// Returns the lead at which to split a range, or `None` if the range is too
/// narrow. The split is roughly where the chord is furthest above the
/// exponential: the midpoint of a narrow range, and near the top of a wide one.
fn middle(leads: CellInterval, rationality: f64) -> Option<f64> {
    let span = rationality * leads.width();
    let middle = match span > WIDE_LOG_WEIGHT_SPAN {
        true => leads.high - (libm::log(span) + WIDE_SPLIT_OFFSET) / rationality,
        false => leads.low.midpoint(leads.high),
    };
    let middle = middle.min(leads.high.next_down());
    (span > EXP_ERROR && leads.low < middle).then_some(middle)
}
