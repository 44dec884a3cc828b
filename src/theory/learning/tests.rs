//! Checks that runs measure regret rightly, and that the rules converge.

use proptest::prelude::*;

use super::*;
use crate::base::stream::Stream;
use crate::base::watch::Watch;
use crate::theory::commitment::{self, Follower, SolveOptions};
use crate::theory::equilibrium::{Concept, RegretMeter};
use crate::theory::game::{Distribution, FOLLOWER, Game, LEADER};
use crate::theory::lp::Precision;
use crate::theory::number::Number;
use crate::theory::numeric::argmax;
use crate::theory::testing::{self, games, seeded};

impl RunHost for Stream {
    type Error = SolveError;

    fn stream(&mut self) -> &mut Stream {
        self
    }

    fn probabilities(&mut self, input: CustomRuleInput) -> Result<Vec<f64>, SolveError> {
        Ok(vec![1.0; input.regrets.len()])
    }
}

impl Default for RunSettings {
    fn default() -> Self {
        Self {
            leader: RULES[0],
            follower: RULES[0],
            rounds: 10_000,
            tolerance: 1e-5,
            settled: Settled::Uniform,
            inertia: None,
            exploration: 0.1,
            decay: 0.2,
            margin: 0.1,
            rate: None,
            strategies: BTreeMap::new(),
            start: None,
        }
    }
}

fn named(name: &str) -> &'static Rule {
    RULES.iter().find(|rule| rule.name == name).unwrap()
}

fn run(game: &Game, leader: &'static Rule, follower: &'static Rule, rounds: u64, seed: u64) -> Run {
    let settings = RunSettings {
        leader,
        follower,
        rounds,
        ..RunSettings::default()
    };
    learn(
        game,
        settings,
        &mut testing::stream(seed),
        &Watch::default(),
    )
    .unwrap()
}

fn regret(game: &Game, run: &Run, player: usize, concept: Concept) -> f64 {
    RegretMeter::new(game, player)
        .measure(&run.joint.0, concept, &Watch::default())
        .unwrap()
        .total
}

/// Returns a cyclic zero-sum game, in which play cannot settle on a pure
/// equilibrium and conditional regret falls slowly.
fn contest(seed: u64) -> Game {
    let base = Game::random(3, 3, Distribution::UNIT, &mut testing::stream(seed)).unwrap();
    let payoff =
        |cell: usize| f64::from(cell.is_multiple_of(4)) + base.payoffs(LEADER).floats()[cell] / 4.0;
    testing::game_of(&[3, 3], |player, cell| {
        Number::Float(if player == LEADER {
            payoff(cell)
        } else {
            -payoff(cell)
        })
    })
}

proptest! {
    #![proptest_config(seeded(60))]

    /// A shorter run on the same draws is the start of a longer one, and ends
    /// with a recount. So it gives the true regret at the longer run's
    /// checkpoint.
    #[test]
    fn running_regrets_equal_those_recounted_from_the_joint(game in games(5), seed: u64) {
        let stream = &mut testing::stream(seed);
        let three = testing::game_of(&[2, 4, 3], |_, _| Number::integer(stream.integer(0, 9)));
        for game in [game, three] {
            for rule in [
                named("conditional"),
                named("unconditional"),
                named("reinforcement"),
                &CUSTOM,
            ] {
                let long = run(&game, rule, rule, 500, seed);
                let checkpoint = long.checkpoints.len() - 2;
                let short = run(&game, rule, rule, long.checkpoints[checkpoint], seed);
                assert_eq!(long.regrets.len(), game.players().len());
                for (player, regrets) in long.regrets.iter().enumerate() {
                    let truth = short.final_regret(player);
                    let allowed =
                        testing::allowed_error(&game, player, &short.joint.0) + 1e-13 * truth;
                    prop_assert!((regrets[checkpoint] - truth).abs() <= allowed);
                }
            }
        }
    }

    #[test]
    fn skipping_streaks_equals_playing_every_round(game in games(6), seed: u64, switches_often: bool) {
        let settings = RunSettings {
            rounds: 20_000,
            inertia: switches_often.then_some(2.0),
            ..RunSettings::default()
        };
        let [(skipped, next), (plain, plain_next)] = [play::Streaks::FastForward, play::Streaks::RoundByRound]
            .map(|streaks| {
                let stream = &mut testing::stream(seed);
                (
                    play::play(&game, settings.clone(), streaks, stream, &Watch::default())
                        .unwrap(),
                    stream.uniform(),
                )
            });
        prop_assert_eq!((&skipped.joint.0, next), (&plain.joint.0, plain_next));
    }

    #[test]
    fn a_best_responder_has_no_regret(game in games(5), seed: u64) {
        let run = run(
            &game,
            named("unconditional"),
            named("best_response"),
            300,
            seed,
        );
        prop_assert_eq!(regret(&game, &run, FOLLOWER, Concept::Correlated), 0.0);
    }
}

