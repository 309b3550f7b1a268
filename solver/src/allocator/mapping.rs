//! Memory straight from the system, aligned to huge pages.

use std::ptr::null_mut;

pub const HUGE_PAGE: usize = 2 << 20;

/// A block that is not asked for zeroed is often a reserve, of which little gets used. It begins with this much in small pages.
pub const SMALL_LEAD: usize = 512 << 10;

/// The end of a block gets a whole huge page if it needs this much of one. Small pages would take longer to fault in.
const LEAST_HUGE_END: usize = HUGE_PAGE / 4;

/// The length of the mapping for `size` bytes, a multiple of any size that small pages have.
pub fn mapped_length(size: usize) -> usize {
    SMALL_LEAD + size.next_multiple_of(if size % HUGE_PAGE < LEAST_HUGE_END { 64 << 10 } else { HUGE_PAGE })
}

/// Zeroed memory for `size` bytes, or null, with this `advice` on the size of its pages. Its first huge page begins after
/// `small_lead` bytes.
pub fn reserve(size: usize, small_lead: usize, advice: libc::c_int) -> *mut u8 {
    let (length, access) = (mapped_length(size), libc::PROT_READ | libc::PROT_WRITE);
    // SAFETY: the system chooses the place of the mapping. All later calls stay within it, and no one else knows of it yet.
    unsafe {
        let wide = libc::mmap(
            null_mut(),
            length + HUGE_PAGE,
            access,
            libc::MAP_PRIVATE | libc::MAP_ANONYMOUS,
            -1,
            0,
        );
        if wide == libc::MAP_FAILED {
            return null_mut();
        }
        let lead = (wide.addr() + small_lead).wrapping_neg() % HUGE_PAGE;
        let block = wide.byte_add(lead);
        // Each of these may fail without harm.
        libc::munmap(wide, lead);
        libc::munmap(block.byte_add(length), HUGE_PAGE - lead);
        libc::madvise(block, length, advice);
        block.cast()
    }
}
