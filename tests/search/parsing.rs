//! The forests of sentences and lattices against the definition.

use wta::search::Distinct;
use wta::semiring::{Rational, Real, Semiring, Tropical};
use wta::{Automaton, ErrorKind, Options, Resource};

use crate::common::{Rng, Shape, Term, all_trees, fraction, naive_weight, rtg};
use crate::helpers::best;
use crate::naive::words;

const GRAMMARS: [Shape; 2] = [
    Shape {
        symbols: &[("a", 0), ("b", 0), ("g", 1), ("f", 2), ("t", 3)],
        states: 3,
        density: 6,
        ..Shape::ANY
    },
    Shape {
        symbols: &[("a", 0), ("*e*", 0), ("b", 0), ("f", 2), ("h", 4)],
        states: 3,
        density: 6,
        ..Shape::ANY
    },
];

/// A random grammar may lack a word. No other error is in order.
#[track_caller]
fn unless_a_word_is_unknown<W>(outcome: wta::Result<Automaton<W>>) -> Option<Automaton<W>> {
    outcome.map_err(|error| assert!(error.message().contains("the grammar lacks"), "{error}")).ok()
}

#[test]
fn a_forest_has_exactly_the_trees_of_its_sentence() {
    let mut parsed = 0;
    for shape in GRAMMARS {
        let terms = all_trees(shape.symbols, 6);
        for seed in 0..25 {
            let grammar = Shape { epsilons: 3, ..shape }
                .draw(&mut Rng::new(seed), |rng| Tropical(rng.below(5) as f64));
            for sentence in [&[][..], &["a"], &["a", "a"], &["b", "a"], &["a", "b", "a"]] {
                let outcome = grammar.parse(sentence, None, &Options::new());
                let Some(forest) = unless_a_word_is_unknown(outcome) else { continue };
                assert_eq!(forest.trim().transition_count(), forest.transition_count());
                for term in &terms {
                    let fits = words(term) == sentence;
                    let weight = if fits { naive_weight(&grammar, term) } else { Tropical::zero() };
                    assert_eq!(naive_weight(&forest, term), weight, "seed {seed}: {term:?}");
                    parsed += usize::from(!weight.is_zero());
                }
            }
        }
    }
    assert!(parsed > 500, "{parsed}");
}

#[test]
fn a_lattice_multiplies_each_tree_by_the_weight_of_its_yield() {
    let strings = Shape { symbols: &[("<eps>", 0), ("a", 1), ("b", 1)], states: 3, ..Shape::ANY };
    let mut parsed = 0;
    for shape in GRAMMARS {
        let terms = all_trees(shape.symbols, 5);
        for seed in 0..40 {
            let mut rng = Rng::new(seed);
            let grammar = shape.draw(&mut rng, fraction);
            let acyclic = Shape { epsilons: 2, states: 5, acyclic: true, ..strings };
            let lattice = [strings, acyclic][seed as usize % 2].draw(&mut rng, fraction);
            let outcome = grammar.parse_lattice(&lattice, None, &Options::new());
            let Some(forest) = unless_a_word_is_unknown(outcome) else { continue };
            for term in &terms {
                let string = words(term)
                    .iter()
                    .fold(Term::new("<eps>", []), |before, word| Term::new(word, [before]));
                let weight = naive_weight(&grammar, term).times(&naive_weight(&lattice, &string));
                assert_eq!(naive_weight(&forest, term), weight, "seed {seed}: {term:?}");
                parsed += usize::from(!weight.is_zero());
            }
        }
    }
    assert!(parsed > 300, "{parsed}");
}

#[test]
fn long_sentences_have_catalan_many_trees() {
    let grammar = rtg::<Real>("s; s -> f(s s); s -> a");
    let forest = grammar.parse(&["a"; 71], None, &Options::new()).unwrap();
    let count = forest.count(Distinct::Runs, &Options::new()).unwrap();
    assert_eq!(count.to_string(), "1321422108420282270489942177190229544600");
    assert!(forest.find_state("s[3,70]").is_some());
    for (options, resource) in [
        (Options::new().max_states(100), Resource::States),
        (Options::new().max_bytes(100_000), Resource::Bytes),
    ] {
        assert_eq!(
            grammar.parse(&["a"; 71], None, &options).unwrap_err().kind(),
            ErrorKind::Budget(resource)
        );
    }
}

#[test]
fn an_unknown_word_is_named_or_mapped() {
    let options = Options::new();
    let grammar: Automaton<Rational> = rtg("s; s -> S(n bark); n -> dogs # 3/4; n -> UNK # 1/4");
    let error = grammar.parse(&["dogs", "purr"], None, &options).unwrap_err();
    assert_eq!(error.message(), "the grammar lacks `purr`, word 2 of the sentence");
    assert!(grammar.parse(&["dogs"], Some("S"), &options).unwrap_err().message().contains("`S`"));
    assert_eq!(grammar.parse(&["bark", "dogs"], None, &options).unwrap().state_count(), 0);

    let lattice = rtg("end; end -> bark(one); one -> cats # 1/2; one -> seals # 1/3");
    assert!(
        grammar.parse_lattice(&lattice, None, &options).unwrap_err().message().contains("`cats`")
    );
    let forest = grammar.parse_lattice(&lattice, Some("UNK"), &options).unwrap();
    let trees = best(&forest, Distinct::Runs, 5);
    assert!(
        trees
            .iter()
            .map(|found| format!("{} {}", found.tree, found.weight))
            .eq(["S(UNK bark) 5/24"])
    );
    assert!(
        grammar
            .parse_lattice(&grammar, Some("UNK"), &options)
            .unwrap_err()
            .message()
            .contains("rank 2")
    );
}
