//! Builds the plot of the follower's response to each of the leader's actions,
//! and of the leader's payoff there.

use super::request::{PlotKind, Request};
use super::{columns, series};
use crate::base::words::suggestion;
use crate::data::render::plot::axis::{Axis, Limits, Scale};
use crate::data::render::plot::figure::Panel;
use crate::data::value::{ActionAxis, Fallible, Fault, ReactionCurve, ReactionPoint, Table, Value};
use crate::theory::game::{FOLLOWER, LEADER, Label};

/// A distance of less than this share of an axis would not show.
pub const VISIBLE_SHARE: f64 = 1e-3;
/// The room between the outer names of responses and the frame, as a share of
/// one name's place.
const CATEGORY_MARGIN: f64 = 0.1;

/// The two curves, each of which gets a panel. `y` picks them by name.
#[derive(Clone, Copy, strum::EnumString, strum::IntoStaticStr, strum::VariantNames)]
#[strum(serialize_all = "snake_case")]
enum Curve {
    Response,
    LeaderUtility,
}

pub fn panels(mut request: Request, reaction: &ReactionCurve) -> Fallible<Vec<Panel>> {
    let curves = curves(&mut request)?;
    if reaction.axes[LEADER].listed.is_some() {
        request.kind.get_or_insert(PlotKind::Scatter);
    }
    request
        .x_label
        .get_or_insert(label(&reaction.axes[LEADER], "leader's action"));
    let mut title = request.title.take();
    let panel = |curve| {
        let drawn = panel(request.clone(), curve, reaction)?;
        Ok(Panel {
            title: title.take(),
            legend: request.legend,
            is_facet: true,
            ..drawn
        })
    };
    curves.into_iter().map(panel).collect()
}

/// Returns the curves that `request` asks for, and refuses the options that do
/// not suit this plot.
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
        Some(PlotKind::Bar | PlotKind::Heatmap | PlotKind::Histogram)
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

fn panel(mut request: Request, curve: Curve, reaction: &ReactionCurve) -> Fallible<Panel> {
    let ReactionCurve {
        axes,
        points: reactions,
        marked,
    } = reaction;
    let names = names_of(&axes[FOLLOWER]).filter(|_| matches!(curve, Curve::Response));
    let height = |point: &ReactionPoint| match curve {
        Curve::Response => coordinate(point, FOLLOWER, names.is_some()),
        Curve::LeaderUtility => point.leader_utility,
    };
    request.y_label.get_or_insert(match curve {
        Curve::Response => label(&axes[FOLLOWER], "follower's response"),
        Curve::LeaderUtility => "leader's payoff".into(),
    });
    let is_shown = |point: &&ReactionPoint| {
        !request.x_range.is_given() || request.x_range.holds(coordinate(point, LEADER, false))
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
        let action = Value::from(reaction.actions[LEADER].clone());
        // A visible jump gets a row with an empty cell, which breaks the line.
        if reaction.is_after_border
            && (heights[row] - heights[row - 1]).abs() > VISIBLE_SHARE * (high - low)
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
        panel.y = Axis::covering(
            panel.y.label,
            scale,
            [].into_iter(),
            CATEGORY_MARGIN,
            Limits::default(),
        );
    }
    let across = panel
        .x
        .scale
        .place(coordinate(marked, LEADER, panel.x.has_names()));
    panel.mark = across
        .zip(panel.y.scale.place(height(marked)))
        .map(Into::into);
    Ok(panel)
}

fn label(axis: &ActionAxis, role: &str) -> String {
    match &axis.variable {
        Some(variable) => format!("{role}, {variable}"),
        None => role.into(),
    }
}

/// Returns the actions' names, if they are a list and not all numbers.
fn names_of(axis: &ActionAxis) -> Option<Vec<String>> {
    let actions = axis.listed.as_ref()?;
    let has_names = actions
        .labels()
        .any(|label| !matches!(label, Label::Number(_)));
    has_names.then(|| actions.labels().map(|it| it.to_string()).collect())
}

/// Places a player's action on an axis. On an axis of names, an action is at its
/// position in the list.
fn coordinate(point: &ReactionPoint, player: usize, is_named: bool) -> f64 {
    match (point.positions[player], &point.actions[player]) {
        (Some(position), _) if is_named => position as f64,
        (_, Label::Number(number)) => number.to_f64(),
        _ => f64::NAN,
    }
}
