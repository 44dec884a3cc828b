//! Games that a scan and a local search get wrong, each with the digits that
//! must be shown.

use super::interpreted;
use crate::support::run;

fn game([x, y, leader, follower]: [&str; 4]) -> String {
    format!(
        "game g {{ leader actions x {x}; follower actions y {y}; leader payoffs {leader}; follower payoffs {follower} }}
        fn brief(s) = [s.leader_action, s.response, s.leader_utility, s.attained]\n"
    )
}

/// The action, the response, the value and `attained`, under each tie rule.
#[track_caller]
fn solves(parts: [&str; 4], optimistic: &str, pessimistic: &str) {
    let calls = "brief(solve(g)); brief(solve(g, ties: \"pessimistic\"))";
    run(&(game(parts) + calls)).shows(&[optimistic, pessimistic]);
}

const UNIT: &str = "between 0 and 1";
const TEN: &str = "between 0 and 10";

#[test]
fn the_duopoly_is_the_same_at_any_scale_offset_or_bound() {
    let textbook = "[50,15,1250,true]";
    for (ends, follower) in [
        ("between 0 and 100", "y * (80 - x - y)"),
        ("between 0 and 1e18", "y * (80 - x - y)"),
        ("between -1e6 and 79", "1e-30 * y * (80 - x - y)"),
        ("between 0 and 100", "1e9 + y * (80 - x - y)"),
    ] {
        let ends = [ends.replace("-1e6", "0"), ends.into()];
        for follower in [follower.into(), interpreted(follower)] {
            solves(
                [&ends[0], &ends[1], "x * (90 - x - y)", &follower],
                textbook,
                textbook,
            );
        }
    }
}

#[test]
fn the_top_of_a_flat_peak_is_no_tie_but_a_plateau_is() {
    let peak = "[0.5,0.5,0.25,true]";
    for follower in ["10 - (y - x)^4".into(), interpreted("10 - (y - x)^4")] {
        solves([UNIT, UNIT, "y - x^2", &follower], peak, peak);
    }
    solves([UNIT, UNIT, "y - x^2", "min(y, x)"], "[0,1,1,true]", peak);
    let noisy = interpreted("y - abs(y + 1) + 1.01");
    solves(
        [UNIT, UNIT, "x + y", &noisy],
        "[1,1,2,true]",
        "[1,0,1,true]",
    );
    let saturated = "[1,1000,1001,true]";
    solves(
        [UNIT, "between 0 and 1000", "x + y", "1 - exp(-y)"],
        saturated,
        saturated,
    );
}

