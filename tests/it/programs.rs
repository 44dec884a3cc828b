//! Files as other programs write them. tests/files/README.md says what is in
//! the samples.

use rust_xlsxwriter::{ExcelDateTime, Format, Formula, Workbook};

use crate::support::{Folder, Ran, repository};

const A: &str = "[[2.5,-4,0.1],[1000,7,-3]]";

fn sample(name: &str) -> Vec<u8> {
    std::fs::read(repository(&format!("tests/files/{name}"))).unwrap()
}

fn read(name: &str, options: &str) -> Ran {
    Folder::new()
        .with(name, sample(name))
        .run(&format!("read_matrix({name:?}{options})"))
}

#[test]
fn a_file_with_one_matrix_needs_no_options() {
    for name in [
        "rows.npy",
        "columns.npy",
        "level4.mat",
        "patrol.ods",
        "patrol.xls",
    ] {
        let ran = read(name, "");
        assert_eq!((ran.out.trim(), ran.err.as_str()), (A, ""), "{name}");
    }
}

#[test]
fn a_structures_members_are_read_by_name_and_never_passed_over_in_silence() {
    for name in ["members6.mat", "members7.mat", "members.txt"] {
        read(name, "").fails(2, "\"game.A\", \"game.inner.B\"");
        for (variable, wanted) in [
            ("game.A", A),
            ("game.inner.B", "[[1,-2,3],[4,5,-128]]"),
            ("rounds(2).M", "[[3,4]]"),
            ("parts{2}", "[[5],[6]]"),
            ("singles", "[[0.1]]"),
        ] {
            let ran = read(name, &format!(", variable: {variable:?}"));
            assert_eq!((ran.out.trim(), ran.err.as_str()), (wanted, ""), "{name}");
        }
    }
    let replaced = [
        sample("members.txt"),
        b"# name: game\n# type: scalar\n1\n".to_vec(),
    ]
    .concat();
    Folder::new()
        .with("m.txt", replaced)
        .run("read_matrix(\"m.txt\", variable: \"game.A\")")
        .fails(2, "no matrix \"game.A\"");
    for name in ["one.mat", "one.txt"] {
        read(name, "")
            .fails(0, "but the file also holds")
            .shows(&[A]);
    }
}

#[test]
fn no_neighbour_blocks_a_matrix() {
    for name in [
        "neighbours6.mat",
        "neighbours7.mat",
        "neighbours.txt",
        "neighbours.npz",
    ] {
        let ran = read(name, "");
        assert_eq!((ran.out.trim(), ran.err.as_str()), (A, ""), "{name}");
    }
    for name in ["huge.mat", "huge.npz"] {
        read(name, ", variable: \"A\"").shows(&[A]);
        read(name, ", variable: \"huge\"").fails(2, "limit");
        read(name, "").fails(2, "several matrices");
    }
}

#[test]
fn one_of_several_matrices_is_picked_by_name() {
    for name in ["several.npz", "several.mat", "several.txt"] {
        let pick = |variable: &str| read(name, &format!(", variable: {variable:?}"));
        read(name, "")
            .fails(2, "\"A\", \"B\"")
            .fails(2, "variable:");
        pick("A").shows(&[A]);
        pick("B").shows(&["[[1,-2,3],[4,5,-128]]"]);
        pick("n").shows(&["[[3]]"]);
        pick("C").fails(2, "no matrix \"C\"; it holds \"A\"");
        if name.ends_with("npz") {
            pick("cube").fails(2, "3 dimensions");
            pick("holed").fails(2, "row 2, column 1");
        } else {
            pick("I").shows(&["[[1,0],[0,1]]"]);
            pick("L").shows(&["[[1,0,1],[1,1,0]]"]);
            pick("S").fails(2, "sparse");
            pick("Z").fails(2, "complex");
        }
    }
    read("patrol.ods", ", variable: \"A\"").fails(2, "none of those");
    Folder::new()
        .with("m.mat", sample("one.mat"))
        .run("load(\"m.mat\")")
        .fails(2, "bimatrix(read_matrix");
}

