//! Comprehensions, lambdas, indexing and the functions on lists.

use std::cmp::Ordering;

use num_traits::ToPrimitive;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};

use crate::awkward_games::ratio;
use crate::oracle::Ratio;
use crate::support::{Folder, holds, run, shows};

#[test]
fn comprehensions_nest_in_the_order_written_and_keep_their_names_to_themselves() {
    shows(
        "let x = 10
        [[x, y] for x in 1 to 3 if x != 2 for y in x to 3
           if y != 2]
        [x for x in [x, x + 1]]; x
        [[i * j for j in 1 to i] for i in 1 to 2]
        [if r.n > 1 then r.n else 0 for r in table({n: [1, 2]})]
        [x -1 for x in []]",
        &[
            "[[1,1],[1,3],[3,3]]",
            "[10,11]",
            "10",
            "[[1],[2,4]]",
            "[0,2]",
            "[]",
        ],
    );
    // Each `if` ends with its list, so they do not add up to a deep nesting.
    holds(&"assert [x for x in [1] if true] == [1]\n".repeat(300));
}

#[test]
fn a_lambda_keeps_the_locals_around_it_and_sees_globals_as_they_are() {
    shows(
        "let fs = [x => x + k for k in [1, 10]]
        [f(0) for f in fs]
        fn curried(a) = b => c => { let d = a * 100; () => d + b * 10 + c }
        curried(1)(2)(3)()
        let level = 1; let above = x => x > level; let level = 5
        above(3)
        let factorial = n => if n == 0 then 1 else n * factorial(n - 1)
        factorial(5)
        ((a, b) => a - b)(b: 1, a: 3)
        experiment { sweep k in 1 to 2; trials 2; measure s = sum(map([1, 2], x => x * k)) as max }.s",
        &["[1,10]", "123", "false", "120", "2", "[3,6]"],
    );
    run("fn wrap(f, n) = if n == 0 then f else wrap(x => f(x), n - 1); wrap(abs, 4000)")
        .fails(2, "levels of nesting");
}

#[test]
fn a_payoff_is_a_formula_even_if_only_a_lambda_or_a_block_uses_the_action() {
    shows(
        "game g {
          leader actions q in 1 to 2; follower actions r in 1 to 2
          leader payoffs sum(map([1, 2], k => k * q))
          follower payoffs { let d = q - r; d * d }
        }
        [g.leader_payoffs, g.follower_payoffs]
        let rows = [[1, 2]]
        game h { leader payoffs [r for r in rows]; follower payoffs [2 * r for r in rows] }
        h.follower_payoffs",
        &["[[[3,3],[6,6]],[[0,1],[1,0]]]", "[[2,4]]"],
    );
}

