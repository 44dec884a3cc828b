//! Traces the follower's reaction to each of the leader's actions, for `plot`.

use super::decision::DecisionRange;
use super::game::DecisionGame;
use super::solution::DecisionSolution;
use crate::base::watch::Watch;
use crate::data::render::plot::divided;
use crate::data::value::{ActionAxis, Fallible, Fault, ReactionCurve, ReactionPoint};
use crate::theory::bilevel::{BilevelError, BilevelOutcome};
use crate::theory::game::{FOLLOWER, LEADER};

/// The leader's interval is divided into this many parts.
const PARTS: usize = 200;
/// A plot divides the leader's range at most this many times. A later pass
/// covers only the commitments that the constraints were seen to allow.
const MOST_PASSES: usize = 2;

impl DecisionGame {
    pub(super) fn require_one_decision_each(&self) -> Fallible<()> {
        match self.decisions.iter().all(|it| it.0.len() == 1 && it.0[0].length.is_none()) {
            true => Ok(()),
            false => Err(Fault::new("a reaction can be drawn only with one decision for each player")
                .hint("plot a list of decisions, as in `plot(solve(g).actions.price)`, or an experiment that sweeps `respond`")),
        }
    }
}

impl DecisionSolution {
    /// Returns the outcomes of evenly spaced commitments within `zoom`. Those
    /// that the constraints rule out are left out.
    pub(super) fn reaction_curve(
        &self,
        zoom: Option<[f64; 2]>,
        watch: &Watch,
    ) -> Fallible<ReactionCurve> {
        let game = &self.game;
        let respond = |choice: usize, point: &[f64]| match game.run(
            Some((choice, point)),
            self.options,
            watch,
        )? {
            Ok(outcome) => Ok(Some(outcome)),
            Err(BilevelError::Infeasible { .. }) => Ok(None),
            Err(error) => Err(game.explain(error, true)),
        };
        let mut outcomes = Vec::new();
        if let DecisionRange::Interval([Some(low), Some(high)]) = &game.decisions[LEADER].0[0].range
        {
            let [from, to] = zoom.unwrap_or([f64::NEG_INFINITY, f64::INFINITY]);
            let mut range = [low[0].to_f64().max(from), high[0].to_f64().min(to)];
            outcomes.push(self.outcome.clone());
            for _ in 0..MOST_PASSES {
                for point in divided(range[0], range[1], PARTS).filter(|_| range[0] < range[1]) {
                    outcomes.extend(respond(0, &[point])?);
                }
                outcomes.sort_by(|a, b| a.play.point[0].total_cmp(&b.play.point[0]));
                let step = (range[1] - range[0]) / PARTS as f64;
                let [first, last] = [0, outcomes.len() - 1].map(|it| outcomes[it].play.point[0]);
                if outcomes.len() > PARTS / 2 {
                    break;
                }
                range = [range[0].max(first - step), range[1].min(last + step)];
            }
        } else {
            for choice in 0..game.decisions[LEADER].choices() {
                outcomes.extend(respond(choice, &[])?);
            }
        }
        Ok(ReactionCurve {
            axes: game.decisions.each_ref().map(|own| ActionAxis {
                variable: Some(own.0[0].name.to_string()),
                listed: match &own.0[0].range {
                    DecisionRange::Listed(actions) => Some(actions.clone()),
                    DecisionRange::Interval(_) => None,
                },
            }),
            points: outcomes
                .iter()
                .map(|it| self.point(it))
                .collect::<Fallible<_>>()?,
            marked: self.point(&self.outcome)?,
        })
    }

    fn point(&self, outcome: &BilevelOutcome) -> Fallible<ReactionPoint> {
        let [leader, follower] = self.game.values(&outcome.play)?;
        let is_listed = |player: usize| self.game.decisions[player].variables().count() == 0;
        Ok(ReactionPoint {
            actions: [leader[0].as_label()?, follower[0].as_label()?],
            positions: [LEADER, FOLLOWER]
                .map(|it| is_listed(it).then_some(outcome.play.choices[it])),
            leader_utility: outcome.utilities[LEADER],
            is_after_border: false,
        })
    }
}
