//! Huge pages for the heap of the system's allocator, which only glibc's gives a way to.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::huge_pages::HUGE_PAGE;

/// The heap grows by this much at a time. The page on which each step begins has been touched, and stays small.
const GROWTH: i32 = 64 << 20;

/// This much of it keeps small pages. A small solve would use few of the bytes that it had cleared for it.
const SMALL_LEAD: usize = 16 << 20;

/// Where the huge pages begin, and where the heap ended when it was last looked at.
static START: AtomicUsize = AtomicUsize::new(usize::MAX);
static KNOWN_END: AtomicUsize = AtomicUsize::new(0);

fn end() -> *mut libc::c_void {
    // SAFETY: a step of zero changes nothing.
    unsafe { libc::sbrk(0) }
}

/// Has all threads take all their blocks from the one heap that [`follow_growth`] can see.
pub fn unite() {
    // SAFETY: `mallopt` takes only values, and locks what it changes.
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 1);
        libc::mallopt(libc::M_MMAP_MAX, 0);
        libc::mallopt(libc::M_TOP_PAD, GROWTH);
    }
    START.store(end().addr().next_multiple_of(HUGE_PAGE) + SMALL_LEAD, Relaxed);
}

/// Asks for huge pages anew if the heap has changed in size since the last call.
pub fn follow_growth() {
    let (start, end) = (START.load(Relaxed), end());
    if start < end.addr() && KNOWN_END.swap(end.addr(), Relaxed) != end.addr() {
        // SAFETY: the advice changes no contents, and fails without harm if the heap has shrunk again.
        unsafe { libc::madvise(end.with_addr(start), end.addr() - start, libc::MADV_HUGEPAGE) };
    }
}
