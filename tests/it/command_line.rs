use std::io::Read;
use std::process::{Command, Stdio};

use crate::support::{ENTRY, Folder, run_in};

#[test]
fn help_and_version() {
    insta::assert_snapshot!(Folder::new().stk(&["--help"]).succeeds().out);
    Folder::new()
        .stk(&["--version"])
        .shows(&[concat!("stk ", env!("CARGO_PKG_VERSION"))]);
}

#[test]
fn a_script_comes_from_a_file_code_or_standard_input() {
    let folder = Folder::new().with("a.stk", "-1 + 3");
    for arguments in [
        &["a.stk"][..],
        &["run", "a.stk"],
        &["-e", "-1 + 3"],
        &["run", "-e", "2"],
        &["--format", "csv", "run", "-"],
        &[],
    ] {
        run_in(&folder.path(""), arguments, "2").shows(&["2"]);
    }
}

#[test]
fn a_folder_runs_sorted_each_in_a_fresh_state_until_one_fails() {
    let folder = Folder::new()
        .with("s/b.stk", "let x = 1; 2")
        .with("s/a/z.stk", "1")
        .with("s/c.stk", "x")
        .with("s/d.stk", "4");
    assert_eq!(
        folder
            .stk(&["run", "s", "--format", "json"])
            .fails(2, "c.stk:1:1")
            .out,
        "1\n2\n"
    );
}

#[test]
fn set_overrides_a_declared_parameter_only() {
    let folder = Folder::new().with(
        "a.stk",
        "param t = 1; param name = \"x\"; param sizes = []\n[as_fraction(t), name, sizes]",
    );
    folder
        .stk(&[
            "a.stk",
            "--format",
            "json",
            "--set",
            "t=1/3",
            "--set",
            "name=007",
            "--set",
            "sizes=1 to 2",
        ])
        .shows(&[r#"["1/3","007",[1,2]]"#]);
    assert_eq!(
        folder
            .stk(&["a.stk", "--set", "nmae=1"])
            .fails(2, "did you mean `name`?")
            .out,
        ""
    );
}

#[test]
fn check_finds_slips_without_running() {
    let folder = Folder::new()
        .with("good.stk", "save([1], \"x.csv\"); assert false")
        .with("bad.stk", "solve(1, tie: 2)");
    assert_eq!(folder.stk(&["check", "good.stk"]).succeeds().out, "");
    folder.stk(&["check", "."]).fails(2, "did you mean `ties`?");
    assert!(!folder.path("x.csv").exists());
}

#[test]
fn solve_takes_a_game_file_and_a_threshold() {
    let folder = Folder::new()
        .with("entry.stk", ENTRY)
        .with("g.csv", "\"2,1\",\"4,0\"\n\"1,0\",\"3,1\"\n");
    for file in ["entry.stk", "g.csv"] {
        let utility = |extra: &[&str]| {
            folder
                .stk(&[&["solve", file, "--format", "json"], extra].concat())
                .values()[0]["leader_utility"]
                .to_string()
        };
        assert_eq!(
            [utility(&[]), utility(&["--threshold", "-1/2"])],
            ["3.5", "4"]
        );
    }
    folder
        .stk(&["solve", "g.csv", "--threshold", "high"])
        .fails(2, "--threshold high");
}

#[test]
fn quiet_drops_notes_and_warnings_but_not_results() {
    let folder = Folder::new();
    let [loud, quiet] = [&[][..], &["--quiet"]].map(|flag| {
        folder.stk(
            &[
                &["--out", "made/here", "-e", "save([1], \"x.csv\"); 7 // 2"],
                flag,
            ]
            .concat(),
        )
    });
    assert!(loud.err.contains("warning") && loud.err.contains("wrote"));
    assert_eq!(
        [quiet.out, quiet.err, folder.read("made/here/x.csv")],
        ["7\n", "", "1\n"]
    );
}

#[test]
fn wrong_arguments_say_what_to_do() {
    let folder = Folder::new().with("g.nfg", "").with("model.stk", "");
    folder
        .stk(&["rnu", "model.stk"])
        .fails(2, "did you mean `stk run`?");
    folder
        .stk(&["modle.stk"])
        .fails(2, "did you mean `model.stk`?");
    folder.stk(&["g.nfg"]).fails(2, "stk solve g.nfg");
    folder.stk(&["--jobs", "0", "model.stk"]).fails(2, "--jobs");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_stk"));
    let mut child = command
        .args(["-e", "rhai { loop { print(1); } }"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn check_goes_on_past_the_import_of_a_file_that_the_script_saves() {
    for path in ["\"my game.stk\"", "text(\"my \", \"game.stk\")"] {
        let start = format!(
            "save(random(2, 3), {path})\nimport \"my game.stk\"\nlen(my_game.follower_actions)\n"
        );
        let folder = Folder::new()
            .with("good.stk", &start)
            .with("bad.stk", format!("{start}slove(my_game)"));
        folder.stk(&["check", "good.stk"]).fails(0, "no errors");
        folder
            .stk(&["check", "bad.stk"])
            .fails(2, "did you mean `solve`");
        folder.stk(&["good.stk"]).shows(&["3"]);
    }
    let folder = Folder::new().with("lib.stk", "let size = 4");
    folder
        .run("save(random(2, 2), \"out/lib.stk\")\nimport \"lib.stk\"\nsize")
        .shows(&["4"]);
}
