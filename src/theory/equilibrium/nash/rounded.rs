//! A simplex dictionary in floats, with a proved bound on the error of its
//! entries. `signs` defines its lines and columns.
//!
//! The bound is not carried from pivot to pivot, since it would then grow
//! without end. It is an a posteriori bound: each dictionary is substituted
//! into the root's equations, and its error is the basis's inverse times the
//! residual. The inverse is among the dictionary's own columns.
//!
//! Floats can prove a zero too. Every entry, and every 2 × 2 determinant, is a
//! whole number over the exact dictionary's denominator. So a value that is
//! smaller than 1 over that denominator is zero. That keeps games with short,
//! tied payoffs out of big integers.
//!
//! Invariant: a sign is either the exact dictionary's or reported as in doubt.
//!
//! For example, with an error of 10⁻¹⁴, an entry of 3 × 10⁻¹⁵ is proved zero if
//! the denominator is at most 10⁶. If the denominator may be 10²⁰, the entry's
//! sign is in doubt.

use std::cmp::Ordering;

use multiversion::multiversion;
use smallvec::SmallVec;

use super::signs::{SignInDoubt, Signs, line};
use crate::theory::lp::{Dictionary, Variables};
use crate::theory::number::{IBig, float_quotient};
use crate::theory::numeric::{
    LANES, add_multiple, dot_product_error, greatest, greatest_of_pairs, larger,
};

/// The factor by which a bound on the denominator is raised, to cover the
/// rounding in working out that bound.
const BOUND_ROUNDING_FACTOR: f64 = 1.0 + 1e-9;
/// The limit on the largest residual times the length of a line. From this
/// limit on, the float inverse is not trusted and the error counts as infinite.
const MOST_LINE_RESIDUAL: f64 = 0.25;
/// The factor on an error bound that allows for using the float inverse in
/// place of the exact one. It must exceed 1 / (1 − [`MOST_LINE_RESIDUAL`]).
const ERROR_BOUND_FACTOR: f64 = 2.0;
/// A value within its error bound of zero is proved zero if this many times the
/// bound is less than the smallest possible nonzero value. The exact value is
/// within twice the bound of zero, so this leaves a factor of two in hand.
const ZERO_TEST_FACTOR: f64 = 4.0;

/// As many entries as are worked on at once by vector instructions.
type LaneChunk = [f64; LANES];

/// The exponents of the powers of two that bring the variables to order one.
#[derive(Clone, Copy)]
pub struct Scales {
    /// The number of coordinates. Variables below this number are coordinates,
    /// and the rest are slacks, which are not scaled.
    pub dimension: u32,
    pub coordinate: i32,
    pub objective: i32,
}

impl Scales {
    pub fn of_variable(self, variable: u32) -> i32 {
        if variable < self.dimension {
            self.coordinate
        } else {
            0
        }
    }

    fn of_line(self, basic: &[u32], line: usize) -> i32 {
        (line.checked_sub(1)).map_or(self.objective, |row| self.of_variable(basic[row]))
    }

    fn of_column(self, nonbasic: &[u32], column: usize) -> i32 {
        (column.checked_sub(1)).map_or(0, |at| self.of_variable(nonbasic[at]))
    }

    /// Returns the entry of `exact` in line `at` and `column`, as a float and
    /// in terms of the scaled variables.
    pub fn entry(self, exact: &Dictionary, at: usize, column: usize) -> f64 {
        let shift = self.of_line(exact.basic(), at) - self.of_column(exact.nonbasic(), column);
        let numerator = &line(exact, at)[column] << shift.max(0) as usize;
        float_quotient(
            &numerator,
            &(exact.denominator() << (-shift).max(0) as usize),
        )
    }
}

/// A dictionary over the scaled variables, already divided by its denominator.
#[derive(Clone)]
pub struct RoundedDictionary {
    scales: Scales,
    basic: Variables,
    nonbasic: Variables,
    /// The number of chunks in a line. Each line is padded with zeros to fill
    /// its last chunk.
    stride: usize,
    entries: Vec<LaneChunk>,
    /// No entry is further than this from its exact value.
    error: f64,
    /// An upper bound on the exact dictionary's denominator.
    denominator: f64,
}

/// The first dictionary, whose equations every later one must satisfy.
pub struct RootDictionary {
    pub rounded: RoundedDictionary,
    /// The greatest sum of the absolute values in a line, counting the
    /// coefficient 1 of the line's own variable.
    norm: f64,
}