#[test]
fn a_file_that_is_cut_short_is_never_read_in_part() {
    for (name, cut) in [
        ("rows.npy", 3),
        ("level4.mat", 3),
        ("one.mat", 9),
        ("several.mat", 5),
        ("several.npz", 40),
    ] {
        let bytes = sample(name);
        Folder::new()
            .with(name, &bytes[..bytes.len() - cut])
            .run(&format!("read_matrix({name:?})"))
            .fails(2, "damaged");
    }
    let text = String::from_utf8(sample("one.txt"))
        .unwrap()
        .replace(" 1000 7 -3\n", "");
    Folder::new()
        .with("m.txt", text)
        .run("read_matrix(\"m.txt\")")
        .fails(2, "6 numbers");
    Folder::new()
        .with("m.mat", b"MATLAB 7.3 MAT-file\0")
        .run("read_matrix(\"m.mat\")")
        .fails(2, "-v7");
}

fn load(file: &str) -> Ran {
    Folder::new()
        .with("game", file)
        .run("let g = load(\"game\"); [g.leader_payoffs, g.follower_payoffs]")
}

#[test]
fn lrsnash_and_gamut_files_are_known_by_their_contents() {
    let game = ["[[[1,2],[3,4],[5,0.5]],[[-1,-2],[-3,-4],[-5,-6]]]"];
    let lrsnash = "3 2\n\n1 2\n3 4\n5 1/2\n\n-1 -2\n-3 -4\n-5 -6\n";
    let gamut = "# Players: 2\n[1  1] :\t[ 1 -1 ]\n[2  1] :\t[ 3 -3 ]\n[3  1] :\t[ 5 -5 ]\n[1  2] :\t[ 2 -2 ]\n[2  2] :\t[ 4 -4 ]\n[3  2] :\t[ 5.0E-1 -6 ]\n";
    for file in [lrsnash, &format!("{lrsnash}\n3 equilibria\n"), gamut] {
        assert_eq!(load(file).succeeds().err, "");
        load(&file.replace('\n', "\r\n")).shows(&game);
    }
    load(&lrsnash.replace("\n\n", "\n"))
        .fails(0, "lrsnash's input")
        .shows(&game);
    load(&lrsnash.replace("3 4\n", "")).fails(2, "12 payoffs, but the file has 10");
    load(&format!("{lrsnash}7 8\n")).fails(2, "12 payoffs, but the file has 14");
    load(&lrsnash.replace("-4", "x")).fails(2, "line 8");
    load(&gamut.replace("[2  2] :\t[ 4 -4 ]\n", "")).fails(2, "6 profiles, but the file has 5");
    load(&gamut.replace("[2  2]", "[2  1]"))
        .fails(2, "line 6 gives the same profile of actions as line 3");
    load(&gamut.replace("4 -4", "4")).fails(2, "line 6");
    load("[1 1 1] : [ 1 2 3 ]\n[1 2 1] : [ 4 5 6 ]\n")
        .shows(&["[[[[1],[4]]],[[[[2],[5]]],[[[3],[6]]]]]"]);
}

fn read_workbook(workbook: &mut Workbook, code: &str) -> Ran {
    Folder::new()
        .with("m.xlsx", workbook.save_to_buffer().unwrap())
        .run(code)
}

#[test]
fn a_formula_counts_only_with_a_result_that_can_be_trusted() {
    read("uncalculated.xlsx", "").fails(2, "cell A3 holds a formula with no stored result");
    read("patrol.xls", ", sheet: \"Scratch\"").fails(2, "cell A2 holds a formula");
    // This writer stores what it is given, and asks for a recalculation.
    let mut workbook = Workbook::new();
    workbook
        .add_worksheet()
        .write(0, 0, 2)
        .unwrap()
        .write(0, 1, Formula::new("A1*2").set_result("4"))
        .unwrap();
    read_workbook(&mut workbook, "read_matrix(\"m.xlsx\")")
        .fails(0, "cell B1 may be a placeholder")
        .shows(&["[[2,4]]"]);
}

