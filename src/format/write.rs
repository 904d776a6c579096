//! The ways out: to a path, a stream, bytes or a string.

use std::fmt;
use std::io::{BufWriter, Write};
use std::path::Path;

use super::kind::is_gzip;
use super::stream::{OutputFile, pack};
use super::view::{Sink, View};
use super::{Format, WriteOptions, alto, att, binary, cfg, dot, rtg, timbuk};
use crate::automaton::Automaton;
use crate::semiring::Named;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::meter::Meter;

impl<W: Named> Automaton<W> {
    /// Writes the file at `path`, in time linear in the automaton. After a failure the file is as
    /// it was: see [`OutputFile`].
    ///
    /// # Errors
    /// [`ErrorKind::Unsupported`], before anything is written, if the format cannot hold the
    /// weights, the ε-transitions or a symbol.
    pub fn write_file(&self, path: impl AsRef<Path>, options: &WriteOptions) -> Result<()> {
        let path = path.as_ref();
        let format = options.format.or_else(|| Format::of_path(path));
        let mut file = OutputFile::with_gzip(path, options.gzip.unwrap_or_else(|| is_gzip(path)))?;
        self.write_plain(&mut file, format, options)?;
        file.commit()
    }

    /// Writes to a stream and flushes it. It needs no buffer.
    pub fn write(&self, mut writer: impl Write, options: &WriteOptions) -> Result<()> {
        let mut writer = BufWriter::new(&mut writer as &mut dyn Write);
        if options.gzip == Some(true) {
            let mut packed = pack(&mut writer);
            self.write_plain(&mut packed, options.format, options)?;
            packed.finish()?;
        } else {
            self.write_plain(&mut writer, options.format, options)?;
        }
        Ok(writer.flush()?)
    }

    /// The content of a file, in memory.
    pub fn to_bytes(&self, options: &WriteOptions) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.write(&mut bytes, options)?;
        Ok(bytes)
    }

    fn write_plain(
        &self,
        output: &mut dyn Write,
        format: Option<Format>,
        options: &WriteOptions,
    ) -> Result<()> {
        let sink = &mut Sink { output, meter: &Meter::new(&options.options, "writing")? };
        let view: &dyn View = self;
        match format.unwrap_or(Format::Rtg) {
            Format::Rtg => rtg::write(view, sink),
            Format::Timbuk => timbuk::write(view, sink),
            Format::Cfg => cfg::write(&self.trim(), sink),
            Format::Alto => alto::write(self, sink),
            Format::Att => att::write(view, sink),
            Format::Binary => binary::write(self, sink),
            Format::Dot => dot::write(view, sink),
            format => Err(Error::new(
                ErrorKind::Unsupported,
                format!("the {format} format can only be read"),
            )),
        }
    }
}

impl<W: Named> fmt::Display for Automaton<W> {
    /// Writes RTG.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bytes = self.to_bytes(&WriteOptions::new()).map_err(|_| fmt::Error)?;
        f.write_str(&String::from_utf8_lossy(&bytes))
    }
}
