//! The system's allocator, with huge pages for large blocks where Linux has them.
//!
//! The faults of small pages are a tenth of a short solve of a large model, and half of the time that it takes to build one.

use std::alloc::{GlobalAlloc, Layout, System};
use std::ptr::null_mut;
use std::sync::OnceLock;

use super::mapping::{HUGE_PAGE, SMALL_LEAD, mapped_length, reserve};
use super::{Coverage, supply};

const SMALL_PAGE: usize = 4 << 10;

/// A block of this size is kept out of the heap in any case: the hole that it left would be hard to fill.
const LEAST_APART: usize = 256 << 20;

/// Settled for good by the first large block, as a block has to go back where it came from.
static COVERAGE: OnceLock<Coverage> = OnceLock::new();

/// Chooses the `coverage`, unless a large block has been given out already.
pub(super) fn cover(coverage: Coverage) {
    if COVERAGE.set(coverage).is_ok() && coverage == Coverage::Heap {
        #[cfg(target_env = "gnu")]
        super::heap::unite();
    }
}

/// Gives a block of a huge page or more a mapping of its own, aligned to such pages.
pub struct HugePages;

fn is_mapped(layout: Layout) -> bool {
    let suits = |coverage| match coverage {
        Coverage::None => false,
        Coverage::Heap if cfg!(target_env = "gnu") => layout.size() >= LEAST_APART,
        Coverage::Heap | Coverage::LargeBlocks => true,
    };
    layout.size() >= HUGE_PAGE
        && layout.align() <= SMALL_PAGE
        && suits(*COVERAGE.get_or_init(|| Coverage::LargeBlocks))
}

/// A `block` of this `size` that the system's allocator has just given out, for which its heap may have grown.
#[inline]
fn from_heap(block: *mut u8, size: usize) -> *mut u8 {
    #[cfg(target_env = "gnu")]
    if COVERAGE.get() == Some(&Coverage::Heap) {
        super::heap::follow_growth(block.addr() + size);
    }
    #[cfg(not(target_env = "gnu"))]
    let _ = size;
    block
}

fn map(size: usize, small_lead: usize) -> *mut u8 {
    reserve(size, small_lead, supply::advice_for(size))
}

// SAFETY: a block's layout alone tells whether it is a mapping or the system allocator's. The caller gives that layout back
// with the block, and `realloc` moves one that changes sides.
unsafe impl GlobalAlloc for HugePages {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if is_mapped(layout) {
            map(layout.size(), SMALL_LEAD)
        } else {
            // SAFETY: the caller upholds the contract, which is the same.
            from_heap(unsafe { System.alloc(layout) }, layout.size())
        }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        if is_mapped(layout) {
            map(layout.size(), 0)
        } else {
            // SAFETY: as for `alloc`.
            from_heap(unsafe { System.alloc_zeroed(layout) }, layout.size())
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the block came from the source for its layout, and a mapping has this length.
        unsafe {
            if is_mapped(layout) {
                libc::munmap(block.cast(), mapped_length(layout.size()));
            } else {
                System.dealloc(block, layout);
            }
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as for `dealloc`, and the caller vouches that the new size makes a layout. A mapping that the system
        // moves begins on a small page, which is alignment enough.
        unsafe {
            match (is_mapped(layout), is_mapped(Layout::from_size_align_unchecked(size, layout.align()))) {
                (false, false) => from_heap(System.realloc(block, layout, size), size),
                (true, true) => {
                    let lengths = [layout.size(), size].map(mapped_length);
                    let moved = libc::mremap(block.cast(), lengths[0], lengths[1], libc::MREMAP_MAYMOVE);
                    if moved == libc::MAP_FAILED { null_mut() } else { moved.cast() }
                }
                _ => super::move_block(self, block, layout, size),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_keeps_its_bytes_as_it_grows_and_shrinks_across_the_threshold() {
        let layout = |size| Layout::from_size_align(size, 8).unwrap();
        let mut size = HUGE_PAGE + 1;
        // SAFETY: each call has the block's present layout, and each access is within its size.
        unsafe {
            let mut block = HugePages.alloc_zeroed(layout(size));
            assert!(block.addr().is_multiple_of(HUGE_PAGE) && *block.add(size - 1) == 0);
            for (next, byte) in [5 * HUGE_PAGE + 3, HUGE_PAGE, 100, 9000, 2 * HUGE_PAGE].into_iter().zip(1..)
            {
                block.write_bytes(byte, size);
                block = HugePages.realloc(block, layout(size), next);
                assert!(std::slice::from_raw_parts(block, size.min(next)).iter().all(|&kept| kept == byte));
                size = next;
            }
            HugePages.dealloc(block, layout(size));
        }
    }
}
