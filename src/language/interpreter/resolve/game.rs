//! Resolves a game block into a plan for building the game.

use std::sync::Arc;

use super::Resolver;
use super::game_scope::GameScope;
use super::names::Local;
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::base::source::Span;
use crate::data::value::operators::Operator;
use crate::data::value::{AtSpan, Fallible, Fault, Value, no_such_player};
use crate::language::interpreter::node::{
    DecisionPlan, GamePlan, GoalPlan, GridPlan, Node, Operation, PlayerPlan, RangePlan, Variable,
};
use crate::language::syntax::tree::{
    DeclaredDecision, DeclaredRange, Expression, ExpressionKind, GameLine, GameLineKind,
};
use crate::theory::game::LEADER;

impl Resolver<'_> {
    /// Resolves a game block. Every action variable is in scope throughout,
    /// wherever its line stands, and a `let` is in scope from the next line on.
    pub(super) fn game(&mut self, lines: Vec<GameLine>, span: Span) -> Fallible<Node> {
        let names = player_names(&lines)?;
        let player = |name: &Arc<str>| PlayerPlan {
            name: name.clone(),
            ..Default::default()
        };
        let parameter = |local: &Local| Variable {
            name: local.name.clone(),
            slot: local.slot,
        };
        let (players, parameters) = (names.iter().map(player), self.locals.iter().map(parameter));
        let mut plan = GamePlan {
            players: players.collect(),
            shared: None,
            parameters: parameters.collect(),
            lets: Vec::new(),
            globals: Vec::new(),
        };
        let position = |line: &GameLine| {
            let player = line.player.as_ref()?;
            names.iter().position(|name| *name == player.name.text)
        };
        let mut scope = GameScope::at(self);
        for line in &lines {
            if let (GameLineKind::Decisions(decisions), Some(player)) = (&line.kind, position(line))
            {
                for decision in decisions {
                    scope.declare_decision(self, &decision.name, player)?;
                }
            }
        }
        for line in lines {
            match (position(&line), line.kind) {
                (Some(player), kind) => {
                    self.player_line(kind, line.span, player, &mut plan, &mut scope)?
                }
                (None, GameLineKind::Let(binding)) => scope.declare_let(self, binding)?,
                (None, GameLineKind::Payoffs(grid)) => {
                    self.in_shared_payoffs = true;
                    let grid = scope.formula(self, grid)?;
                    self.in_shared_payoffs = false;
                    set_once(&mut plan.shared, grid, "payoffs", line.span)?;
                }
                (None, _) => {}
            }
        }
        (plan.lets, plan.globals) = scope.close(self);
        check_payoffs(&plan).at(span)?;
        check_finite_constraints(&plan)?;
        Ok(Node {
            operation: Operation::Game(Arc::new(plan)),
            span,
        })
    }

    fn player_line(
        &mut self,
        kind: GameLineKind,
        span: Span,
        player: usize,
        plan: &mut GamePlan,
        scope: &mut GameScope,
    ) -> Fallible<()> {
        let (players, own) = (plan.players.len(), &mut plan.players[player]);
        let goal = match kind {
            GameLineKind::Labels(_) if !own.decisions.is_empty() => {
                return Err(repeated("actions", span));
            }
            GameLineKind::Decisions(_) if own.labels.is_some() => {
                return Err(repeated("actions", span));
            }
            GameLineKind::Labels(labels) => {
                let labels = scope.without_decisions(self, |this| this.labels(labels, span))?;
                return set_once(&mut own.labels, labels, "actions", span);
            }
            GameLineKind::Decisions(decisions) => {
                for decision in decisions {
                    if players > 2 && matches!(decision.range, DeclaredRange::Between(_)) {
                        return Err(Fault::new("a game with an interval has just one follower")
                            .hint("give lists of actions, as in `x in 0 to 10 step 0.5`")
                            .at(span));
                    }
                    let place = [player, own.decisions.len()];
                    own.decisions.push(self.decision(decision, place, scope)?);
                }
                return Ok(());
            }
            GameLineKind::SubjectTo(condition) => {
                for part in conjuncts(condition) {
                    own.constraints.push(scope.formula(self, part)?);
                }
                return Ok(());
            }
            GameLineKind::Payoffs(grid) => {
                return set_once(
                    &mut own.payoffs,
                    scope.formula(self, grid)?,
                    "payoffs",
                    span,
                );
            }
            GameLineKind::SatisfiedAt(threshold) => match scope.formula(self, threshold)? {
                threshold if threshold.is_formula() => {
                    let fault =
                        Fault::new("a threshold is one number, and cannot use an action variable");
                    return Err(fault
                        .hint("write `satisfied when CONDITION`")
                        .at(threshold.node.span));
                }
                threshold => GoalPlan::Threshold(threshold.node),
            },
            GameLineKind::SatisfiedWhen(grid) => GoalPlan::Condition(scope.formula(self, grid)?),
            GameLineKind::Maximising | GameLineKind::Let(_) => GoalPlan::Maximise,
        };
        set_once(&mut own.goal, goal, "goal", span)
    }

    /// Resolves a decision, which has this `place`: a player, and a position
    /// among that player's decisions.
    fn decision(
        &mut self,
        decision: DeclaredDecision,
        place: [usize; 2],
        scope: &mut GameScope,
    ) -> Fallible<DecisionPlan> {
        let DeclaredDecision {
            name,
            length,
            range,
        } = decision;
        let length = length.map(|it| scope.constant(self, "a length", |this| this.expression(it)));
        let range = match range {
            DeclaredRange::In(list) => {
                RangePlan::List(
                    scope.constant(self, "a list of actions", |this| this.expression(list))?,
                )
            }
            DeclaredRange::Between([low, high]) => {
                let ends = [scope.end(self, low, place)?, scope.end(self, high, place)?];
                for end in &ends {
                    check_end(end, place)?;
                }
                RangePlan::Interval(ends)
            }
        };
        Ok(DecisionPlan {
            variable: scope.variable(self, place),
            span: name.span,
            length: length.transpose()?,
            range,
        })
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

/// Splits a condition at each `and` that is not inside anything else.
fn conjuncts(condition: Expression) -> Vec<Expression> {
    let (mut waiting, mut parts) = (vec![condition], Vec::new());
    while let Some(next) = waiting.pop() {
        if !matches!(*next.kind, ExpressionKind::Binary(Operator::And, ..)) {
            parts.push(next);
        } else if let ExpressionKind::Binary(_, first, second) = *next.kind {
            waiting.extend([second, first]);
        }
    }
    parts
}

fn repeated(what: &str, span: Span) -> Fault {
    Fault::new(format!(
        "an earlier line already gives this player's {what}"
    ))
    .at(span)
}

fn set_once<T>(place: &mut Option<T>, value: T, what: &str, span: Span) -> Fallible<()> {
    match place.replace(value) {
        Some(_) => Err(repeated(what, span)),
        None => Ok(()),
    }
}

/// Checks that an end of the decision at `place` uses only decisions that are
/// made before it.
fn check_end(end: &GridPlan, place: [usize; 2]) -> Fallible<()> {
    let fault = match end.decisions.iter().max().filter(|&&last| last >= place) {
        None => return Ok(()),
        Some(&[player, _]) if place[0] == LEADER && player != LEADER => Fault::new(
            "the leader's interval cannot use the follower's decisions, which come later",
        )
        .hint("give the widest interval, and a line such as `leader subject to q <= r`"),
        Some(_) => Fault::new("an end can use only the decisions that are listed before its own")
            .hint("reorder the decisions, or give the widest interval and a `subject to` line"),
    };
    Err(fault.at(end.node.span))
}

/// Checks that each constraint of a finite game uses only its own player's
/// decisions, since all that it can do is remove actions.
fn check_finite_constraints(plan: &GamePlan) -> Fallible<()> {
    let players = plan
        .players
        .iter()
        .enumerate()
        .filter(|_| !plan.has_interval());
    for (player, own) in players {
        for constraint in &own.constraints {
            let fault = match constraint.decisions.iter().find(|it| it[0] != player) {
                Some(&[other, position]) => Fault::new(format!(
                    "in a finite game a constraint may use only its player's own decisions, and `{}` is not one",
                    plan.players[other].decisions[position].variable.name
                ))
                .hint("give both players the same penalty where it fails, as in `if r <= q then … else -1e9`, and solve with `commit: \"pure\"`"),
                None if own.decisions.is_empty() => Fault::new("this player has no named decision to constrain")
                    .hint(format!("write `{} actions x in …`", own.name)),
                None => continue,
            };
            return Err(fault.at(constraint.node.span));
        }
    }
    Ok(())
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
