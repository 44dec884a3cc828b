use crate::support::{Folder, holds, run, shows};

/// The same bytes and status on one thread and on several.
#[track_caller]
fn on_any_jobs(script: &str) -> crate::support::Ran {
    let [one, three, eight] = ["1", "3", "8"]
        .map(|jobs| Folder::new().stk(&["--jobs", jobs, "--format", "json", "-e", script]));
    for other in [&three, &eight] {
        assert_eq!(
            (one.status, &one.out, &one.err),
            (other.status, &other.out, &other.err)
        );
    }
    one
}

#[test]
fn columns_come_in_order_and_the_first_sweep_varies_slowest() {
    shows(
        "experiment { sweep a in [2, 1]; measure twice = 2 * a; sweep b in 1 to a; where a + b < 4 }",
        &[r#"[{"a":2,"b":1,"twice":4},{"a":1,"b":1,"twice":2}]"#],
    );
    shows(
        "experiment { trials 4; sweep a in [\"x\"]; group big = true; measure m = 3; measure s = 1/3 as sum }",
        &[r#"[{"a":"x","big":true,"share":1,"m":3,"m_se":0,"s":1.3333333333333333,"trials":4}]"#],
    );
}

#[test]
fn clauses_nest_in_the_order_written() {
    holds(
        "let same = experiment { trials 50; let u = uniform(0, 1); sweep k in 1 to 2; measure v = u }
        let fresh = experiment { sweep k in 1 to 2; trials 50; measure v = uniform(0, 1) }
        assert same[0].v == same[1].v and fresh[0].v != fresh[1].v",
    );
}

#[test]
fn means_and_errors_match_the_sums_they_come_from() {
    holds(
        "let r = experiment {
          trials 9000
          let u = uniform(0, 1)
          measure far = 1e9 + u; measure total = u as sum; measure squares = u^2 as sum; measure pair = [u, u < 2]
        }[0]
        assert [r.far - 1e9, r.pair] == [r.total / 9000, [r.total / 9000, 1]] within 1e-6
        assert r.far_se == sqrt((r.squares - r.total^2 / 9000) / 8999 / 9000) within 1e-8",
    );
}

#[test]
fn groups_share_out_the_trials_that_count() {
    holds(
        "let r = experiment { trials 20000; let u = uniform(0, 4); where u > 1; group whole = floor(u); measure least = u as min }
        assert r.whole == [1, 2, 3]
        assert [r.share, r.least] == [[1/3, 1/3, 1/3], [1, 2, 3]] within 0.02
        assert r.share == r.trials / sum(r.trials) within 1e-12",
    );
}

#[test]
fn an_experiments_own_seed_leaves_the_scripts_stream_alone() {
    let values = run(
        "fn own() = experiment { seed 3; trials 5; measure u = uniform(0, 1) }.u
        uniform(0, 1); seed 0; own(); uniform(0, 1); own()",
    )
    .values();
    assert_eq!((&values[0], &values[1]), (&values[2], &values[3]));
}

#[test]
fn results_and_prints_are_the_same_for_any_jobs() {
    let ran = on_any_jobs(
        "experiment {
          sweep n in [2, 3]; trials 3000; let g = random(n, 4); group r = solve(g).response
          sweep t in [0.2, 0.7]; measure v = solve(satisfy(g, t)).leader_utility
          measure inner = experiment { trials 2; measure u = normal(0, 1) }[0].u
        }
        experiment { sweep k in 1 to 600; let said = print(k) }.k[599]",
    );
    assert!(
        ran.succeeds()
            .out
            .lines()
            .skip(1)
            .take(600)
            .eq((1..=600).map(|k| format!("\"{k}\"")))
    );
}

#[test]
fn the_first_failure_in_order_is_the_one_reported() {
    on_any_jobs("experiment { sweep k in 1 to 5000; assert k < 1234 }").fails(1, "at k = 1234");
}

#[test]
fn find_gives_the_first_case_and_stops() {
    let found = on_any_jobs(
        "experiment { sweep a in 1 to 3; trials 1e15; let u = uniform(0, 1); find u < 1e-4 }",
    )
    .values();
    let trial = found[0]["trial"].as_u64().unwrap();
    let earlier = format!(
        "experiment {{ sweep a in [1]; trials {}; let u = uniform(0, 1); find u < 1e-4 }}",
        trial - 1
    );
    assert_eq!(found[0]["a"], 1);
    shows(&earlier, &["null"]);
}

#[test]
fn shrink_keeps_the_property_and_can_be_saved() {
    holds(
        "fn hurts(g) = solve(satisfy(g, 1/2)).leader_utility < solve(g).leader_utility - 1e-6
        let all_small = experiment {
          sweep attempt in 1 to 20
          let small = shrink(experiment { trials 1e6; let g = random(6, 6); find hurts(g) }.g, hurts)
          assert hurts(small) and round(small.leader_payoffs, 2) == small.leader_payoffs
          assert len(small.leader_actions) * len(small.follower_actions) <= 9
          measure game = small
        }
        save(all_small[0].game, \"small.stk\")
        import \"small.stk\"
        assert hurts(small)",
    );
}
