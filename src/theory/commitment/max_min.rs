//! The linear program of a class of responses, of which the leader gets the
//! worst.

use super::Bimatrix;
use super::region::{Region, advantages};
use crate::theory::lp::{Accuracy, Program, Weight};
use crate::theory::number::Rational;

/// Maximises t with x·(Aₖ − least) ≥ t for each member k; (x, t) is scaled
/// to sum to one.
pub struct MaxMin<'a> {
    pub region: Region<'a>,
    pub class: &'a [usize],
    /// The cell of the least value in the members' columns.
    pub least: usize,
}

impl Program for MaxMin<'_> {
    fn variables(&self) -> usize {
        self.region.variables() + 1
    }

    fn constraints(&self) -> usize {
        self.region.constraints() + self.class.len()
    }

    fn accuracy(&self) -> Accuracy {
        let Bimatrix { leader, follower } = self.region.matrices;
        Accuracy {
            tolerance: leader.tolerance() / 8.0,
            ..Accuracy::of(leader, [leader, follower])
        }
    }

    fn costs(&self, out: &mut [f64]) {
        out.fill(0.0);
        out[self.region.variables()] = 1.0;
    }

    fn row(&self, constraint: usize, out: &mut [f64]) {
        let (strategy, level) = out.split_at_mut(self.region.variables());
        let member = constraint.checked_sub(self.region.constraints());
        level[0] = -f64::from(member.is_some());
        let Some(member) = member else {
            return self.region.row(constraint, strategy);
        };
        let leader = self.region.matrices.leader;
        let values = leader.column(self.class[member]);
        strategy
            .iter_mut()
            .zip(values)
            .for_each(|(entry, value)| *entry = value - leader.values()[self.least]);
    }

    fn exact_costs(&self) -> Vec<Rational> {
        (0..self.variables())
            .map(|variable| u8::from(variable == self.region.variables()).into())
            .collect()
    }

    fn exact_entry(&self, constraint: usize, variable: usize) -> Rational {
        let leader = self.region.matrices.leader;
        let is_level = variable == self.region.variables();
        match constraint.checked_sub(self.region.constraints()) {
            None if is_level => Rational::ZERO,
            None => self.region.exact_entry(constraint, variable),
            Some(_) if is_level => Rational::NEG_ONE,
            Some(member) => leader
                .exact_difference(variable * leader.columns() + self.class[member], self.least),
        }
    }

    fn slacks(&self, x: &[Weight], out: &mut [f64]) {
        let Bimatrix { leader, follower } = self.region.matrices;
        let (strategy, level): (Vec<Weight>, Vec<Weight>) =
            x.iter().partition(|weight| weight.at < leader.rows());
        let (responses, members) = out.split_at_mut(follower.columns());
        advantages(follower, self.region.response, &strategy, responses);
        for (slack, &member) in members.iter_mut().zip(self.class) {
            let lifts = strategy
                .iter()
                .map(|w| w.amount * (leader.at(w.at, member) - leader.values()[self.least]));
            *slack = lifts.sum::<f64>() - level.first().map_or(0.0, |weight| weight.amount);
        }
    }
}
