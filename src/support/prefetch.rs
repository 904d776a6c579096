//! Asks for memory before it is needed.

/// How many steps ahead a loop over scattered memory should ask for it.
pub(crate) const AHEAD: usize = 16;

/// Starts to load `items[index]` into the cache. Any index is allowed.
///
/// The passes of minimization wait for scattered memory most of the time; asking ahead makes them
/// two to three times as fast on a million states.
#[inline]
pub(crate) fn prefetch<T>(items: &[T], index: usize) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
    #[allow(unsafe_code)]
    // SAFETY: the target has SSE, and a prefetch neither reads nor faults, whatever its address.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(items.as_ptr().wrapping_add(index).cast());
    }
    let _ = (items, index);
}
