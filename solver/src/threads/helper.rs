//! Hands a job to another thread and takes it back, in a fraction of a microsecond.
//!
//! Waking a thread takes longer than many jobs, so the helper spins while they keep coming. A job
//! that it has not begun when the result is needed is run by the caller.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, TryLockError};

use super::Threads;

/// A waiting thread looks this often before it lets others have its core.
const SPINS: usize = 200;

/// The helper leaves after so many rounds of spins without a job, some milliseconds.
const IDLE_ROUNDS: usize = 1000;

pub trait Job: Send + 'static {
    fn run(&mut self);
}

struct Mailbox<J> {
    /// Locked by whoever runs it.
    job: Mutex<Option<J>>,
    /// Set while the job waits. It is cleared only under the lock.
    is_waiting: AtomicBool,
    is_served: AtomicBool,
}

pub struct Helper<J> {
    mailbox: Arc<Mailbox<J>>,
    threads: Threads,
}

impl<J: Job> Helper<J> {
    pub fn new(threads: Threads) -> Self {
        let mailbox = Mailbox { job: Mutex::new(None), is_waiting: false.into(), is_served: false.into() };
        Self { mailbox: Arc::new(mailbox), threads }
    }

    /// Offers a job to the helper. The one before must have been collected.
    pub fn post(&mut self, job: J) {
        *self.mailbox.lock() = Some(job);
        self.mailbox.is_waiting.store(true, Ordering::Release);
        if self.threads.count() > 0 && !self.mailbox.is_served.swap(true, Ordering::Relaxed) {
            let mailbox = Arc::clone(&self.mailbox);
            self.threads.spawn(move || mailbox.serve());
        }
    }

    /// The job that was posted, done.
    pub fn collect(&mut self) -> Option<J> {
        self.mailbox.run_waiting().take()
    }
}

impl<J> Helper<J> {
    /// Frees the helper's thread until the next job is posted.
    pub fn dismiss(&mut self) {
        self.mailbox.is_served.store(false, Ordering::Relaxed);
    }
}

impl<J> Drop for Helper<J> {
    fn drop(&mut self) {
        self.dismiss();
    }
}

impl<J: Job> Mailbox<J> {
    fn serve(&self) {
        let mut idle_rounds = 0;
        while idle_rounds < IDLE_ROUNDS && self.is_served.load(Ordering::Relaxed) {
            if spin_for(|| self.is_waiting.load(Ordering::Acquire).then_some(())).is_some() {
                drop(self.run_waiting());
                idle_rounds = 0;
            } else {
                idle_rounds += 1;
            }
        }
        self.is_served.store(false, Ordering::Relaxed);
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

/// Tries for a while, and yields the core if that fails.
fn spin_for<T>(attempt: impl Fn() -> Option<T>) -> Option<T> {
    for _ in 0..SPINS {
        if let found @ Some(_) = attempt() {
            return found;
        }
        std::hint::spin_loop();
    }
    std::thread::yield_now();
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Count(usize);

    impl Job for Count {
        fn run(&mut self) {
            self.0 += 1;
        }
    }

    #[test]
    fn each_job_runs_once_with_a_helper_or_without() {
        for total in [1, 2] {
            let mut helper = Helper::new(Threads::beside_caller(std::num::NonZero::new(total)));
            for round in 0..5000 {
                helper.post(Count(round));
                match round % 7 {
                    0 => std::thread::yield_now(),
                    1 => helper.dismiss(),
                    _ => {}
                }
                assert_eq!(helper.collect().map(|count| count.0), Some(round + 1));
                assert!(helper.collect().is_none());
            }
        }
    }
}
