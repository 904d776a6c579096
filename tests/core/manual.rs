//! The commands in the README and the tutorial print what those pages say.

use std::path::Path;
use std::process::Command;

/// Each `$ wta …` in a page's `console` blocks, with the lines that follow it.
fn commands(page: &str) -> Vec<(&str, &str)> {
    let blocks = page.split("```console").skip(1).map(|block| block.split("```").next().unwrap());
    let commands = blocks.flat_map(|block| block.split("\n$ ").skip(1));
    let commands = commands.map(|text| text.split_once('\n').unwrap_or((text, "")));
    commands.filter(|(command, _)| command.starts_with("wta ")).collect()
}

#[test]
fn the_readme_and_the_tutorial_run_as_written() {
    let (root, folder) = (Path::new(env!("CARGO_MANIFEST_DIR")), tempfile::tempdir().unwrap());
    std::os::unix::fs::symlink(root.join("examples"), folder.path().join("examples")).unwrap();
    let run = |command: &str| {
        let script = format!("wta() {{ \"$WTA\" \"$@\"; }}; {command}");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script]).env("WTA", env!("CARGO_BIN_EXE_wta")).current_dir(&folder);
        let output = shell.output().unwrap();
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
    };
    let [readme, tutorial] = ["README.md", "docs/tutorial.md"]
        .map(|page| std::fs::read_to_string(root.join(page)).unwrap());
    let main_job =
        readme.lines().find_map(|line| line.strip_prefix("cargo run --release -- ")).unwrap();
    assert_eq!(run(&format!("wta {main_job}")), "");
    for page in [readme, tutorial] {
        assert!(commands(&page).len() >= 2);
        for (command, expected) in commands(&page) {
            assert_eq!(run(command).trim_end(), expected.trim_end(), "{command}");
        }
    }
}
