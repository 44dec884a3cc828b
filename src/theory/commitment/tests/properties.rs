//! What must hold of every game.

use proptest::prelude::*;

use super::*;
use crate::theory::game::{FollowerType, Types};
use crate::theory::testing::{GameFamily, games, seeded};

/// Returns every strategy on two actions at which the pessimistic value could
/// change, and points just beside them.
fn critical_strategies(game: &Game) -> Vec<Mix> {
    let columns = game.actions(FOLLOWER).len();
    let mut shares = vec![Rational::ZERO, Rational::ONE];
    for (player, j, k) in
        (0..2 * columns * columns).map(|n| (n % 2, n / 2 % columns, n / 2 / columns))
    {
        let gap = |row: usize| {
            game.raw_objective(player, row * columns + j).to_rational()
                - game.raw_objective(player, row * columns + k).to_rational()
        };
        if gap(0) != gap(1) {
            shares.push(gap(0) / (gap(0) - gap(1)));
        }
    }
    let nudge = Rational::ONE / Rational::from(10_u64.pow(12));
    let beside = shares
        .iter()
        .flat_map(|s| [s.clone(), s - &nudge, s + &nudge]);
    let inside = beside.filter(|s| (Rational::ZERO..=Rational::ONE).contains(s));
    inside
        .map(|s| Mix::of_exact(&[Rational::ONE - &s, s]))
        .collect()
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn methods_and_backends_agree(game in games(6)) {
        prop_assert!(worst_error(&game) < 1e-9);
    }

    #[test]
    fn the_response_is_a_best_response_to_the_strategy(game in games(7)) {
        for options in [
            SolveOptions::default(),
            EXACT,
            SolveOptions {
                method: Method::SingleLp,
                ..SolveOptions::default()
            },
        ] {
            let found = solved(&game, options);
            let raw_objectives: Vec<_> = (0..game.actions(FOLLOWER).len())
                .map(|j| raw_objective(&game, FOLLOWER, &found.strategy, j))
                .collect();
            let best = raw_objectives.iter().max().unwrap();
            prop_assert!(
                share(
                    &game,
                    FOLLOWER,
                    &found,
                    best - &raw_objectives[found.response]
                ) < 1e-9
            );
            let listed = found.best_responses(&game);
            prop_assert!(listed.contains(&found.response));
            if options.precision() == Precision::Exact {
                prop_assert_eq!(
                    &listed,
                    &(0..raw_objectives.len())
                        .filter(|&j| raw_objectives[j] == *best)
                        .collect::<Vec<_>>()
                );
            }
            let again = respond(&game, found.strategy.clone(), &Follower::OPTIMISTIC).unwrap();
            prop_assert!(again.best_responses(&game).contains(&found.response));
        }
    }

    #[test]
    fn pure_is_at_most_mixed_and_pessimistic_at_most_optimistic(game in games(6)) {
        let value_at = |commit, follower: &Follower| {
            value(
                &game,
                &solved(
                    &game,
                    SolveOptions {
                        commit,
                        follower,
                        ..EXACT
                    },
                ),
            )
        };
        for ties in [&Follower::OPTIMISTIC, &Follower::PESSIMISTIC] {
            prop_assert!(value_at(Commit::Pure, ties) <= value_at(Commit::Mixed, ties));
        }
        for commit in [Commit::Pure, Commit::Mixed] {
            prop_assert!(value_at(commit, &Follower::PESSIMISTIC) <= value_at(commit, &Follower::OPTIMISTIC));
        }
    }

    #[test]
    fn theorem_2_a_satisficer_never_hurts_a_pure_commitment(game in games(7), seed: u64) {
        let standard = game.with_goal(FOLLOWER, Goal::Maximise);
        let relaxed = testing::satisficing(standard.clone(), FOLLOWER, &mut testing::stream(seed));
        let pure = |game: &Game| {
            value(
                game,
                &solved(
                    game,
                    SolveOptions {
                        commit: Commit::Pure,
                        ..EXACT
                    },
                ),
            )
        };
        prop_assert!(pure(&relaxed) >= pure(&standard));
    }

    #[test]
    fn theorem_1_prunes_exactly_the_infeasible_actions(game in games(6), seed: u64) {
        let game = testing::satisficing(game, FOLLOWER, &mut testing::stream(seed));
        let (leader, follower) = (game.objective(LEADER), game.objective(FOLLOWER));
        let matrices = Bimatrix {
            leader: &leader,
            follower: &follower,
        };
        for response in 0..follower.columns() {
            let watch = Watch::default();
            let solver = &Solver::new(Backend::Exact, &watch);
            let optimum = solver
                .maximise(&region::Region { matrices, response })
                .unwrap();
            prop_assert_eq!(
                multiple_lps::is_pruned(&follower, response),
                optimum.is_none()
            );
        }
    }

    #[test]
    fn pessimistic_floats_match_exact_and_keep_their_word(game in games(6)) {
        let [float, exact] = [SolveOptions::default(), EXACT].map(|o| {
            solved(
                &game,
                SolveOptions {
                    follower: &Follower::PESSIMISTIC,
                    ..o
                },
            )
        });
        prop_assert!(
            share(
                &game,
                LEADER,
                &float,
                value(&game, &float) - value(&game, &exact)
            ) < 1e-9
        );
        let faced = respond(&game, exact.strategy.clone(), &Follower::PESSIMISTIC).unwrap();
        prop_assert_eq!(value(&game, &faced) == value(&game, &exact), exact.attained);
    }

    #[test]
    fn pessimistic_matches_a_scan_of_two_action_games(seed: u64, columns in 1_usize..6) {
        let stream = &mut testing::stream(seed);
        let game = testing::game_of(&[2, columns], |player, _| {
            Number::integer(stream.integer(0, 4 - 2 * player as i64))
        });
        let found = solved(
            &game,
            SolveOptions {
                follower: &Follower::PESSIMISTIC,
                ..SolveOptions::default()
            },
        );
        let truth = value(
            &game,
            &solved(
                &game,
                SolveOptions {
                    follower: &Follower::PESSIMISTIC,
                    ..EXACT
                },
            ),
        );
        let faced = |strategy| value(&game, &respond(&game, strategy, &Follower::PESSIMISTIC).unwrap());
        let scanned = critical_strategies(&game)
            .into_iter()
            .map(faced)
            .max()
            .unwrap();
        prop_assert!(scanned <= truth && nearest_float(&(&truth - &scanned)) < 1e-10);
        prop_assert_eq!(found.attained, scanned == truth);
    }

    #[test]
    fn the_curve_matches_a_fresh_solve_at_every_threshold(game in games(6)) {
        let game = game
            .with_goal(LEADER, Goal::Maximise)
            .with_goal(FOLLOWER, Goal::Maximise);
        let curve = threshold_curve(&game, &Watch::default()).unwrap();
        for threshold in game
            .payoffs(FOLLOWER)
            .numbers()
            .chain([Number::Float(1e20)])
        {
            let interval = curve
                .iter()
                .find(|i| i.up_to.as_ref().is_none_or(|end| threshold <= *end))
                .unwrap();
            let relaxed = game.clone().with_goal(FOLLOWER, Goal::Threshold(threshold));
            let exact = solved(&relaxed, EXACT);
            let truth = nearest_float(&value(&relaxed, &exact));
            let allowed = testing::allowed_error(&game, LEADER, &exact.joint(&game).0)
                + f64::EPSILON * truth.abs();
            prop_assert!((interval.leader_utility - truth).abs() <= allowed);
        }
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    /// Types are one follower who picks a response for each: the Harsanyi
    /// transformation.
    #[test]
    fn types_match_the_full_product(seed: u64, rows in 1_usize..5, most in 2_i64..30, pure: bool) {
        let stream = &mut testing::stream(seed);
        let mut kinds: Vec<Game> = (0..3)
            .map(|_| testing::game_of(&[rows, 3], |_, _| Number::integer(stream.integer(0, most))))
            .collect();
        kinds[2] = testing::satisficing(kinds[2].clone(), FOLLOWER, stream);
        let chances = ["1/2", "1/3", "1/6"].map(|text| Number::parse(text).unwrap());
        let product = testing::game_of(&[rows, 27], |player, cell| {
            let part = |k: usize| {
                kinds[k]
                    .raw_objective(
                        player,
                        cell / 27 * 3 + cell % 27 / 3_usize.pow(k as u32) % 3,
                    )
                    .times(&chances[k])
                    .unwrap()
            };
            (0..3).fold(Number::ZERO, |sum, k| sum.plus(&part(k)).unwrap())
        });
        let commit = if pure { Commit::Pure } else { Commit::Mixed };
        let truth = value(&product, &solved(&product, SolveOptions { commit, ..EXACT }));
        let each = kinds
            .iter()
            .cloned()
            .zip(chances.clone())
            .map(|(game, probability)| FollowerType { game, probability });
        let types = Types::new(each.collect()).unwrap();
        for options in [SolveOptions::default(), EXACT] {
            let answers = solve_types(&types, SolveOptions { commit, ..options }, &Watch::default())
                .unwrap()
                .0;
            let found = (0..3).fold(Rational::ZERO, |sum, k| {
                sum + value(&kinds[k], &answers[k]) * chances[k].to_rational()
            });
            prop_assert!(nearest_float(&(found - &truth)).abs() < 1e-9);
        }
    }

    #[test]
    fn an_idle_second_follower_changes_nothing(game in games(4)) {
        let sizes = [game.actions(LEADER).len(), game.actions(FOLLOWER).len(), 2];
        let three = testing::game_of(&sizes, |player, cell| {
            if player < 2 {
                game.raw_objective(player, cell / 2)
            } else {
                Number::ZERO
            }
        });
        for commit in [Commit::Mixed, Commit::Pure] {
            let options = SolveOptions {
                commit,
                method: Method::Bounded,
                ..EXACT
            };
            let joint = solve_several(&three, options, &Watch::default()).unwrap();
            prop_assert_eq!(
                joint
                    .utility(&three, LEADER, Precision::Exact)
                    .to_rational(),
                value(&game, &solved(&game, options))
            );
        }
    }

    #[test]
    fn discovery_comes_close_and_never_overstates(seed: u64) {
        let stream = &mut testing::stream(seed);
        let game = testing::plain_game(GameFamily::Generic, 6, stream);
        for game in [testing::satisficing(game.clone(), FOLLOWER, stream), game] {
            let found = value(
                &game,
                &discover(&game, 1e-6, &Watch::default()).unwrap().commitment,
            );
            let shortfall = |follower: &Follower| {
                nearest_float(&(value(&game, &solved(&game, SolveOptions { follower, ..EXACT })) - &found))
            };
            prop_assert!(shortfall(&Follower::OPTIMISTIC) > -1e-9);
            // The pessimistic value counts only the regions that have an
            // interior.
            prop_assert!(shortfall(&Follower::PESSIMISTIC) < 1e-4);
        }
    }
}
