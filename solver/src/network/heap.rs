//! Items by rising keys.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Pushes are put in order only when an item is asked for, and those no longer wanted by then never are.
#[derive(Default)]
pub struct MinHeap<T> {
    ordered: BinaryHeap<Reverse<(i64, T)>>,
    pushed: Vec<(f64, T)>,
}

/// Integers in the order of the doubles that have these `bits`. It is its own inverse.
fn rank(bits: i64) -> i64 {
    if bits < 0 { bits ^ i64::MAX } else { bits }
}

impl<T: Ord> MinHeap<T> {
    #[inline]
    pub fn push(&mut self, key: f64, item: T) {
        self.pushed.push((key, item));
    }

    /// The first that `is_wanted`, with its key. An item that is not is dropped.
    pub fn pop_where(&mut self, is_wanted: impl Fn(&T) -> bool) -> Option<(f64, T)> {
        let pushed = self.pushed.drain(..).filter(|(_, item)| is_wanted(item));
        self.ordered.extend(pushed.map(|(key, item)| Reverse((rank(key.to_bits() as i64), item))));
        let Reverse((key, item)) =
            std::iter::from_fn(|| self.ordered.pop()).find(|first| is_wanted(&first.0.1))?;
        Some((f64::from_bits(rank(key) as u64), item))
    }
}
