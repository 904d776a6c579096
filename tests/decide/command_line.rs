//! The commands: what they print and how they exit.

use std::io::Write;

use tempfile::NamedTempFile;

use crate::common::cli::{output, run};
use crate::common::corpus;

fn file(text: &str) -> NamedTempFile {
    let mut file = NamedTempFile::new().unwrap();
    file.write_all(text.replace(';', "\n").as_bytes()).unwrap();
    file
}

/// The status and the output of a command whose first operand comes from standard input.
fn ask(command: &str, first: &str, second: Option<&str>) -> (i32, String) {
    let second = second.map(file);
    let mut arguments: Vec<&str> = command.split(' ').chain(["-"]).collect();
    arguments.extend(second.as_ref().map(|file| file.path().to_str().unwrap()));
    let outcome = run(&arguments, first.replace(';', "\n"));
    (outcome.status, outcome.stdout)
}

const A: &str = "q;q -> a # 0.5;q -> g(q) # 0.5";
const B: &str = "q;q -> a # 2;q -> b # 3";

#[test]
fn each_construction_has_a_command() {
    for (command, second, expected) in [
        ("union", Some(B), "2.5 3 0.25"),
        ("union-product", Some(B), "2.5 3 0.25"),
        ("intersect", Some(B), "1 0 0"),
        ("intersect", Some("% semiring: boolean;s;s -> g(p);s -> g(q);p -> a;q -> a"), "0 0 0.25"),
        ("difference", Some(B), "0 0 0.25"),
        ("complete --alphabet b:0", None, "0.5 0 0.25"),
        ("complement", None, "0 0 0"),
        ("complement --alphabet b:0 --alphabet a:0", None, "0 1 0"),
        ("support", None, "1 0 1"),
        ("scale --by -2", None, "-1 0 -0.5"),
        ("relabel --map a b", None, "0 0.5 0"),
    ] {
        let (status, automaton) = ask(command, A, second);
        assert_eq!(status, 0, "{command}");
        let (_, weights) = ask("weight", &automaton, Some("a;b;g(a)"));
        assert_eq!(weights.replace('\n', " ").trim(), expected, "{command}");
    }
    assert_eq!(ask("top-down", A, None).1, "initial q # 1\nq -> g(q) # 0.5\nq -> a # 0.5\n");
    let (_, listed) = ask("convert --from trees", "f(a) # 0.25;b;f(a) # 0.5", None);
    assert_eq!(ask("weight", &listed, Some("f(a);b;a")).1, "0.75\n1\n0\n");
    let (_, complete) = ask("complete --alphabet f:2", A, None);
    assert_eq!(ask("check complete", &complete, None), (0, "yes\n".into()));
}

#[test]
fn a_no_comes_with_its_evidence() {
    let twins = "s;s -> f(p);s -> f(q);p -> a;q -> a;p -> g(p) # 0.5;q -> g(q) # 0.25";
    let cycles = "p;p -> a;p -> g(p);p -> g(q);q -> g(p)";
    for (property, automaton, expected) in [
        ("deterministic", twins, "p -> a\nq -> a"),
        ("top-down-deterministic", twins, "s -> f(p)\ns -> f(q)"),
        ("complete", twins, "f(s)"),
        ("empty", twins, "f(a)"),
        ("finite", twins, "f(g(a))\ncontext: f(□)\ncycle: g(□)\nsubtree: a"),
        ("unambiguous", twins, "f(a)\nrun: s(p)\nrun: s(q)"),
        ("twins", twins, "a\nstates: p q\ncontext: g(□)\nweights: 0.5 0.25"),
        ("cycle-unambiguous", cycles, "g(g(□))\nstate: p\nrun: p(p(p))\nrun: p(q(p))"),
    ] {
        let answer = ask(&format!("check {property}"), automaton, None);
        assert_eq!(answer, (1, format!("no\n{expected}\n")), "{property}");
    }
    assert_eq!(ask("check cycle-unambiguous", twins, None), (0, "yes\n".into()));
    assert_eq!(ask("equivalent", A, Some(A)), (0, "yes\n".into()));
    assert_eq!(ask("equivalent", "q;q -> a # 2", Some(B)), (1, "no\nb\n0 3\n".into()));
}

#[test]
fn misuse_and_an_empty_budget_have_their_statuses() {
    for (command, second, status) in [
        ("check tidy", None, 2),
        ("complement --alphabet f", None, 2),
        ("scale --by half", None, 2),
        ("relabel --map a b --map a c", None, 2),
        ("union", Some("% semiring: tropical;q;q -> a"), 2),
        ("union-product --max-states 50", Some("q;q -> a;q -> g(q)"), 3),
    ] {
        assert_eq!(ask(command, A, second), (status, String::new()), "{command}");
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs WTA_CORPUS")]
fn the_best_runs_of_a_product_are_tiburons() {
    let [even, three] = ["even", "three"]
        .map(|name| corpus::path(&format!("tiburon/weighted_infinite_{name}.rtg")));
    let product = output(&["intersect", even.to_str().unwrap(), three.to_str().unwrap()], "");
    let expected = std::fs::read_to_string(corpus::path("tiburon/rtg.compose.top10")).unwrap();
    let count = expected.lines().count().to_string();
    let best = output(&["best", "-", "-k", &count, "--distinct", "runs"], &product);
    let weight = |line: &str| line.rsplit_once(" # ").unwrap().1.parse::<f64>().unwrap();
    let trees: Vec<&str> =
        expected.lines().map(|line| line.rsplit_once(" # ").unwrap().0).collect();
    let (_, weights) = ask("weight", &product, Some(&trees.join(";")));
    assert_eq!((best.lines().count(), weights.lines().count()), (trees.len(), trees.len()));
    for ((line, ours), own) in expected.lines().zip(best.lines()).zip(weights.lines()) {
        assert!((weight(ours) / weight(line) - 1.0).abs() < 1e-6, "{ours} and {line}");
        assert!((own.parse::<f64>().unwrap() / weight(line) - 1.0).abs() < 1e-6, "{line}");
    }
}

#[test]
fn two_large_operands_are_read_side_by_side_and_keep_their_order() {
    let chain: String = (0..20_000).map(|q| format!("q{q} -> g(q{});", q + 1)).collect();
    let ending = |rules: &str| file(&format!("q0;{chain}{rules}"));
    let (narrow, wide) = (ending("q20000 -> a"), ending("q20000 -> a;q0 -> b"));
    let (broken, also_broken) = (ending("q20000 -> a # x"), ending("q20000 -> a # y"));
    let included = |operands: [&NamedTempFile; 2]| {
        let [a, b] = operands.map(|file| file.path().to_str().unwrap());
        run(&["included", a, b, "--threads", "2"], "")
    };
    assert_eq!(included([&narrow, &wide]).stdout, "yes\n");
    assert_eq!(included([&wide, &narrow]).stdout, "no\nb\n");
    for operands in [[&narrow, &broken], [&broken, &narrow], [&broken, &also_broken]] {
        let outcome = included(operands);
        assert_eq!(outcome.status, 2);
        assert!(outcome.stderr.contains(broken.path().to_str().unwrap()), "{}", outcome.stderr);
    }
}
