use crate::support::{ENTRY, Folder};

const GRID: &str = "let grid = experiment { sweep n in [2, 3]; sweep t in 0 to 1 step 1/4; trials 20; measure v = n * t + uniform(0, 1) }\n";

/// The texts in the SVG that `plot(ARGUMENTS)` writes, and how many polygons it
/// has.
fn svg(setup: &str, arguments: &str) -> (Vec<String>, usize) {
    let folder = Folder::new();
    folder
        .run(&format!("{setup}plot({arguments}, to: \"p.svg\")"))
        .shows(&[]);
    let xml = folder.read("p.svg");
    let picture = roxmltree::Document::parse(&xml).unwrap();
    let tagged = |tag| {
        picture
            .descendants()
            .filter(move |node| node.has_tag_name(tag))
    };
    (
        tagged("text")
            .map(|node| node.text().unwrap_or_default().trim().to_owned())
            .collect(),
        tagged("polygon").count(),
    )
}

#[track_caller]
fn has(texts: &[String], wanted: &[&str]) {
    assert!(
        wanted
            .iter()
            .all(|text| texts.iter().any(|found| found == text)),
        "{texts:?}"
    );
}

#[test]
fn titles_labels_and_legends_stay_text_and_errors_make_bands() {
    let (texts, bands) = svg(
        GRID,
        "grid, x: \"t\", y: \"v\", by: \"n\", title: \"a < b & \\\"c\\\"\", y_label: \"größe\"",
    );
    has(
        &texts,
        &["a < b & \"c\"", "größe", "t", "n = 2", "n = 3", "0.4"],
    );
    assert_eq!(bands, 2);
}

#[test]
fn runs_and_curves_need_no_options() {
    has(
        &svg("", "learn(random(4, 4, correlation: -1))").0,
        &["round", "leader_regret", "10⁴"],
    );
    has(
        &svg(ENTRY, "learn(entry), kind: \"bar\"").0,
        &["stay out", "follower", "share of rounds"],
    );
    has(
        &svg(ENTRY, "threshold_curve(entry)").0,
        &["threshold", "leader_utility", "standard"],
    );
}

#[test]
fn awkward_data_still_plots() {
    for data in [
        "[1]",
        "[0, 0, 0]",
        "[1e-200, 1e200], log: \"y\"",
        "[1, none, 3], kind: \"step\"",
        "[-1, 2], kind: \"bar\"",
        "[1e12, 1e12 + 0.001]",
    ] {
        has(&svg("", data).0, &["position", "value"]);
        assert!(
            Folder::new()
                .stk(&["-e", &format!("plot({data})")])
                .succeeds()
                .out
                .contains("position")
        );
    }
}

#[test]
fn a_png_has_its_text_without_any_installed_font() {
    let folder = Folder::new();
    folder
        .run("plot([1, 2], title: \"A\", to: \"a.png\"); plot([1, 2], title: \"B\", to: \"b.png\")")
        .succeeds();
    let [a, b] = ["a.png", "b.png"].map(|name| std::fs::read(folder.path(name)).unwrap());
    assert!(a.starts_with(b"\x89PNG") && a != b);
}

#[test]
fn without_a_file_it_draws_in_the_terminal_but_never_into_json() {
    let script = format!("{GRID}{ENTRY}plot(grid, x: \"t\", by: \"n\"); plot(solve(entry))");
    insta::assert_snapshot!(Folder::new().stk(&["-e", &script]).succeeds().out);
    Folder::new().run(&script).shows(&[]);
}
