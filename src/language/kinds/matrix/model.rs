//! A game in strategic form, as a script sees it.

use std::hash::Hasher;
use std::sync::Arc;

use crate::base::watch::Watch;
use crate::base::words::{counted, dimensions};
use crate::data::value::{
    Block, Chart, ChartOptions, Fallible, GameCall, GameProperties, MatrixGame, Medium, Model,
    PayoffGrid, Presentable, Presentation, Value, player_named,
};
use crate::theory::game::{FOLLOWER, Game, Goal, LEADER};
use crate::theory::number::Number;

/// [`Model::weight`] counts a game's memory apart from its payoffs as this many
/// numbers.
const BASE_WEIGHT: usize = 16;
/// [`Model::weight`] counts this many payoffs as one number.
const PAYOFFS_PER_WEIGHT: usize = 3;

impl From<Game> for Value {
    #[inline]
    fn from(game: Game) -> Self {
        Self::Game(Arc::new(MatrixGame::new(game)))
    }
}

impl Model for MatrixGame {
    fn kind(&self) -> &'static str {
        "a game"
    }

    fn describe(&self) -> String {
        format!("{} game", dimensions(self.shape().sizes().iter().copied()))
    }

    fn properties(&self) -> GameProperties {
        GameProperties {
            has_interval: false,
            has_types: false,
            holds_code: false,
            is_record_like: false,
        }
    }

    fn player_names(&self) -> Vec<&str> {
        (0..self.players().len())
            .map(|player| self.name(player))
            .collect()
    }

    fn weight(&self) -> usize {
        BASE_WEIGHT + self.players().len() * self.payoffs(LEADER).len() / PAYOFFS_PER_WEIGHT
    }

    fn equals(&self, other: &dyn Model) -> bool {
        other
            .downcast::<Self>()
            .is_some_and(|other| **self == **other)
    }

    fn fingerprint(&self, hasher: &mut dyn Hasher) {
        Game::fingerprint(self, hasher);
    }

    fn with_goal(&self, name: &str, goal: Goal) -> Fallible<Value> {
        let player = player_named(self, name)?;
        let game = Game::clone(self).with_goal(player, goal);
        Ok(Value::Game(Arc::new(Self::of_formulas(
            game,
            self.by_formula,
        ))))
    }

    fn with_followers_goal(&self, goal: Goal) -> Fallible<Value> {
        let replace = |game: Game, player| game.with_goal(player, goal.clone());
        let followers = FOLLOWER..self.players().len();
        Ok(followers.fold(Game::clone(self), replace).into())
    }

    fn swap(self: Arc<Self>) -> Fallible<Value> {
        let [leader, follower] = self.by_formula;
        let game = Self::of_formulas(self.swapped()?, [follower, leader]);
        Ok(Value::Game(Arc::new(game)))
    }

    fn strategic_form(self: Arc<Self>) -> Fallible<Arc<MatrixGame>> {
        Ok(self)
    }

    fn expand(self: Arc<Self>, _: &dyn GameCall, _: &Watch) -> Fallible<Value> {
        Ok(Value::Game(self))
    }

    fn combine_types(&self, _: &[Value], _: &[Number]) -> Fallible<Option<Value>> {
        Ok(None)
    }
}

impl Presentable for MatrixGame {
    fn present(&self, _: Medium, _: &Watch) -> Fallible<Presentation<'_>> {
        let grid = Block::Payoffs(PayoffGrid::of(self));
        Ok(Presentation::from(grid).with_headline(headline(self)))
    }

    fn chart(&self, _: ChartOptions, _: &Watch) -> Fallible<Option<Chart>> {
        Ok(None)
    }
}

/// Writes the line above a game's payoffs, which gives its size, its players
/// and the goal of any who satisfices.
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
