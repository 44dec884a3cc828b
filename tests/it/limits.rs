use crate::support::{Folder, holds, repository, run};

#[test]
fn past_a_limit_the_refusal_is_clear() {
    let scripts = [
        format!("{}1{}", "(".repeat(100_000), ")".repeat(100_000)),
        format!("rhai {{ {}1{} }}", "[".repeat(100_000), "]".repeat(100_000)),
        vec!["1"; 300_000].join(" + "),
        vec!["1"; 100_000].join("^"),
        format!("{}1", "-".repeat(100_000)),
        format!("{}true", "if ".repeat(100_000)),
        format!("fn f(n) = f(n){}\nf(0)", " + 1".repeat(1900)),
    ];
    let short = [
        "random(1000000, 1000000)",
        "0 to 1e15",
        "linspace(0, 1, 1e12)",
        "9^9^9^9",
        "1e999999999",
        "fn square(x) = square(x * x)\nsquare(3)",
        "fn double(x) = double([x, x])\ndouble(1)",
        "fn longer(x) = longer(text(x, x))\nlonger(\"a\")",
        "fn a(n) = b(n)\nrhai { fn b(n) { a(n) } }\na(1)",
        "game g { leader actions a in 1 to 1e5; follower actions b in 1 to 1e5; payoffs (a, b) }",
        "let g = random(300, 300); experiment { sweep k in 1 to 1e5; measure kept = g }",
        "solve(random(300, 300), method: \"single_lp\")",
        "rhai { let s = \"x\"; loop { s += s; } }",
        "rhai { let a = [1]; loop { a.push(a); } }",
        "rhai { fn f(n) { f(n + 1) } f(0) }",
        "rhai { let f = || 0; for i in 0..200000 { let g = f; f = || g.call(); } }",
        "rhai { fn wrap(g) { || g.call() } let f = || 0; loop { f = wrap(f); } }",
        "rhai { let node = #{}; loop { let old = node; node = #{ size: 1, next: [|| old] }; } }",
        "fn same(f) = f\nrhai { let f = || 0; loop { let g = same(f); f = || g; } }",
    ];
    for script in scripts.iter().map(String::as_str).chain(short) {
        assert!(run(script).fails(2, "past the limit").err.len() < 2000);
    }
    let header = "NFG 1 R \"\" { \"A\" \"B\" } { 1000000 99999999999999999999999 } 1 2";
    Folder::new()
        .with("g.nfg", header)
        .run("load(\"g.nfg\")")
        .fails(2, "past the limit");
}

#[test]
fn just_inside_the_limits_all_is_well() {
    holds(
        "rhai { let f = || 0; for i in 0..49000 { let g = f; f = || g; } let n = 1; }\nassert n == 1",
    );
    holds(&format!(
        "assert {}1{} == {} - 1899",
        "(".repeat(190),
        ")".repeat(190),
        vec!["1"; 1900].join(" + ")
    ));
    holds(
        "fn depth(n) = if n == 0 then 0 else 1 + depth(n - 1)\nassert depth(4900) == 4900 and 10^19000 > 0",
    );
    holds(
        "rhai { fn depth(n) { if n == 0 { 0 } else { 1 + depth(n - 1) } } let a = []; for i in 0..100000 { a.push(i); } }\nassert depth(400) + len(a) == 100400",
    );
}

#[test]
fn a_timeout_stops_every_kind_of_long_work() {
    for script in [
        "rhai { loop { try { loop {} } catch {} } }",
        "rhai { sleep(1000); }",
        "experiment { trials 1e15; measure u = 1 }",
        "nash(random(40, 40))",
        "fn run(g) = experiment { seed 1; sweep k in [1]; measure r = learn(g, rounds: 9) }.r\nlet g = random(700, 700, correlation: -0.999)\nrun(g) == run(g)",
        "learn(random(5, 5), rounds: 1e15)",
        "solve(random(1500, 1500, correlation: -1), exact: true)",
        "fn slow(n) = if n == 0 then 0 else slow(n - 1) + slow(n - 1)\nslow(100)",
    ] {
        Folder::new()
            .stk(&["run", "--timeout", "0.2", "-e", script])
            .fails(2, "timeout");
    }
}

#[test]
fn the_manual_states_every_limit() {
    let [source, manual] = ["src/base/limits.rs", "docs/formats.md"]
        .map(|path| std::fs::read_to_string(repository(path)).unwrap());
    let limits: Vec<&str> = source
        .split("Limit::new(")
        .skip(1)
        .map(|rest| rest.split(',').next().unwrap().trim())
        .collect();
    assert!(limits.len() > 10);
    for limit in limits {
        assert!(
            manual.contains(&format!("| {} |", limit.replace('_', ","))),
            "{limit} is not in docs/formats.md"
        );
    }
}

#[cfg(unix)]
#[test]
fn a_timeout_ends_even_work_that_cannot_be_told_to_stop() {
    let folder = Folder::new()
        .with("a.stk", "read_matrix(\"pipe.csv\")")
        .with("b.stk", "assert true");
    // Opening a pipe that nobody writes to never returns.
    assert!(
        std::process::Command::new("mkfifo")
            .arg(folder.path("pipe.csv"))
            .status()
            .unwrap()
            .success()
    );
    folder
        .stk(&["a.stk", "--timeout", "0.2"])
        .fails(2, "timeout");
    let ran = folder
        .stk(&["test", "a.stk", "b.stk", "--timeout", "1"])
        .fails(1, "timeout");
    assert!(ran.out.ends_with("1 passed, 1 failed\n"), "{ran:?}");
}

#[test]
fn values_that_together_fill_the_memory_are_refused() {
    let many: String = (0..60)
        .map(|n| format!("let x{n} = 1 to 1000000\n"))
        .collect();
    for script in [
        &many,
        "fn hold(n, kept) = if n == 0 then 0 else hold(n - 1, 1 to 1000000)\nhold(60, 0)",
        "rhai { let kept = []; for i in 0..100 { let a = []; a.pad(1000000, i); try { kept.push(|| a); } catch {} } }",
    ] {
        let folder = Folder::new()
            .with("a.stk", script)
            .with("b.stk", "assert len(1 to 1000000) > 0");
        folder
            .stk(&["a.stk", "--memory", "0.2"])
            .fails(2, "past the limit on memory")
            .fails(2, "a.stk:");
        let ran = folder
            .stk(&["test", "a.stk", "b.stk", "--memory", "0.2"])
            .fails(1, "memory");
        assert!(ran.out.ends_with("1 passed, 1 failed\n"), "{ran:?}");
    }
}
