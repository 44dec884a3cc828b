//! Turns a game with several decisions into a finite game, by replacing each
//! interval with an even grid. Each player's actions are the combinations of
//! its decisions that meet its constraints.

use super::decision::DecisionRange;
use super::definition::GameFormula;
use super::game::DecisionGame;
use crate::base::limits;
use crate::base::watch::Watch;
use crate::data::value::{Fallible, Fault, MatrixGame, Value};
use crate::language::kinds::continuous::Domain;
use crate::theory::continuous::{ContinuousGoal, FormulaRole};
use crate::theory::game::{Actions, FOLLOWER, Game, Goal, LEADER, Payoffs, Player, ROLES, Shape};
use crate::theory::number::Number;

/// The values of a player's decisions in each of its actions.
type Combinations = Vec<Vec<Value>>;

impl DecisionGame {
    /// Returns the finite game in which each interval is `points` evenly spaced
    /// numbers.
    pub fn on_grid(&self, points: usize, watch: &Watch) -> Fallible<MatrixGame> {
        let is_shared = |it: &GameFormula| {
            matches!(it, GameFormula::End { .. }) || self.definition.uses_other_player(*it)
        };
        if let Some(formula) = self.definition.restrictions().into_iter().find(is_shared) {
            return Err(Fault::new("a finite game cannot hold this, since it makes one decision's choices depend on another's")
                .hint("use constant ends, and constraints on each player's own decisions; for any other, give both players the same penalty where it fails")
                .at(self.definition.place(formula)));
        }
        let too_large = |fault: Fault| {
            fault.hint("lower `points`, as in `expand(g, points: 5)`; the actions multiply with each decision")
        };
        let domains = [LEADER, FOLLOWER].map(|player| self.domains(player));
        for own in &domains {
            let count = own.iter().fold(1, |count: usize, it| {
                count.saturating_mul(it.grid_size(points))
            });
            limits::COMBINATIONS
                .check(count)
                .map_err(|it| too_large(it.into()))?;
        }
        let [rows, columns] =
            [LEADER, FOLLOWER].map(|it| self.combinations(it, &domains[it], points, watch));
        let values = [rows?, columns?];
        Shape::new(values.iter().map(Vec::len)).map_err(|it| too_large(it.into()))?;
        let player = |player: usize| {
            let labels = values[player]
                .iter()
                .map(|it| self.decisions[player].action(it)?.as_label());
            Fallible::Ok(Player {
                name: None,
                actions: Actions::named(labels.collect::<Fallible<_>>()?)?,
                payoffs: Payoffs::new(self.cells(player, FormulaRole::Payoff, &values)?)?,
            })
        };
        let mut game = Game::new(vec![player(LEADER)?, player(FOLLOWER)?])?;
        for (player, goal) in self.goals.iter().enumerate() {
            let goal = match goal {
                ContinuousGoal::Maximise => Goal::Maximise,
                ContinuousGoal::Threshold(threshold) => Goal::Threshold(threshold.clone()),
                ContinuousGoal::Condition(()) => {
                    let marks = self.cells(player, FormulaRole::Condition, &values)?;
                    Goal::Condition(marks.iter().map(|mark| *mark == Number::ONE).collect())
                }
            };
            game = game.with_goal(player, goal);
        }
        let is_grid = self
            .decisions
            .each_ref()
            .map(|it| it.variables().count() > 0);
        Ok(MatrixGame::of_formulas(game, is_grid))
    }

    /// Returns what each of a player's single decisions can be. Every end must
    /// be a constant.
    fn domains(&self, player: usize) -> Vec<Domain> {
        let domains = self.decisions[player]
            .items()
            .filter_map(|(it, item)| match &it.range {
                DecisionRange::Listed(actions) => Some(Domain::List(actions.clone())),
                DecisionRange::Interval([low, high]) => Some(Domain::Interval([
                    low.as_ref()?[item].clone(),
                    high.as_ref()?[item].clone(),
                ])),
            });
        domains.collect()
    }

    fn combinations(
        &self,
        player: usize,
        domains: &[Domain],
        points: usize,
        watch: &Watch,
    ) -> Fallible<Combinations> {
        let grids: Vec<Actions> = domains
            .iter()
            .map(|it| it.grid(points, watch))
            .collect::<Fallible<_>>()?;
        let mut constraints = self.definition.restrictions();
        constraints.retain(|it| it.player() == self.exchanged(player));
        let mut constraints: Vec<_> = constraints
            .into_iter()
            .map(|it| self.evaluator(it))
            .collect();
        // The other player's decisions are not used, so any values will do.
        let others = vec![Value::None; self.decisions[1 - player].0.len()];
        let (count, mut allowed) = (grids.iter().map(Actions::len).product(), Vec::new());
        'actions: for action in 0..count {
            watch.check()?;
            let mut stride: usize = count;
            let mut items = grids.iter().map(|grid| {
                stride /= grid.len();
                Value::from(grid.label(action / stride % grid.len()))
            });
            let values = self.decisions[player]
                .0
                .iter()
                .map(|it| it.value_of(items.by_ref().take(it.items())));
            let values: Vec<Value> = values.collect::<Fallible<_>>()?;
            let mut both = [&others[..]; 2];
            both[player] = &values;
            for holds in &mut constraints {
                if holds(both)? != Number::ONE {
                    continue 'actions;
                }
            }
            allowed.push(values);
        }
        match allowed.is_empty() {
            true => Err(Fault::new(format!(
                "no point of the grid meets the {}'s constraints",
                ROLES[player]
            ))
            .hint("change `points`, so that the grid has one that does")),
            false => Ok(allowed),
        }
    }

    /// Evaluates one of a player's formulas at every pair of actions, row by
    /// row.
    fn cells(
        &self,
        player: usize,
        part: FormulaRole,
        [rows, columns]: &[Combinations; 2],
    ) -> Fallible<Vec<Number>> {
        let (mut evaluate, mut cells, mut weight) = (
            self.evaluator(self.own_formula(player, part)),
            Vec::new(),
            0,
        );
        for row in rows {
            for column in columns {
                let cell = evaluate([row, column])
                    .map_err(|it| self.with_values(it, "with", [row, column]))?;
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
