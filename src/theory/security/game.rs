//! A security game in its compact form.
//!
//! Only one target is attacked, and only whether that one is covered matters.
//! So all the payoffs fit in a two-player [`Game`], the *outcomes*, with a row
//! for "covered", a row for "uncovered" and a column for each target. Names,
//! goals and objectives are that game's.

use std::sync::Arc;

use crate::base::stream::Stream;
use crate::base::words::shortened;
use crate::theory::game::{
    Actions, FOLLOWER, Game, GameError, Goal, LEADER, Label, Payoffs, Player, Shape,
};
use crate::theory::number::Number;

/// The row of the outcomes in which the attacked target is covered.
pub const COVERED: usize = 0;
/// The row of the outcomes in which the attacked target is not covered.
pub const UNCOVERED: usize = 1;
/// No payoff of a random game is further than this from zero.
const LARGEST_RANDOM_PAYOFF: f64 = 100.0;
/// A message shortens a target's name to this many characters.
const LONGEST_NAME_SHOWN: usize = 40;

/// One of the four payoffs that each target has.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct PayoffColumn {
    pub name: &'static str,
    player: usize,
    row: usize,
}

impl PayoffColumn {
    pub const ALL: [Self; 4] = [
        Self::new("defender_covered", LEADER, COVERED),
        Self::new("defender_uncovered", LEADER, UNCOVERED),
        Self::new("attacker_covered", FOLLOWER, COVERED),
        Self::new("attacker_uncovered", FOLLOWER, UNCOVERED),
    ];

    const fn new(name: &'static str, player: usize, row: usize) -> Self {
        Self { name, player, row }
    }
}

/// A target as messages name it: by its row, from 1, and any name of its own.
#[derive(Debug, Clone, PartialEq)]
pub struct TargetRow {
    /// The target's index, from 0.
    pub position: usize,
    pub name: Option<Label>,
}

impl std::fmt::Display for TargetRow {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "row {}", self.position + 1)?;
        (self.name.iter()).try_for_each(|name| {
            write!(
                formatter,
                " ({})",
                shortened(&name.to_string(), LONGEST_NAME_SHOWN)
            )
        })
    }
}

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum SecurityError {
    #[error("there are no targets")]
    NoTargets,
    #[error("{second}, column `target`: this name is also in row {}", first + 1)]
    RepeatedTarget { first: usize, second: TargetRow },
    #[error(
        "{row}: `defender_covered` is {}, below `defender_uncovered` at {}, so coverage would \
         hurt the defender",
        payoffs[COVERED].brief(17), payoffs[UNCOVERED].brief(17)
    )]
    HurtsDefender {
        row: TargetRow,
        payoffs: Box<[Number; 2]>,
    },
    #[error(
        "{row}: `attacker_covered` is {}, above `attacker_uncovered` at {}, so coverage would \
         help the attacker",
        payoffs[COVERED].brief(17), payoffs[UNCOVERED].brief(17)
    )]
    HelpsAttacker {
        row: TargetRow,
        payoffs: Box<[Number; 2]>,
    },
    #[error("{row}, column `{column}`: {}", GameError::PayoffTooLarge)]
    PayoffTooLarge {
        row: TargetRow,
        column: &'static str,
    },
    #[error("type {} has other targets than type {}, or has them in another order", second + 1, first + 1)]
    DifferentTargets { first: usize, second: usize },
    #[error("the types share their resources, but one has {0} and another has {1}")]
    DifferentResources(usize, usize),
    #[error(transparent)]
    Game(#[from] GameError),
}

/// A security game with one type of attacker.
///
/// Invariant: coverage never hurts the defender, and never helps the attacker.
#[derive(Debug, Clone, PartialEq)]
pub struct SecurityGame {
    pub(super) outcomes: Game,
    pub resources: usize,
}

impl SecurityGame {
    /// Checks the payoffs and makes the game. `columns` are in the order of
    /// [`PayoffColumn::ALL`], each with a payoff for every target. Without `names`,
    /// the targets are numbered.
    pub fn new(
        names: Option<Vec<Label>>,
        columns: [Vec<Number>; 4],
        resources: usize,
    ) -> Result<Self, SecurityError> {
        let count = columns[0].len();
        if count == 0 {
            return Err(SecurityError::NoTargets);
        }
        let row = |position: usize| TargetRow {
            position,
            name: names.as_ref().map(|names| names[position].clone()),
        };
        (0..count).try_for_each(|target| check_payoffs(&columns, target, row))?;
        if let Some([first, second]) = names.as_deref().and_then(Actions::first_repeat) {
            let second = row(second);
            return Err(SecurityError::RepeatedTarget { first, second });
        }
        let targets = names.map_or(Actions::Numbered(count), Actions::of_distinct);
        let player = |actions, mut covered: Vec<Number>, uncovered| {
            covered.extend::<Vec<Number>>(uncovered);
            Payoffs::new(covered).map(|payoffs| Player {
                name: None,
                actions,
                payoffs,
            })
        };
        let [defended, lost, caught, won] = columns;
        let outcomes = Game::new(vec![
            player(Actions::Numbered(2), defended, lost)?,
            player(targets, caught, won)?,
        ])?;
        Ok(Self {
            outcomes,
            resources,
        })
    }

