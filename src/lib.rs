#![allow(dead_code, unused_imports)]
mod base;
mod commitment;
mod equilibrium;
mod game;
mod learning;
mod lp;
mod number;
#[cfg(test)]
mod testing;
