//! Hands a game in strategic form to the solver for one follower, or to that
//! for several.

use std::sync::Arc;

use super::advice::{self, GridAdvice};
use super::commitment::CommitmentSolution;
use super::joint::JointSolution;
use crate::base::watch::Watch;
use crate::data::value::{Context, Fallible, GameArgument, GameCall, MatrixGame, Solvable, Value};
use crate::language::kinds::strategy::read_strategy;
use crate::theory::commitment::{self, SolveOptions, ThresholdInterval};
use crate::theory::game::{FOLLOWER, Game, Goal, LEADER};

impl Solvable for MatrixGame {
    fn solve(
        self: Arc<Self>,
        options: SolveOptions,
        call: &dyn GameCall,
        context: &mut Context,
    ) -> Fallible<Value> {
        let (watch, precision) = (&context.environment.watch, options.precision());
        if self.players().len() == 2 {
            let commitment = commitment::solve(&self, options, watch)?;
            if let Some(advice) = GridAdvice::if_applicable(&self, options, call, context) {
                let value = commitment.utility(&self, LEADER, precision);
                advice.emit(&commitment.joint(&self), &value, context)?;
            }
            return Ok(CommitmentSolution::value(self, commitment, precision));
        }
        let solution = JointSolution {
            joint: commitment::solve_several(&self, options, watch)?,
            game: self,
            precision,
        };
        // Correlation makes ties of its own, which say nothing about a grid. So
        // correlated followers get no advice about grids.
        if solution.correlates_followers() {
            advice::note_correlation(call, context)?;
        } else if let Some(advice) =
            GridAdvice::if_applicable(&solution.game, options, call, context)
        {
            let value = solution.joint.utility(&solution.game, LEADER, precision);
            advice.emit(&solution.joint, &value, context)?;
        }
        Ok(Value::solution(solution))
    }

    fn respond(
        self: Arc<Self>,
        strategy: &Value,
        options: SolveOptions,
        call: &dyn GameCall,
        context: &mut Context,
    ) -> Fallible<Value> {
        let strategy = read_strategy(strategy, self.actions(LEADER), call.span(), context)
            .map_err(|fault| call.blame(GameArgument::Strategy, fault))?;
        let precision = options.precision();
        if self.players().len() == 2 {
            let commitment = commitment::respond(&self, strategy, options.follower)?;
            return Ok(CommitmentSolution::value(self, commitment, precision));
        }
        let solution = JointSolution {
            joint: commitment::respond_several(
                &self,
                &strategy,
                options,
                &context.environment.watch,
            )?,
            game: self,
            precision,
        };
        if solution.correlates_followers() {
            advice::note_correlation(call, context)?;
        }
        Ok(Value::solution(solution))
    }

    fn maximin(self: Arc<Self>, options: SolveOptions, watch: &Watch) -> Fallible<Value> {
        let commitment = commitment::maximin(&self, options, watch)?;
        let precision = options.precision();
        if self.players().len() == 2 {
            return Ok(CommitmentSolution::value(self, commitment, precision));
        }
        Ok(Value::solution(JointSolution {
            joint: commitment.joint(&self),
            game: self,
            precision,
        }))
    }

    fn threshold_curve(self: Arc<Self>, watch: &Watch) -> Fallible<Vec<ThresholdInterval>> {
        let game = Game::clone(&self).with_goal(FOLLOWER, Goal::Maximise);
        Ok(commitment::threshold_curve(&game, watch)?)
    }
}
