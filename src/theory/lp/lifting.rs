//! Solves a square system in integers exactly, by p-adic lifting (Dixon's
//! method).
//!
//! The matrix is factored once, modulo a prime p. Each step then finds the next
//! digit of the solution in base p, with machine words alone. From enough
//! digits, Euclid's algorithm recovers the fractions. Elimination in big
//! integers would take k³ long multiplications; this takes k² short ones for
//! each word of the answer.
//!
//! Invariant: a solution is returned only after it has been put back into the
//! system.
//!
//! For example, with p = 7, 3x = 2 has the digits 3 and 2, so x ≡ 17 (mod 49).
//! Euclid's remainders of 49 and 17 reach 2 ≡ 3 × 17, and so x = ⅔.

use dashu_base::{BitTest, DivRem, UnsignedAbs};

use crate::base::watch::{Stopped, Task, Watch};
use crate::theory::number::{IBig, UBig};

const PRIME_BITS: usize = 61;
/// The modulus p. It is a Mersenne prime, so reducing takes only shifts and
/// additions.
const PRIME: u64 = (1 << PRIME_BITS) - 1;
/// Entries are cut into limbs this long, so that a row of them times a vector
/// of digits fits in 128 bits.
const LIMB_BITS: usize = 48;
/// A fraction is tried only if its numerator and denominator are each this many
/// bits shorter than the digits could determine. That makes a chance match
/// unlikely.
const SPARE_BITS: usize = 16;
/// How many products of two residues are added before reducing. Each is below
/// 2¹²², so their sum fits in 128 bits.
const PRODUCTS_PER_SUM: usize = 64;

/// A linear equation in integers: Σ coefficient × unknown = `constant`.
pub struct WholeEquation {
    pub terms: Vec<WholeTerm>,
    pub constant: IBig,
}

pub struct WholeTerm {
    pub unknown: usize,
    pub coefficient: IBig,
}

/// Fractions over one positive denominator.
pub struct Fractions {
    pub numerators: Vec<IBig>,
    pub denominator: IBig,
}

impl WholeEquation {
    /// The left side less the right, times the fractions' denominator.
    pub fn excess(&self, at: &Fractions) -> IBig {
        let products = (self.terms.iter()).map(|t| &t.coefficient * &at.numerators[t.unknown]);
        products.sum::<IBig>() - &self.constant * &at.denominator
    }
}

/// Returns the solution of `system`, or `None` if it is singular modulo the
/// prime. About one regular system in 2⁶¹ is so too.
pub fn solve(system: &[WholeEquation], watch: &Watch) -> Result<Option<Fractions>, Stopped> {
    let Some(factors) = Factors::of(system, watch)? else {
        return Ok(None);
    };
    let limbs: Vec<Vec<Limb>> = system.iter().map(Limb::all_of).collect();
    let mut residuals: Vec<IBig> = system.iter().map(|row| row.constant.clone()).collect();
    let mut digits: Vec<Vec<u64>> = vec![Vec::new(); system.len()];
    let task = watch.task("steps of exact arithmetic", None);
    // Small answers are common, so the digits are tried at lengths that grow by
    // half, long before Hadamard's bound.
    let (mut length, mut next_try) = (0, 2);
    loop {
        task.advance(1)?;
        let next = factors.solve(residuals.iter().map(residue).collect());
        for (residual, limbs) in residuals.iter_mut().zip(&limbs) {
            for (place, limb) in limbs.iter().enumerate() {
                *residual -= IBig::from(limb.times(&next)) << (place * LIMB_BITS);
            }
            *residual /= PRIME;
        }
        for (digits, digit) in digits.iter_mut().zip(next) {
            digits.push(digit);
        }
        length += 1;
        if length == next_try {
            next_try += length / 2;
            if let Some(found) = reconstruct(&digits, &task)?
                && system.iter().all(|row| row.excess(&found).is_zero())
            {
                return Ok(Some(found));
            }
        }
    }
}

/// Returns `value` modulo the prime.
fn reduce(value: u128) -> u64 {
    let mask = u128::from(PRIME);
    let folded = (value & mask) + (value >> PRIME_BITS);
    let folded = ((folded & mask) + (folded >> PRIME_BITS)) as u64;
    folded.min(folded.wrapping_sub(PRIME))
}

fn product(a: u64, b: u64) -> u64 {
    reduce(u128::from(a) * u128::from(b))
}

fn residue(value: &IBig) -> u64 {
    let size = value.unsigned_abs() % PRIME;
    if size != 0 && *value < IBig::ZERO {
        PRIME - size
    } else {
        size
    }
}

/// Returns the inverse of `value` modulo the prime, by Fermat's little theorem.
fn reciprocal(value: u64) -> u64 {
    (0..PRIME_BITS).rev().fold(1, |power, bit| {
        let square = product(power, power);
        match (PRIME - 2) >> bit & 1 {
            1 => product(square, value),
            _ => square,
        }
    })
}

/// Returns `value` less the dot product of two vectors, modulo the prime.
fn less_dot(value: u64, first: &[u64], second: &[u64]) -> u64 {
    let blocks = first
        .chunks(PRODUCTS_PER_SUM)
        .zip(second.chunks(PRODUCTS_PER_SUM));
    blocks.fold(value, |value, (first, second)| {
        let products = (first.iter().zip(second)).map(|(&a, &b)| u128::from(a) * u128::from(b));
        reduce(u128::from(value + PRIME - reduce(products.sum())))
    })
}

