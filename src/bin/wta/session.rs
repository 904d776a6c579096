//! What a command works with: its files, its options and the progress line.

use std::io::{IsTerminal, Write};
use std::path::Path;
use std::time::Duration;

use indicatif::{HumanBytes, HumanCount, ProgressBar};
use wta::{AnyAutomaton, Options, Progress, Result};

use crate::budget::Budget;
use crate::commands::Answer;
use crate::io::Files;

/// A command that is done sooner shows no progress.
const PATIENCE: Duration = Duration::from_millis(500);

pub struct Session {
    pub files: Files,
    pub options: Options,
    progress: Option<ProgressBar>,
}

impl Session {
    pub fn new(files: Files, budget: &Budget) -> Self {
        let progress = std::io::stderr().is_terminal().then(ProgressBar::new_spinner);
        let options = match progress.clone() {
            Some(line) => budget.options().on_progress(move |progress| show(&line, progress)),
            None => budget.options(),
        };
        Self { files, options, progress }
    }

    /// Reads the automaton in a file, or for `-` on standard input.
    pub fn read(&self, path: &Path) -> Result<AnyAutomaton> {
        self.files.read(path, &self.options)
    }

    /// Writes the command's result to `-o` or standard output.
    pub fn write(&self, automaton: &AnyAutomaton) -> Result<Answer> {
        self.clear_progress();
        self.files.write(automaton, &self.options)?;
        Ok(Answer::Yes)
    }

    /// Lets `print` write the command's text to `-o` or standard output.
    pub fn print<T>(&self, print: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
        self.clear_progress();
        self.files.print(print)
    }

    fn clear_progress(&self) {
        self.progress.iter().for_each(ProgressBar::finish_and_clear);
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.clear_progress();
    }
}

fn show(line: &ProgressBar, progress: &Progress) {
    if progress.elapsed >= PATIENCE && !line.is_finished() {
        let (states, bytes) =
            (HumanCount(progress.states as u64), HumanBytes(progress.bytes as u64));
        let seconds = progress.elapsed.as_secs();
        line.set_message(format!("{}: {states} states, {bytes}, {seconds} s", progress.operation));
        line.tick();
    }
}
