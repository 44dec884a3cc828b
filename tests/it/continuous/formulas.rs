//! A compiled formula means what the interpreter says it does.

use crate::support::run;

const NAMES: &str = "let rates = [2, 3, 5]
let firm = {cost: 2, size: [1, 4]}
let plants = table({cost: [1, 2], size: [3, 4]})
let root = sqrt
fn cost(v, unit = 2, fixed = unit / 2) = unit * v + fixed
fn discounted(v, years) = if years == 0 then 0 else v + 0.9 * discounted(v, years - 1)
fn scaled(k) = v => k * v
fn twice(f, v) = f(f(v))
fn settle(v) = if v < 0.1 then v else settle(v / 2)
rhai { fn from_rhai(v) { v * v } }\n";

/// Gives whether it was compiled. The follower is held to y = 3 - x / 2.
fn agrees(formula: &str) -> bool {
    let ran = run(&format!(
        "{NAMES}game g(a) {{
          leader actions x between 0 and 4; follower actions y between 0.5 and 4
          leader payoffs {formula}; follower payoffs -abs(y - (3 - x / 2))
        }}
        let points = [0, 0.3, 1, 1.5, 2, 2.718, 4]
        assert [respond(g(7), x).leader_utility for x in points] ==
          [g(7).leader_payoffs(x, 3 - x / 2) for x in points] within 1e-6
        let best = solve(g(7)).leader_utility
        assert best >= [g(7).leader_payoffs(x, 3 - x / 2) for x in linspace(0, 4, 777)] within 1e-7"
    ));
    assert_eq!(ran.status, 0, "{formula}: {}", ran.err);
    !ran.err.contains("cannot be compiled")
}

#[test]
fn all_that_a_model_is_usually_made_of_is_compiled() {
    for formula in [
        "-x^3 + y^-2 * 2^x - x^y + y^0.5 - a % y + (x - 2) % -1.5",
        "abs(x - y) + sqrt(x) - exp(x / 2) + ln(y) * log2(y) - log10(y) + sin(3 * x) * cos(pi * y)",
        "floor(x) - 2 * ceil(y) + round(x - 2) + round(y - 2.5) - 3 * round(x / 3, 1)",
        "min(x, y, [2, [x * y]]) - max([x, 1]) + clamp(x, 1, y + 1) - clamp(y, none, 2)",
        "sum([x, [y, x > 1]]) * mean([x, -y, 3]) + len([x, y]) + sum(clamp([x, y], [1, 2], none))",
        "if x > 1 and not (y >= 2) or x == 0.3 then x else if x != y and (x < 1) == (y <= 2) then y else 0",
        "if all([x, y] > 1) then 1 else if any([x, y] >= 3) then x else -y",
        "x > 1",
        "dot([x, y], [1, -2]) + dot([x, 1], dot([[1, y], [3, -4]], [x, y])) + dot([x, y], [[1, 2], [3, 4]])[-1]",
        "sum(-[x, y] * rates[1 to 2] + 1) + rates[-1] * firm.size[1] * x - firm[\"cost\"]",
        "sum([k * x^k for k in 1 to 3 if k != 2]) - sum([p.cost * min(y, p.size) for p in plants])",
        "sum(map([x, y], v => v * a - x^2)) + sum(map([x, y], root))",
        "cost(x) - cost(y, 3) * cost(unit: x, v: y) + discounted(x, 30)",
        "twice(scaled(y), x) - twice(v => v + x, 1) + scaled(2)(x)",
        "{ let d = x - y; let pair = {low: min(d, 0), high: d}; assert d < 9; print(d); pair.low * pair.high }",
        "(if x > 2 then [x, y] else [1, -x])[1]",
        "rates[floor(x / 2)] * y + rates[-ceil(y / 2)]",
        "if x > 0 and ln(x) < 1 then 1 / (1 + x) + x * ln(x) else if x > 9 then 1 / 0 else 0",
        "x * solve(bimatrix([[1, 0]], [[1, 0]])).leader_utility",
    ] {
        assert!(agrees(formula), "{formula} was not compiled");
    }
}

#[test]
fn the_rest_is_interpreted_and_says_so() {
    for formula in [
        "from_rhai(x) - 3 * from_rhai(y)",
        "settle(x) + y",
        "median([x, y, 1.7])",
        "{ let side = if x > y then \"left\" else \"right\"; if side == \"left\" then y else x }",
        "sum([v for v in [x, y] if v > 1.2])",
    ] {
        assert!(!agrees(formula), "{formula} was compiled");
    }
}

#[test]
fn a_branch_fails_only_where_it_is_taken() {
    for (formula, words) in [
        ("{ let unused = ln(x); y }", "x = 0 and"),
        ("if x > 0.5 then 1 / 0 else y", "division by zero"),
        (
            "{ let d = x - y; assert d < 0.9, \"too far\"; d }",
            "too far",
        ),
        ("clamp(1, x, y)", "`low` is above `high`"),
        ("([1, 2])[floor(3 * x)]", "x = 0.75"),
        ("min(exp(1000 * x), 1)", "too large"),
        ("exp(1000 * x) / (1 + exp(1000 * x))", "too large"),
    ] {
        let ran = run(&format!(
            "game g {{ leader actions x between 0 and 1; follower actions y between 0 and 1
              leader payoffs {formula}; follower payoffs y }}
            solve(g)"
        ));
        assert!(
            ran.status > 0 && ran.err.contains(words),
            "{formula}: {ran:?}"
        );
    }
}
