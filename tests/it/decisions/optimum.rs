//! `maximize` and `minimize`.

use super::holds_in_trials;
use crate::support::{holds, run};

#[test]
fn a_planted_minimum_is_found_among_hundreds() {
    holds_in_trials(
        "fn ripples(v) = dot(v, v) + 10 * sum(1 - cos(2 * pi * v))",
        6,
        "let at = [uniform(-4, 4) for i in 1 to 4]
        let found = minimize(v => 3 + ripples(v - at), -5, [5, 5, 5, 5])
        assert found.at == at within 1e-8
        assert found.value == 3 within 1e-10
        assert minimise(x => ripples([x - at[0]]), -5, 5).at == at[0] within 1e-6",
    );
}

#[test]
fn a_function_that_cannot_be_compiled_is_searched_by_its_values() {
    holds(
        "rhai { fn valley(v) { (v[0] - 1.0)**2 + 100.0 * (v[1] - v[0]**2)**2 } let peak = maximise(|x| x * (4.0 - x), 0, 9); }
        assert minimize(valley, [-5, -5], [5, 10]).at == [1, 1] within 1e-5
        assert [peak.at, peak.value] == [2, 4] within 1e-6
        game g(tax) { leader actions q between 0 and 100; follower actions r between 0 and 100
          payoffs (q * (90 - tax - q - r), r * (90 - q - r)) }
        assert maximize(tax => tax * solve(g(tax)).leader_action, 0, 40).at == 22.5 within 1e-3",
    );
}

#[test]
fn a_likelihood_needs_no_value_at_its_ends() {
    holds(
        "assert maximize(p => 7 * ln(p) + 3 * ln(1 - p), 0, 1).at == 0.7 within 1e-7
        let data = [1200, 1350, 900, 1010, 1540]
        let fitted = maximize(v => -sum(ln(v[1]) + ((data - v[0]) / v[1])^2 / 2), [-1e6, 0], [1e6, 1e6]).at
        assert fitted == [mean(data), std(data) * sqrt(4 / 5)] within 1e-6
        assert maximize(v => ln(v[0]) - v[1], 0, [2, 2]).at == [2, 0]",
    );
    for script in [
        "maximize(x => 1 / x, 0, 1)",
        "minimize(v => ln(v[0]) + v[1], 0, [1, 1])",
        "maximize(v => 1 / (v[0] - v[1] - 0.3)^2, 0, [1, 1])",
    ] {
        run(script).fails(2, "the argument");
    }
}

#[test]
fn kinks_jumps_and_draws_are_handled() {
    holds(
        "assert maximize(v => min(v[0], 3 - v[1], 2 * v[1]) - v[0] / 9, 0, [9, 9]).at == [2, 1] within 1e-7
        assert maximize(v => floor(v[0]) - v[0]^2 / 10 - abs(v[1] - 1), 0, [30, 9]).at == [5, 1] within 1e-7
        let noisy = minimize(x => (x - sort([uniform(0, 1), 9])[0])^2, -1, 2)
        assert noisy.at == uniform(0, 1) within 1e-6",
    );
    let ran = run("maximize(x => if x < 1 then x else 0, 0, 2)").succeeds();
    assert!(ran.err.contains("only approached"), "{ran:?}");
}
