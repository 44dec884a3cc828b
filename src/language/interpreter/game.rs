//! Builds a game by evaluating the lines of its block. A game with an interval
//! of actions is passed on to `continuous`.
//!
//! A *cell* is one outcome, with an action for each player. A *grid* is nested
//! lists with a value for each cell. A *formula* is an expression that uses an
//! action variable, and is evaluated once for each cell. Payoffs are *shared*
//! if a bare `payoffs` line gives all the players' together, which makes the
//! grid one level deeper.
//!
//! A player's actions may be left for the payoffs to imply. So the grids are
//! evaluated first, then the actions are settled, and the formulas come last.

use std::sync::Arc;

use super::continuous;
use super::node::{GamePlan, GoalPlan, GridPlan};
use crate::base::limits;
use crate::base::source::Span;
use crate::base::words::{counted, dimensions};
use crate::data::value::{AtSpan, Context, Fallible, Fault, Grid, MatrixGame, Value};
use crate::theory::game::{Actions, FOLLOWER, Game, Goal, LEADER, Player, ROLES, Shape};

impl GamePlan {
    pub fn build(self: &Arc<Self>, locals: &mut [Value], context: &mut Context) -> Fallible<Value> {
        for it in self.lets.iter().filter(|it| !it.value.is_formula()) {
            locals[it.variable.slot] = it.value.node.evaluate(locals, context)?.stored();
        }
        let mut decisions = Vec::new();
        for plan in &self.players {
            decisions.push(plan.evaluate_decisions(locals, context)?);
        }
        if self.has_interval() {
            return continuous::build(self, decisions, locals, context);
        }
        let (mut actions, mut bindings) = (Vec::new(), Vec::new());
        for (plan, decisions) in self.players.iter().zip(&decisions) {
            let allowed = self.allowed_actions(plan, decisions, locals, context)?;
            let (own, values) = allowed.map(|it| (it.actions, it.values)).unzip();
            actions.push(own);
            bindings.push(values.unwrap_or_default());
        }
        let plans: Vec<&GridPlan> = self
            .shared
            .iter()
            .chain(self.players.iter().filter_map(|p| p.payoffs.as_ref()))
            .collect();
        let mut evaluated = Vec::new();
        for plan in &plans {
            evaluated.push(if plan.is_formula() {
                None
            } else {
                Some(Grid::of(&plan.node.evaluate(locals, context)?).at(plan.node.span)?)
            });
        }
        let extra_levels = usize::from(self.shared.is_some());
        let known = evaluated
            .iter()
            .zip(&plans)
            .filter_map(|(grid, plan)| Some((grid.as_ref()?, plan.node.span)));
        let actions = complete_actions(actions, &known.collect::<Vec<_>>(), extra_levels)?;
        let cells = GameCells {
            plan: self,
            shape: Shape::new(actions.iter().map(Actions::len))?,
            bindings,
        };

        let mut grids = Vec::new();
        for (plan, grid) in plans.iter().zip(evaluated) {
            let grid = cells.fill(plan, grid, self.shared.is_some(), locals, context)?;
            let parts = if self.shared.is_some() {
                split_by_player(&grid, self.players.len())
            } else {
                vec![grid]
            };
            grids.extend(parts.iter().map(|part| part.payoffs().at(plan.node.span)));
        }
        let players = self.players.iter().zip(&actions).zip(grids);
        let players = players.map(|((plan, actions), payoffs)| {
            Ok(Player {
                name: Some(plan.name.clone()),
                actions: actions.clone(),
                payoffs: payoffs?,
            })
        });
        let mut game = Game::new(players.collect::<Fallible<_>>()?)?;
        for (player, plan) in self.players.iter().enumerate() {
            let goal = match &plan.goal {
                None | Some(GoalPlan::Maximise) => continue,
                Some(GoalPlan::Threshold(node)) => Goal::Threshold(node.number(locals, context)?),
                Some(GoalPlan::Condition(plan)) => {
                    let grid = cells.fill(plan, None, false, locals, context)?;
                    Goal::Condition(
                        grid.cells
                            .iter()
                            .map(Value::as_indicator)
                            .collect::<Fallible<_>>()
                            .at(plan.node.span)?,
                    )
                }
            };
            game = game.with_goal(player, goal);
        }
        let is_formula = |player: usize| {
            let plan = &self.players[player];
            let payoffs = plan.payoffs.as_ref().or(self.shared.as_ref());
            !plan.decisions.is_empty() && payoffs.is_some_and(|payoffs| payoffs.is_formula())
        };
        let followers = (FOLLOWER..self.players.len()).any(is_formula);
        let game = MatrixGame::of_formulas(game, [is_formula(LEADER), followers]);
        Ok(Value::Game(Arc::new(game)))
    }
}

