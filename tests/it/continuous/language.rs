//! Games with intervals in the rest of the language.

use super::DUOPOLY;
use crate::plots::picture::Picture;
use crate::support::{Folder, holds, repository, run, shows};

#[test]
fn the_textbook_duopoly_shows_the_textbook_numbers() {
    let script = format!(
        "{DUOPOLY}duopoly; solve(duopoly); respond(duopoly with follower satisfied at 300, 40)
        solve(duopoly).leader_action; plot(duopoly)"
    );
    let ran = Folder::new().stk(&["-e", &script]).succeeds();
    assert_eq!(ran.err, "");
    insta::assert_snapshot!(ran.out);
    shows(
        &format!("{DUOPOLY}solve(duopoly); duopoly.leader_actions; sample(solve(duopoly), 2)"),
        &[
            r#"{"leader_utility":1250,"follower_utility":225,"satisfaction":null,"leader_satisfaction":null,"leader_action":50,"response":15,"best_responses":[15],"attained":true,"response_position":null,"actions":{"q":50,"r":15},"gap":null}"#,
            r#"{"low":0,"high":100}"#,
            "[50,50]",
        ],
    );
}

#[test]
fn a_swap_takes_actions_payoffs_and_goals_along() {
    holds(&format!(
        "{DUOPOLY}let second = solve(swap(duopoly))
        assert [second.leader_action, second.response, second.leader_utility] == [35, 27.5, 612.5]
        assert swap(swap(duopoly)) == duopoly and swap(duopoly) != duopoly
        assert swap(duopoly).leader_payoffs(1, 2) == duopoly.follower_payoffs(2, 1)
        game sale {{ leader actions p between 0 and 9; follower actions \"only\"
          payoffs (p, -p); leader satisfied when p <= 4 }}
        assert solve(sale).leader_action == 4 and solve(sale).leader_satisfaction == 1
        assert respond(swap(sale), \"only\", ties: \"pessimistic\").response == 4"
    ));
}

#[test]
fn a_satisficing_leader_is_satisfied_wherever_that_can_be() {
    holds(&format!(
        "{DUOPOLY}fn met(t) = solve(duopoly with leader satisfied at t).leader_satisfaction
        assert map([0, 1249.999999, 1250, 1250.000001], met) == [1, 1, 1, 0]
        game g {{ leader actions x between 0 and 1; follower actions y between 0 and 1
          leader payoffs x + y; follower payoffs 0; leader satisfied when abs(x - 0.1234) <= 1e-5 and y <= 0.5 }}
        assert solve(g).leader_utility == 0.62341
        assert solve(g, ties: \"pessimistic\").leader_satisfaction == 0"
    ));
}

#[test]
fn a_game_keeps_the_values_that_its_names_had() {
    for wrap in ["", "reverse"] {
        holds(&format!(
            "let peak = 3
            fn miss(x) = -(x - peak)^2
            game g {{ leader actions x between 0 and 9; follower actions stay; leader payoffs {wrap}([miss(x)])[0]; follower payoffs 0 }}
            let peak = 5
            assert solve(g).leader_action == 3 and g.leader_payoffs(3, \"stay\") == 0"
        ));
    }
}

#[test]
fn families_run_in_experiments_and_from_rhai_on_any_number_of_threads() {
    let script = "rhai { let slope = 1.0; let price = |total| 90.0 - slope * total; }
        game market(b, f) { leader actions q between 0 and 100; follower actions r between 0 and 100
          leader payoffs q * f(q + r); follower payoffs r * (b - q - r) }
        let common = market(80, price)
        experiment { trials 4; let b = uniform(70, 90)
          assert solve(market(b, t => 90 - t)).leader_action == 90 - b / 2 within 1e-6
          measure fixed = solve(common, points: 21).leader_utility as max
          measure drawn = solve(market(b, price), points: 21).leader_utility }
        rhai {
          let best = solve(market(80, price), #{ ties: \"pessimistic\", points: 21 });
          show([best.leader_action / 4, respond(common, 40).response, expand(common, #{ points: 3 }).leader_actions]);
        }";
    let on = |jobs| {
        Folder::new()
            .stk(&["--format", "json", "--jobs", jobs, "-e", script])
            .values()
    };
    let values = on("1");
    assert_eq!(values, on("3"));
    assert_eq!(values[0][0]["fixed"], 1250);
    assert_eq!(values[1].to_string(), "[12.5,20,[0,50,100]]");
}

#[test]
fn a_saved_script_holds_the_formulas_and_all_that_they_use() {
    let games = std::fs::read(repository("tests/saved/continuous_games.stk")).unwrap();
    let folder = Folder::new().with("games.stk", games);
    for game in ["textbook", "dressed"] {
        let released = repository(&format!("tests/saved/intervals/{game}.stk"));
        let script = format!(
            "import \"games.stk\"; save({game}, \"{game}.stk\")
            assert load(\"{game}.stk\") == {game} and load({released:?}) == {game}"
        );
        folder.run(&script).succeeds();
    }
    let solved = folder.stk(&[
        "solve",
        "textbook.stk",
        "--threshold",
        "0",
        "--format",
        "json",
    ]);
    assert_eq!(solved.values()[0]["leader_utility"], 2025);
}

#[test]
fn whatever_needs_a_finite_game_names_expand() {
    for call in [
        "nash(duopoly)",
        "learn(duopoly)",
        "maximin(duopoly)",
        "threshold_curve(duopoly)",
        "types([duopoly], [1])",
        "solve(duopoly, exact: true)",
        "solve(duopoly, commit: \"mixed\")",
        "solve(duopoly, method: \"single_lp\")",
        "solve(duopoly, logit: 1)",
        "solve(duopoly, robust: 1)",
        "respond(duopoly, 40, robust: 1)",
        "respond(duopoly, 40, exact: true)",
        "respond(duopoly, [0.5, 0.5])",
        "save(duopoly, \"g.json\")",
        "save(duopoly, \"g.nfg\")",
        "save(duopoly, \"g.csv\")",
    ] {
        run(&format!("{DUOPOLY}{call}")).fails(2, "`expand(g, points: 101)`");
    }
    shows(
        &format!("{DUOPOLY}solve(duopoly, commit: \"pure\").response"),
        &["15"],
    );
}

#[test]
fn a_plot_has_two_panels_and_breaks_its_lines_at_a_jump() {
    let folder = Folder::new();
    let game = "game g { leader actions p between 0 and 9; follower actions act in [\"pass\", \"buy\"]
      leader payoffs if act == \"buy\" then p else 0; follower payoffs if act == \"buy\" then 5 - p else 0 }\n";
    let plots =
        "plot(g, to: \"both.svg\"); plot(respond(g, 2), y: \"leader_utility\", to: \"one.svg\")";
    folder.run(&format!("{game}{plots}")).succeeds();
    let [both, one] = ["both.svg", "one.svg"].map(|name| Picture::parse(&folder.read(name)));
    for text in ["follower's response, act", "pass", "buy"] {
        assert!(both.has(text) && !one.has(text), "{text}");
    }
    // No line joins the two sides of the jump, in either panel.
    let lines = both.marks("polyline", "#0072B2");
    let is_gentle = |[from, to]: &[[f64; 2]; 2]| (to[1] - from[1]).abs() < 5.0;
    assert_eq!(lines.len(), 4);
    assert!(
        lines
            .iter()
            .all(|line| line.points.array_windows().all(is_gentle))
    );
    assert_eq!(both.marks("circle", "#D55E00").len(), 2);
}

#[test]
fn a_range_draws_a_small_part_of_a_wide_interval_in_detail() {
    let game = "game g { leader actions q between 0 and 1e6; follower actions r between 0 and 100
      leader payoffs q * (90 - q - r); follower payoffs r * (80 - q - r) }\n";
    let picture = Picture::of(game, "g, y: \"leader_utility\", x_range: [10, 70]");
    let curve = picture.data(&picture.marks("polyline", "#0072B2")[0].points);
    assert!(curve.len() > 100);
    assert!(
        curve
            .iter()
            .all(|[q, payoff]| (payoff - q * (50.0 - q / 2.0)).abs() < 2.0)
    );
}
