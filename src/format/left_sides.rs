//! A quick proof that no two transitions have the same left side, which spares the search for
//! parallel ones.

use super::collector::Shape;

/// The table may take this many bits for each transition.
const BITS_PER_TRANSITION: u64 = 32;

/// Whether all left sides are sure to differ. `false` says nothing.
///
/// With few states or low ranks, every possible left side can have a bit of its own. That needs no
/// hash and no second pass, and neighbours in the file tend to be neighbours in the table.
pub(super) fn are_distinct(shape: &Shape) -> bool {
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
    rows.iter().all(|row| {
        let within =
            row.children.iter().fold(0, |place, child| place * states + u64::from(child.0));
        let place = offsets[row.symbol.0.wrapping_add(1) as usize] + within;
        let (word, bit) = (&mut table[(place / 64) as usize], 1 << (place % 64));
        let is_new = *word & bit == 0;
        *word |= bit;
        is_new
    })
}
