//! Checks equilibria against brute force, known values and their own regrets.

use std::collections::BTreeSet;

use proptest::prelude::*;

use super::*;
use crate::base::watch::Watch;
use crate::theory::game::{Distribution, FOLLOWER, Game, LEADER, Objective};
use crate::theory::lp::{Backend, Explicit, Precision, Solver};
use crate::theory::number::{Number, Rational, nearest_float};
use crate::theory::testing::{self, games, seeded};

/// The vertices of one player's polytope by brute force: each is the only point
/// with its labels. A label set is a bit mask over the leader's actions, then
/// the follower's.
fn labelled_strategies(game: &Game, player: usize) -> Vec<(u32, Vec<Rational>)> {
    let (shape, other) = (game.shape(), 1 - player);
    let (own, theirs) = (shape.sizes()[player], shape.sizes()[other]);
    let raw_objectives = |action| {
        shape
            .cells_with(other, action)
            .map(|cell| game.raw_objective(other, cell).to_rational())
    };
    let offset = |owner| {
        if owner == LEADER {
            0
        } else {
            shape.sizes()[LEADER]
        }
    };
    let watch = Watch::default();
    let solver = &Solver::new(Backend::Exact, &watch);
    let mut found = Vec::new();
    for labels in 0_u32..1 << (own + theirs) {
        let has = |owner, action: usize| labels >> (offset(owner) + action) & 1 == 1;
        let unit = |action, sign: i32| {
            (0..own)
                .map(|i| Rational::from(sign * i32::from(i == action)))
                .collect::<Vec<_>>()
        };
        let mut face = Explicit::default();
        (0..own)
            .filter(|&action| has(player, action))
            .for_each(|action| face.require(unit(action, -1)));
        for (j, k) in (0..theirs)
            .filter(|&j| has(other, j))
            .flat_map(|j| (0..theirs).map(move |k| (j, k)))
        {
            face.require(
                raw_objectives(j)
                    .zip(raw_objectives(k))
                    .map(|(a, b)| a - b)
                    .collect(),
            );
        }
        let maxima: Option<Vec<Rational>> = (0..own)
            .map(|action| {
                face.set_costs(unit(action, 1));
                solver
                    .maximise(&face)
                    .unwrap()
                    .map(|optimum| *optimum.value.exact.unwrap())
            })
            .collect();
        let is_point = |maxima: &Vec<Rational>| {
            maxima
                .iter()
                .fold(Rational::ZERO, |sum, p| sum + p)
                .is_one()
        };
        if (0..theirs).any(|action| has(other, action)) {
            found.extend(maxima.filter(is_point).map(|point| (labels, point)));
        }
    }
    found
}

#[test]
fn correlated_play_earns_the_value_of_a_zero_sum_game() {
    let (distribution, watch) = (
        Distribution::Normal { correlation: -1.0 },
        &Watch::default(),
    );
    let game = Game::random(9, 9, distribution, &mut testing::stream(1)).unwrap();
    let value = nash(&game, watch).unwrap()[0]
        .utility(&game, LEADER)
        .to_f64();
    for backend in [Backend::GoodLp, Backend::Dense, Backend::Exact] {
        let joint = best_equilibrium(
            &game,
            Concept::Correlated,
            Criterion::Leader,
            Some(backend),
            watch,
        )
        .unwrap();
        assert!((joint.utility(&game, LEADER, Precision::Float).to_f64() - value).abs() < 1e-9);
    }
}

#[test]
fn the_travellers_dilemma_unravels_to_its_lowest_claims() {
    let game = testing::game_of(&[30, 30], |player, cell| {
        let claims = [cell as i64 / 30, cell as i64 % 30];
        Number::integer(
            claims[0].min(claims[1]) + 2 * (claims[1 - player] - claims[player]).signum(),
        )
    });
    assert_eq!(
        support::possible_cells(&game, 0..2, &Watch::default()),
        Ok(vec![0])
    );
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn nash_finds_every_extreme_equilibrium_once(game in games(4)) {
        let all = (1 << (game.actions(LEADER).len() + game.actions(FOLLOWER).len())) - 1;
        let [leader, follower] =
            [LEADER, FOLLOWER].map(|player| labelled_strategies(&game, player));
        let pairs = leader
            .iter()
            .flat_map(|x| follower.iter().map(move |y| (x, y)));
        let expected: BTreeSet<_> = pairs
            .filter(|(x, y)| x.0 | y.0 == all)
            .map(|(x, y)| (x.1.clone(), y.1.clone()))
            .collect();
        let found = nash(&game, &Watch::default()).unwrap();
        prop_assert_eq!(found.len(), expected.len());
        let pure = found
            .iter()
            .filter(|e| e.leader.contains(&Rational::ONE) && e.follower.contains(&Rational::ONE));
        prop_assert_eq!(pure.count(), pure_nash(&game).len());
        prop_assert_eq!(
            found
                .into_iter()
                .map(|e| (e.leader, e.follower))
                .collect::<BTreeSet<_>>(),
            expected
        );
    }

    #[test]
    fn no_equilibrium_plays_a_cell_that_was_ruled_out(seed: u64, first in 0_usize..2) {
        let stream = &mut testing::stream(seed);
        let sizes = [&[4, 3][..], &[2, 3, 2]][stream.position(2)];
        let game = testing::game_of(sizes, |_, _| Number::integer(stream.integer(0, 3)));
        let (watch, obeying) = (&Watch::default(), first..sizes.len());
        let possible = support::possible_cells(&game, obeying.clone(), watch).unwrap();
        let is_out = |cell| f64::from(!possible.contains(&cell));
        let costs = Objective::binary((0..game.shape().cells()).map(is_out).collect(), sizes[0]);
        let program = Obedience::new(&game, &costs, Concept::Correlated, obeying);
        let most = Solver::new(Backend::Exact, watch).maximise_feasible(&program).unwrap();
        prop_assert_eq!(most.value.float, 0.0);
    }

    #[test]
    fn correlated_and_hannan_have_no_regret_and_nest(game in games(5), seed: u64) {
        let stream = &mut testing::stream(seed);
        let three = testing::game_of(&[2, 3, 2], |_, _| Number::integer(stream.integer(0, 9)));
        for game in [game, three] {
            let objective = game.objective(LEADER);
            let mut values = Vec::new();
            for concept in [Concept::Correlated, Concept::Hannan] {
                let [float, exact] = [Backend::GoodLp, Backend::Exact].map(|backend| {
                    best_equilibrium(
                        &game,
                        concept,
                        Criterion::Leader,
                        Some(backend),
                        &Watch::default(),
                    )
                    .unwrap()
                });
                for (joint, player) in [&float, &exact]
                    .into_iter()
                    .flat_map(|j| (0..game.players().len()).map(move |s| (j, s)))
                {
                    let meter = RegretMeter::new(&game, player);
                    let regret = meter.measure(&joint.0, concept, &Watch::default()).unwrap();
                    prop_assert!(meter.obeys(regret, &joint.0, None));
                }
                let value = exact.0.exact_expectation(|cell| objective.exact(cell));
                let earned = |joint: &Joint| {
                    joint
                        .0
                        .exact_expectation(|cell| game.raw_objective(LEADER, cell).to_rational())
                };
                let error = nearest_float(&(earned(&float) - earned(&exact))).abs();
                prop_assert!(error <= testing::allowed_error(&game, LEADER, &float.0));
                values.push(value);
            }
            prop_assert!(values[0] <= values[1]);
            prop_assert!(
                pure_nash(&game)
                    .into_iter()
                    .all(|cell| objective.exact(cell) <= values[0])
            );
        }
    }
}
