//! Weights beyond the range and precision of a double.

use std::cmp::Ordering;

use wta::semiring::*;

use crate::common::Rng;

fn power<W: Semiring>(base: W, exponent: usize) -> Wide<W> {
    (0..exponent).fold(Wide::one(), |product, _| product.times_weight(&base))
}

#[test]
fn long_products_neither_underflow_nor_overflow() {
    // 2^-100000 = 1.00099890379869…e-30103
    assert_eq!(power(Real(0.5), 100_000).to_string(), "1.0009989037987e-30103");
    assert_eq!(power(Viterbi(2.0), 2000).to_string(), "1.1481306952743e602");
    assert_eq!(power(Real(-0.5), 2001).to_string(), "-4.3549049081086e-603");
    let tiny = power(Real(0.5), 100_000);
    assert!((tiny.ln().unwrap() / (100_000.0 * 0.5f64.ln()) - 1.0).abs() < 1e-15);
    assert_eq!(tiny.times(&power(Real(2.0), 100_003)).narrow(), Some(Real(8.0)));
    assert_eq!(tiny.plus(&tiny), power(Real(0.5), 99_999));
    assert_eq!(tiny.compare(&Wide::zero()), Ordering::Greater);
    assert_eq!(tiny.compare(&tiny.times(&tiny)), Ordering::Greater);
    assert!(!tiny.is_close(&Wide::zero(), 0.5) && !tiny.is_close(&tiny.times(&tiny), 0.5));
}

#[test]
fn sums_of_costs_are_compensated() {
    assert_eq!(power(Tropical(0.1), 1_000_000).narrow(), Some(Tropical(100_000.0)));
    let (large, small) = (Wide::new(Log(1e20)), Wide::new(Log(1.0)));
    assert_eq!(large.times(&small).divide(&large), small);
}

#[test]
fn every_double_survives_widening() {
    for value in [f64::MAX, f64::MIN_POSITIVE, 5e-324, 1e-310, -1e300, 0.0] {
        assert_eq!(Wide::new(Real(value)).narrow(), Some(Real(value)));
    }
    assert_eq!(Wide::new(Real(1e-310)).times_weight(&Real(0.3)).narrow(), None);
}

#[test]
fn arithmetic_agrees_with_fractions_at_every_scale() {
    let mut rng = Rng::new(3);
    let mut draw = || {
        let factors =
            [(); 3].map(|()| (1.0 + rng.unit()) * 10f64.powi(rng.below(600) as i32 - 300));
        factors.iter().fold((Wide::one(), Rational::one()), |(wide, exact), &factor| {
            (wide.times_weight(&Real(factor)), exact.times(&Rational::from_f64(factor).unwrap()))
        })
    };
    for _ in 0..300 {
        let ((a, x), (b, y)) = (draw(), draw());
        assert!(a.plus(&b).is_close(&x.plus(&y).to_real(), 1e-14));
        assert!(a.divide(&b).is_close(&x.divide(&y).to_real(), 1e-14));
        assert_eq!(a.compare(&b), x.compare(&y));
    }
}
