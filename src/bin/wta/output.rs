//! Where text goes: a file, standard output or standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Write, stderr, stdout};
use std::path::Path;

use wta::format::OutputFile;
use wta::{Error, Result};

use crate::progress::Clearing;

/// Lets `print` write to a file, which it replaces only if it succeeds, or for `-` to standard output.
pub fn print_to<T>(path: &Path, print: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
    if path != "-" {
        let mut file = LateFile { path, file: None };
        let result = print(&mut file)?;
        return file.commit().map(|()| result);
    }
    // A terminal gets each line at once.
    let capacity = if stdout().is_terminal() { 0 } else { 1 << 16 };
    let mut output = BufWriter::with_capacity(capacity, Clearing(stdout().lock()));
    let result = print(&mut output)?;
    output.flush()?;
    Ok(result)
}

/// Prints a message on standard error.
pub fn warn(message: impl Display) {
    // There is nowhere to report a failure to write to standard error.
    let _ = writeln!(Clearing(stderr()), "wta: {message}");
}

/// Whether the reader of the output has all that it wants, as `head` does. That is no failure.
pub fn reader_has_left(error: &Error) -> bool {
    error.io_kind() == Some(io::ErrorKind::BrokenPipe)
}

/// An [`OutputFile`] that is created at its first use. A signal leaves its temporary file behind,
/// so that must not exist during the long search before the first result.
struct LateFile<'a> {
    path: &'a Path,
    file: Option<OutputFile>,
}

impl LateFile<'_> {
    fn get(&mut self) -> io::Result<&mut OutputFile> {
        match &mut self.file {
            Some(file) => Ok(file),
            none => Ok(none.insert(OutputFile::create(self.path).map_err(io::Error::other)?)),
        }
    }

    fn commit(self) -> Result<()> {
        self.file.map_or_else(|| OutputFile::create(self.path), Ok)?.commit()
    }
}

impl Write for LateFile<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.get()?.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.get()?.flush()
    }
}
