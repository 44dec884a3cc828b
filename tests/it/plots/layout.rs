//! No label is clipped or overlaps another, whatever is asked for.

use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::GRID;
use super::picture::Picture;
use crate::support::Folder;

const DATA: &str = r#"let long = "a label that is a good deal longer than any panel is wide or high, and then some more"
let e = experiment { sweep n in [2, 5, 50]; sweep t in 0 to 1 step 1/13; sweep c in [-1, 1]; trials 3
  measure v = n * t + c + uniform(0, 1); measure tiny = 1e-9 * uniform(-1, 1); measure huge = 1e12 + uniform(0, 1) }
let one = filter(e, row => row.c == 1)
let named = table({name: [text("target number ", k) for k in 1 to 40], v: 1 to 40})
let many = experiment { sweep k in 1 to 22; sweep x in [1, 1e3, 1e7]; measure v = k * x }
"#;

const PLOTS: [&str; 15] = [
    r#"data: one, x: "t", y: "v", by: "n""#,
    r#"data: one, x: "t", y: ["tiny", "v"], by: "n", names: [long, "b"]"#,
    r#"data: one, x: "huge", y: "tiny", kind: "scatter", by: "n""#,
    r#"data: e, x: "t", y: "huge", by: "c", panels: "n", kind: "step""#,
    r#"data: e, x: "t", y: "n", z: "tiny", panels: "c", z_label: long"#,
    r#"data: e, x: "v", by: "c", bins: 30, log: "y""#,
    r#"data: e, x: "huge", kind: "histogram""#,
    r#"data: one, x: "t", y: "v", by: "n", kind: "bar", log: "y""#,
    r#"data: named"#,
    r#"data: named[0 to 4]"#,
    r#"data: named, x: "v", y: "name", z: "name""#,
    r#"data: many, x: "x", by: "k", log: "xy""#,
    r#"data: [2, 3, 0], log: "y""#,
    r#"data: x => 1e5 * x, x_range: [-1e-5, 1e-5]"#,
    r#"data: table({name: [long, "Wwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwww"], v: [-1, 1]})"#,
];
const LABELS: [&str; 5] = [
    "",
    "",
    ", title: long",
    ", x_label: long, y_label: long",
    ", title: \"two\\nlines\"",
];
const LEGENDS: [&str; 6] = ["top", "bottom", "right", "upper left", "best", "none"];
const PAGES: [&str; 6] = [
    "",
    ", font_size: 20",
    ", size: [16, 6]",
    ", size: [8, 6]",
    ", size: [8, 12]",
    ", size: [16, 10], font_size: 11",
];

#[test]
fn any_mix_of_plots_labels_and_sizes_is_tidy() {
    let count = std::env::var("FIGURES").map_or(150, |it| it.parse().unwrap());
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut pick = |options: &[&'static str]| *options.choose(&mut random).unwrap();
    let mut calls = Vec::new();
    for n in 0..count {
        let mut plot = || {
            format!(
                "{{{}{}, legend: \"{}\"}}",
                pick(&PLOTS),
                pick(&LABELS),
                pick(&LEGENDS)
            )
        };
        let plots: Vec<String> = (0..1 + n % 2).map(|_| plot()).collect();
        calls.push(format!(
            "figure([{}]{}, to: \"{n}.svg\")",
            plots.join(", "),
            pick(&PAGES)
        ));
    }
    let folder = Folder::new();
    folder
        .run(&format!("{DATA}{}", calls.join("\n")))
        .succeeds();
    for (n, call) in calls.iter().enumerate() {
        Picture::parse(&folder.read(&format!("{n}.svg"))).is_tidy(call);
    }
}

#[test]
fn ticks_are_round_even_and_enough() {
    for range in [
        "0, 1",
        "-3, 1003",
        "0.9581, 0.9583",
        "-2e-9, 7e-9",
        "1e6, 3.3e7",
        "1999, 2004",
        "-1e200, 1e100",
    ] {
        for size in ["4, 3.5", "16, 10"] {
            let picture = Picture::of("", &format!("x => x, x_range: [{range}], size: [{size}]"));
            for ticks in [picture.ticks(0.5), picture.ticks(1.0)] {
                assert!((2..=12).contains(&ticks.len()), "{range}: {ticks:?}");
                let step = ticks[1][1] - ticks[0][1];
                let leading = step / 10_f64.powf((step.log10() + 1e-6).floor());
                // Where only two labels fit, they are the outermost of a round row.
                let round: &[f64] = if ticks.len() > 2 {
                    &[1.0, 2.0, 5.0]
                } else {
                    &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0]
                };
                assert!(
                    round.iter().any(|it| (it - leading).abs() < 1e-6),
                    "{ticks:?}"
                );
                assert!(
                    ticks
                        .array_windows()
                        .all(|[a, b]| ((b[1] - a[1]) / step - 1.0).abs() < 1e-6),
                    "{ticks:?}"
                );
            }
        }
    }
}

