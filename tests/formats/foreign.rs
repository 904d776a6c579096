//! What the formats of other tools mean.

use wta::any::Forests;
use wta::format::{Format, ReadOptions};
use wta::semiring::{Log, Real, Tropical};
use wta::{AnyAutomaton, Automaton, Error, ErrorKind, Options, SemiringKind};

use crate::common::{Term, naive_weight};
use crate::helpers::{assert_refused, read, refusal, sample, sample_path, weight, write};

fn term(text: &str) -> Term {
    Term::from_tree(&text.parse().unwrap())
}

#[test]
fn timbuk_is_boolean_and_keeps_its_whole_alphabet() {
    let text = sample("even.timbuk");
    let any: AnyAutomaton = text.parse().unwrap();
    assert_eq!((any.semiring(), any.alphabet().len()), (SemiringKind::Boolean, 4));
    assert_eq!(
        ["g(g(a))", "g(a)", "g(f(a g(a)))"].map(|tree| weight(&read(&text), tree)),
        [1.0, 0.0, 1.0]
    );
    let undeclared = "Ops\nAutomaton x\nStates\nFinal States q\nTransitions\na() -> p\nf(p, p)->q";
    assert_eq!(weight(&read(undeclared), "f(a a)"), 1.0);
    assert_refused(&text.replace("Final States even", "Final States evn"), 5, "`evn`");
    assert_refused(&format!("{text}g(odd) -> ev"), 11, "`ev`");
    assert_refused(&format!("{text}g(odd,odd) -> even"), 11, "`g:2`");
    assert_refused(&text[..text.find("Transitions").unwrap()], 5, "`Transitions`");
}

