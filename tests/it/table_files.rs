//! `read_table`, on files as people save them and as `save` writes them.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};

use crate::support::{Folder, Ran, repository};

const SITES: &str = r#"[{"site":"Café 1","worth":1250.5,"open":true},{"site":"Dock","worth":null,"open":false},{"site":"Gate","worth":-4,"open":true}]"#;

fn read(name: &str, contents: impl AsRef<[u8]>, options: &str) -> Ran {
    let script = format!("read_table({name:?}{options})");
    Folder::new().with(name, contents).run(&script)
}

#[track_caller]
fn reads_quietly(name: &str, contents: impl AsRef<[u8]>, expected: &str) {
    let ran = read(name, &contents, "");
    let file = String::from_utf8_lossy(contents.as_ref());
    assert_eq!((ran.out.trim(), ran.err.as_str()), (expected, ""), "{file}");
}

#[test]
fn one_table_reads_the_same_however_it_was_saved() {
    let plain = "site,worth,open\nCafé 1,1250.5,true\nDock,,false\nGate,-4,true\n";
    for file in [
        plain,
        "\u{FEFF}site, worth, open\r\nCafé 1, 1250.5, TRUE\r\nDock, , FALSE\r\nGate, \u{2212}4, TRUE",
        "Sites\n\nsite;worth;open;\nCafé 1;1.250,5;WAHR;\nDock;;FALSCH;\n;;;\nGate;-4;WAHR;\n",
        "sep=|\nsite|worth|open\rCafé 1|1 250.5|True\rDock|-|False\rGate|(4)|True\r",
        "site\tworth\topen\n\tEUR\t-\nCafé 1\t1,250.50\ttrue\nDock\tn/a\tfalse\nGate\t-$4\ttrue\n",
        ",site,worth,open\n0,Café 1,1250.5,True\n1,Dock,,False\n2,Gate,-4.0,True\n",
        "\"\",\"site\",\"worth\",\"open\"\n\"1\",\"Café 1\",1250.5,TRUE\n\"2\",\"Dock\",NA,FALSE\n\"3\",\"Gate\",-4,TRUE\n",
        "\"site\" \"worth\" \"open\"\n\"1\" \"Café 1\" 1250.5 TRUE\n\"2\" \"Dock\" NA FALSE\n\"3\" \"Gate\" -4 TRUE\n",
        "\"site\",\"worth\",\"open\"\n\"Café 1\",\"1250.5\",\"true\"\n\"Dock\",\"\",\"false\"\n\"Gate\",\"-4\",\"true\"\n",
        "site,worth,open\n\"Café 1\",\"1,250.5\",\"true\"\n\"Dock\",\"\",\"false\"\n\"Gate\",\"-4\",\"true\"\n",
        "     site   worth   open\n0  Café 1  1250.5   True\n1    Dock     NaN  False\n2    Gate    -4.0   True\n",
        "| site | worth | open |\n|---|--:|---|\n| Café 1 | 1250.5 | true |\n| Dock | | false |\n| Gate | -4 | true |\n",
        "# by us\nExported:,2024-01-02,\n,,\nsite,worth,open\nCafé 1,1250.5,true\nDock,,false\nGate,-4,true\nTotal,1246.5,\n,,\nSource: our survey,,\n",
    ] {
        reads_quietly("t.txt", file, SITES);
    }
    let utf16 = plain.encode_utf16().flat_map(u16::to_le_bytes);
    reads_quietly("t.csv", utf16.collect::<Vec<_>>(), SITES);
    reads_quietly(
        "t.csv",
        plain.chars().map(|c| c as u8).collect::<Vec<_>>(),
        SITES,
    );
    for file in [
        SITES,
        &SITES[1..SITES.len() - 1]
            .replace("},", "}\n")
            .replace("\"worth\":null,", ""),
        r#"{"site":["Café 1","Dock","Gate"],"worth":[1250.5,null,-4],"open":[true,false,true]}"#,
        r#"{"site":{"0":"Café 1","1":"Dock","2":"Gate"},"worth":{"2":-4,"0":1250.5,"1":null},"open":{"0":true,"1":false,"2":true}}"#,
        r#"{"columns":["site","worth","open"],"index":[0,1,2],"data":[["Café 1",1250.5,true],["Dock",null,false],["Gate",-4,true]]}"#,
    ] {
        reads_quietly("t.json", file, SITES);
    }
    for file in [
        r#"{"v":{"a":1,"b":2}}"#,
        r#"{"columns":["v"],"index":["a","b"],"data":[[1],[2]]}"#,
        r#"{"0":{"column_1":"a","v":1},"1":{"column_1":"b","v":2}}"#,
        r#"{"schema":{},"data":[{"column_1":"a","v":1},{"column_1":"b","v":2}]}"#,
    ] {
        reads_quietly(
            "t.json",
            file,
            r#"[{"column_1":"a","v":1},{"column_1":"b","v":2}]"#,
        );
    }
}

