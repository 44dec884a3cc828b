//! Tests of the backends against one another, and of the certificates against
//! wrong answers.

use proptest::prelude::*;

use super::basis::{Inverted, Leaving, Multiplier};
use super::certificate::Certifier;
use super::tableau::Tableau;
use super::*;
use crate::base::watch::Watch;

fn program(costs: &[i32], rows: &[Vec<i32>]) -> Explicit {
    let exact = |row: &[i32]| {
        row.iter()
            .map(|&entry| Rational::from(entry) / Rational::from(3))
            .collect()
    };
    let mut program = Explicit::new(exact(costs));
    rows.iter()
        .for_each(|row| program.require(exact(&row[..costs.len()])));
    program
}

fn value(program: &Explicit, backend: Backend) -> Option<f64> {
    let optimum = Solver::new(backend, &Watch::default())
        .maximise(program)
        .unwrap();
    optimum.map(|optimum| optimum.value.float)
}

#[test]
fn each_float_backend_proves_a_generic_program_by_itself() {
    let program = program(&[3, 1, 0], &[vec![-2, 1, 3], vec![1, 2, -1]]);
    let watch = Watch::default();
    let answers = [
        dense::improve(&program, f64::NEG_INFINITY, &mut Extra::Nothing, &watch),
        good_lp::improve(&program, f64::NEG_INFINITY, &watch),
    ];
    for answer in answers {
        assert!((answer.unwrap().optimum.unwrap().value.float - 0.6).abs() < 1e-15);
    }
}

#[test]
fn a_violation_below_every_tolerance_still_counts() {
    let mut program = Explicit::new(vec![Rational::ONE, Rational::ZERO]);
    program.require(vec![
        Rational::NEG_ONE / Rational::from(10_u128.pow(30)),
        Rational::NEG_ONE,
    ]);
    for backend in [Backend::Dense, Backend::GoodLp, Backend::Exact] {
        assert_eq!(value(&program, backend), None, "{backend:?}");
    }
}

/// The tableau after each constraint has been made to bind by bringing in a
/// variable.
fn tableau_at(program: &Explicit, pivots: &[(usize, usize)]) -> Tableau {
    let (mut tableau, mut costs) = (Tableau::default(), vec![0.0; program.variables()]);
    program.costs(&mut costs);
    tableau.start(&costs);
    for &(constraint, variable) in pivots {
        program.row(constraint, &mut tableau.pivot_row);
        tableau.substitute();
        tableau.pivot(Leaving::Constraint(constraint), variable);
    }
    tableau
}

/// The strategy that the certificate accepts from a tableau.
fn accepted(program: &Explicit, tableau: &Tableau) -> Option<Vec<f64>> {
    let (mut certifier, mut point) = (Certifier::default(), Vec::new());
    certifier.load(program);
    tableau.point(&mut point);
    let vertex = certifier.vertex(
        program,
        tableau,
        &mut point,
        &mut vec![0.0; program.constraints()],
    )?;
    Some(vertex.optimum.mix.to_dense(program.variables()))
}

#[test]
fn the_certificate_rejects_an_infeasible_vertex() {
    let program = program(
        &[3, 1, 0],
        &[
            vec![-2, 1, 3],
            vec![1, 2, -1],
            vec![-1, -3, 4],
            vec![1, 1, 2],
        ],
    );
    assert!((accepted(&program, &tableau_at(&program, &[(0, 2)])).unwrap()[0] - 0.6).abs() < 1e-15);
    for wrong in [&[][..], &[(0, 1)], &[(2, 2)], &[(3, 2)]] {
        assert_eq!(
            accepted(&program, &tableau_at(&program, wrong)),
            None,
            "{wrong:?}"
        );
    }
}

#[test]
fn the_certificate_trusts_nothing_in_the_tableau() {
    let near = |entry: i32| program(&[3, 0], &[vec![-2_000_000, entry]]);
    let truth = near(3_000_000);
    // Each tableau belongs to another program, as if it had drifted: a little,
    // far, or to the wrong sign.
    for entry in [3_000_001, 3_100_000, 9_000_000, 100, -1_000_000] {
        let found = accepted(&truth, &tableau_at(&near(entry), &[(0, 1)]));
        assert!(
            found
                .as_ref()
                .is_none_or(|found| (found[0] - 0.6).abs() < 1e-10),
            "{entry}: {found:?}"
        );
        assert_eq!(found.is_some(), entry == 3_000_001);
    }
}

