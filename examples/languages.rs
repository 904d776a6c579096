//! Adds a semiring from outside the library: finite languages under union and concatenation.
//!
//! An automaton over it translates each tree into a set of strings. Concatenation does not commute,
//! so it determinizes with the trivial factorization. Run it with `cargo run --example languages`.

use std::collections::BTreeSet;

use wta::semiring::{Closed, Factorizable, Semiring};
use wta::{Automaton, Builder, Options, Result, Tree};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Language(BTreeSet<String>);

impl Language {
    fn of(words: &[&str]) -> Self {
        Self(words.iter().map(|&word| word.to_owned()).collect())
    }
}

impl Semiring for Language {
    fn zero() -> Self {
        Self::of(&[])
    }

    fn one() -> Self {
        Self::of(&[""])
    }

    fn plus(&self, other: &Self) -> Self {
        Self(&self.0 | &other.0)
    }

    fn times(&self, other: &Self) -> Self {
        Self(self.0.iter().flat_map(|a| other.0.iter().map(move |b| format!("{a}{b}"))).collect())
    }
}

impl Closed for Language {
    /// The star of a language with a letter in it is not finite.
    fn star(&self) -> Option<Self> {
        self.0.iter().all(String::is_empty).then(Self::one)
    }
}

/// The default is the trivial factorization.
impl Factorizable for Language {}

/// Translates sums of 1 and 2 into postfix notation, in digits or in words.
fn postfix() -> Result<Automaton<Language>> {
    let mut builder = Builder::new();
    let (one, two) = (builder.symbol("1", 0)?, builder.symbol("2", 0)?);
    let plus = builder.symbol("+", 2)?;
    for [first, second, sign] in [["1 ", "2 ", "+"], ["one ", "two ", "plus"]] {
        let (number, sum) = (builder.add_state()?, builder.add_state()?);
        builder.add_transition(one, &[], number, Language::of(&[first]))?;
        builder.add_transition(two, &[], number, Language::of(&[second]))?;
        builder.add_transition(plus, &[number, number], sum, Language::of(&[sign]))?;
        builder.add_final(sum, Language::one())?;
    }
    builder.build()
}

fn translate(tree: &str) -> Result<Option<Language>> {
    let options = Options::new();
    let deterministic = postfix()?.determinize(&options)?;
    Ok(deterministic.weight(&tree.parse::<Tree>()?, &options)?.narrow())
}

fn main() -> Result<()> {
    if let Some(Language(translations)) = translate("+(2 1)")? {
        println!("{translations:?}");
    }
    Ok(())
}

#[test]
fn determinization_keeps_the_order_of_products() {
    assert_eq!(translate("+(2 1)").unwrap(), Some(Language::of(&["2 1 +", "two one plus"])));
    assert_eq!(translate("1").unwrap(), Some(Language::zero()));
}
