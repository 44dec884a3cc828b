//! Every compact solver against the expanded game, in exact arithmetic.
//! `GAMES=20000 cargo test security` runs it at length.

use dashu_base::Abs;

use super::*;
use crate::base::stream::Stream;
use crate::theory::commitment::{Optimistic, Pessimistic, ResponseModel};
use crate::theory::game::{Goal, LEADER};
use crate::theory::lp::fallbacks;
use crate::theory::number::{Number, nearest_float};
use crate::theory::testing::{self, KINDS};

const MODELS: [&dyn ResponseModel; 2] = [&Optimistic, &Pessimistic];

fn seeds(share: u64) -> std::ops::Range<u64> {
    0..std::env::var("GAMES").map_or(1200, |count| count.parse().unwrap()) / share
}

/// Generic, tied, duplicated, nearly tied, scaled or penalised payoffs. Some
/// targets are flat, some games zero-sum, and some players satisficing.
fn awkward(targets: usize, resources: usize, stream: &mut Stream) -> SecurityGame {
    let draws = testing::sized_game(KINDS[stream.position(6)], 2, targets, stream);
    let flat_odds = [2, 5, 1000][stream.position(3)];
    let mut columns: [Vec<Number>; 4] = Default::default();
    for target in 0..targets {
        for player in [LEADER, FOLLOWER] {
            let mut pair = [0, targets].map(|row| draws.payoffs(player).number(row + target));
            if stream.position(flat_odds) == 0 {
                pair[1] = pair[0].clone();
            }
            pair.sort_by(Number::total_cmp);
            let [least, most] = pair;
            columns[[1, 2][player]].push(least);
            columns[[0, 3][player]].push(most);
        }
    }
    if stream.position(6) == 0 {
        for row in 0..2 {
            columns[2 + row] = columns[row].iter().map(Number::negated).collect();
        }
    }
    let mut game = SecurityGame::new(None, columns, resources).unwrap();
    for (player, odds) in [(FOLLOWER, 3), (LEADER, 6)] {
        if stream.position(odds) == 0 {
            game.outcomes = testing::satisficing(game.outcomes, player, stream);
        }
    }
    game
}

fn small(seed: u64) -> SecurityGame {
    let stream = &mut testing::stream(seed);
    let targets = 1 + stream.position(6);
    let resources = [stream.position(targets + 2), 1 + stream.position(2)][stream.position(2)];
    awkward(targets, resources, stream)
}

fn options(model: &dyn ResponseModel, commit: Commit, is_exact: bool) -> Options<'_> {
    Options {
        commit,
        backend: is_exact.then_some(Backend::Exact),
        response_model: model,
        ..Options::default()
    }
}

fn expected(game: &Game, outcomes: &crate::theory::lp::Mix) -> Rational {
    outcomes.exact_expectation(|cell| game.raw_objective(LEADER, cell).to_rational())
}

fn worth(game: &SecurityGame, plan: &Plan, precision: Precision) -> Rational {
    expected(game.outcomes(), &plan.outcomes(0, precision))
}

fn assert_feasible(plan: &Plan, resources: usize, seed: u64) {
    let chances = (0..plan.coverage.shares.len()).map(|t| plan.coverage.exact_chance(t));
    let chances: Vec<Rational> = chances.collect();
    let total = chances.iter().fold(Rational::ZERO, |sum, it| sum + it);
    let is_chance = |it: &Rational| (Rational::ZERO..=Rational::ONE).contains(it);
    assert!(chances.iter().all(is_chance), "{seed}");
    match plan.coverage.exact {
        Some(_) => assert!(total <= resources.into(), "{seed}"),
        None => assert!(nearest_float(&total) <= resources as f64 + 1e-9, "{seed}"),
    }
}

/// The expanded game's own verdict on a coverage, through the comb's sets.
fn expanded_response(game: &SecurityGame, coverage: &Coverage, ties: Ties) -> Commitment {
    let expanded = expand(game).unwrap();
    let mut strategy = vec![Rational::ZERO; expanded.actions(LEADER).len()];
    for set in deployments(coverage, Precision::Exact, &Watch::default()).unwrap() {
        let names = set.targets.iter().map(|&t| game.targets().label(t));
        let label = crate::theory::game::Label::List(names.collect());
        strategy[expanded.actions(LEADER).position(&label).unwrap()] +=
            set.probability.to_rational();
    }
    let strategy = crate::theory::lp::Mix::of_exact(&strategy);
    commitment::respond(&expanded, strategy, MODELS[ties as usize]).unwrap()
}

