//! What is drawn is read back off the axes, and must be the data.

use super::picture::{Picture, Point};
use super::{BLUE, GRID};
use crate::support::Folder;

#[track_caller]
fn near(found: &[Point], wanted: &[Point]) {
    let is_near = |(a, b): (&f64, &f64)| (a - b).abs() < 2e-3 * b.abs().max(1.0);
    let mut pairs = found.as_flattened().iter().zip(wanted.as_flattened());
    assert!(
        found.len() == wanted.len() && pairs.all(is_near),
        "{found:?}"
    );
}

fn lines(arguments: &str) -> Vec<Vec<Point>> {
    let picture = Picture::of("", arguments);
    picture
        .marks("polyline", BLUE)
        .iter()
        .map(|line| picture.data(&line.points))
        .collect()
}

#[test]
fn a_range_cuts_a_line_where_it_crosses() {
    let pieces = lines("[0, 10, 0, 2], y_range: [1, 5], x_range: [none, 2.75]");
    near(
        &pieces.concat(),
        &[
            [0.1, 1.0],
            [0.5, 5.0],
            [1.5, 5.0],
            [1.9, 1.0],
            [2.5, 1.0],
            [2.75, 1.5],
        ],
    );
    assert_eq!(pieces.len(), 3);
    // The y axis fits what is shown, even with no point in the range.
    let zoomed = Picture::of("", "[0, 10, 1000], x_range: [0.2, 0.6]").ticks(1.0);
    assert!(zoomed.iter().all(|tick| (2.0..=6.0).contains(&tick[1])) && zoomed.len() > 2);
    // A level along the very top is not lost to rounding.
    assert_eq!(lines("[sqrt(2)^2, sqrt(2)^2], y_range: [0, 2]").len(), 1);
}

#[test]
fn a_function_is_drawn_through_its_values_and_broken_at_jumps_and_poles() {
    let [curve] = &lines("x => exp(20 * x - 20), x_range: [0, 1]")[..] else {
        panic!("a steep curve has no break")
    };
    assert!(
        curve.len() > 150
            && curve
                .iter()
                .all(|[x, y]| (y - (20.0 * x - 20.0).exp()).abs() < 2e-3)
    );

    let steps = lines("x => floor(x * 3 / 7), x_range: [0, 6.9]");
    let ends: Vec<Point> = steps
        .iter()
        .flat_map(|it| [it[0], it[it.len() - 1]])
        .collect();
    let (a, b) = (7.0 / 3.0, 14.0 / 3.0);
    near(
        &ends,
        &[
            [0.0, 0.0],
            [a, 0.0],
            [a, 1.0],
            [b, 1.0],
            [b, 2.0],
            [6.9, 2.0],
        ],
    );
    assert_eq!(
        lines("x => {a: floor(x), b: 2 * floor(x)}, x_range: [0.01, 1.7], legend: false").len(),
        2
    );

    let branches = lines("x => 1 / (x - 0.123), x_range: [-1, 1]");
    assert!(branches.len() == 2 && branches[0].iter().all(|it| it[1] < 0.0));
}

#[test]
fn a_function_that_fails_in_places_leaves_gaps_and_a_warning() {
    let ran = Folder::new()
        .run("plot(sqrt, x_range: [-1, 3], to: \"p.svg\")")
        .succeeds();
    assert!(
        ran.err.contains("failed at 50 of 201 points, first at -1"),
        "{}",
        ran.err
    );
    Folder::new()
        .run("fn f(x) = { let y = x\n assert y < 1/2\n y }\nplot(f, x_range: [0, 1])")
        .fails(1, "assertion");
}

/// Each bar's left edge, and its height.
fn bars(setup: &str, arguments: &str) -> Vec<Point> {
    let picture = Picture::of(setup, arguments);
    let corners: Vec<Point> = picture
        .marks("rect", BLUE)
        .iter()
        .map(|bar| bar.points[0])
        .collect();
    let tidy = |[x, y]: Point| [(x * 20.0).round() / 20.0, y];
    picture.data(&corners).into_iter().map(tidy).collect()
}

#[test]
fn a_bin_holds_its_lower_edge_and_the_last_its_upper_too() {
    let values = "[0, 0.1, 0.3, 0.3, 0.29999, 0.7, 1, 1, 1]";
    near(
        &bars("", &format!("{values}, bins: 10")),
        &[
            [0.0, 1.0],
            [0.1, 1.0],
            [0.2, 1.0],
            [0.3, 2.0],
            [0.7, 1.0],
            [0.9, 3.0],
        ],
    );
    near(
        &bars("", &format!("{values}, bins: [0.1, 0.3, 0.7]")),
        &[[0.1, 2.0], [0.3, 3.0]],
    );
    Picture::of("", &format!("{values}, bins: 2, x_range: [0.2, 0.8]"))
        .says(&["5 points outside the bins left out"]);
    near(
        &bars("", "[2, 2, 3, 5], kind: \"histogram\""),
        &[[1.5, 2.0], [2.5, 1.0], [4.5, 1.0]],
    );
}

#[test]
fn the_chosen_bins_lose_no_value() {
    for sample in [
        "uniform(-3, 7)",
        "1e9 + uniform(0, 1)",
        "floor(uniform(-900, 5000))",
        "1e-9 * floor(uniform(0, 9))",
        "0.1",
    ] {
        let setup = format!("let e = experiment {{ trials 500; measure v = {sample} as list }}\n");
        let total: f64 = bars(&setup, "e, kind: \"histogram\"")
            .iter()
            .map(|bar| bar[1].round())
            .sum();
        assert_eq!(total, 500.0, "{sample}");
    }
}

