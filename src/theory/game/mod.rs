//! Players, actions, payoffs and what each player seeks.
//!
//! Player 0 leads. A *cell* is one action for each player, numbered with the last player's action
//! varying fastest, so a two-player game is stored row by row.

mod actions;
mod normalise;
mod objective;
mod payoffs;
mod random;
mod shape;
mod shrink;
mod spread;
mod types;

use std::borrow::Cow;
use std::sync::Arc;

use smallvec::SmallVec;

pub use actions::{Actions, Label};
pub use objective::Objective;
pub use payoffs::Payoffs;
pub use random::Distribution;
pub use shape::Shape;
pub use shrink::shrink;
pub use types::{FollowerType, Types};

use crate::base::limits::TooLarge;
use crate::base::words::{counted, shortened};
use crate::theory::number::Number;

pub const LEADER: usize = 0;
pub const FOLLOWER: usize = 1;

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum GameError {
    #[error("a game needs a leader and at least one follower")]
    TooFewPlayers,
    #[error("every player needs at least one action")]
    NoActions,
    #[error("the game has {}, but there are {given} values for {player}", counted(*cells, "outcome"))]
    WrongSize { player: String, cells: usize, given: usize },
    #[error("the action `{}` appears twice", shortened(.0, 40))]
    RepeatedAction(String),
    #[error("two players are called `{0}`")]
    RepeatedPlayer(String),
    #[error("a payoff is infinite or beyond ±1e300")]
    PayoffTooLarge,
    #[error("this needs a game of exactly two players, and this one has {0}")]
    NotTwoPlayers(usize),
    #[error("every type needs the same leader actions, in the same order")]
    DifferentLeaders,
    #[error("the leader must be satisficing in every type or in none")]
    MixedLeaderGoals,
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
}

#[derive(Debug, Clone, PartialEq)]
pub enum Goal {
    Maximise,
    /// Satisfied by a payoff of at least this much.
    Threshold(Number),
    /// Satisfied in the marked cells.
    Condition(Arc<[bool]>),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Player {
    /// Set for each of several followers.
    pub name: Option<Arc<str>>,
    pub actions: Actions,
    pub payoffs: Payoffs,
}

/// Cheap to copy: games that differ only in their goals share their players.
#[derive(Debug, Clone, PartialEq)]
pub struct Game {
    players: Arc<[Player]>,
    goals: SmallVec<[Goal; 2]>,
}

impl Game {
    pub fn new(mut players: Vec<Player>) -> Result<Self, GameError> {
        let cells = Shape::new(players.iter().map(|player| player.actions.len()))?.cells();
        let several = players.len() > 2;
        for (seat, player) in players.iter_mut().enumerate() {
            player.name = (several && seat != LEADER)
                .then(|| player.name.take().unwrap_or_else(|| format!("follower_{seat}").into()));
        }
        let game = Self::of_valid(players.into());
        for (seat, player) in game.players.iter().enumerate() {
            let name = game.name(seat);
            if player.payoffs.len() != cells {
                return Err(GameError::WrongSize { player: name.into(), cells, given: player.payoffs.len() });
            }
            if (0..seat).any(|other| game.name(other) == name) {
                return Err(GameError::RepeatedPlayer(name.into()));
            }
        }
        Ok(game)
    }

    fn of_valid(players: Arc<[Player]>) -> Self {
        Self { goals: players.iter().map(|_| Goal::Maximise).collect(), players }
    }

    pub fn players(&self) -> &[Player] {
        &self.players
    }

    pub fn name(&self, seat: usize) -> &str {
        self.players[seat].name.as_deref().unwrap_or(if seat == LEADER { "leader" } else { "follower" })
    }

    pub fn actions(&self, seat: usize) -> &Actions {
        &self.players[seat].actions
    }

    pub fn payoffs(&self, seat: usize) -> &Payoffs {
        &self.players[seat].payoffs
    }

    pub fn goal(&self, seat: usize) -> &Goal {
        &self.goals[seat]
    }

    pub fn shape(&self) -> Shape {
        Shape::of_valid(self.players.iter().map(|player| player.actions.len()).collect())
    }

