//! The prompt, through a real pseudo-terminal.

use std::process::Command;

use rexpect::process::WaitStatus;
use rexpect::session::{PtySession, spawn_command};

use crate::support::{ENTRY, Folder};

/// rustyline turns bracketed paste on once it is ready for keys.
const READY: &str = "\x1b[?2004h";

struct Prompt(PtySession);

fn start(folder: &Folder, arguments: &[&str], colour: bool) -> Prompt {
    let mut command = Command::new(env!("CARGO_BIN_EXE_stk"));
    command
        .args(arguments)
        .current_dir(folder.path(""))
        .env("HOME", folder.path("home"))
        .env("COLUMNS", "80")
        .env("TERM", "xterm");
    command
        .env_remove("XDG_DATA_HOME")
        .env("NO_COLOR", if colour { "" } else { "1" });
    Prompt(spawn_command(command, Some(60_000)).unwrap())
}

impl Prompt {
    fn open(folder: &Folder) -> Self {
        let mut prompt = start(folder, &[], false);
        assert!(prompt.until(READY).contains("solve(random(3, 4))"));
        prompt
    }

    fn keys(&mut self, keys: &str) {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
    }

    #[track_caller]
    fn until(&mut self, text: &str) -> String {
        // rexpect makes a character of each byte.
        let as_read: String = text.bytes().map(char::from).collect();
        let read = self.0.exp_string(&as_read).unwrap();
        let bytes: Vec<u8> = read.chars().map(|byte| byte as u8).collect();
        String::from_utf8_lossy(&bytes).replace('\r', "")
    }

    /// Types an entry, and gives what it printed.
    #[track_caller]
    fn enter(&mut self, keys: &str) -> String {
        self.keys(&format!("{keys}\r"));
        self.until("\x1b[?2004l");
        self.until(READY).trim().to_owned()
    }

    fn status(&mut self) -> i32 {
        self.0.exp_eof().unwrap();
        let WaitStatus::Exited(_, status) = self.0.process().wait().unwrap() else {
            panic!("stk was killed")
        };
        status
    }
}

#[test]
fn entries_go_on_until_their_brackets_close() {
    let folder = Folder::new();
    let mut prompt = Prompt::open(&folder);
    assert_eq!(prompt.enter(&ENTRY.trim().replace('\n', "\r")), "");
    assert_eq!(prompt.enter("solve(entry).leader_utility *\r2"), "7");
    assert_eq!(prompt.enter("\x1b[200~game g { leader payoffs [\n1\t2\n]; follower payoffs [0 1] }\n_ + solve(g).leader_utility\x1b[201~"), "9");
    prompt.keys("\x04");
    assert_eq!(prompt.status(), 0);
}

#[test]
fn an_error_leaves_the_state_and_the_stream_as_they_were() {
    let folder = Folder::new();
    let mut prompt = Prompt::open(&folder);
    prompt.enter("let x = 1");
    assert!(
        prompt
            .enter("let x = 2; let y = uniform(0, 1); 1 / 0")
            .contains("division by zero")
    );
    assert_eq!(prompt.enter(":vars"), "x  1");
    assert_eq!(
        prompt.enter("uniform(0, 1)"),
        folder.stk(&["-e", "uniform(0, 1)"]).out.trim()
    );
}

#[test]
fn ctrl_c_returns_to_the_prompt_with_everything_kept() {
    let folder = Folder::new();
    let mut prompt = Prompt::open(&folder);
    prompt.enter("let kept = 42");
    for (work, sign) in [
        (
            "experiment { trials 1e15; measure u = uniform(0, 1) }",
            "left (Ctrl-C stops)",
        ),
        ("nash(random(40, 40))", "vertices so far"),
        ("learn(random(3, 3), rounds: 1e15)", "left (Ctrl-C stops)"),
        (
            "solve(random(900, 900, correlation: -0.999))",
            "left (Ctrl-C stops)",
        ),
        (
            "correlated(random(90, 90, correlation: -0.9))",
            "pivots so far",
        ),
        (
            "print(111 * 4); correlated(random(70, 70, correlation: -0.9), backend: \"good_lp\")",
            "444",
        ),
        ("rhai { kept = 0; print(111 * 5); loop {} }", "555"),
    ] {
        prompt.keys(&format!("{work}\r"));
        prompt.until(sign);
        prompt.keys("\x03");
        assert!(prompt.until(READY).contains("interrupted"), "{work}");
        assert_eq!(prompt.enter("kept"), "42");
    }
}

#[test]
fn ctrl_c_ends_a_batch_run_with_130() {
    let folder = Folder::new();
    let mut batch = start(&folder, &["-e", "print(111 * 3); rhai { loop {} }"], false);
    batch.until("333");
    batch.keys("\x03");
    assert_eq!(batch.status(), 130);
}

