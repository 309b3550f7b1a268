//! Huge pages for the heap of the system's allocator, which only glibc's gives a way to.

use std::sync::atomic::{AtomicI32, AtomicUsize, Ordering::Relaxed};

use super::mapping::HUGE_PAGE;
use super::supply;

/// The heap grows by this much at a time. The page on which each step begins has been touched, and stays small.
const GROWTH: i32 = 64 << 20;

/// This much of it keeps small pages. A small solve would use few of the bytes that it had cleared for it.
const SMALL_LEAD: usize = 16 << 20;

/// Where the huge pages begin, and how far blocks have reached.
static START: AtomicUsize = AtomicUsize::new(usize::MAX);
static REACHED: AtomicUsize = AtomicUsize::new(0);

/// Where the heap ended when it was last looked at, and the advice for it.
static KNOWN_END: AtomicUsize = AtomicUsize::new(0);
static ADVICE: AtomicI32 = AtomicI32::new(0);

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

/// Follows a block that ends at `block_end`. Gives its advice anew if that, or the size of the heap, has changed.
pub fn follow_growth(block_end: usize) {
    let (start, end) = (START.load(Relaxed), end());
    if end.addr() <= start {
        return;
    }
    let fresh = block_end.saturating_sub(REACHED.fetch_max(block_end, Relaxed).max(start));
    let advice = supply::advice_for(fresh);
    if (KNOWN_END.swap(end.addr(), Relaxed), ADVICE.swap(advice, Relaxed)) != (end.addr(), advice) {
        // SAFETY: the advice changes no contents, and fails without harm if the heap has shrunk again.
        unsafe { libc::madvise(end.with_addr(start), end.addr() - start, advice) };
    }
}
