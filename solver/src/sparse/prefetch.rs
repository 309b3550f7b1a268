//! Fetches of memory that the processor could not foresee the need of.

use std::hint::black_box;

/// The bytes that are fetched together.
pub const CACHE_LINE: usize = 64;

/// More bytes would not stay in a core's own cache until they are needed.
const MOST_FETCHED: usize = 1 << 20;

/// Brings `numbers` that another core has written into this one's cache, before they are read at random. In order, many
/// lines travel at once. That takes up to a fifth off a first-order step, most where the cores lie far apart.
#[inline]
pub fn fetch_in_order<Number: Copy>(numbers: &[Number]) {
    if size_of_val(numbers) <= MOST_FETCHED {
        // Hints in place of these loads gain half as much.
        numbers.iter().step_by(CACHE_LINE / size_of::<Number>()).for_each(|&number| _ = black_box(number));
    }
}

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
