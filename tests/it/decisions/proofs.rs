//! Linear and quadratic games, whose optima are proved.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use super::{games, holds_in_trials};
use crate::support::{holds, run};

/// A row `a · (x0, x1, y0, y1) <= b`, with b last.
type Row = [f64; 5];

/// Returns the corners of the region that `rows` leave in the coordinates from
/// `first` on, with the earlier ones as in `point`.
fn corners(rows: &[Row], point: [f64; 4], first: usize) -> Vec<[f64; 4]> {
    let mut found = Vec::new();
    for chosen in (0..1_u32 << rows.len()).filter(|it| it.count_ones() as usize == 4 - first) {
        let picked = (0..rows.len()).filter(|row| chosen >> row & 1 == 1);
        let mut system: Vec<Row> = picked.map(|row| rows[row]).collect();
        for fixed in 0..first {
            let mut row = [0.0; 5];
            (row[fixed], row[4]) = (1.0, point[fixed]);
            system.push(row);
        }
        for column in 0..4 {
            system[column..].sort_by(|a, b| b[column].abs().total_cmp(&a[column].abs()));
            let pivot = system[column];
            for (_, row) in system.iter_mut().enumerate().filter(|it| it.0 != column) {
                let factor = row[column] / pivot[column];
                (0..5).for_each(|it| row[it] -= factor * pivot[it]);
            }
        }
        let corner = [0, 1, 2, 3].map(|it| system[it][4] / system[it][it]);
        if (rows.iter()).all(|row| dot(row, &corner) <= row[4] + 1e-9) {
            found.push(corner);
        }
    }
    found
}

fn dot(row: &[f64], point: &[f64; 4]) -> f64 {
    row.iter().zip(point).map(|(a, b)| a * b).sum()
}

/// A linear bilevel optimum is at a corner of the joint region, so this tries
/// them all.
fn best_corner(leader: &[f64], follower: &[f64], rows: &[Row]) -> Option<f64> {
    let is_response = |point: &[f64; 4]| {
        let mut replies = corners(rows, *point, 2).into_iter();
        replies.all(|reply| dot(follower, &reply) <= dot(follower, point) + 1e-8)
    };
    let allowed = corners(rows, [0.0; 4], 0).into_iter().filter(is_response);
    allowed.map(|point| dot(leader, &point)).reduce(f64::max)
}

#[test]
fn a_linear_game_is_worth_its_best_corner() {
    let whole = |low: i32, high: i32| (low..=high).prop_map(f64::from);
    let payoffs = || prop::array::uniform4(whole(-3, 3));
    let row = (payoffs(), whole(-4, 9)).prop_map(|([a, b, c, d], side)| [a, b, c, d, side]);
    let config = Config {
        cases: games(120) as u32,
        failure_persistence: None,
        ..Config::default()
    };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let check = |(leader, follower, mut rows): ([f64; 4], [f64; 4], Vec<Row>)| {
        let line = |row: &Row| {
            format!(
                "follower subject to dot({:?}, z) <= {}\n",
                &row[..4],
                row[4]
            )
        };
        let script = format!(
            "game g {{ leader actions x[2] between 0 and 5; follower actions y[2] between 0 and 5
              let z = concat(x, y)
              leader payoffs dot({leader:?}, z); follower payoffs dot({follower:?}, z)\n{} }}
            let best = solve(g); best.leader_utility; best.gap",
            rows.iter().map(line).collect::<String>()
        );
        for (variable, sign) in (0..4).flat_map(|it| [(it, -1.0), (it, 1.0)]) {
            let mut row = [0.0, 0.0, 0.0, 0.0, 2.5 + 2.5 * sign];
            row[variable] = sign;
            rows.push(row);
        }
        match best_corner(&leader, &follower, &rows) {
            None => drop(run(&script).fails(2, "the follower's constraints")),
            Some(value) => {
                let shown = run(&script).values();
                prop_assert!(
                    (shown[0].as_f64().unwrap() - value).abs() < 1e-9,
                    "{script}: {value}"
                );
                prop_assert_eq!(shown[1].as_f64(), Some(0.0));
            }
        }
        Ok(())
    };
    runner
        .run(
            &(payoffs(), payoffs(), prop::collection::vec(row, 1..5)),
            check,
        )
        .unwrap();
}

