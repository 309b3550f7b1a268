//! The rows or columns that have changed since a rule last looked at them.

use std::collections::VecDeque;

use crate::sparse::{Dense, Index};

/// A queue that holds each index at most once.
pub struct WorkList<I> {
    queue: VecDeque<I>,
    is_queued: Dense<I, bool>,
}

impl<I: Index> WorkList<I> {
    /// All of the first `count` indices.
    pub fn full(count: usize) -> Self {
        Self { queue: I::first(count).collect(), is_queued: Dense::filled(count, true) }
    }

    #[inline]
    pub fn push(&mut self, index: I) {
        if !std::mem::replace(&mut self.is_queued[index], true) {
            self.queue.push_back(index);
        }
    }

    pub fn pop(&mut self) -> Option<I> {
        self.queue.pop_front().inspect(|&index| self.is_queued[index] = false)
    }

    pub fn is_empty(&self) -> bool {
        self.queue.is_empty()
    }
}
