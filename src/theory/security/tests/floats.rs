//! Tests that floats suffice for ordinary games, and then agree with rationals.

use super::*;

#[test]
fn plain_floats_answer_ordinary_games_and_agree_with_rationals() {
    let (watch, mut answered) = (&Watch::default(), 0);
    for seed in seeds(2) {
        let stream = &mut testing::stream(seed);
        let targets = 1 + stream.position([40, 40, 40, 2500][seed as usize / 2 % 4]);
        let (resources, is_ordinary) = (1 + stream.position(targets), seed % 2 == 0);
        let game = match is_ordinary {
            true => SecurityGame::random(targets, resources, stream).unwrap(),
            false => awkward(targets.min(60), resources.min(9), stream),
        };
        let precision = Precision::Float;
        let problem = &SecurityProblem::new(&game, ScalarContext { precision, watch });
        let Some(plan) = plain::solve(problem) else {
            continue;
        };
        answered += u64::from(is_ordinary);
        let truth = optimistic::solve::<Rational>(problem).unwrap();
        assert_eq!(plan.attacks[0].best, truth.attacks[0].best, "{seed}");
        for (ours, theirs) in plan.coverage.shares.iter().zip(&truth.coverage.shares) {
            assert!((ours.covered - theirs.covered).abs() <= 2e-10, "{seed}");
        }
        let error = worth(&game, &plan, precision) - worth(&game, &truth, precision);
        let allowed = testing::allowed_error(game.outcomes(), LEADER, &plan.outcomes(0, precision));
        assert!(nearest_float(&error.abs()) <= allowed, "{seed}");
    }
    assert!(100 * answered >= 98 * seeds(4).end, "{answered}");
}

#[test]
fn ordinary_games_stay_in_floats() {
    let watch = &Watch::default();
    let taken = fallbacks::during(|| {
        for seed in 0..300 {
            let stream = &mut testing::stream(seed);
            let game = SecurityGame::random(20, stream.position(22), stream).unwrap();
            let satisficing = game
                .clone()
                .with_threshold(FOLLOWER, Some(Number::integer(50)));
            for model in MODELS {
                solve(&game, options(model, Commit::Mixed, false), watch).unwrap();
            }
            solve(&satisficing, SolveOptions::default(), watch).unwrap();
            solve(&game.opposed().unwrap(), SolveOptions::default(), watch).unwrap();
        }
    });
    assert_eq!(taken, []);
}

/// A target whose payoffs all but meet pins the level, so floats cannot find
/// its coverage, and the exact sums are too long to keep whole.
#[test]
fn long_sums_are_rounded_without_loss() {
    let watch = &Watch::default();
    let game = SecurityGame::random(300, 40, &mut testing::stream(3)).unwrap();
    let plan = solve(&game, SolveOptions::default(), watch).unwrap();
    let played = plan.outcomes(0, Precision::Float);
    let level = played.expectation(|cell| game.outcomes.payoffs(FOLLOWER).floats()[cell]);
    let mut columns = PayoffColumn::ALL
        .map(|column| (0..300).map(|t| game.payoff(column, t)).collect::<Vec<_>>());
    for (column, payoff) in columns
        .iter_mut()
        .zip([500.0, 0.0, level + 0.1, level + 0.1 + 1e-12])
    {
        column.push(Number::Float(payoff));
    }
    let game = SecurityGame::new(None, columns, 40).unwrap();
    let exact = solve(
        &game,
        options(&Follower::OPTIMISTIC, Commit::Mixed, true),
        watch,
    )
    .unwrap();
    let mut float = None;
    let taken = fallbacks::during(|| float = solve(&game, SolveOptions::default(), watch).ok());
    assert_eq!(taken.len(), 1);
    assert_eq!(float.unwrap().coverage.shares, exact.coverage.shares);
}
