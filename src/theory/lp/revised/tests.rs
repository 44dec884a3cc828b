//! Tests each way of reaching a basis against pivots in big integers from a
//! cold start.

use dashu_base::Abs;
use proptest::prelude::*;

use super::extended::DoubleDoubleProgram;
use super::*;
use crate::base::watch::Watch;
use crate::theory::lp::basis::{Basic, Termination};
use crate::theory::lp::certificate::upper_bound;
use crate::theory::lp::coefficients::Floats;
use crate::theory::lp::{Explicit, Extra, Optimum, exact};
use crate::theory::number::{Rational, nearest_float};
use crate::theory::numeric::{DoubleDouble, Real};
use crate::theory::testing::{seeded, stream};

/// Returns a random program of small whole numbers, which tie all the time.
/// Some of them are then moved by `nudge`.
fn program(seed: u64, nudge: &Rational) -> Explicit {
    let stream = &mut stream(seed);
    let (variables, constraints) = (2 + stream.position(14), stream.position(20));
    let mut row = || -> Vec<Rational> {
        let mut entry = || {
            Rational::from(stream.integer(-2, 2)) + nudge * Rational::from(stream.integer(-1, 1))
        };
        (0..variables).map(|_| entry()).collect()
    };
    let mut program = Explicit::new(row());
    (0..constraints).for_each(|_| program.require(row()));
    program
}

fn power_of_ten(exponent: u32) -> Rational {
    Rational::ONE / Rational::from(10_u128.pow(exponent))
}

fn value(optimum: Option<&Optimum>) -> Option<Rational> {
    optimum.map(|optimum| *optimum.value.exact.clone().unwrap())
}

fn truth(program: &Explicit) -> Option<Rational> {
    value(
        exact::pivot(program, None, &[], Extra::Nothing, &Watch::default())
            .unwrap()
            .as_ref(),
    )
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn both_precisions_end_at_the_optimum(seed: u64) {
        let (program, watch) = (program(seed, &Rational::ZERO), &Watch::default());
        let extended = DoubleDoubleProgram::new(&program, watch).unwrap();
        let coarse = solve(&Floats(&program), 1e-10, f64::NEG_INFINITY, watch).unwrap();
        let fine = solve(&extended, 1e-10, f64::NEG_INFINITY, watch).unwrap();
        for (termination, multipliers) in [
            (coarse.termination, coarse.multipliers),
            (fine.termination, fine.multipliers),
        ] {
            match truth(&program) {
                Some(truth) => {
                    prop_assert_eq!(termination, Termination::Optimal);
                    let excess = upper_bound(&program, &multipliers) - nearest_float(&truth);
                    prop_assert!((0.0..1e-11).contains(&excess), "{excess}");
                }
                None => prop_assert_eq!(termination, Termination::Infeasible),
            }
        }
    }

    #[test]
    fn a_product_and_its_reciprocal_keep_thirty_digits(top in 1..i64::MAX, bottom in 1..i64::MAX) {
        let ratio = Rational::from(top) / Rational::from(bottom);
        let extended = DoubleDouble::nearest(&ratio);
        let one = extended * extended * DoubleDouble::nearest(&ratio.sqr()).reciprocal();
        prop_assert!((one - DoubleDouble::of(1.0)).float().abs() < 1e-30);
        let rounding = (&ratio - Rational::try_from(extended.float()).unwrap()).abs();
        let kept = (extended - DoubleDouble::of(extended.float())).float().abs();
        prop_assert_eq!(kept, nearest_float(&rounding));
    }
}

/// Refinement may give up on ties broken in the 20th digit, but only rarely.
#[test]
fn refinement_is_exact_from_any_basis() {
    let (watch, mut given_up) = (&Watch::default(), 0);
    for seed in 0..600 {
        let nudges = [
            Rational::ZERO,
            power_of_ten(9),
            power_of_ten(14),
            power_of_ten(20),
        ];
        let program = program(seed, &nudges[seed as usize % nudges.len()]);
        let start = [Basic {
            variable: 1,
            binding: None,
        }];
        match refine(
            &program,
            &start,
            None,
            Optimality::Exact,
            &mut Extra::Nothing,
            watch,
        ) {
            Ok(proof) => assert_eq!(value(proof.optimum.as_deref()), truth(&program), "{seed}"),
            Err(_) => given_up += 1,
        }
    }
    assert!(given_up < 12, "{given_up}");
}
