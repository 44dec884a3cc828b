//! Repeated play with simultaneous moves, in which each player follows its own
//! policy.
//!
//! A round has three steps: count the profile that is played, add it to every
//! player's regrets, and ask each policy for its next action. A follower with a
//! [`Policy::reply`] is the exception: it moves after seeing the leader.
//! Streaks of repeated rounds are taken at once; see [`streak`].
//!
//! Invariant: all draws come from one stream, the first actions' first and then
//! the players' in order, round by round. A seed keeps its runs only while that
//! order stays.
//!
//! For example, the leader's payoffs are `[3 0; 5 1]`, and round 1 is the top
//! left cell. The leader earned 3 and could have had 5, so its regret for the
//! second row is 2. Under unconditional matching that is its only positive
//! regret, and it plays the second row in round 2.

use super::policy::{Decision, Learner, Observation, Policy};
use super::regrets::RunningRegrets;
use super::rules::CUSTOM;
use super::streak::{self, RegretBound};
use super::trace::Trace;
use super::{CustomRuleInput, Run, RunHost, RunSettings};
use crate::base::stream::Stream;
use crate::base::watch::Watch;
use crate::theory::equilibrium::Joint;
use crate::theory::error::SolveError;
use crate::theory::game::{FOLLOWER, Game, LEADER, Shape};
use crate::theory::lp::Mix;

/// The most checkpoints that a run has.
const CHECKPOINTS: u32 = 1000;
/// How many regrets are updated between two checks of the watch.
const UPDATES_BETWEEN_CHECKS: usize = 1 << 20;
/// How many rounds are played between two checks of the watch if a rule is a
/// script's function, which takes far longer than a built-in rule.
const CUSTOM_ROUNDS_BETWEEN_CHECKS: u64 = 1 << 10;
/// No streak is sought with fewer rounds than this left in a batch, because so
/// few are quicker played one by one.
const SHORTEST_STREAK: u64 = 4;

/// Whether to take the shortcut in [`streak`]. Tests turn the shortcut off, to
/// check that it changes no result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Streaks {
    FastForward,
    #[cfg(test)]
    RoundByRound,
}

struct Participant {
    policy: Box<dyn Policy>,
    regrets: RunningRegrets,
    /// How much the cell's index grows when this player's action grows by 1.
    stride: usize,
}

struct RepeatedGame {
    players: Vec<Participant>,
    /// Each player's action in this round.
    profile: Vec<usize>,
    /// Each player's action in the next round, while those are being chosen.
    next: Vec<usize>,
    /// How often each cell has been played.
    counts: Vec<u64>,
    rounds: u64,
    last_round: u64,
    /// Both players' inertia, if streaks can be skipped.
    inertias: Option<[f64; 2]>,
    /// Whether the follower sees the leader's action before it moves.
    has_replies: bool,
}

/// Plays `game` for `settings.rounds` rounds, and returns the record of the
/// run.
pub fn learn<A: RunHost>(
    game: &Game,
    settings: RunSettings,
    host: &mut A,
    watch: &Watch,
) -> Result<Run, A::Error> {
    play(game, settings, Streaks::FastForward, host, watch)
}

pub(super) fn play<A: RunHost>(
    game: &Game,
    settings: RunSettings,
    streaks: Streaks,
    host: &mut A,
    watch: &Watch,
) -> Result<Run, A::Error> {
    let shape = game.shape();
    let mut repeated = RepeatedGame::new(game, &settings, streaks, host.stream(), watch)?;
    let task = watch.task("rounds", Some(settings.rounds));
    let is_custom = [settings.leader, settings.follower]
        .iter()
        .any(|&rule| std::ptr::eq(rule, &CUSTOM));
    let batch = if is_custom {
        CUSTOM_ROUNDS_BETWEEN_CHECKS
    } else {
        UPDATES_BETWEEN_CHECKS.div_ceil(shape.sizes().iter().sum()) as u64
    };
    let checkpoints = checkpoints(settings.rounds);
    let mut traces: Vec<Trace> = (0..shape.players())
        .map(|player| Trace::new(game, player, settings.rule(player).concept))
        .collect();
    for &checkpoint in &checkpoints {
        while repeated.rounds < checkpoint {
            let rounds = batch.min(checkpoint - repeated.rounds);
            // Telling the compiler that there are two players lets it unroll
            // their loops.
            match shape.players() {
                2 => repeated.play(2, rounds, host)?,
                players => repeated.play(players, rounds, host)?,
            }
            task.advance(rounds).map_err(SolveError::from)?;
        }
        for (trace, participant) in traces.iter_mut().zip(&repeated.players) {
            let noted = if checkpoint == settings.rounds {
                trace.recount(checkpoint, &repeated.counts, watch)
            } else {
                trace.note(&participant.regrets, checkpoint, &repeated.counts, watch)
            };
            noted.map_err(SolveError::from)?;
        }
    }
    let regrets = traces.into_iter().map(|trace| trace.regrets).collect();
    let counts: Vec<f64> = repeated.counts.iter().map(|&count| count as f64).collect();
    Ok(Run {
        settings,
        joint: Joint(Mix::of_floats(&counts)),
        checkpoints,
        regrets,
    })
}

