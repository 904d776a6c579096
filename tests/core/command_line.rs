//! The main job and its failures, from the command line.

use std::io::Write;
use std::process::Stdio;

use crate::budgets::RUNAWAY;
use crate::common::cli::{closed_pipe, output, run, wta};

const FOREST: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/forest.rtg");
const GRAMMAR: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/grammar.rtg");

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
fn push_takes_potentials_from_standard_input_and_for_states_without_names() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("unnamed.wtb").display().to_string();
    output(&["determinize", "-", "-o", &file], "s\ns -> g(p)\ns -> g(q)\np -> a\nq -> a\n");
    let inside = output(&["total", &file, "--inside"], "");
    assert!(inside.starts_with("q0 # "), "{inside}");
    let pushed = output(&["push", &file, "--potentials", "-"], "q0 # 4\n");
    let before: f64 = inside.lines().next().unwrap()["q0 # ".len()..].parse().unwrap();
    assert!(pushed.contains(&format!("-> a # {}\n", 4.0 * before)), "{pushed}");
    assert!(run(&["push", &file, "--potentials", "-"], "q9 # 4").stderr.contains("<stdin>:1:"));
}

#[test]
fn a_map_is_written_like_any_other_output() {
    let folder = tempfile::tempdir().unwrap();
    let [input, map, result] =
        ["input", "map", "result"].map(|name| folder.path().join(name).display().to_string());
    std::fs::write(&input, "s\ns -> a # 0.5\n").unwrap();
    for command in ["minimize", "reduce"] {
        assert_eq!(output(&[command, &input, "--map", "-", "-o", &result], ""), "s\ts\n");
        assert_eq!(run(&[command, &input, "--map", "-"], "").status, 2);

        std::fs::write(&map, "precious").unwrap();
        assert_eq!(run(&[command, &input, "--map", &map, "-o", &map], "").status, 2);
        assert_eq!(run(&[command, &input, "--map", &map, "--to", "timbuk"], "").status, 2);
        assert_eq!(std::fs::read_to_string(&map).unwrap(), "precious");

        let status = wta(&[command, &input, "--map", &map]).stdout(closed_pipe()).status();
        assert!(status.unwrap().success());
        assert_eq!(std::fs::read_to_string(&map).unwrap(), "s\ts\n");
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
    for command in ["equivalent", "included"] {
        let status = wta(&[command, FOREST, GRAMMAR]).stdout(closed_pipe()).status().unwrap();
        assert_eq!(status.code(), Some(1));
    }
}

#[test]
fn a_warning_that_nobody_reads_does_not_cost_the_result() {
    let arguments = ["parse", GRAMMAR, "--sentence", "saw saw"];
    let outcome = wta(&arguments).stderr(closed_pipe()).output().unwrap();
    assert!(outcome.status.success() && outcome.stdout.starts_with(b"% semiring: real\nstart\n"));
}

#[test]
fn a_command_that_is_killed_before_its_first_result_leaves_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let mut command = wta(&["weight", FOREST, "-o", "weights"]);
    let mut child = command.current_dir(&folder).stdin(Stdio::piped()).spawn().unwrap();
    // This is more than a pipe holds, so the command is at work when it has been written.
    child.stdin.as_mut().unwrap().write_all(&vec![b'\n'; 4 << 20]).unwrap();
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 0);

    assert!(command.stdin(Stdio::null()).status().unwrap().success());
    assert_eq!(std::fs::read(folder.path().join("weights")).unwrap(), b"");
}

#[test]
fn help_offers_each_format_only_in_the_directions_that_work() {
    let help = output(&["--help"], "").split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(
        help.contains("rtg, timbuk, cfg, berkeley, egret, alto, att, binary, trees]"),
        "{help}"
    );
    assert!(help.contains("rtg, timbuk, cfg, alto, att, binary, dot]"), "{help}");
    assert!(run(&["convert", FOREST, "--to", "egret"], "").stderr.contains("only be read"));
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
