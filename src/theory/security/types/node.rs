//! A node of the search: the targets that each type may still attack, and the
//! coverage that this leaves possible.
//!
//! [`CoverageNode::narrow`] propagates bounds. A type's *level*, the most that
//! it can get, is no lower than the budget can hold it, and no higher than the
//! best of its choices offers. Every target needs the coverage that holds each
//! type to its highest level. No target needs more than the coverage that holds
//! each type to its lowest level, so plans that waste any are left out.

use super::lines::{Lines, Prospect};
use super::objectives::SecurityObjectives;
use crate::theory::numeric::larger;

/// Propagation ends once a round takes less than this from the total width of
/// the targets' ranges, because bounds may otherwise creep for ever.
const LEAST_NARROWING: f64 = 1e-3;
/// The most rounds of propagation at one node.
const MOST_ROUNDS: usize = 12;
/// A range of chances is empty only if its ends cross by more than this, which
/// covers the rounding of a chance.
const CHANCE_ROUNDING: f64 = 1e-13;
/// A type's lowest level is lowered by this share of its terms' sizes, so that
/// it remains a bound after rounding.
const LEVEL_ROUNDING: f64 = 4.0 * f64::EPSILON;

/// A range of chances.
#[derive(Debug, Clone, Copy)]
pub struct ChanceRange {
    pub least: f64,
    pub most: f64,
}

impl ChanceRange {
    const ANY: Self = Self {
        least: 0.0,
        most: 1.0,
    };

    /// Intersects the range with `least..=most`. Returns false if nothing is
    /// left.
    fn narrow(&mut self, least: f64, most: f64) -> bool {
        (self.least, self.most) = (larger(self.least, least), self.most.min(most));
        let is_left = self.least <= self.most + CHANCE_ROUNDING;
        (self.least, self.most) = (self.least.min(self.most), larger(self.least, self.most));
        is_left
    }
}

/// A target that a type may attack, if its coverage is in this range.
#[derive(Debug, Clone, Copy)]
pub struct TargetChoice {
    pub target: usize,
    pub range: ChanceRange,
}

/// A breakpoint in the coverage that a type's level needs. Below `level`,
/// `target` needs more than its least coverage.
#[derive(Debug, Clone, Copy)]
pub struct Kink {
    pub level: f64,
    pub target: usize,
    /// The coverage that lowers the target's offer by 1.
    pub rate: f64,
}

#[derive(Clone)]
pub struct CoverageNode {
    /// For each type, the targets that it may still attack.
    pub choices: Vec<Vec<TargetChoice>>,
    /// For each target, the chances that are still possible.
    pub ranges: Vec<ChanceRange>,
}

impl CoverageNode {
    pub fn root(objectives: &SecurityObjectives) -> Self {
        let choice = |target| TargetChoice {
            target,
            range: ChanceRange::ANY,
        };
        let choices = |kind| objectives.undominated(kind).map(choice).collect();
        Self {
            choices: (0..objectives.attackers.len()).map(choices).collect(),
            ranges: vec![ChanceRange::ANY; objectives.targets()],
        }
    }

    pub fn targets(&self, kind: usize) -> impl Iterator<Item = usize> {
        self.choices[kind].iter().map(|choice| choice.target)
    }

    /// Returns every type's target, if each has just one left.
    pub fn only_targets(&self) -> Option<Vec<usize>> {
        let only = |choices: &Vec<TargetChoice>| (choices.len() == 1).then(|| choices[0].target);
        self.choices.iter().map(only).collect()
    }

    /// Returns the least that one type can get from any of its choices.
    pub fn least_offer(&self, kind: usize, prospects: &[Prospect]) -> f64 {
        let offer = |choice: &TargetChoice| prospects[choice.target].least.at(choice.range.most);
        self.choices[kind]
            .iter()
            .map(offer)
            .fold(f64::INFINITY, f64::min)
    }

