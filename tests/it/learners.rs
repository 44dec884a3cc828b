//! The learning rules beyond regret matching: against plain loops on the same
//! draws, and against their known bounds.

use serde_json::Value;

use crate::support::{holds, run, shows};

/// A player as the manual defines it, with nothing done for speed.
struct Learner {
    rule: String,
    /// A whole number for each cell, so that ties are exact.
    payoffs: Vec<f64>,
    stride: usize,
    rate: f64,
    totals: Vec<f64>,
    probabilities: Vec<f64>,
}

fn draw(weights: &[f64], uniform: f64) -> usize {
    let mut mark = uniform * weights.iter().sum::<f64>();
    let passes = |weight: &f64| {
        mark -= weight;
        mark < 0.0
    };
    weights.iter().position(passes).unwrap()
}

fn floats(value: &Value) -> Vec<f64> {
    match value.as_array() {
        Some(items) => items.iter().flat_map(floats).collect(),
        None => vec![value.as_f64().unwrap()],
    }
}

fn extreme(values: &[f64], pick: fn(f64, f64) -> f64) -> f64 {
    values.iter().copied().reduce(pick).unwrap()
}

impl Learner {
    fn next(&mut self, played: usize, cell: usize, draws: &mut impl Iterator<Item = f64>) -> usize {
        let actions = self.totals.len();
        let (least, most) = (
            extreme(&self.payoffs, f64::min),
            extreme(&self.payoffs, f64::max),
        );
        let payoff =
            |action: usize| self.payoffs[cell + action * self.stride - played * self.stride];
        for (action, total) in self.totals.iter_mut().enumerate() {
            match &*self.rule {
                "exp3" if action != played => {}
                "exp3" => *total -= (most - payoff(played)) / self.probabilities[played],
                "matching_plus" => *total = (*total + payoff(action) - payoff(played)).max(0.0),
                _ => *total += payoff(action),
            }
        }
        let best = extreme(&self.totals, f64::max);
        let exponential = |total: &f64| (self.rate * (total - best) / (most - least)).exp();
        let weights = match &*self.rule {
            "hedge" | "exp3" => self.totals.iter().map(exponential).collect(),
            "fictitious" => return self.totals.iter().position(|&total| total == best).unwrap(),
            "matching_plus" if best > 0.0 => self.totals.clone(),
            "satisfaction" if payoff(played) >= 7.0 => return played,
            _ => vec![1.0; actions],
        };
        let total: f64 = weights.iter().sum();
        self.probabilities = weights.iter().map(|weight| weight / total).collect();
        draw(&weights, draws.next().unwrap())
    }
}

/// `payoff` is a rising affine formula in `k`, a whole number from 0 to 9.
fn assert_same_run(sizes: &[usize], payoff: &str, rules: [&str; 2], rate: Option<f64>, seed: u64) {
    const ROUNDS: usize = 3000;
    let names = if sizes.len() == 2 {
        &["leader", "follower"][..]
    } else {
        &["leader", "north", "south"]
    };
    let cells: usize = sizes.iter().product();
    let (mut game, mut cell) = (String::new(), "0".to_owned());
    for (player, size) in sizes.iter().enumerate() {
        let role = if player == 0 || sizes.len() == 2 {
            ""
        } else {
            "follower "
        };
        game += &format!(
            "{role}{} actions a{player} in 0 to {}\n",
            names[player],
            size - 1
        );
        cell = format!("({cell}) * {size} + a{player}");
    }
    let mut played = "g".to_owned();
    for (player, name) in names.iter().enumerate() {
        game += &format!("{name} payoffs payoff(whole[{player}][{cell}])\n");
        if rules[player.min(1)] == "satisfaction" {
            played += &format!(" with {name} satisfied at payoff(7)");
        }
    }
    let ([leader, follower], option) = (
        rules,
        rate.map_or(String::new(), |rate| format!(", rate: {rate}")),
    );
    let shown = run(&format!(
        "seed {seed}; let whole = random({}, {cells}, payoffs: \"integer\", low: 0, high: 9).leader_payoffs
        fn payoff(k) = {payoff}
        game g {{\n{game}}}
        whole
        seed {seed}; [uniform() for k in 1 to {}]
        seed {seed}; learn({played}, leader: {leader:?}, follower: {follower:?}, rounds: {ROUNDS}{option}).joint
        uniform()",
        sizes.len(),
        3 * ROUNDS + 4
    ))
    .values();
    let learner = |player: usize| {
        let (rule, n) = (rules[player.min(1)], sizes[player] as f64);
        let usual = if rule == "hedge" { 8.0 } else { 2.0 / n } * n.ln() / ROUNDS as f64;
        Learner {
            rule: rule.into(),
            payoffs: floats(&shown[0][player]),
            stride: sizes[player + 1..].iter().product(),
            rate: rate.unwrap_or(usual.sqrt()),
            totals: vec![0.0; sizes[player]],
            probabilities: vec![1.0 / n; sizes[player]],
        }
    };
    let mut learners = Vec::from_iter((0..sizes.len()).map(learner));
    let (draws, mut counts) = (&mut floats(&shown[1]).into_iter(), vec![0.0; cells]);
    let first = |learner: &Learner| draw(&learner.probabilities, draws.next().unwrap());
    let mut profile = Vec::from_iter(learners.iter().map(first));
    for _ in 0..ROUNDS {
        let cell: usize = profile
            .iter()
            .zip(&learners)
            .map(|(action, it)| action * it.stride)
            .sum();
        counts[cell] += 1.0;
        for (action, learner) in profile.iter_mut().zip(&mut learners) {
            *action = learner.next(*action, cell, draws);
        }
    }
    let found = Vec::from_iter(
        floats(&shown[2])
            .iter()
            .map(|share| (share * ROUNDS as f64).round()),
    );
    let case = format!("{sizes:?} {payoff} {rules:?} {rate:?} {seed}");
    assert_eq!((found, shown[3].as_f64()), (counts, draws.next()), "{case}");
}

