//! Games in which floats underflow, saturate or blur a tie.

use super::interpreted;
use crate::support::{holds, run};

fn game([q, r]: [&str; 2], leader: &str, follower: &str) -> String {
    format!(
        "game g {{ leader actions q {q}; follower actions r {r}
          leader payoffs {leader}; follower payoffs {follower} }}
        let s = solve(g)\n"
    )
}

const WIDE: [&str; 2] = ["between 0 and 100", "between 0 and 200"];

#[test]
fn underflow_is_not_indifference() {
    for (follower, lead) in [
        ("(r - q) * exp(-10 * r)", "0.1"),
        ("(r - q) / exp(40 * r)", "0.025"),
        ("(r - q) * 0.5^(20 * r)", "1 / (20 * ln(2))"),
        ("max(0, (r - q) * exp(-10 * r))", "0.1"),
        ("exp(-4 * (r + 150)) * (r - q) * exp(-r - 400)", "0.2"),
        ("1 - exp(-(30000 + q * r + r - r^2 / 2))", "1"),
        ("1 / (1 + exp(-9 * (q * r + r - r^2 / 2)))", "1"),
    ] {
        holds(&format!(
            "{}assert s.leader_utility == {lead} within 1e-9
            assert respond(g, 90).response == 90 + {lead} within 1e-6",
            game(WIDE, "r - 1.5 * q", follower)
        ));
    }
    let listed = game(
        ["between 0 and 1", "in [800, 900, 1000]"],
        "r",
        "exp(-r - q)",
    );
    run(&(listed + "s.best_responses")).shows(&["[800]"]);
    let unseen = interpreted("(r - q) * exp(-10 * r)");
    run(&game(WIDE, "r - 1.5 * q", &unseen)).fails(2, "rounding hides");
}

#[test]
fn a_tie_that_rounding_widens_is_one_point() {
    let ends = ["between -1 and 1"; 2];
    for follower in [
        "r * q^3 - q * r^2 / 3",
        "r * q^3 + r^2",
        "r * (q^3 + 1) - r",
    ] {
        let script =
            game(ends, "7 * r - q", follower) + "[s.leader_action, s.leader_utility, s.attained]";
        run(&script).shows(&["[0,7,true]"]);
    }
    // A comparison makes a real tie, however narrow.
    let real = game(ends, "7 * r - q", "r * min(0, q + 1e-5) + r^2");
    holds(&(real + "assert s.leader_utility == 7.00001 within 1e-12"));
}

#[test]
fn a_corner_where_two_constraints_meet_is_attained_unless_one_is_strict() {
    for (least, is_attained) in [(">=", true), (">", false)] {
        let allowed = format!("r {least} 2 * q - 24 and 3 * q + 4 * r <= 96 and 2 * r >= q - 4");
        let [leader, follower] =
            ["15 * r - 2 * q", "-q - 3 * r"].map(|it| format!("if {allowed} then {it} else -1e9"));
        holds(&format!(
            "{}assert s.leader_utility == 1416/11 within 1e-7
            assert s.attained == {is_attained}
            assert not s.attained or respond(g, s.leader_action).leader_utility > 128.727272",
            game(["between 0 and 100"; 2], &leader, &follower)
        ));
    }
}

#[test]
fn a_saturating_utility_in_the_interpreter_is_no_plateau() {
    let script = |scale: u32| {
        let utility = format!("1 - exp(-max(-100, r * (80 - q - r)) / {scale})");
        game(
            ["between 0 and 100"; 2],
            "q * (90 - q - r)",
            &interpreted(&utility),
        ) + "[s.leader_action, s.leader_utility]"
    };
    run(&script(60)).shows(&["[50,1250]"]);
    run(&script(20))
        .fails(0, "may do better there")
        .shows(&["[50,1250]"]);
    run(&script(5)).fails(2, "rounding hides");
}

#[test]
fn an_interpreted_kink_keeps_its_digits() {
    let follower = interpreted("r * (54.946876 - q - r)");
    let script = game(
        ["between 0 and 100"; 2],
        "q * (85.052025 - q - r)",
        &follower,
    );
    holds(&(script + "assert s.leader_utility == 54.946876 * 30.105149 within 2e-4"));
}

#[test]
fn a_nested_game_shows_only_good_digits() {
    for demand in [90, 77] {
        let script = format!(
            "game rest(q) {{ leader actions a between 0 and 100; follower actions b between 0 and 100
              leader payoffs a * ({demand} - q - a - b); follower payoffs b * ({demand} - q - a - b) }}
            fn profit(q, later) = q * ({demand} - q - later.leader_action - later.response)
            {}s.leader_action",
            game(["between 0 and 70", "in [0]"], "profit(q, solve(rest(q), points: 21))", "0")
        );
        run(&script).shows(&[&(f64::from(demand) / 2.0).to_string()]);
    }
}

#[test]
fn the_root_of_a_negative_zero_has_no_negative_error() {
    run(
        "game g { leader actions x between -1 and 2; follower actions y between -1 and 2
          leader payoffs sqrt(abs(y * (y - 2)))
          follower payoffs max(1 - x, -(y - (if x < 0.5 then y else -2))^2) + 0.1 * max(y, -0.5)
          follower satisfied at 0.25 }
        solve(g, ties: \"pessimistic\").leader_utility",
    )
    .shows(&["0"]);
}

#[test]
fn a_compiled_slope_that_cancels_is_never_passed_off() {
    let logit = "exp(q * r - r^2 / 2) / (1 + exp(q * r - r^2 / 2))";
    let script = |top: u32, call: &str| {
        let ends = format!("between 0 and {top}");
        game(
            [&ends; 2].map(String::as_str),
            &format!("({top} - q) * r"),
            logit,
        )
        .replace("solve(g)", call)
            + "s.leader_utility"
    };
    for (top, call) in [
        (20, "solve(g)"),
        (20, "respond(g, 10)"),
        (20, "respond(g, 12)"),
    ] {
        run(&script(top, call)).fails(2, "rounding hides");
    }
    run(&script(10, "solve(g)"))
        .fails(0, "may do better there")
        .shows(&["25"]);
}
