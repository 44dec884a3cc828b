use crate::support::{ENTRY, Folder, holds, run, shows};

#[test]
fn typed_numbers_are_exact() {
    holds(
        "assert 0.1 + 0.2 == 0.3; assert linspace(0, 1, 11)[3] == 0.3; assert 1e30 + 1 - 1e30 == 1",
    );
    shows(
        "as_fraction([2/6, 3, -0.25, (2/3)^-2, 1_000.5])",
        &[r#"["1/3","3","-1/4","9/4","2001/2"]"#],
    );
    shows("2^100", &["1267650600228229401496703205376"]);
    shows(
        "[9223372036854775807 + 1 - 1, -9223372036854775807 - 1]",
        &["[9223372036854775807,-9223372036854775808]"],
    );
}

#[test]
fn exact_against_float_rounds_the_exact_side() {
    holds(
        "let tenth = sqrt(1) / 10; assert tenth == 0.1; assert 1/3 == sqrt(1) / 3; assert as_fraction(tenth) == \"1/10\"",
    );
    // Too many digits for one float division to round correctly.
    holds(
        "assert 0.30000000000000004 == sqrt(1) * 0.1 + 0.2; assert 0.9007199254740993 != sqrt(1) * 0.9007199254740991",
    );
}

#[test]
fn precedence_follows_the_manual() {
    shows(
        "[-2^2, 2^3^2, 2^-1, -7 % 4, 7 % -4, 1 + 2 * 3, 6 / 2 / 3]",
        &["[-4,512,0.5,1,-1,7,1]"],
    );
    shows(
        "1 + 1 to 2 * 2; not 1 > 2 and true or false; if false then 1 else 2 + 3",
        &["[2,3,4]", "true", "5"],
    );
    shows(
        "3 to 1; 3 to 1 step -1; false and 1 / 0 > 0",
        &["[]", "[3,2,1]", "false"],
    );
}

#[test]
fn lists_work_element_by_element() {
    shows(
        "[[1, 2], [3, 4]] * 2 - [1, 2]; [1, 2] < 2; [1, 2] == [1, 2]",
        &["[[1,3],[4,6]]", "[true,false]", "true"],
    );
    shows(
        "[sum([[1, 2], [3]]), mean([1, 2] > 1), min(3, [2, 5]), round(-2.5), floor(-1/2)]",
        &["[6,0.5,2,-3,-1]"],
    );
}

#[test]
fn statements_go_on_inside_brackets_and_after_operators() {
    shows(
        "let x = (1\n + 2) *\n 3 # note\nx\n-x\nmax(1, // two\n 2,\n)",
        &["9", "-9", "2"],
    );
    shows("if true\n then 1\n else 2", &["1"]);
}

#[test]
fn keywords_are_contextual_and_names_shadow_built_ins() {
    shows(
        "let step = 2; let trials = 4; let payoffs = 1; let größe = 0\ngröße to trials step step",
        &["[0,2,4]"],
    );
    shows(
        "fn early(x) = sum(x)\nlet sum = 10\nfn solve(x) = x + sum\n[early([1, 2]), solve(1)]",
        &["[3,11]"],
    );
    shows(
        "let game = 1; let seed = 2; let experiment = 3\ngame + experiment; [seed]",
        &["4", "[2]"],
    );
}

#[test]
fn functions_are_values_and_may_recurse() {
    shows(
        "fn even(n) = n == 0 or odd(n - 1)\nfn odd(n) = n != 0 and even(n - 1)\neven(1000)",
        &["true"],
    );
    shows(
        "fn twice(f, x) = f(f(x))\nfn add(x, by = x) = x + by\n[twice(sqrt, 16), add(2), add(by: 1, x: 5)]",
        &["[2,4,6]"],
    );
}

#[test]
fn every_way_to_write_payoffs_gives_the_same_game() {
    holds(
        "let a = 2
        game rows { leader payoffs [
            2 -4   # a comment
            1/2 .5
          ]
          follower payoffs [1 0; 0 1] }
        game commas { leader payoffs [a, -a * 2; 1 - 1/2, 0.5]; follower payoffs [[1, 0], [0, 1]] }
        game names { leader payoffs [a (-2 * a); (1 / a) 0.5]; follower payoffs rows.follower_payoffs }
        game pairs { payoffs [(a, 1) (-4, 0); (1/2, 0), (0.5, 1)] }
        game python { payoffs [[(2, 1), (-4, 0)], [(0.5, 0), (0.5, 1)]] }
        game formula {
          leader actions i in 1 to 2
          follower actions j in 1 to 2
          payoffs (if i == 2 then 1/2 else 8 - 6 * j, if i == j then 1 else 0)
        }
        assert [commas, names, pairs, python, formula] == [rows, rows, rows, rows, rows]
        assert swap(swap(rows)) == bimatrix(rows.leader_payoffs, rows.follower_payoffs)
        assert zero_sum([[1, -2]]).follower_payoffs == [[-1, 2]]",
    );
}

#[test]
fn long_rows_read_as_short_ones_do() {
    let cells = ["1.5e-1", "-2"].repeat(60);
    let game = |rows: &[String]| {
        format!(
            "game g {{ leader payoffs [\n{}\n]; follower payoffs 0 }}\n",
            rows.join("\n")
        )
    };
    let rows = [
        cells.join(" "),
        cells.join(", "),
        cells.join("\t") + " # note",
        cells.join(", ").replace("-2", "1-3"),
    ];
    holds(&format!(
        "{}assert sum(g.leader_payoffs) == 4 * 60 * -1.85",
        game(&rows)
    ));
    run(&game(&[cells.join(" ") + " 1.2.3"])).fails(2, "<stdin>:2:604");
}

#[test]
fn goals_belong_to_the_game() {
    holds(&format!(
        "{ENTRY}
        game by_matrix {{ payoffs [(2, 1) (4, 0); (1, 0) (3, 1)]; follower satisfied when [1 1; 0 1] }}
        game by_rule(least = 3) {{
          leader actions i in 1 to 2; follower actions j in 1 to 2
          leader payoffs entry.leader_payoffs; follower payoffs 0
          follower satisfied when i == 1 or j == 2
          leader satisfied at least
        }}
        assert [solve(by_matrix).leader_utility, solve(by_matrix with follower maximizing).leader_utility] == [4, 3.5]
        assert [solve(by_rule()).leader_satisfaction, solve(by_rule(least: 5)).leader_satisfaction] == [1, 0]
        assert entry with follower satisfied at 1/4 + 1/4 with leader satisfied at 1 ==
          satisfy(satisfy(entry, 1/2), 1, player: \"leader\")"
    ));
}

#[test]
fn imports_run_once_relative_to_their_file() {
    let folder = Folder::new()
        .with(
            "main.stk",
            "import \"lib/a.stk\"\nimport \"lib/b.stk\"\nimport \"lib/c.rhai\"\n[a, b, c(1)]",
        )
        .with("lib/a.stk", "import \"b.stk\"\nlet a = b + 1")
        .with("lib/b.stk", "print(\"once\")\nlet b = 1")
        .with("lib/c.rhai", "fn c(x) { x + 2 }");
    folder
        .stk(&["main.stk", "--format", "json"])
        .shows(&["\"once\"", "[2,1,3]"]);
}

#[test]
fn a_typo_on_the_last_line_stops_the_first() {
    for typo in [
        "sovle(1)",
        "solve(random(2, 2)).utilty",
        "learn(random(2, 2), leader: \"conditonal\")",
    ] {
        assert_eq!(
            run(&format!("print(\"started\")\n{typo}"))
                .fails(2, "<stdin>:2:")
                .out,
            ""
        );
    }
}

#[test]
fn assert_compares_lists_and_orderings_within_a_margin() {
    holds(
        "assert [1, [2]] == [1.05, [2]] within 0.1; assert 1.05 <= 1 within 0.1; assert [1, 2] >= 1.05 within 0.1",
    );
    run("assert [1, 2] == [1, 2, 3] within 1").fails(1, "right: [1, 2, 3]");
    run("assert 1.2 <= 1 within 0.1").fails(1, "6/5 (1.2)");
}

/// Published results rest on these. They must never change.
#[test]
fn a_seed_keeps_its_draws() {
    let script = "uniform(0, 1); normal(0, 1); random(1, 2).follower_payoffs
        seed 7
        random(1, 3, payoffs: \"integer\", low: -50, high: 50).leader_payoffs
        random(1, 1, correlation: 0.5).follower_payoffs
        experiment { sweep k in 1 to 2; trials 3; measure u = uniform(0, 1) as max }.u
        experiment { seed 1; trials 1000; measure u = uniform(0, 1) }.u
        learn(random(3, 3), rounds: 1000).joint
        learn(random(2, 2), rounds: 100, leader: \"reinforcement\", follower: \"unconditional\").joint";
    let folder = Folder::new();
    let replication = folder.stk(&[
        "--seed",
        "5",
        "--format",
        "json",
        "-e",
        "uniform(0, 1); seed 7; uniform(0, 1)",
    ]);
    insta::assert_snapshot!(format!(
        "{}--seed 5\n{}",
        folder.run(script).succeeds().out,
        replication.succeeds().out
    ));
}

#[test]
fn random_games_follow_their_options() {
    holds(
        "let g = random(60, 60, payoffs: \"normal\", correlation: -0.8)
        assert [mean(g.leader_payoffs), mean(g.follower_payoffs^2)] == [0, 1] within 0.1
        assert mean(g.leader_payoffs * g.follower_payoffs) == -0.8 within 0.1
        let dice = random(30, 30, payoffs: \"integer\", low: 1, high: 6).leader_payoffs
        assert [min(dice), max(dice), floor(dice)] == [1, 6, dice]",
    );
}

#[test]
fn scripts_survive_windows_and_word_processors() {
    let script = "game g {\r\n leader payoffs [2\u{A0}\u{2212}4]\r\n follower payoffs [1 0] }\r\nrhai { let x =\u{A0}\u{2212}1; }\r\n[g.leader_payoffs, “é”, x]";
    let utf16: Vec<u8> = format!("\u{FEFF}{script}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for bytes in [
        format!("\u{FEFF}{script}").into_bytes(),
        utf16[2..].to_vec(),
        utf16,
    ] {
        Folder::new()
            .with("a.stk", bytes)
            .stk(&["a.stk", "--format", "json"])
            .shows(&["[[[2,-4]],\"é\",-1]"]);
    }
}

#[test]
fn within_compares_every_item_with_one_number() {
    holds("assert [100, 100.1] == 100 within 0.1\nassert 2 == [[2, 1.95], [2.05, 2]] within 0.1");
    for wrong in [
        "[100, 100.2] == 100",
        "[[1], [2]] == 1",
        "[] == 1",
        "[true] == 1",
        "[1, 1] == [1]",
    ] {
        run(&format!("assert {wrong} within 0.1")).fails(1, "assertion failed");
    }
}

#[test]
fn only_a_sign_that_could_start_an_item_is_warned_of() {
    let warnings = |code: &str| {
        run(&format!("let a = 1; let xs = [[0]]\n{code}"))
            .succeeds()
            .err
            .matches("warning")
            .count()
    };
    for slip in [
        "[[3 -1], [-1 -2]]",
        "[1, a +2]",
        "[1\n-2]",
        "game g { payoffs [(1, 1)]; leader satisfied at sum([1 -1]) }",
        "[[1] [0]]",
    ] {
        assert_eq!(warnings(slip), 1, "{slip}");
    }
    for fine in [
        "[3 - 1, 3-1, -1, (3 -1), abs(3 -1)]",
        "3 -1",
        "xs[a -1]",
        "[xs[0][0]]",
        "game g { leader payoffs [a -1]; follower payoffs [1 -1] }",
    ] {
        assert_eq!(warnings(fine), 0, "{fine}");
    }
}

#[test]
fn only_the_grammar_decides_what_a_row_is() {
    let run = |script: String| Folder::new().run(&script);
    let game = |rows: &str| {
        format!(
            "game g {{\n leader payoffs [\n{rows}\n]\n follower payoffs 0\n}}\nsum(g.leader_payoffs)"
        )
    };
    let refused = run(game("\u{1}1 ? 2 @@ $"));
    assert_eq!(refused.status, 2, "{refused:?}");

    // Rows this long take the short cut past the parser.
    let row = |separator: &str| {
        (1..=100)
            .map(|n| format!("{n}.5"))
            .collect::<Vec<_>>()
            .join(separator)
    };
    let rows = format!(
        "{}\n  {},\n{} # 7 8",
        row(" "),
        row(", "),
        row("\t").replace("100.5", "1005.e-1")
    );
    assert_eq!(run(game(&rows)).out, "15300\n");
    for wrong in ["50.5.5", "50.5 ,", "50e"] {
        let refused = run(game(&row(" ").replace("50.5", wrong)));
        assert!(
            refused.status == 2 && refused.err.contains(":3:"),
            "{refused:?}"
        );
    }
    let pairs: String = (1..=100).map(|n| format!("({n}, -1) ")).collect();
    assert_eq!(
        run(format!(
            "game g {{\n payoffs [\n{pairs}\n]\n}}\nsum(g.leader_payoffs)"
        ))
        .out,
        "5050\n"
    );

    // Lines that only look like rows: an index, part of a list, and text in
    // Rhai.
    assert_eq!(
        run(format!(
            "let payoffs = [4, 7]\npayoffs[\n{}1\n]",
            "0".repeat(300)
        ))
        .out,
        "7\n"
    );
    assert_eq!(run(format!("sum([\n{}\n])", row(", "))).out, "5100\n");
    let in_rhai = format!("rhai {{ let t = `x\n{}\n`; }}\nlen(t)", row(" "));
    assert_eq!(run(in_rhai).out, format!("{}\n", row(" ").len() + 3));
}
