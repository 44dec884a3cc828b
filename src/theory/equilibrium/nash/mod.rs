//! All extreme Nash equilibria: the completely labelled vertex pairs of the
//! best-response polytopes.
//!
//! Labels number the leader's actions, then the follower's. A vertex has a
//! label if that action is unplayed (its own player's) or a best response (the
//! other's).

mod lemke_howson;
mod polytope;
mod reverse_search;
mod rounded;
mod signs;
#[cfg(test)]
mod tests;
mod verification;
mod vertex;

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use smallvec::{SmallVec, smallvec};

use super::constant_sum::{minimax_strategies, only_equilibrium};
use super::pure::pure_nash;
use super::support::possible_cells;
use crate::base::limits;
use crate::base::watch::{Stopped, Task, Watch};
use crate::theory::error::SolveError;
use crate::theory::game::{FOLLOWER, Game, LEADER, Objectives, Opposition};
use crate::theory::lp::{Mix, Variables};
use crate::theory::number::{ExactSum, IBig, Number, Rational, whole_multiples};
use polytope::Polytope;
use reverse_search::reverse_search;

/// A game that is further from constant-sum, as a share of its range, gains
/// little by starting at its minimax strategies.
const NEARLY_CONSTANT_SUM: f64 = 0.25;
/// With fewer cells in play, neither that nor a second thread is worth its
/// cost.
const FEWEST_CELLS: usize = 49;

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Equilibrium {
    pub leader: Vec<Rational>,
    pub follower: Vec<Rational>,
}

impl Equilibrium {
    fn of(game: &Game, [leader, follower]: [Mix; 2]) -> Self {
        Self {
            leader: exact_entries(&leader, game.actions(LEADER).len()),
            follower: exact_entries(&follower, game.actions(FOLLOWER).len()),
        }
    }

    pub fn utility(&self, game: &Game, player: usize) -> Number {
        let [xs, ys] = [&self.leader, &self.follower].map(|strategy| whole_multiples(strategy));
        let (payoffs, mut total) = (game.payoffs(player), ExactSum::default());
        for (i, x) in xs.iter().enumerate().filter(|(_, x)| !x.is_zero()) {
            let mut in_row = ExactSum::default();
            for (j, y) in ys.iter().enumerate().filter(|(_, y)| !y.is_zero()) {
                in_row.add_number(&payoffs.number(i * ys.len() + j), y);
            }
            total.add(&in_row.total(), x);
        }
        let mass = xs.iter().sum::<IBig>() * ys.iter().sum::<IBig>();
        Number::from(total.total() / mass).real()
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
struct Labels(SmallVec<[u64; 2]>);

impl Labels {
    fn of(count: usize, members: impl Iterator<Item = usize>) -> Self {
        Self(smallvec![0; count.div_ceil(64)]).with(members)
    }

    fn with(&self, members: impl Iterator<Item = usize>) -> Self {
        let mut words = SmallVec::from_slice(&self.0);
        let slice: &mut [u64] = &mut words;
        members.for_each(|label| slice[label / 64] |= 1 << (label % 64));
        Self(words)
    }

    fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    fn without(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(a, b)| a & !b).collect())
    }

    fn contains(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(a, b)| b & !a == 0)
    }
}

/// One player's strategies that may be part of an equilibrium.
struct Vertices {
    polytope: Polytope,
    /// The action of each coordinate, and how many the player has in all.
    actions: Vec<usize>,
    size: usize,
    /// One basis of each vertex but the origin.
    bases: HashMap<Labels, Variables>,
}

/// Pure equilibria first, then by growing support.
pub fn nash(game: &Game, watch: &Watch) -> Result<Vec<Equilibrium>, SolveError> {
    game.require_two_players()?;
    if let Some(only) = only_equilibrium(game, watch)? {
        return Ok(vec![Equilibrium::of(game, only)]);
    }
    let cells = possible_cells(game, LEADER..FOLLOWER + 1, watch)?;
    let is_large = cells.len() >= FEWEST_CELLS;
    let opposition = is_large.then(|| near_opposition(game)).flatten();
    let task = watch.task("vertices", None);
    let vertices = |&player: &usize| Vertices::of(game, player, &cells, opposition, &task, watch);
    let both = match is_large {
        true => watch.workers.map(&[LEADER, FOLLOWER], vertices)?,
        false => vec![vertices(&LEADER)?, vertices(&FOLLOWER)?],
    };
    let mut equilibria = pair(&both[LEADER], &both[FOLLOWER], watch)?;
    let support = |e: &Equilibrium| {
        e.leader
            .iter()
            .chain(&e.follower)
            .filter(|p| !p.is_zero())
            .count()
    };
    equilibria.sort_by(|a, b| support(a).cmp(&support(b)).then_with(|| b.cmp(a)));
    Ok(equilibria)
}

