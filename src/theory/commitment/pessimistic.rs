//! Commitment when the follower breaks ties against the leader.
//!
//! Actions that are equal in B form a class, and the leader must count on its
//! worst member. Only a class that some strategy makes strictly best can be
//! induced; the value is then a supremum.

use super::class::{ClassOptimum, TIE_MARGIN, class_optimum, classes, is_inducible};
use super::multiple_lps::column_maximum;
use super::problem::CommitmentProblem;
use super::region::column_maxima;
use super::screening::Screening;
use super::{
    Bimatrix, Commitment, Follower, Method, SolveOptions, Ties, attainment, constant_sum, pure,
};
use crate::base::watch::Watch;
use crate::theory::error::SolveError;
use crate::theory::game::Game;
use crate::theory::lp::{Backend, Explicit, LpError, Mix, ObjectiveValue, Program, Solver};
use crate::theory::number::Rational;

pub(super) fn best_mixed(problem: &CommitmentProblem) -> Result<Commitment, SolveError> {
    if problem.method == Method::SingleLp {
        return Err(SolveError::SingleLpUndefined);
    }
    let matrices = problem.matrices;
    problem.maximise(problem.proving_backend(), |solver| {
        if constant_sum::may_help(matrices)
            && let Some(found) = constant_sum::solve(matrices, Ties::Pessimistic, solver)?
        {
            return Ok(found);
        }
        Ok(supremum(matrices, solver)?)
    })
}

/// Finds the pessimistic value. Classes are tried by falling upper bound, and
/// all that come close to the best are kept, since any of them may attain it.
fn supremum(matrices: Bimatrix, solver: &Solver) -> Result<Commitment, LpError> {
    let upper_bound = |class: &[usize]| {
        let maxima = class
            .iter()
            .map(|&member| column_maximum(matrices.leader, member, solver));
        maxima
            .min_by(ObjectiveValue::compare)
            .unwrap_or(ObjectiveValue::NEG_INFINITY)
    };
    let mut classes: Vec<_> = classes(matrices.follower)
        .into_iter()
        .map(|class| (upper_bound(&class), class))
        .collect();
    classes.sort_by(|a, b| b.0.compare(&a.0));
    let screen = || {
        let maxima = column_maxima(matrices.leader);
        Screening::new(matrices, &maxima, pure::pessimistic(matrices).value, solver)
    };
    let screening = Screening::suits(matrices, solver)
        .then(screen)
        .transpose()?;
    if let Some(screening) = &screening {
        classes.sort_by_key(|(_, class)| !class.iter().all(|&j| screening.is_promising(j)));
    }
    let margin = match solver.is_exact() {
        // Any positive margin keeps the exact ties.
        true => ObjectiveValue::from_exact(Rational::ONE / Rational::from(u128::MAX)),
        false => ObjectiveValue::from_float(TIE_MARGIN),
    };
    let (mut candidates, mut lower_bound) = (Vec::new(), ObjectiveValue::NEG_INFINITY);
    for (upper_bound, class) in &classes {
        let is_ruled_out = |screening: &Screening| {
            (class.iter()).any(|&member| screening.rules_out(member, &lower_bound, solver))
        };
        if !upper_bound.exceeds(&lower_bound) || screening.as_ref().is_some_and(is_ruled_out) {
            continue;
        }
        if let Some(optimum) = class_optimum(matrices, class, &lower_bound, solver)?
            && is_inducible(matrices.follower, class, solver)?
        {
            lower_bound = std::cmp::max_by(
                lower_bound,
                optimum.value.minus(&margin),
                ObjectiveValue::compare,
            );
            candidates.push(ClassOptimum { class, optimum });
        }
    }
    candidates.retain(|candidate| candidate.optimum.value.exceeds(&lower_bound));
    attainment::decide(matrices, &candidates, solver.watch)
}

/// Returns the pessimistic commitment, moved the share `margin` of the way to
/// the strategy at which its response is most strictly best.
pub fn safest_commitment(game: &Game, margin: f64, watch: &Watch) -> Result<Vec<f64>, SolveError> {
    let solver = &Solver::new(Backend::Dense, watch);
    Bimatrix::of(game, |matrices| {
        let options = SolveOptions {
            follower: &Follower::PESSIMISTIC,
            ..SolveOptions::default()
        };
        let Commitment {
            strategy, response, ..
        } = super::solve(game, options, watch)?;
        let (follower, rows) = (matrices.follower, matrices.follower.rows());
        let strategy = strategy.to_dense(rows);
        // The program maximises t with every advantage at least t, where (x, t)
        // is scaled to sum to one.
        let mut program = Explicit::new(
            (0..=rows)
                .map(|variable| u8::from(variable == rows).into())
                .collect(),
        );
        for other in (0..follower.columns())
            .filter(|&other| follower.column(other).ne(follower.column(response)))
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
        let centre: Mix = solver
            .maximise_feasible(&program)?
            .mix
            .conditioned(|v| (v < rows).then_some(v));
        Ok(strategy
            .iter()
            .zip(centre.to_dense(rows))
            .map(|(edge, centre)| edge + margin * (centre - edge))
            .collect())
    })
}
