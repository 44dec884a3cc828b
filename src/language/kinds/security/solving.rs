//! Hands a security game to the solvers that work on its compact form, which
//! has payoffs for each target and not for each set of covered targets.

use std::sync::Arc;

use super::attackers::Attackers;
use super::coverage;
use super::model::SecurityModel;
use super::solution::SecuritySolution;
use crate::base::watch::Watch;
use crate::data::value::{Context, Fallible, GameArgument, GameCall, Solvable, Value};
use crate::theory::commitment::{SolveOptions, ThresholdInterval};
use crate::theory::lp::Precision;
use crate::theory::security::{self, SecurityCommitment, SecurityGame};

impl SecurityModel {
    #[inline]
    fn solution(&self, plan: SecurityCommitment, precision: Precision) -> Value {
        Value::solution(SecuritySolution::new(
            self.attackers.clone(),
            plan,
            precision,
        ))
    }
}

impl Solvable for SecurityModel {
    fn solve(
        self: Arc<Self>,
        options: SolveOptions,
        _: &dyn GameCall,
        context: &mut Context,
    ) -> Fallible<Value> {
        let plan = self.attackers.solve(options, &context.environment.watch)?;
        Ok(self.solution(plan, options.precision()))
    }

    fn respond(
        self: Arc<Self>,
        strategy: &Value,
        options: SolveOptions,
        call: &dyn GameCall,
        context: &mut Context,
    ) -> Fallible<Value> {
        let (attackers, precision) = (&self.attackers, options.precision());
        let coverage = coverage::read(strategy, attackers.targets(), attackers.resources())
            .map_err(|fault| call.blame(GameArgument::Strategy, fault))?;
        let watch = &context.environment.watch;
        let attack = |game: &SecurityGame| {
            security::respond(game, &coverage, options.follower, precision, watch)
        };
        let attacks = attackers
            .games()
            .iter()
            .map(attack)
            .collect::<Result<_, _>>()?;
        Ok(self.solution(SecurityCommitment::of_types(coverage, attacks), precision))
    }

    /// Solves the game whose attacker wants only to hurt the defender, and
    /// reports that plan in this game's own payoffs.
    fn maximin(self: Arc<Self>, options: SolveOptions, watch: &Watch) -> Fallible<Value> {
        let opposed = match &self.attackers {
            Attackers::Known(game) => Attackers::Known(game.opposed()?),
            Attackers::Types(types) => Attackers::Types(types.opposed()?),
        };
        Ok(self.solution(opposed.solve(options, watch)?, options.precision()))
    }

    fn threshold_curve(self: Arc<Self>, watch: &Watch) -> Fallible<Vec<ThresholdInterval>> {
        Ok(security::threshold_curve(self.single()?, watch)?)
    }
}
