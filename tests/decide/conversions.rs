//! Conversion between semirings, and between automata and context-free grammars.

use std::collections::BTreeMap;

use wta::SemiringKind::{self, Boolean, Counting, Log, Rational, Real, Set, Tropical, Viterbi};
use wta::construct::{Grammar, GrammarSymbol};
use wta::semiring::{self, Semiring};
use wta::{AnyAutomaton, AnyWeight, ErrorKind, Options, Result, Tree};

use crate::common::{Rng, Shape, all_trees, naive_weight};
use crate::samples::signed;

fn convert(from: SemiringKind, weight: &str, to: SemiringKind) -> Result<String> {
    let (tree, options) = ("a".parse::<Tree>()?, Options::new());
    let automaton =
        AnyAutomaton::from_trees(from, [(tree, AnyWeight::parse(from, weight)?)], &options)?;
    let converted = automaton.to_semiring(to)?;
    assert_eq!(converted.semiring(), to);
    assert_eq!(converted.transition_count(), 1);
    Ok(converted.final_weight(converted.final_states()[0]).unwrap().to_string())
}

#[test]
fn a_weight_keeps_its_meaning() {
    for (from, weight, to, expected) in [
        (Real, "0.5", Tropical, "0.6931471805599453"),
        (Log, "0.6931471805599453", Viterbi, "0.5"),
        (Log, "-3.5", Tropical, "-3.5"),
        (Real, "0.1", Rational, "1/10"),
        (Rational, "-1/4", Real, "-0.25"),
        (Rational, "1e-1000", Log, "2302.5850929940457"),
        (Real, "1e22", Counting, "10000000000000000000000"),
        (Tropical, "-1.0986122886681098", Counting, "3"),
        (Counting, "3", Rational, "3"),
        (Tropical, "7", Boolean, "1"),
        (Set, "{3}", Boolean, "1"),
        (Boolean, "1", Log, "0"),
        (Boolean, "1", Set, "{0-63}"),
    ] {
        assert_eq!(convert(from, weight, to).unwrap(), expected, "{from} to {to}");
    }
}

#[test]
fn a_weight_without_an_image_is_an_error() {
    for (from, weight, to, kind) in [
        (Real, "-1", Log, ErrorKind::InvalidWeight),
        (Rational, "-1", Viterbi, ErrorKind::InvalidWeight),
        (Real, "0.5", Counting, ErrorKind::InvalidWeight),
        (Real, "0.5", Set, ErrorKind::InvalidWeight),
        (Set, "{1}", Real, ErrorKind::InvalidWeight),
        (Tropical, "1000", Real, ErrorKind::OutOfRange),
        (Rational, "1e400", Viterbi, ErrorKind::OutOfRange),
        (Log, "1e300", Rational, ErrorKind::OutOfRange),
    ] {
        let error = convert(from, weight, to).unwrap_err();
        assert_eq!((error.kind(), error.states().len()), (kind, 1), "{error}");
    }
}

type Strings = BTreeMap<Vec<String>, semiring::Rational>;

fn add(strings: &mut Strings, words: Vec<String>, weight: &semiring::Rational) {
    let sum = strings.entry(words).or_insert_with(Semiring::zero);
    *sum = sum.plus(weight);
}

/// The weights of all strings that `symbol` derives in a grammar without recursion.
fn derive(grammar: &Grammar<semiring::Rational>, symbol: GrammarSymbol) -> Strings {
    if let GrammarSymbol::Terminal(word) = symbol {
        return [(vec![word.into()], Semiring::one())].into();
    }
    let mut all = Strings::new();
    for production in grammar.productions().filter(|p| GrammarSymbol::Nonterminal(p.left) == symbol)
    {
        let mut starts: Strings = [(vec![], production.weight.clone())].into();
        for ends in production.right.iter().map(|&symbol| derive(grammar, symbol)) {
            for (start, x) in std::mem::take(&mut starts) {
                ends.iter()
                    .for_each(|(end, y)| add(&mut starts, [&start[..], end].concat(), &x.times(y)));
            }
        }
        starts.into_iter().for_each(|(words, weight)| add(&mut all, words, &weight));
    }
    all.retain(|_, weight| !weight.is_zero());
    all
}

#[test]
fn a_string_weighs_the_sum_over_the_trees_that_yield_it() {
    // `q0` is also what a nameless state is called, and `*e*` yields nothing.
    let symbols = &[("q0", 0), ("*e*", 0), ("g", 1), ("f", 2)];
    let shape = Shape { symbols, states: 3, epsilons: 2, ..Shape::ACYCLIC };
    let terms = all_trees(symbols, 7);
    for seed in 0..60 {
        let automaton = shape.draw(&mut Rng::new(seed), signed);
        let mut expected = Strings::new();
        for term in &terms {
            let words = term.to_tree().leaves().filter(|&w| w != "*e*").map(String::from).collect();
            add(&mut expected, words, &naive_weight(&automaton, term));
        }
        expected.retain(|_, weight| !weight.is_zero());
        let grammar = automaton.to_grammar(&Options::new()).unwrap();
        let again = grammar.to_automaton().to_grammar(&Options::new()).unwrap();
        for grammar in [grammar, again] {
            assert!(grammar.productions().all(|production| production.left != "q0"));
            let strings = derive(&grammar, GrammarSymbol::Nonterminal(grammar.start()));
            assert_eq!(strings, expected, "seed {seed}");
        }
    }
}
