//! All extreme Nash equilibria: the completely labelled vertex pairs of the
//! best-response polytopes.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::equilibrium::Equilibrium;
use super::labelled::{FoundVertices, LabelledPolytope, Labels};
use crate::base::limits;
use crate::base::watch::Watch;
use crate::theory::equilibrium::constant_sum::only_equilibrium;
use crate::theory::equilibrium::support::possible_cells;
use crate::theory::error::SolveError;
use crate::theory::game::{FOLLOWER, Game, LEADER, Objectives, Opposition};
use crate::theory::lp::Variables;

/// A game that is further from constant-sum, as a share of its range, gains
/// little by starting at its minimax strategies.
const MOST_CONSTANT_SUM_DEVIATION: f64 = 0.25;
/// With fewer cells in play, neither that nor a second thread is worth its
/// cost.
const FEWEST_LARGE_CELLS: usize = 49;

/// The search, ready to start.
pub struct Enumeration(Stage);

enum Stage {
    /// A shortcut has found the only equilibrium.
    Settled(Equilibrium),
    Open {
        polytopes: Vec<LabelledPolytope>,
        is_large: bool,
    },
}

impl Enumeration {
    pub fn new(game: &Game, watch: &Watch) -> Result<Self, SolveError> {
        game.require_two_players()?;
        if let Some(only) = only_equilibrium(game, watch)? {
            return Ok(Self(Stage::Settled(Equilibrium::of(game, only))));
        }
        let cells = possible_cells(game, LEADER..FOLLOWER + 1, watch)?;
        let is_large = cells.len() >= FEWEST_LARGE_CELLS;
        let opposition = is_large.then(|| near_opposition(game)).flatten();
        let polytope = |player| LabelledPolytope::new(game, player, &cells, opposition, watch);
        Ok(Self(Stage::Open {
            polytopes: for_both(is_large, watch, polytope)?,
            is_large,
        }))
    }

    /// Whether it seems bound to reach the limit on vertices.
    pub fn is_hopeless(&self, watch: &Watch) -> Result<bool, SolveError> {
        let Stage::Open { polytopes, .. } = &self.0 else {
            return Ok(false);
        };
        Ok(polytopes[LEADER].seem_too_many(watch)? || polytopes[FOLLOWER].seem_too_many(watch)?)
    }

    /// Pure equilibria first, then by growing support.
    pub fn run(self, watch: &Watch) -> Result<Vec<Equilibrium>, SolveError> {
        let (polytopes, is_large) = match self.0 {
            Stage::Settled(only) => return Ok(vec![only]),
            Stage::Open {
                polytopes,
                is_large,
            } => (polytopes, is_large),
        };
        let task = watch.task("vertices", None);
        let both = for_both(is_large, watch, |player| {
            polytopes[player].find(&task, watch)
        })?;
        let mut equilibria = pair(&both[LEADER], &both[FOLLOWER], watch)?;
        let support = |e: &Equilibrium| {
            let probabilities = e.leader.iter().chain(&e.follower);
            probabilities.filter(|p| !p.is_zero()).count()
        };
        equilibria.sort_by(|a, b| support(a).cmp(&support(b)).then_with(|| b.cmp(a)));
        Ok(equilibria)
    }
}

/// The result of `work` for each player.
fn for_both<T: Send>(
    on_threads: bool,
    watch: &Watch,
    work: impl Fn(usize) -> Result<T, SolveError> + Sync,
) -> Result<Vec<T>, SolveError> {
    match on_threads {
        true => watch
            .workers
            .map(&[LEADER, FOLLOWER], |&player| work(player)),
        false => Ok(vec![work(LEADER)?, work(FOLLOWER)?]),
    }
}

/// How far the game is from constant-sum, if it is near.
fn near_opposition(game: &Game) -> Option<Opposition> {
    let (leader, follower) = (game.objective(LEADER), game.objective(FOLLOWER));
    let objectives = Objectives::new(&leader, &follower);
    let opposition = objectives
        .constant_sum(0.0)
        .or_else(|| objectives.opposition())?;
    (opposition.width < MOST_CONSTANT_SUM_DEVIATION * opposition.range).then_some(opposition)
}

pub(super) fn pair(
    leader: &FoundVertices,
    follower: &FoundVertices,
    watch: &Watch,
) -> Result<Vec<Equilibrium>, SolveError> {
    let (count, n) = (
        leader.vertices.size + follower.vertices.size,
        follower.vertices.size,
    );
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
        let strategy = leader.vertices.strategy(basis, watch)?;
        for (labels, basis) in partners {
            watch.check()?;
            let reply = match replies.entry(labels) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => new.insert(follower.vertices.strategy(basis, watch)?),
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
