//! Locates the border between two best-response regions by bisection.

use super::{LeaderVector, Oracle, between};
use crate::base::watch::Stopped;

/// Bisection cannot resolve less than this, and a region this thin along the
/// line is passed over.
const NARROWEST_BRACKET: f64 = 1e-14;
const THINNEST_REGION: f64 = 1e-10;
const FIRST_BRACKET: f64 = 1e-4;
const BRACKET_DIVISOR: f64 = 64.0;
const OFFSET_DIVISOR: f64 = 4.0;

/// Where a line leaves one response's region for a neighbour's.
pub struct Crossing {
    from: LeaderVector,
    to: LeaderVector,
    inside: usize,
    pub neighbour: usize,
    /// Shares of the way along the line: the last known inside, the first known
    /// outside, and the furthest known to be the neighbour's.
    low: f64,
    high: f64,
    far: f64,
}

impl Crossing {
    /// `from` is answered by `inside`, and `to` by `outside`.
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

    /// A point well within the neighbour's region.
    pub fn beyond(&self) -> LeaderVector {
        self.at(self.high.midpoint(self.far))
    }

    /// The border's normal, positive on the inside, with entries good to about
    /// `accuracy`.
    ///
    /// Adding r to coordinate i moves the crossing by s along the line, and
    /// entry i is then s/r. Gives `None` if the crossing is too near a third
    /// region to measure.
    pub fn normal(
        &mut self,
        oracle: &mut Oracle,
        accuracy: f64,
    ) -> Result<Option<LeaderVector>, Stopped> {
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
