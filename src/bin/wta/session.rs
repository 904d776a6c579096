//! What a command works with: its files and its options.

use std::fmt::Display;
use std::io::Write;
use std::path::Path;

use wta::{AnyAutomaton, Options, Result};

use crate::budget::Budget;
use crate::commands::Answer;
use crate::io::Files;
use crate::output::reader_has_left;
use crate::progress;

pub struct Session {
    pub files: Files,
    pub options: Options,
}

impl Session {
    pub fn new(files: Files, budget: &Budget) -> Self {
        Self { files, options: progress::show(budget.options()) }
    }

    /// Reads the automaton in a file, or for `-` on standard input.
    pub fn read(&self, path: &Path) -> Result<AnyAutomaton> {
        self.files.read(path, &self.options)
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
