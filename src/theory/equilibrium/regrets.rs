//! A player's regrets under a joint distribution.
//!
//! The *unconditional* regret for an action is what the player would gain by
//! always playing it. A *conditional* regret is what it would gain by playing
//! that action whenever it played one particular other. A distribution is a
//! Hannan equilibrium if no unconditional regret is positive, and a correlated
//! one if no conditional regret is.
//!
//! Each regret is summed in floats with an error bound, and again exactly if
//! the bound leaves its sign or its first ten digits in doubt.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::HashMap;

use smallvec::SmallVec;

use super::Concept;
use crate::base::watch::{Stopped, Watch};
use crate::theory::game::{Game, Objective, Shape};
use crate::theory::lp::{Mix, Weight};
use crate::theory::number::{Number, Rational, nearest_float};
use crate::theory::numeric::{REPORTED_RELATIVE_ERROR, dot_product_error, larger};

/// The share by which the probabilities of a float distribution may be off.
/// [`RegretMeter::obeys`] forgives a regret that so much error could explain.
const PROBABILITY_RELATIVE_ERROR: f64 = 1e-9;

/// A sum of positive regrets, in the units of the player's objective.
#[derive(Debug, Clone, Copy, Default)]
pub struct Regret {
    pub total: f64,
    /// Whether any regret is positive, even if `total` has underflowed to 0.
    is_positive: bool,
    /// The sum of the absolute values of the gains and losses that make up the
    /// positive regrets. An error in the probabilities is multiplied by this.
    absolute_sum: f64,
}

/// Measures one player's regrets in one game.
pub struct RegretMeter<'a> {
    game: &'a Game,
    player: usize,
    shape: Shape,
    objective: Cow<'a, Objective>,
}

/// One regret, while it is being summed.
#[derive(Clone, Copy, Default)]
struct RegretSum {
    value: f64,
    /// The sum of the terms' absolute values, to which the rounding in `value`
    /// is proportional.
    absolute_sum: f64,
    /// A bound on the error in `value` that comes from the objective's floats.
    data_error: f64,
}

/// The entries of a joint distribution in which the others play alike and the
/// player earns the same. Such entries have the same regrets, so a game with
/// thousands of tied actions sums each regret only once.
struct EntryGroup {
    /// The cell of the first entry.
    cell: usize,
    /// The entries' total weight, summed in floats.
    amount: f64,
    /// The entries' positions in the distribution's weights.
    entries: SmallVec<usize, 1>,
}

#[inline]
pub fn positive_sum(regrets: &[f64]) -> f64 {
    regrets.iter().map(|&regret| larger(0.0, regret)).sum()
}

impl<'a> RegretMeter<'a> {
    pub fn new(game: &'a Game, player: usize) -> Self {
        Self {
            game,
            player,
            shape: game.shape(),
            objective: game.objective(player),
        }
    }

    /// Returns the sum of the player's positive regrets: the conditional ones
    /// for [`Concept::Correlated`], and the unconditional ones for
    /// [`Concept::Hannan`]. The weights may be counts of rounds, which gives
    /// the total over those rounds.
    pub fn measure(&self, joint: &Mix, concept: Concept, watch: &Watch) -> Result<Regret, Stopped> {
        let condition = |&entry: &usize| match concept {
            Concept::Correlated => self.shape.action(joint.weights[entry].at, self.player),
            Concept::Hannan => 0,
        };
        let mut entries: Vec<usize> = (0..joint.weights.len()).collect();
        entries.sort_by_cached_key(condition);
        let mut regret = Regret::default();
        for entries in entries.chunk_by(|a, b| condition(a) == condition(b)) {
            let groups = self.groups(joint, entries);
            let (exact_amounts, mut exact_sums) = (OnceCell::new(), HashMap::new());
            for (other, sum) in self.float_sums(&groups, watch)?.into_iter().enumerate() {
                let error_bound =
                    sum.data_error + dot_product_error(entries.len()) * sum.absolute_sum;
                let value = if sum.value + error_bound <= 0.0 {
                    continue;
                } else if error_bound <= REPORTED_RELATIVE_ERROR * sum.value {
                    sum.value * self.objective.unit()
                } else {
                    watch.check()?;
                    let exact = exact_sums.entry(self.earnings(&groups, other));
                    let positive = exact.or_insert_with(|| {
                        let amounts = exact_amounts.get_or_init(|| amounts(joint, &groups));
                        let exact = self.exact_sum(&groups, amounts, other);
                        (exact > Rational::ZERO).then(|| nearest_float(&exact))
                    });
                    match *positive {
                        Some(value) => value,
                        None => continue,
                    }
                };
                regret.total += value;
                regret.absolute_sum += sum.absolute_sum * self.objective.unit();
                regret.is_positive = true;
            }
        }
        Ok(regret)
    }

