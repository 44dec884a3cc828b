//! Solves a game with several decisions or constraints, and says what makes the
//! answer doubtful.

use std::sync::Arc;

use super::definition::Compilation;
use super::game::DecisionGame;
use super::search::DecisionOptions;
use super::solution::DecisionSolution;
use crate::base::diagnostic::Diagnostic;
use crate::base::watch::Watch;
use crate::data::value::{Context, Emission, Fallible, GameArgument, GameCall, Solvable, Value};
use crate::language::kinds::continuous::{generous_end_note, supported_ties};
use crate::theory::bilevel::BilevelError;
use crate::theory::commitment::{Commit, Method, SolveOptions, ThresholdInterval, Ties};
use crate::theory::game::LEADER;
use crate::theory::lp::Backend;

impl Solvable for DecisionGame {
    fn solve(
        self: Arc<Self>,
        options: SolveOptions,
        call: &dyn GameCall,
        context: &mut Context,
    ) -> Fallible<Value> {
        if options.commit == Commit::Mixed && call.is_given(GameArgument::Commit) {
            return Err(Self::needs_grid("a mixed commitment"));
        }
        if options.method != Method::Bounded {
            return Err(Self::needs_grid("a choice of `method`"));
        }
        self.answer(None, options, call, context)
    }

    fn respond(
        self: Arc<Self>,
        strategy: &Value,
        options: SolveOptions,
        call: &dyn GameCall,
        context: &mut Context,
    ) -> Fallible<Value> {
        let own = &self.decisions[LEADER];
        let (choice, point) = (own
            .read_values(strategy)
            .and_then(|values| own.locate(&values)))
        .map_err(|fault| call.blame(GameArgument::Strategy, fault))?;
        self.answer(Some((choice, &point)), options, call, context)
    }

    fn maximin(self: Arc<Self>, _: SolveOptions, _: &Watch) -> Fallible<Value> {
        Err(Self::needs_grid("this"))
    }

    fn threshold_curve(self: Arc<Self>, _: &Watch) -> Fallible<Vec<ThresholdInterval>> {
        Err(Self::needs_grid("this"))
    }
}

impl DecisionGame {
    /// Returns the solution for a commitment, or without one for the leader's
    /// best. Emits a note if a decision is at an end that looks arbitrary, or
    /// if the response is in doubt.
    fn answer(
        &self,
        commitment: Option<(usize, &[f64])>,
        options: SolveOptions,
        call: &dyn GameCall,
        context: &mut Context,
    ) -> Fallible<Value> {
        let ties = supported_ties(options, Self::needs_grid)?;
        let uses_good_lp = match options.backend {
            None => false,
            Some(Backend::GoodLp) if ties == Ties::Optimistic => true,
            Some(Backend::GoodLp) => return Err(self.explain(BilevelError::NotLinear, false)),
            Some(Backend::Dense | Backend::Exact) => return Err(Self::needs_grid("this backend")),
        };
        let options = DecisionOptions {
            ties,
            points: call.points()?,
            uses_good_lp,
        };
        let solution = (self.find(commitment, options, &context.environment.watch))
            .map_err(|fault| call.trace(fault))?;
        let (play, given) = (
            &solution.outcome.play,
            commitment.map_or(0, |it| it.1.len()),
        );
        if let Compilation::Cases(cases) = &self.compilation {
            let case = &cases[play.choices[0]][play.choices[1]];
            let variables = self
                .decisions
                .iter()
                .flat_map(|it| it.variables())
                .enumerate();
            let note = variables
                .skip(given)
                .find_map(|(variable, (decision, item))| {
                    let ends = case.constant_ends(variable);
                    generous_end_note(
                        &decision.item_name(item),
                        play.point[variable],
                        [ends.low, ends.high],
                        call.span(),
                    )
                });
            note.map(|note| context.emit(Emission::Note(note)))
                .transpose()?;
        }
        if let Some(count) = solution.outcome.unchecked_jumps {
            let message = format!(
                "the follower's payoff has {count} jumps, which are too many to try in every combination, so it may have a better response than this"
            );
            let hint = "each doubling of `points` covers one more jump";
            context.emit(Emission::Note(
                Diagnostic::new(message, call.span()).hint(hint),
            ))?;
        }
        Ok(Value::solution(solution))
    }

    pub(super) fn find(
        &self,
        commitment: Option<(usize, &[f64])>,
        options: DecisionOptions,
        watch: &Watch,
    ) -> Fallible<DecisionSolution> {
        let outcome = self.run(commitment, options, watch)?;
        let outcome = outcome.map_err(|error| self.explain(error, commitment.is_some()))?;
        Ok(DecisionSolution {
            game: self.clone(),
            options,
            outcome,
        })
    }
}
