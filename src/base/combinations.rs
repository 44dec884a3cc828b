//! Choices of some positions out of many.

/// Steps rising positions below `count` to the next choice of as many, in
/// dictionary order. False, and no change, after the last.
pub fn next_combination(chosen: &mut [usize], count: usize) -> bool {
    let size = chosen.len();
    let Some(moved) = (0..size).rfind(|&at| chosen[at] < count - size + at) else {
        return false;
    };
    let start = chosen[moved] + 1;
    (chosen[moved..].iter_mut().zip(start..)).for_each(|(place, next)| *place = next);
    true
}

/// The natural logarithm of the number of sets of at most `most` out of
/// `count`. The number itself may be far beyond floats.
pub fn log_subsets(count: usize, most: usize) -> f64 {
    let (mut term, mut total) = (0.0_f64, 0.0_f64);
    for size in 0..most.min(count) {
        term += libm::log((count - size) as f64 / (size + 1) as f64);
        total = total.max(term) + libm::log1p(libm::exp(-(total - term).abs()));
    }
    total
}
