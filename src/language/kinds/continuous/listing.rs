//! Shows a game with an interval as the lines of its block.

use super::game::{ContinuousGame, Domain};
use crate::data::value::{Style, Value};
use crate::theory::continuous::{ContinuousGoal, FormulaRole};
use crate::theory::game::{FOLLOWER, LEADER, Label, ROLES};

/// Returns the lines, each as a heading and a text, such as "leader actions"
/// and "q between 0 and 100".
pub fn rows(game: &ContinuousGame) -> Vec<[String; 2]> {
    let (definition, mut rows) = (&game.definition, Vec::new());
    let text = |player, part| {
        let text = definition.text(game.position_in_definition(player), part);
        text.lines().map(str::trim).collect::<Vec<_>>().join("\n")
    };
    for (player, role) in ROLES.into_iter().enumerate() {
        let actions = match &game.players[player].domain {
            Domain::Interval([low, high]) => format!("between {low} and {high}"),
            Domain::List(actions) => {
                format!(
                    "in {}",
                    Value::from(Label::List(actions.labels().collect()))
                )
            }
        };
        let variable = definition.variable(game.position_in_definition(player));
        let line = format!("{} {actions}", variable.unwrap_or("one"));
        rows.push([format!("{role} actions"), line]);
    }
    if definition.has_shared_payoffs() {
        let [first, second] =
            [LEADER, FOLLOWER].map(|player| ROLES[game.position_in_definition(player)]);
        rows.push([
            format!("payoffs ({first}, {second})"),
            text(LEADER, FormulaRole::Payoff),
        ]);
    } else {
        let row = |(player, role)| [format!("{role} payoffs"), text(player, FormulaRole::Payoff)];
        rows.extend(ROLES.into_iter().enumerate().map(row));
    }
    for (player, role) in ROLES.into_iter().enumerate() {
        rows.push(match &game.players[player].goal {
            ContinuousGoal::Maximise => continue,
            ContinuousGoal::Threshold(threshold) => {
                [format!("{role} satisfied at"), threshold.to_string()]
            }
            ContinuousGoal::Condition(_) => [
                format!("{role} satisfied when"),
                text(player, FormulaRole::Condition),
            ],
        });
    }
    let parameters: Vec<String> = (definition.parameters().iter())
        .map(|(name, value)| format!("{name} = {}", value.describe(Style::CELL)))
        .collect();
    rows.extend((!parameters.is_empty()).then(|| ["where".into(), parameters.join(", ")]));
    rows
}
