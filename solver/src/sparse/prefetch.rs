//! A hint to fetch memory that the processor could not foresee the need of.

/// The bytes that are fetched together.
pub const CACHE_LINE: usize = 64;

/// Asks for the cache line that lies `offset` bytes after `place`, which need not be memory of ours.
#[inline(always)]
pub fn prefetch<T>(place: *const T, offset: usize) {
    #[cfg(target_arch = "x86_64")]
    #[allow(unsafe_code)]
    // SAFETY: every such processor has the instruction, and it accesses no memory, whatever the address.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(place.cast::<i8>().wrapping_add(offset));
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = (place, offset);
}
