//! Hands the pieces of one factorization to the threads.
//!
//! A piece that needs an unfinished one is put aside, and its thread begins the next. So one thread follows the chain of
//! panels that depend on each other, while the others apply the updates that are ready to the panels ahead of it.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::pieces::Piece;
use crate::threads::spin_for;

/// No more pieces than this are put aside for each thread. One that was begun much earlier has left the cache.
const WAITING_PER_THREAD: usize = 3;

/// What is left to do of a piece.
#[derive(Clone, Copy)]
pub struct Assignment {
    pub piece: usize,
    /// The updates that its first panel has taken, if that has been assembled.
    pub applied: Option<usize>,
    turn: usize,
}

pub enum Next {
    Work(Assignment),
    /// All that could be taken waits for another thread.
    Wait,
    /// All that is left is in other threads' hands.
    Leave,
}

pub struct Agenda {
    /// The pieces, each after all that it needs.
    turns: Vec<usize>,
    most_waiting: usize,
    state: Mutex<State>,
}

struct State {
    next_turn: usize,
    /// By turn, each with the piece that it waits for.
    waiting: Vec<(Assignment, usize)>,
}

impl Agenda {
    pub fn new(turns: Vec<usize>, threads: usize) -> Self {
        let most_waiting = WAITING_PER_THREAD * threads;
        let waiting = Vec::with_capacity(most_waiting + threads);
        Self { turns, most_waiting, state: Mutex::new(State { next_turn: 0, waiting }) }
    }

    pub fn rewind(&self) {
        let mut state = self.state();
        state.next_turn = 0;
        state.waiting.clear();
    }

    /// The earliest of the `pieces` that can go on.
    pub fn next(&self, pieces: &[Piece]) -> Next {
        let mut state = self.state();
        if let Some(place) = state.waiting.iter().position(|&(_, source)| pieces[source].is_finished()) {
            return Next::Work(state.waiting.remove(place).0);
        }
        match self.turns.get(state.next_turn) {
            Some(&piece) if state.waiting.len() < self.most_waiting => {
                state.next_turn += 1;
                Next::Work(Assignment { piece, applied: None, turn: state.next_turn })
            }
            None if state.waiting.is_empty() => Next::Leave,
            _ => Next::Wait,
        }
    }

    /// Keeps `assignment` until the piece `source` is finished.
    pub fn put_aside(&self, assignment: Assignment, source: usize) {
        let waiting = &mut self.state().waiting;
        let place = waiting.partition_point(|(earlier, _)| earlier.turn < assignment.turn);
        waiting.insert(place, (assignment, source));
    }

    /// It is held for less time than a thread takes to fall asleep.
    fn state(&self) -> MutexGuard<'_, State> {
        spin_for(|| self.state.try_lock().ok())
            .unwrap_or_else(|| self.state.lock().unwrap_or_else(PoisonError::into_inner))
    }
}
