//! Completion, hover and definitions.

use serde_json::Value;

use super::client::{CURSOR, Client, covered, end_of};
use crate::support::{ENTRY, Folder};

#[test]
fn completion_offers_what_can_stand_there() {
    let mut client = Client::new();
    let cases: &[(&str, &[&str])] = &[
        ("let zebra = 1\nze‸\nlet zeal = 2", &["zebra", "zero_sum"]),
        ("fn f(zed) = zea‸\nlet zeal = 2", &["zeal"]),
        (
            "fn f(zed) = [ze‸ for zest in [1]]",
            &["zed", "zero_sum", "zest"],
        ),
        ("fn f(zed) = 1\nmap([1], zest => 1) + ze‸", &["zero_sum"]),
        (
            "experiment {\n  sweep zed in [1]\n  measure v = sqrt(zed‸",
            &["zed"],
        ),
        ("let zed = oops(\nlet a = 1\nzed‸", &["zed"]),
        ("solve(entry, ex‸", &["exact"]),
        (
            "solve(entry,\n  ties: \"‸\")",
            &["optimistic", "pessimistic"],
        ),
        ("fn f(a, zed = 1) = a\nf(1, zed‸)", &["zed"]),
        ("solve(entry).strat‸", &["strategy"]),
        (
            "let s = solve(entry)\nlet t = s\nprint(t.strat‸)",
            &["strategy"],
        ),
        ("entry.leader‸", &["leader_actions", "leader_payoffs"]),
        ("let r = {a: 1, b: 2}\nr.‸\nlet later = 1", &["a", "b"]),
        (
            "experiment e { sweep n in [1]; measure v = n }\nplot(e, x: \"‸",
            &["n", "v"],
        ),
        ("entry with follower ‸", &["maximising", "satisfied at"]),
        ("rhai { let zed = 1; zero‸ }", &["zero_sum"]),
        ("rhai { fn zed(x) { x } }\nzed‸", &["zed"]),
        ("# zero‸", &[]),
        ("print(\"zero‸", &[]),
        ("print(\"a\"‸", &[]),
    ];
    for (text, wanted) in cases {
        assert_eq!(client.labels(&format!("{ENTRY}{text}")), *wanted, "{text}");
    }
}

#[test]
fn an_accepted_completion_leaves_one_closing_quote() {
    let mut client = Client::new();
    for (rest, inserted) in [("\")", "pessimistic"), ("", "pessimistic\"")] {
        let text = format!("solve(\"🎲\", ties: \"pe‸{rest}");
        let edit = &client.ask("completion", &text)["items"][0]["textEdit"];
        assert_eq!(covered(&text, &edit["range"]), "pe");
        assert_eq!(edit["newText"], inserted);
    }
}

/// `«` marks the definition.
#[test]
fn a_name_leads_to_the_definition_that_a_run_would_use() {
    let mut client = Client::new();
    for text in [
        "let x = 1\nlet «x = 2\nlet x = ‸x + 1",
        "let x = 1\nfn f(«x) = x‸",
        "let «x = 1\nfn f(x) = x\nx‸",
        "let «x = [1]\n[x for x in ‸x]",
        "let x = [1]\n[‸x for «x in x]",
        "fn f() = g‸()\nfn «g() = 1",
        "fn «solve(g) = 1\nsol‸ve(1)",
        "game g { leader actions «q between 0 and 1; follower actions r in [1]\n  leader payoffs ‸q; follower payoffs r }",
        "experiment { sweep «τ in [1]; measure v = ‸τ }",
        "let «x = oops(\nlet y = ‸x",
        "let «x = 1\nrhai { print(‸x); }",
        "rhai { fn «f(a) { a } }\n‸f(1)",
    ] {
        let before = text.split_once('«').unwrap().0.replace(CURSOR, "");
        let found = client.ask("definition", &text.replace('«', ""));
        assert_eq!(found["range"]["start"], end_of(&before), "{text}");
    }
    for text in [
        "sol‸ve",
        "let x = {x: 1}\nx.‸x",
        "let x = 1\n\"‸x\"",
        "let x = 1 # ‸x",
    ] {
        assert_eq!(client.ask("definition", text), Value::Null, "{text}");
    }
}

#[test]
fn a_definition_may_be_in_an_imported_file() {
    let folder = Folder::new().with("a b/libé.stk", "\r\n# Doubles.\r\nfn twice(x) = 2 * x");
    let mut client = Client::in_folder(folder);
    let text = "import \"a b/libé.stk\"\ntw‸ice(1)";
    let found = client.ask("definition", text);
    assert_eq!(found["uri"], client.uri("a b/libé.stk"));
    assert_eq!(found["range"]["start"], end_of("\n\nfn "));
    assert_eq!(
        client.ask("hover", text)["contents"]["value"],
        "# Doubles.\nfn twice(x) = 2 * x"
    );
    assert_eq!(
        client.ask("definition", "import \"a‸ b/libé.stk\"")["uri"],
        found["uri"]
    );
}

#[test]
fn hover_explains_functions_options_and_keywords() {
    let mut client = Client::new();
    for (text, words) in [
        ("bima‸trix(", "bimatrix(leader, follower)"),
        ("solve(g, ti‸es: ", "pessimistic"),
        ("experiment { swe‸ep n in [1] }", "nest like loops"),
        ("rhai { zero_‸sum([[1]]) }", "follower loses"),
        ("let sum = 1 + 1\nsu‸m", "let sum = 1 + 1"),
    ] {
        let hover = client.ask("hover", text);
        let help = hover["contents"]["value"].as_str().unwrap_or_default();
        assert!(help.contains(words), "{text}: {hover}");
    }
}
