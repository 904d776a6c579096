//! gzip, in and out.

use std::io::{self, Read, Write};

use flate2::Compression;
use flate2::read::MultiGzDecoder;
use flate2::write::GzEncoder;

use super::{Source, sniff};
use crate::format::limits::{FREE_UNPACKED_BYTES, MAX_UNPACKED_RATIO};
use crate::support::error::{Error, ErrorKind, Result};

/// Undoes gzip if `source` is packed. Returns the first few bytes of the content too.
pub(crate) fn unpack(source: Source) -> Result<(Vec<u8>, Source)> {
    let (start, source) = sniff(source)?;
    if !start.starts_with(b"\x1f\x8b") {
        return Ok((start, source));
    }
    let decoder = MultiGzDecoder::new(Packed { source, count: 0, failed: false });
    Ok(sniff(Box::new(Unpacked { decoder, count: 0 }))?)
}

/// A writer that packs. The fastest level loses a tenth in size and is several times as fast.
pub(crate) fn pack<W: Write>(output: W) -> GzEncoder<W> {
    GzEncoder::new(output, Compression::new(2))
}

struct Packed<'a> {
    source: Source<'a>,
    count: u64,
    /// Tells a failure of the source from damage in the data.
    failed: bool,
}

impl Read for Packed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let outcome = self.source.read(buffer);
        self.failed = outcome.is_err();
        outcome.inspect(|&count| self.count += count as u64)
    }
}

struct Unpacked<'a> {
    decoder: MultiGzDecoder<Packed<'a>>,
    count: u64,
}

impl Read for Unpacked<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = match self.decoder.read(buffer) {
            Ok(count) => count,
            Err(error) if self.decoder.get_ref().failed => return Err(error),
            Err(error) => {
                let message = format!("the gzip data is truncated or damaged ({error})");
                return Err(io::Error::other(Error::new(ErrorKind::Syntax, message)));
            }
        };
        self.count += count as u64;
        if self.count > FREE_UNPACKED_BYTES + MAX_UNPACKED_RATIO * self.decoder.get_ref().count {
            let message = format!(
                "the gzip data unpacks to more than the limit of {} MiB plus {MAX_UNPACKED_RATIO} \
                 times its size; if that is as intended, unpack it first",
                FREE_UNPACKED_BYTES >> 20
            );
            return Err(io::Error::other(Error::new(ErrorKind::Limit, message)));
        }
        Ok(count)
    }
}
