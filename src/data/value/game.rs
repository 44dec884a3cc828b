//! A game as a script sees it.

use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use super::{Fault, Grid, Outcome, Value};
use crate::base::words::suggestion;
use crate::theory::game::{FOLLOWER, FollowerType, Game, Goal, LEADER, Label, Types};
use crate::theory::number::Number;

pub const GAME_FIELDS: &[&str] =
    &["leader_actions", "follower_actions", "leader_payoffs", "follower_payoffs"];
pub(super) const TYPES_FIELDS: &[&str] = &["leader_actions", "games", "probabilities"];

pub struct GameValue {
    game: Game,
    /// Kept, so that `g.leader_payoffs[i][j]` in a loop does not build the matrix each time.
    fields: OnceLock<Box<[OnceLock<Value>; 4]>>,
}

impl Deref for GameValue {
    type Target = Game;

    fn deref(&self) -> &Game {
        &self.game
    }
}

impl GameValue {
    #[inline]
    pub fn new(game: Game) -> Self {
        Self { game, fields: OnceLock::new() }
    }

    pub(super) fn field(&self, name: &str) -> Outcome<Option<Value>> {
        let Some(position) = GAME_FIELDS.iter().position(|&field| field == name) else { return Ok(None) };
        let kept = &self.fields.get_or_init(Box::default)[position];
        if let Some(value) = kept.get() {
            return Ok(Some(value.clone()));
        }
        let actions = |seat| Value::list(self.actions(seat).labels());
        let payoffs = |seat| Grid::nest(self.shape().sizes(), &mut self.payoffs(seat).numbers());
        let value = match name {
            "leader_actions" => actions(LEADER),
            "follower_actions" => self.for_followers(actions),
            "leader_payoffs" => payoffs(LEADER),
            _ => self.for_followers(payoffs),
        }?;
        Ok(Some(kept.get_or_init(|| value).clone()))
    }

    /// The one follower's value, or a list with one for each of several.
    pub fn for_followers(&self, value: impl Fn(usize) -> Outcome<Value>) -> Outcome<Value> {
        match self.players().len() {
            2 => value(FOLLOWER),
            players => Value::try_list((FOLLOWER..players).map(value)),
        }
    }

    /// The followers' actions in a column.
    pub fn profile_name(&self, column: usize) -> String {
        self.labels_at(column).skip(1).map(|label| label.to_string()).collect::<Vec<_>>().join(", ")
    }

    /// `(3, 1)`.
    pub fn payoffs_at(&self, cell: usize, write: impl Fn(&Number) -> String) -> String {
        let payoffs: Vec<String> =
            self.players().iter().map(|player| write(&player.payoffs.number(cell))).collect();
        format!("({})", payoffs.join(", "))
    }

    /// Every player's action in a cell.
    pub fn labels_at(&self, cell: usize) -> impl Iterator<Item = Label> + '_ {
        let shape = self.shape();
        (0..shape.players()).map(move |seat| self.actions(seat).label(shape.action(cell, seat)))
    }
}

#[inline]
fn seat_of(game: &Game, player: &str) -> Outcome<usize> {
    let seats = 0..game.players().len();
    seats.clone().rfind(|&seat| game.name(seat) == player).ok_or_else(|| {
        let names: Vec<&str> = seats.map(|seat| game.name(seat)).collect();
        Fault::new(format!("this game has no player `{player}`")).hint(suggestion(player, "players", &names))
    })
}

impl Value {
    /// The game with one player's goal replaced; in every type, if it has types.
    #[inline]
    pub fn with_goal(&self, player: &str, goal: Goal) -> Outcome<Self> {
        let changed =
            |game: &Game, goal| Ok::<_, Fault>(game.clone().with_goal(seat_of(game, player)?, goal));
        let Self::Types(types) = self else { return Ok(changed(self.as_game()?, goal)?.into()) };
        let each = types
            .each()
            .iter()
            .map(|kind| Ok(FollowerType { game: changed(&kind.game, goal.clone())?, ..kind.clone() }));
        Ok(Self::Types(Arc::new(Types::new(each.collect::<Outcome<_>>()?)?)))
    }
}

pub(super) fn types_field(types: &Types, name: &str) -> Outcome<Option<Value>> {
    let each = types.each().iter();
    Ok(Some(match name {
        "leader_actions" => Value::list(types.first().actions(LEADER).labels())?,
        "games" => Value::list(each.map(|kind| kind.game.clone()))?,
        "probabilities" => Value::reals(each.map(|kind| kind.probability.clone()))?,
        _ => return Ok(None),
    }))
}
