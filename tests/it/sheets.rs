use rust_xlsxwriter::Workbook;

use crate::support::{Folder, Ran};

const PLAIN: &str = "[[1,2],[1,2],[[2.5,-4],[1000,0.1]]]";
const NAMED: &str = r#"[["North","South"],["Café","Dock"],[[2.5,-4],[1000,0.1]]]"#;

fn read(contents: impl AsRef<[u8]>, options: &str) -> Ran {
    Folder::new().with("m.csv", contents).run(&format!(
        "let g = zero_sum(read_matrix(\"m.csv\"{options}))
        assert g.leader_payoffs[1][1] + 0.2 == 0.3
        [g.leader_actions, g.follower_actions, g.leader_payoffs]"
    ))
}

#[test]
fn bare_matrices_read_the_same_however_they_were_saved() {
    for file in [
        "2.5,-4\n1000,0.1",
        "\u{FEFF}2.5, -4\r\n1000, 0.1\r\n",
        "2.5\t\u{2212}4\r1e3\t1/10\r",
        "2,5;-4\n1.000,0;0,1\n",
        "sep=|\n2.5|-4\n1000|10%\n",
        "# numpy\n2.500e+00 -4.000e+00\n1.000e+03 1.000e-01\n",
        "% MATLAB\n   2.5000000e+00  -4.0000000e+00\n   1.0000000e+03   1.0000000e-01\n",
        "Payoffs for 2024\n\n,,,\n,2.5,,(4)\n\n,\"$1,000.00\",,.1\n\nSource: our survey\n",
    ] {
        read(file, "").shows(&[PLAIN]);
    }
}

#[test]
fn headings_name_the_actions() {
    let clean = ",Café,Dock\nNorth,2.5,-4\nSouth,1000,0.1\n";
    let utf16: Vec<u8> = format!("\u{FEFF}{}", clean.replace(',', "\t"))
        .encode_utf16()
        .flat_map(u16::to_be_bytes)
        .collect();
    for file in [
        clean.as_bytes(),
        &utf16,
        b";Caf\xE9;Dock\r\nNorth;2,5;-4\r\nSouth;1000;0,1\r\n",
        "Patrol,,\n,,\nsite,Café,Dock\n,EUR,EUR\nNorth,2.5,-4\nSouth,1000,0.1\nTotal,1002.5,-3.9\n"
            .as_bytes(),
        "\"Café\" \"Dock\"\n\"North\" 2.5 -4\n\"South\" 1000 0.1\n".as_bytes(),
        ",,Raider,\n,,Café,Dock\nPatrol,North,2.5,-4\n,South,1000,0.1\n".as_bytes(),
        ",Café,Dock,notes\nNorth,2.5,-4,checked\nSouth,1000,0.1,\n".as_bytes(),
    ] {
        read(file, "").shows(&[NAMED]);
    }
}

#[test]
fn what_is_ambiguous_names_the_cell_and_the_option_that_settles_it() {
    let cyrillic = b"\xD1\xE5\xE2\xE5\xF0,2.5,-4\nSouth,1000,0.1";
    for (file, cell, option, expected) in [
        (
            &b",1,2\n1,2.5,-4\n2,1000,0.1"[..],
            "cell A1",
            "header: true",
            PLAIN,
        ),
        (
            b"leader,1,2\nNorth,2.5,-4\nSouth,1000,0.1",
            "cell B1",
            "header: true",
            r#"[["North","South"],[1,2],[[2.5,-4],[1000,0.1]]]"#,
        ),
        (b"5/2;-4\n1,000;1/10", "cell A2", "decimal: \".\"", PLAIN),
        (
            b"row,a,b\n1,2.5,-4\n2,1000,0.1",
            "cell A2",
            "labels: true",
            r#"[[1,2],["a","b"],[[2.5,-4],[1000,0.1]]]"#,
        ),
        (
            cyrillic,
            "line 1",
            "encoding: \"windows-1251\"",
            r#"[["Север","South"],[1,2],[[2.5,-4],[1000,0.1]]]"#,
        ),
    ] {
        read(file, "").fails(2, cell).fails(2, option);
        read(file, &format!(", {option}")).shows(&[expected]);
    }
}

#[test]
fn a_hole_or_a_stray_word_is_an_error_in_its_cell() {
    for (file, words) in [
        ("1,2\n,4", "cell A2 is empty"),
        ("1,2\n3", "cell B2 is empty"),
        (",a,b\nx,1,2\ny,,", "cell B3 is empty"),
        (",a,b\nx,,\ny,1,2", "cell B2 is empty"),
        (",a,b\nx,NaN,NaN\ny,1,2", "cell B2 holds `NaN`"),
        (",a,b\nx,TBD,2\ny,TBD,4", "cell B2 holds `TBD`"),
        ("0,1\n2.0,4.0\n1.0,3.0", "header of numbers"),
        ("1,2\n3,NaN", "cell B2 holds `NaN`"),
        ("#DIV/0!,2\n3,4\n5,6", "cell A1 holds `#DIV/0!`"),
        ("1,2\nx,4\n5,6", "cell A2 holds `x`"),
        ("1,2\n3,1/0", "cell B2: division by zero"),
    ] {
        read(file, "").fails(2, words);
    }
}

#[test]
fn load_takes_two_payoffs_a_cell() {
    for file in [
        "\"(2.5, 1)\",\"(-4, 0)\"",
        "(2.5,1),(-4,0)",
        "2.5, 1;-4, 0",
        "(2,5; 1)\t(-4; 0)",
        "2.5 1,-4 0",
    ] {
        Folder::new()
            .with("g.csv", file)
            .run("let g = load(\"g.csv\"); [g.leader_payoffs, g.follower_payoffs]")
            .shows(&["[[[2.5,-4]],[[1,0]]]"]);
    }
    Folder::new()
        .with("g.csv", "1,2\n3,4")
        .run("load(\"g.csv\")")
        .fails(2, "read_matrix");
}

#[test]
fn a_workbook_is_read_by_sheet() {
    let mut workbook = Workbook::new();
    workbook
        .add_worksheet()
        .set_name("Notes")
        .unwrap()
        .write(0, 0, "Read me")
        .unwrap();
    let sheet = workbook.add_worksheet().set_name("Leader").unwrap();
    sheet
        .write(0, 0, "Patrol")
        .unwrap()
        .write_row(2, 2, ["Café", "Dock"])
        .unwrap()
        .write_column(3, 1, ["North", "South"])
        .unwrap();
    sheet
        .write_row_matrix(3, 2, [[2.5, -4.0], [1000.0, 0.1]])
        .unwrap();
    read(workbook.save_to_buffer().unwrap(), "").shows(&[NAMED]);

    workbook
        .add_worksheet()
        .set_name("Follower")
        .unwrap()
        .write(0, 0, 1)
        .unwrap();
    let two = workbook.save_to_buffer().unwrap();
    read(&two, "").fails(2, "\"Leader\", \"Follower\"");
    read(&two, ", sheet: \"leader\"").shows(&[NAMED]);
    read(&two, ", sheet: 2").shows(&[NAMED]);
}

#[test]
fn two_sheets_must_agree_on_their_actions() {
    let folder = Folder::new()
        .with("l.csv", "a,b\n1,2")
        .with("f.csv", "b,a\n1,2");
    folder
        .run("bimatrix(read_matrix(\"l.csv\"), read_matrix(\"f.csv\"))")
        .fails(2, "name their actions differently");
    folder
        .run("bimatrix(read_matrix(\"l.csv\") * 2, [[0, 1]]).follower_actions")
        .shows(&[r#"["a","b"]"#]);
}