#[test]
fn commitments_have_the_value_of_the_expanded_game() {
    let watch = &Watch::default();
    let mut unattained = 0;
    for seed in seeds(1) {
        let game = small(seed);
        let expanded = expand(&game).unwrap();
        for (model, commit) in MODELS
            .into_iter()
            .flat_map(|m| [(m, Commit::Mixed), (m, Commit::Pure)])
        {
            let truth = commitment::solve(&expanded, options(model, commit, true), watch).unwrap();
            let value = expected(&expanded, &truth.joint(&expanded).0);
            let exact = solve(&game, options(model, commit, true), watch).unwrap();
            assert_eq!(
                worth(&game, &exact, Precision::Exact),
                value,
                "{seed} {commit:?}"
            );
            assert_eq!(exact.attained, truth.attained, "{seed}");
            assert_feasible(&exact, game.resources, seed);
            let answer = expanded_response(&game, &exact.coverage, model.ties().unwrap());
            assert_eq!(
                answer.best_responses(&expanded),
                exact.attacks[0].best,
                "{seed}"
            );
            assert!(
                exact.attacks[0].best.contains(&exact.attacks[0].target),
                "{seed}"
            );
            let earned = expected(&expanded, &answer.joint(&expanded).0);
            assert_eq!(earned == value, exact.attained, "{seed}");
            unattained += usize::from(!exact.attained);

            // Left to itself, `solve` would spare the balls a game this small.
            let precision = Precision::Float;
            let problem = &Problem::new(&game, Effort { precision, watch });
            let on_balls = match (commit, model.ties()) {
                (Commit::Mixed, Some(Ties::Optimistic)) => optimistic::solve::<Ball>(problem).ok(),
                (Commit::Mixed, _) if game.resources > 0 => {
                    pessimistic::solve::<Ball>(problem).ok()
                }
                _ => None,
            };
            let float = solve(&game, options(model, commit, false), watch).unwrap();
            for float in on_balls.into_iter().chain([float]) {
                let played = float.outcomes(0, precision);
                let error = nearest_float(&(expected(game.outcomes(), &played) - &value).abs());
                assert!(
                    error <= testing::allowed_error(game.outcomes(), LEADER, &played),
                    "{seed}"
                );
                assert_eq!(float.attained, truth.attained, "{seed}");
                assert_feasible(&float, game.resources, seed);
            }
        }
    }
    assert!(unattained > 0);
}

#[test]
fn responses_are_those_of_the_expanded_game() {
    for seed in seeds(2) {
        let (game, stream) = (small(seed), &mut testing::stream(seed + 1));
        let (expanded, mut left) = (expand(&game).unwrap(), 4 * game.resources);
        let quarters = (0..game.targets().len()).map(|_| {
            let taken = stream.position(5).min(left);
            left -= taken;
            Rational::from(taken) / Rational::from(4)
        });
        let coverage = Coverage::of_exact(quarters.collect());
        for (ties, precision) in [Ties::Optimistic, Ties::Pessimistic]
            .into_iter()
            .flat_map(|ties| [(ties, Precision::Exact), (ties, Precision::Float)])
        {
            let truth = expanded_response(&game, &coverage, ties);
            let attacker = Attacker::BestResponse(ties);
            let attack = respond(&game, &coverage, attacker, precision, &Watch::default()).unwrap();
            assert_eq!(attack.best, truth.best_responses(&expanded), "{seed}");
            let played = coverage.outcomes(attack.target, precision);
            let error =
                expected(game.outcomes(), &played) - expected(&expanded, &truth.joint(&expanded).0);
            let allowed = testing::allowed_error(game.outcomes(), LEADER, &played);
            assert!(
                error.is_zero()
                    || precision == Precision::Float && nearest_float(&error.abs()) <= allowed,
                "{seed}"
            );
        }
    }
}

#[test]
fn a_solver_s_float_coverage_keeps_its_ties() {
    let watch = &Watch::default();
    for seed in seeds(20) {
        let targets = [5, 50, 5000][seed as usize % 3];
        let game =
            SecurityGame::random(targets, 1 + targets / 7, &mut testing::stream(seed)).unwrap();
        let plan = solve(&game, Options::default(), watch).unwrap();
        let given = Coverage::of_floats(plan.coverage.shares.iter().map(|share| share.covered));
        let attacker = Attacker::BestResponse(Ties::Optimistic);
        let attack = respond(&game, &given, attacker, Precision::Float, watch).unwrap();
        assert_eq!(
            (attack.target, &attack.best),
            (plan.attacks[0].target, &plan.attacks[0].best)
        );
    }
}

