//! Builds a game in which a player's actions are an interval.
//!
//! Such a game has no matrix, so it keeps its *formulas*: the expressions for
//! its payoffs and conditions. They are compiled to steps on floats where they
//! can be. The interpreter runs those that do not compile, and it words the
//! error wherever a compiled one fails.
//!
//! A game with one decision for each player and no constraint becomes a
//! `ContinuousGame`, and any other a `DecisionGame`.

mod cases;
mod compile;
mod decision_definition;
mod definition;
mod formulas;
mod function;
mod script;

use std::sync::Arc;

pub use function::FunctionSearch;

use super::node::{GamePlan, GoalPlan};
use crate::data::value::{Context, Fallible, Fault, Value};
use crate::language::kinds::continuous::{ContinuousGame, ContinuousPlayer, Domain};
use crate::language::kinds::decisions::{DecisionGame, DecisionRange, Decisions};
use crate::theory::continuous::{ContinuousGoal, FormulaRole};
use crate::theory::game::{FOLLOWER, GameError, LEADER, ROLES};
use crate::theory::number::Number;
use formulas::Formulas;

/// Builds the game. The plan must have two players, and at least one of their
/// `decisions` must have an interval.
pub fn build(
    plan: &Arc<GamePlan>,
    decisions: Vec<Decisions>,
    locals: &mut [Value],
    context: &mut Context,
) -> Fallible<Value> {
    let own = |player: usize| match decisions.get(player).filter(|it| !it.0.is_empty()) {
        Some(own) if own.choices() == 0 => Err(GameError::NoActions.into()),
        Some(own) => Ok(own.clone()),
        None => {
            let role = ROLES[player];
            Err(
                Fault::new(format!("nothing says which actions the {role} has")).hint(format!(
                    "add a line such as `{role} actions x between 0 and 1`"
                )),
            )
        }
    };
    let decisions = [own(LEADER)?, own(FOLLOWER)?];
    let formulas = Formulas::new(plan, locals, context);
    let mut goal = |player: usize| {
        Fallible::Ok(match &plan.players[player].goal {
            None | Some(GoalPlan::Maximise) => ContinuousGoal::Maximise,
            Some(GoalPlan::Threshold(node)) => {
                ContinuousGoal::Threshold(node.number(locals, context)?)
            }
            Some(GoalPlan::Condition(_)) => ContinuousGoal::Condition(()),
        })
    };
    let goals = [goal(LEADER)?, goal(FOLLOWER)?];
    Ok(Value::Game(match decisions.each_ref().map(sole_domain) {
        [Some(leader), Some(follower)] if plan.has_one_free_decision_each() => {
            Arc::new(with_one_decision_each(formulas, [leader, follower], goals)?)
        }
        _ => Arc::new(DecisionGame::new(
            Arc::new(formulas),
            decisions,
            goals,
            false,
        )?),
    }))
}

/// Returns the actions of a player whose first decision has constant ends or a
/// list.
fn sole_domain(decisions: &Decisions) -> Option<Domain> {
    Some(match &decisions.0.first()?.range {
        DecisionRange::Listed(actions) => Domain::List(actions.clone()),
        DecisionRange::Interval([low, high]) => Domain::Interval([
            low.as_ref()?.first()?.clone(),
            high.as_ref()?.first()?.clone(),
        ]),
    })
}

fn with_one_decision_each(
    formulas: Formulas,
    domains: [Domain; 2],
    goals: [ContinuousGoal<(), Number>; 2],
) -> Fallible<ContinuousGame> {
    let side = |player: usize| {
        let compile = |part| formulas.compile(player, part, &domains);
        Fallible::Ok(ContinuousPlayer {
            domain: domains[player].clone(),
            payoff: compile(FormulaRole::Payoff)?,
            goal: match goals[player].clone() {
                ContinuousGoal::Maximise => ContinuousGoal::Maximise,
                ContinuousGoal::Threshold(threshold) => ContinuousGoal::Threshold(threshold),
                ContinuousGoal::Condition(()) => {
                    ContinuousGoal::Condition(compile(FormulaRole::Condition)?)
                }
            },
        })
    };
    Ok(ContinuousGame {
        players: [side(LEADER)?, side(FOLLOWER)?],
        definition: Arc::new(formulas),
        is_swapped: false,
    })
}
