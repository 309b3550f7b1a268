//! Work that runs on other threads.
//!
//! A solve has one pool, [`Threads`], which presolve, the race and the methods share. [`Threads::share`] splits a
//! pass among them, and a [`Helper`] runs a job beside its owner. Neither waits for a thread that is busy elsewhere.
//!
//! Work is split by the number of threads allowed, and collected at points that counted work decides. So the
//! result is the same whichever thread runs a part, and whenever.

mod balance;
mod helper;
mod mailbox;
mod runs;
mod seat;
mod speculation;

use std::iter::Peekable;
use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};

use rayon::{ThreadPool, ThreadPoolBuilder};

pub use self::balance::Balance;
pub use self::helper::Helper;
pub use self::mailbox::{Job, is_locked, spin_for};
pub use self::runs::{Accumulators, Run, Runs, split_at_ends};
use self::seat::{Kind, Seat};
pub use self::speculation::Speculation;

/// The most threads beside the caller's. More would find too little to do in the panels of a Cholesky factorization.
const MOST_THREADS: usize = 7;

/// A pass over a matrix with fewer entries is over before a thread has woken.
pub const LEAST_WAKING_ENTRIES: usize = 100_000;

/// Asking the system takes as long as a small solve.
static CORES: LazyLock<NonZero<usize>> =
    LazyLock::new(|| std::thread::available_parallelism().unwrap_or(NonZero::<usize>::MIN));

struct Pool {
    /// `None` if the system has no threads to give.
    workers: OnceLock<Option<ThreadPool>>,
    /// One for each of them.
    seats: Vec<Seat>,
    /// The tasks that wait for a thread.
    queue: Arc<AtomicUsize>,
}

/// A handle on a pool that is started when it is first given work. The default has no threads.
#[derive(Clone, Default)]
pub struct Threads {
    /// How many of the pool's threads this handle is to use.
    count: usize,
    pool: Option<Arc<Pool>>,
}

