//! The plot of a game with an interval: the follower's reaction, and the
//! leader's payoff along it.

use super::request::{Kind, Request};
use super::{columns, series};
use crate::base::watch::Watch;
use crate::base::words::suggestion;
use crate::data::render::plot::axis::{Axis, Limits, Scale, divided};
use crate::data::render::plot::figure::Panel;
use crate::data::value::{Fallible, Fault, Table, Value};
use crate::language::kinds::continuous::{ContinuousGame, ContinuousSolution, Domain};
use crate::theory::continuous::{Choice, Outcome, Reaction};
use crate::theory::game::{FOLLOWER, LEADER, Label};

/// A jump of less than this share of an axis would not show.
const VISIBLE: f64 = 1e-3;
const ZOOMED_POINTS: usize = 200;

#[derive(Clone, Copy, strum::EnumString, strum::IntoStaticStr, strum::VariantNames)]
#[strum(serialize_all = "snake_case")]
enum Curve {
    Response,
    LeaderUtility,
}

/// The solution's own commitment is marked.
pub fn panels(
    mut request: Request,
    solution: &ContinuousSolution,
    watch: &Watch,
) -> Fallible<Vec<Panel>> {
    let (curves, game) = (curves(&mut request)?, &solution.game);
    let reactions = reactions(solution, request.x_range, watch)?;
    if matches!(game.sides[LEADER].domain, Domain::List(_)) {
        request.kind.get_or_insert(Kind::Scatter);
    }
    request
        .x_label
        .get_or_insert(label(game, LEADER, "leader's action"));
    let mut title = request.title.take();
    let panel = |curve| {
        let drawn = panel(
            request.clone(),
            curve,
            game,
            &reactions,
            &reaction_in(&solution.outcome),
        )?;
        Ok(Panel {
            title: title.take(),
            legend: request.legend,
            is_facet: true,
            ..drawn
        })
    };
    curves.into_iter().map(panel).collect()
}

fn reaction_in(outcome: &Outcome) -> Reaction {
    Reaction {
        actions: outcome.actions,
        leader_utility: outcome.utilities[LEADER],
        is_after_border: false,
    }
}

/// Those that the search met, and more within `zoom`, where they may be few.
fn reactions(
    solution: &ContinuousSolution,
    zoom: Limits,
    watch: &Watch,
) -> Fallible<Vec<Reaction>> {
    let domain = &solution.game.sides[LEADER].domain;
    let position = |reaction: &Reaction| coordinate(domain, reaction.actions[LEADER], false);
    let reactions = solution.game.search(solution.options, watch, |problem| {
        let mut reactions = problem.reactions()?;
        if let (Domain::Interval([low, high]), true) = (domain, zoom.is_given()) {
            let (low, high) = (
                low.to_f64().max(zoom.ends()[0]),
                high.to_f64().min(zoom.ends()[1]),
            );
            // A point on a border would come between its two sides.
            let met: Vec<f64> = reactions.iter().map(position).collect();
            let is_new = |point: &f64| {
                met.iter()
                    .all(|at| (at - point).abs() > VISIBLE * (high - low))
            };
            for point in divided(low, high, ZOOMED_POINTS)
                .filter(|_| low < high)
                .filter(is_new)
            {
                reactions.extend(
                    problem
                        .respond(Choice::Point(point))
                        .ok()
                        .as_ref()
                        .map(reaction_in),
                );
            }
            reactions.sort_by(|a, b| position(a).total_cmp(&position(b)));
        }
        Ok(reactions)
    })?;
    watch.check()?;
    Ok(reactions)
}

fn curves(request: &mut Request) -> Fallible<Vec<Curve>> {
    let names = <Curve as strum::VariantNames>::VARIANTS;
    let read = |name: &str| {
        name.parse().map_err(|_| {
            Fault::new(format!("a game's plot has no panel `{name}`"))
                .hint(suggestion(name, "panels", names))
        })
    };
    let curves = match request.y.take().filter(|chosen| !chosen.is_empty()) {
        Some(chosen) => chosen
            .iter()
            .map(|name| read(name))
            .collect::<Fallible<_>>()?,
        None => vec![Curve::Response, Curve::LeaderUtility],
    };
    let is_curve = !matches!(
        request.kind,
        Some(Kind::Bar | Kind::Heatmap | Kind::Histogram)
    );
    if request.x.is_some() || request.by.is_some() || request.panels.is_some() || !is_curve {
        return Err(
            Fault::new("a game's plot is a curve over the leader's actions").hint(
                "leave out `x`, `by`, `panels` and `kind`, or plot a table of `respond`'s results",
            ),
        );
    }
    let single = [
        ("y_label", request.y_label.is_some()),
        ("y_range", request.y_range.is_given()),
    ];
    if let Some((option, _)) = single
        .into_iter()
        .find(|option| option.1 && curves.len() > 1)
    {
        return Err(Fault::new(format!(
            "`{option}` is for one axis, and this plot has two panels"
        ))
        .hint("pick one with `y: \"response\"` or `y: \"leader_utility\"`"));
    }
    Ok(curves)
}

fn panel(
    mut request: Request,
    curve: Curve,
    game: &ContinuousGame,
    reactions: &[Reaction],
    marked: &Reaction,
) -> Fallible<Panel> {
    let responses = &game.sides[FOLLOWER].domain;
    let names = names_of(responses).filter(|_| matches!(curve, Curve::Response));
    let height = |reaction: &Reaction| match curve {
        Curve::Response => coordinate(responses, reaction.actions[FOLLOWER], names.is_some()),
        Curve::LeaderUtility => reaction.leader_utility,
    };
    request.y_label.get_or_insert(match curve {
        Curve::Response => label(game, FOLLOWER, "follower's response"),
        Curve::LeaderUtility => "leader's payoff".into(),
    });
    let actions = &game.sides[LEADER].domain;
    let is_shown = |it: &&Reaction| {
        !request.x_range.is_given()
            || request
                .x_range
                .holds(coordinate(actions, it.actions[LEADER], false))
    };
    let heights: Vec<f64> = reactions.iter().map(height).collect();
    let [low, high] = [f64::min, f64::max].map(|pick| {
        reactions
            .iter()
            .filter(is_shown)
            .map(height)
            .reduce(pick)
            .unwrap_or(0.0)
    });

    let mut table = Table::new(["leader_action", curve.into()])?;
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
    let panels = series::panels(&request, &table, &columns::facets(&table, None)?)?;
    let mut panel = panels
        .into_iter()
        .next()
        .ok_or_else(columns::nothing_to_plot)?;
    if let Some(names) = names.clone() {
        let scale = Scale::Categories {
            names,
            are_numbers: false,
        };
        panel.y = Axis::covering(panel.y.label, scale, [].into_iter(), 0.1, Limits::default());
    }
    let across = panel.x.scale.place(coordinate(
        actions,
        marked.actions[LEADER],
        panel.x.has_names(),
    ));
    panel.mark = across
        .zip(panel.y.scale.place(height(marked)))
        .map(Into::into);
    Ok(panel)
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
    has_names.then(|| actions.labels().map(|it| it.to_string()).collect())
}

/// On an axis of names, an action is at its position.
fn coordinate(domain: &Domain, choice: Choice, is_named: bool) -> f64 {
    match (choice, domain.label(choice)) {
        (Choice::Listed(position), _) if is_named => position as f64,
        (_, Label::Number(number)) => number.to_f64(),
        _ => f64::NAN,
    }
}
