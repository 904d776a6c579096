//! What a command works with: its files and its options.

use std::fmt::Display;
use std::io::Write;
use std::panic::resume_unwind;
use std::path::Path;
use std::thread;

use wta::{AnyAutomaton, Options, Result};

use crate::budget::Budget;
use crate::commands::Answer;
use crate::io::Files;
use crate::output::reader_has_left;
use crate::progress;

pub struct Session {
    pub files: Files,
    pub options: Options,
    threads: usize,
}

impl Session {
    pub fn new(files: Files, budget: &Budget) -> Self {
        Self { files, options: progress::show(budget.options()), threads: budget.threads() }
    }

    /// Reads the automaton in a file, or for `-` on standard input.
    pub fn read(&self, path: &Path) -> Result<AnyAutomaton> {
        self.files.read(path, &self.options)
    }

    /// Reads two automata: side by side, each with half of the threads, if that pays.
    pub fn read_both(&self, first: &Path, second: &Path) -> Result<[AnyAutomaton; 2]> {
        if self.threads < 2 || !are_large_and_alike(first, second) {
            return Ok([self.read(first)?, self.read(second)?]);
        }
        let options = self.options.clone().threads(self.threads / 2);
        let read = |path| self.files.read(path, &options);
        thread::scope(|scope| {
            let worker = thread::Builder::new().spawn_scoped(scope, || read(second));
            let first = read(first)?;
            let second = match worker {
                Ok(worker) => worker.join().unwrap_or_else(|panic| resume_unwind(panic)),
                Err(_) => read(second),
            };
            Ok([first, second?])
        })
    }

    /// Writes the command's result to `-o` or standard output.
    pub fn write(&self, automaton: &AnyAutomaton) -> Result<Answer> {
        self.files.write(automaton, &self.options)?;
        Ok(Answer::Yes)
    }

    /// Lets `print` write the command's text to `-o` or standard output.
    pub fn print<T>(&self, print: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
        self.files.print(print)
    }

    /// Prints `yes`, or `no` and the evidence.
    pub fn answer(&self, evidence: Option<impl Display>) -> Result<Answer> {
        let printed = self.print(|out| match &evidence {
            None => Ok(writeln!(out, "yes")?),
            Some(evidence) => Ok(writeln!(out, "no\n{evidence}")?),
        });
        match printed {
            // A reader that stops after the first line must not turn a no into a yes.
            Err(error) if !reader_has_left(&error) => Err(error),
            _ => Ok(if evidence.is_none() { Answer::Yes } else { Answer::No }),
        }
    }
}

/// Whether both are plain files of some size, and neither is twice as large as the other.
fn are_large_and_alike(first: &Path, second: &Path) -> bool {
    const LEAST_BYTES: u64 = 1 << 18;
    let size = |path: &Path| match path.metadata() {
        Ok(file) if file.is_file() && path != "-" => file.len(),
        _ => 0,
    };
    let (first, second) = (size(first), size(second));
    first.min(second) >= LEAST_BYTES.max(first.max(second) / 2)
}
