//! Tables for a document. `cargo test pdflatex -- --ignored` compiles them.

use std::process::Command;

use crate::support::{ENTRY, Folder, holds, repository};

const SWEEP: &str = "let e = table({n: [2, 2, 5, 5], t: [-0.5, 1/3, -0.5, 1/3],
    gain: [-0.125, 0.004, -0.001, 2.675], gain_se: [0.011, 0.002, 0.5, 0.25]})\n";

/// What `save(VALUE, "t.EXTENSION" OPTIONS)` writes.
fn saved(setup: &str, value: &str, extension: &str, options: &str) -> String {
    let folder = Folder::new();
    let script = format!("{setup}save({value}, \"t.{extension}\"{options})");
    folder.run(&script).succeeds();
    folder.read(&format!("t.{extension}"))
}

#[test]
fn games_and_results_are_the_tables_on_screen() {
    let script = format!(
        "{ENTRY}entry; solve(entry, exact: true); solve(entry, logit: 2); correlated(entry)
        learn(entry, leader: \"committed\"); types([entry, swap(swap(entry))], [1/4, 3/4])
        let airport = random_security(3, 1); airport; solve(airport); nash(random(3, 3))
        game prices {{ leader actions p between -1 and 1; follower actions -1, 1
          leader payoffs -p^2; follower payoffs p }}
        prices; solve(prices); []; {{}}; table([], []); table([\"a\"], []); [-1e-30 * sqrt(2), 1e300]"
    );
    for format in ["latex", "markdown"] {
        let ran = Folder::new()
            .stk(&["--format", format, "-e", &script])
            .succeeds();
        assert_eq!(ran.err, "");
        insta::assert_snapshot!(format, ran.out);
    }
}

#[test]
fn a_pivot_takes_digits_and_a_caption() {
    let wide = "pivot(e, rows: \"n\", columns: \"t\", values: \"gain\")";
    let options = r#", digits: 2, caption: "Gain & loss in %, by $\tau_1^{\max} \le \alpha$""#;
    let both = ["tex", "md"].map(|extension| saved(SWEEP, wide, extension, options));
    insta::assert_snapshot!("latex_pivot", both[0]);
    insta::assert_snapshot!("markdown_pivot", both[1]);
}

#[test]
fn a_game_is_saved_as_its_payoff_matrix() {
    let game = "bimatrix([[-1/3, 2]], [[1, -2.5]])";
    assert!(saved("", game, "tex", "").contains("1 & ($-1/3$, 1) & (2, $-2.5$) \\\\"));
    assert!(saved("", game, "md", ", digits: 1").contains("| 1 | (-0.3, 1.0) | (2.0, -2.5) |"));
    let three = "game g { leader actions a; follower x actions b, c; follower y actions d
        leader payoffs 1; follower x payoffs 2; follower y payoffs 3 }\n";
    let text = saved(three, "g", "tex", "");
    assert!(text.contains("{x, y}") && text.contains("b, d & c, d") && text.contains("(1, 2, 3)"));
}

#[test]
fn digits_round_a_data_file_and_leave_its_counts() {
    assert_eq!(
        saved(SWEEP, "e[[0, 3]]", "csv", ", digits: 2"),
        "n,t,gain,gain_se\n2,-0.5,-0.13,0.01\n5,0.33,2.68,0.25\n"
    );
    let json = saved(
        "",
        "solve(zero_sum([[2, 0], [0, 1]]))",
        "json",
        ", digits: 3",
    );
    assert!(json.contains("\"strategy\":[0.333,0.667]"), "{json}");
}

#[test]
fn an_option_after_the_path_does_not_hide_a_file_that_is_imported_later() {
    holds(
        "save(random(2, 3), \"g.stk\", digits: none)\nimport \"g.stk\"\nassert len(g.follower_actions) == 3",
    );
}

#[test]
fn letters_become_commands_and_the_rest_get_stand_ins() {
    let script = r#"table({"τ": ["größe ą «x» x² ≤ €5 \"q\""], "$\lambda_1$": ["$x_1$ Ж中"]})"#;
    let ran = Folder::new()
        .stk(&["--format", "latex", "-e", script])
        .succeeds();
    assert!(ran.err.contains("cannot set `Ж` or `中`"), "{}", ran.err);
    insta::assert_snapshot!("latex_letters", ran.out);
}

#[test]
fn a_table_too_large_for_any_page_is_cut_and_loses_no_cell() {
    let matrix = "[[1000000 + 100 * i + j for j in 0 to 29] for i in 0 to 99]";
    let text = saved("", matrix, "tex", ", caption: \"All\"");
    for cell in (0..100).flat_map(|row| (1..30).map(move |column| 1_000_000 + 100 * row + column)) {
        assert_eq!(text.matches(&cell.to_string()).count(), 1, "{cell}");
    }
    let pieces: Vec<&str> = text.split("\\begin{tabular}").skip(1).collect();
    assert!(pieces.len() > 3 && pieces.iter().all(|piece| piece.lines().count() < 50));
    assert!(
        !text.contains("\\begin{table}"),
        "a float cannot break across pages"
    );
    assert_eq!(
        saved("", "table({a: 1 to 50})", "tex", "")
            .matches("\\begin{")
            .count(),
        1
    );
}

/// Every character up to the CJK blocks, and jumbles of LaTeX's own signs.
fn awkward_texts() -> Vec<String> {
    let codes: Vec<char> = ('\u{1}'..'\u{3100}')
        .chain('\u{FB00}'..'\u{FB10}')
        .collect();
    let mut texts: Vec<String> = codes.chunks(8).map(String::from_iter).collect();
    let signs: Vec<&str> =
        r#"^ _ { } \ - ' " ` ! [ ] * x 1 & % # ~ \alpha \hat \frac \sqrt \text{ \, ² ′ τ 中 ą þ"#
            .split(' ')
            .chain([" ", "\n"])
            .collect();
    for (a, b) in signs.iter().flat_map(|a| signs.iter().map(move |b| (a, b))) {
        texts.extend(
            ["{a}{b}", "${a}{b}$", "${a}{b}{a}{b}$${b}$"]
                .map(|it| it.replace("{a}", a).replace("{b}", b)),
        );
    }
    texts
}

#[test]
#[ignore = "needs pdflatex and booktabs"]
fn pdflatex_compiles_every_snapshot_and_any_text() {
    let mut body = String::new();
    for entry in repository("tests/it/snapshots").read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path
            .file_name()
            .unwrap()
            .to_string_lossy()
            .contains("__latex")
        {
            let snapshot = std::fs::read_to_string(path).unwrap();
            body += snapshot.splitn(3, "---\n").nth(2).unwrap();
        }
    }
    assert!(body.matches("\\begin{tabular}").count() > 10);
    let mut script = "save(random(60, 40), \"0.tex\", caption: \"Large\")\n".to_owned();
    body += "\\input{0}\n";
    for (n, texts) in (1..).zip(awkward_texts().chunks(20)) {
        let literal = |text: &str| format!("\"{}\"", text.escape_unicode());
        let cells: Vec<String> = (0..)
            .zip(texts)
            .map(|(n, it)| literal(&format!("{it} {n}")))
            .collect();
        let (cells, caption) = (cells.join(", "), literal(&texts.join(" ")));
        script +=
            &format!("save(table([{cells}], [[{cells}]]), \"{n}.tex\", caption: {caption})\n");
        body += &format!("\\input{{{n}}}\\clearpage\n");
    }
    let document = format!(
        "\\documentclass{{article}}\\usepackage{{booktabs}}\n\\begin{{document}}\\listoftables\n{body}\\end{{document}}\n"
    );
    let folder = Folder::new().with("all.ltx", document);
    folder.run(&script).succeeds();
    // The second run sets the list of tables.
    pdflatex(&folder, "all.ltx");
    pdflatex(&folder, "all.ltx");
}

/// Gives its log.
fn pdflatex(folder: &Folder, file: &str) -> String {
    let mut pdflatex = Command::new("pdflatex");
    pdflatex.args(["-interaction=nonstopmode", "-halt-on-error", file]);
    let output = pdflatex.current_dir(folder.path("")).output().unwrap();
    let log = String::from_utf8_lossy(&output.stdout).into_owned();
    assert!(
        output.status.success(),
        "{}",
        &log[log.floor_char_boundary(log.len().saturating_sub(1500))..]
    );
    log
}

#[test]
#[ignore = "needs pdflatex and booktabs"]
fn pdflatex_takes_the_example_and_a_wide_game_as_they_are() {
    let document = r"\documentclass{article}\usepackage{graphicx,booktabs}\setlength{\textwidth}{16cm}
        \begin{document}\begin{figure}\centering\includegraphics{figures/gain}\end{figure}
        \input{figures/gain}\input{wide}\end{document}";
    let example = repository("scripts/examples/for_a_paper.stk");
    let folder = Folder::new().with("paper.ltx", document);
    folder.stk(&[example.to_str().unwrap()]).succeeds();
    folder
        .run("save(random(6, 6), \"wide.tex\", caption: \"Wide\")")
        .succeeds();
    let log = pdflatex(&folder, "paper.ltx");
    assert!(
        log.contains("gain.pdf") && !log.contains("Overfull") && !log.contains("pdfTeX warning"),
        "{log}"
    );
}

#[test]
fn a_command_between_dollars_keeps_its_backslash_and_other_escapes_work() {
    holds(
        r#"assert "$\tau + \nu^\alpha$" == "$\\tau + \\nu^\\alpha$"
        assert "$5\ttotal\ne.g. $6\to $7\to" == "$5\u{9}total\u{a}e.g. $6\u{9}o $7\u{9}o""#,
    );
    let game = r#"game g { leader actions "$\nu_1$"; follower actions "$\tau$", b; payoffs [(1, 1) (0, 1)] }
        "#;
    assert!(saved(game, "g", "md", "").contains("| τ | b |\n| --- | ---: | ---: |\n| ν₁ |"));
    let solution = saved(game, "solve(g)", "tex", "");
    assert!(
        solution.contains(r"$\nu_{1}$: 1") && solution.contains(r"$\tau$, b"),
        "{solution}"
    );
}

#[test]
fn digits_do_not_merge_the_values_of_a_sweep() {
    let sweep = "experiment { sweep n in [0.126, 2]; sweep eps in [0.001, 0.002]; measure u = n + eps; measure v = eps }";
    assert!(saved("", sweep, "md", ", digits: 2").contains("| 0.13 | 0.002 | 0.13 | 0.00 |"));
    assert!(saved("", sweep, "csv", ", digits: 2").contains("\n0.13,0.002,0.13,0\n"));
}
