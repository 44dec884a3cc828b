//! The kinds of game, each with its solutions.

pub mod continuous;
mod json;
mod loading;
pub mod matrix;
pub mod security;
mod strategy;
pub mod types;

pub use loading::{is_saved_game, load_game};
pub use strategy::read_strategy;
