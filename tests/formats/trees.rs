//! Trees as text.

use wta::Tree;
use wta::automaton::TreeBuilder;
use wta::format::{ReadOptions, Trees};

fn list(text: &str) -> Vec<Result<String, Option<u64>>> {
    let trees = Trees::new(text.as_bytes(), &ReadOptions::new()).unwrap();
    trees.map(|tree| tree.map(|tree| tree.to_string()).map_err(|error| error.line())).collect()
}

#[test]
fn both_syntaxes_give_the_same_tree() {
    for (text, expected) in [
        (" S ( NP(dogs)\tVP (bark) ) ", "S(NP(dogs) VP(bark))"),
        ("(S (NP dogs)\n   (VP bark))", "S(NP(dogs) VP(bark))"),
        ("((S(NP dogs)(VP bark)))", "S(NP(dogs) VP(bark))"),
        ("(S (X) y)", "S(X y)"),
        ("NN(%)", r#"NN("%")"#),
        (r#"(S (`` ") (NN "a b") ('' ") (X ")"))"#, r#"S(``("\"") NN("a b") ''("\"") X(")"))"#),
    ] {
        assert_eq!(text.parse::<Tree>().unwrap().to_string(), expected);
    }
}

#[test]
fn malformed_trees_are_refused() {
    for text in [
        "",
        "f(",
        "f()",
        "f(a))",
        "f(a) b",
        ")",
        "()",
        "(f (a)",
        "( (a) (b) )",
        "( (a) b )",
        "(f ((a)))",
        "\"a",
    ] {
        assert!(text.parse::<Tree>().is_err_and(|error| error.column().is_some()), "{text}");
    }
}

#[test]
fn a_list_ends_at_its_first_fault() {
    let trees = list("a\n% comment\n\n(f a) (g\n b) # 1\nf(a\nb\n");
    assert_eq!(trees, [Ok("a".into()), Ok("f(a)".into()), Ok("g(b)".into()), Err(Some(6))]);
    assert_eq!(list("a\n(f (g a)\n(h b)\n"), [Ok("a".into()), Err(Some(2))]);
    assert_eq!(list("two words"), [Err(Some(1))]);
    assert_eq!(list(""), []);
}

#[test]
fn only_a_huge_tree_is_summarized() {
    let mut builder = TreeBuilder::new();
    let mut nodes = vec![builder.node("a", &[]).unwrap()];
    for level in 0..80 {
        nodes.push(builder.node("f", &[nodes[level]; 2]).unwrap());
    }
    let summary = |level: usize| builder.tree(nodes[level]).unwrap().summary().to_string();
    assert_eq!(summary(2), "f(f(a a) f(a a))");
    assert!(summary(40).contains("2199023255551 nodes and height 41") && summary(40).len() < 400);
    assert!(summary(80).contains("at least"));
}