    /// Fills `kinks` with one type's kinks above `floor`, from the highest
    /// down.
    pub fn kinks(&self, prospects: &[Prospect], floor: f64, kinks: &mut Vec<Kink>) {
        kinks.clear();
        for (target, (prospect, range)) in prospects.iter().zip(&self.ranges).enumerate() {
            let level = prospect.least.at(range.least);
            if level > floor && prospect.least.fall > 0.0 {
                kinks.push(Kink {
                    level,
                    target,
                    rate: 1.0 / prospect.least.fall,
                });
            }
        }
        kinks.sort_unstable_by(|a, b| b.level.total_cmp(&a.level));
    }

    /// Returns a lower bound on one type's level, by water-filling with the
    /// spare budget. `kinks` is scratch space.
    fn lowest_level(&self, kind: usize, lines: &Lines, kinks: &mut Vec<Kink>) -> f64 {
        let prospects = &lines.prospects[kind];
        let offers = (prospects.iter().zip(&self.ranges))
            .map(|(prospect, range)| prospect.least.at(range.most));
        let floor = offers.fold(self.least_offer(kind, prospects), larger);
        self.kinks(prospects, floor, kinks);
        let (mut spare, mut rate) = (self.spare(lines), 0.0);
        for (at, kink) in kinks.iter().enumerate() {
            let next = kinks.get(at + 1).map_or(floor, |next| next.level);
            rate += kink.rate;
            let cost = rate * (kink.level - next);
            if cost > spare {
                let depth = spare / rate;
                return kink.level - depth - LEVEL_ROUNDING * (kink.level.abs() + depth);
            }
            spare -= cost;
        }
        floor
    }

    /// Returns what is left of the budget when every target has its least
    /// coverage.
    pub fn spare(&self, lines: &Lines) -> f64 {
        lines.budget - self.ranges.iter().map(|range| range.least).sum::<f64>()
    }

    /// Narrows the ranges and drops impossible choices. Returns false if no
    /// plan is left.
    pub fn narrow(&mut self, lines: &Lines) -> bool {
        let width = |node: &Self| {
            node.ranges
                .iter()
                .map(|range| range.most - range.least)
                .sum::<f64>()
        };
        let (mut kinks, mut useful) = (Vec::new(), vec![0.0; self.ranges.len()]);
        for _ in 0..MOST_ROUNDS {
            let before = width(self);
            useful.fill(0.0);
            for (kind, prospects) in lines.prospects.iter().enumerate() {
                if self.spare(lines) < 0.0 {
                    return false;
                }
                let lowest = self.lowest_level(kind, lines, &mut kinks);
                for (useful, prospect) in useful.iter_mut().zip(prospects) {
                    *useful = larger(*useful, prospect.most.chance_of(lowest, 1.0));
                }
                if !self.narrow_type(kind, prospects, lowest) {
                    return false;
                }
            }
            let spare = self.spare(lines);
            let mut pairs = self.ranges.iter_mut().zip(&useful);
            if spare < 0.0
                || !pairs.all(|(range, useful)| range.narrow(0.0, useful.min(range.least + spare)))
            {
                return false;
            }
            if before - width(self) < LEAST_NARROWING {
                break;
            }
        }
        true
    }

    /// Keeps the type's choices that can offer at least `lowest`, and then
    /// raises every target's least coverage to hold the type to its highest
    /// level. Returns false if no plan is left.
    fn narrow_type(&mut self, kind: usize, prospects: &[Prospect], lowest: f64) -> bool {
        let (choices, ranges) = (&mut self.choices[kind], &mut self.ranges);
        choices.retain_mut(|TargetChoice { target, range }| {
            let most_if_attacked = prospects[*target].most.chance_of(lowest, 1.0);
            range.narrow(
                ranges[*target].least,
                ranges[*target].most.min(most_if_attacked),
            )
        });
        let offer = |choice: &TargetChoice| prospects[choice.target].most.at(choice.range.least);
        let Some(highest) = choices.iter().map(offer).reduce(larger) else {
            return false;
        };
        if let [TargetChoice { target, range }] = choices[..]
            && !ranges[target].narrow(range.least, range.most)
        {
            return false;
        }
        (ranges.iter_mut().zip(prospects))
            .all(|(range, prospect)| range.narrow(prospect.least.chance_of(highest, 0.0), 1.0))
    }
}
