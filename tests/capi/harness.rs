//! Compiles the C harness against the library that cargo built, and runs it.
//!
//! `WTA_HARNESS_RUNNER` names a program to run it under, with its arguments: Valgrind, for one.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::{env, fs};

use crate::common::corpus;
use crate::declarations::{files, project};
use crate::misuse;

/// A compiler that takes every warning for an error.
fn compiler(is_cpp: bool) -> Command {
    let target = env!("WTA_TARGET");
    let mut build = cc::Build::new();
    build.target(target).host(target).opt_level(0).debug(true).cargo_metadata(false).cpp(is_cpp);
    build.std(if is_cpp { "c++17" } else { "c99" }).include(project("include"));
    build.warnings(true).extra_warnings(true).warnings_into_errors(true).flag("-pedantic");
    build.get_compiler().to_command()
}

fn succeed(command: &mut Command) -> String {
    let program = command.get_program().to_owned();
    let output = command.output().unwrap_or_else(|error| panic!("{program:?}: {error}"));
    assert!(
        output.status.success(),
        "{program:?}: {}\n{}",
        output.status,
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

static HARNESS: LazyLock<PathBuf> = LazyLock::new(|| {
    // Test runners that give each test a process must not see each other's half-written program.
    let scratch = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let (generated, built) = (scratch.path().join("misuse.c"), scratch.path().join("harness"));
    fs::write(&generated, misuse::source()).unwrap();
    let folder = project("tests/capi/harness");
    let sources =
        files(&folder).into_iter().filter(|file| file.extension().is_some_and(|end| end == "c"));
    let libraries = env::current_exe().unwrap().parent().unwrap().to_owned();
    let library = libraries.join(format!("libwta{}", env::consts::DLL_SUFFIX));
    let mut command = compiler(false);
    command.arg("-I").arg(&folder).args(sources).arg(generated).arg(library);
    succeed(command.args(["-pthread", "-lm", "-o"]).arg(&built));
    let harness = Path::new(env!("CARGO_TARGET_TMPDIR")).join("harness");
    fs::rename(built, &harness).unwrap();
    harness
});

/// Runs one part of the harness in an empty folder, and returns what it prints.
fn run(arguments: &[&str]) -> String {
    let runner = env::var("WTA_HARNESS_RUNNER").unwrap_or_default();
    let mut words = runner.split_whitespace().map(Path::new).chain([HARNESS.as_path()]);
    let folder = tempfile::tempdir().unwrap();
    succeed(Command::new(words.next().unwrap()).args(words).args(arguments).current_dir(&folder))
}

#[test]
fn the_header_compiles_alone_as_c_and_as_cpp() {
    for (is_cpp, language) in [(false, "c"), (true, "c++")] {
        succeed(
            compiler(is_cpp).args(["-fsyntax-only", "-x", language]).arg(project("include/wta.h")),
        );
    }
}

macro_rules! parts {
    ($($part:ident),+) => {$(
        #[test]
        fn $part() {
            assert_eq!(run(&[stringify!($part)]), "passed\n");
        }
    )+};
}
parts!(
    values,
    building,
    files_and_buffers,
    constructions,
    search,
    decisions,
    reductions,
    control,
    misuse
);

#[test]
#[cfg_attr(not(corpus), ignore = "needs WTA_CORPUS")]
fn corpus_forests_minimize_and_keep_their_best_trees() {
    let mut forests = corpus::files("parse-forests", "-small.rtg");
    forests.sort_by_key(|forest| fs::metadata(forest).unwrap().len());
    for forest in &forests[..4] {
        let answers = corpus::answers(forest);
        let printed = run(&["forest", fs::canonicalize(forest).unwrap().to_str().unwrap()]);
        let mut lines = printed.lines();
        let states: u64 = lines.next().unwrap().parse().unwrap();
        assert!(states <= answers["minimal_states"].as_u64().unwrap(), "{forest:?}");
        let expected = answers["best_trees"].as_array().unwrap();
        for best in expected {
            let (tree, weight) = lines.next().unwrap().rsplit_once(" # ").unwrap();
            let weight: f64 = weight.parse().unwrap();
            let is_as_heavy = |other: &serde_json::Value| {
                (other[1].as_f64().unwrap() / weight - 1.0).abs() < 1e-6
            };
            assert!(is_as_heavy(best), "{forest:?}: {tree} # {weight}");
            // Trees of equal weight come in any order, and the list may end amid such a tie.
            let is_listed = expected.iter().any(|other| is_as_heavy(other) && other[0] == tree);
            assert!(is_listed || expected.last().is_some_and(is_as_heavy), "{forest:?}: {tree}");
        }
        assert_eq!(lines.next(), Some("passed"));
    }
}
