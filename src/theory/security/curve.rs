//! The defender's value at every threshold of the attacker's, in one sweep.
//!
//! A satisficer's targets are of three kinds: those that satisfy *always*,
//! those that are *open* (they satisfy only if uncovered), and the rest. As the
//! threshold falls, targets only move up that list, and ORIGAMI's answer (see
//! `optimistic`) is the defender's best target of some kind. The one hard case
//! is k open targets for m < k guards. Each then has a chance of m / k. A
//! target's value to the defender is a line in its chance, so the best target
//! is the top one of k lines at m / k, which a Li Chao tree finds in
//! logarithmic time.

use std::cmp::Ordering;

use super::ball::Ball;
use super::coverage::Share;
use super::game::{COVERED, SecurityGame, UNCOVERED};
use super::plan::SecurityCommitment;
use super::scalar::{Attempt, Scalar};
use crate::base::watch::Watch;
use crate::theory::commitment::ThresholdInterval;
use crate::theory::error::SolveError;
use crate::theory::game::{FOLLOWER, LEADER, Objective};
use crate::theory::lp::{Lottery, LpError, Mix, Precision};
use crate::theory::number::{Number, Rational};

/// A chance of `guards / among`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Chance {
    guards: usize,
    among: usize,
}

impl Chance {
    const NEVER: Self = Self {
        guards: 0,
        among: 1,
    };
    const SURELY: Self = Self {
        guards: 1,
        among: 1,
    };
}

/// A target, and the chance that it is covered.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Attacked {
    target: usize,
    chance: Chance,
}

/// A Li Chao tree, which finds the defender's best target at a chance of
/// `guards / k`, for every k above `guards`. The node for a range of k is
/// stored at the middle of that range, and holds a target.
struct LiChaoTree<'a> {
    defender: &'a Objective,
    guards: usize,
    nodes: Vec<Option<usize>>,
}

impl LiChaoTree<'_> {
    /// Compares the defender's values at `target` and at `rival`, when each has
    /// a chance of `guards / among`.
    fn lead<S: Scalar>(&self, target: usize, rival: usize, among: usize) -> Attempt<Ordering> {
        let part = |row: usize, weight: usize| {
            let start = row * self.defender.columns();
            match S::difference(self.defender, start + target, start + rival) {
                lead if lead.is_nothing() || weight == 0 => S::whole(0),
                lead => lead * S::whole(weight),
            }
        };
        (part(COVERED, self.guards) + part(UNCOVERED, among - self.guards)).sign()
    }

    /// Whether the defender prefers `target` to `rival` at a chance of `guards
    /// / among`. The first of two equal targets wins, as it does in `solve`.
    fn beats(&self, target: usize, rival: usize, among: usize) -> bool {
        let lead = (self.lead::<Ball>(target, rival, among))
            .or_else(|_| self.lead::<Rational>(target, rival, among));
        lead.is_ok_and(|lead| lead.then(rival.cmp(&target)).is_gt())
    }

    fn insert(&mut self, mut target: usize) {
        let (mut start, mut end) = (self.guards + 1, self.nodes.len());
        while start < end {
            let middle = start.midpoint(end - 1);
            let Some(mut kept) = self.nodes[middle].replace(target) else {
                return;
            };
            if self.beats(target, kept, middle) {
                std::mem::swap(&mut target, &mut kept);
            }
            self.nodes[middle] = Some(kept);
            // Two lines cross once, so the loser can win on one side at most.
            if self.beats(target, kept, start) {
                end = middle;
            } else if self.beats(target, kept, end - 1) {
                start = middle + 1;
            } else {
                return;
            }
        }
    }

    /// Returns the defender's best target at a chance of `guards / among`.
    fn top(&self, among: usize) -> Option<usize> {
        let (mut start, mut end, mut best) = (self.guards + 1, self.nodes.len(), None);
        while start < end {
            let middle = start.midpoint(end - 1);
            let Some(target) = self.nodes[middle] else {
                break;
            };
            if best.is_none_or(|best| self.beats(target, best, among)) {
                best = Some(target);
            }
            (start, end) = if among < middle {
                (start, middle)
            } else {
                (middle + 1, end)
            };
        }
        best
    }
}

/// The defender's best target so far, among targets that are surely covered or
/// surely not.
#[derive(Clone, Copy, Default)]
struct Best(Option<Attacked>);

impl Best {
    fn with(self, attacked: Option<Attacked>, defender: &Objective) -> Self {
        let rank = |it: &Attacked| {
            let row = if it.chance == Chance::SURELY {
                COVERED
            } else {
                UNCOVERED
            };
            (
                defender.at(row, it.target),
                std::cmp::Reverse(it.target),
                it.chance.guards,
            )
        };
        let is_better = |new: &Attacked| self.0.as_ref().is_none_or(|old| rank(new) > rank(old));
        Self(attacked.filter(is_better).or(self.0))
    }
}

