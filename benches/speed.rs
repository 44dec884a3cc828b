//! `cargo bench`: the hot paths through the library, to catch a slowdown while
//! working on them. For the comparisons with other tools, use `benches/run`.

use divan::Bencher;

fn main() {
    divan::main();
}

/// Times `script` in a session that has run `setup`.
fn time(bencher: Bencher, setup: &str, script: &str) {
    let mut session = stk::Session::new();
    session.run(setup).expect("the setup runs");
    bencher.bench_local(|| session.run(script).expect("the script runs"));
}

#[divan::bench(sample_count = 10)]
fn six_simulations(bencher: Bencher) {
    time(bencher, "", include_str!("scripts/simulations.stk"));
}

#[divan::bench(sample_count = 10)]
fn rhai_sweep(bencher: Bencher) {
    time(bencher, "", include_str!("scripts/first_sweep.stk"));
}

#[divan::bench(args = ["dense", "good_lp", "exact"], sample_count = 10)]
fn thousand_solves(bencher: Bencher, backend: &str) {
    let measure =
        format!("measure value = solve(random(10, 10), backend: \"{backend}\").leader_utility");
    time(
        bencher,
        "",
        &format!("experiment {{ seed 1; trials 1000; {measure} }}"),
    );
}

#[divan::bench(args = [50, 500, 2000], sample_count = 10)]
fn uniform_game(bencher: Bencher, size: usize) {
    time(
        bencher,
        &format!("let g = random({size}, {size})"),
        "solve(g).leader_utility",
    );
}

#[divan::bench(args = [50, 150], sample_count = 10)]
fn opposed_game(bencher: Bencher, size: usize) {
    time(
        bencher,
        &format!("let g = random({size}, {size}, correlation: -0.98)"),
        "solve(g).leader_utility",
    );
}

#[divan::bench(args = ["conditional", "unconditional", "reinforcement", "hedge", "exp3", "fictitious", "matching_plus"], sample_count = 10)]
fn million_rounds(bencher: Bencher, rule: &str) {
    let run =
        format!("learn(g, leader: \"{rule}\", follower: \"{rule}\", rounds: 1e6).leader_utility");
    time(bencher, "let g = random(10, 7)", &run);
}

#[divan::bench(args = [6, 10], sample_count = 10)]
fn all_equilibria(bencher: Bencher, size: usize) {
    time(
        bencher,
        &format!("let g = random({size}, {size})"),
        "len(nash(g))",
    );
}
