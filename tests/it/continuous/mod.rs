//! Games in which actions are intervals. `GAMES=N` runs the seeded tests at
//! length.

mod awkward;
mod closed_forms;
mod formulas;
mod grids;
mod language;
mod random_formulas;
mod reactions;
mod rounding;

const DUOPOLY: &str = "game duopoly {
  leader actions q between 0 and 100
  follower actions r between 0 and 100
  leader payoffs q * (90 - q - r)
  follower payoffs r * (80 - q - r)
}\n";

fn games(usual: usize) -> usize {
    std::env::var("GAMES").map_or(usual, |count| count.parse().unwrap())
}

/// The same number, in a way that cannot be compiled.
fn interpreted(formula: &str) -> String {
    format!("sort([{formula}])[0]")
}
