//! The Rhai bridge. One engine serves every block and thread; what differs
//! between them is in [`current`].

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
