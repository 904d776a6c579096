//! What is written reads back the same, or is refused.

use wta::format::{Format, ReadOptions};
use wta::semiring::{Boolean, Closed, Counting, Log, Named, Rational, Real, Semiring, Set};
use wta::{AnyAutomaton, Automaton, Builder, ErrorKind};

use crate::common::{Rng, Shape, Term, all_trees, assert_same_weights, fraction, naive_weight};
use crate::helpers::{read, sample, structure, write};

fn comes_back_exactly<W: Named + Closed>(mut weight: impl FnMut(&mut Rng) -> W) {
    for seed in 0..100 {
        let shape = if seed % 2 == 0 { Shape::ANY } else { Shape::HIGH_RANKS };
        let original = Shape { epsilons: 3, ..shape }.draw(&mut Rng::new(seed), &mut weight);
        for format in [Format::Rtg, Format::Binary] {
            let bytes = write(&original, format).unwrap();
            assert_eq!(
                structure(&read::<W>(&bytes)),
                structure(&original),
                "{format}, seed {seed}"
            );
            let any = AnyAutomaton::from_bytes(&bytes, &ReadOptions::new()).unwrap();
            assert_eq!(any.semiring().name(), W::NAME);
        }
    }
}

#[test]
fn our_own_formats_keep_every_id_and_bit() {
    comes_back_exactly(|rng| Real(f64::from_bits(rng.bits() & !(1 << 62))));
    comes_back_exactly(|rng| Log(100.0 * rng.unit() - 20.0));
    comes_back_exactly(fraction);
    comes_back_exactly(|rng| Counting::from(rng.bits()).times(&Counting::from(rng.bits())));
    comes_back_exactly(|rng| Set(rng.bits()));
    comes_back_exactly(|_| Boolean(true));
}

fn keeps_weights<W: Named + Closed>(
    format: Format,
    shape: Shape,
    mut weight: impl FnMut(&mut Rng) -> W,
) {
    let trees = all_trees(shape.symbols, 5);
    for seed in 0..60 {
        let original = shape.draw(&mut Rng::new(seed), &mut weight);
        assert_same_weights(&original, &read(write(&original, format).unwrap()), &trees, seed);
    }
}

#[test]
fn other_formats_keep_the_weight_of_every_tree() {
    let strings =
        Shape { symbols: &[("a", 0), ("b", 0), ("a", 1), ("g", 1)], epsilons: 2, ..Shape::ACYCLIC };
    keeps_weights(Format::Timbuk, Shape::HIGH_RANKS, |_| Boolean(true));
    keeps_weights(Format::Alto, Shape::ANY, fraction);
    keeps_weights(Format::Att, strings, fraction);
    keeps_weights(Format::Att, Shape { symbols: &[("2", 0), ("2", 1)], ..Shape::ANY }, |_| {
        Rational::from(2)
    });
}

const AWKWARD_LABELS: &[&str] = &[
    "\"",
    "'",
    "'\"",
    "\"\"",
    "%",
    "#",
    "@",
    "->",
    "a->b",
    "\\",
    "\\n",
    "a\\",
    " ",
    "a b",
    "",
    "\n",
    "\r",
    "\t",
    "\0",
    "(",
    ")",
    ",",
    ".",
    "!",
    "[1]",
    "|",
    ":",
    "a:1",
    "0",
    "<eps>",
    "*e*",
    "//",
    "/*",
    "&lt;",
    "犬",
    "\u{3000}",
    "\u{a0}",
    "\u{feff}",
    "start",
    "q0",
    "Final",
    "Transitions",
    "Ops",
    "sentence:",
    "eightlen",
    "nine_long",
];

/// Accepts `label(label)`, through a state of that name.
fn labelled(label: &str) -> Automaton<Real> {
    let mut builder = Builder::new();
    let below = if label.is_empty() { builder.add_state() } else { builder.state(label) }.unwrap();
    let top = builder.add_state().unwrap();
    let [leaf, node] = [0, 1].map(|rank| builder.symbol(label, rank).unwrap());
    builder.add_transition(leaf, &[], below, Real(1.0)).unwrap();
    builder.add_transition(node, &[below], top, Real(1.0)).unwrap();
    builder.add_final(top, Real(1.0)).unwrap();
    builder.build().unwrap()
}

#[test]
fn labels_come_back_or_are_refused_by_name() {
    for &label in AWKWARD_LABELS {
        let tree = Term::new(label, [Term::new(label, [])]);
        assert_eq!(tree.to_tree().to_string().parse::<wta::Tree>().unwrap(), tree.to_tree());
        for format in
            [Format::Rtg, Format::Binary, Format::Timbuk, Format::Alto, Format::Att, Format::Cfg]
        {
            let is_our_own = matches!(format, Format::Rtg | Format::Binary);
            match write(&labelled(label), format) {
                Ok(bytes) => {
                    let copy = read::<Real>(bytes);
                    assert_eq!(naive_weight(&copy, &tree), Real(1.0), "{label:?} in {format}");
                    assert!(!is_our_own || label.is_empty() || copy.find_state(label).is_some());
                }
                Err(error) => assert!(
                    !is_our_own && error.message().contains(&format!("`{label}`")),
                    "{label:?} in {format}: {error}"
                ),
            }
        }
    }
}

#[test]
fn labels_cannot_break_out_of_a_picture() {
    let label = "\"]; x -> y [label=\"\\N&lt;\n";
    let picture = String::from_utf8(write(&labelled(label), Format::Dot).unwrap()).unwrap();
    assert_eq!(
        picture.matches(r#"[label="\"]; x -> y [label=\"\\N&amp;lt;\\n"];"#).count(),
        3,
        "{picture}"
    );
}

#[test]
fn a_format_says_what_it_cannot_hold() {
    for (text, format, cause) in [
        ("q\nq -> a # 0.5", Format::Timbuk, "weights"),
        ("s\ns -> q # 2\nq -> a", Format::Timbuk, "weights"),
        ("q\nq -> g(q)\nq -> r\nr -> a", Format::Timbuk, "ε"),
        ("q\nq -> g(q)\nq -> r\nr -> a", Format::Alto, "ε"),
        ("q\nq -> f(a a)", Format::Att, "`f`"),
        ("q\nq -> f(a)\nq -> g(a)", Format::Cfg, "`g`"),
        ("q\nq -> f(r)\nr -> f(a)", Format::Cfg, "`f`"),
        ("q\nq -> f(r)\nr -> a # 2", Format::Cfg, "`a`"),
        ("q\nq -> f(*e* a)", Format::Cfg, "`f`"),
        ("q\nq -> a", Format::Egret, "only be read"),
    ] {
        let error = write(&read::<Real>(text), format).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Unsupported && error.message().contains(cause),
            "{text}: {error}"
        );
    }
}

#[test]
fn a_grammar_is_written_as_it_was_read() {
    let text = sample("tiburon.cfg");
    let written = write(&read::<Real>(&text), Format::Cfg).unwrap();
    assert_eq!(
        String::from_utf8(written).unwrap(),
        format!("% TYPE CFG\n% semiring: real\n{text}")
    );
}

#[test]
fn an_automaton_without_states_is_empty_in_every_format() {
    let empty = Builder::<Real>::new().build().unwrap();
    for format in
        [Format::Rtg, Format::Binary, Format::Timbuk, Format::Alto, Format::Att, Format::Cfg]
    {
        assert_eq!(read::<Real>(write(&empty, format).unwrap()).transition_count(), 0, "{format}");
    }
}
