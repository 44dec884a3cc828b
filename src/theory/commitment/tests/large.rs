//! Checks the shortcuts for large games against one exact program for each
//! response.

use super::*;
use crate::theory::testing::large_game;

/// Returns the seeds to test. By default they cover every kind of game at every
/// degree of opposition. They go on to `GAMES`, if that is set.
fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("GAMES").map_or(36, |count| count.parse().unwrap())
}

#[test]
fn screening_and_the_minimax_lose_nothing() {
    for seed in seeds() {
        // These shapes are past the size at which each shortcut starts.
        let [rows, columns] = [[21, 49], [47, 22], [33, 32]][seed as usize % 5 % 3];
        let game = large_game(seed, rows, columns);
        let truth = value(&game, &solved(&game, EXACT));
        let exact = solved(
            &game,
            SolveOptions {
                method: Method::Bounded,
                ..EXACT
            },
        );
        assert_eq!(value(&game, &exact), truth, "{seed}");
        let found = solved(&game, SolveOptions::default());
        let error = share(&game, LEADER, &found, value(&game, &found) - truth);
        assert!(error < 1e-9, "{seed}: {error}");
        for found in [exact, found] {
            let faced = respond(&game, found.strategy.clone(), &Follower::OPTIMISTIC).unwrap();
            let ties = faced.best_responses(&game);
            assert!(
                found
                    .best_responses(&game)
                    .iter()
                    .all(|tie| ties.contains(tie)),
                "{seed}"
            );
            assert!(ties.contains(&found.response), "{seed}");
        }
    }
}

/// Repeating actions changes no value, but makes a small game a large one.
#[test]
fn a_pessimistic_value_survives_the_shortcuts() {
    let pessimistic = |game: &Game, options| {
        solved(
            game,
            SolveOptions {
                follower: &Follower::PESSIMISTIC,
                ..options
            },
        )
    };
    for seed in seeds() {
        let small = large_game(seed, 9, 11);
        let large = testing::game_of(&[99, 11], |player, cell| {
            small.raw_objective(player, cell % 99)
        });
        let truth = pessimistic(&small, EXACT);
        let exact = pessimistic(&large, EXACT);
        assert_eq!(value(&large, &exact), value(&small, &truth), "{seed}");
        assert_eq!(exact.attained, truth.attained, "{seed}");
        let found = pessimistic(&large, SolveOptions::default());
        let error = share(
            &large,
            LEADER,
            &found,
            value(&large, &found) - value(&small, &truth),
        );
        assert!(error < 1e-9, "{seed}: {error}");
    }
}
