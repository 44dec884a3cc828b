//! Traces the follower's reaction to each of the leader's actions, for `plot`.

use super::game::{ContinuousGame, Domain};
use super::search::SearchOptions;
use crate::base::watch::Watch;
use crate::data::render::plot::{VISIBLE_SHARE, divided};
use crate::data::value::{ActionAxis, Fallible, ReactionCurve, ReactionPoint};
use crate::theory::continuous::{ContinuousOutcome, Reaction, ReportedAction};
use crate::theory::game::{FOLLOWER, LEADER};

/// The range that a plot zooms in on is divided into this many parts.
const ZOOMED_PARTS: usize = 200;

impl ContinuousGame {
    /// Returns the reactions that the search meets, with the outcome `marked`
    /// to be highlighted. More are added within `zoom`, a range of the leader's
    /// actions in which the search may have met few.
    pub(super) fn reaction_curve(
        &self,
        marked: &ContinuousOutcome,
        options: SearchOptions,
        zoom: Option<[f64; 2]>,
        watch: &Watch,
    ) -> Fallible<ReactionCurve> {
        let reactions = self.search(options, watch, |problem| {
            let mut reactions = problem.reactions()?;
            if let (Domain::Interval([low, high]), Some(zoom)) =
                (&self.players[LEADER].domain, zoom)
            {
                let range = [low.to_f64().max(zoom[0]), high.to_f64().min(zoom[1])];
                for point in unvisited_points(range, &reactions) {
                    let outcome = problem.respond(ReportedAction::Point(point)).ok();
                    reactions.extend(outcome.as_ref().map(reaction_in));
                }
                reactions.sort_by(|a, b| commitment(a).total_cmp(&commitment(b)));
            }
            Ok(reactions)
        })?;
        watch.check()?;
        Ok(ReactionCurve {
            axes: [LEADER, FOLLOWER].map(|player| self.axis(player)),
            points: reactions.into_iter().map(|it| self.point(it)).collect(),
            marked: self.point(reaction_in(marked)),
        })
    }

    fn axis(&self, player: usize) -> ActionAxis {
        let variable = self
            .definition
            .variable(self.position_in_definition(player));
        ActionAxis {
            variable: variable.map(str::to_owned),
            listed: match &self.players[player].domain {
                Domain::List(actions) => Some(actions.clone()),
                Domain::Interval(_) => None,
            },
        }
    }

    fn point(&self, reaction: Reaction) -> ReactionPoint {
        let label = |player: usize| self.players[player].domain.label(reaction.actions[player]);
        ReactionPoint {
            actions: [LEADER, FOLLOWER].map(label),
            positions: reaction.actions.map(|choice| match choice {
                ReportedAction::Listed(position) => Some(position),
                ReportedAction::Point(_) => None,
            }),
            leader_utility: reaction.leader_utility,
            is_after_border: reaction.is_after_border,
        }
    }
}

/// Returns evenly spaced points of a range, except those next to a reaction
/// that is already known. A *border* is an action at which the reaction may
/// jump or bend, and a new point on one would come between its two sides.
fn unvisited_points([low, high]: [f64; 2], known: &[Reaction]) -> Vec<f64> {
    let is_apart = |point: f64, known: &Reaction| {
        (commitment(known) - point).abs() > VISIBLE_SHARE * (high - low)
    };
    divided(low, high, ZOOMED_PARTS)
        .filter(|&point| low < high && known.iter().all(|known| is_apart(point, known)))
        .collect()
}

/// Returns the leader's action as a number.
fn commitment(reaction: &Reaction) -> f64 {
    match reaction.actions[LEADER] {
        ReportedAction::Point(point) => point,
        ReportedAction::Listed(position) => position as f64,
    }
}

fn reaction_in(outcome: &ContinuousOutcome) -> Reaction {
    Reaction {
        actions: outcome.actions,
        leader_utility: outcome.utilities[LEADER],
        is_after_border: false,
    }
}
