//! A quick proof that no two transitions have the same left side, which spares the search for
//! parallel ones.

use super::collector::Shape;
use crate::support::prefetch::prefetch;

/// The table may take this many bits for each transition.
const BITS_PER_TRANSITION: u64 = 32;

/// The words of this many transitions are on their way into the cache together.
const BATCH: usize = 128;

/// Whether all left sides are sure to differ. `false` says nothing.
///
/// With few states or low ranks, every possible left side can have a bit of its own. That needs no
/// hash and no second pass, and neighbours in the file tend to be neighbours in the table.
pub(super) fn left_sides_differ(shape: &Shape) -> bool {
    let Shape { alphabet, rows, .. } = shape;
    let states = shape.state_count as u64;
    // The bits of ε come first, and then those of each symbol.
    let ranks =
        std::iter::once(1).chain(alphabet.symbols().map(|symbol| alphabet.rank(symbol) as u32));
    let (mut offsets, mut bits) = (Vec::with_capacity(alphabet.len() + 1), 0u64);
    for rank in ranks {
        offsets.push(bits);
        bits = bits.saturating_add(states.saturating_pow(rank));
    }
    if bits > BITS_PER_TRANSITION * rows.len() as u64 {
        return false;
    }
    let mut table = vec![0u64; bits.div_ceil(64) as usize];
    let mut places = [0; BATCH];
    for first in (0..rows.len()).step_by(BATCH) {
        let symbols = &rows.symbols[first..rows.len().min(first + BATCH)];
        let bounds = rows.starts[first..].windows(2);
        for ((place, symbol), bounds) in places.iter_mut().zip(symbols).zip(bounds) {
            let within = match rows.children[bounds[0] as usize..bounds[1] as usize] {
                [only] => u64::from(only.0),
                [left, right] => u64::from(left.0) * states + u64::from(right.0),
                ref children => {
                    children.iter().fold(0, |sum, child| sum * states + u64::from(child.0))
                }
            };
            *place = offsets[symbol.0.wrapping_add(1) as usize] + within;
            prefetch(&table, (*place / 64) as usize);
        }
        let mut clashes = 0;
        for place in &places[..symbols.len()] {
            let (word, bit) = (&mut table[(place / 64) as usize], 1 << (place % 64));
            clashes |= *word & bit;
            *word |= bit;
        }
        if clashes != 0 {
            return false;
        }
    }
    true
}