/// The rounds at which regret is noted, evenly spaced on a log scale.
fn checkpoints(rounds: u64) -> Vec<u64> {
    let ratio = libm::pow(rounds as f64, 1.0 / f64::from(CHECKPOINTS - 1));
    let spaced = std::iter::successors(Some(1.0), |round| Some(round * ratio))
        .take(CHECKPOINTS as usize - 1);
    let mut checkpoints: Vec<u64> = spaced
        .map(|round| ((round + 0.5) as u64).min(rounds))
        .chain([rounds])
        .collect();
    checkpoints.dedup();
    checkpoints
}

/// Draws each player's action for the first round.
fn first_profile(shape: &Shape, settings: &RunSettings, stream: &mut Stream) -> Vec<usize> {
    let Some(start) = &settings.start else {
        let draw = |(player, &size)| match settings.strategies.get(&player) {
            Some(strategy) => stream.weighted(strategy, 1.0),
            None => stream.position(size),
        };
        return shape.sizes().iter().enumerate().map(draw).collect();
    };
    let cell = stream.weighted(&start.0.to_dense(shape.cells()), 1.0);
    (0..shape.players())
        .map(|player| shape.action(cell, player))
        .collect()
}

impl RepeatedGame {
    fn new(
        game: &Game,
        settings: &RunSettings,
        streaks: Streaks,
        stream: &mut Stream,
        watch: &Watch,
    ) -> Result<Self, SolveError> {
        let shape = game.shape();
        let mut players = Vec::new();
        for player in 0..shape.players() {
            let (learner, rule) = (
                Learner {
                    game,
                    player,
                    settings,
                    watch,
                },
                settings.rule(player),
            );
            players.push(Participant {
                regrets: RunningRegrets::new(&learner, rule.concept)?,
                policy: (rule.start)(&learner)?,
                stride: shape.stride(player),
            });
        }
        let inertias = match &players[..] {
            [leader, follower] if streaks == Streaks::FastForward => {
                leader.policy.inertia().zip(follower.policy.inertia())
            }
            _ => None,
        };
        let profile = first_profile(&shape, settings, stream);
        Ok(Self {
            has_replies: players[FOLLOWER].policy.reply(profile[LEADER]).is_some(),
            players,
            next: profile.clone(),
            profile,
            counts: vec![0; shape.cells()],
            rounds: 0,
            last_round: settings.rounds,
            inertias: inertias.map(Into::into),
        })
    }

    /// Plays `rounds` more rounds. `count` is the number of players.
    #[inline(always)]
    fn play<A: RunHost>(
        &mut self,
        count: usize,
        rounds: u64,
        host: &mut A,
    ) -> Result<(), A::Error> {
        let players = &mut self.players[..count];
        let (mut profile, mut next) = (&mut self.profile[..count], &mut self.next[..count]);
        let (mut round, end) = (self.rounds, self.rounds + rounds);
        while round < end {
            if let Some(inertias) = self.inertias
                && end - round >= SHORTEST_STREAK
            {
                let bounds = [LEADER, FOLLOWER].map(|player| RegretBound {
                    regret: players[player].regrets.positive_after(profile[player]),
                    growth: players[player].regrets.growth(profile[player], profile),
                    inertia: inertias[player],
                });
                let repeats = streak::length(bounds, round, end - 1, host.stream());
                for (participant, &action) in players.iter_mut().zip(&*profile) {
                    participant
                        .regrets
                        .observe_repeats(action, profile, repeats as f64);
                }
                self.counts[cell_of(players, profile)] += repeats;
                round += repeats;
            }
            round += 1;
            if self.has_replies
                && let Some(reply) = players[FOLLOWER].policy.reply(profile[LEADER])
            {
                profile[FOLLOWER] = reply;
            }
            self.counts[cell_of(players, profile)] += 1;
            for (
                player,
                Participant {
                    policy, regrets, ..
                },
            ) in players.iter_mut().enumerate()
            {
                let observation = regrets.observe(profile[player], profile, round as i64 as f64);
                next[player] = match policy.decide(&observation, host.stream()) {
                    Decision::Play(action) => action,
                    Decision::AskScript if round == self.last_round => continue,
                    Decision::AskScript => ask(host, player, profile, &observation)?,
                };
            }
            std::mem::swap(&mut profile, &mut next);
        }
        // The swaps may have left the latest actions in either buffer.
        next.copy_from_slice(profile);
        self.rounds = end;
        Ok(())
    }
}

#[inline]
fn cell_of(players: &[Participant], profile: &[usize]) -> usize {
    players
        .iter()
        .zip(profile)
        .map(|(participant, action)| participant.stride * action)
        .sum()
}

/// Draws an action from the probabilities that the script's function gives.
#[cold]
fn ask<A: RunHost>(
    host: &mut A,
    player: usize,
    actions: &[usize],
    observation: &Observation,
) -> Result<usize, A::Error> {
    let regrets = observation
        .regrets
        .iter()
        .map(|sum| sum / observation.rounds)
        .collect();
    let probabilities = host.probabilities(CustomRuleInput {
        player,
        round: observation.rounds as u64,
        actions,
        regrets,
    })?;
    Ok(host
        .stream()
        .weighted(&probabilities, probabilities.iter().sum()))
}
