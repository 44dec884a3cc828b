//! How often each solver leaves plain floats, on the games that people bring.
//! Every answer would still be right if these counts rose, only far slower.

use super::*;
use crate::theory::equilibrium::{Concept, Criterion, best_equilibrium, nash};
use crate::theory::game::{Distribution, FollowerType, Types};
use crate::theory::lp::fallbacks::{self, Fallback};
use crate::theory::testing::{GameFamily, game_of, opposed, sized_game, stream};

/// Returns the symmetric game in which playing x against y pays
/// 1 + `payoff(x, y)`.
fn symmetric(size: usize, payoff: impl Fn(i64, i64) -> i64) -> Game {
    game_of(&[size, size], |player, cell| {
        let actions = [cell / size, cell % size].map(|action| action as i64);
        // The 1 is added because a value of exactly 0 has no stake, so only an
        // exact search could meet the promised accuracy.
        Number::integer(1 + payoff(actions[player], actions[1 - player]))
    })
}

fn families(size: usize, seed: u64) -> Vec<(&'static str, Game)> {
    let (n, shift, stream) = (size as i64, seed as i64, &mut stream(seed));
    // `wins` is twice the share of a prize that a bid of x takes against y.
    let wins = |x: i64, y: i64| 1 + (x - y).signum();
    let mut normal = |correlation| {
        Game::random(size, size, Distribution::Normal { correlation }, stream).unwrap()
    };
    let (zero_sum, nearly, loosely) = (normal(-1.0), normal(-0.99), normal(-0.5));
    let uniform = sized_game(GameFamily::Generic, size, size, stream);
    let satisficer = loosely
        .clone()
        .with_goal(FOLLOWER, Goal::Threshold(Number::ZERO));
    vec![
        ("constant-sum", opposed(&uniform, "0")),
        ("uniform", uniform),
        ("zero-sum", zero_sum),
        ("nearly zero-sum", nearly),
        ("loosely opposed", loosely),
        ("satisficer", satisficer),
        ("tied", sized_game(GameFamily::Tied, size, size, stream)),
        (
            "traveller's",
            symmetric(size, |x, y| x.min(y) + (2 + shift) * (y - x).signum()),
        ),
        (
            "Bertrand",
            symmetric(size, |x, y| (x - shift) * (n - x) * wins(y, x)),
        ),
        ("Cournot", symmetric(size, |x, y| x * (n + shift - x - y))),
        (
            "attrition",
            symmetric(size, |x, y| (n / 2 + shift) * wins(x, y) - 2 * x.min(y)),
        ),
        (
            "all-pay",
            symmetric(size, |x, y| (n + shift) * wins(x, y) - 2 * x),
        ),
        (
            "Shapley",
            symmetric(size, |x, y| i64::from(x == (y + 1 + shift) % n)),
        ),
    ]
}

/// Asserts that over 52 games `solver` works out at most `most_refinements`
/// bases exactly, and takes no other fall back.
#[track_caller]
fn assert_stays_in_floats(size: usize, most_refinements: usize, solver: impl Fn(&Game)) {
    let mut refined = Vec::new();
    for seed in 0..4 {
        for (name, game) in families(size, seed) {
            let taken = fallbacks::during(|| solver(&game));
            assert!(
                taken.iter().all(|&each| each == Fallback::Refinement),
                "{name} {seed}: {taken:?}"
            );
            refined.extend(taken.iter().map(|_| name));
        }
    }
    assert!(refined.len() <= most_refinements, "{refined:?}");
}

fn best(game: &Game, concept: Concept) {
    best_equilibrium(game, concept, Criterion::Leader, None, &Watch::default()).unwrap();
}

#[test]
fn commitments_stay_in_floats() {
    assert_stays_in_floats(70, 3, |game| _ = solved(game, SolveOptions::default()));
    let single = SolveOptions {
        method: Method::SingleLp,
        ..SolveOptions::default()
    };
    assert_stays_in_floats(20, 1, |game| _ = solved(game, single));
}

#[test]
fn correlated_and_hannan_equilibria_stay_in_floats() {
    assert_stays_in_floats(16, 9, |game| best(game, Concept::Correlated));
    assert_stays_in_floats(30, 11, |game| best(game, Concept::Hannan));
}

/// The correlated equilibria of uniform games have weights of 1e-13 and less.
#[test]
fn uniform_correlated_equilibria_are_rarely_refined() {
    let games = (0..60).map(|seed| sized_game(GameFamily::Generic, 30, 30, &mut stream(seed)));
    let taken = fallbacks::during(|| games.for_each(|game| best(&game, Concept::Correlated)));
    assert!(
        taken.len() <= 1 && taken.iter().all(|&each| each == Fallback::Refinement),
        "{taken:?}"
    );
}

#[test]
fn a_penalty_needs_extended_precision_and_no_more() {
    for seed in 0..4 {
        let stream = &mut stream(seed);
        let game =
            Game::random(11, 11, Distribution::Normal { correlation: -0.9 }, stream).unwrap();
        let game = game_of(&[11, 11], |player, cell| match stream.position(20) {
            0 => Number::integer(-1_000_000_000),
            _ => game.payoffs(player).number(cell),
        });
        let taken = fallbacks::during(|| best(&game, Concept::Correlated));
        assert!(taken.contains(&Fallback::DoubleDouble), "{seed}: {taken:?}");
        assert!(
            !taken.contains(&Fallback::IntegerPivots),
            "{seed}: {taken:?}"
        );
    }
}

#[test]
fn nash_pivots_in_floats() {
    for seed in 0..2 {
        for (name, game) in families(10, seed) {
            let taken = fallbacks::during(|| _ = nash(&game, &Watch::default()).unwrap());
            // The all-pay auction's determinants are too long for floats to
            // prove every zero.
            let most = if name == "all-pay" { 300 } else { 0 };
            assert!(taken.len() <= most, "{name} {seed}: {}", taken.len());
        }
    }
}

#[test]
fn many_types_stay_in_floats() {
    for (size, count, correlation) in [(4, 60, 0.0), (8, 9, -0.5), (8, 40, -1.0)] {
        let stream = &mut stream(1);
        let kind = |_| FollowerType {
            game: Game::random(size, size, Distribution::Normal { correlation }, stream).unwrap(),
            probability: Number::ONE.over(&Number::integer(count)).unwrap(),
        };
        let types = Types::new((0..count).map(kind).collect()).unwrap();
        let solve = || _ = solve_types(&types, SolveOptions::default(), &Watch::default()).unwrap();
        assert_eq!(fallbacks::during(solve), [], "{count} types");
    }
}
