use std::process::Command;

use crate::support::{ENTRY, Folder};

fn shown(script: &str, format: &str) -> String {
    Folder::new()
        .stk(&["--format", format, "-e", script])
        .succeeds()
        .out
}

#[test]
fn every_format_keeps_users_text_as_text() {
    let script = r#"table(["name_1", "mean", "mean_se"], [
        ["=SUM(A1)", -1/3, 0.01], ["a|b *c* <d>", 2, 0.02], ["50% & $x_1 \\ {y} ~^#", 3, 0.001], ["[two,\n\"lines\"]", 4, none]])
      print("@done")"#;
    for format in ["table", "json", "csv", "markdown", "latex"] {
        insta::assert_snapshot!(format, shown(script, format));
    }
}

#[test]
fn games_and_results_show_as_small_tables() {
    let script = format!(
        "{ENTRY}entry with follower satisfied at 1/3; solve(entry, exact: true); solve(entry, ties: \"pessimistic\")
        correlated(entry); nash(entry); learn(entry, leader: \"committed\"); [1/3, 0.25, sqrt(2), none, \"a\"]; 1/3; sqrt(2)"
    );
    insta::assert_snapshot!(shown(&script, "table"));
}

#[test]
fn what_is_large_is_cut_short_with_a_line_that_says_so() {
    let script = "experiment { sweep k in 1 to 500 }; random(200, 200)";
    let mut command = Command::new(env!("CARGO_BIN_EXE_stk"));
    let text = String::from_utf8(
        command
            .args(["-e", script])
            .env("COLUMNS", "70")
            .output()
            .unwrap()
            .stdout,
    )
    .unwrap();
    assert!(
        text.contains("476 of 500 rows not shown")
            && text.contains("176 of 200 rows and 197 columns not shown"),
        "{text}"
    );
    assert!(
        text.lines()
            .filter(|line| line.starts_with('│'))
            .all(|line| line.chars().count() <= 70)
    );
    assert_eq!(shown(script, "csv").lines().count(), 501 + 201);
}

#[test]
fn the_library_keeps_its_state_through_an_error() {
    let mut session = stk::Session::new();
    session.run("let x = 1/4").unwrap();
    let error = session.run("let x = 2; assert x == 3").unwrap_err();
    assert!(error.is_failed_assertion() && error.to_string().contains("<script>:1:19"));
    let shown = session.run("x * 4 / 3").unwrap();
    assert_eq!(
        (shown[0].to_string().as_str(), shown[0].json()),
        ("1/3", "0.3333333333333333")
    );
}

#[test]
fn a_second_value_in_the_csv_stream_draws_one_warning() {
    let folder = Folder::new()
        .with("a.stk", "[1, 2]")
        .with("b.stk", "[3, 4]");
    let csv = |arguments: &[&str]| {
        folder
            .stk(&[&["--format", "csv"], arguments].concat())
            .succeeds()
    };
    let one = csv(&[
        "-e",
        "let t = table({a: [1]}); t; save(t, \"t.csv\"); plot(t, y: \"a\")",
    ]);
    assert!(!one.err.contains("warning"), "{}", one.err);

    let several = csv(&["-e", "table({a: [1]})\nprint(\"done\")\n[2]"]);
    assert_eq!(several.out, "a\n1\ndone\n2\n");
    assert_eq!(several.err.matches("warning").count(), 1);
    assert!(several.err.contains("<-e>:2:1") && several.err.contains("save(t, "));
    assert!(csv(&["a.stk", "b.stk"]).err.contains("b.stk:1:1"));
    assert_eq!(csv(&["--quiet", "a.stk", "b.stk"]).err, "");
}
