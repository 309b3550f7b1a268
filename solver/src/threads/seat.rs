//! Lends another thread a closure that borrows from the caller's stack.
//!
//! rayon's scopes do that too, but they allocate, and let their threads sleep between calls. Waking one takes longer
//! than half a first-order step or a panel of a triangular solve.
#![allow(unsafe_code)]

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard};

use super::Threads;
use super::mailbox::{IDLE_ROUNDS, Job, Mailbox, spin_for};

type Call<'a> = &'a mut (dyn FnMut() + Send + 'a);

struct Errand(Call<'static>);

impl Job for Errand {
    fn run(&mut self) {
        (self.0)();
    }
}

/// Has a thread look into another mailbox. No one waits for it.
pub type Notice = Arc<dyn Fn() + Send + Sync>;

impl Job for Notice {
    fn run(&mut self) {
        self();
    }
}

/// The kinds of errand. A seat has a place for one of each.
#[derive(Clone, Copy)]
pub enum Kind {
    /// A part of one pass.
    Part,
    /// Work that has passes of its own to share out.
    Task,
}

/// What the thread that serves a seat keeps looking at.
#[derive(Default)]
struct Desk {
    errands: [Mailbox<Errand>; 2],
    notices: Mailbox<Notice>,
    is_served: AtomicBool,
}

impl Desk {
    fn serve(&self, is_wanted_elsewhere: impl Fn() -> bool) {
        let attend = || self.notices.attend() || self.errands.iter().any(Mailbox::attend);
        let mut idle_rounds = 0;
        while idle_rounds < IDLE_ROUNDS && self.is_served.load(Relaxed) {
            match spin_for(|| attend().then_some(())) {
                Some(()) => idle_rounds = 0,
                None if is_wanted_elsewhere() => break,
                None => idle_rounds += 1,
            }
        }
        self.is_served.store(false, Relaxed);
    }
}

/// The work for one thread.
#[derive(Default)]
pub struct Seat {
    desk: Arc<Desk>,
    claims: [Mutex<()>; 2],
}

/// A place that no one else can use meanwhile.
pub struct Claimed<'a> {
    seat: &'a Seat,
    kind: Kind,
    _claim: MutexGuard<'a, ()>,
}

impl Seat {
    pub fn claim(&self, kind: Kind) -> Option<Claimed<'_>> {
        Some(Claimed { seat: self, kind, _claim: self.claims[kind as usize].try_lock().ok()? })
    }

    /// Runs a part if one is waiting, and tells whether one was.
    pub fn attend(&self) -> bool {
        self.mailbox(Kind::Part).attend()
    }

    /// Drops the `notice` if a thread is still at the last.
    pub fn notify(&self, notice: &Notice, threads: &Threads) {
        if !self.desk.notices.is_busy() {
            self.desk.notices.post(Arc::clone(notice));
            self.call(threads);
        }
    }

    /// Calls one of `threads`, unless one serves already.
    fn call(&self, threads: &Threads) {
        if !self.desk.is_served.swap(true, Relaxed) {
            let (desk, queue) = (Arc::clone(&self.desk), threads.queue());
            threads.spawn(move || desk.serve(|| queue.load(Relaxed) > 0));
        }
    }

    fn mailbox(&self, kind: Kind) -> &Mailbox<Errand> {
        &self.desk.errands[kind as usize]
    }
}

impl Drop for Seat {
    fn drop(&mut self) {
        self.desk.is_served.store(false, Relaxed);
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
        let Self { seat, kind, .. } = claimed;
        seat.mailbox(kind).post(errand);
        seat.call(threads);
        own();
        if let Kind::Task = kind {
            threads.help_until(|| !seat.mailbox(kind).is_busy());
        }
    }
}

impl Drop for Claimed<'_> {
    fn drop(&mut self) {
        self.seat.mailbox(self.kind).collect();
    }
}
