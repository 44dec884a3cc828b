//! Resolves a game block into a plan for building the game.

use std::sync::Arc;

use super::Resolver;
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::base::source::Span;
use crate::base::words::suggestion;
use crate::data::value::{Fallible, Fault, Place, Value};
use crate::language::interpreter::node::{
    GamePlan, GoalPlan, GridPlan, Node, Operation, PlayerPlan,
};
use crate::language::syntax::tree::{Expression, GameLine, GameLineKind, Kind};

impl Resolver<'_> {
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
        };
        let position = |line: &GameLine| {
            line.player
                .as_ref()
                .and_then(|player| names.iter().position(|name| *name == player.name.text))
        };
        let (action_lines, other_lines): (Vec<_>, Vec<_>) = lines.into_iter().partition(|line| {
            matches!(
                line.kind,
                GameLineKind::Labels(_) | GameLineKind::Variable(_)
            )
        });

        let mut variables = Vec::new();
        for line in action_lines {
            let Some(position) = position(&line) else {
                continue;
            };
            let node = match line.kind {
                GameLineKind::Variable(binding) => {
                    if variables
                        .iter()
                        .any(|(_, earlier)| *earlier == binding.name.text)
                    {
                        return Err(Fault::new("two players have this action variable")
                            .at(binding.name.span));
                    }
                    variables.push((position, binding.name.text));
                    self.expression(binding.value)?
                }
                GameLineKind::Labels(labels) => self.labels(labels, line.span)?,
                _ => continue,
            };
            set_once(
                &mut plan.players[position].actions,
                node,
                "actions",
                line.span,
            )?;
        }
        let outer = self.locals.len();
        for (position, name) in variables {
            plan.players[position].variable = Some(self.declare_local(&name, Vec::new(), false));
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
        check_payoffs(&plan).at(span)?;
        Ok(Node {
            operation: Operation::Game(Box::new(plan)),
            span,
        })
    }

    fn grid(&mut self, expression: Expression, first_variable: usize) -> Fallible<GridPlan> {
        let before = self.uses_from(first_variable);
        let node = self.expression(expression)?;
        Ok(GridPlan {
            node,
            is_formula: self.uses_from(first_variable) > before,
        })
    }

    /// One expression that gives a list, such as `1 to 5`, gives all the
    /// labels.
    fn labels(&mut self, mut labels: Vec<Expression>, span: Span) -> Fallible<Node> {
        if labels.len() == 1
            && let Some(only) = labels.pop_if(|only| !matches!(*only.kind, Kind::Name(_)))
        {
            return self.expression(only);
        }
        let mut nodes = Vec::new();
        for label in labels {
            let Kind::Name(name) = &*label.kind else {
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

/// The leader, then the followers in the order in which they are named.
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
        Some(name) => Err(
            Fault::new(format!("this game has no player `{}`", name.text))
                .hint(suggestion(&name.text, "players", &names))
                .at(name.span),
        ),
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
