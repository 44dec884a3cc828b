//! Builds a game in which a player's actions are an interval.
//!
//! Such a game has no matrix, so it keeps its *formulas*: the expressions for
//! its payoffs and conditions. They are compiled to steps on floats where they
//! can be. The interpreter runs those that do not compile, and it words the
//! error wherever a compiled one fails.

mod compile;
mod definition;
mod formulas;
mod script;

use std::sync::Arc;

use super::node::{GamePlan, GoalPlan};
use crate::data::value::{Context, Fallible, Fault, Value};
use crate::language::kinds::continuous::{ContinuousGame, ContinuousPlayer, Domain};
use crate::theory::continuous::{ContinuousGoal, FormulaRole};
use crate::theory::game::{FOLLOWER, GameError, LEADER, ROLES};
use formulas::Formulas;

/// Builds the game. The plan must have two players, and at least one of their
/// `domains` must be an interval.
pub fn build(
    plan: &Arc<GamePlan>,
    domains: Vec<Option<Domain>>,
    locals: &mut [Value],
    context: &mut Context,
) -> Fallible<Value> {
    let domain = |player: usize| match domains.get(player).cloned().flatten() {
        Some(Domain::List(actions)) if actions.len() == 0 => Err(GameError::NoActions.into()),
        Some(domain) => Ok(domain),
        None => {
            let role = ROLES[player];
            Err(
                Fault::new(format!("nothing says which actions the {role} has")).hint(format!(
                    "add a line such as `{role} actions x between 0 and 1`"
                )),
            )
        }
    };
    let domains = [domain(LEADER)?, domain(FOLLOWER)?];
    let formulas = Formulas::new(plan, locals, context);
    let mut side = |player: usize| {
        Fallible::Ok(ContinuousPlayer {
            domain: domains[player].clone(),
            payoff: formulas.compile(player, FormulaRole::Payoff, &domains)?,
            goal: match &plan.players[player].goal {
                None | Some(GoalPlan::Maximise) => ContinuousGoal::Maximise,
                Some(GoalPlan::Threshold(node)) => {
                    ContinuousGoal::Threshold(node.number(locals, context)?)
                }
                Some(GoalPlan::Condition(_)) => ContinuousGoal::Condition(formulas.compile(
                    player,
                    FormulaRole::Condition,
                    &domains,
                )?),
            },
        })
    };
    Ok(Value::Game(Arc::new(ContinuousGame {
        players: [side(LEADER)?, side(FOLLOWER)?],
        definition: Arc::new(formulas),
        is_swapped: false,
    })))
}
