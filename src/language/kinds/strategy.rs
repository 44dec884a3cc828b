//! Reads and draws a strategy over a list of actions.

use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::base::words::suggestion;
use crate::data::value::{Chart, Context, Emission, Fallible, Fault, Grid, Table, Value};
use crate::theory::game::Actions;
use crate::theory::lp::Mix;
use crate::theory::number::Number;

/// Reads a strategy that a script gives as probabilities or as one action.
///
/// Where actions are themselves lists, a value such as `[0, 1]` could be
/// either. If the two readings differ, it is read as the action, with a
/// warning, unless its numbers are marked as real and the action's are not.
pub fn read_strategy(
    strategy: &Value,
    actions: &Actions,
    span: Span,
    context: &mut Context,
) -> Fallible<Mix> {
    let mix = Grid::of(strategy).and_then(|grid| grid.distribution(&[actions.len()]));
    if matches!(strategy, Value::List(_)) && actions.are_plain() {
        return mix;
    }
    let action = strategy.as_label().ok();
    let position = action.as_ref().and_then(|action| actions.position(action));
    match (position, mix) {
        (None, Ok(mix)) => Ok(mix),
        (None, Err(_)) if action.is_none() => {
            Err(strategy.mismatch("an action, or a list of probabilities"))
        }
        (None, Err(fault)) => Err(no_such_action(strategy, actions, &fault)),
        (Some(position), Ok(mix)) if mix.weights != Mix::pure(position).weights => {
            // A solution's `strategy` is marked as real even where it is whole,
            // and an action that is a list of counts is not. So such a list is
            // taken as probabilities.
            if strategy.has_reals() && !Value::from(actions.label(position)).has_reals() {
                return Ok(mix);
            }
            let message = format!("{strategy} is read as that action, but could be probabilities");
            let hint = "if you mean probabilities that pick one action, give that action";
            context.emit(Emission::Warning(Diagnostic::new(message, span).hint(hint)))?;
            Ok(Mix::pure(position))
        }
        (Some(position), _) => Ok(Mix::pure(position)),
    }
}

/// Makes the error for a value that is not one of the leader's actions.
/// `as_mix` says why it is no list of probabilities either.
fn no_such_action(strategy: &Value, actions: &Actions, as_mix: &Fault) -> Fault {
    let fault = Fault::new(format!("the leader has no action {strategy}"));
    if strategy
        .as_list()
        .is_ok_and(|list| list.len() == actions.len())
    {
        return fault.hint(format!("as a strategy: {}", as_mix.diagnostic().message));
    }
    let names: Vec<String> = actions.labels().map(|label| label.to_string()).collect();
    match strategy {
        Value::Text(name) => fault.hint(suggestion(name, "actions", &names)),
        _ => fault.hint("give one of `g.leader_actions`, and not its position"),
    }
}

/// Makes a bar for each of the leader's actions.
pub fn strategy_chart(actions: &Actions, probabilities: Vec<Number>) -> Fallible<Chart> {
    let rows = actions.labels().zip(probabilities);
    let rows = rows.map(|(action, probability)| Ok(vec![action.into(), probability.real().into()]));
    Ok(Chart::Bars {
        table: Table::new(["action", "probability"])?.with_rows(rows)?,
        heights: None,
    })
}
