//! Bounds on rounding error, and sums that keep what they round away.

use super::tolerance::UNIT_ROUNDOFF;

/// Bounds the rounding in a sum of `terms` products, as a share of the sum of
/// their sizes.
#[inline]
pub fn dot_product_error(terms: usize) -> f64 {
    (terms as i64 + 4) as f64 * UNIT_ROUNDOFF
}

/// Returns the float sum, and exactly what its rounding lost (Knuth's method).
#[inline]
pub fn two_sum(a: f64, b: f64) -> [f64; 2] {
    let sum = a + b;
    let taken = sum - a;
    [sum, (a - (sum - taken)) + (b - taken)]
}

/// Adds `factor` times `source` to `target`, and adds to `lost` what each
/// addition rounds away.
#[inline]
pub fn add_compensated(target: &mut [f64], lost: &mut [f64], factor: f64, source: &[f64]) {
    for ((entry, lost), addend) in target.iter_mut().zip(lost).zip(source) {
        let [sum, rounding] = two_sum(*entry, factor * addend);
        *lost += rounding;
        *entry = sum;
    }
}
