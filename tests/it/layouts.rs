//! Every filled cell of a sheet is accounted for: a clean file is read in
//! silence, a file with two readings draws a warning, and a broken one is an
//! error that names its cell.

use crate::support::{Folder, Ran};

const SQUARE: &str = "[[741,892],[847,604]]";
const TALL: &str = "[[741,892],[847,604],[683,305]]";

fn read(file: &str, options: &str) -> Ran {
    Folder::new()
        .with("m.txt", file)
        .run(&format!("read_matrix(\"m.txt\"{options})"))
}

fn load(file: &str) -> Ran {
    Folder::new()
        .with("g.txt", file)
        .run("load(\"g.txt\").leader_payoffs")
}

/// Checks every case before it fails, since one change of a rule tends to move
/// several.
#[track_caller]
fn all<T: std::fmt::Debug>(cases: &[T], verdict: impl Fn(&T) -> (bool, Ran)) {
    let wrong = cases.iter().filter_map(|case| {
        Some(verdict(case))
            .filter(|(holds, _)| !holds)
            .map(|(_, ran)| format!("{case:?}\n{ran:?}\n"))
    });
    let wrong: String = wrong.collect();
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn clean_files_are_read_in_silence() {
    let cases = [
        (
            "\tTarget 1\tTarget 2\nRoute 1\t741\t892\nRoute 2\t847\t604\n",
            SQUARE,
        ),
        (
            ",Target 1,Target 2\nRoute 1,741,892\nRoute 2,847,604\n",
            SQUARE,
        ),
        ("Payoffs 2024\n741\t892\n847\t604\n", SQUARE),
        ("741 892\n847\t604\n", SQUARE),
        (
            "leader\tTarget 1\tTarget 2\tnotes\ngo north\t741\t892\tchecked\nwait\t847\t604\tnew\n",
            SQUARE,
        ),
        (
            "Target 1\tTarget 2\tleader\n741\t892\tgo north\n847\t604\twait\n",
            SQUARE,
        ),
        (
            "Table 1\n,a,b,notes\nup,741,892,checked\ndown,847,604,new\n",
            SQUARE,
        ),
        ("```csv\n741,892\n847,604\n```\n", SQUARE),
        ("741-,892\n847,6.5-\n", "[[-741,892],[847,-6.5]]"),
        ("741 892;\n847 604;\n", SQUARE),
        ("741, 892;\n847, 604\n", SQUARE),
        ("741,892,\n847,604,\n", SQUARE),
        ("741,892\n\n847,604\n\n683,305\n", TALL),
        // pandas
        (",0,1\n0,741,892\n1,847,604\n", SQUARE),
        (",0,1\nup,741,892\ndown,847,604\n", SQUARE),
        (",a,b\n0,741,892\n1,847,604\n", SQUARE),
        ("Unnamed: 0,a,b\n0,741,892\n1,847,604\n", SQUARE),
        ("     0    1\n0  741  892\n1  847  604\n", SQUARE),
        (
            "         Target 1  Target 2\nRoute 1       741       892\nRoute 2       847       604\n",
            SQUARE,
        ),
        ("follower,a,b\nleader,,\nup,741,892\ndown,847,604\n", SQUARE),
        (
            ",a,b,All\nup,741,892,1633\ndown,847,604,1451\nAll,1588,1496,3084\n",
            SQUARE,
        ),
        (
            "|    |   a |   b |\n|:---|----:|----:|\n| up | 741 | 892 |\n| do | 847 | 604 |\n",
            SQUARE,
        ),
        // R
        ("\"V1\" \"V2\"\n\"1\" 741 892\n\"2\" 847 604\n", SQUARE),
        ("\"V1\" \"V2\"\n\"3\" 741 892\n\"7\" 847 604\n", SQUARE),
        ("\"x\"\n\"1\" 741\n\"2\" 847\n", "[[741],[847]]"),
        ("\"V1\"\t\"V2\"\n\"1\"\t741\t892\n\"2\"\t847\t604\n", SQUARE),
        ("\"\",\"V1\",\"V2\"\n\"1\",741,892\n\"2\",847,604\n", SQUARE),
        ("     [,1] [,2]\n[1,]  741  892\n[2,]  847  604\n", SQUARE),
        // NumPy
        ("# a,b\n741,892\n847,604\n", SQUARE),
        ("# run 3 of 5\n# rows: 2\n741 892\n847 604\n", SQUARE),
        // Excel
        (
            " $(741.00), $-   \n\" $1,847.00 \", -   \n",
            "[[-741,0],[1847,0]]",
        ),
        ("(2,50 €);- €\n-3,00 €;1.000,00 €\n", "[[-2.5,0],[-3,1000]]"),
        ("1 000;2 500\n950;1 200\n", "[[1000,2500],[950,1200]]"),
        ("#,a,b\n1,741,892\n2,847,604\n", SQUARE),
        (",5k,10k\n08:00,741,892\n09:00,847,604\n", SQUARE),
        (",NA,EU\nNA,741,892\nEU,847,604\n", SQUARE),
        (",Price,Price\n,5k,10k\nup,741,892\ndown,847,604\n", SQUARE),
        (",a,b\n% cut,741,892\nhold,847,604\n", SQUARE),
        (
            ",a,b\n1 guard,741,892\n2 guards,847,604\nSource: our survey,,\n",
            SQUARE,
        ),
        (
            "Patrols\nin dollars\n,a,b\nunit,USD,USD\nup,741,892\ndown,847,604\n\nAll figures are estimates\n",
            SQUARE,
        ),
        ("741 892\n847 604\nSource: survey of 2024\n", SQUARE),
        ("a,b,c\n1,2,3\n4,5,6\n7,8,9\n", "[[1,2,3],[4,5,6],[7,8,9]]"),
        ("0,1\n1,0\n", "[[0,1],[1,0]]"),
    ];
    all(&cases, |(file, matrix)| {
        let ran = read(file, "");
        (ran.out.trim() == *matrix && ran.err.is_empty(), ran)
    });
}

#[test]
fn a_row_that_is_not_numbers_is_an_error_wherever_it_stands() {
    let mut cases = Vec::new();
    for bad in [
        "5k",
        "\"3*, 1*\"",
        "02-Jan",
        "#SPILL!",
        "#WERT!",
        "",
        "high",
        "NaN",
        "=A1+1",
        "EUR 5",
        "~3",
    ] {
        for (at, delimiter) in
            (0..3).flat_map(|at| [",", ";", "\t"].map(|delimiter| (at, delimiter)))
        {
            let mut rows = vec!["Route 1|741|892".to_owned(), "Route 2|847|604".into()];
            rows.insert(at, format!("stay at home|{bad}|{bad}"));
            cases.push((
                format!("|Target 1|Target 2\n{}\n", rows.join("\n")).replace('|', delimiter),
                format!("cell B{}", at + 2),
            ));
        }
    }
    let others = [
        ("#SPILL!,892\n847,604\n", "cell A1"),
        ("#NV;#NV\n847;604\n", "cell A1"),
        ("741;892\n#WERT!;604\n683;305\n", "cell A2"),
        ("a,b\n5k,6k\n847,604\n", "cell A2"),
        ("741,892\n847,604\n5k,6k\n", "cell A3"),
        ("5k,6k,7\n1,2,3\n4,5,6\n", "cell A1"),
        ("site,a,b\nup,,741\ndown,,847\n", "cell B2"),
        (" a b\nup 741 892\ndown n.a. n.a.\n", "cell B3"),
        (
            "\"a\" \"b\"\n\"up\" \"5k\" \"6k\"\n\"down\" 847 604\n",
            "cell B2",
        ),
        (",a\nSource A,741\nSource B,\n", "cell B3"),
        (",a\nAcme,741\nZenith Inc.,\n", "cell B3"),
        ("leader,a,b\nwait,,\nup,741,892\n", "cell B2"),
        ("up;5k;1,5\ndown;6k;2,5\n", "cell B1"),
        ("Route 1\t\t892\nHome\t847\t604\n", "cell B1"),
        ("3 3\n\n1 2 3\n4 5 6\n7 8 9\n", "cell C1"),
    ];
    cases.extend(others.map(|(file, cell)| (file.into(), cell.into())));
    all(&cases, |(file, cell)| {
        let ran = read(file, "");
        (ran.status == 2 && ran.err.contains(cell), ran)
    });
}

#[test]
fn with_two_readings_the_plainer_one_is_kept_and_the_other_is_named() {
    let cases = [
        (
            "02-Jan,03-Jan\n741,892\n847,604\n",
            SQUARE,
            "read as the header",
            ", header: true",
        ),
        (
            "up,5k,6k\nx,741,892\ny,847,604\n",
            SQUARE,
            "read as the header",
            ", header: true",
        ),
        (
            "site,a,b\nup,high,low\nx,741,892\ny,847,604\n",
            SQUARE,
            "row 1 is skipped",
            ", header: true",
        ),
        (
            "5k,741,892\n6k,847,604\n",
            SQUARE,
            "read as labels",
            ", labels: true",
        ),
        (
            "0,1\n847,604\n683,305\n",
            "[[0,1],[847,604],[683,305]]",
            "as a header would",
            ", header: false",
        ),
        (
            "site,10,20,30\nup,5,1,4\n",
            "[[10,20,30],[5,1,4]]",
            "as a header would",
            ", header: false",
        ),
        (
            "Route,a\n1,741\n2,847\n3,683\n",
            "[[1,741],[2,847],[3,683]]",
            "as labels would",
            ", labels: false",
        ),
        (
            "0,741\n1,847\n2,683\n",
            "[[0,741],[1,847],[2,683]]",
            "as labels would",
            ", labels: false",
        ),
        (
            "Route 1 741\nRoute 2 847\nRoute 3 683\n",
            "[[1,741],[2,847],[3,683]]",
            "as labels would",
            ", labels: true",
        ),
        (
            "741 892,847 604\n",
            "[[741892,847604]]",
            "could be several",
            ", delimiter: \",\"",
        ),
        (
            "2,5;\n3,5;\n",
            "[[2.5],[3.5]]",
            "could be several",
            ", decimal: \",\"",
        ),
        (
            "1 000\n2 500\n",
            "[[1,0],[2,500]]",
            "could be one cell",
            ", delimiter: \" \"",
        ),
        (
            ",a,b,later\nup,741,892,tbc\ndown,847,604,tbc\n",
            SQUARE,
            "cell D1",
            "",
        ),
        (
            "741,892\n# 5,6\n847,604\n",
            SQUARE,
            "row 2 is skipped as a comment",
            "",
        ),
        (
            ",a,b\nup,741,892\n# of guards,5,6\ndown,847,604\n",
            SQUARE,
            "row 3 is skipped as a comment",
            "",
        ),
        (
            "a,b\n,\n741,892\n847,604\n",
            SQUARE,
            "row 2 has only empty cells",
            "",
        ),
        (
            "a,b\ntbc,tbc\n741,892\n847,604\n",
            SQUARE,
            "row 2 is skipped",
            "",
        ),
        (
            "wait,,\nup,741,892\ndown,847,604\n",
            SQUARE,
            "row 1 is skipped",
            "",
        ),
        (
            "up;5;6\nx,741,892\ny,847,604\n",
            SQUARE,
            "row 1 is skipped",
            "",
        ),
        (
            ",a,b\nup,741,892\ndown,847,604\ndo nothing at all,,\n",
            SQUARE,
            "row 4 is skipped",
            "",
        ),
        (
            "a,b,c\n,741,892\n,847,604\n",
            SQUARE,
            "cell A1 holds no payoffs",
            "",
        ),
        (
            ",a,b\n,-,-\nup,741,892\ndown,847,604\n",
            SQUARE,
            "row 2 is skipped",
            "",
        ),
        (
            "tbc,tbc\n741,892\n847,604\n",
            SQUARE,
            "read as the header",
            ", header: true",
        ),
        (
            "a,b,c\nn.a.,741,892\nn.a.,847,604\n",
            SQUARE,
            "read as labels",
            ", labels: true",
        ),
        (
            "up 1,5\ndown 2,7\n",
            "[[5],[7]]",
            "could be one cell",
            ", delimiter: \",\"",
        ),
        ("-\n741\n847\n", "[[741],[847]]", "row 1 is skipped", ""),
        ("5k\n741\n847\n", "[[741],[847]]", "row 1 is skipped", ""),
        (
            "741,892\n847,604\n\n683,305\n",
            TALL,
            "cell A4 stand apart",
            "",
        ),
        (
            "1,7,,3,4\n5,2,,9,8\n",
            "[[1,7,3,4],[5,2,9,8]]",
            "cell D1 stand apart",
            "",
        ),
        (
            ",a\nup,1\ndown,7\nAll,8\n",
            "[[1],[7],[8]]",
            "`All` is read as an action",
            "",
        ),
        (
            ",a\nup,1\ndown,7\nAverage,4\n",
            "[[1],[7],[4]]",
            "`Average` is read as an action",
            "",
        ),
        (
            ",a\nup,1\ndown,7\nTotal,9\n",
            "[[1],[7],[9]]",
            "`Total` is read as an action",
            "",
        ),
    ];
    all(&cases, |(file, matrix, words, option)| {
        let ran = read(file, "");
        let is_settled = option.is_empty()
            || Some(read(file, option))
                .is_some_and(|again| again.out == ran.out && again.err.is_empty());
        (
            ran.out.trim() == *matrix
                && ran.err.starts_with("warning")
                && ran.err.contains(words)
                && is_settled,
            ran,
        )
    });
}

#[test]
fn pairs_are_held_to_the_same_rules() {
    let cases = [
        (",a\nup,\"741, 7\"\ndown,\"847, 8\"\n", 0, ""),
        (",1\n1,\"(741, 7)\"\n2,\"(847, 8)\"\n", 0, ""),
        ("(741, 7)\n(847, 8)\n", 0, ""),
        ("741,7\n847,8\n", 0, "one pair of payoffs"),
        (
            ",a\nup,\"741,723\"\ndown,\"847,842\"\n",
            0,
            "could be one number",
        ),
        (
            ",a,b\nup,\"4,031\",\"2,192\"\ndown,\"2,147\",\"2,174\"\n",
            2,
            "cell B2",
        ),
        (
            ",a,b\nup,741,892\ndown,\"847, 8\",\"604, 1\"\n",
            2,
            "cell B2",
        ),
        (
            ",a,b\nup,\"3*, 1*\",\"2*, 0\"\ndown,\"847, 8\",\"604, 1\"\n",
            2,
            "cell B2",
        ),
        ("3\n1\n741 7\n847 8\n", 0, "row 2 is skipped"),
    ];
    all(&cases, |&(file, status, words)| {
        let ran = load(file);
        let is_told = ran.err.contains(words) && ran.err.is_empty() == words.is_empty();
        (
            ran.status == status && is_told && (status == 2 || ran.out == "[[741],[847]]\n"),
            ran,
        )
    });
}

#[test]
fn a_warning_from_the_solve_command_speaks_of_flags() {
    let folder = Folder::new().with("g.csv", "5k,6k\n\"1, 2\",\"3, 4\"\n");
    folder.stk(&["solve", "g.csv"]).fails(0, "`--header true`");
    assert_eq!(
        folder
            .stk(&["solve", "g.csv", "--header", "true"])
            .succeeds()
            .err,
        ""
    );
}

#[test]
fn what_stk_writes_reads_back_the_same() {
    let labels = [
        r#""% cut""#,
        r##""# of guards""##,
        r#""// x""#,
        r#""(low""#,
        r#""=1+1""#,
        r#""5k""#,
        r#""NA""#,
        r#""a;b""#,
        "7",
        r#""Total""#,
    ];
    let cases: Vec<_> = labels
        .iter()
        .flat_map(|label| [format!("{label}, other"), format!("other, more, {label}")])
        .collect();
    all(&cases, |labels| {
        let game = format!(
            "game g {{ leader actions a in [{labels}]; follower actions b in [{labels}]; payoffs (uniform(0, 9), 1/3) }}\n"
        )
        .replace("other", "\"other\"")
        .replace("more", "\"more\"");
        let mut folder = Folder::new();
        for format in ["csv", "json"] {
            let shown = folder
                .stk(&["--format", format, "-e", &format!("{game}g")])
                .succeeds()
                .out;
            folder = folder.with(&format!("g.{format}"), shown);
        }
        let ran = folder.run(&format!("{game}assert load(\"g.csv\") == g\nassert load(\"g.json\") == g\nassert as_fraction(load(\"g.json\").follower_payoffs[0][0]) == \"1/3\""));
        (
            ran.status == 0 && (ran.err.is_empty() || labels.ends_with("\"Total\"")),
            ran,
        )
    });
}
