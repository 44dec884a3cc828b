//! Checks the active-set method by its optimality conditions, which are worked
//! out here from the program alone, and against good_lp.

use super::*;
use crate::base::stream::{Stream, StreamKey};
use crate::base::watch::Watch;

/// Draws a small program in whole numbers, which makes it degenerate as often
/// as not. `squares` is the rank of its concave quadratic part.
fn random_program(stream: &mut Stream, squares: usize) -> SparseProgram {
    let mut draw = |low, high| stream.integer(low, high) as f64;
    let (variables, mut program) = (draw(1, 12) as usize, SparseProgram::default());
    for _ in 0..variables {
        let low = draw(-3, 0);
        program.add_variable(draw(-5, 5), Bounds::new(low, low + draw(0, 8)));
    }
    for _ in 0..draw(0, 10) as usize {
        let terms: Vec<f64> = (0..variables).map(|_| draw(-3, 3) * draw(0, 1)).collect();
        let side = draw(-3, 1);
        let bounds = match draw(0, 5) as usize {
            0 => Bounds::at(side),
            1 => Bounds::new(side, side + 4.0),
            _ => Bounds::new(side, f64::INFINITY),
        };
        program.add_row(terms.into_iter().enumerate(), bounds);
    }
    for _ in 0..squares {
        let factor: Vec<f64> = (0..variables).map(|_| draw(-2, 2)).collect();
        for (row, column) in (0..variables * variables).map(|it| (it / variables, it % variables)) {
            let value = -factor[row] * factor[column];
            program.quadratic.push(Coefficient { row, column, value });
        }
    }
    program
}

/// Asserts the Karush–Kuhn–Tucker conditions, which prove a concave program's
/// optimum.
fn assert_optimal(solver: &ActiveSet) {
    let (program, values, duals) = (&solver.program, &solver.values, &solver.reduced_costs);
    let count = program.variables();
    let (mut rows, mut slopes) = (vec![0.0; program.rows()], program.linear.clone());
    for it in &program.quadratic {
        slopes[it.row] += it.value * values[it.column];
    }
    for it in &program.matrix {
        rows[it.row] += it.value * values[it.column];
        slopes[it.column] -= it.value * duals[count + it.row];
    }
    let entries = values[..count].iter().chain(&rows);
    let slopes = slopes.iter().chain(&duals[count..]);
    for ((&value, &slope), bounds) in entries.zip(slopes).zip(&program.bounds) {
        assert!(bounds.violation(value) < 1e-8, "{program:?}");
        assert!(slope < 1e-8 || bounds.high - value < 1e-8, "{program:?}");
        assert!(slope > -1e-8 || value - bounds.low < 1e-8, "{program:?}");
    }
}

/// Solves, and compares the result with good_lp's. Returns whether the program
/// has an optimum.
fn solve_and_check(solver: &mut ActiveSet) -> bool {
    let mut theirs = solver.values.clone();
    let expected = solve_with_good_lp(&solver.program, &mut theirs, &Watch::default());
    let status = solver.solve();
    assert_eq!(Ok(status), expected, "{:?}", solver.program);
    if status == ProgramStatus::Optimal {
        assert_optimal(solver);
        assert!(solver.objective() > solver.program.objective(&theirs) - 1e-7);
    }
    status == ProgramStatus::Optimal
}

#[test]
fn linear_and_concave_programs_are_solved_cold_and_warm() {
    let (mut stream, mut solved) = (Stream::new(StreamKey::of_seed(1, 0)), 0);
    for case in 0..3000 {
        let mut solver = ActiveSet::new(random_program(&mut stream, case % 4 * 2), 1e-10);
        if !solve_and_check(&mut solver) {
            continue;
        }
        let (start, bounds) = (solver.warm_start(), solver.program.bounds.clone());
        for _ in 0..2 {
            let entry = stream.position(bounds.len());
            solver.program.bounds.clone_from(&bounds);
            solver.program.bounds[entry] = Bounds::at(bounds[entry].low);
            solver.restore(&start);
            solved += usize::from(solve_and_check(&mut solver));
        }
    }
    assert!(solved > 1000, "only {solved} programs were feasible");
}

#[test]
fn scaling_undoes_wild_units() {
    let mut stream = Stream::new(StreamKey::of_seed(2, 0));
    for case in 0..1000 {
        let mut plain = ActiveSet::new(random_program(&mut stream, case % 2), 1e-10);
        let mut wild = plain.program.clone();
        let units: Vec<f64> = (wild.bounds.iter())
            .map(|_| libm::exp2(stream.integer(-25, 25) as f64))
            .collect();
        let count = wild.variables();
        for (entry, &unit) in units.iter().enumerate() {
            wild.bounds[entry] = wild.bounds[entry].relative_to(0.0, unit);
        }
        (wild.linear.iter_mut().zip(&units)).for_each(|(cost, unit)| *cost *= unit);
        (wild.matrix.iter_mut())
            .for_each(|it| it.value *= units[it.column] / units[count + it.row]);
        (wild.quadratic.iter_mut()).for_each(|it| it.value *= units[it.column] * units[it.row]);
        Scaling::apply(&mut wild);
        let mut scaled = ActiveSet::new(wild, 1e-10);
        let status = plain.solve();
        assert_eq!(scaled.solve(), status, "case {case}");
        if status == ProgramStatus::Optimal {
            let difference = scaled.objective() - plain.objective();
            assert!(difference.abs() < 1e-6, "case {case}: {difference}");
        }
    }
}

#[test]
fn an_unbounded_program_is_recognised() {
    let mut program = SparseProgram::default();
    program.add_variable(1.0, Bounds::NOT_NEGATIVE);
    program.add_variable(0.0, Bounds::FREE);
    program.add_row([(0, 1.0), (1, -1.0)].into_iter(), Bounds::at(1.0));
    let status = ActiveSet::new(program, 1e-10).solve();
    assert_eq!(status, ProgramStatus::Unbounded);
}