#[test]
fn a_block_runs_its_lines_in_order() {
    shows(
        "let a = 1
        fn f(x) = {
          let a = a + x; print(a)
          let a = a * 2
          assert a > 0
          {a: a, \"b c\": {}, if: none}
        }
        f(2); a",
        &["\"3\"", r#"{"a":6,"b c":{},"if":null}"#, "1"],
    );
    run("{ let a = 1; assert a == 2; a }").fails(1, "assertion failed");
}

#[test]
fn new_words_and_built_ins_leave_a_scripts_own_names_alone() {
    shows(
        "fn late(xs) = [sort(xs), dot(1, 2, 3), sum(xs)]
        let sort = max; let sum = 0
        rhai { fn dot(a, b, c) { a + b + c } }
        late([1, 5])
        let for = 2; let pi = 3
        game g { leader payoffs [for pi; 1 for]; follower payoffs [1 0; 0 1] }
        [g.leader_payoffs, [for for for in [for]]]
        rhai { fn area(r) { r * r } show(pi * area(2)); }",
        &["[5,6,6]", "[[[2,3],[1,2]],[2]]", "12"],
    );
}

#[test]
fn indexing() {
    shows(
        "let xs = [10, 20, 30, 40]; let n = 0
        [xs[-4], xs[[3, 0, -1]], xs[1 to -2], xs[-2 to -1], xs[0 to n - 1], xs[4 to -1], xs[xs > 20]]
        let A = [[1, 2, 3], [4, 5, 6]]
        [A[1, -1], A[0 to 1, 1], A[[1], [2, 0]], A[A > 2], A[[false, true], 1 to -1]]
        let t = table({n: [1, 2], u: [[5, 6], [7, 8]]})
        [t[-1, \"n\"], t[t.n > 1, \"u\"], t[0, [\"u\"]], t[[\"u\", \"n\"]][0], t[1, 1, 0], t[t.n > 5]]",
        &[
            "[10,[40,10,40],[20,30],[30,40],[],[],[30,40]]",
            "[6,[2,5],[[6,4]],[3,4,5,6],[[5,6]]]",
            r#"[2,[[7,8]],{"u":[5,6]},{"u":[5,6],"n":1},7,[]]"#,
        ],
    );
    shows(
        "let xs = 1 to 5; let n = 2
        [xs[0 to -1 step 2], xs[-1 to 0 step -2], xs[-2 to len(xs) - 1], xs[0 to -n - 1], xs[-1 to 1]]",
        &["[[1,3,5],[5,3,1],[4,5],[1,2,3],[]]"],
    );
    for (index, words) in [
        ("-3", "out of range"),
        ("0 to 2", "out of range"),
        ("[true]", "1 truth value for 2 items"),
        ("[true, 1]", "true or false"),
        ("0, 0", "a list or a table"),
    ] {
        run(&format!("[1, 2][{index}]")).fails(2, words);
    }
    run("rhai { table([\"a\"], [[1], [2]])[-3] }").fails(2, "out of range");
}

#[test]
fn a_sheets_headings_follow_its_rows_and_columns() {
    Folder::new()
        .with("m.csv", ",l,m,r\nu,1,2,3\nd,4,5,6\n")
        .run(
            "let A = read_matrix(\"m.csv\")
            fn names(B) = [zero_sum(B).leader_actions, zero_sum(B).follower_actions]
            names(transpose(A)); names(reverse(A)[[0], [2, 0]]); names(dot(A, transpose(A)))",
        )
        .shows(&[
            r#"[["l","m","r"],["u","d"]]"#,
            r#"[["d"],["r","l"]]"#,
            r#"[["u","d"],["u","d"]]"#,
        ]);
}

/// `null` comes last whatever the direction.
fn order(a: &Value, b: &Value, sign: fn(Ordering) -> Ordering) -> Ordering {
    match (a, b) {
        (Value::Array(a), Value::Array(b)) => (a.iter().zip(b))
            .map(|(a, b)| order(a, b, sign))
            .find(|order| order.is_ne())
            .unwrap_or(sign(a.len().cmp(&b.len()))),
        (Value::String(a), Value::String(b)) => sign(a.chars().cmp(b.chars())),
        (Value::Number(a), Value::Number(b)) => sign(a.as_i128().cmp(&b.as_i128())),
        _ => a.is_null().cmp(&b.is_null()),
    }
}

/// The keys tie often, share long starts, and differ where floats cannot tell.
#[test]
fn sort_is_the_stable_sort_and_unique_keeps_the_firsts() {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(1);
    for kind in 0..5 {
        let mut part = |kind: usize| match (kind, random.random_range(0..8)) {
            (_, 0) => Value::Null,
            (0, _) => {
                json!([-1, 0, 1_i128 << 70][random.random_range(0..3)] + random.random_range(-2..3))
            }
            _ => {
                let pieces = ["", "a", "é", "site number "];
                let count = random.random_range(0..4);
                json!(
                    (0..count)
                        .map(|_| pieces[random.random_range(0..4)])
                        .collect::<String>()
                )
            }
        };
        let keys: Vec<Value> = (0..600)
            .map(|at| match kind {
                0 | 1 => part(kind),
                2 => json!([part(1), part(0)]),
                3 => (0..at % 4).map(|_| part(0)).collect(),
                _ => json!([[part(0), part(1)], part(1)]),
            })
            .collect();
        let script = format!(
            "let keys = {}; let all = 0 to len(keys) - 1
            sort(all, by: i => keys[i]); sort(all, by: i => keys[i], descending: true)
            sort(table({{key: keys, i: all}}), by: \"key\").i; unique(keys)",
            json!(keys).to_string().replace("null", "none")
        );
        let sorted = |sign| {
            let mut positions: Vec<usize> = (0..keys.len()).collect();
            positions.sort_by(|&a, &b| order(&keys[a], &keys[b], sign));
            json!(positions)
        };
        let firsts = (0..keys.len()).filter(|&at| !keys[..at].contains(&keys[at]));
        let firsts = firsts.map(|at| keys[at].clone()).collect();
        let rising = sorted(|order| order);
        let expected = [rising.clone(), sorted(Ordering::reverse), rising, firsts];
        assert_eq!(run(&script).values(), expected, "kind {kind}");
    }
    shows(
        "let keys = [none, [], [none, 2], [1], [none]]; sort(keys); sort(keys, descending: true)",
        &[
            "[[],[1],[null],[null,2],null]",
            "[[1],[null,2],[null],[],null]",
        ],
    );
    shows(
        "unique([1/3, sqrt(1) / 3, 0, -0 * sqrt(1), {a: 1, b: 2}, {b: 2, a: 1}, true, 1])
        sort([sqrt(2), -1e400, 1/3, -sqrt(2), 1e400]) == [-1e400, -sqrt(2), 1/3, sqrt(2), 1e400]",
        &[r#"[0.3333333333333333,0,{"a":1,"b":2},true,1]"#, "true"],
    );
}

#[test]
fn summaries_and_products_agree_with_exact_arithmetic() {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(2);
    for count in 2..20_i64 {
        // The offset would leave floats with no digits of the spread.
        let offset = ratio(1 << 62, 1);
        let mut xs: Vec<Ratio> = (0..count)
            .map(|_| &offset + ratio(random.random_range(-9..9), random.random_range(1..5)))
            .collect();
        let share = ratio(random.random_range(0..=7), 7);
        let written: Vec<String> = xs.iter().map(Ratio::to_string).collect();
        let shown = run(&format!(
            "let xs = [{}]; std(xs); [argmin(xs), argmax(xs)]
            as_fraction([median(xs), quantile(xs, {share}), cumsum(xs)[-1], dot(xs, xs),
                         dot(dot(transpose([xs]), [xs]), xs)[0]])",
            written.join(", ")
        ))
        .values();
        let first = |best: Option<&Ratio>| xs.iter().position(|x| Some(x) == best);
        assert_eq!(
            shown[1],
            json!([first(xs.iter().min()), first(xs.iter().max())])
        );
        let (sum, squares) = (xs.iter().sum::<Ratio>(), crate::oracle::dot(&xs, &xs));
        let variance = (&squares - &sum * &sum / ratio(count, 1)) / ratio(count - 1, 1);
        let deviation = variance.to_f64().unwrap().sqrt();
        assert!((shown[0].as_f64().unwrap() - deviation).abs() <= 1e-14 * deviation);
        let cubic = &xs[0] * &squares;
        xs.sort();
        let quantile = |share: Ratio| {
            let place = share * ratio(count - 1, 1);
            let [low, high] = [place.floor(), place.ceil()].map(|at| &xs[at.to_usize().unwrap()]);
            low + (high - low) * place.fract()
        };
        let expected = [quantile(ratio(1, 2)), quantile(share), sum, squares, cubic];
        assert_eq!(shown[2], json!(expected.map(|value| value.to_string())));
    }
    holds(
        "assert std([1e-200, 3e-200] * sqrt(1)) * 1e200 == sqrt(2) within 1e-15
        assert median([1e308, 1.5e308] * sqrt(1)) == 1.25e308
        assert dot([[1, 2], [3, 4]] * sqrt(1), [[0, 1], [1/2, 0]]) == [[1, 1], [2, 3]]
        assert clamp([[0, 5], [9, 1/3]], [1, none], 4) == [[1, 4], [4, 1/3]]",
    );
    run("clamp(1, [0, 3], 2)").fails(2, "`low` is above `high`");
}

#[test]
fn subsets_and_allocations_are_those_that_brute_force_finds() {
    holds(
        "let triples = [[a, b, c] for a in 0 to 6 for b in 0 to 6 for c in 0 to 6]
        experiment {
          sweep n in 0 to 6
          assert allocations(n, 3) == filter(triples, t => sum(t) == n)
          assert subsets(0 to n, 3) == filter(triples, t => t[0] < t[1] and t[1] < t[2] and t[2] <= n)
        }
        assert [subsets([], 0), allocations(7, 1), subsets([2, 2], 1)] == [[[]], [[7]], [[2], [2]]]
        assert len(subsets(1 to 300, 299)) == 300",
    );
}

#[test]
fn what_is_past_the_limits_is_refused_and_endless_loops_can_be_stopped() {
    for script in [
        "subsets(1 to 100, 50)",
        "allocations(1e18, 1e18)",
        "allocations(0, 1e9)",
        "sample([1], 1e12)",
        "dot(transpose([1 to 1e5]), [1 to 1e5])",
        "let xs = 1 to 1e5; [xs for x in xs]",
        "let xs = 1 to 1e5; map(xs, x => xs)",
        "let xs = 1 to 1e5; [xs][0 * xs]",
        "let xs = 1 to 1e5; experiment { trials 1e15; measure all = xs as list }",
        "pivot(table({a: 1 to 1e4, b: 1 to 1e4, c: 0}), \"a\", \"b\", \"c\")",
    ] {
        run(script).fails(2, "limit of 20,000,000");
    }
    for script in [
        "[x for x in xs for y in xs for z in xs if false]",
        "filter(xs, x => filter(xs, y => filter(xs, z => false) != []) != [])",
    ] {
        let script = format!("let xs = 1 to 1e4; {script}");
        let ran = Folder::new().stk(&["--timeout", "0.2", "-e", &script]);
        // Work that had to be abandoned would have no place.
        ran.fails(2, "timeout").fails(2, "<-e>:1:");
    }
}

#[test]
fn samples_follow_their_weights() {
    holds(
        "let draws = sample([0, 1, 2, 3], 40000, weights: [1e308, 0, 1e308, 0.5e308])
        assert [mean([d == k for d in draws]) for k in 0 to 3] == [0.4, 0, 0.4, 0.2] within 0.01
        assert position(draws, 1) == none
        assert mean(sample(table({x: [0, 1]}), 40000).x) == 1/2 within 0.01
        game g { leader actions a, never, b; payoffs [(2, -2) (-1, 1); (-9, 9) (-9, 9); (-1, 1) (1, -1)] }
        assert mean([d == \"a\" for d in sample(solve(g), 40000)]) == 0.4 within 0.01
        assert sort(unique(sample(solve(g), 100))) == [\"a\", \"b\"]",
    );
    for weights in ["[1]", "[0, 0]", "[2, -1]"] {
        run(&format!("sample([1, 2], 1, weights: {weights})")).fails(2, "`weights` of `sample`");
    }
}

/// Each draw inverts one `uniform`, whose draws are pinned.
#[test]
fn sample_keeps_its_draws() {
    holds(
        "seed 3; let us = [uniform() for i in 1 to 200]
        seed 3; assert sample(0 to 9, 100) == floor(10 * us[0 to 99])
        assert sample([false, true], 100, weights: [1, 3]) == (us[100 to -1] > 1/4)",
    );
}

#[test]
fn median_std_and_list_see_every_case_in_order_on_any_number_of_threads() {
    let script = "let t = experiment {
          trials 3001; let x = uniform(); sweep k in 1 to 2; group high = x > 1/2
          measure all = k * x as list; measure middle = [k * x, 1/3] as median
          measure spread = 1e6 + k * x as std; measure kinds = {k: k} as list
        }
        assert t.middle == [[median(r.all), 1/3] for r in t] and as_fraction(t[0].middle[1]) == \"1/3\"
        assert t.spread == map(t.all, std) within 1e-9
        assert map(t.all, len) == t.trials and unique(t[2].kinds) == [{k: 2}]
        let first = experiment { seed 1; trials 9000; measure x = uniform() as list }.x[0]
        assert experiment { seed 1; trials 9000; let x = uniform(); find x == first[8000] }.trial == 8001
        t";
    let on = |jobs| {
        Folder::new()
            .stk(&["--jobs", jobs, "--format", "json", "-e", script])
            .values()
    };
    assert_eq!(on("1"), on("3"));
    shows(
        "experiment { measure a = 5 as list; measure b = 5 as std; measure c = 5 as median }",
        &[r#"[{"a":[5],"b":null,"c":5}]"#],
    );
}

#[test]
fn rhai_calls_the_new_built_ins_and_keeps_its_own() {
    shows(
        "fn twice(f) = x => f(f(x))
        rhai {
          fn turn(r) { 2 * pi * r }
          let half = |x| x * pi / 2;
          show([turn(1) / half.call(1), sin(0), log2(8), log(100.0), twice(|x| x + 1).call(0)]);
          let t = table(#{ a: [2, 1], b: [3, 4] });
          show([sort(t, #{ by: \"a\" }).b, filter(t, |r| r.a > 1).b, map(t, |r| r.a), t[[\"b\"]][-1].b]);
          show(table(#{ columns: [\"n\"], rows: [[1]] }));
          let xs = [1, 3, 2];
          show(sort(xs, #{ descending: true })); xs.sort(); show(xs);
        }",
        &["[4,0,3,2,2]", "[[4,3],[3],[2,1],4]", r#"[{"n":1}]"#, "[3,2,1]", "[1,2,3]"],
    );
}

#[test]
fn unique_tells_games_and_results_apart_as_equality_does() {
    shows(
        "let g = zero_sum([[0, 1/3]])
        game line(top) { leader actions q between 0 and top; follower actions r in [0]; payoffs (q, r) }
        fn guarded(n) = security({defender_covered: 0, defender_uncovered: [-1, -2], attacker_covered: 0, attacker_uncovered: [1, 2]}, n)
        let different = [g, satisfy(g, 1), satisfy(g, 2), line(1), line(2), guarded(1), guarded(2), types([g, g], [0.5, 0.5]),
          solve(g), solve(line(1)), table({a: [1/3]})]
        let again = [zero_sum([[0 * sqrt(2), sqrt(1) / 3]]), line(1), guarded(2), types([g, g], [1/2, 1/2]), solve(g), table({a: [sqrt(1) / 3]})]
        len(unique(concat(different, again)))
        len(unique([zero_sum([[k % 20000]]) for k in 1 to 30000]))",
        &["11", "20000"],
    );
}
