//! The bytes under every format: gzip, encodings, lines, files, and blocks on several threads.

mod encoding;
mod gzip;
mod output;
mod pipeline;
mod text;

use std::io::{self, Read};

pub(super) use gzip::{pack, unpack};
pub use output::OutputFile;
pub(crate) use pipeline::in_order;
pub(super) use text::{Block, Text};

/// Any stream of bytes. It is only ever read on the caller's thread.
pub(super) type Source<'a> = Box<dyn Read + 'a>;

/// The first few bytes of `source`, and a source that still begins with them.
///
/// It stops at a line break, so that someone who types one short line gets an answer.
pub(super) fn sniff<'a>(mut source: Source<'a>) -> io::Result<(Vec<u8>, Source<'a>)> {
    const WANTED: usize = 8;
    let (mut start, mut length) = ([0; WANTED], 0);
    while length < WANTED && !start[..length].contains(&b'\n') {
        match read_some(&mut source, &mut start[length..])? {
            // A terminal would wait for more if it were asked again.
            0 => {
                return Ok((
                    start[..length].into(),
                    Box::new(io::Cursor::new(start).take(length as u64)),
                ));
            }
            count => length += count,
        }
    }
    let start = start[..length].to_vec();
    Ok((start.clone(), Box::new(io::Cursor::new(start).chain(source))))
}

/// One read that a signal does not interrupt.
fn read_some(source: &mut dyn Read, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match source.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            outcome => return outcome,
        }
    }
}
