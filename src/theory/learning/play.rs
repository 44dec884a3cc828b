//! The loop of rounds.

use super::learner::{Learner, Restlessness};
use super::trace::Trace;
use super::{Adviser, Rule, Run, Settings, Situation};
use crate::base::stream::Stream;
use crate::base::watch::Watch;
use crate::theory::equilibrium::Joint;
use crate::theory::error::SolveError;
use crate::theory::game::Game;
use crate::theory::lp::Mix;

const CHECKPOINTS: u32 = 1000;
/// Regrets updated between looks at the watch.
const WORK_BETWEEN_LOOKS: usize = 1 << 20;

/// Fewer rounds than this are quicker played one by one.
const SHORTEST_STREAK: u64 = 4;

struct Table {
    learners: Vec<Learner>,
    strides: Vec<usize>,
    /// This round's actions, and the next round's while they are being chosen.
    profile: Vec<usize>,
    next: Vec<usize>,
    counts: Vec<u64>,
    rounds: u64,
    last_round: u64,
    /// Two players under conditional matching, who mostly repeat their actions.
    has_streaks: bool,
}

pub fn learn<A: Adviser>(
    game: &Game,
    settings: Settings,
    adviser: &mut A,
    watch: &Watch,
) -> Result<Run, A::Error> {
    let has_streaks =
        game.players().len() == 2 && [settings.leader, settings.follower] == [Rule::Conditional; 2];
    play(game, settings, has_streaks, adviser, watch)
}

/// Skipping over streaks must give the same run as playing every round.
pub(super) fn play<A: Adviser>(
    game: &Game,
    settings: Settings,
    has_streaks: bool,
    adviser: &mut A,
    watch: &Watch,
) -> Result<Run, A::Error> {
    let shape = game.shape();
    let seats = 0..shape.players();
    let learners =
        seats.clone().map(|seat| Learner::new(game, seat, &settings, watch)).collect::<Result<_, _>>()?;
    let profile: Vec<usize> = match &settings.start {
        Some(start) => {
            let cell = adviser.stream().weighted(&start.0.to_dense(shape.cells()), 1.0);
            seats.clone().map(|seat| shape.action(cell, seat)).collect()
        }
        None => shape.sizes().iter().map(|&size| adviser.stream().position(size)).collect(),
    };
    let mut table = Table {
        learners,
        strides: seats.clone().map(|seat| shape.stride(seat)).collect(),
        next: profile.clone(),
        profile,
        counts: vec![0; shape.cells()],
        rounds: 0,
        last_round: settings.rounds,
        has_streaks,
    };
    let task = watch.task("rounds", Some(settings.rounds));
    let is_custom = [settings.leader, settings.follower].contains(&Rule::Custom);
    let stretch =
        if is_custom { 1 << 10 } else { WORK_BETWEEN_LOOKS.div_ceil(shape.sizes().iter().sum()) as u64 };
    let checkpoints = checkpoints(settings.rounds);
    let mut traces: Vec<Trace> =
        seats.clone().map(|seat| Trace::new(game, seat, settings.rule(seat))).collect();
    for &checkpoint in &checkpoints {
        while table.rounds < checkpoint {
            let rounds = stretch.min(checkpoint - table.rounds);
            // Telling the compiler that there are two players lets it unroll their loops.
            if seats.len() == 2 {
                table.play(2, rounds, adviser)
            } else {
                table.play(seats.len(), rounds, adviser)
            }?;
            task.advance(rounds).map_err(SolveError::from)?;
        }
        for (trace, learner) in traces.iter_mut().zip(&table.learners) {
            let noted = match checkpoint == settings.rounds {
                true => trace.recount(checkpoint, &table.counts, watch),
                false => trace.note(learner, checkpoint, &table.counts, watch),
            };
            noted.map_err(SolveError::from)?;
        }
    }
    let regrets = traces.into_iter().map(|trace| trace.regrets).collect();
    let counts: Vec<f64> = table.counts.iter().map(|&count| count as f64).collect();
    Ok(Run { settings, joint: Joint(Mix::of_floats(&counts)), checkpoints, regrets })
}

fn checkpoints(rounds: u64) -> Vec<u64> {
    let ratio = libm::pow(rounds as f64, 1.0 / f64::from(CHECKPOINTS - 1));
    let spaced = std::iter::successors(Some(1.0), |round| Some(round * ratio)).take(CHECKPOINTS as usize - 1);
    let mut checkpoints: Vec<u64> =
        spaced.map(|round| ((round + 0.5) as u64).min(rounds)).chain([rounds]).collect();
    checkpoints.dedup();
    checkpoints
}

/// How many rounds after `played`, up to `end`, both players are certain to stay, whatever their exact regrets.
/// It takes the draws that those rounds would have taken, and no more.
fn streak(mut moods: [Restlessness; 2], played: u64, end: u64, stream: &mut Stream) -> u64 {
    let (mut ahead, mut round) = (stream.clone(), played);
    while round < end {
        let (mut next, elapsed) = (ahead.clone(), (round + 1) as i64 as f64);
        moods.iter_mut().for_each(|mood| mood.regret += mood.growth);
        if moods.iter().any(|mood| next.uniform() * (mood.inertia * elapsed) < mood.regret) {
            break;
        }
        (ahead, round) = (next, round + 1);
    }
    *stream = ahead;
    round - played
}

impl Table {
    #[inline(always)]
    fn play<A: Adviser>(&mut self, players: usize, rounds: u64, adviser: &mut A) -> Result<(), A::Error> {
        let (learners, strides) = (&mut self.learners[..players], &self.strides[..players]);
        let (profile, next) = (&mut self.profile[..players], &mut self.next[..players]);
        let (mut round, end) = (self.rounds, self.rounds + rounds);
        while round < end {
            if self.has_streaks && end - round >= SHORTEST_STREAK {
                let moods = [0, 1].map(|seat| learners[seat].restlessness(profile[seat], profile));
                let repeats = streak(moods, round, end - 1, adviser.stream());
                for (seat, learner) in learners.iter_mut().enumerate() {
                    learner.observe_repeats(profile[seat], profile, repeats as f64);
                }
                self.counts[profile[0] * strides[0] + profile[1]] += repeats;
                round += repeats;
            }
            round += 1;
            if let Some(answer) = learners[1].answer(profile) {
                profile[1] = answer;
            }
            self.counts
                [profile.iter().zip(strides).map(|(action, stride)| action * stride).sum::<usize>()] += 1;
            let elapsed = round as i64 as f64;
            for (seat, learner) in learners.iter_mut().enumerate() {
                let positive = learner.observe(profile[seat], profile);
                match learner.choose(profile[seat], positive, elapsed, adviser.stream()) {
                    Some(action) => next[seat] = action,
                    None if round == self.last_round || learner.answer(profile).is_some() => {}
                    None => {
                        let regrets = learner.average_regrets(elapsed);
                        let chances = adviser.advise(Situation { seat, round, actions: profile, regrets })?;
                        next[seat] = adviser.stream().weighted(&chances, chances.iter().sum());
                    }
                }
            }
            profile.copy_from_slice(next);
        }
        self.rounds += rounds;
        Ok(())
    }
}
