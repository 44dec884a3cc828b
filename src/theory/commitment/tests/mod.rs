//! Helpers for the commitment solvers' tests, and tests of particular games.

mod fallbacks;
mod large;
mod properties;

use super::*;
use crate::theory::game::Goal;
use crate::theory::lp::Solver;
use crate::theory::number::{Number, Rational, nearest_float};
use crate::theory::testing::{self};

const EXACT: SolveOptions = SolveOptions {
    commit: Commit::Mixed,
    method: Method::MultiLp,
    backend: Some(Backend::Exact),
    follower: &Follower::OPTIMISTIC,
    followers_play: FollowersPlay::Correlated,
};

fn solved(game: &Game, options: SolveOptions) -> Commitment {
    solve(game, options, &Watch::default()).unwrap()
}

/// Returns what a player makes of a strategy and a response, from the game's
/// own numbers and no solver's.
fn raw_objective(game: &Game, player: usize, strategy: &Mix, response: usize) -> Rational {
    let columns = game.actions(FOLLOWER).len();
    let total = strategy.exact_expectation(|_| Rational::ONE);
    strategy.exact_expectation(|row| {
        game.raw_objective(player, row * columns + response)
            .to_rational()
    }) / total
}

fn value(game: &Game, commitment: &Commitment) -> Rational {
    raw_objective(game, LEADER, &commitment.strategy, commitment.response)
}

/// Returns `difference` as a share of what the commitment puts at stake for the
/// player. The solvers promise a share of at most 1e-9.
fn share(game: &Game, player: usize, found: &Commitment, difference: Rational) -> f64 {
    match difference.is_zero() {
        true => 0.0,
        false => {
            1e-9 * nearest_float(&difference).abs()
                / testing::allowed_error(game, player, &found.joint(game).0)
        }
    }
}

/// Returns the largest error of any method and backend against the exact
/// optimum.
fn worst_error(game: &Game) -> f64 {
    let truth = value(game, &solved(game, EXACT));
    let mut worst = 0.0_f64;
    for method in [Method::Bounded, Method::MultiLp, Method::SingleLp] {
        for backend in [Backend::Dense, Backend::GoodLp, Backend::Exact] {
            let found = solved(
                game,
                SolveOptions {
                    method,
                    backend: Some(backend),
                    ..EXACT
                },
            );
            let error = share(game, LEADER, &found, value(game, &found) - &truth);
            assert!(
                backend != Backend::Exact || value(game, &found) == truth,
                "{method:?} on {game:?}"
            );
            worst = worst.max(error);
        }
    }
    worst
}

#[test]
#[ignore = "takes several minutes; docs/performance.md has the result"]
fn a_million_games_agree() {
    use rayon::prelude::*;
    let errors = (0..1_000_000)
        .into_par_iter()
        .map(|seed| worst_error(&testing::mixed_game(seed, 6)));
    let worst = errors.reduce(|| 0.0, f64::max);
    println!("largest error: {worst:e} of the stake");
    assert!(worst < 1e-9);
}

#[test]
fn large_degenerate_games_do_not_cycle() {
    for seed in 0..6 {
        let stream = &mut testing::stream(seed);
        let signs: Vec<i64> = (0..900).map(|_| stream.integer(0, 1)).collect();
        let game = testing::game_of(&[30, 30], |player, cell| {
            Number::integer(if player == LEADER {
                signs[cell]
            } else {
                -signs[cell]
            })
        });
        let [dense, exact] = [None, Some(Backend::Exact)].map(|backend| {
            solved(
                &game,
                SolveOptions {
                    backend,
                    ..SolveOptions::default()
                },
            )
        });
        assert!(
            share(
                &game,
                LEADER,
                &dense,
                value(&game, &dense) - value(&game, &exact)
            ) < 1e-9
        );
    }
}

#[test]
fn a_huge_penalty_does_not_blur_the_other_payoffs() {
    let payoffs = [[2, 4, 1, 3, -1_000_000_000_000_000, 0], [1, 0, 0, 1, 0, 0]];
    let game = testing::game_of(&[3, 2], |player, cell| {
        Number::integer(payoffs[player][cell])
    });
    assert_eq!(
        solved(&game, SolveOptions::default()).utility(&game, LEADER, Precision::Float),
        Number::Float(3.5)
    );
}
