//! Tests every compact solver against the expanded game, in exact arithmetic.
//! `GAMES=20000 cargo test security` runs the tests at length.

mod floats;
mod logit;
mod types;

use dashu_base::Abs;

use super::*;
use crate::base::stream::Stream;
use crate::theory::game::{Goal, LEADER};
use crate::theory::lp::fallbacks;
use crate::theory::number::{Number, nearest_float};
use crate::theory::testing::{self, KINDS};

const MODELS: [&Follower; 2] = [&Follower::OPTIMISTIC, &Follower::PESSIMISTIC];

fn seeds(share: u64) -> std::ops::Range<u64> {
    0..std::env::var("GAMES").map_or(1200, |count| count.parse().unwrap()) / share
}

/// Draws a game with generic, tied, duplicated, nearly tied, scaled or
/// penalised payoffs. Some targets are flat, some games zero-sum, and some
/// players satisficing.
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

fn options(model: &Follower, commit: Commit, is_exact: bool) -> SolveOptions<'_> {
    SolveOptions {
        commit,
        backend: is_exact.then_some(Backend::Exact),
        follower: model,
        ..SolveOptions::default()
    }
}

fn expected(game: &Game, outcomes: &crate::theory::lp::Mix) -> Rational {
    outcomes.exact_expectation(|cell| game.raw_objective(LEADER, cell).to_rational())
}

fn worth(game: &SecurityGame, plan: &SecurityCommitment, precision: Precision) -> Rational {
    expected(game.outcomes(), &plan.outcomes(0, precision))
}

fn assert_feasible(plan: &SecurityCommitment, resources: usize, seed: u64) {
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

/// Returns the response to a coverage in the expanded game, where it is played
/// as the sets that comb sampling gives.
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
            let answer = expanded_response(&game, &exact.coverage, ties_of(model));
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

            // `solve` may send a game this small straight to rationals, so the
            // solvers are also run on balls directly.
            let precision = Precision::Float;
            let problem = &SecurityProblem::new(&game, ScalarContext { precision, watch });
            let on_balls = match (commit, ties_of(model)) {
                (Commit::Mixed, Ties::Optimistic) => optimistic::solve::<Ball>(problem).ok(),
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
            let attacker = &Follower::BestResponse(ties);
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
        let plan = solve(&game, SolveOptions::default(), watch).unwrap();
        let given = Coverage::of_floats(plan.coverage.shares.iter().map(|share| share.covered));
        let attacker = &Follower::BestResponse(Ties::Optimistic);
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
            // Of plans that are all but equal to a satisficing defender, the
            // gains are over the one that floats pick.
            let options = options(&Follower::OPTIMISTIC, Commit::Mixed, threshold.is_some());
            let game = game.clone().with_threshold(FOLLOWER, threshold);
            let played = solve(&game, options, watch)
                .unwrap()
                .outcomes(0, options.precision());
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
            let holds =
                |step: &&ThresholdInterval| step.up_to.as_ref().is_none_or(|end| threshold <= *end);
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

fn ties_of(model: &Follower) -> Ties {
    match model {
        Follower::BestResponse(ties) => *ties,
        other => panic!("{other:?}"),
    }
}