const RANDOM: &str = "fn draws(n, low, high) = [round(uniform(low, high)) for i in 1 to n]
game random_game(n, curve = 0, unit = 1, twist = x => 0) {
  let c = draws(2 * n, -9, 9); let d = draws(n, -9, 9); let side = draws(n, 5 * n, 15 * n)
  let A = [draws(2 * n, -4, 9) for i in 1 to n]
  leader actions x[n] between 0 and 10 * unit
  follower actions y[n] between 0 and 10 / unit
  let z = concat(x / unit, y * unit)
  leader payoffs dot(c, z) - curve * dot(z, z) + twist(x[0])
  follower payoffs dot(d + curve * x / unit, y * unit) - curve * dot(y, y) * unit^2
  follower subject to dot(A, z) <= side
}
fn drawn(key, n, curve = 0, unit = 1, twist = x => 0) = experiment {
  seed key; measure g = random_game(n, curve, unit, twist)
}.g[0]";

#[test]
fn good_lp_and_other_units_give_the_same_proved_value() {
    holds_in_trials(
        RANDOM,
        12,
        "let key = floor(uniform(0, 1e6))
        let best = solve(drawn(key, 7))
        let others = [solve(drawn(key, 7), backend: \"good_lp\"), solve(drawn(key, 7, unit: 3e5))]
        assert [it.leader_utility - best.leader_utility for it in others] == [0, 0] within 1e-7
        assert best.gap == 0 and others[1].gap == 0
        assert respond(drawn(key, 7), best.leader_action).leader_utility == best.leader_utility within 1e-8",
    );
}

#[test]
fn the_search_finds_what_the_proof_does() {
    holds_in_trials(
        RANDOM,
        10,
        "let key = floor(uniform(0, 1e6)); let curve = floor(uniform(0, 3)) / 4
        let proved = solve(drawn(key, 5, curve))
        let searched = solve(drawn(key, 5, curve, twist: x => 1e-12 * sin(x)))
        assert proved.gap == 0 and searched.gap == none
        assert searched.leader_utility == proved.leader_utility within 1e-7",
    );
}

#[test]
fn the_leader_s_constraints_do_not_bind_the_follower() {
    holds(
        "game g { leader actions x between 0 and 10; follower actions y between 0 and 10
          leader payoffs x; follower payoffs y; follower subject to y <= x; leader subject to y <= 4 }
        game shared { leader actions x between 0 and 10; follower actions y between 0 and 10
          leader payoffs x; follower payoffs y; follower subject to y <= x and y <= 4 }
        assert [solve(g).leader_action, solve(shared).leader_action] == [4, 10]",
    );
}

#[test]
fn a_degenerate_game_whose_optimum_is_near_the_origin_is_proved() {
    holds_in_trials(
        "fn draws(n, low, high) = [round(uniform(low, high)) for i in 1 to n]
        game tight(n, curve) {
          let c = draws(2 * n, -3, 1) / 3; let d = draws(n, -2, 2) / 7
          let A = [draws(2 * n, -2, 2) / 3 for i in 1 to n]; let side = draws(n, 0, 1) / 3
          leader actions x[n] between 0 and 5; follower actions y[n] between 0 and 5
          let z = concat(x, y)
          payoffs (dot(c, z) - curve * dot(z, z), dot(d + curve * x, y) - curve * dot(y, y))
          follower subject to dot(A, z) <= side
        }",
        300,
        "let g = tight(5, round(uniform(0.3, 1))); let best = solve(g); let again = respond(g, best.leader_action)
        assert [best.gap, again.gap] == [0, 0]
        assert again.leader_utility == best.leader_utility within 1e-9",
    );
}
