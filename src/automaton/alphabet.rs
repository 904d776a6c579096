//! Ranked alphabets.

use hashbrown::HashTable;

use super::ids::SymbolId;
use super::limits::{self, MAX_IDS, MAX_RANK};
use super::names::Names;
use crate::support::error::Result;
use crate::support::hash::hash_of;

/// A set of symbols. A symbol is a name and a rank, so one name may have several ranks.
#[derive(Clone, Debug, Default)]
pub struct Alphabet {
    names: Names,
    ranks: Vec<u32>,
    table: HashTable<SymbolId>,
}

impl Alphabet {
    /// An alphabet without symbols.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of symbols.
    pub fn len(&self) -> usize {
        self.ranks.len()
    }

    /// Whether there is no symbol.
    pub fn is_empty(&self) -> bool {
        self.ranks.is_empty()
    }

    /// All symbols, in the order in which they were added.
    pub fn symbols(&self) -> impl ExactSizeIterator<Item = SymbolId> + Clone + use<> {
        (0..self.len()).map(SymbolId::at)
    }

    /// The name of a symbol of this alphabet.
    #[inline]
    pub fn name(&self, symbol: SymbolId) -> &str {
        self.names.get(symbol.index())
    }

    /// The number of children of a symbol.
    ///
    /// # Panics
    /// If the symbol is not of this alphabet.
    #[inline]
    pub fn rank(&self, symbol: SymbolId) -> usize {
        self.ranks[symbol.index()] as usize
    }

    /// The symbol with this name and rank.
    #[inline]
    pub fn find(&self, name: &str, rank: usize) -> Option<SymbolId> {
        let matches = |&symbol: &SymbolId| self.rank(symbol) == rank && self.name(symbol) == name;
        self.table.find(hash_of(&(name, rank)), matches).copied()
    }

    /// The symbol with this name and rank, added if it is new.
    ///
    /// # Errors
    /// If the name, the rank or the number of symbols is past its [limit](limits).
    pub fn insert(&mut self, name: &str, rank: usize) -> Result<SymbolId> {
        if let Some(symbol) = self.find(name, rank) {
            return Ok(symbol);
        }
        if rank > MAX_RANK {
            return Err(limits::exceeded(MAX_RANK, "children of a symbol"));
        }
        if self.len() == MAX_IDS {
            return Err(limits::exceeded(MAX_IDS, "symbols"));
        }
        let symbol = SymbolId::at(self.len());
        let Self { names, ranks, table } = self;
        names.set(symbol.index(), name)?;
        ranks.push(rank as u32);
        let hash = |id: &SymbolId| hash_of(&(names.get(id.index()), ranks[id.index()] as usize));
        table.insert_unique(hash(&symbol), symbol, hash);
        Ok(symbol)
    }

    /// For each symbol of this alphabet, the one with its name and rank in `other`.
    pub(crate) fn translate(&self, other: &Self) -> Vec<Option<SymbolId>> {
        self.symbols().map(|symbol| other.find(self.name(symbol), self.rank(symbol))).collect()
    }
}
