//! Tests the search against a logit attacker, by comparing it with random hill
//! climbing and with its limit as λ grows.

use super::*;

/// Returns the defender's value straight from the definition, in the
/// objectives' own units.
fn logit_value(game: &SecurityGame, chances: &[f64], rationality: f64) -> f64 {
    let utility = |player, target: usize| {
        let raw = |row| {
            game.outcomes
                .raw_objective(player, row * chances.len() + target)
                .to_f64()
        };
        chances[target] * raw(0) + (1.0 - chances[target]) * raw(1)
    };
    let targets = || 0..chances.len();
    let top = targets()
        .map(|t| utility(FOLLOWER, t))
        .fold(f64::MIN, f64::max);
    let weight = |target| (rationality * (utility(FOLLOWER, target) - top)).exp();
    targets()
        .map(|t| weight(t) * utility(LEADER, t))
        .sum::<f64>()
        / targets().map(weight).sum::<f64>()
}

/// Returns the best value of some hill climbs from random starts. Each step
/// moves coverage between two targets, or between a target and the unspent
/// budget.
fn climbed(game: &SecurityGame, rationality: f64, stream: &mut Stream) -> f64 {
    let count = game.targets().len();
    let mut best = f64::MIN;
    for _ in 0..6 {
        let mut chances = vec![0.0; count + 1];
        chances[count] = game.resources as f64;
        let mut value = f64::MIN;
        for step in 0..1500 {
            let (from, to) = (stream.position(count + 1), stream.position(count + 1));
            let room = if to == count { 1.0 } else { 1.0 - chances[to] };
            let amount = (2.0 * 1e-5_f64.powf(stream.uniform().powi(2)))
                .min(room)
                .min(chances[from]);
            let mut moved = chances.clone();
            moved[from] -= amount;
            moved[to] += amount;
            let found = logit_value(game, &moved[..count], rationality);
            if found > value || step < 10 {
                (chances, value) = (moved, found);
            }
        }
        best = best.max(value);
    }
    best
}

#[test]
fn no_climb_beats_the_plan_against_a_logit_attacker() {
    let (mut tried, mut matched) = (0, 0);
    for seed in seeds(4) {
        let (game, stream) = (small(seed), &mut testing::stream(seed));
        let size = |player| {
            (0..2 * game.targets().len())
                .map(|cell| game.outcomes.raw_objective(player, cell).to_f64().abs())
                .fold(0.0, f64::max)
        };
        let rationality =
            [0.0, 1e-9, 0.3, 3.0, 30.0, 1000.0][stream.position(6)] / size(FOLLOWER).max(1e-40);
        let plan = solve_logit(&game, rationality, &Watch::default()).unwrap();
        assert_feasible(&plan, game.resources, seed);
        let chances: Vec<f64> = plan.coverage.shares.iter().map(|it| it.covered).collect();
        let (value, unit) = (
            nearest_float(&worth(&game, &plan, Precision::Float)),
            size(LEADER),
        );
        assert!(
            (value - logit_value(&game, &chances, rationality)).abs() <= 1e-11 * unit,
            "{seed}"
        );
        assert!(
            plan.gap.unwrap().bound <= 1e-9 * unit.max(1e-300) || unit == 0.0,
            "{seed}"
        );
        let rival = climbed(&game, rationality, stream);
        assert!(
            rival <= value + plan.gap.unwrap().bound + 1e-12 * unit,
            "{seed}: {rival} {value}"
        );
        tried += 1;
        matched += usize::from(rival >= value - 1e-5 * unit);
    }
    // The climbs are good enough to have caught a plan that is only a local
    // maximum.
    assert!(10 * matched > 8 * tried, "{matched} of {tried}");
}

#[test]
fn a_very_rational_attacker_gives_the_commitment_value() {
    let watch = &Watch::default();
    for seed in seeds(20) {
        let stream = &mut testing::stream(seed);
        let game =
            SecurityGame::random(2 + stream.position(30), 1 + stream.position(9), stream).unwrap();
        let wary = solve(
            &game,
            options(&Follower::PESSIMISTIC, Commit::Mixed, false),
            watch,
        )
        .unwrap();
        let limit = nearest_float(&worth(&game, &wary, Precision::Float));
        for rationality in [1e6, 1e12, 1e18, 1e40, 1e300] {
            let plan = solve_logit(&game, rationality, watch).unwrap();
            let value = nearest_float(&worth(&game, &plan, Precision::Float));
            assert!(
                (value - limit).abs() <= 1e-8 + 1e4 / rationality,
                "{seed} {rationality}: {value} {limit}"
            );
            assert!(plan.gap.unwrap().bound <= 1e-8, "{seed} {rationality}");
        }
    }
}

fn solve_logit(
    game: &SecurityGame,
    rationality: f64,
    watch: &Watch,
) -> Result<SecurityCommitment, SolveError> {
    let options = SolveOptions {
        follower: &Follower::Logit { rationality },
        ..SolveOptions::default()
    };
    solve(game, options, watch)
}
