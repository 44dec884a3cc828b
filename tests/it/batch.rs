use crate::support::{Folder, keep_current, repository, run_in};

#[test]
fn every_script_in_the_repository_passes() {
    let folder = Folder::new();
    let out = folder.path("").display().to_string();
    let ran = run_in(&repository(""), &["test", "scripts", "--out", &out], "").succeeds();
    let picture = folder.read("figures/simulation_1.svg");
    keep_current(&repository("docs/simulation_1.svg"), &picture);
    assert!(
        ran.out.contains("scripts/paper/2_simulations.stk")
            && ran.out.ends_with(" passed, 0 failed\n"),
        "{ran:?}"
    );
    assert_eq!(ran.err, "");
}

#[test]
fn it_goes_on_after_failures_and_reports_them_as_xml() {
    let folder = Folder::new()
        .with(
            "s/a.stk",
            "assert 1/4 == 1, \"<b> & \\\"q\\\" ]]> \\u{1} \\u{FFFF}\"",
        )
        .with("s/b.stk", "rhai { loop {} }")
        .with("s/c & d.stk", "let x = (")
        .with("s/e.stk", "1 + 1");
    let ran = folder
        .stk(&["test", "s", "--timeout", "2", "--junit", "out/report.xml"])
        .fails(1, "1/4 (0.25)");
    let lines: Vec<&str> = ran
        .out
        .lines()
        .map(|line| line.split(" (").next().unwrap())
        .collect();
    assert_eq!(
        lines,
        [
            "FAIL s/a.stk",
            "FAIL s/b.stk",
            "FAIL s/c & d.stk",
            "ok   s/e.stk",
            "1 passed, 3 failed"
        ]
    );
    assert!(ran.err.contains("s/a.stk:1:8") && ran.err.contains("timeout"));

    let xml = folder.read("out/report.xml");
    let report = roxmltree::Document::parse(&xml).unwrap();
    let count = |tag| {
        report
            .descendants()
            .filter(|node| node.has_tag_name(tag))
            .count()
    };
    assert_eq!(["testcase", "failure", "error"].map(count), [4, 1, 2]);
    let failure = report
        .descendants()
        .find(|node| node.has_tag_name("failure"))
        .unwrap();
    assert!(
        failure
            .attribute("message")
            .unwrap()
            .contains("<b> & \"q\" ]]>")
    );
}

#[test]
fn no_script_is_an_error() {
    Folder::new()
        .with("s/notes.txt", "")
        .stk(&["test", "s"])
        .fails(2, "no `.stk` script");
}

#[test]
fn writes_go_to_a_temporary_folder_by_default() {
    let folder = Folder::new().with("a.stk", "save([1], \"x.csv\")");
    folder.stk(&["test", "a.stk"]).succeeds();
    assert!(!folder.path("x.csv").exists());
}

#[cfg(unix)]
#[test]
fn a_script_cannot_write_outside_the_output_folder() {
    let folder = Folder::new()
        .with("out/keep", "")
        .with("elsewhere/old.csv", "old");
    for (target, link) in [
        ("elsewhere", "out/door"),
        ("elsewhere/old.csv", "out/file.csv"),
        ("elsewhere/new.csv", "out/dangling.csv"),
    ] {
        std::os::unix::fs::symlink(folder.path(target), folder.path(link)).unwrap();
    }
    let absolute = folder.path("elsewhere/new.csv");
    let test = |code: String| folder.stk(&["test", "--out", "out", "-e", &code]);
    for path in [
        "../elsewhere/new.csv",
        "a/../../elsewhere/new.csv",
        absolute.to_str().unwrap(),
        "door/new.csv",
        "file.csv",
        "dangling.csv",
    ] {
        test(format!("save([1], {path:?})")).fails(1, "outside the output folder");
    }
    test("rhai { plot([1, 2], #{ to: \"door/new.svg\" }); }".into())
        .fails(1, "outside the output folder");
    test("save([1], \"deep/er/x.csv\")".into()).succeeds();
    assert_eq!(
        (
            folder.path("elsewhere").read_dir().unwrap().count(),
            folder.read("elsewhere/old.csv")
        ),
        (1, "old".into())
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_report_sent_to_an_open_stream_joins_what_is_there() {
    for (target, redirection) in [("stdout", ">>"), ("stderr", "2>>"), ("fd/3", "3>>")] {
        let folder = Folder::new()
            .with("a.stk", "assert true")
            .with("log", "before\n");
        let stk = env!("CARGO_BIN_EXE_stk");
        let command = format!(
            "'{stk}' test a.stk --junit /dev/{target} {redirection} log; echo after >> log"
        );
        std::process::Command::new("sh")
            .args(["-c", &command])
            .current_dir(folder.path(""))
            .output()
            .unwrap();
        let log = folder.read("log");
        assert!(
            log.starts_with("before\n") && log.ends_with("</testsuites>\nafter\n"),
            "{log}"
        );
        assert_eq!(log.contains("1 passed"), target == "stdout");
    }
}
