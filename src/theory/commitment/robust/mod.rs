//! The robust Stackelberg equilibrium (Gan, Han, Wu and Xu, 2023): the follower
//! may pick any action that is less than a margin short of its best, and picks
//! the worst of them for the leader.

mod margin;
mod region;
mod search;

pub use margin::Margin;

use super::best_response::{Standings, choose};
use super::response_model::{Behaviour, CommitmentProblem, ResponseModel};
use super::{Bimatrix, Commitment, Method, Options, Ties, maximin};
use crate::theory::error::SolveError;
use crate::theory::game::Objective;
use crate::theory::lp::{Backend, Mix};
use crate::theory::number::Rational;
use crate::theory::numeric::greatest;

pub struct Robust {
    /// Positive, and in the follower's own units.
    pub margin: Rational,
}

impl ResponseModel for Robust {
    fn name(&self) -> &'static str {
        "robust commitments"
    }

    fn respond(&self, matrices: Bimatrix, strategy: Mix) -> Commitment {
        let margin = Margin::new(&self.margin, matrices.follower);
        let standings = Standings::new(matrices.follower, &strategy);
        let is_near = |&action: &usize| match standings.behind[action] - margin.float {
            excess if excess.abs() > standings.error => excess < 0.0,
            _ => {
                let behind = standings.exactly_behind(action);
                margin.admits(&behind, &standings.doubt(action, &behind))
            }
        };
        let near = (0..standings.behind.len()).filter(is_near).collect();
        choose(matrices, strategy, near, Ties::Pessimistic)
    }

    fn best_mixed(&self, problem: &CommitmentProblem) -> Result<Commitment, SolveError> {
        if problem.method == Method::SingleLp {
            return Err(SolveError::SingleLpUndefined);
        }
        let matrices = problem.matrices;
        let margin = Margin::new(&self.margin, matrices.follower);
        if admits_everything(&margin, matrices.follower) {
            let options = Options {
                backend: problem.backend,
                ..Options::default()
            };
            let mut found = maximin(problem.game, options, problem.watch)?;
            found.best_responses = (0..matrices.follower.columns()).collect();
            return Ok(found);
        }
        let pure = self.best_pure(matrices);
        let cell = pure.cells(matrices.leader.columns()).weights[0].at;
        // The program measures values from the least, so a penalty blurs them
        // all.
        let usual = match matrices.leader.is_well_scaled() {
            true => Backend::Dense,
            false => Backend::Exact,
        };
        problem.maximise(usual, |solver| {
            let lower_bound = solver.value_at(matrices.leader, cell);
            Ok(
                match search::improve(matrices, &margin, lower_bound, solver)? {
                    Some(strategy) => self.respond(matrices, strategy),
                    None => pure.clone(),
                },
            )
        })
    }

    fn behaviour(&self) -> Option<Behaviour<'_>> {
        Some(Behaviour::Robust {
            margin: &self.margin,
        })
    }
}

/// Whether the margin is clearly wider than every row.
fn admits_everything(margin: &Margin, follower: &Objective) -> bool {
    let error = 4.0 * (follower.data_error() + f64::EPSILON * follower.size());
    (0..follower.rows())
        .map(|row| follower.row(row))
        .all(|row| {
            let best = greatest(row);
            row.iter().all(|value| best - value + error < margin.float)
        })
}
