//! A game in strategic form, which every kind of game can be asked for.
//!
//! How it is solved, shown and saved is in `language/kinds/matrix`.

use std::ops::Deref;
use std::sync::OnceLock;

use super::{Fallible, Fault, Field, FieldTable, Grid, Value};
use crate::base::words::suggestion;
use crate::theory::game::{FOLLOWER, Game, LEADER, Label};

/// A [`Game`] with what scripts need beside it.
pub struct MatrixGame {
    game: Game,
    /// These flags say whether the leader's payoffs, and any follower's, came
    /// from a formula, since its list of actions may then be a grid.
    pub by_formula: [bool; 2],
    /// The values of the four fields, cached so that `g.leader_payoffs[i][j]`
    /// in a loop does not build the matrix each time.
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

    /// Returns `value` of the only follower, or a list of `value` of each
    /// follower if there are several.
    pub fn for_followers(&self, value: impl Fn(usize) -> Fallible<Value>) -> Fallible<Value> {
        match self.players().len() {
            2 => value(FOLLOWER),
            players => Value::try_list((FOLLOWER..players).map(value)),
        }
    }

    /// Names a cell by every player's action in it, as in `(fight, enter)`.
    pub fn cell_name(&self, cell: usize) -> String {
        let labels: Vec<String> = self
            .labels_at(cell)
            .map(|label| label.to_string())
            .collect();
        format!("({})", labels.join(", "))
    }

    /// Returns every player's action in a cell.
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

/// Returns the position of the player with this name.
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
