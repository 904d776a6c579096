//! Runs the command line.

use std::io::Write;
use std::process::{Command, Stdio};

/// How a run of `wta` ended.
#[derive(Debug)]
pub struct Outcome {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

/// `wta` with `arguments`, for a test that sets up the process itself.
pub fn wta(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_wta"));
    command.args(arguments);
    command
}

/// A pipe whose reader has left.
pub fn closed_pipe() -> std::io::PipeWriter {
    std::io::pipe().unwrap().1
}

/// Runs `wta` with `arguments`, and `input` on its standard input.
pub fn run(arguments: &[&str], input: impl AsRef<[u8]>) -> Outcome {
    let mut child = wta(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
    let output = std::thread::scope(|scope| {
        // A command that fails early closes the pipe, which is no fault of the test.
        scope.spawn(move || stdin.write_all(input).is_ok());
        child.wait_with_output().unwrap()
    });
    Outcome {
        status: output.status.code().expect("wta died of a signal"),
        stdout: String::from_utf8_lossy(&output.stdout).into(),
        stderr: String::from_utf8_lossy(&output.stderr).into(),
    }
}

/// The output of a run that must succeed.
#[track_caller]
pub fn output(arguments: &[&str], input: impl AsRef<[u8]>) -> String {
    let outcome = run(arguments, input);
    assert_eq!(outcome.status, 0, "wta {arguments:?}: {}", outcome.stderr);
    outcome.stdout
}
