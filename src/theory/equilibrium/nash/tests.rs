//! Checks the shortcuts of `nash` against whole polytopes and exact signs.
//!
//! The environment variable `GAMES` sets how many games each test tries.

use std::collections::BTreeSet;

use super::enumeration::pair;
use super::labelled::LabelledPolytope;
use super::polytope::BestResponsePolytope;
use super::rounded::RootDictionary;
use super::signs::Signs;
use super::*;
use crate::theory::game::Opposition;
use crate::theory::number::Rational;
use crate::theory::testing::{self, large_game};

fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("GAMES").map_or(72, |count| count.parse().unwrap())
}

#[test]
fn no_shortcut_loses_an_equilibrium() {
    let watch = &Watch::default();
    for seed in seeds() {
        // The second size is large enough for the shortcut in
        // `only_equilibrium`.
        let [rows, columns] = [[8, 7], [4, 26]][seed as usize / 36 % 2];
        let game = large_game(seed, rows, columns);
        let (cells, task) = (Vec::from_iter(0..rows * columns), watch.task("", None));
        let whole = [LEADER, FOLLOWER]
            .map(|player| LabelledPolytope::new(&game, player, &cells, None, watch).unwrap());
        let [leader, follower] = whole
            .each_ref()
            .map(|each| each.find(&task, watch).unwrap());
        let truth = BTreeSet::from_iter(pair(&leader, &follower, watch).unwrap());
        let found = nash(&game, watch).unwrap();
        assert_eq!(found.len(), truth.len(), "{seed}");
        assert_eq!(BTreeSet::from_iter(found), truth, "{seed}");
    }
}

#[test]
fn every_exact_path_ends_at_an_extreme_equilibrium() {
    let watch = &Watch::default();
    for seed in seeds() {
        for game in [large_game(seed, 6, 5), testing::mixed_game(seed, 6)] {
            let all = nash(&game, watch).unwrap();
            for label in 0..game.shape().sizes().iter().sum::<usize>() {
                let found = lemke_howson::exact_path(&game, label as u32, watch);
                assert!(all.contains(&found.unwrap()), "{seed} {label}");
            }
            let found = lemke_howson::lemke_howson(&game, watch).unwrap();
            assert!(all.contains(&found), "{seed}");
        }
    }
}

/// The random walk here is far longer than any path of the search, and takes
/// any pivot, so it tests the error bounds harder than the search does.
#[test]
fn floats_never_give_a_wrong_sign() {
    let (watch, mut decided, mut zeros) = (&Watch::default(), 0, 0);
    for seed in seeds() {
        let (game, stream) = (large_game(seed, 7, 6), &mut testing::stream(seed));
        let mut polytope =
            BestResponsePolytope::new(&game, LEADER, &Vec::from_iter(0..7), watch).unwrap();
        if seed % 5 < 2 {
            polytope = polytope
                .near_minimax([0.0, 0.01][seed as usize % 5], watch)
                .unwrap();
        }
        let root = RootDictionary::new(&polytope.root, polytope.scales);
        let (mut exact, mut rounded) = (polytope.root, root.rounded.clone());
        for _ in 0..60 {
            for _ in 0..40 {
                let lines = [0; 2].map(|_| stream.position(7));
                let columns = [0; 2].map(|_| stream.position(8));
                for (found, truth) in [
                    (
                        rounded.sign(lines[0], columns[0]),
                        exact.sign(lines[0], columns[0]),
                    ),
                    (rounded.minor(lines, columns), exact.minor(lines, columns)),
                ] {
                    if let (Ok(found), Ok(truth)) = (found, truth) {
                        assert_eq!(found, truth, "{seed}");
                        decided += 1;
                        zeros += usize::from(found.is_eq());
                    }
                }
            }
            let (row, column) = (stream.position(6), 1 + stream.position(7));
            if !exact.row(row)[column].is_zero() {
                exact = exact.pivoted(row, column, watch).unwrap();
                rounded.become_child(&rounded.clone(), row, column, &root);
            }
        }
    }
    assert!(decided > 100_000 && zeros > 10_000, "{decided} {zeros}");
}

/// Equilibria lie well inside the allowance of `near_minimax`, so they cannot
/// test its edge. This test checks the vertices themselves.
#[test]
fn every_vertex_within_the_allowance_is_visited() {
    let (watch, mut spared) = (&Watch::default(), 0);
    for seed in seeds() {
        let (game, task) = (large_game(seed, 7, 7), watch.task("", None));
        let (follower, cells) = (game.objective(FOLLOWER), Vec::from_iter(14..49));
        let strategies = |opposition| -> BTreeSet<Vec<Rational>> {
            let vertices = LabelledPolytope::new(&game, LEADER, &cells, opposition, watch).unwrap();
            (vertices.find(&task, watch).unwrap())
                .bases
                .values()
                .map(|basis| vertices.strategy(basis, watch).unwrap())
                .collect()
        };
        let conceded = |x: &Vec<Rational>| {
            let mix = Mix::of_exact(x);
            (0..7)
                .map(|j| mix.expectation(|i| follower.at(i, j)))
                .fold(f64::MIN, f64::max)
        };
        let all = strategies(None);
        let least = all.iter().map(conceded).fold(f64::MAX, f64::min);
        let near = strategies(Some(Opposition {
            rate: 2.0,
            width: 0.1,
            range: 1.0,
        }));
        assert!(
            all.iter()
                .all(|x| conceded(x) > least + 0.05 || near.contains(x)),
            "{seed}"
        );
        spared += all.len() - near.len();
    }
    assert!(spared > 1000, "{spared}");
}
