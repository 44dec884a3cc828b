//! A game as the solver is handed it.

use super::case::BilevelCase;
use crate::base::watch::Watch;
use crate::theory::commitment::Ties;
use crate::theory::game::FOLLOWER;

/// A game to be solved, with the options of the search.
pub struct BilevelProblem<'a> {
    /// The cases, indexed by the leader's choice and then by the follower's.
    pub cases: &'a [Vec<BilevelCase>],
    /// How many of the variables are the leader's.
    pub leader_variables: usize,
    /// The threshold of each player that has one. It replaces the player's
    /// condition.
    pub thresholds: [Option<f64>; 2],
    /// Whether each player seeks the condition that the cases hold for it.
    pub seeks_condition: [bool; 2],
    /// The leader's choice and commitment, if only the response is wanted.
    pub commitment: Option<(usize, &'a [f64])>,
    pub ties: Ties,
    /// How hard the search tries, as a multiple of its usual effort.
    pub effort: f64,
    /// Whether good_lp solves the programs of a proof.
    pub uses_good_lp: bool,
    pub watch: &'a Watch,
}

impl BilevelProblem<'_> {
    pub(super) fn has_satisficing_follower(&self) -> bool {
        self.seeks_condition[FOLLOWER] || self.thresholds[FOLLOWER].is_some()
    }

    /// Returns the leader's choices that are to be tried.
    pub(super) fn leader_choices(&self) -> std::ops::Range<usize> {
        match self.commitment {
            Some((choice, _)) => choice..choice + 1,
            None => 0..self.cases.len(),
        }
    }
}
