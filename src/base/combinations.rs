//! Enumerates and counts combinations: choices of some positions out of many.

/// Changes `chosen`, a rising list of positions below `count`, to the next such
/// list in lexicographic order. For a count of 4, `[0, 3]` becomes `[1, 2]`.
/// After the last list, it returns false and changes nothing.
pub fn next_combination(chosen: &mut [usize], count: usize) -> bool {
    let size = chosen.len();
    let Some(moved) = (0..size).rfind(|&at| chosen[at] < count - size + at) else {
        return false;
    };
    let start = chosen[moved] + 1;
    (chosen[moved..].iter_mut().zip(start..)).for_each(|(place, next)| *place = next);
    true
}

/// Returns the natural logarithm of the number of subsets that have at most
/// `most` out of `count` items. The number itself may be too large for a float.
pub fn log_subsets(count: usize, most: usize) -> f64 {
    let (mut term, mut total) = (0.0_f64, 0.0_f64);
    for size in 0..most.min(count) {
        term += libm::log((count - size) as f64 / (size + 1) as f64);
        total = total.max(term) + libm::log1p(libm::exp(-(total - term).abs()));
    }
    total
}
