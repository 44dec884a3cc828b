//! Security games as users meet them, and against the oracle.

use num_traits::{One, Signed};
use rand::RngExt;

use crate::awkward_games::{Case, assert_close, number, numbers, on_games, payoffs, ratio};
use crate::oracle::{self, Matrix, Ratio};
use crate::support::{Folder, holds, repository, run, shows};

const HEADER: &str =
    "Target,Defender Covered,Defender Uncovered,Attacker Covered,Attacker Uncovered\n";
const SITES: &str = "let g = security({target: [\"port\", \"depot\", \"shed\"],
  defender_covered: [1, 2, 1], defender_uncovered: [-5, -3, -1],
  attacker_covered: [-1, -1, 0], attacker_uncovered: [5, 3, 1]}, resources: 1)\n";

fn with_sheet(rows: &str) -> Folder {
    Folder::new().with("t.csv", format!("{HEADER}{rows}"))
}

/// One player's covered and uncovered payoffs, from two rows in any order.
fn ordered(rows: &Matrix, is_defender: bool) -> Matrix {
    let pairs = || rows[0].iter().zip(&rows[1]);
    let least = pairs().map(|(a, b)| a.min(b).clone()).collect();
    let most = pairs().map(|(a, b)| a.max(b).clone()).collect();
    if is_defender {
        vec![most, least]
    } else {
        vec![least, most]
    }
}

/// A row for each set of at most `resources` targets.
fn expanded(rows: &Matrix, resources: u32) -> Matrix {
    let targets = rows[0].len();
    let sets = (0..1_u32 << targets).filter(|set| set.count_ones() <= resources);
    let payoff = |set: u32, target: usize| rows[1 - (set as usize >> target & 1)][target].clone();
    sets.map(|set| (0..targets).map(|target| payoff(set, target)).collect())
        .collect()
}

fn written(defender: &Matrix, attacker: &Matrix, resources: u32) -> String {
    let list = |row: &Vec<Ratio>| {
        row.iter()
            .map(Ratio::to_string)
            .collect::<Vec<_>>()
            .join(", ")
    };
    format!(
        "security({{defender_covered: [{}], defender_uncovered: [{}], attacker_covered: [{}], attacker_uncovered: [{}]}}, {resources})",
        list(&defender[0]),
        list(&defender[1]),
        list(&attacker[0]),
        list(&attacker[1])
    )
}

fn stake(defender: &Matrix, solution: &serde_json::Value, target: &serde_json::Value) -> Ratio {
    let target = target.as_u64().unwrap() as usize;
    let chance = number(&solution["coverage"][target]);
    let size =
        &chance * defender[0][target].abs() + (Ratio::one() - &chance) * defender[1][target].abs();
    let cells = defender.concat();
    size.min(cells.iter().max().unwrap() - cells.iter().min().unwrap())
}

