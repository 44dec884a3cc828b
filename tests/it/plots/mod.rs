mod files;
mod kinds;
mod layout;
pub mod picture;

use std::collections::BTreeSet;

use crate::support::{ENTRY, Folder};
use picture::Picture;

const BLUE: &str = "#0072B2";
const GRID: &str = "let grid = experiment { sweep n in [2, 3]; sweep t in 0 to 1 step 1/4; trials 20; measure v = n * t + uniform(0, 1) }\n";

#[test]
fn titles_labels_and_legends_stay_text_and_errors_make_bands() {
    let picture = Picture::of(
        GRID,
        r#"grid, x: "t", y: "v", by: "n", title: "a < b & \"c\" from $5 to $6", y_label: "größe""#,
    );
    picture.says(&[
        "a < b & \"c\" from $5 to $6",
        "größe",
        "t",
        "n = 2",
        "n = 3",
        "0.4",
    ]);
    assert_eq!(
        picture
            .marks
            .iter()
            .filter(|mark| mark.get("fill-opacity") == "0.22")
            .count(),
        2
    );
}

#[test]
fn runs_and_curves_need_no_options() {
    Picture::of("", "learn(random(4, 4, correlation: -1))").says(&[
        "round",
        "leader_regret",
        "10⁴",
    ]);
    Picture::of(ENTRY, "learn(entry), kind: \"bar\"").says(&[
        "stay out",
        "follower",
        "share of rounds",
    ]);
    Picture::of(ENTRY, "threshold_curve(entry)").says(&["threshold", "leader_utility", "standard"]);
    // This follower never has any regret, which no log axis could show.
    Picture::of(
        ENTRY,
        "learn(entry, follower: \"best_response\"), y: \"follower_regret\"",
    )
    .says(&["0.0"]);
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
        "[-1e299, 1e299], y_range: [0, 1e-200]",
    ] {
        Picture::of("", data).says(&["position", "value"]);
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
fn formulas_are_set_with_or_without_doubled_backslashes() {
    let picture = Picture::of(
        "",
        r#"[1, 2], title: "$\alpha \le \tau_{12}$", x_label: "$\\rho^2$ and $\nu$""#,
    );
    picture.says(&["α ≤ τ12", "ρ2 and ν"]);
    Picture::by(
        r#"rhai { plot(|x| x * x, #{ x_range: [0, 1], y_label: "$\\theta$", to: "p.svg" }); }"#,
    )
    .says(&["θ"]);
}

/// What tells each entry of a legend from the others, with no colour.
fn grey_looks(picture: &Picture) -> BTreeSet<String> {
    let look = |text: &picture::Text| {
        let is_beside = |point: &[f64; 2]| {
            (text.at[0] - 3.2 * text.size..text.at[0]).contains(&point[0])
                && (point[1] - text.at[1] + 0.35 * text.size).abs() < 0.55 * text.size
        };
        let swatch = picture
            .marks
            .iter()
            .filter(|mark| mark.points.iter().all(is_beside));
        let parts = swatch.map(|mark| {
            let shape = mark.points.iter().map(|[x, y]| {
                [x - text.at[0], y - text.at[1]].map(|it| (2.0 * it + 0.137).floor() as i32)
            });
            format!(
                "{} {:?} {:?} {:?}",
                mark.tag,
                [mark.get("stroke-dasharray"), mark.get("stroke-width")],
                [mark.get("fill"), mark.get("stroke")].map(|it| it == "#FFFFFF"),
                shape.collect::<Vec<_>>()
            )
        });
        parts.collect()
    };
    picture
        .texts
        .iter()
        .filter(|text| text.words.starts_with("k = "))
        .map(look)
        .collect()
}

#[test]
fn sixty_series_differ_in_grey_and_in_the_terminal() {
    let many =
        "let many = experiment { sweep k in 1 to 60; sweep x in 1 to 3; measure v = k * x }\n";
    for kind in ["line", "scatter", "bar"] {
        let arguments = format!("many, x: \"x\", by: \"k\", kind: \"{kind}\"");
        assert_eq!(
            grey_looks(&Picture::of(many, &arguments)).len(),
            60,
            "{kind}"
        );
        let text = Folder::new()
            .stk(&["-e", &format!("{many}plot({arguments})")])
            .succeeds()
            .out;
        let signs: BTreeSet<_> = text
            .split(" k = ")
            .filter_map(|it| it.chars().last())
            .collect();
        assert_eq!(signs.len(), 61, "{kind}: {text}");
    }
}

#[test]
fn colour_follows_the_group_and_the_dash_follows_the_measure() {
    let table = "let t = experiment { sweep n in 1 to 3; sweep x in 0 to 2; measure a = n + x; measure b = 10 * n + x }\n";
    let picture = Picture::of(table, "t, x: \"x\", by: \"n\"");
    picture.says(&["n = 1", "n = 3", "a", "b"]);
    for (n, colour) in [(1.0, BLUE), (2.0, "#D55E00"), (3.0, "#009E73")] {
        let mut lines = picture.marks("polyline", colour);
        lines.retain(|line| line.points.len() == 3);
        let [a, b] = lines[..] else {
            panic!("{lines:?}")
        };
        let start = |line: &picture::Mark| picture.data(&line.points)[0][1].round();
        assert_eq!([start(a), start(b)], [n, 10.0 * n]);
        assert!(a.get("stroke-dasharray").is_empty() && !b.get("stroke-dasharray").is_empty());
    }
}

#[test]
fn series_are_named_in_order_or_by_a_record() {
    let with = |names: &str| {
        Picture::of(
            GRID,
            &format!("grid, x: \"t\", y: [\"v\", \"trials\"], by: \"n\", names: {names}"),
        )
    };
    with(r#"["a", "b", "c", "d"]"#).says(&["a", "b", "c", "d"]);
    with(r#"["a", "b"]"#).says(&["a", "b", "n = 2", "a, b"]);
    with(r#"{n: "size", "3": "large", v: "value"}"#)
        .says(&["size = 2", "large", "value", "trials"]);
    assert_eq!(
        Picture::of("", "[1, 2], names: \"alone\"").count("alone"),
        1
    );
}

#[test]
fn a_log_axis_counts_what_it_leaves_out() {
    let table = "table({x: [0, 1, 2, 3], a: [1, 0, -1, 2], b: [1, 1, none, 0]})";
    for (axes, words) in [("y", "3 points"), ("x", "2 points"), ("xy", "5 points")] {
        let (folder, words) = (
            Folder::new(),
            format!("{words} ≤ 0 left out of the log axis"),
        );
        let call = format!("plot({table}, log: \"{axes}\"");
        let ran = folder
            .stk(&["-e", &format!("{call}); {call}, to: \"p.svg\")")])
            .succeeds();
        assert!(
            ran.out.contains(&words) && ran.err.contains(&words),
            "{ran:?}"
        );
        Picture::parse(&folder.read("p.svg")).says(&[&words]);
    }
}

#[test]
fn every_kind_has_a_form_for_the_terminal() {
    let script = format!(
        r#"{GRID}plot(grid, x: "t", y: "n", z: "v", x_label: "$\tau_1$"); plot(grid[grid.t < 0.3], x: "t", y: "v", panels: "n", kind: "bar", title: "Two")
        plot([1, 2, 2, 3, 3, 3, 5], kind: "histogram"); plot([0, 0.3, 0.5, 1], bins: 4)
        figure([{{data: x => x^3, x_range: [-2, 2], y_range: [-1, 1]}}, {{data: [["a", "b"], [none, "a"]], kind: "heatmap"}}])
        plot(table({{x: [0, 1, 2], v: [1, 3, 2], v_se: [0.2, 0.6, 0.4]}}))"#
    );
    insta::assert_snapshot!(Folder::new().stk(&["-e", &script]).succeeds().out);
}

#[test]
fn without_a_file_it_draws_in_the_terminal_but_never_into_json() {
    let script = format!("{GRID}{ENTRY}plot(grid, x: \"t\", by: \"n\"); plot(solve(entry))");
    insta::assert_snapshot!(Folder::new().stk(&["-e", &script]).succeeds().out);
    Folder::new().run(&script).shows(&[]);
}