#[test]
fn both_forms_of_a_grammar_give_its_derivation_trees() {
    for name in ["tiburon.cfg", "nltk.cfg"] {
        let grammar = read(sample(name));
        assert_eq!(weight(&grammar, r#"S(NP(big NP("hot dogs")) bark)"#), 0.1875, "{name}");
        assert_eq!(weight(&grammar, "S(*e*)"), 0.00077, "{name}");
    }
    assert_eq!(
        weight(&read("%start B\nA -> 'A'\nB -> A A | '|' # a comment"), "B(A(A) A(A))"),
        1.0
    );
    assert_refused("S -> A B [0.5] C", 1, "`|`");
    assert_refused("S -> A | B\nA -> 'a", 2, "never closed");
    assert_refused("S -> A | B\nA -> B # 0.5", 2, "start symbol");
}

#[test]
fn a_berkeley_grammar_finds_its_lexicon() {
    for half in ["toy.grammar", "toy.lexicon"] {
        let grammar = Automaton::<Real>::read_file(sample_path(half), &ReadOptions::new()).unwrap();
        assert_eq!(weight(&grammar, "(ROOT (NP (# #) (CD 7)))"), 0.1875 + 0.0625 * 0.00077);
        assert_eq!(
            weight(&grammar, "ROOT(NP(\"#\"(\"#\") CD(\"\u{3000}\")))"),
            0.25 * (0.75 * 0.00077)
        );
        assert!(grammar.is_acyclic() && grammar.find_state("NP_1").is_some());
    }
    let costs = read::<Tropical>(sample("toy.grammar"));
    assert!(
        (naive_weight(&costs, &term("(ROOT (NP (# #) (CD 7)))")).0 + 0.1875f64.ln()).abs() < 1e-12
    );
}

#[test]
fn a_fault_in_a_lexicon_names_the_lexicon() {
    let folder = tempfile::tempdir().unwrap();
    let (grammar, lexicon) = (folder.path().join("g.grammar"), folder.path().join("g.lexicon"));
    std::fs::write(&grammar, sample("toy.grammar")).unwrap();
    let error = || AnyAutomaton::read_file(&grammar, &ReadOptions::new()).unwrap_err();
    assert!(error().message().contains("g.lexicon is missing"));
    std::fs::write(&lexicon, "# # [1.0]\nCD 7 [0,5, 0,25]").unwrap();
    assert_eq!((error().file(), error().line()), (Some(&*lexicon), Some(2)));
    assert!(error().message().contains("decimal point"));
}

#[test]
fn egret_weights_are_log_probabilities() {
    let (text, tree) = (sample("two.forests"), "ROOT(S(NNS(dogs) VBP(bark)))");
    assert!((weight(&read(&text), tree) - (-0.75f64).exp()).abs() < 1e-15);
    assert_eq!(naive_weight(&read::<Log>(&text), &term(tree)), Log(0.75));
    assert!(text.parse::<AnyAutomaton>().unwrap_err().message().contains("several forests"));
    assert!(AnyAutomaton::from_bytes(text.as_bytes(), &ReadOptions::new().forest(3)).is_err());
    assert_refused(&text.replace("-0.25", "-2500"), 6, "log or tropical");
    assert_refused(&text[..text.find("ROOT").unwrap()], 7, "truncated");
}

#[test]
fn a_bad_forest_loses_no_other() {
    let good = sample("two.forests");
    let bytes = [
        good.as_bytes(),
        b"sentence 3 :\nx\nROOT[0,0] => \xe9 ||| 0\n",
        good.repeat(20).as_bytes(),
    ]
    .concat();
    let forests = || Forests::new(&bytes[..], &ReadOptions::new()).unwrap();
    let expected: Vec<_> =
        [Ok(8), Ok(3), Err(Some(16))].into_iter().chain([Ok(8), Ok(3)].repeat(20)).collect();
    let sizes =
        forests().map(|forest| forest.map(|a| a.transition_count()).map_err(|error| error.line()));
    assert_eq!(sizes.collect::<Vec<_>>(), expected);

    let mut outcomes = Vec::new();
    let consume = |outcome: Result<usize, Error>| {
        outcomes.push(outcome.map_err(|error| error.line()));
        Ok(())
    };
    forests()
        .for_each_parallel(&Options::new().threads(3), |a, _| Ok(a.transition_count()), consume)
        .unwrap();
    assert_eq!(outcomes, expected);
}

#[test]
fn alto_marks_final_states() {
    let chart = read(sample("chart.auto"));
    assert_eq!([weight(&chart, "r1(it's r3)"), weight(&chart, "r3")], [0.375, 0.0]);
    assert_refused("q! -> f(q, q) [0.5]\nq -> a [0.", 2, "never closed");
    assert_refused("q! -> f(q q)", 1, "`)`");
}

#[test]
fn an_acceptor_is_unary_trees_from_the_first_label_up() {
    assert_eq!(weight(&read(sample("abs.att")), "b(a)"), 0.5 * 0.00077 * 0.75);
    let looping = read("7 7 a 0.5\n7 0.25");
    assert_eq!(["<eps>", "a", "a(a)"].map(|tree| weight(&looping, tree)), [0.25, 0.125, 0.0625]);
    // The ε-cycle through the start state weighs 1 / (1 - 1/4).
    let cyclic = read("0 1 0 0.5\n1 0 0 0.5\n1 2 5 3\n2");
    assert!((weight(&cyclic, "5") - 2.0).abs() < 1e-12);
    assert_eq!(weight(&read("0 1 2 2\n1 2 3 3\n2"), "3(2)"), 1.0);
    assert_eq!(weight(&read("0 1 2 2\n1 2 3 4\n2"), "3(2)"), 8.0);
    assert_eq!(weight(&read("0 1 2 2\n1 2 3 3 0.5\n2"), "3(2)"), 0.5);
    assert_eq!(refusal("0 1 a b 0.5\n1").kind(), ErrorKind::Unsupported);
    assert_eq!(
        write(&read::<Real>("q\nq -> g(a) # 2"), Format::Att).unwrap(),
        b"0\t2\ta\n2\t1\tg\t2\n1\n"
    );
}

#[test]
fn an_empty_file_is_no_automaton_whatever_its_extension() {
    let file = tempfile::Builder::new().suffix(".att").tempfile().unwrap();
    let read = |options| AnyAutomaton::read_file(file.path(), &options);
    assert!(read(ReadOptions::new()).unwrap_err().message().contains("empty"));
    assert_eq!(read(ReadOptions::new().format(Format::Att)).unwrap().state_count(), 0);
}

#[test]
fn a_treebank_counts_its_trees() {
    let bank = read(sample("bank.mrg").repeat(3));
    assert_eq!(weight(&bank, r#"S(NP(NNS(dogs)) VP(VBP(bark)) "."("."))"#), 3.0);
    assert_eq!(weight(&bank, r#"NP(CD(3) NN("%") ``("\""))"#), 1.5);
}
