//! The floating-point tools that every solver shares.

mod double_double;
mod real;
mod roundoff;
mod vectors;

pub use double_double::Extended;
pub use real::Real;
pub use roundoff::{add_compensated, rounding, two_sum};
pub use vectors::{
    LANES, add_multiple, add_rows, argmax, argmax_of_pairs, dot, greatest, greatest_of_pairs,
    larger, scrambled, windows,
};
