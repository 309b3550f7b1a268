//! Lends another thread a closure that borrows from the caller's stack.
//!
//! rayon's scopes do that too, but they allocate, and let their threads sleep between calls. Waking one takes longer
//! than half a first-order step or a panel of a triangular solve.
#![allow(unsafe_code)]

use std::sync::{Arc, Mutex, MutexGuard};

use super::Threads;
use super::mailbox::{Job, Mailbox};

type Call<'a> = &'a mut (dyn FnMut() + Send + 'a);

struct Errand(Call<'static>);

impl Job for Errand {
    fn run(&mut self) {
        (self.0)();
    }
}

/// A place for one errand at a time.
#[derive(Default)]
pub struct Seat {
    mailbox: Arc<Mailbox<Errand>>,
    claim: Mutex<()>,
}

/// A seat that no one else can use meanwhile.
pub struct Claimed<'a> {
    mailbox: &'a Arc<Mailbox<Errand>>,
    _claim: MutexGuard<'a, ()>,
}

impl Seat {
    pub fn claim(&self) -> Option<Claimed<'_>> {
        Some(Claimed { mailbox: &self.mailbox, _claim: self.claim.try_lock().ok()? })
    }

    /// Runs the errand if one is waiting, and tells whether one was.
    pub fn attend(&self) -> bool {
        self.mailbox.attend()
    }
}

impl Drop for Seat {
    fn drop(&mut self) {
        self.mailbox.dismiss();
    }
}

impl Claimed<'_> {
    /// Runs `own` here, and `other` on one of `threads` if that comes in time.
    pub fn join(self, threads: &Threads, own: impl FnOnce(), other: impl FnOnce() + Send) {
        let mut other = Some(other);
        let mut call = || other.take().into_iter().for_each(|other| other());
        // Declared after `call`, so that it is dropped first, also in a panic.
        let claimed = self;
        // SAFETY: only the lifetime changes. The errand lies in the mailbox, whose lock is held while it runs, and
        // dropping `claimed` takes it out under that lock before `call` ends. The claim keeps other errands out.
        let errand = Errand(unsafe { std::mem::transmute::<Call<'_>, Call<'static>>(&mut call) });
        claimed.mailbox.post(errand, threads);
        own();
    }
}

impl Drop for Claimed<'_> {
    fn drop(&mut self) {
        self.mailbox.collect();
    }
}
