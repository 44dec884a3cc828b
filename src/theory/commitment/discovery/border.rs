//! Locates the border between two best-response regions by bisection.
//!
//! A border is a hyperplane through the origin, so its normal determines it.
//! Bisection along a line brackets one point of the border. Bisection along
//! nearby parallel lines then gives the normal, one entry at a time. Positions
//! and widths are shares of the line's length.

use super::{LeaderVector, Oracle, between};
use crate::base::watch::Stopped;

/// Bisection stops at a bracket this narrow, because floats can resolve little
/// less.
const NARROWEST_BRACKET: f64 = 1e-14;
/// A region that is thinner than this along the line is passed over, and an
/// offset that fails below this size is not shrunk further.
const THINNEST_REGION: f64 = 1e-10;
/// The width to which a crossing is first bracketed, to learn which neighbour
/// lies beyond it. A narrower bracket costs more queries on borders that turn
/// out to be known.
const FIRST_BRACKET: f64 = 1e-4;
/// Before a normal is measured, the crossing is bracketed this many times more
/// finely than the accuracy asks, since its error enters every entry.
const BRACKET_DIVISOR: f64 = 64.0;
/// The first offset is the reach divided by this, and an offset is divided by
/// it again whenever the shifted line misses the border.
const OFFSET_DIVISOR: f64 = 4.0;

/// Where a line leaves one response's region for a neighbour's.
pub struct Crossing {
    from: LeaderVector,
    to: LeaderVector,
    /// The response at the start of the line.
    inside: usize,
    /// The response just beyond the crossing.
    pub neighbour: usize,
    /// The furthest position that is known to be inside.
    low: f64,
    /// The nearest position that is known to be outside.
    high: f64,
    /// The furthest position that is known to be in the neighbour's region.
    far: f64,
}

impl Crossing {
    /// Brackets the first crossing on the line from `from` to `to`. The
    /// response to `from` must be `inside`, and the response to `to` must be
    /// `outside`.
    pub fn find(
        oracle: &mut Oracle,
        from: LeaderVector,
        inside: usize,
        to: LeaderVector,
        outside: usize,
    ) -> Result<Self, Stopped> {
        let mut line = Self {
            from,
            to,
            inside,
            neighbour: outside,
            low: 0.0,
            high: 1.0,
            far: 1.0,
        };
        line.narrow(oracle, FIRST_BRACKET)?;
        Ok(line)
    }

    /// Bisects until the bracket is no wider than `width`. A third response
    /// that turns up in between becomes the neighbour.
    fn narrow(&mut self, oracle: &mut Oracle, width: f64) -> Result<(), Stopped> {
        while self.high - self.low > width.max(NARROWEST_BRACKET) {
            let middle = self.low.midpoint(self.high);
            match oracle.ask(&self.at(middle))? {
                answer if answer == self.inside => self.low = middle,
                answer if answer == self.neighbour => self.high = middle,
                answer => (self.neighbour, self.high, self.far) = (answer, middle, middle),
            }
        }
        Ok(())
    }

    fn at(&self, share: f64) -> LeaderVector {
        between(&self.from, &self.to, share)
    }

    /// Returns a point well within the neighbour's region.
    pub fn beyond(&self) -> LeaderVector {
        self.at(self.high.midpoint(self.far))
    }

    /// Measures the border's normal, which is positive on the inside, with
    /// entries good to about `accuracy`.
    ///
    /// Adding r to coordinate i moves the crossing by s along the line, and
    /// entry i is then s/r. Returns `None` if the crossing is too near a third
    /// region to measure.
    pub fn normal(
        &mut self,
        oracle: &mut Oracle,
        accuracy: f64,
    ) -> Result<Option<LeaderVector>, Stopped> {
        // The reach is how far the line is known to stay in the two regions, on
        // either side of the crossing.
        let reach = loop {
            let (neighbour, reach) = (self.neighbour, self.low.min(self.far - self.high).max(0.0));
            self.narrow(
                oracle,
                (reach * accuracy / BRACKET_DIVISOR).min((self.high - self.low) / 2.0),
            )?;
            if self.neighbour == neighbour && reach > THINNEST_REGION {
                break reach;
            }
            if self.high - self.low <= NARROWEST_BRACKET {
                return Ok(None);
            }
        };
        let mut normal = Vec::new();
        let mut offset = reach / OFFSET_DIVISOR;
        while normal.len() < self.from.len() {
            match self.shifted(oracle, normal.len(), offset, reach, accuracy)? {
                Some(shift) => normal.push(shift / offset),
                None if offset < THINNEST_REGION => return Ok(None),
                None => offset /= OFFSET_DIVISOR,
            }
        }
        Ok(Some(normal))
    }

    /// Returns how far the crossing moves along the line when `offset` is added
    /// to the coordinate `action`. Returns `None` if the shifted line, of
    /// length `reach`, does not cross straight between the same two regions.
    fn shifted(
        &self,
        oracle: &mut Oracle,
        action: usize,
        offset: f64,
        reach: f64,
        accuracy: f64,
    ) -> Result<Option<f64>, Stopped> {
        let here = self.low.midpoint(self.high);
        let [from, to] = [here - reach / 2.0, here + reach / 2.0].map(|share| {
            let mut point = self.at(share);
            point[action] += offset;
            point
        });
        if oracle.ask(&from)? != self.inside || oracle.ask(&to)? != self.neighbour {
            return Ok(None);
        }
        let mut line = Self {
            from,
            to,
            low: 0.0,
            high: 1.0,
            far: 1.0,
            ..*self
        };
        line.narrow(oracle, accuracy * offset / reach)?;
        Ok(
            (line.neighbour == self.neighbour)
                .then(|| (line.low.midpoint(line.high) - 0.5) * reach),
        )
    }
}
