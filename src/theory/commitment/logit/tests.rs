//! The first climbs nearly always find the optimum, so a search's answer says
//! little about its bounds. These tests look at the bounds themselves.

use super::cell::StrategyCell;
use super::effort::EffortMeter;
use super::state::CellSearchState;
use super::*;
use crate::theory::game::Game;
use crate::theory::testing::{self, KINDS};

fn types(seed: u64) -> Vec<Game> {
    let stream = &mut testing::stream(seed);
    let (rows, count) = (2 + stream.position(5), 1 + seed as usize % 5 / 3);
    let game = |_| {
        let game = testing::sized_game(
            KINDS[seed as usize % 6],
            rows,
            2 + stream.position(4),
            stream,
        );
        match stream.position(4) {
            0 => testing::opposed(&game, "0.05"),
            1 => testing::satisficing(game, FOLLOWER, stream),
            _ => game,
        }
    };
    (0..count).map(game).collect()
}

/// With the target just below a strategy's value, the cells around the strategy
/// shrink until their bound is nearly that value. The bound must never be less.
#[test]
fn no_cell_is_bounded_below_a_strategy_in_it() {
    let games = std::env::var("GAMES").map_or(600, |count| count.parse().unwrap());
    let (watch, mut tight) = (&Watch::default(), 0);
    for seed in 0..games {
        let (games, stream) = (types(seed), &mut testing::stream(seed + 1));
        let objectives = Vec::from_iter(
            games
                .iter()
                .map(|game| [0, 1].map(|player| game.objective(player))),
        );
        let weighted = Vec::from_iter(
            (objectives.iter())
                .map(|[leader, follower]| (Bimatrix { leader, follower }, Rational::ONE)),
        );
        let scale = match KINDS[seed as usize % 6] {
            testing::GameFamily::Scaled => objectives
                .iter()
                .map(|each| each[FOLLOWER].unit())
                .fold(0.0, f64::max),
            _ => 1.0,
        };
        let value_function = &ValueFunction::new(
            &weighted,
            [0.5, 3.0, 20.0, 500.0, 1e6][stream.position(5)] / scale,
        );
        if value_function.is_linear() {
            continue;
        }
        let random = Vec::from_iter((0..value_function.rows).map(|_| stream.uniform().powi(6)));
        let best = search::search(value_function, watch).unwrap().0;
        for strategy in [Mix::of_floats(&random), best] {
            let (x, value) = (&strategy.weights[..], value_function.true_value(&strategy));
            let effort = &EffortMeter::new(u64::MAX, watch);
            let (state, rounding) = (
                &mut CellSearchState::new(value_function, effort),
                1e-10 * (1.0 + value.abs()),
            );
            state.aim_above(value - 100.0 * rounding, rounding);
            let mut cell = StrategyCell::whole(&Mix::pure(0).weights, state);
            for depth in 0..40 {
                cell.bound(state).unwrap();
                assert!(cell.upper_bound >= value - rounding, "{seed} {depth}");
                let mut parts = cell.split(state).into_iter();
                let Some(part) = parts.find(|&part| cell.keeps(x, part, value_function)) else {
                    break;
                };
                cell.restrict(part, value_function);
            }
            tight += u64::from(cell.upper_bound < value + 1e-6);
        }
    }
    assert!(tight > games * 2 / 3, "{tight}");
}
