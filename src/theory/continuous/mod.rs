//! Games in which a player picks a point of an interval.
//!
//! The leader commits to one action, and the follower picks a global maximiser
//! of its objective there. That is one search inside another: `follower` runs
//! the inner one and breaks its ties, and `leader` runs the outer.

mod black_box;
mod confirmation;
mod error;
mod estimate;
mod follower;
pub mod formula;
mod leader;
mod noise;
mod outcome;
mod payoff;
mod penalty;
mod problem;
mod replay;
mod rounding;
mod search;
mod switching;

pub use black_box::BlackBox;
pub use error::{ContinuousError, Part};
pub use estimate::{Estimate, good_digits};
pub use outcome::{Choice, Outcome};
pub use payoff::{Action, Payoff};
pub use problem::{Aim, Choices, Player, Problem};
pub use search::{Insight, Scan};

use crate::theory::game::{FOLLOWER, LEADER};

/// Two commitments closer than this share of the scale are taken to be on the
/// two sides of one border.
const BORDER_GAP: f64 = 1e-8;

/// The follower's reaction to one commitment.
#[derive(Debug, Clone, Copy)]
pub struct Reaction {
    pub actions: [Choice; 2],
    pub leader_utility: f64,
    /// Only rounding lies between this commitment and the one before, so any
    /// difference between the two is a jump.
    pub is_after_border: bool,
}

impl Problem<'_> {
    pub fn solve(&mut self) -> Result<Outcome, ContinuousError> {
        let found = self.confirmed(Self::best_commitment, |found| found.top.at)?;
        let unresolved_rival = self.unresolved_rival(&found)?;
        Ok(Outcome {
            unresolved_rival,
            ..self.best_outcome(&found.top)?
        })
    }

    pub fn respond(&mut self, commitment: Choice) -> Result<Outcome, ContinuousError> {
        let at = match commitment {
            Choice::Point(point) => Estimate::rounded(point),
            Choice::Listed(position) => Estimate::exact(position as f64),
        };
        self.require_defined(self.choices[LEADER].action(at))?;
        self.confirmed(|_| Ok(()), |()| at)?;
        self.outcome(at, 0.0, false)
    }

    /// At each point of the scan, and on both sides of every border.
    pub fn reactions(&mut self) -> Result<Vec<Reaction>, ContinuousError> {
        let (mut reactions, mut before) = (Vec::new(), f64::NEG_INFINITY);
        for sample in self.best_commitment()?.samples {
            let (point, play) = (
                sample.position(),
                self.play(self.choices[LEADER].action(sample.at))?,
            );
            reactions.push(Reaction {
                actions: [
                    self.choice(LEADER, point, 0.0),
                    self.choice(FOLLOWER, play.leader.position(), 0.0),
                ],
                leader_utility: sample.value.value,
                is_after_border: matches!(&self.choices[LEADER],
                    Choices::Interval(scan) if point - before < BORDER_GAP * scan.scale(point)),
            });
            before = point;
        }
        Ok(reactions)
    }
}
