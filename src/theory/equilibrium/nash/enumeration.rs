//! All extreme Nash equilibria: the completely labelled vertex pairs of the
//! best-response polytopes.
//!
//! Every vertex of each polytope is listed with its labels, which `labelled`
//! defines. A pair is completely labelled if its two vertices have every label
//! between them.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::equilibrium::Equilibrium;
use super::labelled::{FoundVertices, LabelledPolytope, Labels};
use crate::base::limits;
use crate::base::watch::Watch;
use crate::theory::equilibrium::constant_sum::only_equilibrium;
use crate::theory::equilibrium::support::possible_cells;
use crate::theory::error::SolveError;
use crate::theory::game::{FOLLOWER, Game, LEADER, ObjectivePair, Opposition};
use crate::theory::lp::Variables;

/// The search starts at the minimax strategies only if the game is nearer to
/// constant-sum than this share of the leader's range. A game that is further
/// away gains little by starting there.
const MOST_CONSTANT_SUM_DEVIATION: f64 = 0.25;
/// With fewer possible cells than this, neither a start at the minimax
/// strategies nor a second thread is worth its cost.
const FEWEST_LARGE_CELLS: usize = 49;

/// The search for all of a game's extreme equilibria, ready to start.
pub struct Enumeration(Stage);

enum Stage {
    /// A shortcut has found the only equilibrium.
    Settled(Equilibrium),
    /// The vertices of each player's polytope have yet to be listed.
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

    /// Whether the search seems bound to reach the limit on vertices.
    pub fn is_hopeless(&self, watch: &Watch) -> Result<bool, SolveError> {
        let Stage::Open { polytopes, .. } = &self.0 else {
            return Ok(false);
        };
        Ok(polytopes[LEADER].seem_too_many(watch)? || polytopes[FOLLOWER].seem_too_many(watch)?)
    }

    /// Returns every extreme equilibrium: the pure ones first, and the rest by
    /// growing support.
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

/// Returns the result of `work` for the leader and for the follower.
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

/// Returns how far the game is from constant-sum, or `None` if it is not near.
fn near_opposition(game: &Game) -> Option<Opposition> {
    let (leader, follower) = (game.objective(LEADER), game.objective(FOLLOWER));
    let objectives = ObjectivePair::new(&leader, &follower);
    let opposition = objectives
        .constant_sum(0.0)
        .or_else(|| objectives.opposition())?;
    (opposition.width < MOST_CONSTANT_SUM_DEVIATION * opposition.range).then_some(opposition)
}

/// Returns an equilibrium for each completely labelled pair of vertices.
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
        // A vertex of the follower's has n labels, or more if it is degenerate.
        // So if exactly n are missing, a partner either has just those, and can
        // be looked up, or is degenerate.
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
