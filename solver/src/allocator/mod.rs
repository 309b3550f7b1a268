//! The allocator that the project's binaries share.
#![allow(unsafe_code)]

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod heap;
#[cfg(target_os = "linux")]
mod huge_pages;
#[cfg(target_os = "linux")]
mod mapping;
#[cfg(target_os = "linux")]
mod supply;

#[cfg(not(target_os = "linux"))]
pub use std::alloc::System as HugePages;
use std::alloc::{GlobalAlloc, Layout};

use mimalloc::MiMalloc;

#[cfg(target_os = "linux")]
pub use self::huge_pages::HugePages;
use crate::model::{Algorithm, Options};
use crate::threads::Threads;

/// From this size on a block comes from the system's allocator.
const LARGE_BYTES: usize = 4096;

/// mimalloc for small blocks, and the system's allocator for large ones.
///
/// Each stage of a solve frees long vectors, and the next asks for other lengths. mimalloc keeps each class of sizes apart,
/// so it has either to hold the old pages or to fault in new ones. The system's allocator joins and splits them.
pub struct Allocator;

/// Which blocks get huge pages. Those add to the peak of memory, as a buffer that is only partly used takes its last one whole.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Coverage {
    None,
    /// Those that fill one. Each has a mapping of its own, whose pages have to be cleared anew for the next.
    LargeBlocks,
    /// All in the system's heap too, where the pages of a freed block serve the next.
    Heap,
}

/// What becomes of large blocks when they are freed.
#[derive(Clone, Copy)]
struct Retention {
    /// From this size on a block gets pages of its own, which go back to the system at once.
    mapped_bytes: i32,
    /// So much free memory is kept for the blocks to come.
    kept_bytes: i32,
    huge_pages: Coverage,
}

/// This takes a sixth off the peak of memory, and its page faults add 3 to 7% to a large solve's time.
const FRUGAL: Retention =
    Retention { mapped_bytes: 256 << 10, kept_bytes: 4 << 20, huge_pages: Coverage::None };

/// Under a memory limit several threads keep little, but enough that their short-lived vectors take no faults.
const MODERATE: Retention =
    Retention { mapped_bytes: 2 << 20, kept_bytes: 16 << 20, huge_pages: Coverage::LargeBlocks };

/// With several threads, each return of pages interrupts them all, and all wait while one takes its faults.
const AMPLE: Retention =
    Retention { mapped_bytes: 32 << 20, kept_bytes: 1 << 30, huge_pages: Coverage::Heap };

/// The simplex method alone needs less memory than a race, so it can keep what it frees. Huge pages would add a fifth to its
/// peak, and measured no faster on a virtual machine.
const AMPLE_IN_SMALL_PAGES: Retention = Retention { huge_pages: Coverage::None, ..AMPLE };

impl Allocator {
    /// To be called before a model is read for a solve with these `options`. It has an effect only on Linux.
    pub fn tune(options: &Options) {
        let has_threads = Threads::beside_caller(options.threads).count() > 0;
        let retention = match (options.algorithm, options.memory_limit) {
            (_, None) if has_threads => AMPLE,
            (_, Some(_)) if has_threads => MODERATE,
            (Algorithm::Dual | Algorithm::Primal, None) => AMPLE_IN_SMALL_PAGES,
            _ => FRUGAL,
        };
        retention.apply();
    }
}

impl Retention {
    fn apply(self) {
        let Self { mapped_bytes, kept_bytes, huge_pages } = self;
        #[cfg(target_os = "linux")]
        huge_pages::cover(huge_pages);
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        // SAFETY: `mallopt` takes only values, and locks what it changes.
        unsafe {
            libc::mallopt(libc::M_MMAP_THRESHOLD, mapped_bytes);
            libc::mallopt(libc::M_TRIM_THRESHOLD, kept_bytes);
        }
        #[cfg(not(all(target_os = "linux", target_env = "gnu")))]
        let _ = (mapped_bytes, kept_bytes, huge_pages);
    }
}

fn is_large(size: usize) -> bool {
    size >= LARGE_BYTES
}

// SAFETY: a block's size alone tells which of two sound allocators it belongs to. The caller gives that size back with
// the block, and `realloc` moves one that changes sides.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller upholds the contract, which is the same for both.
        unsafe { if is_large(layout.size()) { HugePages.alloc(layout) } else { MiMalloc.alloc(layout) } }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as for `alloc`.
        unsafe {
            if is_large(layout.size()) {
                HugePages.alloc_zeroed(layout)
            } else {
                MiMalloc.alloc_zeroed(layout)
            }
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the block came from the allocator for its size.
        unsafe {
            if is_large(layout.size()) {
                HugePages.dealloc(block, layout)
            } else {
                MiMalloc.dealloc(block, layout)
            }
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the block came from the allocator for its size, and the caller vouches that the new size makes a layout.
        unsafe {
            match (is_large(layout.size()), is_large(size)) {
                (true, true) => HugePages.realloc(block, layout, size),
                (false, false) => MiMalloc.realloc(block, layout, size),
                _ => move_block(self, block, layout, size),
            }
        }
    }
}

/// Reallocates by copying.
///
/// # Safety
/// That of [`GlobalAlloc::realloc`].
unsafe fn move_block(allocator: &impl GlobalAlloc, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
    // SAFETY: the caller vouches that the new size makes a layout. A new block does not overlap the old, and both hold what is copied.
    unsafe {
        let moved = allocator.alloc(Layout::from_size_align_unchecked(size, layout.align()));
        if !moved.is_null() {
            moved.copy_from_nonoverlapping(block, size.min(layout.size()));
            allocator.dealloc(block, layout);
        }
        moved
    }
}