/// The defender's best target of each kind, as the threshold falls.
struct Sweep<'a> {
    defender: &'a Objective,
    budget: usize,
    open_count: usize,
    envelope: LiChaoTree<'a>,
    /// The best of all the targets, if covered and if uncovered.
    any_covered: Best,
    any_uncovered: Best,
    /// The best of the targets that satisfy if uncovered, when covered and when
    /// not. These include the targets that satisfy always.
    open_covered: Best,
    open_uncovered: Best,
    /// The best of the targets that satisfy always.
    always: Best,
}

impl<'a> Sweep<'a> {
    fn new(defender: &'a Objective, budget: usize) -> Self {
        let best_of_all = |chance| {
            (0..defender.columns()).fold(Best::default(), |best, target| {
                best.with(Some(Attacked { target, chance }), defender)
            })
        };
        Self {
            defender,
            budget,
            open_count: 0,
            envelope: LiChaoTree {
                defender,
                guards: budget,
                nodes: vec![None; defender.columns() + 1],
            },
            any_covered: best_of_all(Chance::SURELY),
            any_uncovered: best_of_all(Chance::NEVER),
            open_covered: Best::default(),
            open_uncovered: Best::default(),
            always: Best::default(),
        }
    }

    /// Records that the threshold has fallen to this cell's payoff.
    fn satisfy(&mut self, cell: usize) {
        let (defender, target) = (self.defender, cell % self.defender.columns());
        let add = |best: &mut Best, chance| {
            *best = best.with(Some(Attacked { target, chance }), defender)
        };
        if cell / defender.columns() == COVERED {
            return add(
                &mut self.always,
                if self.budget > 0 {
                    Chance::SURELY
                } else {
                    Chance::NEVER
                },
            );
        }
        self.open_count += 1;
        add(&mut self.open_covered, Chance::SURELY);
        add(&mut self.open_uncovered, Chance::NEVER);
        if self.always.0.is_none() {
            self.envelope.insert(target);
        }
    }

    /// Returns what is attacked at the current threshold, and the probability
    /// that the attacker is satisfied.
    fn solve(&self) -> (Option<Attacked>, f64) {
        let (guards, among) = (self.budget, self.open_count);
        match among.cmp(&guards) {
            _ if self.always.0.is_some() => (
                self.always.with(self.open_uncovered.0, self.defender).0,
                1.0,
            ),
            Ordering::Less => (self.any_covered.0, 0.0),
            Ordering::Equal => (
                self.open_covered
                    .with(self.any_uncovered.0, self.defender)
                    .0,
                0.0,
            ),
            Ordering::Greater => {
                let chance = Chance { guards, among };
                let top = self
                    .envelope
                    .top(among)
                    .map(|target| Attacked { target, chance });
                (top, (among - guards) as f64 / among as f64)
            }
        }
    }
}

/// Returns the intervals of thresholds, from the lowest, on which the
/// defender's value and the attacker's satisfaction are constant. Gains are
/// measured against `standard`, the best plan against an attacker who
/// maximises.
pub fn threshold_curve(
    game: &SecurityGame,
    standard: &SecurityCommitment,
    watch: &Watch,
) -> Result<Vec<ThresholdInterval>, SolveError> {
    let (defender, payoffs) = (
        game.outcomes.objective(LEADER),
        game.outcomes.payoffs(FOLLOWER),
    );
    let ranks = payoffs.objective(2).values();
    let mut cells: Vec<usize> = (0..ranks.len()).collect();
    cells.sort_unstable_by(|&a, &b| ranks[b].total_cmp(&ranks[a]));
    let outcomes = |Attacked { target, chance }| {
        let part = |guards: usize| guards as f64 / chance.among as f64;
        let share = Share {
            covered: part(chance.guards),
            uncovered: part(chance.among - chance.guards),
        };
        share.mix().moved(|row| row * defender.columns() + target)
    };
    let payoff = |cell| game.outcomes.payoffs(LEADER).number(cell);
    let gain =
        |mix: &Mix, other: &Mix| Lottery { mix, payoff }.gain_over(&Lottery { mix: other, payoff });
    let standard = standard.outcomes(0, Precision::Float);
    let mut sweep = Sweep::new(&defender, game.budget());
    let (mut intervals, mut last): (Vec<ThresholdInterval>, Mix) = Default::default();
    let mut up_to: Option<Number> = None;
    for level in cells
        .chunk_by(|&a, &b| ranks[a] == ranks[b])
        .chain([&[][..]])
    {
        watch.check()?;
        let (attacked, satisfaction) = sweep.solve();
        let played = outcomes(attacked.ok_or(LpError::Inconsistent)?);
        let above = level.first().map(|&cell| payoffs.number(cell));
        match intervals.last_mut() {
            Some(higher)
                if higher.satisfaction == satisfaction
                    && (played == last || gain(&played, &last) == 0.0) =>
            {
                higher.above.clone_from(&above)
            }
            _ => intervals.push(ThresholdInterval {
                above: above.clone(),
                up_to,
                leader_utility: Lottery {
                    mix: &played,
                    payoff,
                }
                .mean(),
                satisfaction,
                gain: gain(&played, &standard),
            }),
        }
        (up_to, last) = (above, played);
        level.iter().for_each(|&cell| sweep.satisfy(cell));
    }
    intervals.reverse();
    Ok(intervals)
}
