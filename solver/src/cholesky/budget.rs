//! Bounds the work of an analysis, and lets its caller stop it.

/// The work between questions whether to go on, some milliseconds.
const POLL_WORK: u64 = 2_000_000;

/// Why a step was left unfinished.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// It would take more work than it is worth.
    TooCostly,
    /// The caller no longer wants it.
    Stopped,
}

/// Counts work against a limit.
pub struct Budget<'a> {
    /// The work so far.
    pub spent: u64,
    /// The work at which steps are halted.
    pub limit: u64,
    next_poll: u64,
    is_wanted: &'a mut dyn FnMut() -> bool,
}

impl<'a> Budget<'a> {
    /// Allows `limit` work, for as long as it `is_wanted`.
    pub fn new(limit: u64, is_wanted: &'a mut dyn FnMut() -> bool) -> Self {
        Self { spent: 0, limit, next_poll: POLL_WORK, is_wanted }
    }

    /// Asks the caller whether to go on.
    pub fn is_wanted(&mut self) -> bool {
        (self.is_wanted)()
    }

    /// Counts `work`, and decides whether more may follow.
    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<(), Halt> {
        self.spent += work as u64;
        if self.spent >= self.next_poll {
            if !self.is_wanted() {
                return Err(Halt::Stopped);
            }
            self.next_poll = self.spent + POLL_WORK;
        }
        if self.spent > self.limit { Err(Halt::TooCostly) } else { Ok(()) }
    }
}
