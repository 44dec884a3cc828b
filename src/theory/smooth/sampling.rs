//! Spreads points over a box, and picks those from which to climb.
//!
//! The points come from a stream of their own with a fixed seed. So a search
//! repeats exactly, and it takes no draws from a script's stream.

use super::program::unit_of;
use crate::base::stream::{Stream, StreamKey};
use crate::theory::sparse::Bounds;

/// Of the coordinates of a point that favours faces, this share lies on each
/// end.
const END_SHARE: f64 = 0.25;
/// A logarithmic coordinate is nearly even within this many units of zero.
const EVEN_UNITS: f64 = 0.3;
/// Only this many of the best samples can be picked as starts, since picking
/// takes time in the square of their number.
const MOST_RANKED: usize = 400;

/// How a point's coordinates are spread over their ranges.
#[derive(Debug, Clone, Copy)]
enum Spread {
    Even,
    /// They crowd towards zero, in case the bounds are only generous.
    Logarithmic,
}

/// A Latin hypercube, with extra weight on the faces and corners of the box,
/// where optima often are.
#[derive(Debug, Clone)]
pub struct Design {
    /// Each point's spread, with its coordinates from 0 to 1.
    points: Vec<(Spread, Vec<f64>)>,
}

impl Design {
    /// Makes `count` points. Designs with different `seed`s are unrelated.
    pub fn new(dimensions: usize, count: usize, seed: u64) -> Self {
        let mut stream = Stream::new(StreamKey::of_seed(seed, dimensions as u64));
        let spread = |point: usize| [Spread::Logarithmic, Spread::Even][point % 2];
        let mut points: Vec<_> = (0..count).map(|it| (spread(it), Vec::new())).collect();
        for first in (0..2).cycle().take(2 * dimensions) {
            let mut strata: Vec<usize> = (0..(count + 1 - first) / 2).collect();
            let total = strata.len() as f64;
            for (position, point) in points.iter_mut().enumerate().skip(first).step_by(2) {
                let stratum = strata.swap_remove(stream.position(strata.len()));
                let share = (stratum as f64 + stream.uniform()) / total;
                // The first two points are opposite corners, every seventh is
                // some corner, and every third favours the faces.
                let end_share = match position {
                    _ if position % 7 == 6 && dimensions > 1 => 0.5,
                    _ if position % 3 == 2 && dimensions > 1 => END_SHARE,
                    _ => 0.0,
                };
                point.1.push(match stream.uniform() {
                    _ if position < 2 => position as f64,
                    draw if draw < end_share => 0.0,
                    draw if draw > 1.0 - end_share => 1.0,
                    _ => share,
                });
            }
        }
        Self { points }
    }

    pub fn len(&self) -> usize {
        self.points.len()
    }

    /// Returns one coordinate of a point, within a finite `range`.
    pub fn coordinate(&self, point: usize, dimension: usize, range: Bounds) -> f64 {
        let (spread, shares) = &self.points[point];
        let between = |low: f64, high: f64| low + shares[dimension] * (high - low);
        range.nearest(match spread {
            _ if shares[dimension] == 1.0 => range.high,
            Spread::Logarithmic if shares[dimension] > 0.0 && range.width() > 0.0 => {
                let (centre, unit) = (range.nearest(0.0), EVEN_UNITS * unit_of(range));
                let warped = |end: f64| libm::asinh((end - centre) / unit);
                centre + unit * libm::sinh(between(warped(range.low), warped(range.high)))
            }
            Spread::Logarithmic | Spread::Even => between(range.low, range.high),
        })
    }
}

/// Returns a squared distance between two points of a box. It counts their
/// differences against both the box's widths and the points' own sizes.
pub fn distance(a: &[f64], b: &[f64], ranges: &[Bounds]) -> f64 {
    let term = |((a, b), range): ((&f64, &f64), &Bounds)| {
        let size = (a.abs() + b.abs() + unit_of(*range)).min(range.width());
        if a == b {
            0.0
        } else {
            (a - b) * (a - b) / (size * size)
        }
    };
    a.iter().zip(b).zip(ranges).map(term).sum()
}

/// Picks up to `count` of the `samples`, which must be sorted with the best
/// first, by nearest-better clustering (Preuss, 2010). A sample that is far
/// from every better one is likely to lie on a hill of its own.
pub fn cluster_leaders(samples: &[&[f64]], ranges: &[Bounds], count: usize) -> Vec<usize> {
    let isolation = |rank: usize| {
        let better = samples[..rank].iter();
        let distances = better.map(|other| distance(samples[rank], other, ranges));
        (rank, distances.fold(f64::INFINITY, f64::min))
    };
    let mut ranked: Vec<_> = (0..samples.len().min(MOST_RANKED)).map(isolation).collect();
    ranked.retain(|&(_, distance)| distance > 0.0);
    ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
    ranked.into_iter().take(count).map(|it| it.0).collect()
}
