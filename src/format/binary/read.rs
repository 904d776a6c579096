//! Reads a binary file, and checks all that an automaton promises.

use super::damaged;
use super::header::{Header, Storage};
use super::stream::Decoder;
use crate::automaton::limits::{self, MAX_IDS, MAX_RANK};
use crate::automaton::{Alphabet, Automaton, Rows, StateId, SymbolId};
use crate::format::collector::{Columns, Shape};
use crate::format::stream::Source;
use crate::semiring::{Named, Tropical};
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::meter::Meter;

/// A file whose header has been read.
pub(crate) struct Reader<'a> {
    input: Decoder<'a>,
    header: Header,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(source: Source<'a>, meter: Meter) -> Result<Self> {
        let mut input = Decoder::new(source, meter);
        Ok(Self { header: Header::read(&mut input)?, input })
    }

    pub(crate) fn semiring(&self) -> &str {
        &self.header.semiring
    }

    pub(crate) fn read<W: Named>(&mut self) -> Result<Automaton<W>> {
        let (shape, final_states) = self.shape()?;
        let transitions = self.weights(self.header.transitions)?;
        let final_weights = self.weights(self.header.final_states)?;
        self.input.checksum()?;
        self.input.expect_end()?;
        let finals = final_states.into_iter().zip(final_weights).collect();
        shape.with_weights(Columns { transitions, finals })
    }

    fn shape(&mut self) -> Result<(Shape, Vec<StateId>)> {
        let (input, &Header { symbols, states, transitions, .. }) = (&mut self.input, &self.header);
        let ranks = input.numbers(symbols, MAX_RANK + 1, |rank| rank)?;
        let (mut alphabet, mut numbers) = (Alphabet::new(), 0..symbols);
        input.texts(symbols, &mut |name| {
            let number = numbers.next().unwrap_or_default();
            let is_new = alphabet.insert(name, ranks[number] as usize)?.index() == number;
            if is_new { Ok(()) } else { Err(damaged("it lists a symbol twice")) }
        })?;
        let state_names = input.names(states)?;

        let symbols =
            input.numbers(transitions, symbols + 1, |number| SymbolId(number.wrapping_sub(1)))?;
        let (starts, child_count) = starts(&symbols, &ranks)?;
        let targets = input.numbers(transitions, states, StateId)?;
        let children = input.numbers(child_count, states, StateId)?;
        let final_states = input.numbers(self.header.final_states, states, StateId)?;
        if !final_states.is_sorted_by(|a, b| a < b) {
            return Err(damaged("its final states are out of order"));
        }
        let tags = input.array(self.header.tags, u64::from_le_bytes)?;
        let rows = Rows { symbols, targets, starts, children, tags };
        Ok((Shape { alphabet, state_count: states, state_names, rows }, final_states))
    }

    /// Weights of another semiring are taken as their text would be.
    fn weights<W: Named>(&mut self, count: usize) -> Result<Vec<W>> {
        match (self.header.storage, W::FLOAT) {
            (Storage::Nothing, _) => Ok(vec![W::one(); count]),
            (Storage::Doubles, Some(float)) => {
                let weights =
                    self.input.array(count, |bytes| (float.make)(f64::from_le_bytes(bytes)))?;
                match weights.iter().find_map(|weight| Some((weight, weight.defect()?))) {
                    Some((weight, reason)) => {
                        let message = format!("`{weight}` is not a {} weight: {reason}", W::NAME);
                        Err(Error::new(ErrorKind::InvalidWeight, message))
                    }
                    None => Ok(weights),
                }
            }
            (Storage::Doubles, None) => {
                let doubles = self.input.array(count, f64::from_le_bytes)?;
                doubles.into_iter().map(|double| Tropical(double).to_string().parse()).collect()
            }
            (Storage::Text, _) => {
                let mut weights = Vec::new();
                self.input
                    .texts(count, &mut |text| text.parse().map(|weight| weights.push(weight)))?;
                Ok(weights)
            }
        }
    }
}

/// Where the children of each transition begin, and how many there are in all.
fn starts(symbols: &[SymbolId], ranks: &[u32]) -> Result<(Vec<u32>, usize)> {
    let (mut starts, mut total) = (Vec::with_capacity(symbols.len() + 1), 0u64);
    starts.push(0);
    starts.extend(symbols.iter().map(|symbol| {
        total += u64::from(ranks.get(symbol.index()).copied().unwrap_or(1));
        total as u32
    }));
    match total <= MAX_IDS as u64 {
        true => Ok((starts, total as usize)),
        false => Err(limits::exceeded(MAX_IDS, "children of all transitions together")),
    }
}
