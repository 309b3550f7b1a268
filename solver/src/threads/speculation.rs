//! Work that an idle thread does ahead of time, in case it is needed.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::time::Duration;

use super::Threads;

/// While its owner waits, it asks this often whether to go on.
const LONGEST_WAIT: Duration = Duration::from_millis(10);

#[derive(Default)]
struct Flags {
    is_claimed: AtomicBool,
    is_dropped: AtomicBool,
}

/// Dropping it stops the work.
pub struct Speculation<T> {
    flags: Arc<Flags>,
    result: Receiver<T>,
}

impl<T: Send + 'static> Speculation<T> {
    /// Offers `task` to the `threads`. It can ask whether it is still wanted.
    pub fn start(
        threads: &Threads,
        task: impl FnOnce(&mut dyn FnMut() -> bool) -> T + Send + 'static,
    ) -> Self {
        let (flags, (sender, result)) = (Arc::<Flags>::default(), sync_channel(1));
        let shared = Arc::clone(&flags);
        threads.spawn(move || {
            if !shared.is_claimed.swap(true, Relaxed) {
                drop(sender.send(task(&mut || !shared.is_dropped.load(Relaxed))));
            }
        });
        Self { flags, result }
    }

    /// Waits for the result, for as long as that `is_wanted`. `None` also if no thread has begun.
    pub fn result(self, mut is_wanted: impl FnMut() -> bool) -> Option<T> {
        if !self.flags.is_claimed.swap(true, Relaxed) {
            return None;
        }
        loop {
            match self.result.recv_timeout(LONGEST_WAIT) {
                Err(RecvTimeoutError::Timeout) if is_wanted() => {}
                result => return result.ok(),
            }
        }
    }
}

impl<T> Drop for Speculation<T> {
    fn drop(&mut self) {
        self.flags.is_claimed.store(true, Relaxed);
        self.flags.is_dropped.store(true, Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use std::num::NonZero;

    use super::*;

    #[test]
    fn work_that_has_begun_is_waited_for_or_stopped() {
        assert_eq!(Speculation::start(&Threads::default(), |_| 1).result(|| true), None);
        let (threads, (sender, events)) = (Threads::beside_caller(NonZero::new(2)), sync_channel(2));
        let begun = sender.clone();
        let short = Speculation::start(&threads, move |_| begun.send("begun").is_ok());
        assert_eq!((events.recv(), short.result(|| true)), (Ok("begun"), Some(true)));
        let endless = Speculation::start(&threads, move |is_wanted| {
            sender.send("begun").unwrap();
            while is_wanted() {}
            sender.send("stopped").unwrap();
        });
        assert_eq!(
            (events.recv(), endless.result(|| false), events.recv()),
            (Ok("begun"), None, Ok("stopped"))
        );
    }
}
