//! One equilibrium, by Lemke and Howson's complementary pivoting.
//!
//! Both best-response polytopes start at the origin, where every label is
//! present (`labelled` defines the labels). One label is dropped. Each pivot
//! then picks up a label that the other polytope has too, and drops it there,
//! until the first one comes back.
//!
//! In matching pennies the leader brings in its first action, to which the
//! follower's second becomes a best response. So the follower brings that in,
//! which calls for the leader's second, and then the follower's first. That
//! makes the leader's first a best response, and ends the path at (½, ½).
//!
//! Paths differ hugely in length, so all the labels take turns, with a budget
//! of pivots that doubles in each round. The paths are followed in floats, and
//! also in integers by the lexicographic rule, which no degenerate game can
//! make cycle. The paths in integers get few pivots until those in floats fail.
//!
//! Invariant: a path only suggests two bases. What is returned has been worked
//! out from them, and checked against the game, in exact numbers.

use super::equilibrium::Equilibrium;
use super::verification::equilibrium_at;
use super::vertex::{ExactVertex, FloatVertex, PivotingVertex};
use crate::base::watch::{Stopped, Task, Watch};
use crate::theory::error::SolveError;
use crate::theory::game::{FOLLOWER, Game, LEADER};

/// The pivots that the first label gets in the first round of turns.
const FIRST_BUDGET: u64 = 32;
/// About how many pivots in floats cost as much as one in integers.
const COST_OF_INTEGERS: u64 = 4096;
/// No path has fewer pivots than this, one in each polytope, so a label whose
/// share of the budget is smaller gets no turn.
const SHORTEST_PATH: u64 = 2;

enum PathEnding {
    Found(Equilibrium),
    /// The path used up its budget of pivots.
    Unfinished,
    /// The path ended, but not at an equilibrium, which rounding can cause.
    Failed,
}

/// The paths of all the labels, either in floats or in integers.
struct Paths<'a, V> {
    game: &'a Game,
    origins: [V; 2],
    /// Whether each label's path has failed, and so gets no more turns.
    has_failed: Vec<bool>,
}

impl<'a, V: PivotingVertex> Paths<'a, V> {
    fn new(game: &'a Game, origins: [V; 2]) -> Self {
        let has_failed = vec![false; game.shape().sizes().iter().sum()];
        Self {
            game,
            origins,
            has_failed,
        }
    }

    /// Follows each path from the origin, for one round. The kth label whose
    /// path has not failed gets a kth of the budget. So a round costs little
    /// more than its first path, however many labels there are.
    fn take_turns(
        &mut self,
        budget: u64,
        task: &Task,
        watch: &Watch,
    ) -> Result<Option<Equilibrium>, Stopped> {
        let mut turn = 1;
        for label in 0..self.has_failed.len() {
            if self.has_failed[label] || budget / turn < SHORTEST_PATH {
                continue;
            }
            match self.follow(label as u32, budget / turn, task, watch)? {
                PathEnding::Found(equilibrium) => return Ok(Some(equilibrium)),
                PathEnding::Unfinished => {}
                PathEnding::Failed => self.has_failed[label] = true,
            }
            turn += 1;
        }
        Ok(None)
    }

    /// Follows the path that starts by dropping the label `dropped`.
    fn follow(
        &self,
        dropped: u32,
        most_pivots: u64,
        task: &Task,
        watch: &Watch,
    ) -> Result<PathEnding, Stopped> {
        let labels = self.has_failed.len() as u32;
        // `firsts` holds the label of each polytope's first variable.
        let firsts = [0, self.game.actions(LEADER).len() as u32];
        let mut player = usize::from(dropped >= firsts[FOLLOWER]);
        let (mut vertices, mut label) = (self.origins.clone(), dropped);
        for _ in 0..most_pivots {
            task.advance(1)?;
            let entering = (label + labels - firsts[player]) % labels;
            let Some(leaving) = vertices[player].enter(entering, watch)? else {
                return Ok(PathEnding::Failed);
            };
            label = (leaving + firsts[player]) % labels;
            if label == dropped {
                let found = equilibrium_at(self.game, vertices.each_ref().map(V::basis), watch)?;
                return Ok(found.map_or(PathEnding::Failed, PathEnding::Found));
            }
            player = 1 - player;
        }
        Ok(PathEnding::Unfinished)
    }

    fn failures(&self) -> u32 {
        self.has_failed
            .iter()
            .filter(|&&has_failed| has_failed)
            .count() as u32
    }
}

/// Returns one extreme equilibrium of a two-player game.
pub fn lemke_howson(game: &Game, watch: &Watch) -> Result<Equilibrium, SolveError> {
    let origins = [LEADER, FOLLOWER].map(|player| FloatVertex::origin(game, player));
    let (mut floats, mut integers) = (Paths::new(game, origins), None);
    let (task, mut budget) = (watch.task("pivots", None), FIRST_BUDGET);
    loop {
        watch.check()?;
        if let Some(found) = floats.take_turns(budget, &task, watch)? {
            return Ok(found);
        }
        // Each path that fails in floats doubles the integers' share.
        let share = budget / COST_OF_INTEGERS.unbounded_shr(floats.failures()).max(1);
        if share >= FIRST_BUDGET {
            let paths = match &mut integers {
                Some(paths) => paths,
                None => integers.insert(exact_paths(game, watch)?),
            };
            if let Some(found) = paths.take_turns(share, &task, watch)? {
                return Ok(found);
            }
        }
        budget = budget.saturating_mul(2);
    }
}

fn exact_paths<'a>(game: &'a Game, watch: &Watch) -> Result<Paths<'a, ExactVertex>, SolveError> {
    let origin = |player| ExactVertex::origin(game, player, watch);
    Ok(Paths::new(game, [origin(LEADER)?, origin(FOLLOWER)?]))
}

#[cfg(test)]
pub(super) fn exact_path(game: &Game, label: u32, watch: &Watch) -> Option<Equilibrium> {
    let paths = exact_paths(game, watch).unwrap();
    match paths.follow(label, 100_000, &watch.task("", None), watch) {
        Ok(PathEnding::Found(equilibrium)) => Some(equilibrium),
        _ => None,
    }
}
