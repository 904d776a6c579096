//! What must hold for any bytes at all. The fuzz targets share this file.

use wta::format::{Format, ReadOptions, Trees, WriteOptions};
use wta::semiring::{Closed, Named, Real, Set};
use wta::{Automaton, ErrorKind, Tree};

/// Reads `bytes`, which may fail. What was read must be refused by a writer, or else read back.
pub fn automaton(bytes: &[u8], options: &ReadOptions) {
    in_semiring::<Real>(bytes, options);
    in_semiring::<Set>(bytes, options);
}

fn in_semiring<W: Named + Closed>(bytes: &[u8], options: &ReadOptions) {
    let Ok(automaton) = Automaton::<W>::from_bytes(bytes, options) else { return };
    for &format in Format::ALL {
        match automaton.to_bytes(&WriteOptions::new().format(format)) {
            Ok(_) if format == Format::Dot => {}
            Ok(written) => {
                let text = String::from_utf8_lossy(&written);
                let copy = Automaton::<W>::from_bytes(&written, &ReadOptions::new())
                    .unwrap_or_else(|error| panic!("{format}: {error}\n{text}"));
                if matches!(format, Format::Rtg | Format::Binary) {
                    assert_eq!(sizes(&copy), sizes(&automaton), "{format}:\n{text}");
                }
            }
            Err(error) => {
                assert!(
                    matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::OutOfRange),
                    "{error}"
                );
            }
        }
    }
}

fn sizes<W: Named>(a: &Automaton<W>) -> [usize; 5] {
    [
        a.state_count(),
        a.transition_count(),
        a.epsilon_count(),
        a.final_states().len(),
        a.alphabet().len(),
    ]
}

/// Reads a list of trees, which may fail. Each must come back from its own text.
pub fn trees(bytes: &[u8]) {
    for tree in Trees::new(bytes, &ReadOptions::new()).into_iter().flatten().flatten() {
        assert_eq!(tree.to_string().parse::<Tree>().unwrap(), tree);
    }
}

/// A binary file with its two checksums put right, so that damage reaches the checks behind them.
pub fn with_checksums(bytes: &[u8]) -> Vec<u8> {
    const NAME_LENGTH_AT: usize = 36;
    let mut bytes = bytes.to_vec();
    let name_length = bytes.get(NAME_LENGTH_AT).map_or(0, |&length| usize::from(length));
    let header = NAME_LENGTH_AT + 4 + name_length;
    if bytes.len() >= header + 8 {
        for part in [0..header, header + 4..bytes.len() - 4] {
            let checksum = crc32fast::hash(&bytes[part.clone()]);
            bytes[part.end..part.end + 4].copy_from_slice(&checksum.to_le_bytes());
        }
    }
    bytes
}
