//! Detail that is narrow along the follower's reaction, under generous bounds.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{games, interpreted};
use crate::support::{holds, run};

fn game(top: f64, responses: &str, leader: &str, follower: &str) -> String {
    format!(
        "game g {{ leader actions q between 0.001 and {top:?}; follower actions r {responses}
          leader payoffs {leader}; follower payoffs {follower} }}\n"
    )
}

#[track_caller]
fn is_worth(game: &str, value: &str) {
    holds(&format!(
        "{game}assert solve(g).leader_utility == {value} within 1e-8 * abs({value})"
    ));
}

#[test]
fn a_window_or_a_bell_on_the_response_is_found() {
    let wide = "between 0 and 1e6";
    for cost in [372, 517, 781, 40_123] {
        // The margin (q - cost) * r peaks at 5 * 2.5.
        let (leader, follower) = (
            format!("max(0, (q - {cost}) * r - 5)"),
            format!("r * ({cost} + 10 - q - r)"),
        );
        is_worth(&game(1e6, wide, &leader, &follower), "7.5");
    }
    let window = "(if (r - 61.37)^2 <= 1e-12 then 500 else 0) - q";
    is_worth(&game(1e4, wide, window, "-(r - q)^2"), "438.630001");
    let bell = "90 * exp(-1e4 * (r - 413)^2)";
    is_worth(&game(1e5, wide, bell, "q * r - r^2"), "90");
    let narrow = "90 * exp(-((r - 230.8286) / 6e-4)^2) - q / 1e4";
    is_worth(
        &game(1e4, wide, narrow, "min(r, q / 3) - r / 2"),
        "(90 - 3 * 230.8286 / 1e4)",
    );
    // The rival's effort sqrt(36 q) - q only just passes 8.99.
    let effort = "(if r >= 8.99 then 100 else 0) - q";
    is_worth(
        &game(1e3, wide, effort, "36 * r / (q + r) - r"),
        "(100 - 2.9^2)",
    );
}

#[test]
fn a_follower_with_an_interval_has_the_window_that_it_has_with_a_list() {
    for gain in ["(9 - (q - 730)^2)", "(q * (1460 - q) - 532891)"] {
        for follower in [format!("r * {gain}"), format!("r^2 * {gain}")] {
            for responses in ["between 0 and 1", "in [0, 1]"] {
                is_worth(&game(1e4, responses, "1000 * r - q", &follower), "273");
            }
        }
        // The window's action is never even the second best outside it.
        let third = format!("if r == 2 then {gain} else -r");
        is_worth(&game(1e4, "in [0, 1, 2]", "500 * r - q", &third), "273");
    }
    let follower = interpreted("r * (9 - (q - 730)^2)");
    let script = game(1e4, "between 0 and 1", "1000 * r - q", &follower);
    holds(&(script + "assert solve(g).leader_utility == 273 within 1e-4"));
}

/// The leader's payoff has one narrow feature, which is put where the game goes
/// at a random commitment. `respond` alone says where that is.
#[test]
fn no_commitment_near_a_narrow_feature_beats_the_solution() {
    for seed in 0..games(60) {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed as u64);
        let (top, size) = (
            *[1e3, 1e4, 1e6].choose(&mut random).unwrap(),
            random.random_range(5.0..900.0),
        );
        let (near, width) = (
            size * random.random_range(0.05..0.95),
            10_f64.powf(random.random_range(-4.0..0.5)),
        );
        let follower = [
            "q * r - r^2".to_owned(),
            format!("r * ({near} + 3 - q - r)"),
            format!("{size} * r / (q + r) - r"),
            format!("{size} * ln(1 + r) - q * r"),
            "-abs(r - sqrt(q))".to_owned(),
            "if r * r <= 3 * q then r else -1e9".to_owned(),
            "min(r, q / 3) - r / 2".to_owned(),
            format!("r * ({width} - (q - {near})^2) - r^2"),
        ];
        let leader = [
            "exp(-gap^2)",
            "0.5^(gap^2)",
            "1 / (1 + exp(-5 * (gap + 1))) - 1 / (1 + exp(-5 * (gap - 1)))",
            "if gap^2 <= 1 then 1 else 0",
            "max(0, (gap + 1) * (1 - gap))",
            "1 / (1 + gap^2)",
            "sqrt(max(0, 1 - gap * (gap + 0.1)))",
        ];
        let measure = ["r", "r + q / 7", "r * q / 50"]
            .choose(&mut random)
            .unwrap();
        let [follower, leader] = [
            follower.choose(&mut random).unwrap(),
            *leader.choose(&mut random).unwrap(),
        ];
        let script = format!(
            "fn measure(q, r) = {measure}
            fn feature(gap) = {leader}
            game g(centre) {{
              leader actions q between 0.001 and {top:?}; follower actions r between 0 and {top:?}
              leader payoffs 100 * feature((measure(q, r) - centre) / {width}) - q / {top:?}
              follower payoffs {follower}
            }}
            let placed = g(measure({near}, respond(g(0), {near}).response))
            let steps = [side * 2.0^-k for k in 0 to 24 for side in [-1, 1]]
            let tried = [respond(placed, max(0.001, {near} + step)).leader_utility for step in steps]
            let best = solve(placed)
            [best.leader_utility, max(tried), respond(placed, best.leader_action).leader_utility, best.attained]"
        );
        let shown = run(&script).values().remove(0);
        let [solved, scanned, replayed] = [0, 1, 2].map(|at| shown[at].as_f64().unwrap());
        assert!(
            scanned > 90.0,
            "the scan missed the feature: {shown} in {script}"
        );
        assert!(solved > scanned * (1.0 - 1e-7), "{shown} in {script}");
        assert!(
            shown[3] == false || (solved - replayed).abs() < 1e-4,
            "{shown} in {script}"
        );
    }
}

#[test]
fn a_follower_with_only_penalties_gets_a_note() {
    const NOTE: &str = "no allowed action";
    let script = |leader: &str, follower: &str, call: &str| {
        let allowed = "fn allowed(q, r) = q + r >= 4 and r <= 3 * q and q + r <= 9\n";
        [
            allowed,
            &game(100.0, "between 0 and 100", leader, follower),
            call,
        ]
        .concat()
    };
    let penalised = "if allowed(q, r) then -r else -1e9";
    for follower in [
        penalised,
        "if allowed(q, r) then -r else -1000",
        "r - (if allowed(q, r) then 0 else 1e7)",
        "5000 + r - (if allowed(q, r) then 0 else 1e6)",
        "-r - 1e9 * max(0, q + r - 9)",
        &interpreted("if q <= 9 then -r else -1e9"),
    ] {
        for call in [
            "solve(g)",
            "respond(g, 50)",
            "experiment { trials 9; measure v = respond(g, 50).response }",
        ] {
            let ran = run(&script("q + r", follower, call)).succeeds();
            assert_eq!(ran.err.matches(NOTE).count(), 1, "{follower}: {call}");
        }
    }
    run(&script(
        "if allowed(q, r) then q + r else -1e9",
        penalised,
        "solve(g).leader_utility",
    ))
    .shows(&["9"]);
    // Large costs are no penalties.
    for (leader, follower) in [
        ("if allowed(q, r) then q + r else -1e9", penalised),
        ("q", "-1e6 * (q - 50)^2 - (r - q)^2"),
        ("q", "-q^5 - r"),
        ("q", "-5e7 - (r - q)^2"),
    ] {
        assert_eq!(
            run(&script(leader, follower, "solve(g)")).succeeds().err,
            ""
        );
    }
}
