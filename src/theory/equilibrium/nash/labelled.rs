//! The vertices of one best-response polytope, with their labels.
//!
//! Labels number the leader's actions, then the follower's. A vertex has the
//! label of one of its own player's actions if it does not play that action. It
//! has the label of one of the opponent's if that action is a best response to
//! it. Two vertices, one of each player, are an equilibrium if between them
//! they have every label.

use std::collections::HashMap;
use std::iter::repeat_n;
use std::time::Duration;

use smallvec::SmallVec;

use super::equilibrium::exact_entries;
use super::polytope::BestResponsePolytope;
use super::reverse_search::reverse_search;
use crate::base::limits::{self, TooLarge};
use crate::base::watch::{Stopped, Task, Watch};
use crate::theory::error::SolveError;
use crate::theory::game::{Game, LEADER, Opposition};
use crate::theory::lp::{Mix, Variables};
use crate::theory::number::Rational;

/// The polytope of a random m × n game, with n ≤ m, has C(m + n, n) bases. The
/// share of them that are vertices is about this ratio to the power n.
const FEASIBLE_BASES_RATIO: f64 = 0.58;
/// How long [`LabelledPolytope::seem_too_many`] tries the search. The trial
/// decides only whether to give advice, so it may go by the clock.
const TRIAL_TIME: Duration = Duration::from_millis(200);

/// A set of labels, with one bit for each.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Labels(SmallVec<u64, 2>);

impl Labels {
    pub fn of(count: usize, members: impl Iterator<Item = usize>) -> Self {
        Self(repeat_n(0, count.div_ceil(64)).collect()).with(members)
    }

    pub fn with(&self, members: impl Iterator<Item = usize>) -> Self {
        let mut words = self.0.clone();
        let slice: &mut [u64] = &mut words;
        members.for_each(|label| slice[label / 64] |= 1 << (label % 64));
        Self(words)
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub fn without(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(a, b)| a & !b).collect())
    }

    pub fn contains(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(a, b)| b & !a == 0)
    }
}

/// The polytope of one player's strategies that may be part of an equilibrium,
/// with what is needed to label its vertices.
pub struct LabelledPolytope {
    polytope: BestResponsePolytope,
    /// The action that each of the polytope's coordinates stands for.
    actions: Vec<usize>,
    /// How many actions the player has, including those that are never played.
    pub size: usize,
    /// The label of the player's first action.
    first: usize,
    /// How many labels there are, which is the number of both players' actions.
    count: usize,
    /// The labels of the actions that are never played, which every vertex has.
    unplayed_labels: Labels,
}

/// The vertices that a search of one polytope has found.
pub struct FoundVertices<'a> {
    pub vertices: &'a LabelledPolytope,
    /// One basis of each vertex but the origin, by the vertex's labels.
    pub bases: HashMap<Labels, Variables>,
}

impl LabelledPolytope {
    /// Builds the player's polytope over the actions that occur in `cells`. If
    /// an `opposition` says that the game is nearly constant-sum, the search
    /// will stay near the minimax strategies.
    pub fn new(
        game: &Game,
        player: usize,
        cells: &[usize],
        opposition: Option<Opposition>,
        watch: &Watch,
    ) -> Result<Self, SolveError> {
        let shape = game.shape();
        let (size, count) = (shape.sizes()[player], shape.sizes().iter().sum());
        let mut is_played = vec![false; size];
        (cells.iter()).for_each(|&cell| is_played[shape.action(cell, player)] = true);
        let (actions, unplayed): (Vec<_>, Vec<_>) = (0..size).partition(|&at| is_played[at]);
        // The search keeps a dictionary for each step of its path.
        let (dimension, replies) = (actions.len(), count - size);
        limits::LIST_ITEMS.check(dimension * replies * dimension.min(replies))?;
        let mut polytope = BestResponsePolytope::new(game, player, &actions, watch)?;
        if let Some(Opposition { rate, width, .. }) = opposition {
            let allowance = if player == LEADER {
                width / rate
            } else {
                width
            };
            polytope = polytope.near_minimax(allowance, watch)?;
        }
        let first = if player == LEADER { 0 } else { count - size };
        Ok(Self {
            polytope,
            actions,
            size,
            first,
            count,
            unplayed_labels: Labels::of(count, unplayed.iter().map(|action| action + first)),
        })
    }

    /// Whether a random game of this size would be past the limit, and a short
    /// trial fails to show that this one is easier.
    pub fn seem_too_many(&self, watch: &Watch) -> Result<bool, SolveError> {
        let sides = [self.actions.len(), self.count - self.size];
        let (short, long) = (sides[0].min(sides[1]), sides[0].max(sides[1]));
        let growth = |k: usize| (long + k) as f64 / k as f64 * FEASIBLE_BASES_RATIO;
        let expected: f64 = (1..=short).map(growth).product();
        if expected * self.count.div_ceil(64) as f64 <= limits::VERTICES.most as f64 {
            return Ok(false);
        }
        let (task, started) = (watch.task("vertices", None), watch.host.now());
        let trial = reverse_search(&self.polytope, &task, watch, |_, _| {
            match watch.host.now() < started + TRIAL_TIME {
                true => Ok(()),
                false => Err(TooLarge(limits::VERTICES).into()),
            }
        });
        match trial {
            Err(SolveError::TooLarge(_)) => Ok(true),
            finished => finished.map(|()| false),
        }
    }

    /// Lists the polytope's vertices, or fails if they pass the limit.
    pub fn find(&self, task: &Task, watch: &Watch) -> Result<FoundVertices<'_>, SolveError> {
        let &Self {
            size, first, count, ..
        } = self;
        let variables = self.actions.iter().copied().chain(size..count);
        let label_of: Vec<usize> = variables.map(|at| (at + first) % count).collect();
        let own = Labels::of(count, first..first + size);
        let mut bases = HashMap::new();
        reverse_search(&self.polytope, task, watch, |basis, zeros| {
            let labels = self
                .unplayed_labels
                .with(zeros.iter().map(|&zero| label_of[zero as usize]));
            if !labels.contains(&own) {
                bases
                    .entry(labels)
                    .or_insert_with(|| Variables::from(basis));
            }
            Ok(limits::VERTICES.check(bases.len() * count.div_ceil(64))?)
        })?;
        Ok(FoundVertices {
            vertices: self,
            bases,
        })
    }

    /// Returns the mixed strategy at `basis`, over all the player's actions.
    pub fn strategy(&self, basis: &Variables, watch: &Watch) -> Result<Vec<Rational>, Stopped> {
        let coordinates = self.polytope.coordinates(basis, watch)?;
        let amounts: Vec<Rational> = coordinates.into_iter().map(Rational::from).collect();
        let mix = Mix::of_exact(&amounts).moved(|coordinate| self.actions[coordinate]);
        Ok(exact_entries(&mix, self.size))
    }
}
