//! Each search against the plain one, run to its end in exact arithmetic.

use dashu_base::Abs;

use super::*;
use crate::theory::game::Game;
use crate::theory::lp::Precision;
use crate::theory::number::nearest_float;
use crate::theory::testing::{self, KINDS};

/// Tied, duplicated, penalised, satisficing and opposed types, with unequal
/// probabilities of which some are 0.
fn awkward_types(seed: u64, rows: usize, count: usize) -> Types {
    let stream = &mut testing::stream(seed);
    let weights: Vec<i64> = (0..count)
        .map(|at| stream.integer(i64::from(at == 0), 5))
        .collect();
    let total = Number::integer(weights.iter().sum());
    let kind = |&weight: &i64| {
        let columns = 1 + stream.position(5);
        let game = testing::sized_game(KINDS[seed as usize % 6], rows, columns, stream);
        let game = match seed / 6 % 5 {
            0 => testing::opposed(&game, "0"),
            1 => testing::opposed(&game, "0.05"),
            2 => testing::satisficing(game, FOLLOWER, stream),
            3 => testing::satisficing(game, LEADER, stream),
            _ => game,
        };
        let probability = Number::integer(weight).over(&total).unwrap();
        FollowerType { game, probability }
    };
    Types::new(weights.iter().map(kind).collect()).unwrap()
}

/// The mean of `part` over the cells that are played.
fn mean(
    types: &Types,
    found: &TypedCommitment,
    part: impl Fn(&Game, usize) -> Rational,
) -> Rational {
    let parts = types.each().iter().zip(&found.0).map(|(kind, answer)| {
        let cells = answer.joint(&kind.game).0;
        kind.probability.to_rational() * cells.exact_expectation(|cell| part(&kind.game, cell))
    });
    parts.fold(Rational::ZERO, |sum, part| sum + part)
}

fn check(rows: usize, count: usize) {
    let earned = |game: &Game, cell| game.raw_objective(LEADER, cell).to_rational();
    let watch = &Watch::default();
    for seed in 0..std::env::var("GAMES").map_or(60, |count| count.parse().unwrap()) {
        let types = awkward_types(seed, rows, count);
        let options = |method, backend| Options {
            method,
            backend,
            ..Options::default()
        };
        let plain = solve_types(
            &types,
            options(Method::MultiLp, Some(Backend::Exact)),
            watch,
        );
        let truth = mean(&types, &plain.unwrap(), earned);
        for backend in [None, Some(Backend::Exact)] {
            let found = solve_with(&types, options(Method::Bounded, backend), 0, watch).unwrap();
            let error = nearest_float(&(mean(&types, &found, earned) - &truth).abs());
            let stake = mean(&types, &found, |game, cell| earned(game, cell).abs());
            let allowed = match Precision::of(backend) {
                Precision::Float => 1e-9 * nearest_float(&stake),
                Precision::Exact => 0.0,
            };
            assert!(error <= allowed, "{seed} {backend:?}: {error}");
        }
    }
}

#[test]
fn halving_finds_the_best_responses() {
    check(3, 15);
}

#[test]
fn ceilings_cut_off_nothing_better() {
    check(6, 7);
}

/// Large enough for constant-sum types to be one program.
#[test]
fn many_rows_and_few_types_agree_too() {
    check(24, 4);
}
