//! Whether huge pages are worth asking for at present.
//!
//! Many virtual machines hand their free huge pages back to the host, and keep only the scraps between them. Such a page takes
//! sixty times as long to fault in as one that was in use a moment ago, which can double a solve's time. Only a trial tells.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::mapping::{HUGE_PAGE, mapped_length, reserve};

/// The small pages that make up a huge one take about this long to fault in.
const SLOW_FAULT: Duration = Duration::from_millis(1);

/// A quick trial holds for so few bytes because the pages at hand run out without warning.
const QUICK_SPAN: usize = HUGE_PAGE;

/// A slow one is dear to repeat. It does not hold for ever, as it may only have been interrupted.
const SLOW_SPAN: usize = 128 * HUGE_PAGE;

/// What the last trial found, and for how many more bytes that holds.
struct Supply {
    is_quick: AtomicBool,
    span: AtomicUsize,
}

static SUPPLY: Supply = Supply::untried();

impl Supply {
    const fn untried() -> Self {
        Self { is_quick: AtomicBool::new(true), span: AtomicUsize::new(0) }
    }

    /// Threads that meet here may miscount, which only moves a trial.
    fn is_quick_for(&self, bytes: usize, trial: impl FnOnce() -> Duration) -> bool {
        let span = self.span.load(Relaxed).checked_sub(bytes).unwrap_or_else(|| {
            let is_quick = trial() < SLOW_FAULT;
            self.is_quick.store(is_quick, Relaxed);
            if is_quick { QUICK_SPAN } else { SLOW_SPAN }
        });
        self.span.store(span, Relaxed);
        self.is_quick.load(Relaxed)
    }
}

/// What to tell `madvise`, now that so many more `bytes` are about to be used.
pub fn advice_for(bytes: usize) -> libc::c_int {
    if SUPPLY.is_quick_for(bytes, time_a_fault) { libc::MADV_HUGEPAGE } else { libc::MADV_NOHUGEPAGE }
}

fn time_a_fault() -> Duration {
    let page = reserve(HUGE_PAGE, 0, libc::MADV_HUGEPAGE);
    if page.is_null() {
        return SLOW_FAULT;
    }
    let start = Instant::now();
    // SAFETY: the mapping is writable, has this length, and is known to no one else.
    unsafe {
        page.write_volatile(1);
        let time = start.elapsed();
        libc::munmap(page.cast(), mapped_length(HUGE_PAGE));
        time
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_trial_holds_for_its_span_and_no_further() {
        let supply = Supply::untried();
        assert!(supply.is_quick_for(1, || SLOW_FAULT / 10));
        assert!(supply.is_quick_for(QUICK_SPAN, || unreachable!()));
        assert!(!supply.is_quick_for(1, || 5 * SLOW_FAULT));
        assert!(!supply.is_quick_for(SLOW_SPAN, || unreachable!()));
        assert!(supply.is_quick_for(1, || SLOW_FAULT / 10));
    }
}
