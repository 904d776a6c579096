//! The main job and its failures, from the command line.

use crate::budgets::RUNAWAY;
use crate::common::cli::{output, run};

const FOREST: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/forest.rtg");

#[test]
fn each_command_keeps_the_weights_of_the_example() {
    let deterministic = output(&["determinize", FOREST], "");
    let results = [
        output(&["trim", FOREST], ""),
        output(&["remove-epsilon", FOREST], ""),
        output(&["determinize", FOREST, "--factorization", "trivial"], ""),
        output(&["minimize", FOREST], ""),
        output(&["push", FOREST, "--by", "inside"], ""),
        output(&["push", FOREST, "--by", "outside"], ""),
        output(&["push", "-"], &deterministic),
        deterministic,
    ];
    for result in results {
        assert_eq!(output(&["equivalent", FOREST, "-"], result), "yes\n");
    }
}

#[test]
fn push_takes_the_callers_potentials_from_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("potentials").display().to_string();
    let push = |potentials: &str| {
        std::fs::write(&file, potentials).unwrap();
        run(&["push", "-", "--potentials", &file], "s\ns -> g(\"p q\") # 0.5\n\"p q\" -> a\n")
    };
    let pushed = push("\u{feff}\r\n\"p q\" # 4\r\n").stdout;
    assert!(pushed.contains("-> a # 4\n") && pushed.contains(") # 0.125\n"), "{pushed}");
    for (potentials, message) in
        [("s # 1\nr # 2", ":2: there is no state"), ("s 2", ":1: expected"), ("s # 0", "zero")]
    {
        let outcome = push(potentials);
        assert!(outcome.status == 2 && outcome.stderr.contains(message), "{outcome:?}");
    }
}

#[test]
fn minimize_writes_the_map_of_a_deterministic_automaton() {
    let folder = tempfile::tempdir().unwrap();
    let map = folder.path().join("map").display().to_string();
    output(&["minimize", "-", "--map", &map], "s\ns -> g(p)\ns -> g(q) # 2\np -> a\nq -> b\n");
    assert_eq!(std::fs::read_to_string(&map).unwrap(), "s\ts\np\tp\nq\tp\n");
    assert_eq!(run(&["minimize", FOREST, "--map", &map], "").status, 2);
}

#[test]
fn a_reader_that_leaves_early_does_not_turn_a_no_into_a_yes() {
    let grammar = FOREST.replace("forest.rtg", "grammar.rtg");
    for command in ["equivalent", "included"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut wta = std::process::Command::new(env!("CARGO_BIN_EXE_wta"));
        assert_eq!(
            wta.args([command, FOREST, &grammar]).stdout(writer).status().unwrap().code(),
            Some(1)
        );
    }
}

#[test]
fn the_best_tree_of_the_example_is_not_that_of_the_best_run() {
    let best_tree = output(&["best", "-", "-k", "1"], output(&["minimize", FOREST], ""));
    assert!(best_tree.starts_with("S(NP(I) VP(VP(V(saw)"), "{best_tree}");
    let best_run = output(&["best", FOREST, "-k", "1", "--distinct", "runs"], "");
    assert!(best_run.starts_with("S(NP(I) VP(V(saw) NP(NP("), "{best_run}");
}

#[test]
fn running_out_of_budget_is_status_3_with_advice() {
    for (flag, limit) in [("--max-states", "1000"), ("--max-memory", "2M"), ("--timeout", "0.05")] {
        let outcome = run(&["determinize", "-", "-s", "tropical", flag, limit], RUNAWAY);
        assert_eq!((outcome.status, outcome.stdout.as_str()), (3, ""));
        for part in [flag, "twins", "states p, q", "try"] {
            assert!(outcome.stderr.contains(part), "{}", outcome.stderr);
        }
    }
}

#[test]
fn a_failure_is_status_2_and_leaves_the_output_file_alone() {
    let folder = tempfile::tempdir().unwrap();
    let [input, kept] =
        ["input.rtg", "kept.rtg"].map(|name| folder.path().join(name).display().to_string());
    let cases = [
        ("p\np -> a\np -> q # 2\nq -> p\n", "diverge (states p, q)"),
        ("p\np -> a\np -> b # NaN\n", "input.rtg:3:"),
        ("p\np -> a\np -> f(p p", "input.rtg:3:"),
    ];
    for (text, message) in cases {
        std::fs::write(&input, text).unwrap();
        std::fs::write(&kept, "precious").unwrap();
        let outcome = run(&["minimize", &input, "-o", &kept], "");
        assert_eq!(outcome.status, 2);
        assert!(outcome.stderr.contains(message), "{}", outcome.stderr);
        assert_eq!(std::fs::read_to_string(&kept).unwrap(), "precious");
    }
}
