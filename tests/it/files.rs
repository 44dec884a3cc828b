use crate::support::{Folder, repository};

fn with_games() -> Folder {
    Folder::new().with(
        "games.stk",
        std::fs::read(repository("tests/saved/games.stk")).unwrap(),
    )
}

/// Each game, and the formats that can hold it.
const GAMES: [(&str, &[&str]); 4] = [
    ("labelled", &["stk", "json", "nfg"]),
    ("three", &["stk", "json", "nfg"]),
    ("satisficing", &["stk", "json"]),
    ("conditional", &["stk", "json"]),
];

#[test]
fn games_round_trip_exactly() {
    for (game, formats) in GAMES
        .into_iter()
        .chain([("drawn", &["stk", "json", "nfg"][..])])
    {
        for format in formats {
            let script = format!(
                "import \"games.stk\"; let drawn = random(3, 4, correlation: 0.5)
                save({game}, \"a.{format}\"); let back = load(\"a.{format}\")
                assert back == {game} and as_fraction(back.leader_payoffs) == as_fraction({game}.leader_payoffs)"
            );
            with_games().run(&script).succeeds();
        }
    }
}

#[test]
fn files_that_earlier_releases_saved_still_open() {
    for (game, format) in GAMES
        .into_iter()
        .flat_map(|(game, formats)| formats.iter().map(move |format| (game, format)))
    {
        let file = repository(&format!("tests/saved/version_1/{game}.{format}"));
        with_games()
            .run(&format!(
                "import \"games.stk\"; assert load({file:?}) == {game}"
            ))
            .succeeds();
    }
    Folder::new()
        .with("a.json", r#"{"format": "stk-game", "version": 4}"#)
        .run("load(\"a.json\")")
        .fails(2, "later release");
}

#[test]
fn nfg_is_read_in_both_forms_with_the_first_player_fastest() {
    let cases = [
        (
            "NFG 1 D \"t\" { \"A\" \"B\" } { 2 3 } \"note\"\n1 -1 2 -2 3 -3 4 -4 5/2 0 0.1 0",
            "[[1,2],[1,2,3],[[1,3,2.5],[2,4,0.1]]]",
        ),
        (
            "NFG 1 R \"a \\\"quoted\\\" title\"{\"A\" \"B\"}{{\"\" \"x\"}{\"y\" \"y\"}}\n\"\"\n{{\"win\" 1/4, 2}{\"\" 3 4}}\n1 0 2 1",
            r#"[[1,"x"],["y","y (2)"],[[0.25,3],[0,0.25]]]"#,
        ),
    ];
    for (file, expected) in cases {
        Folder::new()
            .with("g.nfg", file)
            .run(
                "let g = load(\"g.nfg\"); [g.leader_actions, g.follower_actions, g.leader_payoffs]",
            )
            .shows(&[expected]);
    }
}

#[test]
fn a_broken_nfg_says_what_is_wrong() {
    let head = "NFG 1 R \"t\" { \"A\" \"B\" } { 2 1 }\n";
    for (file, words) in [
        (
            format!("{head}1 2 3"),
            "needs 4 payoffs, but the file has 3",
        ),
        (
            format!("{head}1 2 3 4 5"),
            "needs 4 payoffs, but the file has 5",
        ),
        (
            format!("{head}1 2\n3 x"),
            "line 3: expected a payoff, but found `x`",
        ),
        (
            format!("{head}{{ {{ \"\" 1 2 }} }} 1 2"),
            "the number of a listed outcome",
        ),
        (
            format!("{head}{{ {{ \"\" 1 }} }} 1 1"),
            "1 payoff for 2 players",
        ),
        ("EFG 2 R \"tree\" { \"A\" \"B\" }".into(), "read_efg"),
    ] {
        Folder::new()
            .with("g.nfg", file)
            .run("load(\"g.nfg\")")
            .fails(2, words);
    }
}

#[test]
fn a_failed_save_leaves_the_old_file_and_no_litter() {
    let folder = Folder::new()
        .with("g.nfg", "old")
        .with("taken.csv/inside", "");
    folder
        .run("save(satisfy(random(2, 2), 1), \"g.nfg\")")
        .fails(2, "threshold");
    folder
        .run("save([1], \"taken.csv\")")
        .fails(2, "cannot write");
    assert_eq!(
        (
            folder.read("g.nfg"),
            folder.path("").read_dir().unwrap().count()
        ),
        ("old".into(), 2)
    );
}

#[cfg(unix)]
#[test]
fn a_write_that_runs_out_of_room_leaves_the_old_file() {
    let folder = Folder::new().with("big.csv", "old");
    let command = format!(
        "trap '' XFSZ; ulimit -f 8; '{}' -e 'save(1 to 100000, \"big.csv\")'",
        env!("CARGO_BIN_EXE_stk")
    );
    let output = std::process::Command::new("sh")
        .args(["-c", &command])
        .current_dir(folder.path(""))
        .output()
        .unwrap();
    assert_eq!(
        (output.status.code(), folder.read("big.csv")),
        (Some(2), "old".into())
    );
    assert_eq!(folder.path("").read_dir().unwrap().count(), 1);
}
