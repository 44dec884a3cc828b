//! Players, actions, payoffs and what each player seeks.
//!
//! A `player` is an index, and player 0 leads. A *cell* is one action for each
//! player, numbered with the last player's action varying fastest, so a
//! two-player game is stored row by row.
//!
//! A player's [`Payoffs`] are the numbers as given. Solvers work on its
//! [`Objective`]. A maximiser's objective is its payoffs, shifted and scaled to
//! order one. A satisficer's is 1 where it is satisfied and 0 elsewhere.

mod actions;
mod normalise;
mod objective;
mod opposition;
mod payoffs;
mod random;
mod shape;
mod shrink;
mod spread;
mod types;

use std::borrow::Cow;
use std::hash::Hasher;
use std::sync::Arc;

use smallvec::SmallVec;

pub use actions::{Actions, Label};
pub use objective::Objective;
pub use opposition::{ObjectivePair, Opposition};
pub use payoffs::Payoffs;
pub use random::Distribution;
pub use shape::Shape;
pub use shrink::shrink;
pub use spread::extremes;
pub use types::{FollowerType, Types};

use crate::base::limits::TooLarge;
use crate::base::words::{counted, shortened};
use crate::theory::number::Number;

pub const LEADER: usize = 0;
pub const FOLLOWER: usize = 1;
pub const ROLES: [&str; 2] = ["leader", "follower"];

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum GameError {
    #[error("a game needs a leader and at least one follower")]
    TooFewPlayers,
    #[error("every player needs at least one action")]
    NoActions,
    #[error("the game has {}, but there are {given} values for {player}", counted(*cells, "outcome"))]
    WrongSize {
        player: String,
        cells: usize,
        given: usize,
    },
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

/// What a player seeks. A player who does not maximise is a *satisficer*.
#[derive(Debug, Clone, PartialEq)]
pub enum Goal {
    Maximise,
    /// The player is satisfied by a payoff of at least this much.
    Threshold(Number),
    /// The player is satisfied in the marked cells.
    Condition(Arc<[bool]>),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Player {
    /// The player's name, which is set only for each of several followers.
    pub name: Option<Arc<str>>,
    pub actions: Actions,
    pub payoffs: Payoffs,
}

/// A finite game in strategic form. It is cheap to clone, and games that differ
/// only in their goals share their players.
#[derive(Debug, Clone, PartialEq)]
pub struct Game {
    players: Arc<[Player]>,
    goals: SmallVec<Goal, 2>,
}

impl Game {
    /// Checks the players and makes a game in which all maximise. Each of
    /// several followers gets a name if it has none, and all other names are
    /// dropped.
    pub fn new(mut players: Vec<Player>) -> Result<Self, GameError> {
        let cells = Shape::new(players.iter().map(|player| player.actions.len()))?.cells();
        let several = players.len() > 2;
        for (player, Player { name, .. }) in players.iter_mut().enumerate() {
            let is_named = several && player != LEADER;
            *name = is_named.then(|| {
                name.take()
                    .unwrap_or_else(|| format!("follower_{player}").into())
            });
        }
        let game = Self::of_valid(players.into());
        for (player, Player { payoffs, .. }) in game.players.iter().enumerate() {
            let name = game.name(player);
            if payoffs.len() != cells {
                return Err(GameError::WrongSize {
                    player: name.into(),
                    cells,
                    given: payoffs.len(),
                });
            }
            if (0..player).any(|other| game.name(other) == name) {
                return Err(GameError::RepeatedPlayer(name.into()));
            }
        }
        Ok(game)
    }

    /// Makes a game of two players with numbered actions, from their payoffs
    /// row by row.
    pub fn of_matrices(
        sizes: [usize; 2],
        [leader, follower]: [Payoffs; 2],
    ) -> Result<Self, GameError> {
        let player = |count, payoffs| Player {
            name: None,
            actions: Actions::Numbered(count),
            payoffs,
        };
        Self::new(vec![
            player(sizes[LEADER], leader),
            player(sizes[FOLLOWER], follower),
        ])
    }

    /// Makes a game in which all maximise, without checking the players.
    fn of_valid(players: Arc<[Player]>) -> Self {
        Self {
            goals: match players.len() {
                2 => SmallVec::inline([Goal::Maximise, Goal::Maximise]),
                count => vec![Goal::Maximise; count].into(),
            },
            players,
        }
    }

    pub fn players(&self) -> &[Player] {
        &self.players
    }

    pub fn name(&self, player: usize) -> &str {
        self.players[player]
            .name
            .as_deref()
            .unwrap_or(ROLES[player.min(FOLLOWER)])
    }

    pub fn actions(&self, player: usize) -> &Actions {
        &self.players[player].actions
    }

    /// Whether every action is a number or a text.
    pub fn has_plain_actions(&self) -> bool {
        self.players.iter().all(|player| player.actions.are_plain())
    }

    pub fn payoffs(&self, player: usize) -> &Payoffs {
        &self.players[player].payoffs
    }

    pub fn goal(&self, player: usize) -> &Goal {
        &self.goals[player]
    }

    pub fn shape(&self) -> Shape {
        Shape::of_valid(
            self.players
                .iter()
                .map(|player| player.actions.len())
                .collect(),
        )
    }

    pub fn require_two_players(&self) -> Result<(), GameError> {
        match self.players.len() {
            2 => Ok(()),
            count => Err(GameError::NotTwoPlayers(count)),
        }
    }

    /// Sets one player's goal. A [`Goal::Condition`] must have a mark for every
    /// cell.
    pub fn with_goal(mut self, player: usize, goal: Goal) -> Self {
        self.goals[player] = goal;
        self
    }

    pub fn is_satisficing(&self, player: usize) -> bool {
        !matches!(self.goals[player], Goal::Maximise)
    }

    pub fn is_satisfied(&self, player: usize, cell: usize) -> bool {
        match &self.goals[player] {
            Goal::Maximise => false,
            Goal::Threshold(threshold) => self.payoffs(player).number(cell) >= *threshold,
            Goal::Condition(marks) => marks[cell],
        }
    }

    /// Returns one cell of [`Game::objective`] before it is normalised: the
    /// payoff, or 1 or 0 for a satisficer.
    pub fn raw_objective(&self, player: usize, cell: usize) -> Number {
        match self.goals[player] {
            Goal::Maximise => self.payoffs(player).number(cell),
            _ => Number::integer(self.is_satisfied(player, cell).into()),
        }
    }

    /// Returns [`Game::raw_objective`] for every cell, rounded to floats.
    /// `objective` must be this player's.
    #[inline]
    pub fn raw_objectives<'a>(&'a self, player: usize, objective: &'a Objective) -> &'a [f64] {
        if self.is_satisficing(player) {
            objective.values()
        } else {
            self.payoffs(player).floats()
        }
    }

    /// Returns what the player ranks outcomes by: its normalised payoffs, or 1
    /// where it is satisfied and 0 elsewhere.
    pub fn objective(&self, player: usize) -> Cow<'_, Objective> {
        let (payoffs, rows) = (self.payoffs(player), self.actions(LEADER).len());
        match &self.goals[player] {
            Goal::Maximise => Cow::Borrowed(payoffs.objective(rows)),
            Goal::Threshold(threshold) => {
                Cow::Owned(Objective::binary(payoffs.reaching(threshold), rows))
            }
            Goal::Condition(marks) => Cow::Owned(Objective::binary(
                marks.iter().map(|&mark| f64::from(mark)).collect(),
                rows,
            )),
        }
    }

    /// Feeds the game to `hasher`, so that equal games feed it alike. An exact
    /// number equals the float that it rounds to, so only floats are hashed.
    pub fn fingerprint(&self, hasher: &mut dyn Hasher) {
        for (player, goal) in self.players.iter().zip(&self.goals) {
            let payoffs = player.payoffs.floats().iter();
            // Adding zero turns -0 into 0, so that the two hash alike.
            payoffs.for_each(|payoff| hasher.write_u64((payoff + 0.0).to_bits()));
            match goal {
                Goal::Maximise => {}
                Goal::Threshold(threshold) => hasher.write_u64(threshold.rough_rank()),
                Goal::Condition(marks) => marks.iter().for_each(|&it| hasher.write_u8(it.into())),
            }
        }
    }

    /// Returns the two-player game in which the follower leads.
    pub fn swapped(&self) -> Result<Self, GameError> {
        self.require_two_players()?;
        let (rows, columns) = (self.actions(LEADER).len(), self.actions(FOLLOWER).len());
        let cells: Vec<usize> = (0..columns)
            .flat_map(|j| (0..rows).map(move |i| i * columns + j))
            .collect();
        let kept = [FOLLOWER, LEADER].map(|player| (player, self.actions(player).clone()));
        Ok(self.rearranged(kept.into_iter(), &cells))
    }

    /// Returns the two-player game in which the followers, as one, lose
    /// whatever the leader's objective gains. Its cells are numbered as this
    /// game's are.
    pub fn opposed(&self) -> Result<Self, GameError> {
        let shape = self.shape();
        let losses = (0..shape.cells()).map(|cell| self.raw_objective(LEADER, cell).negated());
        let joint_follower_actions = shape.stride(LEADER);
        let opponent = Player {
            name: None,
            actions: Actions::Numbered(joint_follower_actions),
            payoffs: Payoffs::new(losses.collect())?,
        };
        let game = Self::of_valid(Arc::new([self.players[LEADER].clone(), opponent]));
        Ok(game.with_goal(LEADER, self.goals[LEADER].clone()))
    }

    /// Returns the game without one action of a player who has at least two.
    fn without_action(&self, player: usize, action: usize) -> Self {
        let shape = self.shape();
        let cells: Vec<usize> = (0..shape.cells())
            .filter(|&cell| shape.action(cell, player) != action)
            .collect();
        let kept = self
            .players
            .iter()
            .enumerate()
            .map(|(other, Player { actions, .. })| {
                (
                    other,
                    if other == player {
                        actions.without(action)
                    } else {
                        actions.clone()
                    },
                )
            });
        self.rearranged(kept, &cells)
    }

    /// Makes a game from parts of this one. `kept` gives each new player's
    /// index in this game and its new actions, and `cells` gives each new
    /// cell's number in this game.
    pub fn rearranged(
        &self,
        kept: impl Iterator<Item = (usize, Actions)>,
        cells: &[usize],
    ) -> Self {
        let (players, goals): (Vec<_>, _) = kept
            .map(|(player, actions)| {
                let Player { name, payoffs, .. } = &self.players[player];
                let goal = match &self.goals[player] {
                    Goal::Condition(marks) => {
                        Goal::Condition(cells.iter().map(|&cell| marks[cell]).collect())
                    }
                    other => other.clone(),
                };
                (
                    Player {
                        name: name.clone(),
                        actions,
                        payoffs: payoffs.select(cells),
                    },
                    goal,
                )
            })
            .unzip();
        Self {
            players: players.into(),
            goals,
        }
    }

    fn with_payoffs(&self, player: usize, payoffs: Payoffs) -> Self {
        let mut players = self.players.to_vec();
        players[player].payoffs = payoffs;
        Self {
            players: players.into(),
            goals: self.goals.clone(),
        }
    }
}