impl RootDictionary {
    pub fn new(exact: &Dictionary, scales: Scales) -> Self {
        let (width, lines) = (exact.columns().end, exact.rows().end + 1);
        let stride = width.div_ceil(LANES);
        let mut entries = vec![[0.0; LANES]; lines * stride];
        let mut norm = 0.0;
        for (at, line) in entries.chunks_mut(stride).enumerate() {
            let line = &mut line.as_flattened_mut()[..width];
            for (column, entry) in line.iter_mut().enumerate() {
                *entry = scales.entry(exact, at, column);
            }
            norm = larger(
                norm,
                1.0 + line.iter().map(|entry| entry.abs()).sum::<f64>(),
            );
        }
        Self {
            rounded: RoundedDictionary {
                scales,
                basic: exact.basic().clone(),
                nonbasic: exact.nonbasic().clone(),
                stride,
                entries,
                error: f64::EPSILON * norm,
                denominator: BOUND_ROUNDING_FACTOR
                    * float_quotient(exact.denominator(), &IBig::ONE),
            },
            norm,
        }
    }
}

impl RoundedDictionary {
    #[inline]
    fn at(&self, line: usize, column: usize) -> f64 {
        self.entries.as_flattened()[line * self.stride * LANES + column]
    }

    #[inline]
    fn line(&self, line: usize) -> &[LaneChunk] {
        &self.entries[line * self.stride..][..self.stride]
    }

    /// Returns an upper bound on the scaled objective at this basis.
    pub fn objective_bound(&self) -> f64 {
        self.at(0, 0) + self.error
    }

    /// Makes this the dictionary that a pivot leads to from `parent`.
    pub fn become_child(
        &mut self,
        parent: &Self,
        row: usize,
        column: usize,
        root: &RootDictionary,
    ) {
        self.basic.copy_from_slice(&parent.basic);
        self.nonbasic.copy_from_slice(&parent.nonbasic);
        std::mem::swap(&mut self.basic[row], &mut self.nonbasic[column - 1]);
        let pivot = (parent.at(row + 1, column).abs() + parent.error) * BOUND_ROUNDING_FACTOR;
        self.denominator = libm::scalbn(parent.denominator * pivot, parent.shift(row + 1, column));
        pivot_and_bound(self, parent, row + 1, column, root);
    }

    /// The power of two that takes an entry back to the exact dictionary's
    /// units.
    #[inline]
    fn shift(&self, line: usize, column: usize) -> i32 {
        self.scales.of_column(&self.nonbasic, column) - self.scales.of_line(&self.basic, line)
    }

    /// Returns the sign of an exact number that is within `error` of `value`.
    /// `shift` gives the power of two that takes that number back to the exact
    /// dictionary's units.
    #[inline]
    fn decide(
        &self,
        value: f64,
        error: f64,
        shift: impl Fn() -> i32,
    ) -> Result<Ordering, SignInDoubt> {
        if value.abs() > error {
            Ok(if value > 0.0 {
                Ordering::Greater
            } else {
                Ordering::Less
            })
        } else if libm::scalbn(ZERO_TEST_FACTOR * error * self.denominator, shift()) < 1.0 {
            Ok(Ordering::Equal)
        } else {
            Err(SignInDoubt)
        }
    }
}

/// Fills `child` with the entries of `parent` after a pivot, and bounds their
/// error.
///
/// If r is the largest residual, the error e is at most r times the inverse's
/// norm, which is at most 1 + norm + width × e. Solving for e gives a bound as
/// long as r × width is below 1.
#[multiversion(targets("x86_64+avx+avx2"))]
fn pivot_and_bound(
    child: &mut RoundedDictionary,
    parent: &RoundedDictionary,
    line: usize,
    column: usize,
    root: &RootDictionary,
) {
    let EntryMagnitudes { largest, norm } = child.pivot_from(parent, line, column);
    let width = parent.nonbasic.len() + 1;
    let residual = child.residual(&root.rounded) + dot_product_error(width) * root.norm * largest;
    child.error = match residual * (width as f64) < MOST_LINE_RESIDUAL && norm.is_finite() {
        true => ERROR_BOUND_FACTOR * residual * (1.0 + norm),
        false => f64::INFINITY,
    };
}

/// How large a dictionary's entries are.
struct EntryMagnitudes {
    /// The largest absolute value of an entry, or 1 if that is more.
    largest: f64,
    /// An upper bound on the sum of the absolute values in any line.
    norm: f64,
}

