//! Games with several decisions or with constraints, and `maximize`. `GAMES=N`
//! runs the seeded tests at length.

mod closed_forms;
mod finite;
mod language;
mod one_each;
mod optimum;
mod proofs;
mod responses;

const CHAIN: &str = "game chain {
  leader actions w between 0 and 100, green between 0 and 20
  follower actions p between w and 200
  let demand = 100 - p + 2 * green
  leader payoffs (w - 10) * demand - 2 * green^2
  follower payoffs (p - w) * demand
  follower subject to demand >= 0
}\n";

fn games(usual: usize) -> usize {
    std::env::var("GAMES").map_or(usual, |count| count.parse().unwrap())
}

/// Runs `clauses` in that many seeded trials of an experiment, after the
/// `definitions`. Their asserts must hold.
#[track_caller]
fn holds_in_trials(definitions: &str, count: usize, clauses: &str) {
    let count = games(count);
    crate::support::holds(&format!(
        "{definitions}\nassert experiment {{ trials {count}\n{clauses}\nmeasure one = 1 as sum }}.one == [{count}]"
    ));
}
