//! Security games: a defender covers some targets, and an attacker picks one.

mod ball;
mod game;
mod scalar;
