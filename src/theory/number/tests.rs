//! Property tests of [`Number`] and [`ExactSum`] against big rationals.

use proptest::prelude::*;

use super::*;
use crate::theory::testing::seeded;

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn small_numbers_agree_with_big_ones(a: i64, b in 1..i64::MAX, c: i64, d in 1..i64::MAX, shift in 0_u32..63) {
        let [x, y] = [(a >> shift, b), (c, i64::max(d >> shift, 1))]
            .map(|(top, bottom)| Number::ratio(top.into(), bottom.into()));
        let (p, q) = (x.to_rational(), y.to_rational());
        prop_assert_eq!(x.to_f64(), nearest_float(&p));
        prop_assert_eq!(x.compare(&y), p.cmp(&q));
        prop_assert_eq!(x.minus(&y).unwrap().to_rational(), &p - &q);
        prop_assert_eq!(x.over(&y).unwrap().to_rational(), &p / &q);
        prop_assert_eq!(
            x.modulo(&y).unwrap().to_rational(),
            &p - Rational::from((&p / &q).floor()) * &q
        );
        prop_assert_eq!(Number::parse(&x.lossless()).unwrap().to_rational(), p);
    }

    #[test]
    fn a_long_sum_is_exact(terms in prop::collection::vec((-1e3..1e3_f64, -45..25, any::<i64>(), 0..200_i128), 0..60)) {
        let (mut sum, mut truth) = (ExactSum::default(), Rational::ZERO);
        for (float, exponent, times, bottom) in terms {
            let number = match bottom {
                ..120 => Number::Float(float * 10_f64.powi(exponent)),
                _ => Number::ratio(exponent.into(), bottom),
            };
            sum.add_number(&number, &times.into());
            truth += number.to_rational() * Rational::from(times);
        }
        prop_assert_eq!(sum.total(), truth);
    }

    #[test]
    fn a_float_survives_becoming_exact(float in prop_oneof![-1e3..1e3, prop::num::f64::NORMAL, prop::num::f64::SUBNORMAL]) {
        let exact = Number::Float(float).to_exact();
        prop_assert!(exact.is_exact());
        prop_assert_eq!(exact.to_f64(), float);
    }
}
