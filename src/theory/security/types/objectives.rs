//! What the search over types sees of the game.

use std::borrow::Cow;
use std::cmp::Ordering;

use crate::theory::game::Objective;
use crate::theory::lp::Mix;
use crate::theory::numeric::{argmax, greatest};
use crate::theory::security::plan::SecurityCommitment;

pub struct SecurityObjectives<'a> {
    /// The defender's objectives against all the types, side by side and
    /// weighted by their probabilities.
    pub defender: &'a Objective,
    pub attackers: Vec<Cow<'a, Objective>>,
    /// The number of resources, capped at the number of targets.
    pub resources: usize,
    /// The probability of the likeliest type.
    pub likeliest: f64,
    /// For each type, whether it is constant-sum.
    pub are_opposed: Vec<bool>,
}

impl SecurityObjectives<'_> {
    pub fn targets(&self) -> usize {
        self.attackers[0].columns()
    }

    /// Returns the index in `defender` of this cell of one type's outcomes.
    pub fn stacked(&self, kind: usize, cell: usize) -> usize {
        let targets = self.targets();
        cell / targets * self.defender.columns() + kind * targets + cell % targets
    }

    /// Returns the cells of `defender` that the plan plays, with an equal share
    /// for each type.
    pub fn played(&self, plan: &SecurityCommitment) -> Mix {
        let mut amounts = vec![0.0; self.defender.values().len()];
        for (kind, attack) in plan.attacks.iter().enumerate() {
            for weight in plan.coverage.shares[attack.target].mix().weights {
                amounts[self.stacked(kind, weight.at * self.targets() + attack.target)] =
                    weight.amount;
            }
        }
        Mix::of_floats(&amounts)
    }

    /// Returns the targets that are worth trying for one type. A target is left
    /// out if another is best for the attacker whenever it is, and is never
    /// worse for the defender.
    pub fn undominated(&self, kind: usize) -> impl Iterator<Item = usize> {
        let count = self.targets();
        let (lows, highs) = self.attackers[kind].values().split_at(count);
        let worth = move |cell| self.defender.values()[self.stacked(kind, cell)];
        let floor = greatest(lows);
        let assured = |target| match lows[target] == floor {
            true => worth(count + target),
            false => f64::NEG_INFINITY,
        };
        let (best, assured) = argmax((0..count).map(assured));
        (0..count).filter(move |&t| t == best || highs[t] > floor || worth(t) > assured)
    }

    /// Whether the type's level alone says what an attack on any of these
    /// targets is worth. A linear program then deals with them all at once.
    pub fn is_level_enough(&self, kind: usize, targets: impl Iterator<Item = usize>) -> bool {
        let mut values = targets.map(|target| {
            let both = |cell| {
                [
                    self.attackers[kind].values()[cell],
                    self.defender.values()[self.stacked(kind, cell)],
                ]
            };
            [target, self.targets() + target].map(both)
        });
        let first = values.next();
        self.are_opposed[kind] || values.all(|others| Some(others) == first)
    }

    /// Returns, for each target, the first target with the same values for the
    /// defender and for every type. Such targets are called *twins*.
    pub fn twins(&self) -> Vec<usize> {
        let count = self.targets();
        let values = |target: usize| {
            let attackers = self.attackers.iter().map(|attacker| attacker.values());
            let all = attackers.chain([self.defender.values()]);
            all.flat_map(move |values| values[target..].iter().step_by(count))
        };
        let compare =
            |&a: &usize, &b: &usize| values(a).partial_cmp(values(b)).unwrap_or(Ordering::Equal);
        let (mut order, mut twins): (Vec<usize>, _) = ((0..count).collect(), vec![0; count]);
        order.sort_by(compare);
        for equals in order.chunk_by(|a, b| compare(a, b).is_eq()) {
            equals.iter().for_each(|&target| twins[target] = equals[0]);
        }
        twins
    }
}