#[test]
fn hidden_sheets_are_passed_over_and_a_flag_takes_a_number() {
    let mut workbook = Workbook::new();
    workbook
        .add_worksheet()
        .set_name("Game")
        .unwrap()
        .write(0, 0, "3, 1")
        .unwrap();
    workbook
        .add_worksheet()
        .set_name("Scratch")
        .unwrap()
        .set_hidden(true)
        .write(0, 0, "5, 1")
        .unwrap();
    workbook
        .add_worksheet()
        .set_name("2")
        .unwrap()
        .write(0, 0, "Read me")
        .unwrap();
    let folder = Folder::new().with("m.xlsx", workbook.save_to_buffer().unwrap());
    for flags in [&[][..], &["--sheet", "1"], &["--sheet", "game"]] {
        let ran = folder.stk(&[&["solve", "m.xlsx", "--format", "json"], flags].concat());
        assert_eq!(ran.err, "");
        assert_eq!(ran.values()[0]["leader_utility"], 3);
    }
    folder
        .stk(&["solve", "m.xlsx", "--sheet", "2"])
        .fails(2, "no rows of numbers");
    folder
        .stk(&["solve", "m.xlsx", "--sheet", "4"])
        .fails(2, "no sheet 4");
    folder
        .run("load(\"m.xlsx\", sheet: 2).leader_payoffs")
        .fails(0, "hidden sheets are counted")
        .shows(&["[[5]]"]);
}

#[test]
fn times_and_dates_keep_their_text_as_labels_and_are_no_payoffs() {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    let cells = [
        (0, 1, "08:00", "hh:mm"),
        (0, 2, "17:30:15", "hh:mm:ss"),
        (1, 0, "2024-01-31", "d-mmm"),
        (2, 0, "2024-02-01T06:00", "d-mmm hh:mm"),
    ];
    for (row, column, moment, format) in cells {
        let (moment, format) = (
            ExcelDateTime::parse_from_str(moment).unwrap(),
            Format::new().set_num_format(format),
        );
        sheet
            .write_with_format(row, column, &moment, &format)
            .unwrap();
    }
    sheet.write_row_matrix(1, 1, [[1, 2], [3, 4]]).unwrap();
    let ran = read_workbook(
        &mut workbook,
        "let g = zero_sum(read_matrix(\"m.xlsx\")); [g.leader_actions, g.follower_actions]",
    );
    assert_eq!(ran.err, "");
    ran.shows(&[r#"[["2024-01-31","2024-02-01 06:00"],["08:00","17:30:15"]]"#]);
    read_workbook(
        &mut workbook,
        "read_matrix(\"m.xlsx\", labels: false, header: false)",
    )
    .fails(2, "2024-01-31");
}

#[test]
fn a_time_that_rounds_to_midnight_starts_the_next_day() {
    let mut workbook = Workbook::new();
    let (sheet, format) = (
        workbook.add_worksheet(),
        Format::new().set_num_format("yyyy-mm-dd hh:mm:ss"),
    );
    sheet.write(0, 0, "when").unwrap();
    // Day 45,291 is the last of 2023.
    for (row, seconds) in [(1, 86_399.995), (2, 86_399.4)] {
        sheet
            .write_with_format(row, 0, 45_291.0 + seconds / 86_400.0, &format)
            .unwrap();
    }
    read_workbook(&mut workbook, "read_table(\"m.xlsx\").when")
        .shows(&[r#"["2024-01-01","2023-12-31 23:59:59"]"#]);
}

#[test]
fn a_label_that_gambit_will_not_take_draws_a_warning() {
    for (label, is_bad) in [
        (r"a\\b", true),
        ("a  b", true),
        (" a", true),
        (r"a\tb", true),
        (r#"é \"b\""#, false),
    ] {
        let script = format!(
            "game g {{ leader actions \"{label}\"; payoffs [(1, 2)] }}\nsave(g, \"g.nfg\")\nassert load(\"g.nfg\") == g"
        );
        assert_eq!(
            Folder::new()
                .run(&script)
                .succeeds()
                .err
                .contains("Gambit rejects"),
            is_bad,
            "{label}"
        );
    }
}

#[test]
fn a_shown_game_keeps_plain_numbers_and_notices_an_edit() {
    let shown = |payoff: &str| {
        Folder::new()
            .run(&format!("bimatrix([[{payoff}]], [[2]])"))
            .values()
            .remove(0)
    };
    assert!(shown("0.1").get("exact_players").is_none());
    let mut third = shown("1/3");
    assert_eq!(third["players"][0]["payoffs"][0][0], 1.0 / 3.0);
    third["players"][1]["payoffs"][0][0] = 5.into();
    Folder::new()
        .with("g.json", third.to_string())
        .run("load(\"g.json\")")
        .fails(2, "delete `exact_players`");
}