    fn groups(&self, joint: &Mix, entries: &[usize]) -> Vec<EntryGroup> {
        let (mut groups, mut places) = (Vec::<EntryGroup>::new(), HashMap::new());
        for &entry in entries {
            let Weight { at: cell, amount } = joint.weights[entry];
            let others = self.shape.deviation(cell, self.player, 0);
            let key = (others, self.objective.values()[cell].to_bits());
            let place = *places.entry(key).or_insert(groups.len());
            if place == groups.len() {
                groups.push(EntryGroup {
                    cell,
                    amount: 0.0,
                    entries: SmallVec::new(),
                });
            }
            groups[place].amount += amount;
            groups[place].entries.push(entry);
        }
        groups
    }

    /// Returns what `action` would earn in each group, as a hash key. Actions
    /// with the same key have the same regret.
    fn earnings(&self, groups: &[EntryGroup], action: usize) -> SmallVec<u64, 8> {
        let cell = |group: &EntryGroup| self.shape.deviation(group.cell, self.player, action);
        let values = self.objective.values();
        groups.iter().map(|it| values[cell(it)].to_bits()).collect()
    }

    /// Returns, for each action, the gain from playing it in all these groups.
    fn float_sums(&self, groups: &[EntryGroup], watch: &Watch) -> Result<Vec<RegretSum>, Stopped> {
        let (objective, stride) = (&*self.objective, self.shape.stride(self.player));
        let mut sums = vec![RegretSum::default(); self.shape.sizes()[self.player]];
        for &EntryGroup { cell, amount, .. } in groups {
            watch.check()?;
            let earned = objective.values()[cell];
            let others = objective.values()[self.shape.deviation(cell, self.player, 0)..]
                .iter()
                .step_by(stride);
            // Equal floats are equal payoffs, so they add no error.
            for (sum, &other) in sums
                .iter_mut()
                .zip(others)
                .filter(|(_, other)| **other != earned)
            {
                sum.value += amount * (other - earned);
                sum.absolute_sum += amount * (other - earned).abs();
                sum.data_error += amount
                    * (objective.data_error_at(other) + objective.data_error_at(earned))
                    + f64::MIN_POSITIVE;
            }
        }
        Ok(sums)
    }

    /// Returns the exact gain from playing `other` in all these groups, whose
    /// exact weights are `amounts`.
    fn exact_sum(&self, groups: &[EntryGroup], amounts: &[Rational], other: usize) -> Rational {
        let raw_objective = |cell| self.game.raw_objective(self.player, cell).to_rational();
        let gain = |cell| {
            raw_objective(self.shape.deviation(cell, self.player, other)) - raw_objective(cell)
        };
        let terms = groups.iter().zip(amounts);
        terms.fold(Rational::ZERO, |sum, (group, amount)| {
            sum + amount * gain(group.cell)
        })
    }

    /// Whether a player with this regret under `joint` would obey, up to
    /// `tolerance` if given. Otherwise an exact distribution is judged exactly,
    /// and a float one is allowed its rounding.
    pub fn obeys(&self, regret: Regret, joint: &Mix, tolerance: Option<f64>) -> bool {
        match tolerance {
            Some(tolerance) if tolerance > 0.0 => regret.total <= tolerance,
            None if joint.exact.is_none() && regret.is_positive => {
                regret.total
                    <= PROBABILITY_RELATIVE_ERROR
                        * larger(self.objective.ordinary_range(), regret.absolute_sum)
            }
            _ => !regret.is_positive,
        }
    }
}

/// Returns the exact weight of each group.
fn amounts(joint: &Mix, groups: &[EntryGroup]) -> Vec<Rational> {
    let is_count = |&entry: &usize| joint.weights[entry].amount.fract() == 0.0;
    let amount =
        |group: &EntryGroup| match joint.exact.is_none() && group.entries.iter().all(is_count) {
            // Counts of rounds add up in floats without rounding.
            true => Number::Float(group.amount).to_rational(),
            false => {
                (group.entries.iter()).fold(Rational::ZERO, |sum, &it| sum + joint.exact_amount(it))
            }
        };
    groups.iter().map(amount).collect()
}
