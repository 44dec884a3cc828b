//! `robust`, against brute force in exact numbers, and at its limits.

use num_traits::Signed;
use rand::RngExt;

use crate::awkward_games::{Case, assert_earns, number, numbers, on_games, power, ratio};
use crate::oracle::{self, Matrix, Ratio, column, dot};
use crate::support::{ENTRY, holds, shows};

/// Often exactly a difference of two payoffs, where "less than" matters.
fn margin(case: &mut Case) -> Ratio {
    let row = &case.b[case.random.random_range(0..case.b.len())];
    let difference = (&row[0] - &row[1]).abs();
    match case.random.random_range(0..6) {
        0..3 if difference.is_positive() => difference,
        3 => power(-case.random.random_range(9..25)),
        _ => ratio(case.random.random_range(1..40), 10),
    }
}

fn worst(a: &Matrix, actions: &[usize], strategy: &[Ratio]) -> Ratio {
    actions
        .iter()
        .map(|&j| dot(&column(a, j), strategy))
        .min()
        .unwrap()
}

#[test]
fn the_commitment_is_optimal_and_earns_its_value() {
    let code = |case: &mut Case| {
        let margin = margin(case);
        let code = format!(
            "let s = solve(g, robust: {margin}, exact: true)
            [as_fraction([s.leader_utility, solve(g, robust: {margin}, commit: \"pure\", exact: true).leader_utility]),
             as_fraction(s.strategy), s.best_responses, s.response_position,
             solve(g, robust: {margin}), solve(g, robust: {margin}, backend: \"good_lp\")]"
        );
        (code, margin)
    };
    on_games([4, 4], 1, code, |Case { a, b, .. }, margin, shown| {
        let truth = oracle::robust_commitment(a, b, &margin);
        let pure = |row: usize| {
            let strategy = Vec::from_iter((0..a.len()).map(|i| ratio((i == row).into(), 1)));
            worst(a, &oracle::near_best(b, &strategy, &margin), &strategy)
        };
        assert_eq!(
            numbers(&shown[0]),
            [truth.clone(), (0..a.len()).map(pure).max().unwrap()]
        );
        let strategy = numbers(&shown[1]);
        let near = oracle::near_best(b, &strategy, &margin);
        assert_eq!(worst(a, &near, &strategy), truth);
        assert_eq!(
            numbers(&shown[2]),
            Vec::from_iter(near.iter().map(|&j| ratio(j as i64 + 1, 1)))
        );
        assert!(
            near.iter()
                .any(|&j| ratio(j as i64, 1) == number(&shown[3]))
        );
        assert_earns(&shown[4], a, &truth);
        assert_earns(&shown[5], a, &truth);
    });
}

#[test]
fn a_satisficers_margin_is_a_probability() {
    let code = |case: &mut Case| {
        let (threshold, margin) = (
            case.b[0][0].clone(),
            ratio(case.random.random_range(1..8), 6),
        );
        let solve = format!("solve(g with follower satisfied at {threshold}, robust: {margin})");
        (solve, (threshold, margin))
    };
    on_games(
        [4, 4],
        2,
        code,
        |Case { a, b, .. }, (threshold, margin), shown| {
            let truth = oracle::robust_commitment(a, &oracle::satisfied(b, &threshold), &margin);
            assert_earns(shown, a, &truth);
        },
    );
}

#[test]
fn an_action_on_the_margin_is_out() {
    shows(
        &format!(
            "{ENTRY}as_fraction([solve(entry, robust: d, exact: true).leader_utility for d in [1/10, 1/2, 1, 1 + 1e-30]])
            [respond(entry, x, robust: 1/2).best_responses for x in [[1/4, 3/4], [1/4 + 1e-30, 3/4 - 1e-30]]]"
        ),
        &[r#"["69/20","13/4","3","2"]"#, r#"[["stay out"],["enter","stay out"]]"#],
    );
}

#[test]
fn floats_agree_with_exact_numbers_and_respond_with_solve() {
    holds(
        "experiment {
          sweep c in [-1, -0.8, 0]
          sweep d in [1e-6, 0.05, 0.3]
          trials 4
          let g = random(10, 10, correlation: c)
          let s = solve(g, robust: d)
          assert s.leader_utility == solve(g, robust: d, exact: true).leader_utility within 1e-10
          assert respond(g, s.strategy, robust: d).leader_utility == s.leader_utility within 1e-10
          measure value = s.leader_utility
        }",
    );
}

#[test]
fn the_margin_runs_from_pessimistic_ties_to_maximin() {
    holds(
        "experiment {
          sweep kind in [\"uniform\", \"integer\"]
          trials 30
          let g = random(5, 6, payoffs: kind, low: 0, high: 3)
          let values = [solve(g, robust: d).leader_utility for d in [1e-11, 0.1, 0.5, 1, 2, 3, 3.001, 1e300]]
          assert all([values[k] >= values[k + 1] - 1e-12 for k in 0 to 6])
          assert values[0] == solve(g, ties: \"pessimistic\").leader_utility within 1e-7
          assert values[6] == maximin(g).leader_utility and values[7] == values[6]
          measure value = values[0]
        }",
    );
}

#[test]
fn a_security_game_is_worth_what_its_expansion_is() {
    holds(
        "experiment {
          sweep d in [1, 20, 70]
          trials 10
          let g = random_security(5, 2)
          let plan = solve(g, robust: d)
          let again = respond(g, plan.coverage, robust: d)
          assert plan.leader_utility == solve(expand(g), robust: d).leader_utility within 1e-9
          assert again.leader_utility == plan.leader_utility within 1e-9
          assert again.best_responses == plan.best_responses
          assert respond(g, [1, 3], robust: d).response == respond(expand(g), [1, 3], robust: d).response
          measure value = plan.leader_utility
        }",
    );
}