#[test]
fn the_legend_goes_where_it_is_sent() {
    let place = |legend: &str| {
        let picture = Picture::of(
            GRID,
            &format!("grid, x: \"t\", by: \"n\", legend: {legend}"),
        );
        let key = picture.texts.iter().find(|text| text.words == "n = 2")?;
        let [across, down] = [0, 1].map(|along| key.at[along] / picture.size[along]);
        let (x, y) = (picture.read(0.5, key.at[0]), picture.read(1.0, key.at[1]));
        Some((
            (0.0..1.0).contains(&x) && (0.4..3.5).contains(&y) && down > 0.05,
            across > 0.7,
            down > 0.5,
        ))
    };
    // Inside the frame; on the right; in the lower half.
    assert_eq!(place("\"bottom\""), Some((false, false, true)));
    assert_eq!(place("\"right\""), Some((false, true, false)));
    assert_eq!(place("\"lower right\""), Some((true, true, true)));
    assert_eq!(place("\"southwest\""), Some((true, false, true)));
    assert_eq!(place("\"best\""), place("\"top_left\""));
    assert_eq!(place("false"), None);

    let full = Picture::of(
        "",
        "x => sin(40 * x), x_range: [0, 9], names: \"wave\", legend: \"best\"",
    );
    let key = full.texts.iter().find(|text| text.words == "wave").unwrap();
    assert!(full.read(1.0, key.at[1]) > 1.1, "no corner is empty");
}

#[test]
fn text_has_the_size_asked_for_or_there_is_a_warning() {
    let sizes = |picture: Picture| {
        picture
            .texts
            .iter()
            .map(|text| text.size)
            .fold(0.0, f64::max)
    };
    assert_eq!(sizes(Picture::of(GRID, "grid, size: [8, 6]")), 8.0);
    assert_eq!(
        sizes(Picture::of(GRID, "grid, size: [8, 6], font_size: 9.5")),
        9.5
    );
    let folder = Folder::new();
    let ran = folder
        .run(&format!(
            "{GRID}plot(grid, size: [3, 2], font_size: 12, to: \"p.svg\")"
        ))
        .succeeds();
    assert!(ran.err.contains("pt, not 12") && sizes(Picture::parse(&folder.read("p.svg"))) < 12.0);
}

#[test]
fn long_names_that_differ_at_the_end_still_differ() {
    for count in [3, 12] {
        let names = format!(
            "[text(\"Robust Stackelberg commitment, delta = 0.\", k, \"5\") for k in 1 to {count}]"
        );
        let picture = Picture::of(
            "",
            &format!("table({{name: {names}, v: 1 to {count}}}), size: [8, 7]"),
        );
        let is_shown = |k| {
            picture
                .texts
                .iter()
                .any(|text| text.words.ends_with(&format!("0.{k}5")))
        };
        assert!((1..=count).all(is_shown), "{:?}", picture.texts);
    }
}