#[test]
fn every_rule_plays_as_its_plain_loop_does() {
    let rules = [
        "hedge",
        "exp3",
        "fictitious",
        "matching_plus",
        "satisfaction",
    ];
    for (seed, (leader, follower)) in (0..).zip(rules.iter().flat_map(|a| rules.map(|b| (a, b)))) {
        assert_same_run(&[5, 4], "k / 10 - 3", [leader, follower], None, seed);
        assert_same_run(&[3, 2, 4], "k", [leader, follower], None, seed);
    }
}

/// Weights underflow and must come back.
#[test]
fn a_high_rate_loses_no_action() {
    for (seed, rate) in (0..).zip([0.0, 0.7, 3.0, 40.0, 150.0, 1000.0].repeat(3)) {
        assert_same_run(&[4, 3], "k", ["hedge", "hedge"], Some(rate), seed);
        assert_same_run(&[4, 3], "k", ["fictitious", "hedge"], Some(rate), seed);
    }
    // Exp3 magnifies rounding until two runs part, so it has no loop here.
    holds(
        "let g = bimatrix([[1, 0], [0, 1]], [[0, 0], [0, 0]])
        fn halves(state) = if state.round < 1000 then [1, 0] else [0, 1]
        assert all([learn(g, leader: \"exp3\", follower: halves, rate: rate, rounds: 2000).leader_utility > 0.99 for rate in [900, 1e300]])",
    );
}

#[test]
fn a_rate_to_match_learns_beside_any_penalty() {
    holds(
        "experiment {
          sweep rule in [\"hedge\", \"exp3\"]
          sweep size in [1e9, 1e17, 1e100]
          let run = learn(bimatrix([[0, 0, 0]], [[0, 1, -size]]), follower: rule, rate: size / 10)
          assert run.follower_strategy[1] > 0.99
          measure share = run.follower_strategy[1]
        }",
    );
}

/// The third row keeps these payoffs off any grid, and the first two tie in
/// every other round.
#[test]
fn fictitious_play_keeps_ties_that_floats_would_break() {
    holds(
        "fn play(rows, rounds) = learn(bimatrix(rows, 0 * rows), leader: \"fictitious\", rounds: rounds,
          follower: s => if s.action == 0 then [0, 1] else [1, 0], start: [[1, 0], [0, 0], [0, 0]]).joint
        let whole = [[3, 0], [1, 2], [-9, -9]]
        assert play(whole, 1001)[1] == [0, 0]
        assert all([play([[3, 0] / d, [1, 2] / d, [-1e12, -1e12]], 1001) == play(whole, 1001) for d in 3 to 20])",
    );
}

/// The greatest gain from one fixed action, summed over the rounds.
const REGRET: &str = "fn regret(g, run) = run.rounds * (
      max(dot(g.leader_payoffs, run.follower_strategy)) - run.leader_utility)
    fn mean_regret(g, rule, other, rounds, rate = none) = experiment {
      trials 20
      measure r = regret(g, learn(g, leader: rule, follower: other, rounds: rounds, rate: rate))
    }.r[0]
    let rows = [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
    let hide = bimatrix(rows, -rows)\n";

#[test]
fn regret_stays_within_the_known_bounds() {
    holds(&format!(
        "{REGRET}let t = 40000
        let bounds = {{hedge: sqrt(t * ln(3) / 2), exp3: sqrt(2 * 3 * t * ln(3)), matching_plus: sqrt(3 * t)}}
        experiment {{
          sweep rule in [\"hedge\", \"exp3\", \"matching_plus\"]
          sweep other in [[0.5, 0.3, 0.2], [0.35, 0.33, 0.32], \"fictitious\", \"matching_plus\"]
          let mean = mean_regret(hide, rule, other, t)
          # Exp3's bound is for a rival who does not react.
          assert mean <= bounds[rule] or rule == \"exp3\" and position([\"fictitious\", \"matching_plus\"], other) != none
          measure regret = mean
        }}
        # The bounds bite: a rate that is ten times too low breaks them.
        assert mean_regret(hide, \"hedge\", [0.5, 0.3, 0.2], t, sqrt(8 * ln(3) / t) / 10) > bounds.hedge
        assert mean_regret(hide, \"exp3\", [0.5, 0.3, 0.2], t, sqrt(2 * ln(3) / 3 / t) / 10) > bounds.exp3"
    ));
}

/// On a diagonal zero-sum game, fictitious self-play has regret of order √t. It
/// has no such bound against a rival who knows it.
#[test]
fn fictitious_play_has_little_regret_only_against_itself() {
    holds(&format!(
        "{REGRET}assert all([mean_regret(hide, \"fictitious\", \"fictitious\", t) <= sqrt(t) for t in [1000, 100000]])
        assert mean_regret(hide, \"fictitious\", \"best_response\", 3000) > 900"
    ));
}

/// With k of n actions satisfying, the rounds before the first are geometric,
/// with the mean (n − k) / k.
#[test]
fn a_satisficer_searches_for_as_long_as_it_should() {
    holds(
        "let g = bimatrix([[0, 0, 0, 0, 0, 0, 0]], [[0, 5, 0, 0, 9, 0, 0]]) with follower satisfied at 5
        let search = experiment { trials 4000; measure rounds = 100 * (1 - learn(g, follower: \"satisfaction\", rounds: 100).satisfaction) }
        assert search.rounds == 5/2 within 0.2",
    );
}

#[test]
fn a_fixed_strategy_holds_from_the_first_round() {
    shows(
        "game trio {
          leader actions i in 1 to 3
          follower north actions j in 1 to 2
          follower south actions k in 1 to 3
          leader payoffs i; north payoffs j; south payoffs k
        }
        learn(trio, leader: [0, 0, 1], follower: [[1, 0], [0, 1, 0]], rounds: 1).mode
        learn(random(4, 5), leader: [0, 1, 0, 0], follower: \"hedge\").leader_strategy",
        &["[3,1,2]", "[0,1,0,0]"],
    );
    holds(
        "let run = learn(random(3, 3), leader: [0.5, 0.3, 0.2], follower: [1/4, 0, 3/4], rounds: 1e6)
        assert run.joint == [p * [1/4, 0, 3/4] for p in [0.5, 0.3, 0.2]] within 0.002",
    );
}

#[test]
fn a_rate_that_no_rule_reads_gets_a_note() {
    let noted = |rule| {
        run(&format!(
            "learn(random(2, 2), follower: {rule:?}, rate: 1).rounds"
        ))
        .succeeds()
        .err
    };
    assert!(
        noted("fictitious").starts_with("note: `rate` does nothing") && noted("exp3").is_empty()
    );
}

#[test]
fn tied_rows_each_count_in_the_regret() {
    // The leader earns nothing where it plays, and a third of its rows would earn 0.1.
    holds(
        "let g = bimatrix([[if i % 3 == 0 then 0.1 else 0, 1] for i in 1 to 900], [[1, 0] for i in 1 to 900])
        let idle = [if i % 3 == 0 then 0 else 1/600 for i in 1 to 900]
        let run = learn(g, leader: idle, follower: [1, 0], rounds: 2000)
        assert run.trace.leader_regret == [30 for row in run.trace] within 1e-9",
    );
}
