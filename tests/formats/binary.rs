//! The binary format: its stored versions, and its checks.

use wta::format::Format;
use wta::semiring::{Boolean, Rational, Real, Tropical};
use wta::{Automaton, ErrorKind};

use crate::exercise::with_checksums;
use crate::helpers::{read, refusal, sample, sample_path, structure, write};

fn stored() -> Vec<u8> {
    std::fs::read(sample_path("version-1.wtb")).unwrap()
}

/// The stored file with `bytes` at `place`, under valid checksums.
fn forged(place: usize, bytes: &[u8]) -> Vec<u8> {
    let mut file = stored();
    file[place..place + bytes.len()].copy_from_slice(bytes);
    with_checksums(&file)
}

#[test]
fn version_1_is_still_read_and_written() {
    let (loaded, expected) = (read::<Real>(stored()), read::<Real>(sample("dogs.rtg")));
    assert_eq!(
        (structure(&loaded), loaded.to_string()),
        (structure(&expected), expected.to_string())
    );
    assert_eq!(write(&expected, Format::Binary).unwrap(), stored());
}

#[test]
fn another_semiring_takes_the_numbers_as_it_would_from_text() {
    let text = read::<Real>(stored()).to_string();
    assert_eq!(read::<Rational>(stored()).to_string(), read::<Rational>(&text).to_string());
    assert_eq!(read::<Tropical>(stored()).to_string(), read::<Tropical>(&text).to_string());
    assert_eq!(read::<Boolean>(stored()).to_string(), read::<Boolean>(&text).to_string());
}

#[test]
fn any_changed_or_missing_byte_is_noticed() {
    let file = stored();
    for place in 4..file.len() {
        assert!(refusal(&file[..place]).message().contains("truncated"));
        let mut changed = file.clone();
        changed[place] ^= 4;
        refusal(changed);
    }
    assert!(refusal([&file[..], b"\n"].concat()).message().contains("follow its end"));
}

#[test]
fn a_valid_checksum_is_not_trusted() {
    assert!(refusal(forged(8, &[2])).message().contains("version 2"));
    for count in (12..32).step_by(4) {
        assert_eq!(refusal(forged(count, &i32::MAX.to_le_bytes())).kind(), ErrorKind::Syntax);
        assert_eq!(refusal(forged(count, &u32::MAX.to_le_bytes())).kind(), ErrorKind::Limit);
    }
    let last_weight = stored().len() - 12;
    assert_eq!(
        refusal(forged(last_weight, &f64::NAN.to_le_bytes())).kind(),
        ErrorKind::InvalidWeight
    );
}

#[test]
fn ids_of_every_width_come_back() {
    for states in [255, 256, 257, 65_536, 65_537] {
        let rules = (1..states).map(|state| format!("q{state} -> g{state}(q{})\n", state - 1));
        let original: Automaton<Boolean> =
            read(format!("q0\nq0 -> a\n{}", rules.collect::<String>()));
        assert!(
            read::<Boolean>(write(&original, Format::Binary).unwrap()).to_string()
                == original.to_string()
        );
    }
}
