//! Shows a game with an interval as the lines of its block.

use super::game::{ContinuousGame, Domain, FormulaDefinition};
use crate::data::value::{Style, Value};
use crate::theory::continuous::{ContinuousGoal, FormulaRole};
use crate::theory::game::{FOLLOWER, LEADER, Label, ROLES};
use crate::theory::number::Number;

/// Returns the lines, each as a heading and a text, such as "leader actions"
/// and "q between 0 and 100".
pub fn rows(game: &ContinuousGame) -> Vec<[String; 2]> {
    let (definition, mut rows) = (&game.definition, Vec::new());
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
    let goals = game.players.each_ref().map(|side| &side.goal);
    rows.extend(formula_rows(&**definition, game.is_swapped, goals));
    rows.extend(parameter_row(&**definition));
    rows
}

/// Returns the lines for a block's `let`s, payoffs and goals. The `goals` have
/// the leader's first, which is not the block's order if `is_swapped`.
pub fn formula_rows<C>(
    definition: &dyn FormulaDefinition,
    is_swapped: bool,
    goals: [&ContinuousGoal<C, Number>; 2],
) -> Vec<[String; 2]> {
    let position = |player: usize| player ^ usize::from(is_swapped);
    let trimmed = |text: String| text.lines().map(str::trim).collect::<Vec<_>>().join("\n");
    let text = |player, part| trimmed(definition.text(position(player), part));
    let lets = definition.lets().into_iter();
    let mut rows: Vec<_> = lets
        .map(|[name, text]| [format!("let {name}"), trimmed(text)])
        .collect();
    if definition.has_shared_payoffs() {
        let [first, second] = [LEADER, FOLLOWER].map(|player| ROLES[position(player)]);
        rows.push([
            format!("payoffs ({first}, {second})"),
            text(LEADER, FormulaRole::Payoff),
        ]);
    } else {
        let row = |(player, role)| [format!("{role} payoffs"), text(player, FormulaRole::Payoff)];
        rows.extend(ROLES.into_iter().enumerate().map(row));
    }
    for (player, role) in ROLES.into_iter().enumerate() {
        rows.push(match goals[player] {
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
    rows
}

/// Returns the line that gives a family's arguments, if there are any.
pub fn parameter_row(definition: &dyn FormulaDefinition) -> Option<[String; 2]> {
    let parameters: Vec<String> = (definition.parameters().iter())
        .map(|(name, value)| format!("{name} = {}", value.describe(Style::CELL)))
        .collect();
    (!parameters.is_empty()).then(|| ["where".into(), parameters.join(", ")])
}
