//! The best plan in which the types attack given targets.

use super::objectives::SecurityObjectives;
use super::program::CoverageProgram;
use crate::theory::lp::{LpError, ObjectiveValue, Solver};
use crate::theory::security::coverage::Share;
use crate::theory::security::plan::{Attack, SecurityCommitment};

/// A plan, with its value in the defender's weighted objective.
pub struct ValuedPlan {
    pub plan: SecurityCommitment,
    pub value: ObjectiveValue,
}

impl ValuedPlan {
    /// Returns the best plan in which each type attacks its entry of `targets`.
    /// Returns `None` if no coverage makes those the types' best targets and is
    /// worth more than `rival`.
    pub fn best_for(
        objectives: &SecurityObjectives,
        targets: &[usize],
        rival: Option<&ObjectiveValue>,
        solver: &Solver,
    ) -> Result<Option<Self>, LpError> {
        let program = CoverageProgram::new(objectives, targets.iter().map(|&target| [target]));
        let Some(optimum) = program.improve(rival, solver)? else {
            return Ok(None);
        };
        let targets_in = || 0..objectives.targets();
        let attack = |(kind, &target): (usize, &usize)| {
            let is_best =
                |&other: &usize| other == target || program.is_best(&optimum, kind, other);
            Attack::on(target, targets_in().filter(is_best).collect())
        };
        let mut coverage = program.coverage(&optimum.mix);
        for target in targets_in().filter(|&target| program.is_surely_covered(&optimum, target)) {
            coverage.shares[target] = Share::ALWAYS;
        }
        let plan = SecurityCommitment::of_types(
            coverage,
            targets.iter().enumerate().map(attack).collect(),
        );
        Ok(Some(Self {
            plan,
            value: optimum.value,
        }))
    }

    pub fn targets(&self) -> Vec<usize> {
        self.plan
            .attacks
            .iter()
            .map(|attack| attack.target)
            .collect()
    }
}
