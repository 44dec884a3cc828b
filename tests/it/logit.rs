//! `logit`, against the definition on a fine grid, and at its limits.

use num_traits::ToPrimitive;
use rand::RngExt;
use serde_json::Value;

use crate::awkward_games::{Case, number, numbers, on_games, payoffs, ratio, written};
use crate::oracle::{Matrix, Ratio, Vector, dot, transposed};
use crate::support::{ENTRY, holds, repository, run, shows};

fn float(value: &Ratio) -> f64 {
    value.to_f64().unwrap()
}

/// The leader's value less `base`. Only the exponentials are rounded.
fn value(a: &Matrix, b: &Matrix, rationality: f64, x: &[Ratio], base: &Ratio) -> f64 {
    let [ours, theirs] = [a, b].map(|m| Vector::from_iter(transposed(m).iter().map(|c| dot(c, x))));
    let best = theirs.iter().max().unwrap();
    let weights = theirs
        .iter()
        .map(|value| (rationality * float(&(value - best))).exp());
    let terms = weights
        .clone()
        .zip(&ours)
        .map(|(weight, value)| weight * float(&(value - base)));
    terms.sum::<f64>() / weights.sum::<f64>()
}

/// Every strategy whose probabilities are multiples of 1 / `steps`.
fn grid(rows: usize, steps: i64) -> Vec<Vector> {
    let mut counts: Vec<Vec<i64>> = vec![vec![]];
    for _ in 1..rows {
        let longer = |start: &Vec<i64>| {
            let room = steps - start.iter().sum::<i64>();
            Vec::from_iter((0..=room).map(|next| [start, &[next][..]].concat()))
        };
        counts = counts.iter().flat_map(longer).collect();
    }
    let strategy = |start: Vec<i64>| {
        let rest = steps - start.iter().sum::<i64>();
        start
            .into_iter()
            .chain([rest])
            .map(|count| ratio(count, steps))
            .collect()
    };
    counts.into_iter().map(strategy).collect()
}

/// `types` are equally likely.
fn assert_optimal(types: &[(&Matrix, &Matrix)], rationality: f64, shown: &Value) {
    let (reported, gap) = (
        number(&shown["leader_utility"]),
        shown["gap"].as_f64().unwrap(),
    );
    let gain = |x: &Vector| {
        let each = types
            .iter()
            .map(|(a, b)| value(a, b, rationality, x, &reported));
        each.sum::<f64>() / types.len() as f64
    };
    let range = |a: &Matrix| {
        float(&(a.iter().flatten().max().unwrap() - a.iter().flatten().min().unwrap()))
    };
    let is_steep = types.iter().any(|(_, b)| rationality * range(b) > 1e9);
    let range = types.iter().map(|(a, _)| range(a)).sum::<f64>() / types.len() as f64;
    // The manual lets such a gap stay open, but it must still be a bound.
    assert!(is_steep || gap <= 1e-6 * range, "{gap}");
    let strategy = numbers(&shown["strategy"]);
    let total: Ratio = strategy.iter().sum();
    let strategy = Vector::from_iter(strategy.iter().map(|p| p / &total));
    let rounding = 1e-9 * range.min(100.0) + 1e-13 * float(&reported).abs();
    assert!(
        gain(&strategy).abs() <= rounding + 1e-14 * range,
        "{}",
        gain(&strategy)
    );
    for x in grid(strategy.len(), [0, 0, 200, 24, 10][strategy.len()]) {
        assert!(gain(&x) <= gap + rounding, "{x:?} gains {}", gain(&x));
    }
}

fn rationality(case: &mut Case) -> f64 {
    [0.05, 0.5, 2.0, 10.0, 300.0][case.random.random_range(0..5)]
}

#[test]
fn no_strategy_on_a_grid_beats_the_answer() {
    let code = |case: &mut Case| {
        let rationality = rationality(case);
        (format!("solve(g, logit: {rationality})"), rationality)
    };
    on_games([4, 4], 2, code, |Case { a, b, .. }, rationality, shown| {
        assert_optimal(&[(a, b)], rationality, shown);
    });
}

#[test]
fn nor_against_two_types() {
    let code = |case: &mut Case| {
        let [c, d] = [0; 2].map(|_| payoffs(case.a.len(), 3, &mut case.random));
        let (rationality, other) = (
            rationality(case),
            format!("bimatrix({}, {})", written(&c), written(&d)),
        );
        (
            format!("solve(types([g, {other}], [1/2, 1/2]), logit: {rationality})"),
            (c, d, rationality),
        )
    };
    on_games(
        [3, 4],
        4,
        code,
        |Case { a, b, .. }, (c, d, rationality), shown| {
            assert_optimal(&[(a, b), (&c, &d)], rationality, shown);
        },
    );
}