impl Threads {
    /// The threads that a solve may use beside its own, if it may use `total`, or else one for each core.
    pub fn beside_caller(total: Option<NonZero<usize>>) -> Self {
        let count = (total.unwrap_or_else(|| *CORES).get() - 1).min(MOST_THREADS);
        let seats = || (0..count).map(|_| Seat::default()).collect();
        let pool = || Arc::new(Pool { workers: OnceLock::new(), seats: seats(), queue: Arc::default() });
        Self { count, pool: (count > 0).then(pool) }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// The same pool, for a user that leaves so many of its threads to `others`.
    pub fn without(&self, others: usize) -> Self {
        Self { count: self.count.saturating_sub(others), ..self.clone() }
    }

    /// These if the work `is_large`, and else none.
    pub fn only_if(&self, is_large: bool) -> Self {
        if is_large { self.clone() } else { Self::default() }
    }

    /// Runs both, `right` on another thread if one is free.
    pub fn join(&self, left: impl FnOnce(), right: impl FnOnce() + Send) {
        self.pair(Kind::Part, left, right);
    }

    /// The same, for two that have results.
    pub fn both<Left, Right: Send>(
        &self,
        left: impl FnOnce() -> Left,
        right: impl FnOnce() -> Right + Send,
    ) -> (Left, Right) {
        self.pair(Kind::Part, left, right)
    }

    /// The same, for two that share out passes of their own. The thread that ends first helps with those of the other.
    pub fn both_helping<Left, Right: Send>(
        &self,
        left: impl FnOnce() -> Left,
        right: impl FnOnce() -> Right + Send,
    ) -> (Left, Right) {
        self.pair(Kind::Task, left, right)
    }

    fn pair<Left, Right: Send>(
        &self,
        kind: Kind,
        left: impl FnOnce() -> Left,
        right: impl FnOnce() -> Right + Send,
    ) -> (Left, Right) {
        let Some(place) = self.seats().iter().find_map(|seat| seat.claim(kind)) else {
            return (left(), right());
        };
        let (mut of_left, mut of_right) = (None, None);
        place.join(self, || of_left = Some(left()), || of_right = Some(right()));
        of_left.zip(of_right).expect("a join runs both")
    }

    /// Runs `task` on all `parts` at once, the first of them here.
    pub fn share<Part: Send>(&self, mut parts: impl Iterator<Item = Part>, task: impl Fn(Part) + Sync) {
        let own = parts.next();
        self.share_beside(|| own.into_iter().for_each(&task), parts, &task);
    }

    /// Runs `own` here, and `task` on each of the other `parts` meanwhile.
    pub fn share_beside<Part: Send>(
        &self,
        own: impl FnOnce(),
        mut parts: impl Iterator<Item = Part>,
        task: &(impl Fn(Part) + Sync),
    ) {
        match parts.next() {
            Some(part) => self.join(|| self.share_beside(own, parts, task), || task(part)),
            None => own(),
        }
    }

    /// Runs `own` here, and `task` on each of many `parts`. A thread takes the next of those when it is free.
    pub fn deal<Part>(
        &self,
        own: impl FnOnce(),
        parts: impl Iterator<Item = Part> + Send,
        task: impl Fn(Part) + Sync,
    ) {
        let parts = Mutex::new(parts);
        let next = || parts.lock().unwrap_or_else(PoisonError::into_inner).next();
        let take_parts = || std::iter::from_fn(next).for_each(&task);
        let own_first = || {
            own();
            take_parts();
        };
        self.share_beside(own_first, 0..self.count, &|_| take_parts());
    }

    /// Runs `task` on all `parts` at once, the last of them here, and joins the results in order. `None` without parts.
    fn gather<Part: Send, T: Send>(
        &self,
        parts: &mut Peekable<impl Iterator<Item = Part>>,
        task: &(impl Fn(Part) -> T + Sync),
        combine: &impl Fn(T, T) -> T,
    ) -> Option<T> {
        let first = parts.next()?;
        if parts.peek().is_none() {
            return Some(task(first));
        }
        let (of_rest, of_first) = self.both(|| self.gather(parts, task, combine), || task(first));
        Some(combine(of_first, of_rest?))
    }

    /// Waits for another thread's work, and meanwhile takes the parts that it shares out.
    pub fn help_until(&self, is_done: impl Fn() -> bool) {
        while !is_done() {
            spin_for(|| (self.seats().iter().any(Seat::attend) || is_done()).then_some(()));
        }
    }

    /// Drops `task` if there is no thread for it.
    pub fn spawn(&self, task: impl FnOnce() + Send + 'static) {
        let Some(pool) = self.pool.as_ref().filter(|_| self.count > 0) else { return };
        let start = || ThreadPoolBuilder::new().num_threads(pool.seats.len()).build().ok();
        if let Some(workers) = pool.workers.get_or_init(start) {
            let queue = Arc::clone(&pool.queue);
            queue.fetch_add(1, Ordering::Relaxed);
            workers.spawn(move || {
                queue.fetch_sub(1, Ordering::Relaxed);
                task();
            });
        }
    }

    /// Counts the tasks that wait for a thread.
    fn queue(&self) -> Arc<AtomicUsize> {
        self.pool.as_ref().map_or_else(Arc::default, |pool| Arc::clone(&pool.queue))
    }

    fn seats(&self) -> &[Seat] {
        self.pool.as_ref().map_or(&[], |pool| &pool.seats[..self.count])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_part_is_done_once_also_when_a_part_shares_its_own() {
        for total in [1, 2, 5] {
            let (threads, mut counts) = (Threads::beside_caller(NonZero::new(total)), [0; 21]);
            for _ in 0..2000 {
                threads
                    .share(counts.chunks_mut(3), |part| threads.share(part.iter_mut(), |count| *count += 1));
            }
            let [own, others @ ..] = &mut counts;
            threads.deal(|| *own += 1, others.iter_mut(), |count| *count += 1);
            assert_eq!(counts, [2001; 21]);
        }
    }

    /// Has a part shared out, and tells which thread took it. Only another can.
    fn taker_of_a_part(threads: &Threads) -> std::thread::ThreadId {
        let taker = OnceLock::new();
        threads.both(|| *taker.wait(), || taker.set(std::thread::current().id()).unwrap()).0
    }

    #[test]
    fn of_two_that_help_each_other_either_takes_a_part_of_the_one_that_lasts() {
        let (threads, caller) = (Threads::beside_caller(NonZero::new(2)), std::thread::current().id());
        let both_have_begun = std::sync::Barrier::new(2);
        let short = || _ = both_have_begun.wait();
        let long = || {
            short();
            taker_of_a_part(&threads)
        };
        assert_ne!(threads.both_helping(long, short).0, caller);
        assert_eq!(threads.both_helping(short, long).1, caller);
    }

    #[test]
    fn a_thread_that_waits_takes_the_part_that_the_busy_one_shares_out() {
        let threads = Threads::beside_caller(NonZero::new(2));
        let (pool, taker) = (threads.clone(), Arc::new(OnceLock::new()));
        let (sender, has_begun) = std::sync::mpsc::channel();
        let shared = Arc::clone(&taker);
        threads.spawn(move || {
            let until_taken = || {
                sender.send(()).unwrap();
                shared.wait();
            };
            pool.join(until_taken, || shared.set(std::thread::current().id()).unwrap());
        });
        has_begun.recv().unwrap();
        threads.help_until(|| taker.get().is_some());
        assert_eq!(taker.get(), Some(&std::thread::current().id()));
    }
}