#[test]
fn every_solver_keeps_the_promise_on_awkward_games() {
    let code = |case: &mut Case| {
        let (a, b) = (ordered(&case.a, true), ordered(&case.b, false));
        let (resources, threshold) = (case.random.random_range(1..=2), b[1][0].clone());
        let code = format!(
            "let s = {}
            fn all(exact) = [solve(s, exact: exact), solve(s, ties: \"pessimistic\", exact: exact), maximin(s, exact: exact),
              solve(satisfy(s, {threshold}), exact: exact), solve(satisfy(s, {threshold}), ties: \"pessimistic\", exact: exact)]
            [all(false), as_fraction([plan.leader_utility for plan in all(true)])]",
            written(&a, &b, resources)
        );
        (code, (a, b, resources, threshold))
    };
    on_games(
        [2, 3],
        2,
        code,
        |_, (defender, attacker, resources, threshold), shown| {
            let (a, b) = (
                expanded(&defender, resources),
                expanded(&attacker, resources),
            );
            let losses: Matrix = a
                .iter()
                .map(|row| row.iter().map(|x| -x).collect())
                .collect();
            let satisfied = oracle::satisfied(&b, &threshold);
            let truths = [
                oracle::commitment(&a, &b),
                oracle::pessimistic_commitment(&a, &b),
                oracle::commitment(&a, &losses),
                oracle::commitment(&a, &satisfied),
                oracle::pessimistic_commitment(&a, &satisfied),
            ];
            assert_eq!(numbers(&shown[1]), truths);
            for (plan, truth) in shown[0].as_array().unwrap().iter().zip(&truths) {
                assert_close(
                    &plan["leader_utility"],
                    truth,
                    stake(&defender, plan, &plan["response_position"]),
                );
            }
        },
    );
}

#[test]
fn types_keep_the_promise_on_awkward_games() {
    let code = |case: &mut Case| {
        let [c, d] =
            [true, false].map(|side| ordered(&payoffs(2, case.a[0].len(), &mut case.random), side));
        let (a, b) = (ordered(&case.a, true), ordered(&case.b, false));
        let code = format!(
            "let t = types([{}, {}], [1/3, 2/3])\n[solve(t), as_fraction(solve(t, exact: true).leader_utility)]",
            written(&a, &b, 1),
            written(&c, &d, 1)
        );
        (code, [a, b, c, d])
    };
    on_games([2, 3], 2, code, |_, sides, shown| {
        let ([a, b, c, d], plan) = (sides.each_ref().map(|side| expanded(side, 1)), &shown[0]);
        let (p, q) = (ratio(1, 3), ratio(2, 3));
        let truth = oracle::typed_commitment([(&p, &a, &b), (&q, &c, &d)]);
        assert_eq!(number(&shown[1]), truth);
        let at = &plan["response_position"];
        let at_stake = p * stake(&sides[0], plan, &at[0]) + q * stake(&sides[2], plan, &at[1]);
        assert_close(&plan["leader_utility"], &truth, at_stake);
    });
}

/// Enough types for the search to branch, trim and meet twins.
#[test]
fn many_types_agree_with_the_expanded_game_in_every_family() {
    let families = repository("benches/scripts/security_families.stk");
    let games = std::env::var("GAMES").map_or(240, |count| count.parse().unwrap()) / 80;
    holds(&format!(
        "import {families:?}
        fn worth(plan) = if plan.leader_satisfaction == none then plan.leader_utility else plan.leader_satisfaction
        let gaps = experiment {{
          sweep family in [uniform_targets, tied, scores, nearly_zero_sum, satisficing_attacker, satisficing_defender]
          sweep m in 1 to 2; trials {games}
          let t = types([family(6, m) for k in 1 to 6], (1 to 6) / 21)
          measure gap = abs(worth(solve(t)) - worth(solve(expand(t)))) as max
        }}
        assert len(gaps) == 12 and max(gaps.gap) < 1e-8"
    ));
}

#[test]
fn a_solution_has_coverage_and_targets_by_name() {
    holds(&format!(
        "{SITES}let plan = solve(g)
        assert plan.coverage == [0.6, 0.4, 0] and plan.leader_utility == -1
        assert plan.response == \"depot\" and plan.response_position == 1
        assert plan.best_responses == [\"port\", \"depot\"] and plan.leader_action == none
        assert plan.targets.attack_set == [true, true, false] and plan.targets.attack_probability == [0, 1, 0]
        assert plan.targets.defender_utility == [-1.4, -1, -1] within 1e-12
        assert solve(g, exact: true).support == table({{action: [[\"port\"], [\"depot\"]], probability: [3/5, 2/5]}})
        assert solve(g, commit: \"pure\").leader_action == [\"port\"]
        assert respond(g, [\"port\"]).response == \"depot\" and respond(g, \"depot\").response == \"port\"
        assert respond(g, [0.3334, 0.3334, 0.3334], exact: true).coverage == [1/3, 1/3, 1/3]
        assert security(g.targets, resources: g.resources) == g and satisfy(g, 2) == g with attacker satisfied at 2
        assert expand(g).leader_actions == [[], [\"port\"], [\"depot\"], [\"shed\"]]
        assert solve(security(g.targets, resources: 99)).coverage == [5/6, 3/4, 1] within 1e-15"
    ));
}

#[test]
fn other_methods_and_functions_go_through_the_expanded_game() {
    holds(
        "let g = random_security(5, 2); let plan = solve(g)
        assert solve(g, method: \"single_lp\").coverage == plan.coverage within 1e-9
        assert solve(g, backend: \"good_lp\").leader_utility == plan.leader_utility within 1e-9
        assert max([r.leader_utility for r in responses(g) if r.feasible]) == plan.leader_utility within 1e-9
        let t = types([g, random_security(5, 2)], [1/4, 3/4]); let typed = solve(t)
        assert typed.leader_utility == solve(expand(t)).leader_utility within 1e-9
        assert respond(t, typed.coverage).leader_utility == typed.leader_utility within 1e-9
        assert maximin(t).leader_utility == maximin(expand(t)).leader_utility within 1e-9
        assert solve(t, commit: \"pure\").leader_utility == solve(expand(t), commit: \"pure\").leader_utility within 1e-9
        assert solve(types([g], [1])).coverage == plan.coverage and sum(typed.targets.attack_probability) == 1",
    );
    run("nash(random_security(30, 6))").fails(2, "768,212 rows");
    run("expand(random_security(1000, 500))").fails(2, "about 10^301 rows");
}

#[test]
fn a_logit_attacker_has_a_strategy_and_a_gap() {
    holds(&format!(
        "{SITES}let plan = solve(g, logit: 0.7); let weights = exp(0.7 * plan.targets.attacker_utility)
        assert plan.follower_strategy == weights / sum(weights) within 1e-12
        assert plan.leader_utility == sum(plan.follower_strategy * plan.targets.defender_utility) within 1e-12
        assert plan.leader_utility == respond(g, plan.coverage, logit: 0.7).leader_utility within 1e-12
        assert plan.gap < 1e-9 and plan.leader_utility > respond(g, solve(g).coverage, logit: 0.7).leader_utility
        assert solve(g, logit: 0).coverage == [1, 0, 0]"
    ));
}

#[test]
fn a_penalty_is_neither_risked_nor_rounded_away() {
    holds(
        "let g = security({defender_covered: [1, -2, 2, -2], defender_uncovered: [-1, -1e30, 2, -2],
          attacker_covered: [2, 2, 2, -1], attacker_uncovered: [2, 3, 5, -1]}, resources: 1)
        assert solve(g, logit: 1).coverage == [0, 1, 0, 0]
        let h = security({defender_covered: [1e14, 64], defender_uncovered: [-1e14, 44],
          attacker_covered: 0, attacker_uncovered: 1}, resources: 2)
        assert maximin(h).leader_utility == 64",
    );
}

#[test]
fn security_games_keep_their_draws() {
    holds(
        "seed 5; let us = 100 * [uniform() for i in 1 to 8]
        seed 5; let t = random_security(2, 1).targets
        assert [t.defender_covered, t.defender_uncovered, t.attacker_covered, t.attacker_uncovered] == [
          us[0 to 1], -us[2 to 3], -us[4 to 5], us[6 to 7]]",
    );
    shows(
        "seed 5; sample(solve(random_security(6, 3)), 4)",
        &["[[1,2,5],[1,3,6],[3,4,5],[1,2,6]]"],
    );
}

#[test]
fn experiments_and_rhai_take_security_games() {
    let script = "experiment { trials 300; let g = random_security(8, 3)
        measure u = solve(g).leader_utility; measure day = len(sample(solve(g), 1)[0]) }";
    let on = |jobs| {
        Folder::new()
            .stk(&["--jobs", jobs, "-e", script])
            .succeeds()
            .out
    };
    assert_eq!(on("1"), on("3"));
    holds(
        "rhai {
          let g = security(#{ defender_covered: [1, 2], defender_uncovered: 0, attacker_covered: 0, attacker_uncovered: [3, 4] }, #{ resources: 1 });
          let coverage = solve(g).coverage;
        }
        assert coverage == [3/7, 4/7] within 1e-15",
    );
}

#[test]
fn a_solution_shows_as_its_targets() {
    let script = format!(
        "{SITES}g with follower satisfied at 2; solve(g); solve(security(g.targets, 9), exact: true)
        solve(g, logit: 1).targets[[\"target\", \"attack_probability\"]]
        solve(types([g, satisfy(g, 4)], [1/2, 1/2])); plot(solve(g))
        solve(random_security(500, 20)); plot(solve(random_security(500, 20)))"
    );
    insta::assert_snapshot!(Folder::new().stk(&["-e", &script]).succeeds().out);
}

#[test]
fn the_command_line_needs_no_script() {
    let folder = with_sheet("A,1,-5,-1,5\nB,2,-3,-1,3\nC,1,-1,0,1\n");
    let solve = |flags: &[&str]| folder.stk(&[&["solve"], flags].concat());
    solve(&[
        "t.csv",
        "--resources",
        "1",
        "--threshold",
        "3",
        "--format",
        "csv",
    ])
    .shows(&[
        "target,coverage,defender_utility,attacker_utility,attack_set,attack_probability",
        "A,0.5,-2,2,true,0",
        "B,0.5,-0.5,1,true,1",
        "C,0,-1,1,false,0",
    ]);
    let value = |flags: &[&str]| {
        solve(&[flags, &["--format", "json"]].concat()).values()[0]["leader_utility"].as_f64()
    };
    folder.run("let t = read_table(\"t.csv\"); save(security(t, 1), \"g.json\"); save(t, \"t.json\"); save(random(2, 2), \"m.json\")").succeeds();
    assert_eq!(value(&["g.json"]), Some(-1.0));
    assert_eq!(value(&["g.json", "--resources", "3"]), Some(1.0));
    assert_eq!(value(&["t.json", "--resources", "3"]), Some(1.0));
    solve(&["m.json", "--resources", "1"]).fails(2, "not a security game");
    solve(&["t.csv"]).fails(2, "add `--resources 3`");
    solve(&["t.csv", "--resources", "-1"]).fails(2, "a whole number from 0 up");
    solve(&["t.csv", "--resources", "1.5"]).fails(2, "a whole number from 0 up");
}

#[test]
fn bad_input_names_the_row_and_the_column() {
    let first = "A,1,-5,-1,5\n";
    for (row, words) in [
        (
            "B,2,,-1,3",
            "row 2 (B), column `Defender Uncovered`: the cell is empty",
        ),
        (
            "B,2,-3,soon,3",
            "row 2 (B), column `Attacker Covered`: expected a number, but this is \"soon\"",
        ),
        (",2,-3,-1,3", "row 2, column `Target`: the cell is empty"),
        (
            "A,2,-3,-1,3",
            "row 2 (A), column `target`: this name is also in row 1",
        ),
        (
            "B,-3,2,-1,3",
            "row 2 (B): `defender_covered` is -3, below `defender_uncovered` at 2",
        ),
        (
            "B,2,-3,3,-1",
            "row 2 (B): `attacker_covered` is 3, above `attacker_uncovered` at -1",
        ),
    ] {
        let folder = with_sheet(&format!("{first}{row}\n"));
        folder
            .stk(&["solve", "t.csv", "--resources", "1"])
            .fails(2, &format!("t.csv: {words}"));
        folder
            .run("security(read_table(\"t.csv\"), resources: 1)")
            .fails(2, "row 2");
    }
    let renamed = |from: &str, to: &str| {
        let folder = Folder::new().with("t.csv", HEADER.replace(from, to) + first);
        folder.stk(&["solve", "t.csv", "--resources", "1"])
    };
    renamed("Defender Uncovered", "Defender Uncoverd")
        .fails(2, "the nearest is `Defender Uncoverd`");
    renamed("Attacker Covered", "Covered (attacker)")
        .fails(2, "the nearest is `Covered (attacker)`");
    renamed("Attacker Covered", "defender_covered").fails(2, "could both be `defender_covered`");
    assert!(
        renamed("Target", "Site")
            .succeeds()
            .err
            .contains("to name them by `Site`")
    );
    assert_eq!(
        renamed("Attacker Covered", "attackerCovered")
            .succeeds()
            .err,
        ""
    );
}

#[test]
fn a_row_of_sums_or_means_gets_a_warning_under_any_name() {
    let sites = "A,4,-60,-20,55\nB,1,-10,-5,8\nC,5,-70,-30,62\n";
    let (sums, means) = ("10,-140,-55,125", "3.33,-46.67,-18.33,41.67");
    for (rows, words) in [
        (
            format!("{sites}Razem,{sums}\n"),
            "row 4 (Razem) is read as a target, but is the sum",
        ),
        (
            format!("All,{sums}\n{sites}"),
            "row 1 (All) is read as a target, but is the sum",
        ),
        (format!("{sites}North,{sums}\nD,1,0,0,1\n"), "row 4 (North)"),
        (
            format!("{sites}Average,{means}\n"),
            "is the mean of the rows above it",
        ),
        (format!("{sites}Total,{sums}\n"), ""),
        (format!("{sites}D,10,-140,-55,120\n"), ""),
        ((1..6).map(|n| format!("Gate {n},0,-1,0,1\n")).collect(), ""),
    ] {
        let folder = with_sheet(&rows);
        let by_script = folder.run("let g = security(read_table(\"t.csv\"), resources: 1)");
        for ran in [
            folder.stk(&["solve", "t.csv", "--resources", "1"]),
            by_script,
        ] {
            let warnings = ran.succeeds().err;
            assert!(
                warnings.contains(words) && warnings.is_empty() == words.is_empty(),
                "{rows}{warnings}"
            );
        }
    }
}

#[test]
fn they_are_saved_whole_as_version_3() {
    let games = std::fs::read(repository("tests/saved/security_games.stk")).unwrap();
    let folder = Folder::new().with("games.stk", games);
    for game in ["named", "numbered"] {
        for format in ["stk", "json"] {
            let released = repository(&format!("tests/saved/version_3/{game}.{format}"));
            let script = format!(
                "import \"games.stk\"; save({game}, \"a.{format}\")
                assert load(\"a.{format}\") == {game} and load({released:?}) == {game}"
            );
            folder.run(&script).succeeds();
        }
    }
    // What is shown has plain numbers, and loads exactly too.
    let shown = folder.run("import \"games.stk\"; named").succeeds().out;
    let folder = folder
        .with("shown.json", &shown)
        .with("edited.json", shown.replacen("-1,", "-2,", 1));
    folder
        .run("import \"games.stk\"; assert load(\"shown.json\") == named")
        .succeeds();
    folder
        .run("load(\"edited.json\")")
        .fails(2, "no longer agrees with `exact`");
    holds(
        "let g = random_security(30, 4); save(g, \"security.stk\"); save(g, \"table.stk\"); save(g, \"g.json\")
        assert load(\"security.stk\") == g and load(\"table.stk\") == g and load(\"g.json\") == g
        let small = random_security(3, 2); save(small, \"g.nfg\"); assert load(\"g.nfg\") == expand(small)",
    );
    for (from, to, words) in [
        (
            "\"resources\":5",
            "\"resources\":-1",
            "a whole number of resources",
        ),
        (
            "\"resources\"",
            "\"attacker_satisfied\":1,\"resources\"",
            "unknown field `attacker_satisfied`",
        ),
        (
            "\"attacker_uncovered\":1",
            "\"attacker_uncovered\":-1",
            "row 2",
        ),
        (
            ",\"attacker_uncovered\":1",
            "",
            "row 2 of `targets` has no number for `attacker_uncovered`",
        ),
    ] {
        let edited = folder.read("a.json").replace(from, to);
        Folder::new()
            .with("g.json", edited)
            .stk(&["solve", "g.json"])
            .fails(2, words);
    }
}
