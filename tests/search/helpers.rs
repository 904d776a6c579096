//! What the tests of this suite share.

use wta::search::{Distinct, Summable, WeightedTree};
use wta::semiring::{Factorizable, Ordered, Semiring, Wide};
use wta::{Automaton, Options};

/// The first `count` results.
pub fn best<W: Summable + Ordered + Factorizable>(
    automaton: &Automaton<W>,
    distinct: Distinct,
    count: usize,
) -> Vec<WeightedTree<Wide<W>>> {
    let results = automaton.best(distinct, &Options::new()).unwrap();
    results.take(count).map(Result::unwrap).collect()
}

#[track_caller]
pub fn assert_close<W: Semiring>(found: &Wide<W>, expected: W, tolerance: f64) {
    assert!(
        found.is_close(&Wide::new(expected.clone()), tolerance),
        "{found:?} is not {expected:?}"
    );
}
