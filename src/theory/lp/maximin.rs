//! The linear program of a player who expects the worst.
//!
//! Let M be the player's payoffs less the least of them. The program maximises
//! the level t subject to x·Mₖ ≥ t for each action k of the opponent's, which
//! is called a *reply*. If the replies come in groups, as those of a follower's
//! types do, each group has a level and their sum is maximised. The least
//! payoff in a group is its *floor*.
//!
//! The levels, divided by `scale`, are variables of the simplex beside x. So
//! the program's value is u = t / (scale + t), which rises with t.

use super::{
    Accuracy, Backend, LpError, Mix, ObjectiveValue, Program, Solver, Weight, WholeWeight, mix_rows,
};
use crate::base::watch::Watch;
use crate::theory::game::Objective;
use crate::theory::number::{IBig, Rational, binary_value};
use crate::theory::numeric::{argmax, dot_product_error};

/// A bound on dt/du, as a multiple of `scale`, which turns an error in u into
/// one in t. The slope is (scale + t)² / scale, and t is at most twice the
/// scale.
const LARGEST_LEVEL_SLOPE: f64 = 9.0;
/// The program's tolerance is the objective's over this, because an error in u
/// is magnified in t (see [`LARGEST_LEVEL_SLOPE`]).
const TOLERANCE_DIVISOR: f64 = 16.0;

/// Which of a matrix's two players is cautious, and what it wants.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum MaximinSide {
    RowsMaximise,
    RowsMinimise,
    ColumnsMinimise,
}

pub struct Maximin<'a> {
    objective: &'a Objective,
    side: MaximinSide,
    /// The payoffs, with a row for each of the player's actions.
    by_own: &'a [f64],
    /// The payoffs, with a row for each of the opponent's actions.
    by_opponent: &'a [f64],
    actions: usize,
    /// The group of each of the opponent's actions.
    groups: Vec<usize>,
    /// The cell of each group that is worst for the player.
    floors: Vec<usize>,
    /// The divisor of the levels. It is a power of two, so that rows on a grid
    /// stay on it.
    scale: f64,
}

/// A strategy that guarantees the most.
pub struct Guarantee {
    pub strategy: Mix,
    /// The opponent's actions that hold the player to the guarantee, in order.
    pub replies: Vec<usize>,
    /// The value of the objective that the strategy guarantees.
    pub value: ObjectiveValue,
    /// The most by which `value` can be wrong.
    pub error: f64,
    /// Whether the strategy was proved to be the only optimal one. Only the
    /// exact backend tries to prove that.
    pub is_unique: bool,
}

impl<'a> Maximin<'a> {
    pub fn new(objective: &'a Objective, side: MaximinSide) -> Self {
        Self::grouped(objective, side, &[0])
    }

    /// Returns the program in which a group of the opponent's actions begins at
    /// each of `starts`. They must rise from 0.
    pub fn grouped(objective: &'a Objective, side: MaximinSide, starts: &[usize]) -> Self {
        let (by_own, by_opponent, actions) = match side {
            MaximinSide::ColumnsMinimise => (
                objective.transposed(),
                objective.values(),
                objective.columns(),
            ),
            _ => (objective.values(), objective.transposed(), objective.rows()),
        };
        let replies = by_own.len() / actions;
        let group_of = |reply| starts.partition_point(|&start| start <= reply) - 1;
        let mut program = Self {
            objective,
            side,
            by_own,
            by_opponent,
            actions,
            groups: (0..replies).map(group_of).collect(),
            floors: Vec::new(),
            scale: 0.0,
        };
        let (sign, mut total_range) = (program.sign(), 0.0);
        for (&start, &end) in starts.iter().zip(starts[1..].iter().chain([&replies])) {
            let values = &by_opponent[start * actions..end * actions];
            let (worst, lowest) = argmax(values.iter().map(|value| -sign * value));
            total_range += argmax(values.iter().map(|value| sign * value)).1 + lowest;
            let floor = program.cell(worst % actions, start + worst / actions);
            program.floors.push(floor);
        }
        program.scale = libm::scalbn(1.0, libm::ilogb(total_range.max(1.0)));
        program
    }