#[test]
fn a_false_peak_does_not_hold_the_search() {
    holds(
        "let a = [[-4, -5, 8, 4], [-5, -4, -4, 8]]; let g = bimatrix(a, -a)
        let s = solve(g, logit: 0.92)
        assert s.leader_utility == -4.476065 within 1e-6
        assert s.strategy[0] == 0.1139 within 1e-4
        let values = [respond(g, [p, 1 - p], logit: 0.92).leader_utility for p in [0.41, 0.4185, 0.43]]
        assert values[1] > max(values[0], values[2]) and values[1] < s.leader_utility - s.gap",
    );
}

/// ORIGAMI's relative for logit attackers shares no code with the general
/// search.
#[test]
fn the_expansion_of_a_security_game_has_its_value() {
    holds(
        "experiment {
          sweep rationality in [0.01, 0.1, 3]
          trials 5
          let g = random_security(4, 2)
          let s = solve(expand(g), logit: rationality)
          assert s.leader_utility == solve(g, logit: rationality).leader_utility within 1e-7
          let twice = solve(types([g, g], [1/3, 2/3]), logit: rationality)
          assert twice.leader_utility == s.leader_utility within 1e-7
          assert twice.follower_strategy[1] == s.follower_strategy within 1e-4
          let pure = [respond(g, set, logit: rationality).leader_utility for set in expand(g).leader_actions]
          assert solve(g, logit: rationality, commit: \"pure\").leader_utility == max(pure) within 1e-9
          measure value = s.leader_utility
        }",
    );
}

#[test]
fn rationality_runs_from_a_uniform_follower_to_the_commitment() {
    holds(
        "experiment {
          sweep c in [-1, -0.7, 0]
          trials 10
          let g = random(4, 5, correlation: c)
          let blind = solve(g, logit: 0)
          assert blind.leader_utility == max([mean(row) for row in g.leader_payoffs]) within 1e-14
          assert blind.follower_strategy == [0.2, 0.2, 0.2, 0.2, 0.2] and blind.gap == 0
          let sharp = [solve(g, logit: rationality) for rationality in [1e9, 1e13, 1e300]]
          assert all([abs(s.leader_utility - solve(g).leader_utility) < 1e-6 and s.gap < 1e-6 for s in sharp])
          measure value = blind.leader_utility
        }",
    );
}

#[test]
fn an_exact_tie_stays_even_at_any_rationality() {
    shows(
        "let g = bimatrix([[0, 0], [0, 0]], [[0.7, 0.1], [1e17 + 0.1, 1e17 + 0.4]])
        [respond(g, x, logit: 1e308).follower_strategy for x in [[1/3, 2/3], [1/3 + 1e-40, 2/3 - 1e-40]]]",
        &["[[0.5,0.5],[1,0]]"],
    );
}

#[test]
fn a_satisficer_errs_in_its_chance_of_satisfaction() {
    holds(&format!(
        "{ENTRY}let scaled = bimatrix(entry.leader_payoffs, 50 * entry.follower_payoffs)
        let s = solve(scaled with follower satisfied at 20, logit: 8)
        assert s.strategy == solve(entry, logit: 8).strategy within 1e-9
        assert s.satisfaction == solve(entry, logit: 8).follower_utility within 1e-9
        let pure = solve(entry with leader satisfied at 3, logit: 2, commit: \"pure\")
        assert pure.leader_action == \"share\" and pure.response == \"stay out\"
        assert pure.leader_satisfaction == 1 / (1 + exp(-2)) within 1e-14"
    ));
}

#[test]
fn each_type_responds_to_a_given_strategy() {
    holds(
        "let games = [random(3, 4), random(3, 2)]; let x = [1/2, 1/3, 1/6]
        let both = respond(types(games, [1/4, 3/4]), x, logit: 3)
        let each = [respond(g, x, logit: 3) for g in games]
        assert both.follower_strategy == [s.follower_strategy for s in each]
        assert both.leader_utility == dot([1/4, 3/4], [s.leader_utility for s in each]) within 1e-14
        assert respond(types(games, [1/4, 3/4]), x).response == [respond(g, x).response for g in games]",
    );
}

#[test]
fn the_papers_game_is_proved_without_a_note() {
    let game = std::fs::read_to_string(repository("scripts/paper/game.stk")).unwrap();
    let script =
        format!("{game}\nassert all([solve(paper, logit: r).gap < 1e-6 for r in [1, 10, 100]])");
    assert_eq!(run(&script).succeeds().err, "");
}

#[test]
fn an_open_gap_gets_one_note_even_in_an_experiment() {
    let ran = run(
        "experiment { trials 2; measure gap = solve(random(60, 60), logit: 3).gap as min }.gap",
    )
    .succeeds();
    assert_eq!(
        ran.err.matches("not proved optimal").count(),
        1,
        "{}",
        ran.err
    );
    assert!(
        numbers(&ran.values()[0])
            .iter()
            .all(|gap| float(gap) > 1e-6)
    );
}
