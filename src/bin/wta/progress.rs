//! The progress line on a terminal.

use std::io::{self, IsTerminal, Write};
use std::sync::OnceLock;
use std::time::Duration;

use indicatif::{HumanBytes, HumanCount, ProgressBar};
use wta::Options;

/// A command that is done sooner shows no progress.
const PATIENCE: Duration = Duration::from_millis(500);

static LINE: OnceLock<ProgressBar> = OnceLock::new();

/// `options` that show their operation's progress, if standard error is a terminal.
pub fn show(options: Options) -> Options {
    if !io::stderr().is_terminal() {
        return options;
    }
    let line = LINE.get_or_init(ProgressBar::new_spinner);
    options.on_progress(|progress| {
        if progress.elapsed >= PATIENCE && !line.is_finished() {
            let (states, bytes) =
                (HumanCount(progress.states as u64), HumanBytes(progress.bytes as u64));
            let seconds = progress.elapsed.as_secs();
            line.set_message(format!(
                "{}: {states} states, {bytes}, {seconds} s",
                progress.operation
            ));
            line.tick();
        }
    })
}

/// Removes the line for good. Whatever else goes to the terminal comes after this.
pub fn clear() {
    LINE.get().filter(|line| !line.is_finished()).inspect(|line| line.finish_and_clear());
}

/// A stream that [clears](clear) the line before it writes.
pub struct Clearing<W>(pub W);

impl<W: Write> Write for Clearing<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        clear();
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