impl RoundedDictionary {
    #[inline(always)]
    fn pivot_from(&mut self, parent: &Self, line: usize, column: usize) -> EntryMagnitudes {
        let (stride, vector, lane) = (parent.stride, column / LANES, column % LANES);
        let scale = 1.0 / parent.at(line, column);
        let (mut largest, mut norm) = ([1.0; LANES], 0.0);
        let lines = self.entries.chunks_exact_mut(stride);
        for (at, (new, old)) in lines.zip(parent.entries.chunks_exact(stride)).enumerate() {
            let (kept, factor) = match at == line {
                true => (0.0, scale),
                false => (1.0, -old[vector][lane] * scale),
            };
            let mut sizes = [0.0; LANES];
            for ((new, old), pivot) in new.iter_mut().zip(old).zip(parent.line(line)) {
                for n in 0..LANES {
                    new[n] = kept * old[n] + factor * pivot[n];
                    sizes[n] += new[n].abs();
                    largest[n] = larger(largest[n], new[n].abs());
                }
            }
            new[vector][lane] = factor;
            largest[0] = larger(largest[0], factor.abs());
            let size = sizes.iter().sum::<f64>() + factor.abs();
            // The product with 0 passes on a NaN, which `larger` would drop.
            norm = larger(norm, size) + 0.0 * size;
        }
        EntryMagnitudes {
            largest: greatest(&largest),
            norm,
        }
    }

    /// Returns the most by which a coefficient is off when this dictionary is
    /// substituted into the equations of `root`.
    #[inline(always)]
    fn residual(&self, root: &Self) -> f64 {
        let mut places = SmallVec::<VariablePosition, 64>::new();
        places.resize(
            self.basic.len() + self.nonbasic.len(),
            VariablePosition::Line(0),
        );
        (self.basic.iter().zip(1..))
            .for_each(|(&v, at)| places[v as usize] = VariablePosition::Line(at));
        (self.nonbasic.iter().zip(1..))
            .for_each(|(&v, at)| places[v as usize] = VariablePosition::Column(at));
        let mut residuals = SmallVec::<LaneChunk, 96>::new();
        residuals.resize(self.entries.len(), [0.0; LANES]);
        let equations = || {
            root.entries
                .chunks_exact(self.stride)
                .map(<[LaneChunk]>::as_flattened)
        };

        let of_basics = root.basic.iter().map(|&variable| places[variable as usize]);
        let own = std::iter::once(VariablePosition::Line(0)).chain(of_basics);
        for ((residual, equation), place) in residuals
            .chunks_exact_mut(self.stride)
            .zip(equations())
            .zip(own)
        {
            residual[0][0] = -equation[0];
            self.add_variable(residual, 1.0, place);
        }
        for (&variable, column) in root.nonbasic.iter().zip(1..) {
            let place = places[variable as usize];
            for (residual, equation) in residuals.chunks_exact_mut(self.stride).zip(equations()) {
                self.add_variable(residual, equation[column], place);
            }
        }
        let all = residuals.as_flattened();
        greatest_of_pairs(all, all, |residual, _| residual.abs())
    }

    /// Adds to `target` a multiple of the variable at `place`, written as a
    /// line of this dictionary.
    #[inline]
    fn add_variable(&self, target: &mut [LaneChunk], factor: f64, place: VariablePosition) {
        match place {
            VariablePosition::Column(column) => {
                target.as_flattened_mut()[column as usize] -= factor
            }
            VariablePosition::Line(line) => {
                for (sum, values) in target.iter_mut().zip(self.line(line as usize)) {
                    add_multiple(sum, factor, values);
                }
            }
        }
    }
}

/// Where a variable is in a dictionary: a basic variable has a line, and a
/// nonbasic one a column.
#[derive(Clone, Copy)]
enum VariablePosition {
    Line(u32),
    Column(u32),
}

impl Signs for RoundedDictionary {
    #[inline]
    fn basic(&self) -> &[u32] {
        &self.basic
    }

    #[inline]
    fn nonbasic(&self) -> &[u32] {
        &self.nonbasic
    }

    #[inline(always)]
    fn sign(&self, line: usize, column: usize) -> Result<Ordering, SignInDoubt> {
        self.decide(self.at(line, column), self.error, || {
            self.shift(line, column)
        })
    }

    #[inline(always)]
    fn minor(
        &self,
        [top, bottom]: [usize; 2],
        [left, right]: [usize; 2],
    ) -> Result<Ordering, SignInDoubt> {
        let [a, b] = [left, right].map(|column| self.at(top, column));
        let [c, d] = [left, right].map(|column| self.at(bottom, column));
        // The entries' errors move the determinant by at most `error × sizes`.
        // That is at least twice what rounds away from the products, so
        // doubling it covers both.
        let sizes = a.abs() + b.abs() + c.abs() + d.abs() + 2.0 * self.error;
        let shift = || self.shift(top, left) + self.shift(bottom, right);
        self.decide(a * d - b * c, 2.0 * self.error * sizes, shift)
    }
}