#[test]
fn names_and_codes_stay_texts_and_typed_decimals_stay_exact() {
    for (file, expected) in [
        (
            "name,v\nAcme Trading Co Ltd.,2\nBeta Trading Co Ltd.,\n",
            r#"[{"name":"Acme Trading Co Ltd.","v":2},{"name":"Beta Trading Co Ltd.","v":null}]"#,
        ),
        (
            "stat,v\nmin,0\nmax,5\nsum,5\n",
            r#"[{"stat":"min","v":0},{"stat":"max","v":5},{"stat":"sum","v":5}]"#,
        ),
        (
            "c,n\n#ff0000,1\n#00ff00,2\n",
            r##"[{"c":"#ff0000","n":1},{"c":"#00ff00","n":2}]"##,
        ),
        ("n,time\n,s\n1,2\n", r#"[{"n":1,"time":2}]"#),
        (
            "   leader utility  n\n0             1.5  3\n1             2.5  4\n",
            r#"[{"leader utility":1.5,"n":3},{"leader utility":2.5,"n":4}]"#,
        ),
        (
            "    a    b\n0  1.5 -3.0\n1  2.5 -4.0\n",
            r#"[{"a":1.5,"b":-3},{"a":2.5,"b":-4}]"#,
        ),
        (
            "\"a\" \"b\"\n\"1\" \"u\" \"x y\"\n\"2\" NA \"z\"\n",
            r#"[{"a":"u","b":"x y"},{"a":null,"b":"z"}]"#,
        ),
        (
            "site worth\n\"New York\" 10\nParis 6\n",
            r#"[{"site":"New York","worth":10},{"site":"Paris","worth":6}]"#,
        ),
        (
            "a b c\n\"x y\"  1\nz 2 3\n",
            r#"[{"a":"x y","b":null,"c":1},{"a":"z","b":2,"c":3}]"#,
        ),
        (
            "route name\nRoute 1\nRoute 2\n",
            r#"[{"route name":"Route 1"},{"route name":"Route 2"}]"#,
        ),
        (
            "\"a\",\"b\"\n\"x\",\"10\"\n\"y\",NA\nSource: us\n",
            r#"[{"a":"x","b":10},{"a":"y","b":null}]"#,
        ),
        (
            "\"a\",\"b\"\n\"x\",1\n\"y\",\"\"\n",
            r#"[{"a":"x","b":1},{"a":"y","b":null}]"#,
        ),
        (
            "m,s,p\n01/2024,2023/24,1/4\n",
            r#"[{"m":"01/2024","s":"2023/24","p":0.25}]"#,
        ),
        (
            "rate,ids\n1.125,\"1,2\"\n2.375,\"3,4,5\"\n",
            r#"[{"rate":1.125,"ids":"1,2"},{"rate":2.375,"ids":"3,4,5"}]"#,
        ),
        (
            "zip,n\n01234,1\n98765,2\n",
            r#"[{"zip":"01234","n":1},{"zip":"98765","n":2}]"#,
        ),
        (
            "land,n\nNA,1\nDE,NA\n",
            r#"[{"land":"NA","n":1},{"land":"DE","n":null}]"#,
        ),
        (
            "gate\nA\nB\n12\n",
            r#"[{"gate":"A"},{"gate":"B"},{"gate":"12"}]"#,
        ),
        (
            "name\nSmith, J\nRoute 1\n",
            r#"[{"name":"Smith, J"},{"name":"Route 1"}]"#,
        ),
        (
            "id;v\n1.1;3,5\n1.25;4\n",
            r#"[{"id":1.1,"v":3.5},{"id":1.25,"v":4}]"#,
        ),
        (
            "site,2023,2024\nA,1,2\n",
            r#"[{"site":"A","2023":1,"2024":2}]"#,
        ),
        ("# x,y\n1,2\n", r#"[{"x":1,"y":2}]"#),
        (
            "a,b\n\nx,y\n(none),\n",
            r#"[{"a":"x","b":"y"},{"a":"(none)","b":null}]"#,
        ),
    ] {
        reads_quietly("t.csv", file, expected);
    }
    Folder::new()
        .with("t.csv", "x\n0.1\n3\n")
        .run(
            "let t = read_table(\"t.csv\"); assert t.x[0] + 0.2 == 0.3
            rhai { show(t[1].x / 2); }",
        )
        .shows(&["1.5"]);
    read("t.csv", "1,2\n3,4\n", ", header: false")
        .shows(&[r#"[{"column_1":1,"column_2":2},{"column_1":3,"column_2":4}]"#]);
    read("t.csv", "1,2\n3,4\n", ", header: true").shows(&[r#"[{"1":3,"2":4}]"#]);
    read("t.csv", "x\n1,5\n", ", decimal: \",\"").shows(&[r#"[{"x":1.5}]"#]);
}

#[test]
fn whatever_could_be_lost_or_misread_is_named() {
    for (file, status, words) in [
        (
            "a,b\nx,1\nSource: World Bank, 2024\n",
            0,
            "row 3 is skipped",
        ),
        (
            "name,v\nx,1\nBeta Trading Co Ltd.,\n",
            0,
            "row 3 is skipped",
        ),
        ("name,\nBob,Paris\nAl,Rome\n", 0, "row 1 is skipped"),
        (
            "site    worth  cost\nGate 1     10\nParis       6     2\n",
            2,
            "row 2 has 2 cells",
        ),
        ("a,b\n1.125,\"1,2\"\n", 0, "cell B2 holds `1,2`"),
        ("a,b\n1,inf\n2,inf\n3,4.5\n", 0, "cell B2 holds `inf`"),
        ("a,b\nx,1\ny,5k\n", 0, "cell B3 holds `5k`"),
        ("a,b\nx,1\ny,5k\nz,6k\n", 0, "cell B3 holds `5k`"),
        ("a,b\nx,1\ny,#DIV/0!\n", 0, "cell B3 holds `#DIV/0!`"),
        ("a,b\nx,1.5\ny,\"2,5\"\n", 0, "cell B3 holds `2,5`"),
        ("x,1\ny,2\n", 0, "looks like the rows below it"),
        ("a,b,c\nx,1\ny,2,3\n", 0, "row 2 is shorter"),
        ("a,a\n1,2\n", 0, "called `a (2)`"),
        ("a,b\nx,1\n#y,2\n", 0, "row 3 is skipped"),
        ("a,b\nx,1\ny,2\n\nz,\n", 0, "row 5 is skipped"),
        (
            "a,b\nx,1\ny,2\nTotal,4\n",
            0,
            "`Total` looks like a summary",
        ),
        (
            "a,b\nx,1,5\ny,2,5\n",
            2,
            "row 2 has 3 cells, but the header names 2",
        ),
        ("a b c\n1 2 3\n4 5\n", 2, "row 3 has 2 cells"),
        ("a,b\n\"x,1\ny,\"2,5\"\n", 2, "the quote that opens cell A2"),
        ("1,2\n3,4\n", 2, "could be the header or data"),
        ("x\n3,5\n4,5\n", 2, "could be one number or two"),
        ("a;b\nx;1.234\n", 2, "a decimal or a number of thousands"),
        ("", 2, "there is no table"),
    ] {
        read("t.csv", file, "").fails(status, words);
    }
    read("t.json", "[[1, 2]]", "").fails(2, "an object for each row");
    for (file, words) in [
        ("tests/saved/version_1/labelled.json", "read it with `load`"),
        ("tests/saved/version_1/labelled.nfg", "read it with `load`"),
        ("tests/files/rows.npy", "read it with `read_matrix`"),
    ] {
        Folder::new()
            .run(&format!("read_table({:?})", repository(file)))
            .fails(2, words);
    }
}

#[test]
fn workbooks_give_numbers_truth_values_dates_and_words() {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet();
    sheet.write(0, 0, "Our sites").unwrap();
    sheet
        .write_row(2, 1, ["site", "worth", "open", "since"])
        .unwrap();
    sheet.write_column(3, 1, ["Dock", "Gate"]).unwrap();
    sheet.write(3, 2, 0.1 + 0.2).unwrap();
    sheet.write_column(3, 3, [true, false]).unwrap();
    let (date, format) = (ExcelDateTime::from_ymd(2024, 1, 2).unwrap(), Format::new());
    sheet
        .write_with_format(3, 4, &date, &format.set_num_format("d/m/yy"))
        .unwrap();
    reads_quietly(
        "t.xlsx",
        book.save_to_buffer().unwrap(),
        r#"[{"site":"Dock","worth":0.3,"open":true,"since":"2024-01-02"},{"site":"Gate","worth":null,"open":false,"since":null}]"#,
    );
    let mut book = Workbook::new();
    book.add_worksheet()
        .write_column(0, 0, ["name", "Ada"])
        .unwrap();
    reads_quietly(
        "t.xlsx",
        book.save_to_buffer().unwrap(),
        r#"[{"name":"Ada"}]"#,
    );
    let mut book = Workbook::new();
    let sheet = book.add_worksheet();
    sheet.write_row(0, 0, ["zone", "n"]).unwrap();
    sheet.merge_range(1, 0, 2, 0, "A", &Format::new()).unwrap();
    sheet.write_column(1, 1, [1, 2, 3]).unwrap();
    reads_quietly(
        "t.xlsx",
        book.save_to_buffer().unwrap(),
        r#"[{"zone":"A","n":1},{"zone":"A","n":2},{"zone":null,"n":3}]"#,
    );
    for file in ["patrol.ods", "patrol.xls"] {
        let path = repository(&format!("tests/files/{file}"));
        let script = format!("assert read_table({path:?})[0 to 1, 1 to -1][1, 0] == 1000");
        Folder::new().run(&script).succeeds();
    }
}

/// Each could pass for a number, a gap, a remark, a formula or a delimiter.
const TEXTS: &[&str] = &[
    "",
    " ",
    "a",
    "b c",
    "007",
    "12",
    "1.5",
    "1,5",
    "1,234",
    "true",
    "NA",
    "NaN",
    "none",
    "-",
    "=1",
    "-5",
    "'",
    "'5",
    "'=x",
    "'a",
    "#x",
    "# a b",
    "% x",
    "Total",
    "[1, 2]",
    "[1]",
    "[",
    "{a: 1}",
    "(4)",
    "a,b",
    "a;b",
    "a|b",
    "a\tb",
    "a\nb",
    "a\r\nb",
    "\"",
    "\"q\"",
    " a",
    "a ",
    "---",
    ":::",
    "```",
    "sep=;",
    "Source: us",
    "It is a sentence.",
    "EUR",
    "unit",
    "é",
    "a\u{A0}b",
    "\u{FEFF}a",
    "2024",
    "2025",
    "0",
    "1",
    "5k",
    "12%",
    "1 2",
    "#",
    "#N/A",
    "column_1",
];
const NUMBERS: &[&str] = &[
    "0",
    "1",
    "2",
    "-4",
    "1.234",
    "1/3",
    "5/13",
    "1e20",
    "1e-7",
    "1e-400",
    "1 + 1e-30",
    "1e20 + 1/2",
    "12345678901234567890",
    "uniform()",
    "floor(1000 * uniform()) / 997",
    "2024",
];

fn cell(kind: usize, random: &mut Xoshiro256PlusPlus) -> String {
    let text = |random: &mut _| format!("{:?}", TEXTS.choose(random).unwrap());
    match (kind, random.random_range(0..7)) {
        (_, 0) => "none".into(),
        (0, _) => NUMBERS.choose(random).unwrap().to_string(),
        (1 | 2, _) => text(random),
        (3, _) => random.random_bool(0.5).to_string(),
        (4, 1) => format!("{{{}: {}}}", text(random), cell(5, random)),
        (4, 2) => "[]".into(),
        (4, _) => format!("[{}, {}]", cell(0, random), cell(1, random)),
        _ => cell(random.random_range(0..5), random),
    }
}

#[test]
fn every_table_that_is_saved_reads_back_equal() {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(1);
    let mut script = "fn check(t) = [{ let done = save(t, name); assert read_table(name) == t; 0 }
                                     for name in [\"t.csv\", \"t.json\"]]
        check(nash(random(3, 3))); check(responses(random(3, 4))); check(threshold_curve(random(3, 3)))
        check(experiment { sweep t in [1/3, 1/7]; trials 9; group u = uniform() > 1/2; measure x = uniform() })\n"
        .to_owned();
    for _ in 0..1500 {
        let kinds: Vec<usize> = (0..random.random_range(1..4))
            .map(|_| random.random_range(0..6))
            .collect();
        let names: Vec<&&str> = TEXTS.sample(random, kinds.len()).collect();
        let rows = (0..random.random_range(0..5)).map(|_| {
            let cells: Vec<String> = kinds.iter().map(|&kind| cell(kind, random)).collect();
            format!("[{}]", cells.join(", "))
        });
        script += &format!(
            "check(table({names:?}, [{}]))\n",
            rows.collect::<Vec<_>>().join(", ")
        );
    }
    let ran = Folder::new().run(&script).succeeds();
    assert!(
        !ran.err.contains("warning"),
        "{}",
        ran.err.replace("wrote t.csv\nwrote t.json\n", "")
    );
}

#[test]
fn standard_errors_pair_up_again_and_other_programs_see_plain_csv() {
    let folder = Folder::new();
    let script = "let t = experiment { trials 50; measure u = uniform() }
        save(t, \"t.csv\"); t; read_table(\"t.csv\")
        save(table({id: [\"12\", \"a\"], x: [1/3, none], open: true}), \"u.csv\")";
    let out = folder.stk(&["-e", script]).succeeds().out;
    assert!(
        out.contains('±') && out[..out.len() / 2] == out[out.len() / 2..],
        "{out}"
    );
    assert_eq!(
        folder.read("u.csv"),
        "id,x,open\n\"12\",0.3333333333333333,true\na,,true\n"
    );
}

#[test]
fn a_decimal_mark_taken_from_another_column_warns_of_thousands() {
    for (file, is_doubtful) in [
        ("loss;ref\n6.125;3.1\n1.250;3.2\n", true),
        ("loss\tday\n6.000\t01.03\n500\t15.04\n", true),
        ("loss\tshare\n6,000\t0,5\n500\t0,25\n", true),
        ("mean\terror\n6.120\t0.1\n1.250\t0.2\n", false),
        ("mean;error\n6,125;0,1\n1,250;0,2\n", false),
        ("mean;error\n6.125;0.1\n1.5;0.2\n", false),
    ] {
        let folder = Folder::new().with("t.csv", file);
        let warnings = folder.run("read_table(\"t.csv\")").succeeds().err;
        assert_eq!(
            warnings.contains("could be thousands"),
            is_doubtful,
            "{file}"
        );
        let told = folder
            .run("read_table(\"t.csv\", decimal: \".\")")
            .succeeds();
        assert!(!told.err.contains("could be thousands"));
    }
}

#[test]
fn one_column_whose_cells_hold_commas_keeps_its_header() {
    let column = r#"[{"site":"Dover, DE"},{"site":"Reno"},{"site":"Little Rock, AR"}]"#;
    read("t.csv", "site\nDover, DE\nReno\nLittle Rock, AR\n", "")
        .fails(0, "could be a title")
        .shows(&[column]);
    reads_quietly(
        "t.csv",
        "site\n\"Dover, DE\"\nReno\n\"Little Rock, AR\"\n",
        column,
    );
    for file in [
        "site name\nDover, DE\nReno, NV\n",
        "site\nDover,DE\nReno,NV\n",
        "Targets\nname, kind\nport, sea\n",
        "date\nJan 5, 2024\nFeb 6, 2024\n",
    ] {
        read("t.csv", file, "").fails(0, "could name one column");
    }
    let staff = r#"[{"name":"Ann","city":"Oslo"}]"#;
    reads_quietly("t.csv", "Staff\nname, city\nAnn, Oslo\n", staff);
    let named = read(
        "t.csv",
        "Staff\nName, City\nAnn, Oslo\n",
        ", delimiter: \",\"",
    );
    assert_eq!(
        (named.out.trim(), named.err.as_str()),
        (r#"[{"Name":"Ann","City":"Oslo"}]"#, "")
    );
}
