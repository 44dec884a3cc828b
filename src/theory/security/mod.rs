//! Security games: a defender covers some targets, and an attacker picks one.

mod ball;
mod best_response;
mod coverage;
mod curve;
mod expansion;
mod game;
mod level;
mod logit;
mod optimistic;
mod pessimistic;
mod plain;
mod plan;
mod problem;
mod pure;
mod rota;
mod scalar;
