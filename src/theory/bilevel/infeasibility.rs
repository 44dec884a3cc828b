//! Finds out whose constraints rule out every commitment.
//!
//! The constraints are imposed in three groups: the leader's on its own
//! decisions, the follower's, and the leader's others. Within a group they are
//! imposed a line at a time, and the first line that leaves no point is blamed.

use super::case::CaseConstraint;
use super::error::{BilevelError, Obstacle};
use super::leader_program::ProgramForm;
use super::model::CaseModel;
use super::problem::BilevelProblem;
use crate::base::watch::Stopped;
use crate::theory::game::FOLLOWER;
use crate::theory::smooth::Design;
use crate::theory::sparse::Bounds;

/// A set of constraints is taken to be infeasible if this many samples all fail
/// to reach it.
const SAMPLES: usize = 24;

impl BilevelProblem<'_> {
    /// Returns the error for a game in which no play was found. It describes
    /// the case that comes nearest to being feasible.
    pub(super) fn explain_infeasibility(&self) -> Result<BilevelError, Stopped> {
        let mut nearest = (Obstacle::Leader, None);
        for choice in self.leader_choices() {
            for (position, case) in self.cases[choice].iter().enumerate() {
                self.watch.check()?;
                nearest = nearest.max(CaseModel::new(self, case, position).first_obstacle());
            }
        }
        let (obstacle, line) = nearest;
        Ok(BilevelError::Infeasible { obstacle, line })
    }
}

impl CaseModel<'_> {
    fn first_obstacle(&mut self) -> (Obstacle, Option<usize>) {
        let group = |it: &CaseConstraint| match it.player {
            FOLLOWER => (Obstacle::Follower, it.line),
            _ if self.involves_follower(it.margin) => (Obstacle::Both, it.line),
            _ => (Obstacle::Leader, it.line),
        };
        let groups: Vec<(Obstacle, usize)> = self.case.constraints.iter().map(group).collect();
        let mut order = groups.clone();
        order.sort_unstable();
        order.dedup();
        let feasible = order.partition_point(|&last| self.is_feasible(&|it| groups[it] <= last));
        match order.get(feasible) {
            Some(&(obstacle, line)) => (obstacle, Some(line)),
            None => {
                let mut own = self.case.constraints.iter().zip(&groups);
                let coupling = own.find(|(_, group)| group.0 == Obstacle::Both);
                (Obstacle::Responses, coupling.map(|it| it.0.line))
            }
        }
    }

    /// Whether a point is found that meets the constraints that `is_imposed`
    /// picks by their positions.
    fn is_feasible(&mut self, is_imposed: &dyn Fn(usize) -> bool) -> bool {
        let (design, count) = (
            Design::new(self.bounds.len(), SAMPLES, 0),
            self.case.constraints.len(),
        );
        (0..SAMPLES).any(|sample| {
            let point = self.sample(&design, sample);
            let relaxation = self.program(ProgramForm::HighPoint);
            let (mut bounds, first) = (
                relaxation.bounds(&[], [None; 2]),
                relaxation.program.variables(),
            );
            for constraint in (0..count).filter(|&it| !is_imposed(it)) {
                bounds[first + constraint] = Bounds::FREE;
            }
            let start = relaxation.start_at(&point, &[]);
            relaxation.program.project(&start, &bounds).is_some()
        })
    }
}