#[test]
fn a_curve_agrees_with_a_solve_at_every_threshold() {
    let watch = &Watch::default();
    for seed in seeds(4) {
        let stream = &mut testing::stream(seed);
        let targets = 1 + stream.position([4, 30][seed as usize % 2]);
        let game = awkward(targets, stream.position(targets.min(7) + 2), stream);
        let steps = threshold_curve(&game, watch).unwrap();
        assert!(steps[0].above.is_none() && steps[steps.len() - 1].up_to.is_none());
        for pair in steps.windows(2) {
            assert!(
                pair[0].up_to.is_some() && pair[0].up_to == pair[1].above,
                "{seed}"
            );
        }
        let mean = |threshold: Option<Number>, player, value: fn(&Game, usize, usize) -> Number| {
            let game = game.clone().with_threshold(FOLLOWER, threshold);
            let plan = solve(&game, options(&Optimistic, Commit::Mixed, true), watch).unwrap();
            let played = plan.outcomes(0, Precision::Exact);
            let mean =
                played.exact_expectation(|cell| value(game.outcomes(), player, cell).to_rational());
            let size =
                played.expectation(|cell| value(game.outcomes(), player, cell).to_f64().abs());
            (mean, size)
        };
        let payoff = |game: &Game, player, cell| game.payoffs(player).number(cell);
        let (standard, standard_size) = mean(None, LEADER, payoff);
        let beyond = Number::parse("1e100").unwrap();
        for threshold in game.outcomes.payoffs(FOLLOWER).numbers().chain([beyond]) {
            let holds = |step: &&Interval| step.up_to.as_ref().is_none_or(|end| threshold <= *end);
            let step = steps.iter().find(holds).unwrap();
            let (truth, size) = mean(Some(threshold.clone()), LEADER, payoff);
            assert!(
                (step.leader_utility - nearest_float(&truth)).abs() <= 1e-9 * size,
                "{seed}"
            );
            let gain = nearest_float(&(truth - &standard));
            assert!(
                (step.gain - gain).abs() <= 1e-9 * (size + standard_size),
                "{seed}"
            );
            let satisfied = mean(Some(threshold), FOLLOWER, Game::raw_objective).0;
            assert_eq!(step.satisfaction, nearest_float(&satisfied), "{seed}");
        }
    }
}

fn awkward_types(seed: u64, most_targets: usize, most_types: usize) -> SecurityTypes {
    let stream = &mut testing::stream(seed);
    let targets = 2 + stream.position(most_targets - 1);
    let resources = stream.position(targets.min(4) + 1);
    let is_satisficing = stream.position(6) == 0;
    let mut games: Vec<SecurityGame> = Vec::new();
    for _ in 0..2 + stream.position(most_types - 1) {
        let mut game = match games.last() {
            Some(last) if stream.position(8) == 0 => last.clone(),
            _ if seed.is_multiple_of(3) => {
                SecurityGame::random(targets, resources, stream).unwrap()
            }
            _ => awkward(targets, resources, stream),
        };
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
            options(&Optimistic, Commit::Mixed, true),
        );
        let truth = commitment::solve_types(&expanded, exactly, watch).unwrap();
        let parts = expanded.each().iter().zip(&truth.0).map(|(kind, found)| {
            expected(&kind.game, &found.joint(&kind.game).0) * kind.probability.to_rational()
        });
        let value = parts.fold(Rational::ZERO, |sum, part| sum + part);
        for options in [exactly, Options::default()] {
            let (plan, precision) = (
                solve_types(&types, options, watch).unwrap(),
                options.precision(),
            );
            assert_feasible(&plan, types.resources, seed);
            let (mut found, mut allowed) = (Rational::ZERO, 0.0);
            for (kind, each) in types.outcomes().each().iter().enumerate() {
                let played = plan.outcomes(kind, precision);
                found += expected(&each.game, &played) * each.probability.to_rational();
                allowed +=
                    testing::allowed_error(&each.game, LEADER, &played) * each.probability.to_f64();
                if precision == Precision::Exact {
                    let answer =
                        expanded_response(&types.game(kind), &plan.coverage, Ties::Optimistic);
                    let best = answer.best_responses(&expanded.each()[kind].game);
                    assert_eq!(best, plan.attacks[kind].best, "{seed}");
                }
            }
            let error = nearest_float(&(found - &value).abs());
            assert!(
                error
                    <= if precision == Precision::Exact {
                        0.0
                    } else {
                        allowed
                    },
                "{seed} {precision:?} {error} {allowed}"
            );
        }
    }
}

