//! The shared options, the commands on files, and what becomes of the output.

use std::fs;
use std::path::Path;

use crate::common::cli::{closed_pipe, output, run, wta};
use crate::helpers::{sample, sample_path};

fn text(path: &Path) -> &str {
    path.to_str().unwrap()
}

#[test]
fn info_prints_json() {
    let info: serde_json::Value =
        output(&["info", "-", "--json"], sample("dogs.rtg")).parse().unwrap();
    let expected = serde_json::json!({
        "semiring": "real", "states": 9, "transitions": 12, "epsilon_transitions": 1, "final_states": 1,
        "symbols": 10, "max_rank": 2, "deterministic": false, "acyclic": true,
    });
    assert_eq!(info, expected);
}

#[test]
fn the_extension_picks_the_format_and_the_content_tells_it() {
    let (folder, expected) =
        (tempfile::tempdir().unwrap(), output(&["convert", "-"], sample("dogs.rtg")));
    for (name, start) in
        [("a.wtb", &b"\x89WTB"[..]), ("a.wtb.gz", b"\x1f\x8b"), ("a.txt", b"% semiring")]
    {
        let file = folder.path().join(name);
        output(&["convert", "-", "-o", text(&file)], &expected);
        assert!(fs::read(&file).unwrap().starts_with(start));
        assert_eq!(output(&["convert", "-"], fs::read(&file).unwrap()), expected);
    }
}

#[test]
fn a_semiring_reinterprets_and_a_conversion_converts() {
    let input = "% semiring: real\nq\nq -> a # 1";
    assert!(output(&["convert", "-", "-s", "tropical"], input).ends_with("q -> a # 1\n"));
    assert!(
        output(&["convert", "-", "--to-semiring", "tropical"], input).ends_with("q -> a # 0\n")
    );
}

#[test]
fn nothing_is_dropped_silently() {
    assert_eq!(run(&["convert", "-", "--to", "cfg"], sample("dogs.rtg")).status, 2);
    let grammar = output(&["convert", "-", "--to", "cfg", "--yields"], sample("dogs.rtg"));
    assert!(grammar.contains("\nvp -> chase np # 0.5\n"), "{grammar}");
    let tied = run(&["convert", "-", "--to", "alto"], "q\nq -> a @ 1");
    assert!(tied.status == 0 && tied.stderr.contains("ties"));
}

#[test]
fn bad_input_is_status_2_with_its_place_and_leaves_the_output_alone() {
    let folder = tempfile::tempdir().unwrap();
    let (input, kept) = (folder.path().join("bad.rtg"), folder.path().join("kept.timbuk"));
    fs::write(&kept, "precious").unwrap();
    for (content, message) in [
        ("q\nq -> a # NaN", "bad.rtg:2:10: "),
        ("q\nq -> f(a", "bad.rtg:2:9: "),
        ("q\nq -> a # 2", "weights"),
    ] {
        fs::write(&input, content).unwrap();
        let outcome = run(&["convert", text(&input), "-o", text(&kept)], "");
        assert!(outcome.status == 2 && outcome.stderr.contains(message), "{outcome:?}");
        assert_eq!(fs::read_to_string(&kept).unwrap(), "precious");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }
    assert!(run(&["info", "-"], "q\nq -> f(a").stderr.contains("<stdin>:2:9: "));
}

#[test]
fn a_bad_forest_is_reported_and_the_others_are_printed() {
    let good = sample("two.forests");
    let outcome = run(&["info", "-", "--json"], format!("{}{good}", good.replace("-0.25", "x")));
    assert_eq!((outcome.status, outcome.stdout.lines().count()), (2, 3));
    assert!(
        outcome.stderr.contains("<stdin>:6:") && outcome.stderr.contains("1 of 4 forests"),
        "{outcome:?}"
    );
    assert!(
        output(&["convert", text(&sample_path("two.forests")), "--forest", "2"], "")
            .contains("\"%\"")
    );
}

#[test]
fn draw_and_completions_print_their_text() {
    let picture = output(&["draw", "-"], sample("dogs.rtg"));
    assert!(
        picture.starts_with("digraph")
            && picture.contains("style=dashed")
            && picture.contains("peripheries=2")
    );
    assert!(output(&["completions", "bash"], "").contains("--to-semiring"));
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let mut command = wta(&["convert", text(&sample_path("dogs.rtg"))]);
    let outcome = command.stdout(closed_pipe()).output().unwrap();
    assert!(outcome.status.success() && outcome.stderr.is_empty(), "{outcome:?}");
}

#[cfg(target_os = "linux")]
mod special_files {
    use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};
    use std::process::Command;

    use super::*;

    const INPUT: &str = "% semiring: real\nstart\nstart -> q # 1\nq -> a # 1\n";

    /// Runs a shell script in `folder`, with the command line as `$0`.
    fn shell(folder: &Path, script: &str) -> Option<i32> {
        let mut command = Command::new("sh");
        command.current_dir(folder).args(["-c", script, env!("CARGO_BIN_EXE_wta")]);
        command.output().unwrap().status.code()
    }

    #[test]
    fn devices_and_pipes_are_written_directly() {
        assert_eq!(output(&["convert", "-", "-o", "/dev/stdout"], INPUT), INPUT);
        assert_eq!(output(&["convert", "-", "-o", "/dev/null"], INPUT), "");
        let folder = tempfile::tempdir().unwrap();
        let file = |name| folder.path().join(name);
        fs::write(file("in"), INPUT).unwrap();
        let script = r#"mkfifo pipe; "$0" convert in -o pipe & cat pipe >out; "$0" convert in -o /dev/stdout >>out"#;
        assert_eq!(shell(folder.path(), script), Some(0));
        assert_eq!(fs::read_to_string(file("out")).unwrap(), INPUT.repeat(2));
        assert!(fs::metadata(file("pipe")).unwrap().file_type().is_fifo());
    }

    #[test]
    fn a_link_stays_and_its_target_keeps_its_permissions() {
        let folder = tempfile::tempdir().unwrap();
        let (link, target) = (folder.path().join("link"), folder.path().join("target"));
        symlink("target", &link).unwrap();
        output(&["convert", "-", "-o", text(&link)], "q");
        fs::set_permissions(&target, fs::Permissions::from_mode(0o640)).unwrap();
        output(&["convert", "-", "-o", text(&link)], INPUT);
        assert!(link.is_symlink() && fs::read_to_string(&target).unwrap() == INPUT);
        assert_eq!(fs::metadata(&target).unwrap().permissions().mode() & 0o777, 0o640);
    }

    #[test]
    fn a_full_disk_leaves_no_half_of_a_file() {
        let full = run(&["convert", "-", "-o", "/dev/full"], INPUT);
        assert!(full.status == 2 && full.stderr.contains("/dev/full"), "{full:?}");
        let folder = tempfile::tempdir().unwrap();
        let rules: String = (0..10_000).map(|word| format!("q -> w{word}\n")).collect();
        fs::write(folder.path().join("in"), format!("q\n{rules}")).unwrap();
        fs::write(folder.path().join("out"), "precious").unwrap();
        assert_eq!(
            shell(folder.path(), r#"trap '' XFSZ; ulimit -f 8; "$0" convert in -o out"#),
            Some(2)
        );
        assert_eq!(fs::read_to_string(folder.path().join("out")).unwrap(), "precious");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }
}
