//! The kinds of game, each with its solutions.
//!
//! A kind implements [`Model`](crate::data::value::Model), and so says how it
//! is solved, shown, drawn and saved. Its mathematics is in `theory`. Code
//! outside this folder may make a game of one kind, but never asks which kind
//! it holds.
//!
//! Each kind of game and of solution has one
//! [`FieldTable`](crate::data::value::FieldTable), from which look-up, JSON,
//! help, completion and the check for misspelt names all come.
//!
//! A Python pickle holds plain values. Every solution is restored as a
//! `StoredResult`, so only a new kind of game needs a *layout*: a name for the
//! list of parts that it is taken apart into.

pub mod continuous;
pub mod decisions;
mod json;
mod loading;
pub mod matrix;
pub mod security;
mod strategy;
pub mod types;

pub use loading::{is_saved_game, load_game, loadable_fields, restore};