    pub fn require_two_players(&self) -> Result<(), GameError> {
        match self.players.len() {
            2 => Ok(()),
            count => Err(GameError::NotTwoPlayers(count)),
        }
    }

    /// A [`Goal::Condition`] must mark every cell.
    pub fn with_goal(mut self, seat: usize, goal: Goal) -> Self {
        self.goals[seat] = goal;
        self
    }

    pub fn is_satisficing(&self, seat: usize) -> bool {
        !matches!(self.goals[seat], Goal::Maximise)
    }

    pub fn is_satisfied(&self, seat: usize, cell: usize) -> bool {
        match &self.goals[seat] {
            Goal::Maximise => false,
            Goal::Threshold(threshold) => self.payoffs(seat).number(cell) >= *threshold,
            Goal::Condition(marks) => marks[cell],
        }
    }

    /// One cell of [`Game::objective`], in the player's own units.
    pub fn raw_objective(&self, seat: usize, cell: usize) -> Number {
        match self.goals[seat] {
            Goal::Maximise => self.payoffs(seat).number(cell),
            _ => Number::integer(self.is_satisfied(seat, cell).into()),
        }
    }

    /// [`Game::raw_objective`] in every cell, rounded. `objective` is this player's.
    #[inline]
    pub fn raw_objectives<'a>(&'a self, seat: usize, objective: &'a Objective) -> &'a [f64] {
        if self.is_satisficing(seat) { objective.values() } else { self.payoffs(seat).floats() }
    }

    /// What the player ranks outcomes by: its payoffs, or 1 where it is satisfied and 0 elsewhere.
    pub fn objective(&self, seat: usize) -> Cow<'_, Objective> {
        let (payoffs, rows) = (self.payoffs(seat), self.actions(LEADER).len());
        match &self.goals[seat] {
            Goal::Maximise => Cow::Borrowed(payoffs.objective(rows)),
            Goal::Threshold(threshold) => Cow::Owned(Objective::binary(payoffs.reaching(threshold), rows)),
            Goal::Condition(marks) => {
                Cow::Owned(Objective::binary(marks.iter().map(|&mark| f64::from(mark)).collect(), rows))
            }
        }
    }

    /// The two-player game in which the follower leads.
    pub fn swapped(&self) -> Result<Self, GameError> {
        self.require_two_players()?;
        let (rows, columns) = (self.actions(LEADER).len(), self.actions(FOLLOWER).len());
        let cells: Vec<usize> = (0..columns).flat_map(|j| (0..rows).map(move |i| i * columns + j)).collect();
        let seats = [FOLLOWER, LEADER].map(|seat| (seat, self.actions(seat).clone()));
        Ok(self.rearranged(seats.into_iter(), &cells))
    }

    /// The game without one action of a player who has at least two.
    fn without_action(&self, seat: usize, action: usize) -> Self {
        let shape = self.shape();
        let cells: Vec<usize> =
            (0..shape.cells()).filter(|&cell| shape.action(cell, seat) != action).collect();
        let seats = self.players.iter().enumerate().map(|(other, player)| {
            (other, if other == seat { player.actions.without(action) } else { player.actions.clone() })
        });
        self.rearranged(seats, &cells)
    }

    /// A game of the given old seats, with new actions, whose cells are the given old cells.
    fn rearranged(&self, seats: impl Iterator<Item = (usize, Actions)>, cells: &[usize]) -> Self {
        let (players, goals): (Vec<_>, _) = seats
            .map(|(seat, actions)| {
                let Player { name, payoffs, .. } = &self.players[seat];
                let goal = match &self.goals[seat] {
                    Goal::Condition(marks) => {
                        Goal::Condition(cells.iter().map(|&cell| marks[cell]).collect())
                    }
                    other => other.clone(),
                };
                (Player { name: name.clone(), actions, payoffs: payoffs.select(cells) }, goal)
            })
            .unzip();
        Self { players: players.into(), goals }
    }

    fn with_payoffs(&self, seat: usize, payoffs: Payoffs) -> Self {
        let mut players = self.players.to_vec();
        players[seat].payoffs = payoffs;
        Self { players: players.into(), goals: self.goals.clone() }
    }
}
