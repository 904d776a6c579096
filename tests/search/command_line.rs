//! The commands.

use crate::common::cli::{output, run};

const GRAMMAR: &str = r#"s
s -> S(np rest) # 1
rest -> "@S"(VP(bark) "."(".")) # 1
np -> NP(dogs) # 0.25
np -> NP(noun) # 0.25
np -> NP(UNK) # 0.375
np -> N(dogs) # 0.125
noun -> dogs
"#;

fn with_grammar(arguments: &str) -> String {
    output(&arguments.split(' ').collect::<Vec<_>>(), GRAMMAR)
}

#[test]
fn best_lists_trees_runs_and_yields_in_each_style() {
    assert_eq!(with_grammar("best -"), "S(NP(dogs) \"@S\"(VP(bark) \".\"(\".\"))) # 0.5\n");
    let spliced = with_grammar("best - --distinct runs --penn --splice");
    assert_eq!(spliced, "(S (NP UNK) (VP bark) (. .)) # 0.375\n");
    let yields = with_grammar("best - -k 9 --distinct yields -s viterbi");
    assert_eq!(yields, "UNK bark . # 0.375\ndogs bark . # 0.25\n");
    assert_eq!(with_grammar("best - -k 9").lines().count(), 3);
    assert_eq!(with_grammar("best - -k 0"), "");
    let refused = run(&["best", "-", "--distinct", "yields"], GRAMMAR);
    assert!(refused.status == 2 && refused.stderr.contains("viterbi or tropical"));
}

#[test]
fn sums_counts_and_samples() {
    assert_eq!(with_grammar("total -"), "1\n");
    assert_eq!(with_grammar("count -") + &with_grammar("count - --distinct runs"), "3\n4\n");
    assert!(with_grammar("total - --inside").contains("np # 1\n"));
    assert!(with_grammar("total - --outside").contains("noun # 0.25\n"));
    assert!(with_grammar("total - --posteriors").contains("np -> NP(noun) # 0.25\n"));
    let samples = with_grammar("sample - -n 50 --seed 3 --words");
    assert!(samples.lines().count() == 50 && samples.contains("dogs bark . # 0.125\n"));
    let diverges = run(&["total", "-"], "S\nS -> f(S S) # 0.6\nS -> a # 0.6\n");
    assert!(diverges.status == 2 && diverges.stderr.contains("diverges (state S)"));
}

#[test]
fn weight_reads_trees_in_both_syntaxes() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, GRAMMAR).unwrap();
    let trees = "(S (N dogs) (@S (VP bark) (. .)))\nS(dogs)\n";
    assert_eq!(output(&["weight", file.path().to_str().unwrap()], trees), "0.125\n0\n");
}

#[test]
fn forests_pipe_from_parse_through_prune_and_normalize() {
    let forest = output(&["parse", "-", "--sentence", "dogs bark ."], GRAMMAR);
    assert_eq!(output(&["total", "-"], &forest), "0.625\n");
    let pruned = output(&["prune", "-", "--beam", "0.5"], &forest);
    assert_eq!(output(&["total", "-"], output(&["normalize", "-"], &pruned)), "0.5\n");
    assert_eq!(
        output(&["total", "-"], output(&["normalize", "-", "--distribution"], &pruned)),
        "1\n"
    );

    let unknown = run(&["parse", "-", "--sentence", "seals bark ."], GRAMMAR);
    assert!(unknown.status == 2 && unknown.stderr.contains("`seals`"));
    let mapped = output(&["parse", "-", "--sentence", "seals bark .", "--unknown", "UNK"], GRAMMAR);
    assert_eq!(output(&["best", "-", "--words"], mapped), "UNK bark . # 0.375\n");
    let none = run(&["parse", "-", "--sentence", "bark"], GRAMMAR);
    assert!(none.status == 0 && none.stderr.contains("no parse"));
    assert_eq!(output(&["count", "-"], none.stdout), "0\n");
}

#[test]
fn parse_takes_an_att_lattice() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("lattice.att");
    std::fs::write(&path, "0 1 dogs 1\n0 1 UNK 3\n1 2 bark\n2 3 .\n3\n").unwrap();
    let arguments = ["parse", "-", "-s", "tropical", "--lattice", path.to_str().unwrap()];
    let yields =
        output(&["best", "-", "-k", "9", "--distinct", "yields"], output(&arguments, GRAMMAR));
    assert_eq!(yields, "dogs bark . # 3.125\nUNK bark . # 5.375\n");
}
