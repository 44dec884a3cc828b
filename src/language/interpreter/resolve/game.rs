//! Resolves a game block into a plan for building the game.

use std::sync::Arc;

use super::Resolver;
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::base::source::Span;
use crate::data::value::{AtSpan, Fallible, Fault, Value, no_such_player};
use crate::language::interpreter::node::{
    ActionsPlan, GamePlan, GoalPlan, GridPlan, Node, Operation, PlayerPlan, Variable,
};
use crate::language::syntax::tree::{
    Binding, Expression, ExpressionKind, GameLine, GameLineKind, Name,
};

impl Resolver<'_> {
    /// Resolves a game block. The `actions` lines go first, wherever they
    /// stand, so that every payoff and goal has all the action variables in
    /// scope.
    pub(super) fn game(&mut self, lines: Vec<GameLine>, span: Span) -> Fallible<Node> {
        let names = player_names(&lines)?;
        let mut plan = GamePlan {
            players: names
                .iter()
                .map(|name| PlayerPlan {
                    name: name.clone(),
                    ..Default::default()
                })
                .collect(),
            shared: None,
            parameters: (self.locals.iter())
                .map(|local| Variable {
                    name: local.name.clone(),
                    slot: local.slot,
                })
                .collect(),
            globals: Vec::new(),
        };
        let position = |line: &GameLine| {
            line.player
                .as_ref()
                .and_then(|player| names.iter().position(|name| *name == player.name.text))
        };
        let (action_lines, other_lines): (Vec<_>, Vec<_>) = lines.into_iter().partition(|line| {
            matches!(
                line.kind,
                GameLineKind::Labels(_) | GameLineKind::Variable(_) | GameLineKind::Interval(..)
            )
        });

        let mut variables: Vec<(usize, Name)> = Vec::new();
        for line in &action_lines {
            let (GameLineKind::Variable(Binding { name, .. }) | GameLineKind::Interval(name, _)) =
                &line.kind
            else {
                continue;
            };
            if variables
                .iter()
                .any(|(_, earlier)| earlier.text == name.text)
            {
                return Err(Fault::new("two players have this action variable").at(name.span));
            }
            variables.extend(position(line).map(|position| (position, name.clone())));
        }
        for line in action_lines {
            let Some(position) = position(&line) else {
                continue;
            };
            let actions = match line.kind {
                GameLineKind::Variable(binding) => {
                    ActionsPlan::List(self.expression(binding.value)?)
                }
                GameLineKind::Labels(labels) => ActionsPlan::List(self.labels(labels, line.span)?),
                GameLineKind::Interval(..) if names.len() > 2 => {
                    return Err(Fault::new("a game with an interval has just one follower")
                        .hint("give lists of actions, as in `x in 0 to 10 step 0.5`")
                        .at(line.span));
                }
                GameLineKind::Interval(_, [low, high]) => {
                    let others = variables.iter().filter(|(other, _)| *other != position);
                    let other = others.map(|(_, name)| name).next();
                    ActionsPlan::Interval([
                        self.interval_end(low, other)?,
                        self.interval_end(high, other)?,
                    ])
                }
                _ => continue,
            };
            set_once(
                &mut plan.players[position].actions,
                actions,
                "actions",
                line.span,
            )?;
        }
        let (outer, first_global) = (self.locals.len(), self.used_globals.len());
        for (position, name) in variables {
            let slot = self.declare_local(&name, None, false);
            plan.players[position].variable = Some(Variable {
                name: name.text,
                slot,
            });
        }
        for line in other_lines {
            let (position, span) = (position(&line), line.span);
            self.in_shared_payoffs = position.is_none();
            let goal = match line.kind {
                GameLineKind::Payoffs(grid) => {
                    let place = if let Some(position) = position {
                        &mut plan.players[position].payoffs
                    } else {
                        &mut plan.shared
                    };
                    set_once(place, self.grid(grid, outer)?, "payoffs", span)?;
                    continue;
                }
                GameLineKind::SatisfiedAt(threshold) => match self.grid(threshold, outer)? {
                    GridPlan {
                        node,
                        is_formula: false,
                    } => GoalPlan::Threshold(node),
                    GridPlan { node, .. } => {
                        let fault = Fault::new(
                            "a threshold is one number, and cannot use an action variable",
                        );
                        return Err(fault.hint("write `satisfied when CONDITION`").at(node.span));
                    }
                },
                GameLineKind::SatisfiedWhen(grid) => GoalPlan::Condition(self.grid(grid, outer)?),
                _ => GoalPlan::Maximise,
            };
            position
                .map(|position| set_once(&mut plan.players[position].goal, goal, "goal", span))
                .transpose()?;
        }
        self.in_shared_payoffs = false;
        self.locals.truncate(outer);
        plan.globals = self.used_globals[first_global..].to_vec();
        check_payoffs(&plan).at(span)?;
        Ok(Node {
            operation: Operation::Game(Arc::new(plan)),
            span,
        })
    }

    /// Resolves an expression, and notes whether it uses an action variable.
    /// Those are the locals from position `first_variable` on.
    fn grid(&mut self, expression: Expression, first_variable: usize) -> Fallible<GridPlan> {
        let before = self.uses_from(first_variable);
        let node = self.expression(expression)?;
        Ok(GridPlan {
            node,
            is_formula: self.uses_from(first_variable) > before,
        })
    }

    /// Resolves an end of an interval. `other` is the other player's action
    /// variable, which is brought into scope only so that a use of it gets an
    /// error of its own.
    fn interval_end(&mut self, end: Expression, other: Option<&Name>) -> Fallible<Node> {
        let outer = self.locals.len();
        if let Some(other) = other {
            self.declare_local(other, None, false);
        }
        let GridPlan { node, is_formula } = self.grid(end, outer)?;
        self.locals.truncate(outer);
        match is_formula {
            false => Ok(node),
            true => Err(Fault::new("an interval's ends cannot use the other player's action")
                .hint("give the widest interval, and a penalty in the payoff: `if r <= q then … else -1e9`")
                .at(node.span)),
        }
    }

    /// Resolves the labels of an `actions` line. A bare name is a label, and
    /// not a variable. A lone expression that gives a list, such as `1 to 5`,
    /// gives all the labels.
    fn labels(&mut self, mut labels: Vec<Expression>, span: Span) -> Fallible<Node> {
        if labels.len() == 1
            && let Some(only) = labels.pop_if(|only| !matches!(*only.kind, ExpressionKind::Name(_)))
        {
            return self.expression(only);
        }
        let mut nodes = Vec::new();
        for label in labels {
            let ExpressionKind::Name(name) = &*label.kind else {
                nodes.push(self.expression(label)?);
                continue;
            };
            if self.is_variable(name) {
                let warning = Diagnostic::new(
                    format!("`{name}` is taken as a label here, not as the variable"),
                    label.span,
                );
                self.warnings.push(warning.hint(format!(
                    "write `\"{name}\"` for the label, or `actions x in {name}` for a list's items"
                )));
            }
            nodes.push(Node::constant(Value::Text(name.clone()), label.span));
        }
        Ok(Node {
            operation: Operation::List(nodes),
            span,
        })
    }
}