#[test]
fn a_tie_at_one_irrational_point_is_found_and_can_be_replayed() {
    let script = game([
        "between 0 and 2",
        UNIT,
        "-10 * (y - 0.4)^2 - x",
        "(x^2 - 2) * y",
    ]) + "let best = solve(g)
        assert [best.leader_action, best.leader_utility] == [sqrt(2), -sqrt(2)] within 1e-11
        assert respond(g, best.leader_action).response == 0.4
        brief(solve(g, ties: \"pessimistic\"))";
    run(&script).shows(&["[0,0,-1.6,true]"]);
    let three_ways = [
        UNIT,
        "in [0, 1, 2]",
        "if y == 1 then 5 else x",
        "y * (4 * x - 1.234)",
    ];
    solves(three_ways, "[0.3085,1,5,true]", "[1,2,1,true]");
}

#[test]
fn a_strict_comparison_leaves_the_value_unattained() {
    for (condition, answer) in [("x < 5", "[5,1,5,false]"), ("x <= 5", "[5,1,5,true]")] {
        let leader = format!("if {condition} then x else 0");
        solves([TEN, UNIT, &leader, "y"], answer, answer);
        solves([TEN, UNIT, &leader, &interpreted("y")], answer, answer);
    }
    let open = "[1,0,2,false]";
    solves(
        [
            UNIT,
            UNIT,
            "if y > 0 then 2 * x else 0",
            "if y > 0 then 1 - y else 0",
        ],
        open,
        open,
    );
}

#[test]
fn bertrand_prices_fall_to_the_dearer_firms_cost() {
    let profit = |own: &str, other: &str, cost| {
        let all = format!("({own} - {cost}) * (10 - {own})");
        format!("if {own} < {other} then {all} else if {own} == {other} then {all} / 2 else 0")
    };
    let script = game([TEN, TEN, &profit("x", "y", 1), &profit("y", "x", 2)])
        + "[[s.leader_action, s.leader_utility, s.attained] for s in [solve(g), solve(g, ties: \"pessimistic\")]]
        brief(respond(g, 5))";
    run(&script).shows(&["[[2,8,true],[2,8,false]]", "[5,5,0,false]"]);
}

#[test]
fn two_spellings_of_one_border_agree() {
    let leader = "if y >= 3 + 0.9 * x then x - y / 2 else -5";
    let follower = "if y / (1 + 0.3 * x) >= 3 then -y else -1e12";
    let script = game([TEN, "between 0 and 20", leader, follower])
        + "all([respond(g, x).leader_utility > -5 for x in linspace(0, sqrt(99), 300)])";
    run(&script).shows(&["true"]);
}

#[test]
fn windows_and_bumps_far_narrower_than_the_scan_are_found() {
    let answer = "[0.25,0.325,0.2625,true]";
    for follower in [
        "exp(-((y - x / 2 - 0.2) / 1e-6)^2)",
        "2^(-((y - x / 2 - 0.2) / 1e-6)^2)",
        "1 / (1e-12 + (y - x / 2 - 0.2)^2)",
        "if y == x / 2 + 0.2 then 2 else y",
        "max(y / 2, 1 - 1e7 * abs(y - x / 2 - 0.2))",
    ] {
        solves([UNIT, UNIT, "y - x^2", follower], answer, answer);
    }
    let willing = [UNIT, "in [0, 1]", "y - x", "y * (1e-8 - (x - 0.5123)^2)"];
    solves(willing, "[0.5122,1,0.4878,true]", "[0.5122,1,0.4878,false]");
}

#[test]
fn a_response_that_the_scan_misses_is_never_passed_off() {
    let spike = |width| interpreted(&format!("if abs(y - 0.7123) < {width} then 2 else y"));
    let script = game([UNIT, UNIT, "x + y", &spike(1e-3)]) + "solve(g).leader_utility";
    run(&script).shows(&["1.7133"]);
    let closing = interpreted("if y < x then (y - 2) * (10 - y) else 0");
    run(&(game([TEN, TEN, "if x <= y then x else 0", &closing]) + "solve(g)"))
        .fails(2, "too narrow");
}

#[test]
fn steps_and_crowded_borders_lose_no_point() {
    let whole = [
        TEN,
        TEN,
        "x * (9 - x - floor(y))",
        "floor(y) * (8 - x - floor(y))",
    ];
    solves(whole, "[5,1,15,true]", "[5,1,15,false]");
    // The kink at y = x comes as near as it likes to the step at y = 3.
    let three = "between 0 and 3";
    let answer = "[3,3,0.3,true]";
    solves(
        [
            three,
            three,
            "x / (1 + y^2)",
            "max(sqrt(abs(y - x)), floor(2 * y))",
        ],
        answer,
        answer,
    );
}

#[test]
fn roots_at_zero_and_single_points_are_no_trouble() {
    let nothing = "[0,0,0,true]";
    solves(
        [TEN, TEN, "sqrt(x * y) - x", "sqrt(x * y) - y"],
        nothing,
        nothing,
    );
    let only = "[5,3,15,true]";
    solves(
        ["between 5 and 5", "between 3 and 3", "x * y", "-y"],
        only,
        only,
    );
}

#[test]
fn a_pole_is_an_error_wherever_it_hides() {
    for (leader, follower, words) in [
        ("x", "1 / (y - 0.3141)", "x = 0 and y = 0.3141"),
        ("1 / (x - 0.2718)^2", "y", "x = 0.2718 and y = 1"),
        ("ln(y) + x", "y", "x = 0 and y = 0"),
        ("x", "if y > 0 then 1 / y else 0", "grows without settling"),
        ("if x > 0 then -ln(x) else 0", "y", "grows without settling"),
    ] {
        run(&(game([UNIT, UNIT, leader, follower]) + "solve(g)")).fails(2, words);
    }
}

/// The value, to six digits.
#[track_caller]
fn is_worth(parts: [&str; 4], value: f64) {
    let check = format!(
        "let s = solve(g); assert s.leader_utility == {value} within 1e-6 * {value}; s.attained"
    );
    run(&(game(parts) + check.as_str())).shows(&["true"]);
}

#[test]
fn a_guard_protects_its_branch_however_it_is_spelt() {
    let prices = "between 1 and 5";
    is_worth(
        [
            prices,
            TEN,
            "x * y",
            "if y < 10 / x and y > 0 then ln(y) + ln(10 - x * y) else -1000",
        ],
        5.0,
    );
    is_worth(
        [
            prices,
            TEN,
            "x * y",
            "if y <= 10 / x then sqrt(y) + sqrt(10 - x * y) else -1",
        ],
        5.0,
    );
    let disc = "if 1 - x^2 - y^2 >= 0 then y + sqrt(1 - x^2 - y^2) else -1";
    is_worth([UNIT, UNIT, "x + y", disc], 1.5_f64.sqrt());
}

#[test]
fn contests_are_solved_despite_their_point_at_zero() {
    let share = |own: &str, other: &str, power| {
        format!("if {own} > 0 then {own}^{power} / ({own}^{power} + {other}^{power}) else 0")
    };
    for (power, cost, value) in [(1, 2, 0.5), (2, 1, 0.5), (3, 1, 1.0 - 4_f64.cbrt() / 3.0)] {
        let leader = format!("({}) - x", share("x", "y", power));
        is_worth(
            [
                TEN,
                TEN,
                &leader,
                &format!("({}) - {cost} * y", share("y", "x", power)),
            ],
            value,
        );
    }
}

#[test]
fn huge_values_in_one_place_blur_nothing_in_another() {
    for follower in [
        "-exp(-(x * y - y^2 / 200))".into(),
        interpreted("-exp(-(x * y - y^2 / 200))"),
    ] {
        is_worth([UNIT, "between 0 and 100", "(1 - x) * y", &follower], 25.0);
    }
    is_worth(
        [
            TEN,
            "between 0 and 50",
            "x * y",
            &interpreted("(10 - x) * y - 2^y"),
        ],
        15.2232,
    );
    let sigmoid = "y / (1 + exp(20 * (y - x)))";
    let script = game([UNIT, "between 0 and 1000", "y", sigmoid]) + "respond(g, 0.1).response";
    run(&script).shows(&["0.1"]);
}

#[test]
fn a_plateau_that_another_branch_only_touches_is_one_stretch() {
    let script = game([UNIT, "between 0 and 2", "y", "max(0.2, x * y - y^2 / 2)"]);
    run(&(script + "respond(g, sqrt(0.4)).best_responses")).shows(&["[[0,2]]"]);
}

#[test]
fn a_window_keeps_its_inside_until_it_closes() {
    // The follower wants to be just above x + 1, and so never at 3.
    let three = "between 0 and 3";
    let script = game([
        three,
        three,
        "floor(2 * y)",
        "if y > x + 1 then 3 - y else -1 - y",
    ]);
    run(&(script + "solve(g).leader_utility")).shows(&["5"]);
    let point = "[1,0,1,true]";
    solves(
        [
            UNIT,
            "between -1 and 2",
            "x + y",
            "floor(2 * exp(-y^2)) + y^2 / 9",
        ],
        point,
        point,
    );
}

#[test]
fn two_peaks_stay_two_until_they_merge() {
    let script = game([
        "between 0.32 and 1",
        UNIT,
        "y",
        "-((y - 0.3123)^2 + x - 0.4)^2",
    ]);
    let check = "assert solve(g, ties: \"pessimistic\").leader_utility == 0.3123 within 1e-7
        assert respond(g, 0.4 - 1e-8).best_responses == [0.3122, 0.3124] within 1e-9";
    run(&(script + check)).succeeds();
}
