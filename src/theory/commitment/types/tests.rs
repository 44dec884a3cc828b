//! Checks each search over types against the plain one, run to its end.
//!
//! Set `GAMES` to try more seeds than the default.

use dashu_base::Abs;

use super::*;
use crate::theory::game::Game;
use crate::theory::game::{FollowerType, LEADER};
use crate::theory::lp::ObjectiveValue;
use crate::theory::number::nearest_float;
use crate::theory::number::{Number, Rational};
use crate::theory::testing::{self, KINDS};

/// Returns tied, duplicated, penalised, satisficing or opposed types, with
/// unequal probabilities of which some are 0.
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

/// Returns the exact mean of `part` over the cells that are played.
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

/// Searches with the incumbent's value set just below the optimum. Guesses
/// often find the optimum, and would hide a bound that is too low. From just
/// below it, only true bounds lead there.
fn from_just_below<'a>(
    incumbent: &mut TypesIncumbent<'a>,
    solver: &Solver<'a>,
) -> Result<(), LpError> {
    if !incumbent.stack.has_float_bounds() {
        return search(incumbent, Method::Bounded, solver);
    }
    let mut solved = incumbent.clone();
    search(&mut solved, Method::Bounded, solver)?;
    incumbent.value = ObjectiveValue::from_float(solved.value.float - 1e-7);
    match plain::search(incumbent, 0, solver)? {
        PlainSearchEnd::OutOfPrograms(inducible) => search_at_length(&inducible, incumbent),
        PlainSearchEnd::Finished => unreachable!(),
    }
}

/// Compares the searches with the plain one on `count` types. The plain search
/// runs on the backend `oracle`, since it can be slow in exact arithmetic.
fn check(rows: usize, count: usize, oracle: Backend) {
    let earned = |game: &Game, cell| game.raw_objective(LEADER, cell).to_rational();
    let watch = &Watch::default();
    for seed in 0..std::env::var("GAMES").map_or(60, |count| count.parse().unwrap()) {
        let types = awkward_types(seed, rows, count);
        let options = |method, backend| SolveOptions {
            method,
            backend,
            ..SolveOptions::default()
        };
        let plain = solve_types(&types, options(Method::MultiLp, Some(oracle)), watch);
        let truth = mean(&types, &plain.unwrap(), earned);
        let exact = Some(Backend::Exact);
        for (backend, starts_just_below) in [(None, false), (None, true), (exact, true)] {
            let options = options(Method::Bounded, backend);
            let found = match starts_just_below {
                true => solve_by(&types, options, watch, from_just_below).unwrap(),
                false => solve_types(&types, options, watch).unwrap(),
            };
            let error = nearest_float(&(mean(&types, &found, earned) - &truth).abs());
            let stake = mean(&types, &found, |game, cell| earned(game, cell).abs());
            let is_exact = backend == exact && oracle == Backend::Exact;
            let allowed = if is_exact {
                0.0
            } else {
                1e-9 * nearest_float(&stake)
            };
            assert!(error <= allowed, "{seed} {backend:?}: {error}");
        }
    }
}

#[test]
fn halving_finds_the_best_responses() {
    check(3, 15, Backend::Exact);
}

#[test]
fn majorants_cut_off_nothing_better() {
    check(5, 13, Backend::Dense);
}

/// These games are large enough for constant-sum types to be solved as one
/// program.
#[test]
fn many_rows_and_few_types_agree_too() {
    check(24, 4, Backend::Exact);
}
