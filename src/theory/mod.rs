//! The mathematics. Nothing here knows of values, scripts or files.

pub mod bilevel;
pub mod branching;
pub mod commitment;
pub mod continuous;
pub mod equilibrium;
pub mod error;
pub mod game;
pub mod learning;
pub mod lp;
pub mod number;
pub mod numeric;
pub mod security;
pub mod smooth;
pub mod sparse;
#[cfg(test)]
pub mod testing;
