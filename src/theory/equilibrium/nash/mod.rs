//! Nash equilibria of a two-player game, in exact numbers: all the extreme ones
//! by `enumeration`, or one by `lemke_howson`.
//!
//! Both methods move between the vertices of the players' best-response
//! polytopes (`polytope`), and take the ratio test for exact pivots from
//! `signs`. An equilibrium is *extreme* if both its strategies are such
//! vertices.
//!
//! `enumeration` pairs the vertices that `labelled` lists by `reverse_search`,
//! on the float dictionaries of `rounded`. `lemke_howson` moves a `vertex` in
//! each polytope, and `verification` checks where they end.

mod enumeration;
mod equilibrium;
mod labelled;
mod lemke_howson;
mod polytope;
mod reverse_search;
mod rounded;
mod signs;
#[cfg(test)]
mod tests;
mod verification;
mod vertex;

pub use enumeration::Enumeration;
pub use equilibrium::Equilibrium;

use super::constant_sum::minimax_strategies;
use super::pure::pure_nash;
use crate::base::watch::Watch;
use crate::theory::error::SolveError;
use crate::theory::game::{FOLLOWER, Game, LEADER};
use crate::theory::lp::Mix;

/// Returns one extreme equilibrium, which is the first pure one if there is
/// any.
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

#[cfg(test)]
pub fn nash(game: &Game, watch: &Watch) -> Result<Vec<Equilibrium>, SolveError> {
    Enumeration::new(game, watch)?.run(watch)
}
