//! A game in strategic form, as a script sees it.

use std::hash::Hasher;
use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use super::{
    Block, CommitmentSolution, Fallible, Fault, Field, FieldTable, Grid, JointSolution, Medium,
    Model, PayoffGrid, Presentation, Value,
};
use crate::base::watch::Watch;
use crate::base::words::{counted, dimensions, suggestion};
use crate::theory::commitment::{self, Interval, Options};
use crate::theory::game::{FOLLOWER, Game, Goal, LEADER, Label};

pub struct MatrixGame {
    game: Game,
    /// These flags say whether the leader's payoffs, and any follower's, came
    /// from a formula, since its list of actions may then be a grid.
    pub by_formula: [bool; 2],
    /// Kept, so that `g.leader_payoffs[i][j]` in a loop does not build the
    /// matrix each time.
    fields: OnceLock<Box<[OnceLock<Value>; 4]>>,
}

impl Deref for MatrixGame {
    type Target = Game;

    fn deref(&self) -> &Game {
        &self.game
    }
}

impl MatrixGame {
    #[inline]
    pub fn new(game: Game) -> Self {
        Self::of_formulas(game, [false; 2])
    }

    #[inline]
    pub fn of_formulas(game: Game, by_formula: [bool; 2]) -> Self {
        Self {
            game,
            by_formula,
            fields: OnceLock::new(),
        }
    }

    fn cached(&self, slot: usize, build: impl FnOnce() -> Fallible<Value>) -> Fallible<Value> {
        Value::cached(&self.fields.get_or_init(Box::default)[slot], build)
    }

    fn action_list(&self, player: usize) -> Fallible<Value> {
        Value::list(self.actions(player).labels())
    }

    fn payoff_lists(&self, player: usize) -> Fallible<Value> {
        Grid::nest(self.shape().sizes(), &mut self.payoffs(player).numbers())
    }

    /// The one follower's value, or a list with one for each of several.
    pub fn for_followers(&self, value: impl Fn(usize) -> Fallible<Value>) -> Fallible<Value> {
        match self.players().len() {
            2 => value(FOLLOWER),
            players => Value::try_list((FOLLOWER..players).map(value)),
        }
    }

    /// Every player's action in a cell, as `(fight, enter)`.
    pub fn cell_name(&self, cell: usize) -> String {
        let labels: Vec<String> = self
            .labels_at(cell)
            .map(|label| label.to_string())
            .collect();
        format!("({})", labels.join(", "))
    }

    /// Every player's action in a cell.
    pub fn labels_at(&self, cell: usize) -> impl Iterator<Item = Label> + '_ {
        let shape = self.shape();
        (0..shape.players())
            .map(move |player| self.actions(player).label(shape.action(cell, player)))
    }
}

impl FieldTable for MatrixGame {
    const FIELDS: &'static [Field<Self>] = &[
        Field::new("leader_actions", |game, _| {
            game.cached(0, || game.action_list(LEADER))
        }),
        Field::new("follower_actions", |game, _| {
            game.cached(1, || game.for_followers(|player| game.action_list(player)))
        }),
        Field::new("leader_payoffs", |game, _| {
            game.cached(2, || game.payoff_lists(LEADER))
        }),
        Field::new("follower_payoffs", |game, _| {
            game.cached(3, || game.for_followers(|player| game.payoff_lists(player)))
        }),
    ];
}

impl Model for MatrixGame {
    fn kind(&self) -> &'static str {
        "a game"
    }

    fn describe(&self) -> String {
        format!("{} game", dimensions(self.shape().sizes().iter().copied()))
    }

    fn equals(&self, other: &dyn Model) -> bool {
        other
            .downcast::<Self>()
            .is_some_and(|other| self.game == other.game)
    }

    fn fingerprint(&self, hasher: &mut dyn Hasher) {
        self.game.fingerprint(hasher);
    }

    fn with_goal(&self, name: &str, goal: Goal) -> Fallible<Value> {
        let player = player_named(&self.game, name)?;
        let game = self.game.clone().with_goal(player, goal);
        Ok(Value::Game(Arc::new(Self::of_formulas(
            game,
            self.by_formula,
        ))))
    }

    fn swap(self: Arc<Self>) -> Fallible<Value> {
        let [leader, follower] = self.by_formula;
        let game = Self::of_formulas(self.swapped()?, [follower, leader]);
        Ok(Value::Game(Arc::new(game)))
    }

    fn expand(self: Arc<Self>) -> Fallible<Arc<MatrixGame>> {
        Ok(self)
    }

    fn solve(self: Arc<Self>, options: Options, watch: &Watch) -> Fallible<Value> {
        let precision = options.precision();
        if self.players().len() == 2 {
            let commitment = commitment::solve(&self, options, watch)?;
            Ok(Value::solution(CommitmentSolution {
                game: self,
                commitment,
                precision,
                queries: None,
            }))
        } else {
            let joint = commitment::solve_several(&self, options, watch)?;
            Ok(Value::solution(JointSolution {
                game: self,
                joint,
                precision,
            }))
        }
    }

    fn maximin(self: Arc<Self>, options: Options, watch: &Watch) -> Fallible<Value> {
        let (commitment, precision) = (
            commitment::maximin(&self, options, watch)?,
            options.precision(),
        );
        if self.players().len() == 2 {
            return Ok(Value::solution(CommitmentSolution {
                game: self,
                commitment,
                precision,
                queries: None,
            }));
        }
        Ok(Value::solution(JointSolution {
            joint: commitment.joint(&self),
            game: self,
            precision,
        }))
    }

    fn threshold_curve(self: Arc<Self>, watch: &Watch) -> Fallible<Vec<Interval>> {
        let game = self.game.clone().with_goal(FOLLOWER, Goal::Maximise);
        Ok(commitment::threshold_curve(&game, watch)?)
    }

    fn present(&self, _: Medium, _: &Watch) -> Fallible<Presentation<'_>> {
        let grid = Block::Payoffs(PayoffGrid::of(self));
        Ok(Presentation::from(grid).with_headline(headline(self)))
    }

    fn weight(&self) -> usize {
        16 + self.players().len() * self.payoffs(LEADER).len() / 3
    }
}

/// The line above a game's payoffs, which has the players' goals.
fn headline(game: &MatrixGame) -> String {
    let (shape, players) = (game.shape(), 0..game.players().len());
    let names: Vec<&str> = players.clone().map(|player| game.name(player)).collect();
    let mut text = format!(
        "{} game with payoffs ({})",
        dimensions(shape.sizes().iter().copied()),
        names.join(", ")
    );
    for player in players {
        match game.goal(player) {
            Goal::Maximise => {}
            Goal::Threshold(threshold) => {
                text += &format!("; {} satisfied at {threshold}", names[player])
            }
            Goal::Condition(marks) => {
                text += &format!(
                    "; {} satisfied in {}",
                    names[player],
                    counted(marks.iter().filter(|&&mark| mark).count(), "outcome")
                );
            }
        }
    }
    text
}

/// The position of the player with this name.
#[inline]
pub fn player_named(game: &Game, name: &str) -> Fallible<usize> {
    let positions = 0..game.players().len();
    positions
        .clone()
        .rfind(|&player| game.name(player) == name)
        .ok_or_else(|| {
            let names: Vec<&str> = positions.map(|player| game.name(player)).collect();
            no_such_player(name, &names)
        })
}

#[cold]
pub fn no_such_player(name: &str, names: &[impl AsRef<str>]) -> Fault {
    Fault::new(format!("this game has no player `{name}`")).hint(suggestion(name, "players", names))
}