/// Returns the two-player game with these payoff matrices.
pub fn game_from_grids(grids: [&Grid; 2], span: Span) -> Fallible<Game> {
    let actions = complete_actions(vec![None, None], &grids.map(|grid| (grid, span)), 0)?;
    let shape = Shape::new(actions.iter().map(Actions::len))?;
    let players = grids.iter().zip(actions).map(|(grid, actions)| {
        check_size(grid, &shape, None)?;
        Ok(Player {
            name: None,
            actions,
            payoffs: grid.payoffs()?,
        })
    });
    Ok(Game::new(players.collect::<Fallible<_>>()?)?)
}

/// Returns every player's actions. A player with no `actions` line takes a
/// sheet's headings, or else is numbered to fit the payoffs. `extra_levels` is
/// 1 for shared payoffs, and otherwise 0.
fn complete_actions(
    declared: Vec<Option<Actions>>,
    grids: &[(&Grid, Span)],
    extra_levels: usize,
) -> Fallible<Vec<Actions>> {
    let levels = declared.len() + extra_levels;
    let complete = |(player, declared): (usize, Option<Actions>)| {
        let mut sheet_actions = grids.iter().filter_map(|(grid, span)| {
            let headings = grid.headings.as_ref().filter(|_| levels == 2)?;
            Some((
                if player == LEADER {
                    &headings.rows
                } else {
                    &headings.columns
                }
                .as_ref()?,
                *span,
            ))
        });
        if let Some(actions) = declared {
            return match sheet_actions
                .find(|(other, _)| **other != actions && other.is_permutation_of(&actions))
            {
                Some((_, span)) => Err(Fault::new(
                    "this sheet has the game's actions in another order",
                )
                .hint("reorder the sheet or the `actions` line")
                .at(span)),
                None => Ok(actions),
            };
        }
        if let Some((first, _)) = sheet_actions.next() {
            return match sheet_actions
                .find(|(other, _)| other.len() == first.len() && other != &first)
            {
                Some((_, span)) => Err(Fault::new("the two sheets name their actions differently")
                    .hint("give them the same names in the same order")
                    .at(span)),
                None => Ok(first.clone()),
            };
        }
        match (
            grids.iter().find(|(grid, _)| grid.sizes.len() == levels),
            grids.iter().find(|(grid, _)| !grid.sizes.is_empty()),
        ) {
            (Some((grid, _)), _) => Ok(Actions::Numbered(grid.sizes[player])),
            (None, Some((grid, span))) => Err(wrong_depth(grid, extra_levels == 1).at(*span)),
            (None, None) => {
                let role = ROLES[player.min(FOLLOWER)];
                Err(
                    Fault::new(format!("nothing says which actions the {role} has")).hint(format!(
                        "give the payoffs as a matrix, or add a line such as `{role} actions x in \
                         1 to 3`"
                    )),
                )
            }
        }
    };
    declared.into_iter().enumerate().map(complete).collect()
}

/// Returns the error for a grid whose lists nest too deeply or not deeply
/// enough, or whose shared cells have the wrong length.
fn wrong_depth(grid: &Grid, is_shared: bool) -> Fault {
    match (is_shared, grid.sizes.len()) {
        (true, _) => {
            Fault::new("after a bare `payoffs`, each cell holds a payoff for every player").hint(
                "write cells as `(leader's, follower's)`, or give `leader payoffs` and `follower \
                 payoffs`",
            )
        }
        (false, 1) => Fault::new(format!(
            "expected a list of rows, but this is {}",
            grid.size_words()
        ))
        .hint("write `[[1, 2], [3, 4]]`"),
        (false, _) => Fault::new(format!(
            "expected a number for each outcome, but this is {}",
            grid.size_words()
        ))
        .hint("pairs go after a bare `payoffs`; several followers each need an `actions` line"),
    }
}

