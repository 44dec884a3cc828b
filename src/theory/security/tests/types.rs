//! Tests the search over types against that of the expanded game.

use super::*;

fn awkward_types(seed: u64, most_targets: usize, most_types: usize) -> SecurityTypes {
    let stream = &mut testing::stream(seed);
    let targets = 2 + stream.position(most_targets - 1);
    let resources = stream.position(targets.min(4) + 1);
    let is_satisficing = stream.position(6) == 0;
    let (has_twins, mut games): (_, Vec<SecurityGame>) = (stream.position(4) == 0, Vec::new());
    for _ in 0..2 + stream.position(most_types - 1) {
        let mut game = match games.last() {
            Some(last) if stream.position(8) == 0 => last.clone(),
            _ if seed.is_multiple_of(3) => {
                SecurityGame::random(targets, resources, stream).unwrap()
            }
            _ => awkward(targets, resources, stream),
        };
        if has_twins {
            let twin = |column| (0..targets).map(|t| game.payoff(column, t % 2)).collect();
            game = SecurityGame::new(None, PayoffColumn::ALL.map(twin), resources).unwrap();
        }
        game.outcomes = match is_satisficing {
            true => testing::satisficing(game.outcomes, LEADER, stream),
            false => game.outcomes.with_goal(LEADER, Goal::Maximise),
        };
        games.push(game);
    }
    let weights: Vec<usize> = (0..games.len())
        .map(|k| usize::from(k == 0) + stream.position(4))
        .collect();
    let total = Number::from(weights.iter().sum::<usize>());
    let probabilities = weights
        .iter()
        .map(|&it| Number::from(it).over(&total).unwrap());
    SecurityTypes::new(&games.iter().collect::<Vec<_>>(), probabilities.collect()).unwrap()
}

#[test]
fn types_have_the_value_of_the_expanded_game() {
    let watch = &Watch::default();
    for seed in seeds(4) {
        let types = awkward_types(seed, 5, 4);
        let (expanded, exactly) = (
            expand_types(&types).unwrap(),
            options(&Follower::OPTIMISTIC, Commit::Mixed, true),
        );
        let truth = commitment::solve_types(&expanded, exactly, watch).unwrap();
        let parts = expanded.each().iter().zip(&truth.0).map(|(kind, found)| {
            expected(&kind.game, &found.joint(&kind.game).0) * kind.probability.to_rational()
        });
        let value = parts.fold(Rational::ZERO, |sum, part| sum + part);
        for options in [exactly, SolveOptions::default()] {
            let (plan, precision) = (
                solve_types(&types, options, watch).unwrap(),
                options.precision(),
            );
            assert_feasible(&plan, types.resources, seed);
            let (mut found, mut stake, mut range) = (Rational::ZERO, 0.0, 0.0);
            for (kind, each) in types.outcomes().each().iter().enumerate() {
                let played = plan.outcomes(kind, precision);
                found += expected(&each.game, &played) * each.probability.to_rational();
                let raw = |cell| each.game.raw_objective(LEADER, cell).to_rational();
                let raws = || (0..each.game.shape().cells()).map(raw);
                let weight = |size: Rational| nearest_float(&size) * each.probability.to_f64();
                stake += weight(played.exact_expectation(|cell| raw(cell).abs()));
                range += weight(raws().max().unwrap() - raws().min().unwrap());
                if precision == Precision::Exact {
                    let answer =
                        expanded_response(&types.game(kind), &plan.coverage, Ties::Optimistic);
                    let best = answer.best_responses(&expanded.each()[kind].game);
                    assert_eq!(best, plan.attacks[kind].best, "{seed}");
                }
            }
            let error = (found - &value).abs();
            let is_close = nearest_float(&error) <= 1e-9 * f64::min(stake, range);
            assert!(
                error.is_zero() || precision == Precision::Float && is_close,
                "{seed}"
            );
        }
    }
}
