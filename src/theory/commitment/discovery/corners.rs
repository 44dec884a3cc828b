//! The corners of the simplex cut by half-spaces, by the double description
//! method.
//!
//! A corner exactly on a cut counts as inside, which keeps the polytope simple:
//! two corners share an edge just when they share all but one of their facets.

use std::collections::HashMap;

use super::{LeaderVector, between, dot};
use crate::base::limits;
use crate::base::watch::Watch;
use crate::theory::error::SolveError;

/// A corner counts against the limit on corners once for each this many
/// actions, because its memory grows with the number of actions.
const ACTIONS_PER_COUNTED_CORNER: usize = 64;

struct Corner {
    point: LeaderVector,
    /// The facets that the corner lies on, in rising order. Facet i is xᵢ = 0
    /// for each action i, and the cuts are numbered after those.
    facets: Vec<u32>,
}

/// Returns the corners of the set of strategies x that have cut·x ≥ 0 for every
/// one of `cuts`.
pub fn corners<'a>(
    actions: usize,
    cuts: impl Iterator<Item = &'a LeaderVector>,
    watch: &Watch,
) -> Result<Vec<LeaderVector>, SolveError> {
    let mut corners: Vec<Corner> = (0..actions)
        .map(|action| Corner {
            point: (0..actions)
                .map(|other| f64::from(other == action))
                .collect(),
            facets: (0..actions as u32)
                .filter(|&other| other as usize != action)
                .collect(),
        })
        .collect();
    for (cut, facet) in cuts.zip(actions as u32..) {
        let (mut kept, lost): (Vec<_>, Vec<_>) =
            corners.into_iter().partition(|c| dot(cut, &c.point) >= 0.0);
        let mut ends: HashMap<u64, &Corner> = HashMap::new();
        for corner in &lost {
            watch.check()?;
            ends.extend(edges(corner).map(|edge| (edge, corner)));
        }
        let mut added = Vec::new();
        for inner in &kept {
            watch.check()?;
            for (left_out, outer) in edges(inner)
                .enumerate()
                .filter_map(|(n, edge)| Some((n, ends.get(&edge)?)))
            {
                let (above, below) = (dot(cut, &inner.point), dot(cut, &outer.point));
                let mut facets = inner.facets.clone();
                facets.remove(left_out);
                facets.push(facet);
                added.push(Corner {
                    point: between(&inner.point, &outer.point, above / (above - below)),
                    facets,
                });
            }
            limits::REGION_CORNERS
                .check(added.len() * actions.div_ceil(ACTIONS_PER_COUNTED_CORNER))?;
        }
        kept.append(&mut added);
        corners = kept;
    }
    Ok(corners.into_iter().map(|corner| corner.point).collect())
}

/// Returns a hash for each edge at a corner. Edge n lies on all the corner's
/// facets but the nth, and its hash depends only on that set of facets.
fn edges(corner: &Corner) -> impl Iterator<Item = u64> + '_ {
    use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
    let mark = |facet| BuildHasherDefault::<DefaultHasher>::default().hash_one(facet);
    let all = corner.facets.iter().fold(0, |all, facet| all ^ mark(facet));
    corner.facets.iter().map(move |facet| all ^ mark(facet))
}