    pub fn solve(&self, backend: Backend, watch: &Watch) -> Result<Guarantee, LpError> {
        let solver = Solver::new(backend, watch);
        let optimum = solver.maximise_feasible(self)?;
        let floors = self.floors.iter();
        let (share, scale) = (optimum.value.float, self.sign() * self.scale);
        let value = match optimum.value.exact {
            Some(share) => {
                let lift = &*share / (Rational::ONE - &*share) * binary_value(scale);
                let sum = floors.fold(lift, |sum, &cell| sum + self.objective.exact(cell));
                ObjectiveValue::from_exact(sum)
            }
            None => {
                let base: f64 = floors.map(|&cell| self.objective.values()[cell]).sum();
                ObjectiveValue::from_float(base + scale * share / (1.0 - share))
            }
        };
        let groups = self.floors.len();
        let in_floors =
            self.objective.data_error() + dot_product_error(groups) * self.objective.size();
        Ok(Guarantee {
            strategy: (optimum.mix).conditioned(|at| (at < self.actions).then_some(at)),
            replies: optimum.tight.to_vec(),
            value,
            is_unique: optimum.is_unique,
            error: LARGEST_LEVEL_SLOPE * self.scale * (solver.error_bound() + dot_product_error(0))
                + groups as f64 * in_floors,
        })
    }

    fn sign(&self) -> f64 {
        match self.side {
            MaximinSide::RowsMaximise => 1.0,
            MaximinSide::RowsMinimise | MaximinSide::ColumnsMinimise => -1.0,
        }
    }

    fn cell(&self, action: usize, reply: usize) -> usize {
        match self.side {
            MaximinSide::ColumnsMinimise => reply * self.actions + action,
            _ => action * self.groups.len() + reply,
        }
    }

    fn floor(&self, reply: usize) -> f64 {
        self.objective.values()[self.floors[self.groups[reply]]]
    }
}

impl Program for Maximin<'_> {
    fn variables(&self) -> usize {
        self.actions + self.floors.len()
    }

    fn constraints(&self) -> usize {
        self.groups.len()
    }

    fn accuracy(&self) -> Accuracy {
        let accuracy = Accuracy::of(self.objective, [self.objective]);
        Accuracy {
            cost_data_error: 0.0,
            cost_size: 1.0,
            // A slack is worked out as one weighted sum less another, so its
            // rounding can be twice that of one.
            row_size: 2.0 * accuracy.row_size.max(self.scale),
            tolerance: accuracy.tolerance / TOLERANCE_DIVISOR,
            ..accuracy
        }
    }

    fn costs(&self, out: &mut [f64]) {
        out[..self.actions].fill(0.0);
        out[self.actions..].fill(1.0);
    }

    fn row(&self, reply: usize, out: &mut [f64]) {
        let (strategy, levels) = out.split_at_mut(self.actions);
        let (sign, floor) = (self.sign(), self.floor(reply));
        let values = &self.by_opponent[reply * self.actions..];
        for (entry, value) in strategy.iter_mut().zip(values) {
            *entry = sign * (value - floor);
        }
        levels.fill(0.0);
        levels[self.groups[reply]] = -self.scale;
    }

    fn exact_costs(&self) -> Vec<Rational> {
        (0..self.variables())
            .map(|variable| u8::from(variable >= self.actions).into())
            .collect()
    }

    fn exact_entry(&self, reply: usize, variable: usize) -> Rational {
        let group = self.groups[reply];
        match variable.checked_sub(self.actions) {
            Some(level) if level == group => binary_value(-self.scale),
            Some(_) => Rational::ZERO,
            None => {
                let (cell, floor) = (self.cell(variable, reply), self.floors[group]);
                match self.side {
                    MaximinSide::RowsMaximise => self.objective.exact_difference(cell, floor),
                    _ => self.objective.exact_difference(floor, cell),
                }
            }
        }
    }

    fn exact_slacks(&self, replies: &[usize], x: &[WholeWeight]) -> Vec<Rational> {
        let (strategy, levels): (Vec<_>, Vec<_>) = x.iter().partition(|x| x.at < self.actions);
        let negated_total = -strategy.iter().map(|x| &x.amount).sum::<IBig>();
        let slack = |&reply: &usize| {
            let played = strategy.iter().map(|x| (self.cell(x.at, reply), &x.amount));
            let floor = (self.floors[self.groups[reply]], &negated_total);
            let lift = self.objective.exact_sum(played.chain([floor])) * binary_value(self.sign());
            (levels.iter()).fold(lift, |sum, x| {
                sum + self.exact_entry(reply, x.at) * &x.amount
            })
        };
        replies.iter().map(slack).collect()
    }

    fn slacks(&self, x: &[Weight], out: &mut [f64]) {
        let (strategy, scaled_levels): (Vec<Weight>, Vec<Weight>) =
            x.iter().partition(|weight| weight.at < self.actions);
        mix_rows(self.by_own, None, &strategy, out);
        let mut levels = vec![0.0; self.floors.len()];
        for level in scaled_levels {
            levels[level.at - self.actions] = self.scale * level.amount;
        }
        let (sign, total): (_, f64) = (self.sign(), strategy.iter().map(|x| x.amount).sum());
        for (reply, slack) in out.iter_mut().enumerate() {
            *slack = sign * (*slack - total * self.floor(reply)) - levels[self.groups[reply]];
        }
    }
}
