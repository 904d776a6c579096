//! Minimization over the natural numbers, by way of the fractions.

use dashu_base::{Gcd, UnsignedAbs};
use dashu_ratio::RBig;

use super::StateMap;
use crate::automaton::Automaton;
use crate::semiring::{Counting, Rational, Semiring, Wide};
use crate::{Options, Result};

impl Automaton<Counting> {
    /// The equivalent deterministic automaton with the fewest states: as few as over the fractions.
    pub fn minimize(&self, options: &Options) -> Result<Self> {
        let options = options.start();
        Ok(self.determinize(&options)?.minimize_with_map(&options)?.0)
    }

    /// [`minimize`](Self::minimize) for a deterministic automaton, and for each old state the new one.
    pub fn minimize_with_map(&self, options: &Options) -> Result<(Self, StateMap)> {
        let (trimmed, map) = self.trim_deterministic("a map of the states")?;
        let fractions = trimmed.map_weights(|weight| Ok(weight.to_rational()))?;
        let minimal = fractions.minimal_form(&options.holding(fractions.bytes()))?;

        // Counted in the greatest common divisor of its old states' scales, a new state holds whole
        // numbers. A class has a transition for every choice of old children, so its weight is a
        // common divisor of whole numbers, and whole too.
        let mut units = vec![Rational::zero(); minimal.automaton.state_count()];
        for (old, new) in minimal.map.0.iter().enumerate() {
            let scale = minimal.scales.get(old).map_or(Ok(Rational::one()), Wide::store)?;
            units[new.index()] = common_divisor(&units[new.index()], &scale);
        }
        let potentials: Vec<_> =
            units.into_iter().map(|unit| Wide::new(Rational(RBig::ONE / unit.0))).collect();
        let whole = |weight: &Rational| {
            Ok(Counting::from_rational(weight).expect("the units make it whole"))
        };
        Ok((minimal.automaton.push(&potentials)?.map_weights(whole)?, map.then(&minimal.map)))
    }
}

/// The greatest fraction of which both are whole multiples. One of them is not zero.
fn common_divisor(Rational(a): &Rational, Rational(b): &Rational) -> Rational {
    let [left, right] =
        [(a, b), (b, a)].map(|(x, y)| x.numerator().unsigned_abs() * y.denominator());
    Rational(RBig::from_parts(left.gcd(right).into(), a.denominator() * b.denominator()))
}
