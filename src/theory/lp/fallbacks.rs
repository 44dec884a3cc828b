//! Counts how often plain floats were not enough.
//!
//! A needless fall back is never wrong, only slow, so nothing else would show a
//! test that it has become common. `commitment/tests/fallbacks.rs` holds the
//! counts down. Outside tests, nothing is counted.

/// The slower methods that a solve can fall back on, in order of rising cost.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fallback {
    /// A basis was worked out exactly.
    Refinement,
    /// The pivots were taken again in extended precision.
    DoubleDouble,
    /// The pivots were taken in big integers.
    IntegerPivots,
    /// A whole search was repeated exactly.
    Search,
}

#[cfg(test)]
thread_local! {
    static TAKEN: std::cell::RefCell<Vec<Fallback>> = Default::default();
}

#[cfg(not(test))]
#[inline]
pub fn count(_: Fallback) {}

#[cfg(test)]
pub fn count(fallback: Fallback) {
    TAKEN.with_borrow_mut(|taken| taken.push(fallback));
}

/// Runs `work`, and returns the fall backs that it took on this thread.
#[cfg(test)]
pub fn during(work: impl FnOnce()) -> Vec<Fallback> {
    TAKEN.take();
    work();
    TAKEN.take()
}
