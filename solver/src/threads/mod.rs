//! Work that runs on other threads.
//!
//! A solve has one pool, [`Threads`], which presolve, the race and the methods share. A [`Helper`] hands
//! it jobs that are too short to wake a thread for.
//!
//! A job owns its data and is collected at a point that the caller chooses by counted work. So the
//! result is the same whichever thread runs the job, and whenever.

mod helper;

use std::num::NonZero;
use std::sync::{Arc, LazyLock, OnceLock};

use rayon::{ThreadPool, ThreadPoolBuilder};

pub use self::helper::{Helper, Job};

/// The most threads beside the caller's. More would find too little to do in the panels of a Cholesky factorization.
const MOST_THREADS: usize = 7;

/// Asking the system takes as long as a small solve.
static CORES: LazyLock<NonZero<usize>> =
    LazyLock::new(|| std::thread::available_parallelism().unwrap_or(NonZero::<usize>::MIN));

/// A handle on a pool that is started when it is first given work. The default has no threads.
#[derive(Clone, Default)]
pub struct Threads {
    /// The pool's threads, and those that this handle is to use.
    size: usize,
    count: usize,
    pool: Arc<OnceLock<Option<ThreadPool>>>,
}

impl Threads {
    /// The threads that a solve may use beside its own, if it may use `total`, or else one for each core.
    pub fn beside_caller(total: Option<NonZero<usize>>) -> Self {
        let size = (total.unwrap_or_else(|| *CORES).get() - 1).min(MOST_THREADS);
        Self { size, count: size, pool: Arc::default() }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// The same pool, for a user that leaves so many of its threads to `others`.
    pub fn without(&self, others: usize) -> Self {
        Self { count: self.count.saturating_sub(others), ..self.clone() }
    }

    /// Runs both, `right` on a helper if there is one.
    pub fn join(&self, left: impl FnOnce(), right: impl FnOnce() + Send) {
        if let Some(pool) = self.pool() {
            pool.in_place_scope(|scope| {
                scope.spawn(|_| right());
                left();
            });
        } else {
            left();
            right();
        }
    }

    /// Runs `task` on all `parts` at once. The first runs here, and only that one is given `is_wanted` to ask.
    pub fn share<Part: Send>(
        &self,
        mut parts: impl Iterator<Item = Part>,
        is_wanted: &mut dyn FnMut() -> bool,
        task: impl Fn(Part, &mut dyn FnMut() -> bool) + Sync,
    ) {
        let Some(pool) = self.pool() else { return parts.for_each(|part| task(part, is_wanted)) };
        let (own, task) = (parts.next(), &task);
        pool.in_place_scope(|scope| {
            parts.for_each(|part| scope.spawn(move |_| task(part, &mut || true)));
            own.into_iter().for_each(|part| task(part, is_wanted));
        });
    }

    /// Drops `task` if there is no helper.
    pub fn spawn(&self, task: impl FnOnce() + Send + 'static) {
        if let Some(pool) = self.pool() {
            pool.spawn(task);
        }
    }

    /// `None` if no thread is allowed, or the system has none to give.
    fn pool(&self) -> Option<&ThreadPool> {
        let start = || ThreadPoolBuilder::new().num_threads(self.size).build().ok();
        if self.count > 0 { self.pool.get_or_init(start).as_ref() } else { None }
    }
}
