//! A vertex that moves along the edges of a best-response polytope, {z ≥ 0,
//! Mz ≤ 1}, in integers or in floats.

use super::polytope::BestResponsePolytope;
use super::signs::Signs;
use crate::base::watch::{Stopped, Watch};
use crate::theory::error::SolveError;
use crate::theory::game::Game;
use crate::theory::lp::Dictionary;
use crate::theory::lp::fallbacks::{Fallback, count};
use crate::theory::numeric::{SMALLEST_PIVOT, add_multiple, argmax, greatest, scrambled};

/// A float vertex breaks ties in the ratio test by raising each right-hand
/// side, which is 1, by up to this much. Much less would be lost in rounding,
/// and much more could lead to bases that are no equilibrium of the true game.
const TIE_PERTURBATION: f64 = 1e-9;
/// A reply's shortfall from the best reply is cut down to this many ordinary
/// ranges of the objective. Cutting a huge penalty so seldom changes which
/// bases are an equilibrium, and it leaves the floats digits for the other
/// payoffs.
const MOST_SHORTFALL: f64 = 1e6;

/// A vertex of a player's polytope, which pivots move. The variables are the
/// player's own actions, then a slack for each of the opponent's.
pub trait PivotingVertex: Clone {
    /// Makes `variable` basic, and returns the variable that leaves for it.
    /// Returns `None` if there is no such pivot, which rounding can cause.
    fn enter(&mut self, variable: u32, watch: &Watch) -> Result<Option<u32>, Stopped>;

    fn basis(&self) -> &[u32];
}

/// A vertex in integers, which breaks ties by the lexicographic rule.
#[derive(Clone)]
pub struct ExactVertex {
    dictionary: Dictionary,
    /// The slacks, in the order in which they break ties.
    perturbed: Vec<u32>,
}

impl ExactVertex {
    pub fn origin(game: &Game, player: usize, watch: &Watch) -> Result<Self, SolveError> {
        let actions = Vec::from_iter(0..game.actions(player).len());
        let dictionary = BestResponsePolytope::new(game, player, &actions, watch)?.root;
        Ok(Self {
            perturbed: dictionary.basic().to_vec(),
            dictionary,
        })
    }
}

impl PivotingVertex for ExactVertex {
    fn enter(&mut self, variable: u32, watch: &Watch) -> Result<Option<u32>, Stopped> {
        count(Fallback::IntegerPivots);
        let here = &self.dictionary;
        let column = here.columns().find(|&at| here.variable_in(at) == variable);
        let row = column.and_then(|column| here.leaving(column, &self.perturbed).ok()?);
        let Some((row, column)) = row.zip(column) else {
            return Ok(None);
        };
        let leaving = here.basic()[row];
        self.dictionary = here.pivoted(row, column, watch)?;
        Ok(Some(leaving))
    }

    fn basis(&self) -> &[u32] {
        self.dictionary.basic()
    }
}

/// A vertex in floats, with no bound on their error. Its entries are laid out
/// as a [`Dictionary`]'s are, but with no objective.
#[derive(Clone)]
pub struct FloatVertex {
    basic: Vec<u32>,
    nonbasic: Vec<u32>,
    entries: Vec<f64>,
}

impl FloatVertex {
    pub fn origin(game: &Game, player: usize) -> Self {
        let other = 1 - player;
        let (shape, objective) = (game.shape(), game.objective(other));
        let (actions, replies) = (shape.sizes()[player], shape.sizes()[other]);
        // A constant can be added to the opponent's payoffs against one action
        // without changing a best response. So M is built from each reply's
        // shortfall from the best reply.
        let value = |reply: usize, action: usize| {
            objective.values()[reply * shape.stride(other) + action * shape.stride(player)]
        };
        let width = actions + 1;
        let mut entries = vec![0.0; replies * width];
        let scale = objective.ordinary_range() / objective.unit();
        for action in 0..actions {
            let values = Vec::from_iter((0..replies).map(|reply| value(reply, action)));
            let best = greatest(&values);
            for (reply, value) in values.iter().enumerate() {
                let shortfall = (best - value) / scale.max(f64::MIN_POSITIVE);
                entries[reply * width + 1 + action] = 1.0 - shortfall.min(MOST_SHORTFALL);
            }
        }
        for reply in 0..replies {
            entries[reply * width] = 1.0 + TIE_PERTURBATION * scrambled(reply);
        }
        Self {
            basic: (actions as u32..).take(replies).collect(),
            nonbasic: (0..actions as u32).collect(),
            entries,
        }
    }
}

impl PivotingVertex for FloatVertex {
    fn enter(&mut self, variable: u32, _: &Watch) -> Result<Option<u32>, Stopped> {
        let Some(position) = self.nonbasic.iter().position(|&each| each == variable) else {
            return Ok(None);
        };
        let (column, width) = (position + 1, self.nonbasic.len() + 1);
        let ratios = self.entries.chunks(width).map(|row| match row[column] {
            entry if entry > SMALLEST_PIVOT => -row[0].max(0.0) / entry,
            _ => f64::NEG_INFINITY,
        });
        let (leaving, ratio) = argmax(ratios);
        if !ratio.is_finite() {
            return Ok(None);
        }
        let (above, rest) = self.entries.split_at_mut(leaving * width);
        let (pivot_row, below) = rest.split_at_mut(width);
        let pivot = std::mem::replace(&mut pivot_row[column], 1.0);
        pivot_row.iter_mut().for_each(|entry| *entry /= pivot);
        for row in above.chunks_mut(width).chain(below.chunks_mut(width)) {
            let factor = std::mem::take(&mut row[column]);
            add_multiple(row, -factor, pivot_row);
        }
        std::mem::swap(&mut self.basic[leaving], &mut self.nonbasic[position]);
        Ok(Some(self.nonbasic[position]))
    }

    fn basis(&self) -> &[u32] {
        &self.basic
    }
}
