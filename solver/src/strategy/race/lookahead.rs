//! Turns that an idle thread takes ahead of time.
//!
//! The race sees each turn only when it is due. So it goes the same way however far ahead the other thread has come.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::threads::{Speculation, Threads, is_locked};

/// Something whose turns depend on nothing but those before.
pub trait Runner: Send + 'static {
    type Turn: Send + 'static;

    fn take_turn(&mut self) -> Self::Turn;

    /// Whether the next turn is likely to be asked for, after this one.
    fn goes_on_after(turn: &Self::Turn) -> bool;
}

pub struct Lookahead<R: Runner> {
    /// Locked by the thread that takes turns.
    runner: Arc<Mutex<R>>,
    turns: (Sender<R::Turn>, Receiver<R::Turn>),
    ahead: Option<Speculation<()>>,
    threads: Threads,
}

impl<R: Runner> Lookahead<R> {
    pub fn new(runner: R, threads: &Threads) -> Self {
        Self { runner: Arc::new(Mutex::new(runner)), turns: channel(), ahead: None, threads: threads.clone() }
    }

    /// Has another thread take turns, until they are all used up or it is paused.
    pub fn run_ahead(&mut self) {
        if self.ahead.is_some() || self.threads.count() == 0 {
            return;
        }
        let (runner, sender) = (Arc::clone(&self.runner), self.turns.0.clone());
        self.ahead = Some(Speculation::start(&self.threads, move |is_wanted| {
            let (mut runner, mut goes_on) = (lock(&runner), true);
            while goes_on && is_wanted() {
                let turn = runner.take_turn();
                goes_on = R::goes_on_after(&turn) & sender.send(turn).is_ok();
            }
        }));
    }

    /// Frees the other thread, at the end of its turn.
    pub fn pause(&mut self) {
        self.ahead = None;
    }

    pub fn next_turn(&mut self) -> R::Turn {
        self.turns.1.try_recv().unwrap_or_else(|_| {
            self.pause();
            self.threads.help_until(|| !is_locked(&self.runner));
            let mut runner = lock(&self.runner);
            self.turns.1.try_recv().unwrap_or_else(|_| runner.take_turn())
        })
    }
}

fn lock<R>(runner: &Mutex<R>) -> MutexGuard<'_, R> {
    runner.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Runner for usize {
        type Turn = usize;

        fn take_turn(&mut self) -> usize {
            *self += 1;
            *self
        }

        fn goes_on_after(turn: &usize) -> bool {
            !turn.is_multiple_of(5)
        }
    }

    #[test]
    fn turns_come_once_and_in_order_whoever_takes_them() {
        let mut turns = Lookahead::new(0, &Threads::beside_caller(std::num::NonZero::new(3)));
        for number in 1..3000 {
            match number % 7 {
                0 => turns.pause(),
                1 => std::thread::yield_now(),
                _ => turns.run_ahead(),
            }
            assert_eq!(turns.next_turn(), number);
        }
    }
}
