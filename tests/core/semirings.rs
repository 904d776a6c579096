//! The laws of each semiring on random weights, and weights as text.

use wta::semiring::*;
use wta::{AnyWeight, ErrorKind, SemiringKind};

use crate::common::{Rng, fraction};

#[track_caller]
fn assert_close<W: Semiring>(a: W, b: W) {
    assert!(a.is_close(&b, 1e-9), "{a:?} is not {b:?}");
}

fn check_laws<W: Commutative + Closed + Factorizable>(draw: &impl Fn(&mut Rng) -> W) {
    let mut rng = Rng::new(1);
    for _ in 0..500 {
        let [a, b, c] =
            [(); 3].map(|()| if rng.below(8) == 0 { W::zero() } else { draw(&mut rng) });
        assert_close(a.plus(&b).plus(&c), a.plus(&b.plus(&c)));
        assert_close(a.times(&b).times(&c), a.times(&b.times(&c)));
        assert_close(a.times(&b.plus(&c)), a.times(&b).plus(&a.times(&c)));
        assert_close(a.plus(&b), b.plus(&a));
        assert_eq!(a.times(&b), b.times(&a));
        assert_eq!(a.plus(&W::zero()), a);
        assert_eq!(a.times(&W::one()), a);
        assert!(a.times(&W::zero()).is_zero());
        if let Some(star) = a.star() {
            assert_close(W::one().plus(&a.times(&star)), star);
        }
        let before: Vec<W> = [a, b, c].into_iter().filter(|weight| !weight.is_zero()).collect();
        if !before.is_empty() {
            let mut rests = before.clone();
            let factor = W::factorize(&mut rests);
            before
                .into_iter()
                .zip(rests)
                .for_each(|(whole, rest)| assert_close(factor.times(&rest), whole));
        }
    }
}

fn check<W: Commutative + Closed + Factorizable + Named>(draw: impl Fn(&mut Rng) -> W) {
    check_laws(&draw);
    check_laws(&|rng: &mut Rng| Wide::new(draw(rng)));
    let mut rng = Rng::new(2);
    for weight in (0..500).map(|_| draw(&mut rng)).chain([W::zero(), W::one()]) {
        assert_eq!(weight.to_string().parse::<W>().unwrap(), weight);
    }
}

#[test]
fn the_laws_hold_and_text_comes_back_exactly() {
    let signed = |rng: &mut Rng| 4.0 * rng.unit() - 2.0;
    check(|rng| Boolean(rng.below(2) == 0));
    check(|rng| Real(signed(rng)));
    check(|rng| Log(signed(rng)));
    check(|rng| Viterbi(2.0 * rng.unit()));
    check(|rng| Tropical(signed(rng)));
    check(|rng| fraction(rng).minus(&fraction(rng)));
    check(|rng| Counting::from(rng.bits()).times(&Counting::from(rng.bits())));
    check(|rng| Set(rng.bits() | rng.bits()));
}

#[test]
fn exact_weights_are_read_exactly() {
    for (text, numerator, denominator) in
        [("0.1", 1, 10), ("1/3", 1, 3), ("-2.5e-1", -1, 4), (".5E1", 5, 1)]
    {
        assert_eq!(text.parse::<Rational>().ok(), Rational::new(numerator, denominator));
    }
    assert_eq!(Rational::from_f64(0.1), Rational::new(1, 10));
    assert_eq!("1/3".parse::<Rational>().unwrap().to_real().to_f64(), 1.0 / 3.0);
    assert_eq!("3.1e-4000".parse::<Rational>().unwrap().to_real().to_string(), "3.1e-4000");
    assert_eq!("{ 0-2, 63 }".parse::<Set>().unwrap(), Set(7 | 1 << 63));
}

#[test]
fn text_that_is_no_weight_is_refused_with_the_reason() {
    use SemiringKind::*;
    let cases = [
        (Real, "NaN", "finite"),
        (Real, "inf", "finite"),
        (Real, "1e-400", "range"),
        (Real, "1e400", "range"),
        (Real, "0,5", "comma"),
        (Viterbi, "-0.5", "negative"),
        (Tropical, "-inf", "cost"),
        (Tropical, "1e400", "range"),
        (Log, "nan", "cost"),
        (Rational, "1/0", "zero"),
        (Rational, "1e99999", "exponent"),
        (Rational, "1e", "expected"),
        (Counting, "1.5", "whole"),
        (Counting, "-1", "whole"),
        (Set, "{64}", "63"),
        (Boolean, "maybe", "true"),
    ];
    for (semiring, text, reason) in cases {
        let error = AnyWeight::parse(semiring, text).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidWeight);
        assert!(error.message().contains(reason), "{error}");
    }
}

#[test]
fn a_cycle_that_is_one_but_for_rounding_counts_as_one() {
    assert_eq!(Real(0.1 + 0.7 + 0.2).star(), None);
    assert_eq!(Tropical(0.3 - 0.1 - 0.2).star(), Some(Tropical(0.0)));
    assert_eq!(Tropical(-1e-9).star(), None);
}
