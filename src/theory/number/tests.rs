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
    fn a_float_survives_becoming_exact(float in prop_oneof![-1e3..1e3, prop::num::f64::NORMAL, prop::num::f64::SUBNORMAL]) {
        let exact = Number::Float(float).to_exact();
        prop_assert!(exact.is_exact());
        prop_assert_eq!(exact.to_f64(), float);
    }
}
