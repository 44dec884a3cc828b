//! Compiles a formula over the actions to straight-line steps on floats, by
//! partial evaluation. `theory::continuous::formula` defines the steps.
//!
//! Whatever does not depend on an interval's action is worked out now, by the
//! interpreter's own code. Calls are inlined, and lists and comprehensions are
//! unrolled. With `fn cost(x) = rates[1] * x` and `rates = [2, 3]`, the formula
//! `q - cost(q)` becomes two steps: multiply 3 by q, and subtract that from q.

mod arithmetic;
mod calls;
mod compiler;
mod expression;
mod intrinsics;
mod rearranging;
mod term;

pub use compiler::Compiler;
pub use term::{CompileFailure, Compiled, Term};
