//! Turns a game with an interval into a finite game, by replacing each interval
//! with an even grid of points.

use super::game::{ContinuousGame, Domain};
use crate::base::limits;
use crate::base::watch::Watch;
use crate::data::value::operators::progression;
use crate::data::value::{Fallible, MatrixGame, Value};
use crate::theory::continuous::{ContinuousGoal, FormulaRole};
use crate::theory::game::{Actions, FOLLOWER, Game, Goal, LEADER, Payoffs, Player, Shape};
use crate::theory::number::Number;

impl Domain {
    pub fn grid_size(&self, points: usize) -> usize {
        match self {
            Self::Interval([low, high]) if low == high => 1,
            Self::Interval(_) => points,
            Self::List(actions) => actions.len(),
        }
    }

    /// Returns a list's own actions, or `points` evenly spaced points of an
    /// interval. The points are exact if the ends are. `points` must be at
    /// least 2.
    pub fn grid(&self, points: usize, watch: &Watch) -> Fallible<Actions> {
        let ends = match self {
            Self::List(actions) => return Ok(actions.clone()),
            Self::Interval(ends) => ends,
        };
        let [low, high] = ends.each_ref().map(Number::to_exact);
        let step = high.minus(&low)?.over(&(points - 1).into())?;
        let is_exact = ends.iter().all(Number::is_exact);
        let points = progression(low, step, self.grid_size(points), is_exact, watch);
        let labels = points.map(|point| point?.real().as_label());
        Ok(Actions::named(labels.collect::<Fallible<_>>()?)?)
    }
}

impl ContinuousGame {
    /// Returns the finite game in which each interval is `points` evenly spaced
    /// actions. An interval whose ends are equal gives a single action.
    pub fn on_grid(&self, points: usize, watch: &Watch) -> Fallible<MatrixGame> {
        // A game that would be too large is refused before any grid is made.
        Shape::new(
            self.players
                .iter()
                .map(|side| side.domain.grid_size(points)),
        )?;
        let [rows, columns] = self
            .players
            .each_ref()
            .map(|side| side.domain.grid(points, watch));
        let actions = [rows?, columns?];
        let player = |player: usize| {
            Fallible::Ok(Player {
                name: None,
                actions: actions[player].clone(),
                payoffs: Payoffs::new(self.cells(player, FormulaRole::Payoff, &actions)?)?,
            })
        };
        let mut game = Game::new(vec![player(LEADER)?, player(FOLLOWER)?])?;
        for (player, side) in self.players.iter().enumerate() {
            let goal = match &side.goal {
                ContinuousGoal::Maximise => Goal::Maximise,
                ContinuousGoal::Threshold(threshold) => Goal::Threshold(threshold.clone()),
                ContinuousGoal::Condition(_) => {
                    let marks = self.cells(player, FormulaRole::Condition, &actions)?;
                    Goal::Condition(marks.iter().map(|mark| *mark == Number::ONE).collect())
                }
            };
            game = game.with_goal(player, goal);
        }
        let is_grid =
            (self.players.each_ref()).map(|side| matches!(side.domain, Domain::Interval(_)));
        Ok(MatrixGame::of_formulas(game, is_grid))
    }

    /// Evaluates one of a player's formulas at every pair of actions, row by
    /// row.
    fn cells(
        &self,
        player: usize,
        part: FormulaRole,
        [rows, columns]: &[Actions; 2],
    ) -> Fallible<Vec<Number>> {
        let (mut evaluate, mut cells, mut weight) = (self.evaluator(player, part), Vec::new(), 0);
        for row in rows.labels() {
            for column in columns.labels() {
                let actions = [Value::from(row.clone()), column.into()];
                let cell = evaluate(actions.clone())
                    .map_err(|fault| self.formula_fault(fault, player, part, &actions))?;
                // Only the extra memory of big numbers counts here, since the
                // number of cells has been checked already.
                weight += cell.weight() - 1;
                limits::LIST_ITEMS.check(weight)?;
                cells.push(cell);
            }
        }
        Ok(cells)
    }
}
