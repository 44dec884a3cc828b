//! Double-double arithmetic (Dekker's): about 32 digits, as the sum of two
//! floats.
//!
//! Floats cannot choose pivots in a game with a penalty of 1e9, or in one whose
//! ties were broken by rounding in its 16th digit. These can, at about ten
//! times the cost, where big integers would take thousands of times.

use std::ops::{Add, AddAssign, Mul, Neg, Sub};

use crate::base::watch::{Stopped, Watch};
use crate::theory::lp::real::{Coefficients, Real};
use crate::theory::lp::vectors::two_sum;
use crate::theory::lp::{Program, Weight};
use crate::theory::number::{Rational, binary_value, nearest_float};

/// 2²⁷ + 1, which cuts a float into halves whose products are exact.
const SPLITTER: f64 = 134_217_729.0;

#[derive(Debug, Clone, Copy, Default)]
pub struct Extended {
    high: f64,
    low: f64,
}

impl Extended {
    pub fn nearest(value: &Rational) -> Self {
        let high = nearest_float(value);
        let rounded = binary_value(high);
        let low = (value.as_relaxed() - rounded.as_relaxed()).to_f64().value();
        Self { high, low }
    }

    /// `small` must not be the larger.
    #[inline(always)]
    fn normalised(large: f64, small: f64) -> Self {
        let high = large + small;
        Self {
            high,
            low: small - (high - large),
        }
    }
}

#[inline(always)]
fn halves(value: f64) -> [f64; 2] {
    let stretched = SPLITTER * value;
    let upper = stretched - (stretched - value);
    [upper, value - upper]
}

impl Add for Extended {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let [sum, lost] = two_sum(self.high, other.high);
        Self::normalised(sum, lost + (self.low + other.low))
    }
}

impl Mul for Extended {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let (product, [a, b], [c, d]) = (
            self.high * other.high,
            halves(self.high),
            halves(other.high),
        );
        let lost = (a * c - product) + a * d + b * c + b * d;
        Self::normalised(
            product,
            lost + (self.high * other.low + self.low * other.high),
        )
    }
}

impl Neg for Extended {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self {
            high: -self.high,
            low: -self.low,
        }
    }
}

impl Sub for Extended {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl AddAssign for Extended {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Real for Extended {
    const FINENESS: f64 = 1e-14;

    #[inline(always)]
    fn of(high: f64) -> Self {
        Self { high, low: 0.0 }
    }

    #[inline(always)]
    fn float(self) -> f64 {
        self.high
    }

    /// One step of Newton's method doubles the float's digits.
    #[inline(always)]
    fn reciprocal(self) -> Self {
        let guess = Self::of(1.0 / self.high);
        guess + guess * (Self::of(1.0) - self * guess)
    }
}

/// A program's nonzero coefficients, rounded from the exact ones.
pub struct ExtendedProgram {
    costs: Vec<Extended>,
    rows: Vec<Vec<Weight<Extended>>>,
    columns: Vec<Vec<Weight<Extended>>>,
}

impl ExtendedProgram {
    pub fn new(program: &dyn Program, watch: &Watch) -> Result<Self, Stopped> {
        let mut floats = vec![0.0; program.variables()];
        let (mut rows, mut columns) = (Vec::new(), vec![Vec::new(); floats.len()]);
        for constraint in 0..program.constraints() {
            watch.check()?;
            program.row(constraint, &mut floats);
            let mut row = Vec::new();
            for at in (0..floats.len()).filter(|&at| floats[at] != 0.0) {
                let amount = Extended::nearest(&program.exact_entry(constraint, at));
                row.push(Weight { at, amount });
                columns[at].push(Weight {
                    at: constraint,
                    amount,
                });
            }
            rows.push(row);
        }
        Ok(Self {
            costs: program
                .exact_costs()
                .iter()
                .map(Extended::nearest)
                .collect(),
            rows,
            columns,
        })
    }
}

impl Coefficients<Extended> for ExtendedProgram {
    fn variables(&self) -> usize {
        self.columns.len()
    }

    fn constraints(&self) -> usize {
        self.rows.len()
    }

    fn costs(&self, out: &mut [Extended]) {
        out.copy_from_slice(&self.costs);
    }

    fn row(&self, constraint: usize, out: &mut [Extended]) {
        out.fill(Extended::default());
        (self.rows[constraint].iter()).for_each(|entry| out[entry.at] = entry.amount);
    }

    fn slacks(&self, x: &[Weight<Extended>], out: &mut [Extended]) {
        out.fill(Extended::default());
        for weight in x.iter().filter(|weight| !weight.amount.is_zero()) {
            for entry in &self.columns[weight.at] {
                out[entry.at] += weight.amount * entry.amount;
            }
        }
    }
}
