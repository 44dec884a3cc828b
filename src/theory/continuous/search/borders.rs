//! Cuts a curve into smooth pieces, by bisection between samples whose regimes
//! differ.

use super::sample::Sample;
use super::scan::Scan;
use super::survey::{Curve, Searched, Survey};
use crate::theory::continuous::error::ContinuousError;

/// For each point of the scan. A border takes about 60.
const MOST_PROBES: usize = 4000;
/// The probes made in one very short stretch. Near a double root, rounding can
/// change the regime from each float to the next, and bisection would try all.
#[derive(Default)]
struct Crowd {
    start: f64,
    probes: usize,
}

impl Crowd {
    const MOST: usize = 600;

    /// Whether to look between two samples whose regimes differ.
    fn admits(&mut self, left: &Sample, right: &Sample, scan: &Scan) -> bool {
        let short = 1e-7 * scan.scale(left.position());
        if right.position() - left.position() > short {
            return true;
        }
        if (left.position() - self.start).abs() > short {
            (self.start, self.probes) = (left.position(), 0);
        }
        self.probes += 1;
        let is_break = !left.shares_piece_with(right) || left.regime.turns != right.regime.turns;
        is_break && self.probes <= Self::MOST
    }
}

impl<C: Curve> Survey<'_, C> {
    /// Afterwards, neighbours whose regimes differ are as close as can be.
    pub(super) fn split(&mut self) -> Searched<()> {
        if (self.samples.windows(2)).all(|pair| pair[0].regime == pair[1].regime) {
            return Ok(());
        }
        let mut probes_left = MOST_PROBES * self.scan.points.len();
        let (mut ahead, mut crowd) = (Vec::new(), Crowd::default());
        for next in std::mem::take(&mut self.samples) {
            let start = self.samples.len();
            ahead.push(next);
            while let Some(&right) = ahead.last() {
                let left = self.samples.last().filter(|it| it.regime != right.regime);
                if let Some(&left) = left
                    && crowd.admits(&left, &right, self.scan)
                    && let Some(probe) = self.probe_between(&left, &right)?
                {
                    probes_left =
                        (probes_left.checked_sub(1)).ok_or(ContinuousError::TooManyPieces)?;
                    ahead.push(probe);
                    continue;
                }
                // Only the probes at the ends of a regime are worth keeping.
                if let [.., before, last] = &self.samples[..]
                    && self.samples.len() > start
                    && [before, last].iter().all(|it| it.regime == right.regime)
                {
                    self.samples.pop();
                }
                self.samples.extend(ahead.pop());
            }
        }
        Ok(())
    }
}