#[test]
fn self_play_approaches_the_equilibrium_sets() {
    let cases = [
        (named("conditional"), Concept::Correlated, 0.06),
        (named("unconditional"), Concept::Hannan, 0.01),
        (named("reinforcement"), Concept::Correlated, 0.15),
    ];
    for (rule, concept, tolerance) in cases {
        let (mut early, mut late) = (0.0, 0.0);
        for seed in 0..4 {
            let game = contest(seed);
            let run = run(&game, rule, rule, 400_000, seed);
            assert!(run.checkpoints.len() <= 1000);
            for player in [LEADER, FOLLOWER] {
                let regret = regret(&game, &run, player, concept);
                assert!(regret <= tolerance, "{rule:?} {regret}");
                early += run.regrets[player][run.checkpoints.partition_point(|&round| round < 200)];
                late += run.final_regret(player);
            }
        }
        assert!(late < early / 3.0, "{rule:?}: {early} then {late}");
    }
}

#[test]
fn the_committed_leader_earns_nearly_the_stackelberg_value() {
    for seed in 0..12 {
        let stream = &mut testing::stream(seed);
        let game = Game::random(4, 4, Distribution::UNIT, stream).unwrap();
        let game = if seed % 2 == 0 {
            game
        } else {
            testing::satisficing(game, FOLLOWER, stream)
        };
        let options = SolveOptions {
            follower: &Follower::PESSIMISTIC,
            ..SolveOptions::default()
        };
        let value = commitment::solve(&game, options, &Watch::default())
            .unwrap()
            .utility(&game, LEADER, Precision::Float);
        let earned = run(
            &game,
            named("committed"),
            named("conditional"),
            200_000,
            seed,
        )
        .joint
        .utility(&game, LEADER, Precision::Float);
        assert!(
            earned.to_f64() > value.to_f64() - 0.1,
            "seed {seed}: {earned} of {value}"
        );
    }
}

/// A rule that is defined outside `rules`, with state of its own: it plays the
/// action that would have earned most so far.
static FOLLOW_THE_BEST: Rule = Rule {
    name: "follow_the_best",
    role: policy::RuleRole::Anyone,
    concept: Concept::Hannan,
    minimises_regret: true,
    start: |learner| {
        Ok(Box::new(FollowTheBest {
            earnings: learner.earnings(),
            totals: vec![0.0; learner.actions()],
        }))
    },
};

struct FollowTheBest {
    earnings: Vec<f64>,
    totals: Vec<f64>,
}

impl policy::Policy for FollowTheBest {
    fn decide(&mut self, observation: &policy::Observation, _: &mut Stream) -> policy::Decision {
        for (total, earned) in self
            .totals
            .iter_mut()
            .zip(&self.earnings[observation.earnings_start..])
        {
            *total += earned;
        }
        policy::Decision::Play(argmax(self.totals.iter().copied()).0)
    }
}

/// Fictitious play reaches the equilibrium of a zero-sum game: here, 2/5 on
/// each first action.
#[test]
fn a_new_rule_needs_only_a_policy() {
    let game = testing::game_of(&[2, 2], |player, cell| {
        Number::integer([2, -1, -1, 1][cell] * (1 - 2 * player as i64))
    });
    let run = run(&game, &FOLLOW_THE_BEST, &FOLLOW_THE_BEST, 100_000, 0);
    for player in [LEADER, FOLLOWER] {
        let marginal = run
            .joint
            .marginal(&game.shape(), player, Precision::Float)
            .unwrap();
        assert!((marginal[0].to_f64() - 0.4).abs() < 0.01, "{marginal:?}");
        assert!(run.final_regret(player) < 0.02);
    }
}
