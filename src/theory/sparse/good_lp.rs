//! Solves a linear program through good_lp, as an independent check on
//! [`super::ActiveSet`]. It gives no duals, and starts afresh each time.

use good_lp::{
    Expression, ProblemVariables, ResolutionError, Solution, SolverModel, WithTimeLimit, variable,
};

use super::active_set::ProgramStatus;
use super::program::SparseProgram;
use crate::base::watch::{Stopped, Watch};
use crate::theory::lp::outside::{engine, run_guarded};

/// Maximises the linear part of the objective. If there is an optimum, every
/// entry's value is written to `values`.
pub fn solve_with_good_lp(
    program: &SparseProgram,
    values: &mut [f64],
    watch: &Watch,
) -> Result<ProgramStatus, Stopped> {
    if program.bounds.iter().any(|it| it.low > it.high) {
        return Ok(ProgramStatus::Infeasible);
    }
    let copy = program.clone();
    let work = move |seconds| Some(run(&copy, seconds));
    Ok(match run_guarded(program.matrix.len(), watch, work)? {
        Some(Ok(point)) => {
            values.fill(0.0);
            values[..point.len()].copy_from_slice(&point);
            for it in &program.matrix {
                values[point.len() + it.row] += it.value * point[it.column];
            }
            ProgramStatus::Optimal
        }
        Some(Err(ResolutionError::Infeasible)) => ProgramStatus::Infeasible,
        Some(Err(ResolutionError::Unbounded)) => ProgramStatus::Unbounded,
        Some(Err(_)) | None => ProgramStatus::Stalled,
    })
}

fn run(program: &SparseProgram, seconds: Option<f64>) -> Result<Vec<f64>, ResolutionError> {
    let (own_bounds, row_bounds) = program.bounds.split_at(program.variables());
    let mut problem = ProblemVariables::new();
    let unknowns: Vec<_> = (own_bounds.iter())
        .map(|it| problem.add(variable().min(it.low).max(it.high)))
        .collect();
    let costs = unknowns.iter().zip(&program.linear);
    let objective: Expression = costs.map(|(&unknown, &cost)| cost * unknown).sum();
    let mut model = problem.maximise(objective).using(engine);
    if let Some(seconds) = seconds {
        model = model.with_time_limit(seconds);
    }
    let mut rows = vec![Expression::default(); row_bounds.len()];
    for it in &program.matrix {
        rows[it.row].add_mul(it.value, unknowns[it.column]);
    }
    for (row, bounds) in rows.into_iter().zip(row_bounds) {
        if bounds.is_fixed() {
            model.add_constraint(row.eq(bounds.low));
            continue;
        }
        if bounds.low.is_finite() {
            model.add_constraint(row.clone().geq(bounds.low));
        }
        if bounds.high.is_finite() {
            model.add_constraint(row.leq(bounds.high));
        }
    }
    let solution = model.solve()?;
    Ok(unknowns.iter().map(|&it| solution.value(it)).collect())
}