/// Straight from the definition, in the objectives' own units.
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

/// The best of some climbs from random starts, which move coverage between two
/// targets or the reserve.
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
            plan.gap.unwrap() <= 1e-9 * unit.max(1e-300) || unit == 0.0,
            "{seed}"
        );
        let rival = climbed(&game, rationality, stream);
        assert!(
            rival <= value + plan.gap.unwrap() + 1e-12 * unit,
            "{seed}: {rival} {value}"
        );
        tried += 1;
        matched += usize::from(rival >= value - 1e-5 * unit);
    }
    // The climbs are good enough to have caught a false peak.
    assert!(10 * matched > 8 * tried, "{matched} of {tried}");
}

#[test]
fn a_very_rational_attacker_gives_the_commitment_value() {
    let watch = &Watch::default();
    for seed in seeds(20) {
        let stream = &mut testing::stream(seed);
        let game =
            SecurityGame::random(2 + stream.position(30), 1 + stream.position(9), stream).unwrap();
        let wary = solve(&game, options(&Pessimistic, Commit::Mixed, false), watch).unwrap();
        let limit = nearest_float(&worth(&game, &wary, Precision::Float));
        for rationality in [1e6, 1e12, 1e18, 1e40, 1e300] {
            let plan = solve_logit(&game, rationality, watch).unwrap();
            let value = nearest_float(&worth(&game, &plan, Precision::Float));
            assert!(
                (value - limit).abs() <= 1e-8 + 1e4 / rationality,
                "{seed} {rationality}: {value} {limit}"
            );
            assert!(plan.gap.unwrap() <= 1e-8, "{seed} {rationality}");
        }
    }
}

#[test]
fn a_rota_has_the_coverage_as_its_frequencies() {
    const DAYS: usize = 20_000;
    let chances = [1.0, 0.0, 0.5, 0.5, 0.25, 0.7, 0.05, 1.0];
    let mut rota = Rota::new(&Coverage::of_floats(chances.into_iter()), 4);
    let (stream, mut counts, mut together) = (&mut testing::stream(1), [0; 8], 0);
    for _ in 0..DAYS {
        let day = rota.draw(stream);
        assert!(day.len() == 4 && day.windows(2).all(|pair| pair[0] < pair[1]));
        day.iter().for_each(|&target| counts[target] += 1);
        together += usize::from(day.contains(&2) && day.contains(&3));
    }
    for (count, chance) in counts.into_iter().zip(chances) {
        let deviation = (chance * (1.0 - chance) / DAYS as f64).sqrt();
        assert!((f64::from(count) / DAYS as f64 - chance).abs() <= 4.0 * deviation);
    }
    // Unshuffled, these two neighbours would never be covered on one day.
    assert!(together > DAYS / 50);
}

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
        let problem = &Problem::new(&game, Effort { precision, watch });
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
            solve(&satisficing, Options::default(), watch).unwrap();
            solve(&game.opposed().unwrap(), Options::default(), watch).unwrap();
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
    let plan = solve(&game, Options::default(), watch).unwrap();
    let played = plan.outcomes(0, Precision::Float);
    let level = played.expectation(|cell| game.outcomes.payoffs(FOLLOWER).floats()[cell]);
    let mut columns =
        Column::ALL.map(|column| (0..300).map(|t| game.payoff(column, t)).collect::<Vec<_>>());
    for (column, payoff) in columns
        .iter_mut()
        .zip([500.0, 0.0, level + 0.1, level + 0.1 + 1e-12])
    {
        column.push(Number::Float(payoff));
    }
    let game = SecurityGame::new(None, columns, 40).unwrap();
    let exact = solve(&game, options(&Optimistic, Commit::Mixed, true), watch).unwrap();
    let mut float = None;
    let taken = fallbacks::during(|| float = solve(&game, Options::default(), watch).ok());
    assert_eq!(taken.len(), 1);
    assert_eq!(float.unwrap().coverage.shares, exact.coverage.shares);
}