#[test]
fn wrong_multipliers_give_no_false_bound() {
    let program = program(&[3, 1, 0], &[vec![-2, 1, 3], vec![1, 2, -1]]);
    let mut certifier = Certifier::default();
    certifier.load(&program);
    for (first, second) in (-10..40).flat_map(|first| (-10..10).map(move |second| (first, second)))
    {
        let multipliers = [(0, first), (1, second)].map(|(constraint, tenths)| Multiplier {
            constraint,
            amount: f64::from(tenths) / 10.0,
        });
        assert!(certifier.upper_bound(&program, &multipliers) >= 0.6);
        assert!(!certifier.proves_infeasible(&program, &multipliers));
    }
}

#[test]
fn a_tiny_weight_is_found_to_ten_digits_in_floats() {
    let program = program(&[3, 0], &[vec![-7, 2_000_000_000 / 3]]);
    let proof = dense::improve(
        &program,
        f64::NEG_INFINITY,
        &mut Extra::Nothing,
        &Watch::default(),
    );
    let tiny = proof.unwrap().optimum.unwrap().mix.weights[1].amount;
    assert!((tiny / (7.0 / 666_666_673.0) - 1.0).abs() < 1e-15);
}

#[test]
fn only_a_strict_optimum_is_called_unique() {
    let is_unique = |costs: &[i32]| {
        let (program, watch) = (program(costs, &[vec![-2, 1, 3]]), Watch::default());
        let proof = dense::improve(&program, f64::NEG_INFINITY, &mut Extra::Uniqueness, &watch);
        proof.unwrap().optimum.unwrap().is_unique
    };
    assert!(is_unique(&[5, 1, 0]));
    assert!(!is_unique(&[5, 2, 0]));
}

proptest! {
    #![proptest_config(crate::theory::testing::seeded(400))]

    /// Lifting finds a planted solution, and notices when a repeated equation
    /// makes the system singular.
    #[test]
    fn lifting_finds_long_fractions(seed: u64, size in 1_usize..9, words in 1_usize..4) {
        let stream = &mut crate::theory::testing::stream(seed);
        let mut long = |words| {
            (0..words).fold(IBig::ZERO, |sum, _| (sum << 40) + stream.integer(-1 << 40, 1 << 40))
        };
        let numerators: Vec<IBig> = (0..size).map(|_| long(3)).collect();
        let denominator = long(2).sqr() + 1_u8;
        let rows: Vec<Vec<IBig>> = (0..size).map(|_| (0..size).map(|_| long(words)).collect()).collect();
        let equation = |row: &Vec<IBig>| lifting::WholeEquation {
            constant: row.iter().zip(&numerators).map(|(a, x)| a * x).sum(),
            terms: (row.iter().enumerate())
                .map(|(unknown, entry)| lifting::WholeTerm { unknown, coefficient: entry * &denominator })
                .collect(),
        };
        let mut system: Vec<_> = rows.iter().map(equation).collect();
        let found = lifting::solve(&system, &Watch::default()).unwrap().unwrap();
        for (found_numerator, numerator) in found.numerators.iter().zip(&numerators) {
            prop_assert_eq!(found_numerator * &denominator, numerator * &found.denominator);
        }
        system[size - 1] = equation(&rows[0]);
        prop_assert_eq!(lifting::solve(&system, &Watch::default()).unwrap().is_none(), size > 1);
    }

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

/// The tableau behaves as the example in its module's header says.
#[test]
fn one_pivot_solves_the_worked_example() {
    let mut tableau = Tableau::default();
    tableau.start(&[4.0, 3.0]);
    assert_eq!(
        (tableau.row(0), &tableau.reduced_costs[..]),
        (&[1.0, -1.0][..], &[4.0, -1.0][..])
    );
    tableau.pivot_row.copy_from_slice(&[-1.0, 1.0]);
    tableau.substitute();
    assert_eq!(tableau.pivot_row, [-1.0, 2.0]);
    tableau.pivot(Leaving::Constraint(0), tableau.entering().unwrap());
    assert_eq!(
        [tableau.row(0), tableau.row(1), &tableau.reduced_costs],
        [[0.5, -0.5], [0.5, 0.5], [3.5, -0.5]]
    );
}
