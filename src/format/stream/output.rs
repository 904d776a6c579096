//! A file that is replaced whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use flate2::write::GzEncoder;
use tempfile::TempPath;

use super::pack;
use crate::format::kind::is_gzip;
use crate::support::error::{Error, Result};

/// A buffered writer to a path, which keeps its old content until [`commit`](Self::commit).
///
/// The output goes to a temporary file beside the target, which takes the target's place and
/// permissions in the end, or is removed if this value is dropped. A symbolic link is followed and
/// stays a link. A device, a pipe or an open descriptor such as `/dev/stdout` is written directly.
#[derive(Debug)]
pub struct OutputFile {
    path: PathBuf,
    writer: Writer,
    /// The temporary file and the file that it is to replace.
    replacement: Option<(TempPath, PathBuf)>,
}

#[derive(Debug)]
enum Writer {
    Plain(BufWriter<File>),
    Packed(Box<BufWriter<GzEncoder<File>>>),
}

impl OutputFile {
    /// Begins to write to `path`, through gzip if it ends in `.gz`.
    pub fn create(path: impl AsRef<Path>) -> Result<Self> {
        Self::with_gzip(path.as_ref(), is_gzip(path.as_ref()))
    }

    pub(crate) fn with_gzip(path: &Path, gzip: bool) -> Result<Self> {
        let (file, replacement) = open(path).map_err(|error| Error::from(error).in_file(path))?;
        let writer = match gzip {
            true => Writer::Packed(Box::new(BufWriter::new(pack(file)))),
            false => Writer::Plain(BufWriter::new(file)),
        };
        Ok(Self { path: path.into(), writer, replacement })
    }

    /// Finishes the output and puts it in place.
    pub fn commit(self) -> Result<()> {
        let Self { path, writer, replacement } = self;
        let finish = || -> io::Result<()> {
            drop(match writer {
                Writer::Plain(writer) => writer.into_inner()?,
                Writer::Packed(writer) => writer.into_inner()?.finish()?,
            });
            replacement.map_or(Ok(()), |(temporary, target)| Ok(temporary.persist(target)?))
        };
        finish().map_err(|error| Error::from(error).in_file(path))
    }

    /// Runs `call` on the writer, and lets its error name the file.
    fn forward<T>(&mut self, call: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> io::Result<T> {
        let outcome = match &mut self.writer {
            Writer::Plain(writer) => call(writer),
            Writer::Packed(writer) => call(writer),
        };
        outcome
            .map_err(|error| io::Error::new(error.kind(), Error::from(error).in_file(&self.path)))
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.forward(|writer| writer.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.forward(|writer| writer.flush())
    }
}

fn open(path: &Path) -> io::Result<(File, Option<(TempPath, PathBuf)>)> {
    let existing = match fs::metadata(path) {
        Ok(metadata) => Some(metadata),
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let is_special = existing.as_ref().is_some_and(|metadata| !metadata.is_file());
    let Some(target) = follow_links(path).filter(|_| !is_special) else {
        // Appending respects a shell's `>>`, and after its `>` there is nothing to overwrite.
        return Ok((OpenOptions::new().append(true).open(path)?, None));
    };
    if existing.is_some() {
        // A rename would get around the file's own write protection.
        OpenOptions::new().write(true).open(&target)?;
    }
    let (file, temporary) = create_temporary(folder_of(&target))?;
    if let Some(metadata) = existing {
        // Some file systems have no permissions to keep.
        let _ = file.set_permissions(metadata.permissions());
    }
    Ok((file, Some((temporary, target))))
}

/// A new file in `folder`. Its name is counted, not drawn: the random names of `tempfile` make the
/// standard library keep a record of the main thread, which Valgrind shows C programs as a leak.
fn create_temporary(folder: &Path) -> io::Result<(File, TempPath)> {
    static COUNT: AtomicU64 = AtomicU64::new(0);
    loop {
        let name = format!(".wta-{}-{}", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
        let path = folder.join(name);
        match OpenOptions::new().write(true).create_new(true).open(&path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            file => return Ok((file?, TempPath::try_from_path(path)?)),
        }
    }
}

/// Where `path` leads, even if nothing is there yet. `None` if it leads to an open descriptor.
fn follow_links(path: &Path) -> Option<PathBuf> {
    const MAX_LINKS: usize = 64;
    let mut path = path.to_path_buf();
    for _ in 0..MAX_LINKS {
        let folder = folder_of(&path);
        let is_system = |real: PathBuf| real.starts_with("/proc") || real.starts_with("/dev/fd");
        if folder.canonicalize().is_ok_and(is_system) {
            return None;
        }
        match fs::read_link(&path) {
            Ok(link) => path = folder.join(link),
            Err(_) => break,
        }
    }
    Some(path)
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
