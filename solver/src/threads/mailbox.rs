//! Hands a job to another thread and takes it back, in a fraction of a microsecond.
//!
//! Waking a thread takes longer than many jobs, so the one that serves a mailbox spins while they keep coming. A job
//! that it has not begun when the result is needed is run by the sender, who so never waits for an absent thread.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError, TryLockError};

/// A waiting thread looks this often before it lets others have its core.
const SPINS: usize = 200;

/// It gives up after so many rounds of spins, some milliseconds.
pub const IDLE_ROUNDS: usize = 1000;

pub trait Job: Send + 'static {
    fn run(&mut self);
}

/// It has cache lines to itself, as two threads keep writing to it.
#[repr(align(128))]
pub struct Mailbox<J> {
    /// Locked by whoever runs it.
    job: Mutex<Option<J>>,
    /// Set while the job waits. It is cleared only under the lock.
    is_waiting: AtomicBool,
}

impl<J> Default for Mailbox<J> {
    fn default() -> Self {
        Self { job: Mutex::new(None), is_waiting: false.into() }
    }
}

impl<J: Job> Mailbox<J> {
    /// Offers a job in place of the last, once no thread is at that.
    pub fn post(&self, job: J) {
        *self.lock() = Some(job);
        self.is_waiting.store(true, Ordering::Release);
    }

    /// The job that was posted, done.
    pub fn collect(&self) -> Option<J> {
        self.run_waiting().take()
    }

    /// Runs the job if one is waiting, and tells whether one was.
    pub fn attend(&self) -> bool {
        let is_waiting = self.is_waiting.load(Ordering::Acquire);
        if is_waiting {
            drop(self.run_waiting());
        }
        is_waiting
    }

    /// Whether a thread is at its job.
    pub fn is_busy(&self) -> bool {
        is_locked(&self.job)
    }

    fn run_waiting(&self) -> MutexGuard<'_, Option<J>> {
        let mut job = self.lock();
        if self.is_waiting.swap(false, Ordering::Acquire) {
            job.iter_mut().for_each(J::run);
        }
        job
    }

    fn lock(&self) -> MutexGuard<'_, Option<J>> {
        let attempt = || match self.job.try_lock() {
            Ok(job) => Some(Ok(job)),
            Err(TryLockError::Poisoned(poisoned)) => Some(Err(poisoned)),
            Err(TryLockError::WouldBlock) => None,
        };
        (0..IDLE_ROUNDS)
            .find_map(|_| spin_for(attempt))
            .unwrap_or_else(|| self.job.lock())
            .unwrap_or_else(PoisonError::into_inner)
    }
}

/// Whether some thread holds `mutex` just now.
pub fn is_locked<T>(mutex: &Mutex<T>) -> bool {
    matches!(mutex.try_lock(), Err(TryLockError::WouldBlock))
}

/// Tries for a while, and yields the core if that fails.
pub fn spin_for<T>(mut attempt: impl FnMut() -> Option<T>) -> Option<T> {
    for _ in 0..SPINS {
        if let found @ Some(_) = attempt() {
            return found;
        }
        std::hint::spin_loop();
    }
    std::thread::yield_now();
    None
}
