//! Hands a game with an interval to the search.

use super::game::{ContinuousGame, Domain, FormulaCode};
use crate::base::watch::Watch;
use crate::data::value::Fallible;
use crate::theory::commitment::Ties;
use crate::theory::continuous::formula::Machine;
use crate::theory::continuous::{
    Action, ActionSpace, BlackBox, ContinuousError, ContinuousGoal, ContinuousProblem,
    FloatWithError, FormulaRole, Payoff, SampleDetail, Scan, SearchPlayer,
};
use crate::theory::game::{FOLLOWER, LEADER};

#[derive(Debug, Clone, Copy)]
pub struct SearchOptions {
    pub ties: Ties,
    /// The number of points in the even scan of each interval. It is at least
    /// 2.
    pub points: usize,
}

impl SearchOptions {
    pub const DEFAULT: Self = Self {
        ties: Ties::Optimistic,
        points: 201,
    };
}

impl ContinuousGame {
    /// Sets the game up as a [`ContinuousProblem`] and runs `work` on it. An
    /// error of the search is returned as a fault in a script's terms.
    pub fn search<T>(
        &self,
        options: SearchOptions,
        watch: &Watch,
        work: impl FnOnce(&mut ContinuousProblem) -> Result<T, ContinuousError>,
    ) -> Fallible<T> {
        let player = |role: usize| {
            let searchable_formula = |part, code| self.searchable_formula(role, part, code);
            let goal = match &self.players[role].goal {
                ContinuousGoal::Maximise => ContinuousGoal::Maximise,
                ContinuousGoal::Threshold(threshold) => {
                    ContinuousGoal::Threshold(FloatWithError::constant(threshold.to_f64()))
                }
                ContinuousGoal::Condition(code) => {
                    ContinuousGoal::Condition(searchable_formula(FormulaRole::Condition, code))
                }
            };
            SearchPlayer::new(
                role,
                searchable_formula(FormulaRole::Payoff, &self.players[role].payoff),
                goal,
            )
        };
        let mut problem = ContinuousProblem {
            choices: self.players.each_ref().map(|side| match &side.domain {
                Domain::List(actions) => ActionSpace::List(actions.len()),
                Domain::Interval([low, high]) => {
                    ActionSpace::Interval(Scan::new(low.to_f64(), high.to_f64(), options.points))
                }
            }),
            players: [LEADER, FOLLOWER].map(player),
            insight: if self.is_compiled() {
                SampleDetail::Slopes
            } else {
                SampleDetail::Values
            },
            ties: options.ties,
            watch,
        };
        work(&mut problem).map_err(|error| self.explain(error))
    }

    /// Returns a formula in the form that the search evaluates. Compiled and
    /// interpreted formulas settle a comparison at a border differently, so if
    /// any of a game's formulas is not compiled, all are interpreted.
    fn searchable_formula<'a>(
        &'a self,
        player: usize,
        part: FormulaRole,
        code: &'a FormulaCode,
    ) -> Box<dyn Payoff + 'a> {
        match code {
            FormulaCode::Compiled(formulas) if self.is_compiled() => {
                Box::new(Machine::new(formulas))
            }
            _ => {
                let mut evaluate = self.evaluator(player, part);
                Box::new(BlackBox::new(move |actions: &[Action; 2]| {
                    let value = |player: usize| {
                        self.players[player]
                            .domain
                            .label(actions[player].into())
                            .into()
                    };
                    Some(evaluate([LEADER, FOLLOWER].map(value)).ok()?.to_f64())
                }))
            }
        }
    }
}
