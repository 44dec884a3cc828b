//! Skips over rounds in which both players repeat their actions, as they mostly
//! do under conditional regret matching.
//!
//! A player switches after round t only if its draw u has u·μ·t below its
//! positive regret. While the profile stays the same, that regret grows by at
//! most a fixed amount a round. So a draw above the bound is certainly a
//! repeat, and no regret need be updated until the streak ends.
//!
//! Invariant: the same draws are taken, and the same actions played, as if
//! every round were played.
//!
//! For example, take μ = 10 and, after round 100, a positive regret of 5 that
//! grows by at most 1. The player keeps its action after round 101 if u ≥
//! 6/1010, after round 102 if u ≥ 7/1020, and so on. Once either player's draw
//! falls short, that round's draws are put back and it is played in full.

use crate::base::stream::Stream;

/// An upper bound on one player's positive regret while a profile is repeated.
#[derive(Clone, Copy)]
pub struct RegretBound {
    /// The bound after the rounds so far.
    pub regret: f64,
    /// The most by which the regret can grow in one round.
    pub growth: f64,
    /// The player's inertia, μ.
    pub inertia: f64,
}

/// Returns how many rounds after `played`, up to `end`, both players are
/// certain to repeat. Those rounds' draws, and no others, are taken from
/// `stream`.
// Inlined into the large loop of play, this one ran up to a fifth slower.
#[inline(never)]
pub fn length(mut bounds: [RegretBound; 2], played: u64, end: u64, stream: &mut Stream) -> u64 {
    let (mut accepted, mut round) = (stream.clone(), played);
    while round < end {
        let mut trial = accepted.clone();
        // Signed integers convert to floats in one instruction.
        let rounds = (round + 1) as i64 as f64;
        for bound in &mut bounds {
            bound.regret += bound.growth;
        }
        let may_switch =
            |bound: &RegretBound| trial.uniform() * (bound.inertia * rounds) < bound.regret;
        if bounds.iter().any(may_switch) {
            break;
        }
        (accepted, round) = (trial, round + 1);
    }
    *stream = accepted;
    round - played
}