#[test]
fn tab_completes_names_fields_options_and_paths() {
    let folder = Folder::new().with("data/payoffs.csv", "7");
    let mut prompt = Prompt::open(&folder);
    prompt.enter("let market = bimat\t([[2, 4], [1, 3]], [[1, 0], [0, 1]])");
    assert_eq!(prompt.enter("solve(mark\t, comm\t\"pu\t).leader_ut\t"), "3");
    assert_eq!(prompt.enter("market.follower_a\t"), "[1, 2]");
    assert_eq!(prompt.enter("read_matrix(\"da\tpay\t\")"), "[[7]]");
    assert_eq!(
        prompt.enter("solve(market with f\ts\t0).leader_utility"),
        "4"
    );
    prompt.enter("let t = table({worth: [2, 1]})");
    assert_eq!(
        prompt.enter("sort(t, by: \"w\t)[0].worth + t[\"w\t][0]"),
        "3"
    );
    prompt.keys("solve(market, ties: \t\t");
    let listed = prompt.until("pessimistic");
    assert!(listed.contains("\noptimistic"), "{listed:?}");
    prompt.keys("\x03");
    prompt.until(READY);
    assert_eq!(prompt.enter(":form\t js\t"), "the format is json");
}

#[test]
fn a_saved_session_replays_to_the_same_results() {
    let folder = Folder::new()
        .with("lib/setup.stk", "let base = read_matrix(\"m.csv\")[0][0]")
        .with("lib/m.csv", "10");
    let mut prompt = Prompt::open(&folder);
    let mut shown = Vec::new();
    for entry in [
        ":load lib/setup.stk",
        "base + uniform(0, 1)",
        "uniform(0, 1) / 0",
        ":rhai",
        "let y = normal(0, 1); y * 2",
        ":rhai",
        "_ + y",
    ] {
        shown.extend(Some(prompt.enter(entry)).filter(|output| output.parse::<f64>().is_ok()));
    }
    assert_eq!(shown.len(), 3);
    assert_eq!(
        prompt.enter(":save out/session.stk"),
        "wrote out/session.stk"
    );
    assert!(
        prompt
            .enter(":save lib/setup.stk")
            .contains("did not write it")
    );
    folder
        .stk(&["out/session.stk"])
        .shows(&shown.iter().map(String::as_str).collect::<Vec<_>>());
}

#[test]
fn commands_help_time_and_reset() {
    let folder = Folder::new();
    let mut prompt = Prompt::open(&folder);
    assert!(prompt.enter(":help").contains(":load FILE"));
    let help = prompt.enter(":help solve");
    assert!(
        help.starts_with("solve(game,") && help.contains("pessimistic") && help.contains("Example")
    );
    assert!(prompt.enter(":hlep").contains("did you mean `:help`?"));
    assert!(prompt.enter(":time let x = 1").starts_with("took"));
    prompt.enter(":reset");
    assert!(prompt.enter("x").contains("no value called `x`"));
    prompt.keys(":quit\r");
    assert_eq!(prompt.status(), 0);
}

#[test]
fn history_outlives_the_session_and_dash_i_keeps_a_scripts_state() {
    let folder = Folder::new().with("a.stk", "let x = 6");
    Prompt::open(&folder).enter("x * 7");
    let mut prompt = start(&folder, &["run", "-i", "a.stk"], false);
    prompt.until(READY);
    assert_eq!(prompt.enter("\x1b[A"), "42");
}

#[test]
fn colour_is_for_terminals_unless_no_color_is_set() {
    let folder = Folder::new();
    for colour in [true, false] {
        let mut prompt = start(&folder, &[], colour);
        prompt.until(READY);
        prompt.keys("let x = 1 / 0\r");
        let screen = prompt.until(READY);
        assert_eq!(
            [screen.contains("\x1b[35mlet"), screen.contains("\x1b[31m")],
            [colour; 2],
            "{screen:?}"
        );
    }
}

#[test]
fn later_lines_are_marked_and_indented_but_run_and_save_without_marks() {
    let folder = Folder::new();
    let mut prompt = Prompt::open(&folder);
    prompt.keys("let xs = [\r1");
    prompt.until("...>\u{A0}  1");
    prompt.keys("\x03");
    prompt.until(READY);
    // Backspace joins the third line to the second, and Home stops at the mark.
    assert_eq!(prompt.enter("let xs = [\r1,\r\x7f 2,\r4\x013,\x05\r]"), "");
    assert_eq!(prompt.enter("[x for x in xs if x > 1]"), "[2, 3, 4]");
    assert!(prompt.enter("[1,\r\r").contains("never closed"));
    prompt.enter(":save a.stk");
    assert!(
        folder
            .read("a.stk")
            .contains("\nlet xs = [\n  1, 2,\n3,  4\n]\n")
    );
}

#[test]
fn help_and_headlines_fit_80_columns_and_the_overview_24_lines() {
    let folder = Folder::new();
    let mut prompt = Prompt::open(&folder);
    let (overview, functions) = (prompt.enter(":help"), prompt.enter(":help functions"));
    assert!(overview.lines().count() <= 22 && functions.lines().count() <= 22);
    let names = functions
        .split_whitespace()
        .skip(1)
        .filter(|word| !word.starts_with(char::is_uppercase));
    let topics = [
        "game",
        "with",
        "experiment",
        "let",
        "tables",
        "assert",
        "rhai",
    ];
    let mut pages: Vec<String> = names
        .chain(topics)
        .map(|name| prompt.enter(&format!("help {name}")))
        .collect();
    assert!(pages.len() > 70 && pages.iter().all(|page| page.contains("Example")));
    pages.extend([overview, functions.clone()]);
    pages.push(prompt.enter("learn(random(2, 2) with follower satisfied at 1/2)"));
    for line in pages.iter().flat_map(|page| page.lines()) {
        assert!(line.chars().count() <= 80, "{line}");
    }
}
