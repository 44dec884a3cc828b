//! Games too large for the oracle's brute force. They are checked by duality in
//! exact arithmetic, and against textbook programs given straight to microlp.

use good_lp::{Expression, ProblemVariables, Solution, SolverModel, microlp, variable};
use num_traits::{ToPrimitive, Zero};
use serde_json::Value;

use crate::awkward_games::numbers;
use crate::oracle::{self, Matrix, Ratio, column, dot};
use crate::support::{Folder, repository, run, shows};

fn families() -> String {
    std::fs::read_to_string(repository("benches/scripts/families.stk")).unwrap()
}

fn matrix(value: &Value) -> Matrix {
    value.as_array().unwrap().iter().map(numbers).collect()
}

/// The best distribution that keeps every row non-negative.
fn maximum(costs: &[Ratio], rows: &Matrix) -> Option<f64> {
    let mut problem = ProblemVariables::new();
    let x = problem.add_vector(variable().min(0), costs.len());
    let mean = |row: &[Ratio]| -> Expression {
        let terms = row.iter().zip(&x).filter(|(entry, _)| !entry.is_zero());
        terms.map(|(entry, &x)| entry.to_f64().unwrap() * x).sum()
    };
    let mut model = problem.maximise(mean(costs)).using(microlp);
    model.add_constraint(x.iter().sum::<Expression>().eq(1));
    for row in rows {
        model.add_constraint(mean(row).geq(0));
    }
    Some(model.solve().ok()?.eval(mean(costs)))
}

#[track_caller]
fn assert_near(found: &Value, truth: f64, game: &str) {
    let error = (found.as_f64().unwrap() - truth).abs();
    assert!(
        error < 1e-7 * truth.abs().max(1.0),
        "{game}: {found}, not {truth}"
    );
}

const GAMES: [&str; 11] = [
    "random(n, n)",
    "random(n, n, correlation: -0.5)",
    "random(n, n, correlation: -0.995)",
    "random(n, n, correlation: -1)",
    "travellers(n)",
    "bertrand(n)",
    "blotto(n)",
    "inspection(n)",
    "attrition(n)",
    "all_pay(n)",
    "shapley(n)",
];

/// The two players' payoffs, and what `code` shows of `g`.
fn shown(game: &str, size: usize, code: &str) -> (Matrix, Matrix, Vec<Value>) {
    let payoffs = "as_fraction(g.leader_payoffs); as_fraction(g.follower_payoffs)";
    let script = format!(
        "{}\nlet n = {size}; let g = {game}\n{payoffs}\n{code}",
        families()
    );
    let mut values = run(&script).values();
    let rest = values.split_off(2);
    (matrix(&values[0]), matrix(&values[1]), rest)
}

#[test]
fn commitments_match_one_program_for_each_response() {
    let code = [
        "",
        ", exact: true",
        ", method: \"multi_lp\"",
        ", method: \"single_lp\"",
    ]
    .map(|options| format!("solve(g{options}).leader_utility * sqrt(2) / sqrt(2)"));
    for game in GAMES {
        let (a, b, values) = shown(game, 33, &code.join("\n"));
        let optima = (0..33).filter_map(|j| maximum(&column(&a, j), &oracle::advantages(&b, j)));
        let truth = optima.fold(f64::MIN, f64::max);
        assert_eq!(values.len(), code.len());
        values
            .iter()
            .for_each(|value| assert_near(value, truth, game));
    }
}

#[test]
fn correlated_and_hannan_equilibria_match_their_programs() {
    for (name, is_conditional) in [("correlated", true), ("hannan", false)] {
        for game in GAMES {
            let code =
                format!("{name}(g).leader_utility; as_fraction({name}(g, exact: true).joint)");
            let (a, b, values) = shown(game, 11, &code);
            let rows = [(&a, true), (&b, false)]
                .map(|(payoffs, picks_rows)| oracle::obedience(payoffs, picks_rows, is_conditional))
                .concat();
            let joint = numbers(&values[1]);
            assert!(
                rows.iter().all(|row| dot(row, &joint) >= Ratio::zero()),
                "{game}"
            );
            assert_near(&values[0], dot(&a.concat(), &joint).to_f64().unwrap(), game);
            assert_near(&values[0], maximum(&a.concat(), &rows).unwrap(), game);
        }
    }
}

