//! The description of a linear or quadratic program.

/// The least and the greatest value of a variable or a row. Either may be
/// infinite.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bounds {
    pub low: f64,
    pub high: f64,
}

impl Bounds {
    pub const FREE: Self = Self::new(f64::NEG_INFINITY, f64::INFINITY);
    pub const NOT_NEGATIVE: Self = Self::new(0.0, f64::INFINITY);
    pub const NOT_POSITIVE: Self = Self::new(f64::NEG_INFINITY, 0.0);
    pub const ZERO: Self = Self::at(0.0);

    pub const fn new(low: f64, high: f64) -> Self {
        Self { low, high }
    }

    pub const fn at(value: f64) -> Self {
        Self::new(value, value)
    }

    #[inline]
    pub fn is_fixed(self) -> bool {
        self.low == self.high
    }

    #[inline]
    pub fn width(self) -> f64 {
        self.high - self.low
    }

    /// Returns the value within the bounds that is nearest to `value`.
    #[inline]
    pub fn nearest(self, value: f64) -> f64 {
        value.max(self.low).min(self.high)
    }

    /// Returns how far `value` lies outside the bounds, or 0 if it is within
    /// them.
    #[inline]
    pub fn violation(self, value: f64) -> f64 {
        (self.low - value).max(value - self.high).max(0.0)
    }

    /// Returns the bounds on `(value - origin) / unit`, for a positive `unit`.
    #[inline]
    pub fn relative_to(self, origin: f64, unit: f64) -> Self {
        Self::new((self.low - origin) / unit, (self.high - origin) / unit)
    }

    #[inline]
    pub fn intersection(self, other: Self) -> Self {
        Self::new(self.low.max(other.low), self.high.min(other.high))
    }
}

/// One number of a sparse matrix.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Coefficient {
    pub row: usize,
    pub column: usize,
    pub value: f64,
}

/// The program "maximise c·x + ½ x·Hx, with x and Ax within their bounds".
#[derive(Debug, Clone, Default)]
pub struct SparseProgram {
    /// The vector c, which has an item for each variable.
    pub linear: Vec<f64>,
    /// The symmetric matrix H, with both of its triangles.
    pub quadratic: Vec<Coefficient>,
    /// The matrix A. No place in it may be given twice.
    pub matrix: Vec<Coefficient>,
    /// The bounds of the variables, and then those of the rows.
    pub bounds: Vec<Bounds>,
}

impl SparseProgram {
    #[inline]
    pub fn variables(&self) -> usize {
        self.linear.len()
    }

    #[inline]
    pub fn rows(&self) -> usize {
        self.bounds.len() - self.linear.len()
    }

    /// Empties the program but keeps its memory, for a caller that poses many.
    pub fn clear(&mut self) {
        self.linear.clear();
        self.quadratic.clear();
        self.matrix.clear();
        self.bounds.clear();
    }

    /// Adds a variable, and returns its entry. Every variable must be added
    /// before the first row.
    pub fn add_variable(&mut self, cost: f64, bounds: Bounds) -> usize {
        debug_assert_eq!(self.rows(), 0);
        self.linear.push(cost);
        self.bounds.push(bounds);
        self.linear.len() - 1
    }

    /// Adds a row from pairs of a variable and its coefficient, and returns the
    /// row's entry.
    pub fn add_row(&mut self, terms: impl Iterator<Item = (usize, f64)>, bounds: Bounds) -> usize {
        let row = self.rows();
        let terms = terms.filter(|&(_, value)| value != 0.0);
        (self.matrix).extend(terms.map(|(column, value)| Coefficient { row, column, value }));
        self.bounds.push(bounds);
        self.bounds.len() - 1
    }

    pub fn objective(&self, values: &[f64]) -> f64 {
        let linear = self.linear.iter().zip(values).map(|(cost, it)| cost * it);
        let quadratic =
            (self.quadratic.iter()).map(|it| 0.5 * it.value * values[it.row] * values[it.column]);
        linear.chain(quadratic).sum()
    }
}
