//! A job that runs on another thread while its owner goes on.

use std::sync::Arc;

use super::Threads;
use super::mailbox::{Job, Mailbox};
use super::seat::Notice;

pub struct Helper<J> {
    mailbox: Arc<Mailbox<J>>,
    notice: Notice,
    threads: Threads,
}

impl<J: Job> Helper<J> {
    pub fn new(threads: Threads) -> Self {
        let mailbox = Arc::<Mailbox<J>>::default();
        let shared = Arc::clone(&mailbox);
        Self { mailbox, notice: Arc::new(move || _ = shared.attend()), threads }
    }

    pub fn threads(&self) -> &Threads {
        &self.threads
    }

    /// Offers a job to the helper. The one before must have been collected.
    pub fn post(&mut self, job: J) {
        self.mailbox.post(job);
        // The first seats are the likeliest to be asked for parts meanwhile.
        if let Some(seat) = self.threads.seats().last() {
            seat.notify(&self.notice, &self.threads);
        }
    }

    /// The job that was posted, done.
    pub fn collect(&mut self) -> Option<J> {
        self.mailbox.collect()
    }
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
                    1 => helper.threads.spawn(|| ()),
                    _ => {}
                }
                assert_eq!(helper.collect().map(|count| count.0), Some(round + 1));
                assert!(helper.collect().is_none());
            }
        }
    }
}