/// What the leader can assure equals what the follower can hold it to.
#[test]
fn a_constant_sum_value_is_proved_by_both_strategies() {
    for payoffs in [
        "",
        ", payoffs: \"integer\", high: 1",
        ", payoffs: \"integer\", high: 999",
    ] {
        let game = format!("zero_sum(random(n, n + 7{payoffs}).leader_payoffs)");
        let code = "as_fraction(solve(g, exact: true).strategy)
            as_fraction(solve(swap(g), exact: true).strategy)
            let a = g.leader_payoffs * sqrt(2) / sqrt(2)
            solve(g).leader_utility; solve(g, ties: \"pessimistic\").leader_utility
            solve(bimatrix(a, 7 - a / 3)).leader_utility; correlated(g).leader_utility
            hannan(bimatrix(a, 1 - a)).leader_utility";
        let (a, _, values) = shown(&game, 70, code);
        let (x, y) = (numbers(&values[0]), numbers(&values[1]));
        let assured = (0..y.len()).map(|j| dot(&x, &column(&a, j))).min().unwrap();
        assert_eq!(assured, a.iter().map(|row| dot(row, &y)).max().unwrap());
        let truth = assured.to_f64().unwrap();
        for value in &values[2..] {
            assert!(
                (value.as_f64().unwrap() - truth).abs() < 1e-12 * truth,
                "{value} {truth}"
            );
        }
    }
}

#[test]
fn win_rates_of_22_actions_have_their_equilibrium() {
    for rates in [
        "random(n, n, payoffs: \"integer\", high: 1000).leader_payoffs / 1000",
        "random(n, n).leader_payoffs / 3",
    ] {
        let code = "as_fraction(nash(g).leader_strategy); as_fraction(nash(g).follower_strategy)";
        let (a, b, values) = shown(&format!("{rates}; let g = bimatrix(g, 1 - g)"), 22, code);
        let (x, y) = (numbers(&values[0]), numbers(&values[1]));
        assert_eq!((x.len(), y.len()), (22, 22));
        for (payoffs, own, other) in [(a, &x, &y), (oracle::transposed(&b), &y, &x)] {
            let earned: Vec<Ratio> = payoffs.iter().map(|row| dot(row, other)).collect();
            assert_eq!(dot(&earned, own), earned.iter().max().unwrap().clone());
        }
    }
}

#[test]
fn threads_change_no_digit_of_a_single_solve() {
    let script = "solve(random(90, 90, correlation: -0.995)); solve(random(90, 90, correlation: -0.8))
        solve(random(40, 40, payoffs: \"integer\", high: 9), ties: \"pessimistic\")
        responses(random(40, 40, correlation: -0.9)); nash(random(9, 9))
        correlated(random(20, 20, correlation: -1))
        fn many(count, size) = types(
          (experiment { sweep k in 1 to count; measure game = random(size, size, payoffs: \"integer\", high: 9) }).game,
          linspace(1 / count, 1 / count, count))
        solve(many(40, 4)); solve(many(12, 7))";
    let with = |jobs| {
        Folder::new()
            .stk(&["--format", "json", "--jobs", jobs, "-e", script])
            .succeeds()
            .out
    };
    assert_eq!(with("1"), with("3"));
}

/// Each of these has several optima, and scripts rely on which one comes.
#[test]
fn small_games_keep_their_choice_among_ties() {
    shows(
        "let g = bimatrix([[1, 1, 0], [2, 1, 2], [2, 1, 1]], [[2, 2, 2], [1, 2, 2], [2, 1, 2]])
        round(correlated(g).joint, 6); round(hannan(g).joint, 6)
        round(solve(g, method: \"single_lp\").joint, 6)",
        &[
            "[[0,0,0],[0,0,0],[1,0,0]]",
            "[[0,0,0],[0,0,0],[1,0,0]]",
            "[[0,0,0],[0,0,0],[1,0,0]]",
        ],
    );
}