    /// Draws a random game. The columns of [`PayoffColumn::ALL`] are drawn one
    /// after another. That order must never change, because a seed keeps its
    /// games.
    pub fn random(
        targets: usize,
        resources: usize,
        stream: &mut Stream,
    ) -> Result<Self, GameError> {
        Shape::new([2, targets])?;
        let draws = [LARGEST_RANDOM_PAYOFF, -LARGEST_RANDOM_PAYOFF]
            .map(|covered_reach| draws(targets, covered_reach, stream));
        let outcomes = Game::of_draws(draws, 2, LARGEST_RANDOM_PAYOFF);
        Ok(Self {
            outcomes,
            resources,
        })
    }

    pub fn outcomes(&self) -> &Game {
        &self.outcomes
    }

    pub fn targets(&self) -> &Actions {
        self.outcomes.actions(FOLLOWER)
    }

    pub fn payoff(&self, column: PayoffColumn, target: usize) -> Number {
        let cell = column.row * self.targets().len() + target;
        self.outcomes.payoffs(column.player).number(cell)
    }

    pub fn threshold(&self, player: usize) -> Option<&Number> {
        match self.outcomes.goal(player) {
            Goal::Threshold(threshold) => Some(threshold),
            Goal::Maximise | Goal::Condition(_) => None,
        }
    }

    /// Makes the player a satisficer with this threshold, or a maximiser if it
    /// is `None`.
    pub fn with_threshold(mut self, player: usize, threshold: Option<Number>) -> Self {
        let goal = threshold.map_or(Goal::Maximise, Goal::Threshold);
        self.outcomes = self.outcomes.with_goal(player, goal);
        self
    }

    /// Returns the game whose attacker wants only to hurt the defender.
    pub fn opposed(&self) -> Result<Self, GameError> {
        Ok(Self {
            outcomes: self.outcomes.opposed()?,
            resources: self.resources,
        })
    }

    /// Returns the limit on the total coverage, which is normally the number of
    /// resources. With a resource for every target there is no limit, so the
    /// budget is then one more than can be spent.
    pub(super) fn budget(&self) -> usize {
        match self.targets().len() {
            targets if self.resources >= targets => targets + 1,
            _ => self.resources,
        }
    }
}

/// Draws one player's payoffs: the covered ones between 0 and `covered_reach`,
/// and then the uncovered ones, which have the other sign.
fn draws(targets: usize, covered_reach: f64, stream: &mut Stream) -> Arc<[f64]> {
    let mut floats = stream.uniforms(2 * targets);
    let (covered, uncovered) = Arc::make_mut(&mut floats).split_at_mut(targets);
    covered.iter_mut().for_each(|draw| *draw *= covered_reach);
    uncovered
        .iter_mut()
        .for_each(|draw| *draw *= -covered_reach);
    floats
}

fn check_payoffs(
    columns: &[Vec<Number>; 4],
    target: usize,
    row: impl Fn(usize) -> TargetRow,
) -> Result<(), SecurityError> {
    let payoffs = columns.each_ref().map(|column| &column[target]);
    if let Some(at) = (payoffs.iter()).position(|payoff| Payoffs::is_too_large(payoff.to_f64())) {
        return Err(SecurityError::PayoffTooLarge {
            row: row(target),
            column: PayoffColumn::ALL[at].name,
        });
    }
    let [defended, lost, caught, won] = payoffs;
    if defended.total_cmp(lost).is_lt() {
        Err(SecurityError::HurtsDefender {
            row: row(target),
            payoffs: Box::new([defended.clone(), lost.clone()]),
        })
    } else if caught.total_cmp(won).is_gt() {
        Err(SecurityError::HelpsAttacker {
            row: row(target),
            payoffs: Box::new([caught.clone(), won.clone()]),
        })
    } else {
        Ok(())
    }
}
