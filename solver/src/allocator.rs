//! The allocator that the project's binaries share.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};

use mimalloc::MiMalloc;

/// From this size on a block comes from the system's allocator.
const LARGE_BYTES: usize = 4096;

/// mimalloc for small blocks, and the system's allocator for large ones.
///
/// Each stage of a solve frees long vectors, and the next asks for other lengths. mimalloc keeps each class of sizes apart,
/// so it has either to hold the old pages or to fault in new ones. The system's allocator joins and splits them, which
/// takes 5% off a short solve.
pub struct Allocator;

/// From this size on a block gets pages of its own, which go back to the system when it is freed.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
const MAPPED_BYTES: std::ffi::c_int = 256 << 10;

/// So much free memory is kept for the blocks to come.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
const KEPT_BYTES: std::ffi::c_int = 4 << 20;

impl Allocator {
    /// To be called first in `main`. glibc would otherwise raise both limits as large blocks are freed, which saves
    /// 7% of a large solve's time and adds a seventh to its memory.
    pub fn tune() {
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        // SAFETY: `mallopt` takes only values, and locks what it changes.
        unsafe {
            libc::mallopt(libc::M_MMAP_THRESHOLD, MAPPED_BYTES);
            libc::mallopt(libc::M_TRIM_THRESHOLD, KEPT_BYTES);
        }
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
        unsafe { if is_large(layout.size()) { System.alloc(layout) } else { MiMalloc.alloc(layout) } }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as for `alloc`.
        unsafe {
            if is_large(layout.size()) { System.alloc_zeroed(layout) } else { MiMalloc.alloc_zeroed(layout) }
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the block came from the allocator for its size.
        unsafe {
            if is_large(layout.size()) {
                System.dealloc(block, layout)
            } else {
                MiMalloc.dealloc(block, layout)
            }
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the block came from the allocator for its size, and the caller vouches that the new size makes a layout.
        // A new block does not overlap the old, and both hold what is copied.
        unsafe {
            match (is_large(layout.size()), is_large(size)) {
                (true, true) => System.realloc(block, layout, size),
                (false, false) => MiMalloc.realloc(block, layout, size),
                _ => {
                    let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
                    if !moved.is_null() {
                        moved.copy_from_nonoverlapping(block, size.min(layout.size()));
                        self.dealloc(block, layout);
                    }
                    moved
                }
            }
        }
    }
}
