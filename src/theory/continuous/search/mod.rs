//! The global maximum of a function of one action.
//!
//! A search scans the interval, cuts it into smooth pieces at every border that
//! it can find, and then climbs to every local maximum in each piece. The
//! follower's payoff and the leader's payoff along the follower's reaction are
//! both searched in this way. The parent module defines the terms.
//!
//! Each stage is a method of [`SampledCurve`]:
//!
//! - `borders` bisects between samples whose regimes differ.
//! - `anomalies` finds the breaks that show only in values.
//! - `turns` finds narrow pieces that lie wholly between two samples.
//! - `bands` makes each border one sample, with a limit on either side.
//! - `by_slope` or `by_value` finds the local maxima.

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
pub enum SampleDetail {
    /// The samples have slopes, and their regimes show every jump and kink.
    Slopes,
    /// The samples have no slopes, and their regimes may miss a jump or a kink.
    Values,
}

impl<C: CurveFn> SampledCurve<'_, C> {
    /// Finds every border, and gives each a sample of its own and its limits.
    pub fn find_borders(&mut self, insight: SampleDetail) -> SearchResult<()> {
        self.find_breaks(insight)?;
        self.close_borders(insight)
    }

    /// Leaves samples close together on the two sides of each border. This is
    /// the first half of [`Self::find_borders`].
    pub fn find_breaks(&mut self, insight: SampleDetail) -> SearchResult<()> {
        self.split()?;
        if insight == SampleDetail::Values {
            self.find_jumps()?;
            self.find_near_misses()?;
            self.split()?;
        }
        Ok(())
    }

    /// Gives each border a sample of its own. This is the second half of
    /// [`Self::find_borders`].
    pub fn close_borders(&mut self, insight: SampleDetail) -> SearchResult<()> {
        self.close_bands(match insight {
            SampleDetail::Slopes => NearbyBorders::KeepApart,
            SampleDetail::Values => NearbyBorders::Merge,
        })
    }

    /// Returns the local maxima in order of position. There is at least one.
    pub fn maxima(&mut self, insight: SampleDetail) -> SearchResult<Vec<LocalMaximum>> {
        let mut maxima = match insight {
            SampleDetail::Slopes => self.maxima_by_slope()?,
            SampleDetail::Values => self.maxima_by_value()?,
        };
        if maxima.is_empty() {
            maxima.extend(self.samples.iter().map(|&it| LocalMaximum::peak(it, 0)));
        }
        Ok(maxima)
    }
}
