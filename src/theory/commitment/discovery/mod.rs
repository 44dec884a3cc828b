//! Learning the commitment from best-response queries alone.
//!
//! The search is given the leader's objective and an [`Oracle`], whose fields
//! it cannot see. Every value it reports was confirmed by a query at that very
//! strategy.

mod border;
mod corners;
mod oracle;
mod search;

use oracle::Oracle;

use super::{Bimatrix, Commitment, Ties, best_response};
use crate::base::watch::Watch;
use crate::theory::error::SolveError;
use crate::theory::game::Game;
use crate::theory::lp::Mix;

/// The commitment that was learnt, and the number of queries that it took.
pub struct Discovery {
    pub commitment: Commitment,
    pub queries: usize,
}

/// Learns a good commitment by querying the follower. The search stays about
/// `precision` inside each region that it tests, as a share of the way to the
/// region's centre.
pub fn discover(game: &Game, precision: f64, watch: &Watch) -> Result<Discovery, SolveError> {
    Bimatrix::of(game, |matrices| {
        let mut oracle = Oracle::new(matrices, watch);
        let strategy = search::best_strategy(matrices.leader, &mut oracle, precision, watch)?;
        let commitment =
            best_response::respond(matrices, Mix::of_floats(&strategy), Ties::Optimistic);
        Ok(Discovery {
            commitment,
            queries: oracle.queries(),
        })
    })
}

/// A vector over the leader's actions. Only its direction matters to a best
/// response.
type LeaderVector = Vec<f64>;

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Returns the point `share` of the way from `from` to `to`.
fn between(from: &[f64], to: &[f64], share: f64) -> LeaderVector {
    from.iter()
        .zip(to)
        .map(|(from, to)| from + share * (to - from))
        .collect()
}