/// Returns the players' names: the leader, and then the followers in the order
/// in which they are declared. If none is, there is one called `follower`.
fn player_names(lines: &[GameLine]) -> Fallible<Vec<Arc<str>>> {
    let players = || lines.iter().filter_map(|line| line.player.as_ref());
    let mut names: Vec<Arc<str>> = vec!["leader".into()];
    for player in players().filter(|player| player.is_declared) {
        if !names[1..].contains(&player.name.text) {
            names.push(player.name.text.clone());
            limits::PLAYERS.check(names.len()).at(player.name.span)?;
        }
    }
    if names.len() == 1 {
        names.push("follower".into());
    }
    match players()
        .map(|player| &player.name)
        .find(|name| !names.contains(&name.text))
    {
        Some(name) => Err(no_such_player(&name.text, &names).at(name.span)),
        None => Ok(names),
    }
}

fn set_once<T>(place: &mut Option<T>, value: T, what: &str, span: Span) -> Fallible<()> {
    match place.replace(value) {
        Some(_) => Err(Fault::new(format!(
            "an earlier line already gives this player's {what}"
        ))
        .at(span)),
        None => Ok(()),
    }
}

/// Checks that every player has payoffs from exactly one line, which is its own
/// or the bare `payoffs`.
fn check_payoffs(plan: &GamePlan) -> Fallible<()> {
    let Some(player) = plan
        .players
        .iter()
        .find(|player| player.payoffs.is_some() == plan.shared.is_some())
    else {
        return Ok(());
    };
    Err(match plan.shared {
        Some(_) => Fault::new(format!(
            "this game has both a bare `payoffs` and `{} payoffs`",
            player.name
        ))
        .hint("keep one of the two forms"),
        None => Fault::new(format!(
            "this game has no payoffs for the player `{}`",
            player.name
        ))
        .hint(format!("add a line `{} payoffs …`", player.name)),
    })
}
