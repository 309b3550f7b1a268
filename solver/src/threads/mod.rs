//! Work that runs on other threads.
//!
//! A job owns its data and is collected at a point that the caller chooses by counted work. So the
//! result is the same whichever thread runs the job, and whenever.

mod partner;

use std::sync::{Arc, OnceLock};

use rayon::{ThreadPool, ThreadPoolBuilder};

pub use self::partner::{Job, Partner};

/// There is work for this many threads beside the caller's: edge weights and a racing solve.
const MOST_THREADS: usize = 2;

/// A pool that is started when it is first given work.
#[derive(Clone, Default)]
pub struct Threads {
    count: usize,
    pool: Arc<OnceLock<Option<ThreadPool>>>,
}

impl Threads {
    /// The threads that a solve may use beside its own, if it may use `total`.
    pub fn beside_caller(total: usize) -> Self {
        Self { count: total.saturating_sub(1).min(MOST_THREADS), pool: Arc::default() }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// Runs both, `right` on a helper if there is one.
    pub fn join<L, R: Send + Default>(
        &self,
        left: impl FnOnce() -> L,
        right: impl FnOnce() -> R + Send,
    ) -> (L, R) {
        let Some(pool) = self.pool() else { return (left(), right()) };
        let mut right_result = R::default();
        let left_result = pool.in_place_scope(|scope| {
            scope.spawn(|_| right_result = right());
            left()
        });
        (left_result, right_result)
    }

    /// Drops `task` if there is no helper.
    pub fn spawn(&self, task: impl FnOnce() + Send + 'static) {
        if let Some(pool) = self.pool() {
            pool.spawn(task);
        }
    }

    /// `None` if no thread is allowed, or the system has none to give.
    fn pool(&self) -> Option<&ThreadPool> {
        let start = || ThreadPoolBuilder::new().num_threads(self.count).build().ok();
        if self.count > 0 { self.pool.get_or_init(start).as_ref() } else { None }
    }
}
