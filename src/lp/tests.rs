use proptest::prelude::*;

use super::*;

fn program(costs: &[i32], rows: &[Vec<i32>]) -> Explicit {
    let exact = |row: &[i32]| row.iter().map(|&entry| Rational::from(entry) / Rational::from(3)).collect();
    let mut program = Explicit::new(exact(costs));
    rows.iter().for_each(|row| program.require(exact(&row[..costs.len()])));
    program
}

fn value(program: &Explicit, backend: Backend) -> Option<f64> {
    let optimum = Solver { backend, watch: &Watch::default() }.maximise(program).unwrap();
    optimum.map(|optimum| optimum.value.float)
}

#[test]
fn each_float_backend_proves_a_generic_program_by_itself() {
    let program = program(&[3, 1, 0], &[vec![-2, 1, 3], vec![1, 2, -1]]);
    let watch = Watch::default();
    let answers = [
        dense::improve(&program, f64::NEG_INFINITY, None, &watch),
        general::improve(&program, f64::NEG_INFINITY, &watch),
    ];
    for answer in answers {
        assert!((answer.unwrap().unwrap().value.float - 0.6).abs() < 1e-15);
    }
}

#[test]
fn a_violation_below_every_tolerance_still_counts() {
    let mut program = Explicit::new(vec![Rational::ONE, Rational::ZERO]);
    program.require(vec![Rational::NEG_ONE / Rational::from(10_u128.pow(30)), Rational::NEG_ONE]);
    for backend in [Backend::Dense, Backend::GoodLp, Backend::Exact] {
        assert_eq!(value(&program, backend), None, "{backend:?}");
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(400))]

    #[test]
    fn backends_agree_on_degenerate_programs(
        costs in prop::collection::vec(-2..3, 1..8),
        rows in prop::collection::vec(prop::collection::vec(-2..3, 8), 0..9),
    ) {
        let program = program(&costs, &rows);
        let truth = value(&program, Backend::Exact);
        for backend in [Backend::Dense, Backend::GoodLp] {
            let found = value(&program, backend);
            prop_assert_eq!(found.is_some(), truth.is_some());
            prop_assert!((found.unwrap_or(0.0) - truth.unwrap_or(0.0)).abs() < 1e-10);
        }
    }
}
