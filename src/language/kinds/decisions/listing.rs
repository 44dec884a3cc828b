//! Shows a game with several decisions as the lines of its block.

use super::decision::DecisionRange;
use super::definition::GameFormula;
use super::game::DecisionGame;
use crate::data::value::{Fallible, Value};
use crate::language::kinds::continuous::listing;
use crate::theory::game::ROLES;

impl DecisionGame {
    /// Returns the lines, each as a heading and a text.
    pub(super) fn listing(&self) -> Fallible<Vec<[String; 2]>> {
        let mut rows = Vec::new();
        for (player, role) in ROLES.into_iter().enumerate() {
            let lines =
                (0..self.decisions[player].0.len()).map(|it| self.decision_line(player, it));
            let lines: Vec<String> = lines.collect::<Fallible<_>>()?;
            rows.push([format!("{role} actions"), lines.join("\n")]);
        }
        rows.extend(listing::formula_rows(
            &*self.definition,
            self.is_swapped,
            self.goals.each_ref(),
        ));
        let restrictions = self.definition.restrictions();
        for (player, role) in ROLES.into_iter().enumerate() {
            let is_own = |it: &&GameFormula| {
                matches!(it, GameFormula::Constraint { .. })
                    && it.player() == self.exchanged(player)
            };
            let lines: Vec<String> = (restrictions.iter().filter(is_own))
                .map(|&it| self.definition.quote(it))
                .collect();
            rows.extend(
                (!lines.is_empty()).then(|| [format!("{role} subject to"), lines.join("\n")]),
            );
        }
        rows.extend(listing::parameter_row(&*self.definition));
        Ok(rows)
    }

    fn decision_line(&self, player: usize, position: usize) -> Fallible<String> {
        let decision = &self.decisions[player].0[position];
        let range = match &decision.range {
            DecisionRange::Listed(actions) => format!("in {}", Value::list(actions.labels())?),
            DecisionRange::Interval(ends) => {
                let [low, high] = [0, 1].map(|side| match &ends[side] {
                    Some(items) if items.iter().all(|it| *it == items[0]) => {
                        Ok(items[0].to_string())
                    }
                    Some(items) => Value::list(items.iter().cloned()).map(|it| it.to_string()),
                    None => Ok(self.definition.quote(GameFormula::End {
                        player: self.exchanged(player),
                        decision: position,
                        side,
                    })),
                });
                format!("between {} and {}", low?, high?)
            }
        };
        Ok(format!("{} {range}", decision.heading()))
    }

    /// Returns a constraint as the script wrote it, or the comparison that an
    /// end amounts to.
    pub(super) fn restriction_text(&self, formula: GameFormula) -> String {
        let text = self.definition.quote(formula);
        match formula {
            GameFormula::End {
                player,
                decision,
                side,
            } => {
                let name = &self.decisions[self.exchanged(player)].0[decision].name;
                format!("{name} {} {text}", [">=", "<="][side])
            }
            GameFormula::Own { .. } | GameFormula::Constraint { .. } => text,
        }
    }
}
