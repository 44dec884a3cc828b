//! A game in strategic form, as a script sees it.

use std::hash::Hasher;
use std::sync::Arc;

use super::commitment::CommitmentSolution;
use super::joint::JointSolution;
use crate::base::watch::Watch;
use crate::base::words::{counted, dimensions};
use crate::data::value::{
    Block, Fallible, MatrixGame, Medium, Model, PayoffGrid, Presentation, Value, player_named,
};
use crate::theory::commitment::{self, Interval, Options};
use crate::theory::game::{FOLLOWER, Game, Goal, LEADER};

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
        let game = Game::clone(&self).with_goal(FOLLOWER, Goal::Maximise);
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
