//! The bridge to Rhai, the language of `rhai` blocks and `.rhai` files.
//!
//! The engines are built once, and serve every block and thread. What differs
//! between runs is in [`current`].
//!
//! `rhai` is held to one minor version, because the bridge relies on parts of
//! it that may change: its fallback for unknown functions and its hook on
//! variables in `engine.rs`, and its call caches in `function.rs`.

mod arrays;
mod block;
mod convert;
mod current;
mod engine;
mod errors;
mod function;
mod handle;
mod lint;
mod mathematics;
mod methods;
mod nesting;
mod retained;
mod sorting;
mod texts;
mod unit;

pub use block::Bridge;

type RhaiResult<T> = Result<T, Box<rhai::EvalAltResult>>;
