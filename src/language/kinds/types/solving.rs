//! Hands a game with follower types to its solvers.

use std::sync::Arc;

use super::solution::TypedSolution;
use crate::base::watch::Watch;
use crate::data::value::{Context, Fallible, GameArgument, GameCall, Model, Solvable, Value};
use crate::language::kinds::strategy::read_strategy;
use crate::theory::commitment::{self, SolveOptions, ThresholdInterval, TypedCommitment};
use crate::theory::game::{FollowerType, LEADER, Types};

impl Solvable for Types {
    fn solve(
        self: Arc<Self>,
        options: SolveOptions,
        _: &dyn GameCall,
        context: &mut Context,
    ) -> Fallible<Value> {
        Ok(Value::solution(TypedSolution {
            commitments: commitment::solve_types(&self, options, &context.environment.watch)?,
            types: self,
            precision: options.precision(),
        }))
    }

    fn respond(
        self: Arc<Self>,
        strategy: &Value,
        options: SolveOptions,
        call: &dyn GameCall,
        context: &mut Context,
    ) -> Fallible<Value> {
        let strategy = read_strategy(strategy, self.first().actions(LEADER), call.span(), context)
            .map_err(|fault| call.blame(GameArgument::Strategy, fault))?;
        let respond_as = |kind: &FollowerType| {
            commitment::respond(&kind.game, strategy.clone(), options.follower)
        };
        Ok(Value::solution(TypedSolution {
            commitments: TypedCommitment(
                self.each()
                    .iter()
                    .map(respond_as)
                    .collect::<Result<_, _>>()?,
            ),
            types: self,
            precision: options.precision(),
        }))
    }

    fn maximin(self: Arc<Self>, options: SolveOptions, watch: &Watch) -> Fallible<Value> {
        Ok(Value::solution(TypedSolution {
            commitments: commitment::maximin_types(&self, options, watch)?,
            types: self,
            precision: options.precision(),
        }))
    }

    fn threshold_curve(self: Arc<Self>, watch: &Watch) -> Fallible<Vec<ThresholdInterval>> {
        self.strategic_form()?.threshold_curve(watch)
    }
}
