//! All extreme Nash equilibria: the completely labelled vertex pairs of the
//! best-response polytopes.
//!
//! Labels number the leader's actions, then the follower's. A vertex has a
//! label if that action is unplayed (its own player's) or a best response (the
//! other's).

use std::collections::HashMap;

use smallvec::{SmallVec, smallvec};

use super::polytope::Vertex;
use crate::base::limits;
use crate::base::watch::Watch;
use crate::theory::error::SolveError;
use crate::theory::game::{FOLLOWER, Game, LEADER};
use crate::theory::lp::Variables;
use crate::theory::number::{IBig, Number, Rational, whole_multiples};

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Equilibrium {
    pub leader: Vec<Rational>,
    pub follower: Vec<Rational>,
}

impl Equilibrium {
    pub fn utility(&self, game: &Game, player: usize) -> Number {
        let mut total = Rational::ZERO;
        for (i, x) in self.leader.iter().enumerate().filter(|(_, x)| !x.is_zero()) {
            for (j, y) in self
                .follower
                .iter()
                .enumerate()
                .filter(|(_, y)| !y.is_zero())
            {
                total += x
                    * y
                    * game
                        .payoffs(player)
                        .number(i * self.follower.len() + j)
                        .to_rational();
            }
        }
        Number::from(total).real()
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
struct Labels(SmallVec<[u64; 2]>);

impl Labels {
    fn of(count: usize, members: impl Iterator<Item = usize>) -> Self {
        let mut words = smallvec![0; count.div_ceil(64)];
        members.for_each(|label| words[label / 64] |= 1 << (label % 64));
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

struct Polytope {
    origin: Vertex,
    /// One basis of each vertex but the origin.
    vertices: HashMap<Labels, Variables>,
}

/// Pure equilibria first, then by growing support.
pub fn nash(game: &Game, watch: &Watch) -> Result<Vec<Equilibrium>, SolveError> {
    game.require_two_players()?;
    let (m, n) = (game.actions(LEADER).len(), game.actions(FOLLOWER).len());
    let task = watch.task("vertices", None);
    let enumerate = |player: usize, first_label: usize| {
        let origin = origin(game, player, watch)?;
        let mut vertices = HashMap::new();
        origin.reverse_search(&task, watch, |vertex| {
            let labels = Labels::of(
                m + n,
                vertex
                    .zeros()
                    .map(|variable| (variable + first_label) % (m + n)),
            );
            vertices
                .entry(labels)
                .or_insert_with(|| vertex.basis().clone());
            Ok(limits::VERTICES.check(vertices.len() * (m + n).div_ceil(64))?)
        })?;
        Ok::<_, SolveError>(Polytope { origin, vertices })
    };
    let (leader, follower) = (enumerate(LEADER, 0)?, enumerate(FOLLOWER, m)?);

    let all = Labels::of(m + n, 0..m + n);
    let degenerate: Vec<_> = follower
        .vertices
        .iter()
        .filter(|(labels, _)| labels.len() > n)
        .collect();
    let mut equilibria = Vec::new();
    for (labels, basis) in &leader.vertices {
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
                .chain(follower.vertices.get_key_value(&missing))
                .collect()
        } else {
            follower.vertices.iter().filter(completes).collect()
        };
        let strategy = if partners.is_empty() {
            continue;
        } else {
            leader.strategy(basis, watch)?
        };
        for (_, partner) in partners {
            watch.check()?;
            equilibria.push(Equilibrium {
                leader: strategy.clone(),
                follower: follower.strategy(partner, watch)?,
            });
            limits::LIST_ITEMS.check(equilibria.len() * (m + n))?;
        }
    }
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

impl Polytope {
    fn strategy(&self, basis: &Variables, watch: &Watch) -> Result<Vec<Rational>, SolveError> {
        let coordinates = self.origin.moved_to(basis, watch)?.coordinates();
        let total = Rational::from(coordinates.iter().sum::<IBig>());
        Ok(coordinates
            .into_iter()
            .map(|coordinate| Rational::from(coordinate) / &total)
            .collect())
    }
}

/// The polytope of one player's strategies, bounded by the other's objective
/// made positive.
fn origin(game: &Game, player: usize, watch: &Watch) -> Result<Vertex, SolveError> {
    let other = 1 - player;
    let (shape, objective) = (game.shape(), game.objective(other));
    // The search keeps a dictionary for each step of its path.
    limits::LIST_ITEMS.check(shape.cells() * shape.sizes()[player].min(shape.sizes()[other]))?;
    let exact: Vec<Rational> = (0..shape.cells())
        .map(|cell| objective.exact(cell))
        .collect();
    watch.check()?;
    let whole = whole_multiples(&exact);
    let shift = IBig::ONE - whole.iter().min().unwrap_or(&IBig::ZERO);
    let rows = (0..shape.sizes()[other]).map(|action| {
        std::iter::once(IBig::ONE)
            .chain(
                shape
                    .cells_with(other, action)
                    .map(|cell| &whole[cell] + &shift),
            )
            .collect()
    });
    Ok(Vertex::origin(rows.collect(), shape.sizes()[player]))
}
