//! Security games: a defender covers some targets, and an attacker picks one.

mod game;