/// The LU factors modulo the prime, in one matrix. Its diagonal holds the
/// reciprocals of U's.
struct Factors {
    rows: Vec<Vec<u64>>,
    /// The equation that each row began as.
    order: Vec<usize>,
}

impl Factors {
    fn of(system: &[WholeEquation], watch: &Watch) -> Result<Option<Self>, Stopped> {
        let size = system.len();
        let mut rows = vec![vec![0; size]; size];
        for (row, equation) in rows.iter_mut().zip(system) {
            for term in &equation.terms {
                row[term.unknown] = residue(&term.coefficient);
            }
        }
        let mut order: Vec<usize> = (0..size).collect();
        // The factors are found a column at a time, so that the work is all in
        // dot products.
        for column in 0..size {
            watch.check()?;
            let mut upper = Vec::with_capacity(column);
            for (position, row) in rows.iter_mut().enumerate() {
                row[column] = less_dot(row[column], &row[..upper.len()], &upper);
                if position < column {
                    upper.push(row[column]);
                }
            }
            let Some(pivot) = (column..size).find(|&row| rows[row][column] != 0) else {
                return Ok(None);
            };
            rows.swap(column, pivot);
            order.swap(column, pivot);
            let scale = reciprocal(rows[column][column]);
            rows[column][column] = scale;
            for row in &mut rows[column + 1..] {
                row[column] = product(row[column], scale);
            }
        }
        Ok(Some(Self { rows, order }))
    }

    fn solve(&self, constants: Vec<u64>) -> Vec<u64> {
        let mut values: Vec<u64> = self.order.iter().map(|&row| constants[row]).collect();
        for (at, row) in self.rows.iter().enumerate() {
            values[at] = less_dot(values[at], &row[..at], &values[..at]);
        }
        for (at, row) in self.rows.iter().enumerate().rev() {
            let rest = less_dot(values[at], &row[at + 1..], &values[at + 1..]);
            values[at] = product(rest, row[at]);
        }
        values
    }
}

/// One slice of [`LIMB_BITS`] bits from each coefficient in an equation, with
/// the coefficient's sign.
#[derive(Default)]
struct Limb {
    unknowns: Vec<u32>,
    pieces: Vec<i64>,
}

impl Limb {
    /// Cuts an equation's coefficients into limbs, the least significant first.
    fn all_of(equation: &WholeEquation) -> Vec<Self> {
        let mut limbs: Vec<Self> = Vec::new();
        for term in &equation.terms {
            let size = (&term.coefficient).unsigned_abs();
            let sign = if term.coefficient < IBig::ZERO { -1 } else { 1 };
            for place in 0..size.bit_len().div_ceil(LIMB_BITS) {
                limbs.resize_with(limbs.len().max(place + 1), Self::default);
                let piece = (&size >> (place * LIMB_BITS)) & ((1_u64 << LIMB_BITS) - 1);
                limbs[place].unknowns.push(term.unknown as u32);
                limbs[place].pieces.push(sign * piece as i64);
            }
        }
        limbs
    }

    fn times(&self, digits: &[u64]) -> i128 {
        let terms = self.unknowns.iter().zip(&self.pieces);
        terms
            .map(|(&at, &piece)| i128::from(piece) * i128::from(digits[at as usize] as i64))
            .sum()
    }
}

/// Returns the fractions that agree with the digits (rational reconstruction),
/// if they are short enough to be believed.
fn reconstruct(digits: &[Vec<u64>], task: &Task) -> Result<Option<Fractions>, Stopped> {
    let length = digits.first().map_or(0, Vec::len);
    let modulus = UBig::from(PRIME).pow(length);
    let most_bits = (modulus.bit_len() / 2).saturating_sub(SPARE_BITS);
    let (mut numerators, mut denominator) = (Vec::<IBig>::new(), UBig::ONE);
    for digits in digits {
        task.advance(1)?;
        let value = (digits.iter().rev()).fold(UBig::ZERO, |value, &digit| value * PRIME + digit);
        // The denominator so far usually clears this fraction too, and then
        // Euclid's algorithm ends at once.
        let (mut above, mut remainder) = (modulus.clone(), value * &denominator % &modulus);
        let (mut before, mut factor, mut is_negative) = (UBig::ZERO, UBig::ONE, false);
        while remainder.bit_len() > most_bits {
            task.advance(0)?;
            let (quotient, rest) = above.div_rem(&remainder);
            (above, remainder) = (remainder, rest);
            let next = before + quotient * &factor;
            (before, factor, is_negative) = (factor, next, !is_negative);
        }
        if !factor.is_one() {
            denominator *= &factor;
            if denominator.bit_len() > most_bits {
                return Ok(None);
            }
            numerators
                .iter_mut()
                .for_each(|earlier| *earlier *= &factor);
        }
        let numerator = IBig::from(remainder);
        numerators.push(if is_negative { -numerator } else { numerator });
    }
    Ok(Some(Fractions {
        numerators,
        denominator: denominator.into(),
    }))
}
