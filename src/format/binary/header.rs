//! What a binary file says of itself before its arrays.

use super::stream::{Decoder, Encoder};
use super::{MAGIC, VERSION, damaged};
use crate::automaton::limits::{self, MAX_IDS};
use crate::semiring::Semiring;
use crate::support::error::{Error, ErrorKind, Result};

/// How weights are stored.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Storage {
    /// Not at all: each is one.
    Nothing,
    Doubles,
    Text,
}

impl Storage {
    pub(super) fn of<W: Semiring>() -> Self {
        match W::FLOAT {
            _ if W::UNWEIGHTED => Self::Nothing,
            Some(_) => Self::Doubles,
            None => Self::Text,
        }
    }
}

pub(super) struct Header {
    pub(super) semiring: String,
    pub(super) storage: Storage,
    pub(super) symbols: usize,
    pub(super) states: usize,
    pub(super) transitions: usize,
    pub(super) final_states: usize,
    /// The number of transitions, from the first on, that have a place for a tag.
    pub(super) tags: usize,
}

impl Header {
    pub(super) fn write(&self, output: &mut Encoder) -> Result<()> {
        output.bytes(MAGIC)?;
        output.bytes(&VERSION.to_le_bytes())?;
        let counts = [self.symbols, self.states, self.transitions, self.final_states, self.tags];
        let words = counts.into_iter().chain([self.storage as usize, self.semiring.len()]);
        output.numbers(&words.collect::<Vec<_>>(), usize::MAX, |word| word as u32)?;
        output.bytes(self.semiring.as_bytes())?;
        output.checksum()
    }

    pub(super) fn read(input: &mut Decoder) -> Result<Self> {
        const MAX_NAME_BYTES: usize = 255;
        if input.bytes(MAGIC.len())? != MAGIC {
            return Err(Error::new(
                ErrorKind::Syntax,
                "the file does not begin as the binary format does",
            ));
        }
        let mut word = || input.word().map(|word| word as usize);
        let version = word()?;
        if version != VERSION as usize {
            let message = format!(
                "the file has version {version} of the binary format, and this library reads version {VERSION}"
            );
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        let counts @ [symbols, states, transitions, final_states, tags] =
            [word()?, word()?, word()?, word()?, word()?];
        let storage = [Storage::Nothing, Storage::Doubles, Storage::Text].get(word()?).copied();
        let (Some(storage), length @ ..=MAX_NAME_BYTES) = (storage, word()?) else {
            return Err(damaged("its header makes no sense"));
        };
        let semiring = String::from_utf8_lossy(input.bytes(length)?).into_owned();
        input.checksum()?;
        if counts.iter().any(|&count| count > MAX_IDS) {
            return Err(limits::exceeded(MAX_IDS, "symbols, states or transitions"));
        } else if final_states > states || tags > transitions {
            return Err(damaged("the counts in its header disagree"));
        }
        Ok(Self { semiring, storage, symbols, states, transitions, final_states, tags })
    }
}
