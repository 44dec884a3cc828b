//! Commitment when the follower breaks ties against the leader.
//!
//! Actions that are equal in B form a class, and the leader must count on its worst member. Only a
//! class that some strategy makes strictly best can be induced; the value is then a supremum.

use super::class::{CONTENTION, Contender, class_optimum, classes, is_inducible};
use super::multiple::column_maximum;
use super::response_model::{Problem, ResponseModel};
use super::{Bimatrix, Commitment, Method, Options, Ties, attainment, best_response, pure};
use crate::base::watch::Watch;
use crate::theory::error::SolveError;
use crate::theory::game::Game;
use crate::theory::lp::{Backend, Explicit, LpError, Mix, Program, Solver, Worth};
use crate::theory::number::Rational;

pub struct Pessimistic;

impl ResponseModel for Pessimistic {
    fn name(&self) -> &'static str {
        "pessimistic ties"
    }

    fn respond(&self, matrices: Bimatrix, strategy: Mix) -> Commitment {
        best_response::respond(matrices, strategy, Ties::Pessimistic)
    }

    fn best_mixed(&self, problem: &Problem) -> Result<Commitment, SolveError> {
        match problem.method {
            Method::Bounded | Method::MultiLp => {
                problem.maximise(Backend::Dense, |solver| Ok(supremum(problem.matrices, solver)?))
            }
            Method::SingleLp => Err(SolveError::SingleLpUndefined),
        }
    }

    fn best_pure(&self, matrices: Bimatrix) -> Commitment {
        pure::pessimistic(matrices).commitment()
    }
}

/// Tries the classes by falling upper bound, and keeps all that come close to the best.
fn supremum(matrices: Bimatrix, solver: &Solver) -> Result<Commitment, LpError> {
    let ceiling = |class: &[usize]| {
        let maxima = class.iter().map(|&member| column_maximum(matrices.leader, member, solver));
        maxima.min_by(Worth::compare).unwrap_or(Worth::LEAST)
    };
    let mut classes: Vec<_> =
        classes(matrices.follower).into_iter().map(|class| (ceiling(&class), class)).collect();
    classes.sort_by(|a, b| b.0.compare(&a.0));
    let margin = match solver.is_exact() {
        // Any positive margin keeps the exact ties.
        true => Worth::exactly(Rational::ONE / Rational::from(u128::MAX)),
        false => Worth::roughly(CONTENTION),
    };
    let (mut contenders, mut floor) = (Vec::new(), Worth::LEAST);
    for (ceiling, class) in &classes {
        if !ceiling.beats(&floor) {
            break;
        }
        if let Some(optimum) = class_optimum(matrices, class, &floor, solver)?
            && is_inducible(matrices.follower, class, solver)?
        {
            floor = std::cmp::max_by(floor, optimum.value.minus(&margin), Worth::compare);
            contenders.push(Contender { class, optimum });
        }
    }
    contenders.retain(|contender| contender.optimum.value.beats(&floor));
    attainment::settle(matrices, &contenders, solver.watch)
}

/// The pessimistic commitment, moved `margin` of the way to where its response is most strictly best.
pub fn safest_commitment(game: &Game, margin: f64, watch: &Watch) -> Result<Vec<f64>, SolveError> {
    let solver = &Solver::new(Backend::Dense, watch);
    Bimatrix::of(game, |matrices| {
        let options = Options { model: &Pessimistic, ..Options::default() };
        let Commitment { strategy, response, .. } = super::solve(game, options, watch)?;
        let (follower, rows) = (matrices.follower, matrices.follower.rows());
        let strategy = strategy.to_dense(rows);
        // Maximise t with every advantage at least t; (x, t) is scaled to sum to one.
        let mut program =
            Explicit::new((0..=rows).map(|variable| u8::from(variable == rows).into()).collect());
        for other in
            (0..follower.columns()).filter(|&other| follower.column(other).ne(follower.column(response)))
        {
            watch.check()?;
            program.require(
                follower
                    .exact_column_difference(response, other)
                    .into_iter()
                    .chain([Rational::NEG_ONE])
                    .collect(),
            );
        }
        if program.constraints() == 0 {
            return Ok(strategy);
        }
        let centre: Mix = solver.maximise_feasible(&program)?.mix.conditioned(|v| (v < rows).then_some(v));
        Ok(strategy
            .iter()
            .zip(centre.to_dense(rows))
            .map(|(edge, centre)| edge + margin * (centre - edge))
            .collect())
    })
}