/// Checks that a grid fits the game's shape. `per_cell` is the number of
/// payoffs in each cell, if they are shared. With several followers the grid
/// may also be a matrix, with a column for each profile of their actions.
fn check_size(grid: &Grid, shape: &Shape, per_cell: Option<usize>) -> Fallible<()> {
    let flattened = [shape.sizes()[LEADER], shape.stride(LEADER)];
    if [shape.sizes(), &flattened]
        .iter()
        .any(|sizes| sizes.iter().chain(&per_cell).eq(&grid.sizes))
    {
        return Ok(());
    }
    let sizes = &grid.sizes[..grid.sizes.len().saturating_sub(per_cell.iter().len())];
    if sizes.len() != shape.players() && sizes.len() != 2
        || per_cell.is_some_and(|count| grid.sizes.last() != Some(&count))
    {
        return Err(wrong_depth(grid, per_cell.is_some()));
    }
    let (given, wanted) = (
        dimensions(sizes.iter().copied()),
        dimensions(shape.sizes().iter().copied()),
    );
    Err(
        Fault::new(format!("this matrix is {given}, but the game is {wanted}")).hint(format!(
            "every matrix needs {} for the leader's actions and {} for the follower's",
            counted(shape.sizes()[LEADER], "row"),
            counted(shape.stride(LEADER), "column")
        )),
    )
}

/// Splits shared payoffs into a grid for each player. Only the grids' `cells`
/// are filled in.
fn split_by_player(shared: &Grid, players: usize) -> Vec<Grid> {
    let part = |player| Grid {
        sizes: Vec::new(),
        cells: shared
            .cells
            .iter()
            .skip(player)
            .step_by(players)
            .cloned()
            .collect(),
        headings: None,
    };
    (0..players).map(part).collect()
}

/// The cells of a game whose actions are settled.
struct GameCells<'a> {
    plan: &'a GamePlan,
    shape: Shape,
    /// Each player's list holds its decisions' values, one action after
    /// another.
    bindings: Vec<Vec<Value>>,
}

impl GameCells<'_> {
    /// Returns a grid with a value for each cell, or with one for each player
    /// in each cell if `is_shared`. `evaluated` is the plan's value, if that is
    /// known already.
    fn fill(
        &self,
        plan: &GridPlan,
        evaluated: Option<Grid>,
        is_shared: bool,
        locals: &mut [Value],
        context: &mut Context,
    ) -> Fallible<Grid> {
        let (span, per_cell) = (plan.node.span, is_shared.then_some(self.shape.players()));
        let grid = match evaluated {
            Some(grid) => grid,
            None if plan.is_formula() => return self.formula(plan, per_cell, locals, context),
            None => Grid::of(&plan.node.evaluate(locals, context)?).at(span)?,
        };
        // A value that would fill just one cell is repeated in every cell.
        if grid.sizes.iter().eq(&per_cell) {
            let cells = grid
                .cells
                .iter()
                .cycle()
                .take(grid.cells.len() * self.shape.cells())
                .cloned()
                .collect();
            return Ok(Grid { cells, ..grid });
        }
        check_size(&grid, &self.shape, per_cell).at(span)?;
        Ok(grid)
    }

    /// Evaluates a formula in each cell, with the action variables bound to
    /// that cell's labels.
    fn formula(
        &self,
        formula: &GridPlan,
        per_cell: Option<usize>,
        locals: &mut [Value],
        context: &mut Context,
    ) -> Fallible<Grid> {
        let (mut cells, mut weight) = (Vec::new(), 0);
        let players = || self.plan.players.iter().zip(&self.bindings).enumerate();
        for cell in 0..self.shape.cells() {
            context.environment.watch.check()?;
            for (player, (plan, values)) in players() {
                let first = self.shape.action(cell, player) * plan.decisions.len();
                for (offset, decision) in plan.decisions.iter().enumerate() {
                    locals[decision.variable.slot] = values[first + offset].clone();
                }
            }
            let outcome = self.plan.evaluate(formula, locals, context).and_then(|value| {
                let parts = match (&value, per_cell) {
                    (Value::List(list), Some(count)) if list.len() == count => list,
                    (_, Some(_)) => {
                        return Err(value.mismatch("a payoff for each player, as in `(a, b)`"));
                    }
                    (Value::List(_), None) => {
                        return Err(Fault::new(
                            "a formula over the actions gives one number for each outcome, not a \
                             list or a matrix",
                        ));
                    }
                    (_, None) => std::slice::from_ref(&value),
                };
                for part in parts {
                    // Only the weight beyond a small number's counts towards
                    // the limit.
                    weight += part.as_number_or_truth()?.weight() - 1;
                    cells.push(part.clone());
                }
                Ok(limits::LIST_ITEMS.check(weight)?)
            });
            outcome.map_err(|fault| {
                let values = self
                    .plan
                    .decisions()
                    .map(|it| locals[it.variable.slot].to_string());
                let labels: Vec<String> = values.collect();
                fault
                    .at(formula.node.span)
                    .note(format!("with the actions {}", labels.join(", ")), None)
            })?;
        }
        Ok(Grid {
            sizes: Vec::new(),
            cells,
            headings: None,
        })
    }
}
