//! Hands a game with several decisions or constraints to the solver.

use super::definition::Compilation;
use super::game::DecisionGame;
use crate::base::watch::Watch;
use crate::data::value::Fault;
use crate::language::kinds::continuous::SearchOptions;
use crate::theory::bilevel::{BilevelError, BilevelOutcome, BilevelProblem};
use crate::theory::commitment::Ties;
use crate::theory::continuous::ContinuousGoal;

/// The options that the solver takes.
#[derive(Debug, Clone, Copy)]
pub struct DecisionOptions {
    pub ties: Ties,
    /// The option `points`, to which the search's effort is proportional.
    pub points: usize,
    pub uses_good_lp: bool,
}

impl Default for DecisionOptions {
    fn default() -> Self {
        let SearchOptions { ties, points } = SearchOptions::DEFAULT;
        Self {
            ties,
            points,
            uses_good_lp: false,
        }
    }
}

impl DecisionGame {
    /// Runs the solver. The outer error is for a game that it cannot take.
    pub(super) fn run(
        &self,
        commitment: Option<(usize, &[f64])>,
        options: DecisionOptions,
        watch: &Watch,
    ) -> Result<Result<BilevelOutcome, BilevelError>, Fault> {
        let cases = match &self.compilation {
            Compilation::Cases(cases) => cases,
            Compilation::Unsupported(span) => return Err(self.not_compiled(*span)),
        };
        let problem = BilevelProblem {
            cases,
            leader_variables: self.leader_variables(),
            thresholds: self.goals.each_ref().map(|goal| match goal {
                ContinuousGoal::Threshold(threshold) => Some(threshold.to_f64()),
                ContinuousGoal::Maximise | ContinuousGoal::Condition(()) => None,
            }),
            seeks_condition: self
                .goals
                .each_ref()
                .map(|it| *it == ContinuousGoal::Condition(())),
            commitment,
            ties: options.ties,
            effort: options.points as f64 / SearchOptions::DEFAULT.points as f64,
            uses_good_lp: options.uses_good_lp,
            watch,
        };
        Ok(problem.solve())
    }
}
