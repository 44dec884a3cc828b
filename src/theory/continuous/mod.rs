//! Games in which a player picks a point of an interval.
//!
//! The leader commits to one action, and the follower picks a global maximiser
//! of its objective there. That bilevel program is solved by one search inside
//! another: `follower` runs the inner one and breaks its ties, and `leader`
//! runs the outer. Both use `search`, which cuts the interval into smooth
//! pieces and climbs each one, by slopes for the follower and by values for the
//! leader. `confirmation` then checks the response on a finer scan, and
//! `outcome` and `rounding` keep only the answer's good digits.
//!
//! The interpreter compiles a game's formulas, by partial evaluation, to the
//! straight-line code of [`formula`]. It runs what does not compile as a
//! [`BlackBox`], which gives only values. The wording of every failure is also
//! left to the layers above.
//!
//! These terms are used throughout:
//!
//! - A *reading* of a payoff gives its value, rounding error, slope and regime.
//! - A *margin* is the difference between the two sides of a comparison.
//! - A *regime* is a hash of how every comparison came out.
//! - A *piece* is a stretch of actions on which the comparisons come out alike,
//!   and a *border* is where two pieces meet.
//! - The *scan* is the grid of points that is read first, and a *cell* is the
//!   stretch between two neighbouring points.
//! - The *scale* at a point is the length that tolerances there are relative
//!   to. See [`Scan::scale`].
//! - A *limit* is a sample just beside a border, which stands for the one-sided
//!   limit there.
//! - The *doubt* about an action is how far it may be from the true peak or
//!   border. An *error* bounds rounding alone.
//! - The *leader's curve* is the leader's payoff as a function of its
//!   commitment, when the follower responds best.
//!
//! The leader's search seeks out any slip in the follower's, so test a change
//! here with `GAMES=3000 cargo test continuous::`.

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
pub use error::{ContinuousError, FormulaRole};
pub use estimate::{FloatWithError, good_digits};
pub use outcome::{ContinuousOutcome, ReportedAction};
pub use payoff::{Action, Payoff};
pub use problem::{ActionSpace, ContinuousGoal, ContinuousProblem, SearchPlayer};
pub use search::{SampleDetail, Scan};

use crate::theory::game::{FOLLOWER, LEADER};

/// Two commitments closer than this share of the scale are taken to be on the
/// two sides of one border.
const BORDER_GAP: f64 = 1e-8;

/// The follower's reaction to one commitment.
#[derive(Debug, Clone, Copy)]
pub struct Reaction {
    pub actions: [ReportedAction; 2],
    pub leader_utility: f64,
    /// Whether only rounding lies between this commitment and the one before,
    /// so that any difference between their reactions is a jump.
    pub is_after_border: bool,
}

impl ContinuousProblem<'_> {
    /// Finds the leader's best commitment and returns its outcome.
    pub fn solve(&mut self) -> Result<ContinuousOutcome, ContinuousError> {
        let found = self.confirmed(Self::best_commitment, |found| found.top.at)?;
        let unresolved_rival = self.unresolved_rival(&found)?;
        Ok(ContinuousOutcome {
            unresolved_rival,
            ..self.best_outcome(&found.top)?
        })
    }

    /// Returns the outcome when the follower responds best to `commitment`.
    pub fn respond(
        &mut self,
        commitment: ReportedAction,
    ) -> Result<ContinuousOutcome, ContinuousError> {
        let at = match commitment {
            ReportedAction::Point(point) => FloatWithError::rounded(point),
            ReportedAction::Listed(position) => FloatWithError::exact(position as f64),
        };
        self.require_defined(self.choices[LEADER].action(at))?;
        self.confirmed(|_| Ok(()), |()| at)?;
        self.outcome(at, 0.0, false)
    }

    /// Returns the follower's reaction at each point of the leader's scan, and
    /// on both sides of every border.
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
                    ActionSpace::Interval(scan) if point - before < BORDER_GAP * scan.scale(point)),
            });
            before = point;
        }
        Ok(reactions)
    }
}
