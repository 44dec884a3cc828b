//! From a coverage to sets of targets, by comb sampling.
//!
//! Lay the targets' chances end to end, and put a comb with teeth 1 apart on
//! them at a random offset. A target is then under a tooth with exactly its
//! chance, and never under two. Chances of ½, ¾ and ¾ give the first two
//! targets at offsets below ¼, the first and last below ½, and otherwise the
//! last two.

use super::coverage::{Coverage, Share};
use crate::base::limits;
use crate::base::stream::Stream;
use crate::base::watch::Watch;
use crate::theory::error::SolveError;
use crate::theory::lp::Precision;
use crate::theory::number::{Number, Rounding};

/// A draw counts chances in whole ticks, with this many between two teeth, so
/// that a chance of 1 never misses.
const TICKS: u64 = 1 << 52;
/// With float chances, two offsets are taken to differ only by rounding if they
/// are within this share of the total coverage, or of 1 if that is greater. No
/// set is listed for the range between them.
const OFFSET_ROUNDING: f64 = 1e-12;

/// A sampler that draws the covered targets for one day after another.
pub struct Rota {
    lengths: Vec<Length>,
    resources: usize,
}

/// A target's chance, as a length under the comb.
struct Length {
    target: usize,
    ticks: u64,
}

impl Rota {
    pub fn new(coverage: &Coverage, resources: usize) -> Self {
        let length = |(target, share): (usize, &Share)| Length {
            target,
            ticks: (share.covered * TICKS as f64).round() as u64,
        };
        let lengths = coverage.shares.iter().enumerate().map(length);
        Self {
            lengths: lengths.filter(|length| length.ticks > 0).collect(),
            resources,
        }
    }

    /// Draws one day's targets, and returns them in order. The targets are
    /// shuffled first, or else one guard's place would give away the others'.
    /// The order of the random draws must never change, because a seed keeps
    /// its results.
    pub fn draw(&mut self, stream: &mut Stream) -> Vec<usize> {
        for last in (1..self.lengths.len()).rev() {
            self.lengths.swap(last, stream.position(last + 1));
        }
        let mut to_tooth = (stream.uniform() * TICKS as f64) as u64;
        let mut covered = Vec::new();
        for length in &self.lengths {
            if to_tooth < length.ticks {
                covered.push(length.target);
                to_tooth += TICKS;
            }
            to_tooth -= length.ticks;
        }
        // Rounding may leave the chances slightly longer than the comb.
        covered.truncate(self.resources);
        covered.sort_unstable();
        covered
    }
}

/// A set of targets, and how often it is the one covered.
pub struct Deployment {
    pub targets: Vec<usize>,
    pub probability: Number,
}

/// Returns the sets that the comb gives if the targets stay in their order,
/// with their probabilities. There is at most one set for each target, and one
/// more.
pub fn deployments(
    coverage: &Coverage,
    precision: Precision,
    watch: &Watch,
) -> Result<Vec<Deployment>, SolveError> {
    let (mut ends, mut total) = (Vec::new(), Number::ZERO);
    let (mut cuts, mut targets) = (vec![Number::ZERO, Number::ONE], Vec::new());
    for target in 0..coverage.shares.len() {
        let chance = coverage.chance(target, precision);
        if chance > Number::ZERO {
            total = total.plus(&chance)?;
            cuts.push(total.modulo(&Number::ONE)?);
            ends.push(total.clone());
            targets.push(target);
        }
    }
    let least_probability = match precision {
        Precision::Float => Number::Float(OFFSET_ROUNDING * total.to_f64().max(1.0)),
        Precision::Exact => Number::ZERO,
    };
    cuts.sort_by(Number::total_cmp);
    let teeth = total.to_whole(Rounding::Up).to_f64() as usize;
    let (mut found, mut items) = (Vec::new(), 0);
    for pair in cuts.windows(2) {
        watch.check()?;
        let probability = pair[1].minus(&pair[0])?;
        if probability <= least_probability {
            continue;
        }
        let offset = pair[0].plus(&probability.over(&Number::integer(2))?)?;
        let mut covered = Vec::new();
        for tooth in 0..teeth {
            let place = offset.plus(&tooth.into())?;
            covered.extend(targets.get(ends.partition_point(|end| *end <= place)));
        }
        items += covered.len() + 1;
        limits::LIST_ITEMS.check(items)?;
        found.push(Deployment {
            targets: covered,
            probability: match precision {
                Precision::Float => Number::Float(probability.to_f64()),
                Precision::Exact => probability.real(),
            },
        });
    }
    Ok(found)
}
