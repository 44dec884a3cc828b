use crate::support::{ENTRY, Folder, holds, run, shows};

#[test]
fn numbers_enter_as_the_manual_says() {
    shows(
        &format!(
            "{ENTRY}let whole = 2; let part = 1/2; let mixed = [1, 1/2]; let grid = linspace(0, 2, 3); let counts = [1, 2]
            rhai {{ let kinds = [whole, part, mixed[0], grid[1], counts[0], entry.leader_payoffs[0][0],
                solve(entry, #{{ exact: true, commit: \"pure\" }}).leader_utility].map(|x| type_of(x)); }}
            kinds"
        ),
        &[r#"["i64","f64","f64","f64","i64","f64","f64"]"#],
    );
}

#[test]
fn a_real_quantity_is_a_float_even_when_taken_out_of_its_list() {
    holds(&format!(
        "{ENTRY}rhai {{ fn half(x) {{ x / 2 }} let mixed = sweep(\"t\", [0.5, 1], 1, |t| t / 2).value; }}
        assert experiment {{ sweep t in linspace(0, 1, 3); measure h = half(1 - t) }}.h == [0.5, 0.25, 0]
        assert [half(entry.leader_payoffs[1][1]), half(nash(entry)[0].follower_utility), half(3)] == [1.5, 0.5, 1]
        assert mixed == [0.25, 0.5]"
    ));
}

#[test]
fn only_what_a_block_changes_comes_back() {
    shows(
        "let third = 1/3; let count = 1
        rhai { count += 1; let twice = third * 2; let options = #{ a: 1 }; let nothing = (); }
        rhai { options.b = 2; }
        [as_fraction(third), count, twice > 0.66, options.b, nothing]",
        &[r#"["1/3",2,true,2,null]"#],
    );
}

#[test]
fn functions_cross_in_both_directions() {
    holds(
        "game market(size, cost = 0) { leader actions q in 0 to size; follower actions r in 0 to size; payoffs (profit(q, r, cost), r) }
        fn apply(f, x) = f(x)
        fn half(x) = x / 2
        rhai { fn profit(q, r, cost) { q * (6 - q - r - cost) } }
        rhai {
          let offset = 10;
          let shifted = |x| x + offset;
          let results = [market(2, #{ cost: 1 }).leader_payoffs[1][0], apply(shifted, 1), apply(half, 3), half.call(1), profit(1, 1, 1)];
        }
        assert results == [4, 11, 1.5, 0.5, 3] and shifted(5) == 15",
    );
}

#[test]
fn a_scripts_function_shadows_a_built_in_and_rhais_own_keep_their_meaning() {
    shows(
        "fn random(a, b) = a + b
        rhai { print(random(1, 2)); print([1, 2].len() + len(\"abc\") + abs(-1)); print([2, 4].all(|x| x % 2 == 0)); print(max([1, 5])); }",
        &["\"3\"", "\"6\"", "\"true\"", "\"5\""],
    );
}

#[test]
fn braces_in_strings_and_comments_do_not_end_the_block() {
    shows(
        "rhai {\n // }\n /* } /* } */ } */ let größe = \"}\" + '}' + `}${ #{ a: \"}\" }.a }` + #\"}\"#;\n}\ngröße",
        &["\"}}}}}\""],
    );
}

#[test]
fn tables_are_built_and_read_by_row_or_column() {
    shows(
        "rhai {
          let t = table([\"n\", \"square\"]);
          t.push([2, 4]); t.push(#{ square: 9, n: 3 });
          let total = 0;
          for row in t { total += row.square; }
          show(t); show([total, t.len(), t[-1].n, t.square[0]]);
        }",
        &[r#"[{"n":2,"square":4},{"n":3,"square":9}]"#, "[13,2,3,4]"],
    );
}

#[test]
fn a_sweep_is_the_experiment_engine() {
    holds(
        "let declared = experiment { sweep t in [0.2, 0.8]; trials 300; measure v = solve(satisfy(random(3, 3), t)).leader_utility }
        seed 0
        rhai { let swept = sweep(\"t\", [0.2, 0.8], 300, |t| #{ v: solve(satisfy(random(3, 3), t)).leader_utility }); }
        assert swept == declared",
    );
}

#[test]
fn captured_variables_neither_block_nor_vary_with_jobs() {
    let script = "rhai {
      let weights = [1.0, 2.0, 3.0]; let g = random(3, 3); let scale = |x| x * weights[1];
      show(sweep(\"k\", 0..3, 2000, |k| #{ v: scale.call(uniform(0, 1)) * weights.len() * weights[k] + solve(g).leader_utility }));
    }";
    let [one, many] = ["1", "6"].map(|jobs| {
        Folder::new()
            .stk(&["--jobs", jobs, "--format", "json", "-e", script])
            .values()
    });
    assert_eq!(one, many);
}

#[test]
fn a_custom_rule_sees_the_last_round_and_may_keep_state() {
    holds(&format!(
        "{ENTRY}rhai {{
          fn copy(state) {{ if state.other_action == 0 {{ [1, 0] }} else {{ [0, 1] }} }}
          let seen = [];
          let flip = |state| {{ seen.push([state.round, state.regrets.len()]); [state.action, 1 - state.action] }};
          let run = learn(entry, #{{ leader: flip, follower: copy, rounds: 4, start: [[1, 0], [0, 0]] }});
        }}
        assert run.joint == [[1/4, 1/4], [1/2, 0]] and seen == [[1, 2], [2, 2], [3, 2]]"
    ));
}

#[test]
fn curves_types_ties_discovery_and_shrinking_work_in_a_sweep() {
    holds(
        "rhai {
          let checks = sweep(\"t\", [0.3, 0.7], 40, |t| {
            let g = random(3, 3);
            let relaxed = satisfy(g, t);
            let best = solve(relaxed).leader_utility;
            let small = shrink(g, |h| solve(h).leader_utility > 0);
            #{
              curve: max(threshold_curve(g).leader_utility) >= best,
              ties: solve(relaxed, #{ ties: \"pessimistic\" }).leader_utility <= best + 1e-9,
              types: abs(solve(types([g, relaxed], [0, 1])).leader_utility - best) < 1e-9,
              found: discover(relaxed).leader_utility <= best + 1e-9,
              small: small.leader_payoffs[0].len() == 1,
            }
          });
        }
        assert min(checks.curve, checks.ties, checks.types, checks.found, checks.small) == 1",
    );
}

#[test]
fn try_catches_errors_but_not_failed_assertions() {
    shows(
        "rhai { try { random(0, 1); } catch (error) { print(`${error}`.contains(\"rows\")); } }",
        &["\"true\""],
    );
    run("fn check() = experiment { assert 1 == 2 }\nrhai { try { check(); } catch { } }")
        .fails(1, "assertion failed");
}

#[test]
fn a_rhai_file_runs_alone_and_errors_name_its_lines() {
    let folder = Folder::new()
        .with(
            "a.rhai",
            "fn f(x) {\n  x / 0\n}\nprint(len(linspace(0, 1, 3)));",
        )
        .with("b.stk", "import \"a.rhai\"\nrhai { f(1); }");
    folder.stk(&["a.rhai"]).shows(&["3"]);
    folder.stk(&["b.stk"]).fails(2, "a.rhai:2:");
}

#[test]
fn a_closure_sorts_floats_integers_and_truth_values_alike() {
    let script = "rhai {
        let xs = [0.75, 0.1, 0.15, -2.5];
        show(xs.order(|x, y| y - x));
        show(xs.order_by(|x, y| x < y));
        xs.sort(|x, y| x - y);
        show(xs);
        let pairs = [[2, 1], [1, 2], [2, 3], [1, 4]];
        pairs.sort_by(|x, y| x[0] - y[0]);
        show(pairs);
        pairs.dedup(|x, y| x[0] == y[0]);
        show(pairs);
    }";
    let rising = "[-2.5,0.1,0.15,0.75]";
    shows(
        script,
        &[
            "[0.75,0.15,0.1,-2.5]",
            rising,
            rising,
            "[[1,2],[1,4],[2,1],[2,3]]",
            "[[1,2],[2,1]]",
        ],
    );
}

#[test]
fn an_error_in_a_comparison_is_not_swallowed() {
    for method in ["sort", "sort_by", "order", "order_by", "dedup"] {
        let call = |body: &str| {
            run(&format!(
                "rhai {{ let xs = [3, 1, 2]; xs.{method}(|x, y| {body}); }}"
            ))
        };
        call("missing(x)").fails(2, "missing");
        call("\"less\"").fails(2, "this closure must give");
    }
    shows(
        "rhai { let xs = [3, 1, 2]; try { xs.sort(|x, y| { throw 1; }); } catch {} show(xs); }",
        &["[3,1,2]"],
    );
}

#[test]
fn texts_are_padded_and_replaced_within_the_limit() {
    let script = r#"rhai { let s = "é-b"; s.pad(8, "xyz"); s.pad(2, ""); s.replace("xy", "_"); s.replace('-', "+="); show(s); }"#;
    shows(script, &["\"é+=b_z_\""]);
    run(r#"rhai { let s = "a"; s.pad(20, ""); }"#).fails(2, "an empty text cannot pad");
    for old in ["\"x\"", "'x'", "\"\""] {
        run(&format!(
            "rhai {{ let s = \"\"; s.pad(5000000, 'x'); let t = s; s.replace({old}, t); }}"
        ))
        .fails(2, "past the limit");
    }
}

#[test]
fn elementary_functions_and_powers_are_stks_own_to_the_last_bit() {
    holds(
        "let xs = linspace(0.001, 13, 3000)
        rhai { fn raised(x) { let y = x; y **= 1.3; [y, x ** 0.7, 3 ** x] } }
        rhai { let theirs = xs.map(|x| [exp(x), x.ln(), sin(x), cos(x), log(x)] + raised(x)); }
        let ours = [[exp(x), ln(x), sin(x), cos(x), log10(x), x^1.3, x^0.7, 3^x] for x in xs]
        assert theirs == ours
        rhai { let whole = [2 ** 3 ** 2, 2.0 ** 3, 7 / 2]; }
        assert whole == [512, 8, 3]",
    );
}
