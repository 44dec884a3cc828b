//! The plot of a game with an interval: the follower's reaction, and the
//! leader's payoff along it.

use super::axis::{Axis, Scale};
use super::data::{Request, one_line};
use super::{Figure, Kind};
use crate::base::watch::Watch;
use crate::base::words::suggestion;
use crate::data::value::{
    ContinuousGame, ContinuousSolution, Domain, Fallible, Fault, Table, Value,
};
use crate::theory::continuous::{Choice, Reaction};
use crate::theory::game::{FOLLOWER, LEADER, Label};

/// A jump of less than this share of an axis would not show.
const VISIBLE: f64 = 1e-3;

#[derive(Clone, Copy, strum::EnumString, strum::IntoStaticStr, strum::VariantNames)]
#[strum(serialize_all = "snake_case")]
enum Panel {
    Response,
    LeaderUtility,
}

impl Request {
    /// The solution's own commitment is marked.
    pub(super) fn reaction(
        mut self,
        solution: &ContinuousSolution,
        watch: &Watch,
    ) -> Fallible<Vec<Figure>> {
        let ContinuousSolution {
            game,
            options,
            outcome,
        } = solution;
        let panels = self.panels()?;
        let reactions = game.search(*options, watch, |problem| problem.reactions())?;
        let marked = Reaction {
            actions: outcome.actions,
            leader_utility: outcome.utilities[LEADER],
            is_after_border: false,
        };
        if matches!(game.sides[LEADER].domain, Domain::List(_)) {
            self.kind.get_or_insert(Kind::Scatter);
        }
        self.x_label
            .get_or_insert(label(game, LEADER, "leader's action"));
        let mut figures = Vec::new();
        for panel in panels {
            let request = Self {
                title: self.title.take(),
                ..self.clone()
            };
            figures.push(request.panel(panel, game, &reactions, &marked)?);
        }
        Ok(figures)
    }

    fn panels(&mut self) -> Fallible<Vec<Panel>> {
        let names = <Panel as strum::VariantNames>::VARIANTS;
        let read = |name: &str| {
            name.parse().map_err(|_| {
                Fault::new(format!("a game's plot has no panel `{name}`"))
                    .hint(suggestion(name, "panels", names))
            })
        };
        let panels = match self.y.take().filter(|chosen| !chosen.is_empty()) {
            Some(chosen) => chosen
                .iter()
                .map(|name| read(name))
                .collect::<Fallible<_>>()?,
            None => vec![Panel::Response, Panel::LeaderUtility],
        };
        if self.x.is_some() || self.by.is_some() || self.kind == Some(Kind::Bar) {
            return Err(
                Fault::new("a game's plot is a curve over the leader's actions")
                    .hint("leave out `x`, `by` and bars, or plot a table of `respond`'s results"),
            );
        }
        if self.y_label.is_some() && panels.len() > 1 {
            return Err(
                Fault::new("`y_label` names one axis, and this plot has two panels")
                    .hint("pick one with `y: \"response\"` or `y: \"leader_utility\"`"),
            );
        }
        Ok(panels)
    }

    fn panel(
        mut self,
        panel: Panel,
        game: &ContinuousGame,
        reactions: &[Reaction],
        marked: &Reaction,
    ) -> Fallible<Figure> {
        let responses = &game.sides[FOLLOWER].domain;
        let names = names_of(responses).filter(|_| matches!(panel, Panel::Response));
        let height = |reaction: &Reaction| match panel {
            Panel::Response => coordinate(responses, reaction.actions[FOLLOWER], names.is_some()),
            Panel::LeaderUtility => reaction.leader_utility,
        };
        self.y_label.get_or_insert(match panel {
            Panel::Response => label(game, FOLLOWER, "follower's response"),
            Panel::LeaderUtility => "leader's payoff".into(),
        });
        let heights: Vec<f64> = reactions.iter().map(height).collect();
        let [low, high] =
            [f64::min, f64::max].map(|pick| heights.iter().copied().fold(heights[0], pick));

        let actions = &game.sides[LEADER].domain;
        let mut table = Table::new(["leader_action", panel.into()])?;
        for (row, reaction) in reactions.iter().enumerate() {
            let action = Value::from(actions.label(reaction.actions[LEADER]));
            // An empty cell breaks the line.
            if reaction.is_after_border
                && (heights[row] - heights[row - 1]).abs() > VISIBLE * (high - low)
            {
                table.push(vec![action.clone(), Value::None])?;
            }
            table.push(vec![action, heights[row].into()])?;
        }
        let mut figure = self.of_table(&table)?;
        if let Some(names) = names.clone() {
            figure.y = Axis::covering(
                figure.y.label,
                Scale::Categories(names),
                [].into_iter(),
                0.0,
            );
        }
        let is_named = matches!(figure.x.scale, Scale::Categories(_));
        let across = figure
            .x
            .scale
            .place(coordinate(actions, marked.actions[LEADER], is_named));
        figure.mark = across
            .zip(figure.y.scale.place(height(marked)))
            .map(Into::into);
        Ok(figure)
    }
}

fn label(game: &ContinuousGame, player: usize, role: &str) -> String {
    match game.definition.variable(game.as_defined(player)) {
        Some(variable) => format!("{role}, {variable}"),
        None => role.into(),
    }
}

/// Those of a list of actions that are not all numbers.
fn names_of(domain: &Domain) -> Option<Vec<String>> {
    let Domain::List(actions) = domain else {
        return None;
    };
    let has_names = actions
        .labels()
        .any(|label| !matches!(label, Label::Number(_)));
    has_names.then(|| {
        actions
            .labels()
            .map(|it| one_line(&it.to_string()))
            .collect()
    })
}

/// On an axis of names, an action is at its position.
fn coordinate(domain: &Domain, choice: Choice, is_named: bool) -> f64 {
    match (choice, domain.label(choice)) {
        (Choice::Listed(position), _) if is_named => position as f64,
        (_, Label::Number(number)) => number.to_f64(),
        _ => f64::NAN,
    }
}
