//! The points at which an interval is first sampled, and the lengths against
//! which the search judges distances in it.

/// Each point of the geometric grid is this share of the one before, unless
/// that would take more than [`MOST_GEOMETRIC_STEPS`].
const GEOMETRIC_RATIO: f64 = 2.0 / 3.0;
/// The most steps that the geometric grid takes on each side of zero.
const MOST_GEOMETRIC_STEPS: f64 = 200.0;
/// The geometric grid starts this many cells of the even grid from zero.
const GEOMETRIC_START_CELLS: f64 = 3.7;
/// The geometric grid ends this share of the [`unit()`] from zero.
const GEOMETRIC_END: f64 = 1e-7;
/// The [`unit()`] of any interval that is wider than this. A very wide interval
/// may only be standing in for no bound at all.
const LARGEST_UNIT: f64 = 1e3;
/// A finer scan usually has this many times the steps.
const FINER_FACTOR: usize = 16;
/// A finer scan has about this many steps at least, however coarse the first.
const FEWEST_FINER_STEPS: usize = 2000;
/// A finer scan has at most this many steps, which bounds its time and memory.
const MOST_FINER_STEPS: usize = 4_000_000;
/// A part of the interval with fewer points than this gets this many of its
/// own.
const FEWEST_INSIDE_POINTS: u8 = 15;
/// The scale near zero, as a share of the [`unit()`]. Without a floor, relative
/// tolerances would vanish there.
const LEAST_SCALE: f64 = 1e-3;
/// Points within this share of the [`unit()`] of zero are not told apart.
/// Floats go on far below that, but formulas underflow there.
const NEARLY_ZERO: f64 = 1e-45;
/// Rounding can widen a border by this share of its position.
const RELATIVE_BLUR: f64 = 1e-12;
/// Rounding can also widen a border by this share of the [`unit()`], which is
/// all that counts at zero.
const BLUR_AT_ZERO: f64 = 1e-13;
/// Bisection of a bracket that ends at zero divides its other end by this.
const ZERO_APPROACH_FACTOR: f64 = 1024.0;

/// An even grid, with a geometric one around zero, since a generous bound such
/// as `between 0 and 1e6` often leaves everything of interest in one cell.
#[derive(Debug, Clone)]
pub struct Scan {
    pub low: f64,
    pub high: f64,
    /// The points of both grids in rising order, with both ends of the
    /// interval.
    pub points: Vec<f64>,
    /// The number of cells in the even grid.
    steps: usize,
}

/// Returns the length beside which a distance near zero is small or large.
fn unit(width: f64) -> f64 {
    width.min(LARGEST_UNIT)
}

impl Scan {
    /// Makes a scan whose even grid has `count` points, which must be at least
    /// 2.
    pub fn new(low: f64, high: f64, count: usize) -> Self {
        let (width, cells) = (high - low, (count - 1) as f64);
        let even = (1..count - 1).map(|step| low + width * step as f64 / cells);
        let (furthest, nearest) = (
            GEOMETRIC_START_CELLS * width / cells,
            GEOMETRIC_END * unit(width),
        );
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

    /// Returns a scan with [`FINER_FACTOR`] times the steps, if that is neither
    /// very few nor too many.
    pub fn finer(&self) -> Self {
        let times = FINER_FACTOR
            .max(FEWEST_FINER_STEPS / self.steps)
            .min(MOST_FINER_STEPS / self.steps);
        Self::new(self.low, self.high, times * self.steps + 1)
    }

    pub fn width(&self) -> f64 {
        self.high - self.low
    }

    /// Returns the points strictly between `low` and `high`. A short part of
    /// the interval gets a few evenly spaced points of its own.
    pub fn inside(&self, low: f64, high: f64) -> Vec<f64> {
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

    /// Returns the length beside which a distance near `point` is small or
    /// large. It is the size of `point`, with a floor near zero, and is never
    /// more than the interval's width.
    pub fn scale(&self, point: f64) -> f64 {
        point
            .abs()
            .max(LEAST_SCALE * unit(self.width()))
            .min(self.width())
    }

    /// Returns the size below which a point is not told from zero.
    fn nearly_zero(&self) -> f64 {
        NEARLY_ZERO * unit(self.width())
    }

    /// Returns how wide rounding can make a border at `point`.
    pub fn blur(&self, point: f64) -> f64 {
        RELATIVE_BLUR * point.abs() + BLUR_AT_ZERO * unit(self.width())
    }

    /// Returns the least distance from `point` that is worth telling from none:
    /// about the spacing of floats there.
    pub fn resolution(&self, point: f64) -> f64 {
        match point.abs() > self.nearly_zero() {
            true => f64::EPSILON * point.abs(),
            false => self.nearly_zero(),
        }
    }

    /// Returns the point at which to bisect between two points, given in either
    /// order, or `None` if they are as close as can be.
    #[inline]
    pub fn between(&self, from: f64, to: f64) -> Option<f64> {
        // A border is often at zero itself, which halving would be slow to
        // show.
        let middle = match (from, to) {
            (0.0, other) | (other, 0.0) => other / ZERO_APPROACH_FACTOR,
            _ if (from < 0.0) != (to < 0.0) => 0.0,
            _ => from + (to - from) / 2.0,
        };
        let is_new = middle != from && middle != to;
        (is_new && from.abs().max(to.abs()) > self.nearly_zero()).then_some(middle)
    }
}
