#![allow(dead_code, unused_imports)]
mod base;
mod commitment;
mod equilibrium;
mod formats;
mod game;
mod interpreter;
mod learning;
mod lp;
mod number;
mod syntax;
#[cfg(test)]
mod testing;
mod value;
