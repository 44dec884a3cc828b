//! The global maximum of a function of one action.
//!
//! A search scans the interval, cuts it into smooth pieces at every border
//! that it can find, and then climbs to every summit in each piece. The
//! follower's payoff and the leader's payoff along the follower's reaction are
//! both searched in this way.

mod anomalies;
mod bands;
mod borders;
mod by_slope;
mod by_value;
mod local_maximum;
mod sample;
mod sampled_curve;
mod scan;
mod turns;

pub use local_maximum::{LocalMaximum, keep_best};
pub use sample::CurveSample;
pub use sampled_curve::{CurveFn, SampledCurve, SearchResult};
pub use scan::Scan;

use bands::NearbyBorders;

/// What a curve's samples can be relied on for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Insight {
    /// They have slopes, and their regimes show every jump and kink.
    Slopes,
    Values,
}

impl<C: CurveFn> SampledCurve<'_, C> {
    pub fn find_borders(&mut self, insight: Insight) -> SearchResult<()> {
        self.find_breaks(insight)?;
        self.close_borders(insight)
    }

    /// The first half of [`Self::find_borders`], which leaves samples close
    /// together on the two sides of each border.
    pub fn find_breaks(&mut self, insight: Insight) -> SearchResult<()> {
        self.split()?;
        if insight == Insight::Values {
            self.find_jumps()?;
            self.find_near_misses()?;
            self.split()?;
        }
        Ok(())
    }

    /// The second half, which gives each border a sample of its own.
    pub fn close_borders(&mut self, insight: Insight) -> SearchResult<()> {
        self.close_bands(match insight {
            Insight::Slopes => NearbyBorders::KeepApart,
            Insight::Values => NearbyBorders::Merge,
        })
    }

    /// In order of position. There is at least one.
    pub fn maxima(&mut self, insight: Insight) -> SearchResult<Vec<LocalMaximum>> {
        let mut maxima = match insight {
            Insight::Slopes => self.maxima_by_slope()?,
            Insight::Values => self.maxima_by_value()?,
        };
        if maxima.is_empty() {
            maxima.extend(self.samples.iter().map(|&it| LocalMaximum::peak(it, 0)));
        }
        Ok(maxima)
    }
}
