//! The floating-point tools that every solver shares.
//!
//! Nothing here fuses multiplication with addition, and every sum has a fixed
//! order, so results do not depend on the processor. Keep it so.

mod double_double;
mod real;
mod roundoff;
mod tolerance;
mod vectors;

pub use double_double::DoubleDouble;
pub use real::Real;
pub use roundoff::{add_compensated, dot_product_error, two_sum};
pub use tolerance::{
    FEASIBILITY_TOLERANCE, REPORTED_RELATIVE_ERROR, SMALLEST_PIVOT, UNIT_ROUNDOFF,
};
pub use vectors::{
    LANES, add_multiple, add_rows, argmax, argmax_of_pairs, dot, greatest, greatest_of_pairs,
    larger, scrambled, windows,
};
