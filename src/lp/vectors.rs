//! The inner loops, written so that they vectorise or at least do not branch on the data.

/// `f64::max` without its care for NaN.
#[inline(always)]
pub fn larger(a: f64, b: f64) -> f64 {
    if b > a { b } else { a }
}

/// The position and value of the first greatest; minus infinity if there is none.
#[inline(always)]
pub fn first_greatest(values: impl Iterator<Item = f64>) -> (usize, f64) {
    values.enumerate().fold((0, f64::NEG_INFINITY), |(best, greatest), (position, value)| {
        (std::hint::select_unpredictable(value > greatest, position, best), larger(greatest, value))
    })
}

#[inline(always)]
pub fn add_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    for (entry, addend) in target.iter_mut().zip(source) {
        *entry += factor * addend;
    }
}