/// One extreme equilibrium: the first pure one, if there is any.
pub fn first_nash(game: &Game, watch: &Watch) -> Result<Equilibrium, SolveError> {
    game.require_two_players()?;
    if let Some(&cell) = pure_nash(game).first() {
        let pure = |player| Mix::pure(game.shape().action(cell, player));
        return Ok(Equilibrium::of(game, [LEADER, FOLLOWER].map(pure)));
    }
    match minimax_strategies(game, watch)? {
        Some(strategies) => Ok(Equilibrium::of(game, strategies)),
        None => lemke_howson::lemke_howson(game, watch),
    }
}

fn exact_entries(mix: &Mix, length: usize) -> Vec<Rational> {
    let mut entries = vec![Rational::ZERO; length];
    for (n, weight) in mix.weights.iter().enumerate() {
        entries[weight.at] = mix.exact_amount(n);
    }
    entries
}

/// How far the game is from constant-sum, if it is near.
fn near_opposition(game: &Game) -> Option<Opposition> {
    let (leader, follower) = (game.objective(LEADER), game.objective(FOLLOWER));
    let objectives = Objectives::new(&leader, &follower);
    let opposition = objectives
        .constant_sum(0.0)
        .or_else(|| objectives.opposition())?;
    (opposition.width < NEARLY_CONSTANT_SUM * opposition.range).then_some(opposition)
}

fn pair(
    leader: &Vertices,
    follower: &Vertices,
    watch: &Watch,
) -> Result<Vec<Equilibrium>, SolveError> {
    let (count, n) = (leader.size + follower.size, follower.size);
    let all = Labels::of(count, 0..count);
    let degenerate: Vec<_> = (follower.bases.iter())
        .filter(|(labels, _)| labels.len() > n)
        .collect();
    let (mut equilibria, mut replies) = (Vec::new(), HashMap::new());
    for (labels, basis) in &leader.bases {
        watch.check()?;
        let missing = all.without(labels);
        let completes = |(labels, _): &(&Labels, &Variables)| labels.contains(&missing);
        // With exactly n labels missing, only a degenerate vertex can have them
        // and more.
        let partners: Vec<_> = if missing.len() == n {
            degenerate
                .iter()
                .copied()
                .filter(completes)
                .chain(follower.bases.get_key_value(&missing))
                .collect()
        } else {
            follower.bases.iter().filter(completes).collect()
        };
        if partners.is_empty() {
            continue;
        }
        let strategy = leader.strategy(basis, watch)?;
        for (labels, basis) in partners {
            watch.check()?;
            let reply = match replies.entry(labels) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => new.insert(follower.strategy(basis, watch)?),
            };
            equilibria.push(Equilibrium {
                leader: strategy.clone(),
                follower: reply.clone(),
            });
            limits::LIST_ITEMS.check(equilibria.len() * count)?;
        }
    }
    Ok(equilibria)
}

impl Vertices {
    /// Only `cells` can be played.
    fn of(
        game: &Game,
        player: usize,
        cells: &[usize],
        opposition: Option<Opposition>,
        task: &Task,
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
        let mut polytope = Polytope::new(game, player, &actions, watch)?;
        if let Some(Opposition { rate, width, .. }) = opposition {
            let allowance = if player == LEADER {
                width / rate
            } else {
                width
            };
            polytope = polytope.near_minimax(allowance, watch)?;
        }
        let first = if player == LEADER { 0 } else { count - size };
        let variables = actions.iter().copied().chain(size..count);
        let label_of: Vec<usize> = variables.map(|at| (at + first) % count).collect();
        let always = Labels::of(count, unplayed.iter().map(|action| action + first));
        let own = Labels::of(count, first..first + size);
        let mut bases = HashMap::new();
        reverse_search(&polytope, task, watch, |basis, zeros| {
            let labels = always.with(zeros.iter().map(|&zero| label_of[zero as usize]));
            if !labels.contains(&own) {
                bases
                    .entry(labels)
                    .or_insert_with(|| Variables::from_slice(basis));
            }
            Ok(limits::VERTICES.check(bases.len() * count.div_ceil(64))?)
        })?;
        Ok(Self {
            polytope,
            actions,
            size,
            bases,
        })
    }

    fn strategy(&self, basis: &Variables, watch: &Watch) -> Result<Vec<Rational>, Stopped> {
        let coordinates = self.polytope.coordinates(basis, watch)?;
        let amounts: Vec<Rational> = coordinates.into_iter().map(Rational::from).collect();
        let mix = Mix::of_exact(&amounts).moved(|coordinate| self.actions[coordinate]);
        Ok(exact_entries(&mix, self.size))
    }
}
