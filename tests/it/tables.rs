//! Building, reshaping and comparing tables.

use crate::support::{holds, run, shows};

#[test]
fn tables_are_built_from_columns_records_and_results() {
    shows(
        "table({n: [1, 2], kind: \"a\"})
        table([{a: 1, b: 2}, {b: 4, a: 3}])
        table([solve(bimatrix([[k]], [[0]])) for k in [5, 6]]).leader_utility
        concat(table([]), table({a: [1], b: [2]}), table({b: [4], a: [3]}))
        unique(table({a: [1, 1, 1], b: [2, 3, 2]})).b
        experiment { sweep r in table({a: [1, 2]}); measure x = r.a * 2 }.x",
        &[
            r#"[{"n":1,"kind":"a"},{"n":2,"kind":"a"}]"#,
            r#"[{"a":1,"b":2},{"a":3,"b":4}]"#,
            "[5,6]",
            r#"[{"a":1,"b":2},{"a":3,"b":4}]"#,
            "[2,3]",
            "[2,4]",
        ],
    );
    shows(
        "rhai { let t = table([\"a\"]); t.push([1]); show(t.a); t.push([2]); show(t.a); }",
        &["[1]", "[1,2]"],
    );
    for (script, words) in [
        ("table({a: [1], b: [1, 2]})", "`a` has 1, and `b` has 2"),
        ("table([{a: 1}, {a: 1, b: 2}])", "no column `b`"),
        ("table([{a: 1, b: 2}, {a: 1}])", "has no `b`"),
        ("concat(table({a: 1}), table({a: 1, b: 2}))", "column `b`"),
        ("concat(table({a: 1}), [1])", "expected a table"),
    ] {
        run(script).fails(2, words);
    }
}

#[test]
fn pivot_keeps_first_appearances_gaps_and_standard_errors() {
    shows(
        "let t = table({n: [2, 1, 2], t: [1/3, 1/3, 0.1], u: [5, 6, 7], u_se: [1, 2, none]})
        pivot(t, rows: \"n\", columns: \"t\", values: \"u\")
        pivot(table({a: 1, b: [1, 2], c: \"x\", d: [3, 4]}), [\"a\", \"b\"], \"c\", \"d\")
        pivot(table({a: 1, b: [1, 1 + 1e-9] * sqrt(1), c: [3, 4]}), \"a\", \"b\", \"c\")",
        &[
            r#"[{"n":2,"1/3":5,"1/3_se":1,"0.1":7,"0.1_se":null},{"n":1,"1/3":6,"1/3_se":2,"0.1":null,"0.1_se":null}]"#,
            r#"[{"a":1,"b":1,"x":3},{"a":1,"b":2,"x":4}]"#,
            r#"[{"a":1,"1":3,"1.000000001":4}]"#,
        ],
    );
    run("pivot(table({a: 1, b: 2, c: [none, 4]}), \"a\", \"b\", \"c\")")
        .fails(2, "more than one row has a = 1, b = 2");
}

#[test]
fn within_reaches_every_cell_and_forgives_nothing_else() {
    let left = "let t = table({n: [1, 2], u: [[5, 6], [7, 8]], r: {x: 1}, s: [\"a\", none]})\n";
    let with = |changed: &str| {
        let right = "table({n: [1, 2], u: [[5, 6], [7, 8]], r: {x: 1}, s: [\"a\", none]})";
        let (old, new) = changed.split_once(" → ").unwrap();
        run(&format!(
            "{left}assert t == {} within 0.1",
            right.replace(old, new)
        ))
    };
    with("8 → 8.1").succeeds();
    with("x: 1 → x: 0.9").succeeds();
    for (changed, words) in [
        (
            "8 → 8.11",
            "row 1 (n = 2), column `u`, position 1: left 8, right 8.11",
        ),
        (
            "x: 1 → x: 2",
            "row 0 (n = 1), column `r`, field `x`: left 1, right 2",
        ),
        ("x: 1 → x: 1, y: 1", "only the right has the field `y`"),
        ("none → 0", "left none, right 0"),
        ("\"a\" → \"A\"", "left \"a\", right \"A\""),
        ("[5, 6] → [5]", "left has 2 items, right has 1"),
        ("s: → z:", "only the left has the column `s`"),
        ("none]}) → none]})[[0]]", "left has 2 rows, right has 1"),
        (
            "none]}) → none]})[[\"u\", \"n\", \"r\", \"s\"]]",
            "in another order",
        ),
    ] {
        with(changed).fails(1, words);
    }
    holds("let g = random(3, 3); assert solve(g) == solve(g, exact: true) within 1e-9");
    run("assert [1, 1] == 1").fails(1, "assertion failed");
    run("assert [] == 1 within 1").fails(1, "assertion failed");
}
