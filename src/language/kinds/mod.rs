//! The kinds of game, each with its solutions.
//!
//! A kind implements [`Model`](crate::data::value::Model), and so says how it is
//! solved, shown, drawn and saved. Its mathematics is in `theory`. Code outside
//! this folder may make a game of one kind, but never asks which kind it holds.

pub mod continuous;
mod json;
mod loading;
pub mod matrix;
pub mod security;
mod strategy;
pub mod types;

pub use loading::{is_saved_game, load_game, restore};
