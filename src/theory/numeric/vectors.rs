//! The inner loops, written so that they vectorise or at least do not branch on
//! the data.

use multiversion::multiversion;

use super::real::Real;

/// Returns the greater of two floats. It is quicker than `f64::max`, because it
/// just returns `a` if either is NaN.
#[inline]
pub fn larger(a: f64, b: f64) -> f64 {
    if b > a { b } else { a }
}

/// Returns the position and value of the first greatest item, or 0 and minus
/// infinity if there is none.
#[inline]
pub fn argmax(values: impl Iterator<Item = f64>) -> (usize, f64) {
    let (mut best, mut greatest) = (0, f64::NEG_INFINITY);
    for (position, value) in values.enumerate() {
        best = std::hint::select_unpredictable(value > greatest, position, best);
        greatest = larger(greatest, value);
    }
    (best, greatest)
}

/// Adds `factor` times `source` to `target`.
#[inline]
pub fn add_multiple<T: Real>(target: &mut [T], factor: T, source: &[T]) {
    for (entry, &addend) in target.iter_mut().zip(source) {
        *entry += factor * addend;
    }
}

/// Adds to `target` a multiple of each of `rows`, which lie end to end. Four
/// rows share each pass over `target`, and round as they would if added singly.
#[multiversion(targets("x86_64+avx+avx2"))]
#[inline(never)]
pub fn add_rows(target: &mut [f64], factors: &[f64], rows: &[f64]) {
    let (width, (fours, rest)) = (target.len(), factors.as_chunks::<4>());
    let row = |position: usize| &rows[position * width..][..width];
    for (first, factors) in (0..).step_by(4).zip(fours) {
        let rows = [row(first), row(first + 1), row(first + 2), row(first + 3)];
        for (at, entry) in target.iter_mut().enumerate() {
            let term = |n: usize| factors[n] * rows[n][at];
            *entry = *entry + term(0) + term(1) + term(2) + term(3);
        }
    }
    for (position, &factor) in (4 * fours.len()..).zip(rest) {
        add_multiple(target, factor, row(position));
    }
}

/// The number of floats in one AVX register, or in two of the SSE2 registers
/// that every x86-64 processor has.
pub const LANES: usize = 4;

/// The starts of windows of [`LANES`] items that cover `length` items, which
/// must be at least that many. The last window overlaps the one before it,
/// which does a maximum no harm and spares a remainder loop.
#[inline]
pub fn windows(length: usize) -> impl Iterator<Item = usize> {
    (0..length.div_ceil(LANES)).map(move |window| (window * LANES).min(length - LANES))
}

/// The greatest of `value(first[i], second[i])`.
#[inline(always)]
pub fn greatest_of_pairs<A: Copy, B: Copy>(
    first: &[A],
    second: &[B],
    value: impl Fn(A, B) -> f64,
) -> f64 {
    if first.len() < LANES {
        return first
            .iter()
            .zip(second)
            .fold(f64::NEG_INFINITY, |most, (&a, &b)| {
                larger(most, value(a, b))
            });
    }
    let mut most = [f64::NEG_INFINITY; LANES];
    for start in windows(first.len()) {
        let (first, second) = (&first[start..start + LANES], &second[start..start + LANES]);
        for lane in 0..LANES {
            most[lane] = larger(most[lane], value(first[lane], second[lane]));
        }
    }
    larger(larger(most[0], most[2]), larger(most[1], most[3]))
}

#[inline]
pub fn greatest(values: &[f64]) -> f64 {
    greatest_of_pairs(values, values, |value, _| value)
}

/// Returns the position and value of the first greatest
/// `value(first[i], second[i])`. A long list is searched a block at a time.
#[inline(always)]
pub fn argmax_of_pairs<A: Copy, B: Copy>(
    first: &[A],
    second: &[B],
    value: impl Fn(A, B) -> f64 + Copy,
) -> (usize, f64) {
    const BLOCK: usize = 64;
    if first.len() < BLOCK {
        return argmax(first.iter().zip(second).map(|(&a, &b)| value(a, b)));
    }
    let (mut start, mut most) = (0, f64::NEG_INFINITY);
    for (block, (first, second)) in first.chunks(BLOCK).zip(second.chunks(BLOCK)).enumerate() {
        let greatest = greatest_of_pairs(first, second, value);
        if greatest > most {
            (start, most) = (block * BLOCK, greatest);
        }
    }
    let mut pairs = first[start..].iter().zip(&second[start..]);
    let within = pairs.position(|(&a, &b)| value(a, b) == most);
    (start + within.unwrap_or(0), most)
}

/// Returns the dot product. The order of the additions is fixed, so every
/// processor gives the same bits.
#[inline(always)]
pub fn dot<T: Real>(first: &[T], second: &[T]) -> T {
    const SUMS: usize = 4 * LANES;
    let ((a, a_rest), (b, b_rest)) = (first.as_chunks::<SUMS>(), second.as_chunks::<SUMS>());
    let mut sums = [T::default(); SUMS];
    for (a, b) in a.iter().zip(b) {
        for lane in 0..SUMS {
            sums[lane] += a[lane] * b[lane];
        }
    }
    let mut lanes = [T::default(); LANES];
    for part in sums.as_chunks::<LANES>().0 {
        for lane in 0..LANES {
            lanes[lane] += part[lane];
        }
    }
    let ((a, a_rest), (b, b_rest)) = (a_rest.as_chunks::<LANES>(), b_rest.as_chunks::<LANES>());
    for (a, b) in a.iter().zip(b) {
        for lane in 0..LANES {
            lanes[lane] += a[lane] * b[lane];
        }
    }
    let rest = (a_rest.iter().zip(b_rest)).fold(T::default(), |sum, (&a, &b)| sum + a * b);
    (lanes[0] + lanes[2]) + (lanes[1] + lanes[3]) + rest
}

/// Hashes a position to a number from 0 to 1, for perturbations. The numbers
/// have no pattern that a game's payoffs could match.
pub fn scrambled(position: usize) -> f64 {
    let mixed = (position as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let mixed = (mixed ^ (mixed >> 31)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    (mixed >> 40) as f64 / f64::from(1 << 24)
}
