//! The points at which an interval is first looked at.

/// Near zero, each point is this share of the last, unless that would take too
/// many.
const GEOMETRIC_RATIO: f64 = 2.0 / 3.0;
const MOST_GEOMETRIC_STEPS: f64 = 200.0;

/// An even grid, with a geometric one around zero, since a generous bound such
/// as `between 0 and 1e6` often leaves everything of interest in one cell.
#[derive(Debug, Clone)]
pub struct Scan {
    pub low: f64,
    pub high: f64,
    /// In order, with both ends.
    pub points: Vec<f64>,
    /// Of the even grid.
    steps: usize,
}

/// The length beside which a distance near zero is small or large. A very wide
/// interval may only be standing in for no bound at all.
fn unit(width: f64) -> f64 {
    width.min(1e3)
}

impl Scan {
    /// `count` is at least 2.
    pub fn new(low: f64, high: f64, count: usize) -> Self {
        let (width, cells) = (high - low, (count - 1) as f64);
        let even = (1..count - 1).map(|step| low + width * step as f64 / cells);
        let (furthest, nearest) = (3.7 * width / cells, 1e-7 * unit(width));
        let ratio = libm::pow(nearest / furthest, 1.0 / MOST_GEOMETRIC_STEPS).min(GEOMETRIC_RATIO);
        let distances = std::iter::successors(Some(furthest), |distance| Some(distance * ratio));
        let near_zero = distances.take_while(|&distance| distance > nearest);
        let inside = even
            .chain(near_zero.flat_map(|distance| [-distance, distance]))
            .chain([0.0])
            .filter(|&point| low < point && point < high);
        let mut points: Vec<f64> = inside.chain([low, high]).collect();
        points.sort_by(f64::total_cmp);
        points.dedup();
        Self {
            low,
            high,
            points,
            steps: count - 1,
        }
    }

    /// With 16 times the steps, if that is neither very few nor too many.
    pub fn finer(&self) -> Self {
        const MOST_FINER_STEPS: usize = 4_000_000;
        let times = 16.max(2000 / self.steps).min(MOST_FINER_STEPS / self.steps);
        Self::new(self.low, self.high, times * self.steps + 1)
    }

    pub fn width(&self) -> f64 {
        self.high - self.low
    }

    /// The points strictly inside a part of the interval. A short part gets a
    /// few of its own.
    pub fn inside(&self, low: f64, high: f64) -> Vec<f64> {
        const FEWEST_INSIDE_POINTS: u8 = 15;
        let is_inside = |&point: &f64| low < point && point < high;
        let first = self.points.partition_point(|&point| point <= low);
        let end = self.points.partition_point(|&point| point < high);
        let mut points = self.points[first..end.max(first)].to_vec();
        if points.len() < FEWEST_INSIDE_POINTS.into() {
            let even =
                |step| low + (high - low) * f64::from(step) / f64::from(FEWEST_INSIDE_POINTS + 1);
            points = (1..=FEWEST_INSIDE_POINTS)
                .map(even)
                .filter(is_inside)
                .collect();
            points.dedup();
        }
        points
    }

    /// The length beside which a distance near `point` is small or large.
    pub fn scale(&self, point: f64) -> f64 {
        point.abs().max(1e-3 * unit(self.width())).min(self.width())
    }

    /// Floats go on far below this, but formulas underflow there.
    fn nearly_zero(&self) -> f64 {
        1e-45 * unit(self.width())
    }

    /// How wide rounding can make a border at `point`.
    pub fn blur(&self, point: f64) -> f64 {
        1e-12 * point.abs() + 1e-13 * unit(self.width())
    }

    /// The least distance from `point` that is worth telling from none.
    pub fn resolution(&self, point: f64) -> f64 {
        match point.abs() > self.nearly_zero() {
            true => f64::EPSILON * point.abs(),
            false => self.nearly_zero(),
        }
    }

    /// Where to look next between two points, in either order, unless they are
    /// as close as can be.
    #[inline]
    pub fn between(&self, from: f64, to: f64) -> Option<f64> {
        // A border is often at zero itself, which halving would be slow to
        // show.
        let middle = match (from, to) {
            (0.0, other) | (other, 0.0) => other / 1024.0,
            _ if (from < 0.0) != (to < 0.0) => 0.0,
            _ => from + (to - from) / 2.0,
        };
        let is_new = middle != from && middle != to;
        (is_new && from.abs().max(to.abs()) > self.nearly_zero()).then_some(middle)
    }
}