#[test]
fn each_cell_of_a_heat_map_has_the_colour_that_the_bar_gives_its_value() {
    let setup = "let e = experiment { sweep a in 12 to 1 step -1; sweep b in 1 to 10; measure v = 3 * a - b^2 }\n";
    let picture = Picture::of(
        setup,
        "filter(e, row => row.a != 5 or row.b != 7), kind: \"heatmap\"",
    );
    let colour_at = |[x, y]: Point| {
        let covers = |it: &&super::picture::Mark| {
            it.tag == "rect"
                && it.get("fill") != "none"
                && (it.points[0][0]..it.points[1][0]).contains(&x)
                && (it.points[0][1]..it.points[1][1]).contains(&y)
        };
        picture.marks.iter().rfind(covers).map(|it| {
            [1, 3, 5].map(|at| i32::from_str_radix(&it.get("fill")[at..at + 2], 16).unwrap())
        })
    };
    let place = |anchor, value: f64| {
        let [at_zero, at_one] = [0.0, 1.0].map(|place| picture.read(anchor, place));
        (value - at_zero) / (at_one - at_zero)
    };
    let bar = picture.marks("rect", "none")[0].points[0][0] + 1.0;
    for (a, b) in (1..=12).flat_map(|a| (1..=10).map(move |b| (f64::from(a), f64::from(b)))) {
        for nudge in [-0.45, 0.45] {
            let Some(cell) = colour_at([place(0.5, a + nudge), place(1.0, b + nudge)]) else {
                assert_eq!([a, b], [5.0, 7.0]);
                continue;
            };
            let key = colour_at([bar, place(0.0, (3.0 * a - b * b).clamp(-96.5, 34.5))]).unwrap();
            assert!(
                [a, b] != [5.0, 7.0] && (0..3).all(|at| (cell[at] - key[at]).abs() <= 6),
                "{a} {b}"
            );
        }
    }
}

#[test]
fn a_pivot_and_a_matrix_are_heat_maps_too() {
    let colours = |arguments: &str| {
        let picture = Picture::of(GRID, arguments);
        picture
            .marks
            .iter()
            .filter(|it| it.tag == "rect")
            .map(|it| it.get("fill").to_owned())
            .collect::<Vec<_>>()
    };
    let long = colours("grid, x: \"t\", y: \"n\", z: \"v\"");
    assert_eq!(
        long,
        colours("pivot(grid, rows: \"n\", columns: \"t\", values: \"v\"), kind: \"heatmap\"")
    );
    assert_eq!(
        long,
        colours("[grid.v[0 to 4], grid.v[5 to 9]], kind: \"heatmap\"")
    );
    let rows = Picture::of("", "[[1], [2]], kind: \"heatmap\"").ticks(1.0);
    assert!(
        rows[0][1] == 0.0 && rows[0][0] < rows[1][0],
        "row 0 is at the top"
    );
}

#[test]
fn panels_share_their_axes_their_styles_and_one_legend() {
    let setup = "let t = table({p: [1, 1, 1, 1, 2, 2], g: [\"a\", \"a\", \"b\", \"b\", \"b\", \"b\"], x: [0, 1, 0, 1, 0, 1], v: [0, 1, 5, 9, 5, 9]})\n";
    let picture = Picture::of(
        setup,
        "t, x: \"x\", y: \"v\", by: \"g\", panels: \"p\", title: \"All\"",
    );
    assert_eq!(
        ["All", "p = 1", "p = 2", "g = b", "v", "x"].map(|it| picture.count(it)),
        [1, 1, 1, 1, 1, 2]
    );
    let heights = |line: &&super::picture::Mark| [line.points[0][1], line.points[1][1]];
    let [_key, first, second] = picture
        .marks("polyline", "#D55E00")
        .iter()
        .map(heights)
        .collect::<Vec<_>>()[..]
    else {
        panic!("`b` is in both panels")
    };
    assert_eq!(first, second);
}

#[test]
fn a_series_has_one_style_in_all_the_plots_of_a_figure() {
    let picture = Picture::by(
        "let e = experiment { sweep n in 1 to 3; sweep x in 0 to 3; measure v = n }
        figure([{data: e, x: \"x\", by: \"n\"}, {data: e[e.n > 1], x: \"x\", by: \"n\"}], to: \"p.svg\")",
    );
    let count = |colour| {
        picture
            .marks("polyline", colour)
            .iter()
            .filter(|it| it.points.len() == 4)
            .count()
    };
    assert_eq!([BLUE, "#D55E00", "#009E73"].map(count), [1, 2, 2]);
}

#[test]
fn bars_that_hide_each_other_draw_a_warning() {
    let warning = |options: &str| {
        let table = "table({m: [\"LP\", \"IP\", \"LP\"], time: [1, 9, 5], k: [1, 1, 2]})";
        Folder::new()
            .run(&format!(
                "plot({table}, y: \"time\", {options}to: \"p.pdf\")"
            ))
            .succeeds()
            .err
    };
    assert!(warning("").contains("several rows have m = LP"));
    assert!(!warning("by: \"k\", ").contains("warning"));
}

#[test]
fn a_function_that_gives_solutions_shows_their_utilities() {
    let call = "t => solve(zero_sum([[t, 0], [0, 1]])), x_range: [0.1, 2], points: 9";
    let picture = Picture::of("", call);
    picture.says(&["t", "leader_utility", "follower_utility"]);
    assert!(!picture.has("response"));
    Picture::of("", &format!("{call}, y: \"response\"")).says(&["response"]);
}

#[test]
fn the_first_column_is_x_even_if_it_also_makes_the_series() {
    let picture = Picture::of("", "table({who: [\"a\", \"b\"], v: [1, 2]}), by: \"who\"");
    picture.says(&["who", "v", "who = b"]);
}
