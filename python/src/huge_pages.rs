//! The module's allocator: the system's, which asks for huge pages for large blocks, as NumPy does for its arrays.
//!
//! With small pages, their faults are half of the time that it takes to build a large model.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};

const HUGE_PAGE: usize = 2 << 20;

struct HugePages;

#[global_allocator]
static ALLOCATOR: HugePages = HugePages;

/// Advises on the huge pages that lie wholly within a `block` of this `size`.
#[inline]
fn advised(block: *mut u8, size: usize) -> *mut u8 {
    let lead = block.addr().wrapping_neg() % HUGE_PAGE;
    let length = size.saturating_sub(lead) / HUGE_PAGE * HUGE_PAGE;
    if length > 0 && !block.is_null() {
        // SAFETY: the range is within the block, and this advice changes no content. It may fail without harm.
        unsafe { libc::madvise(block.add(lead).cast(), length, libc::MADV_HUGEPAGE) };
    }
    block
}

// SAFETY: every block is the system allocator's, and comes and goes as that gives it.
unsafe impl GlobalAlloc for HugePages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller upholds the contract, which is the same.
        advised(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as for `alloc`.
        advised(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as for `alloc`.
        unsafe { System.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as for `alloc`.
        unsafe { System.realloc(block, layout, size) }
    }
}
