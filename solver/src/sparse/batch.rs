//! A few sparse vectors, written one after another.

use super::Entry;

/// A batch with so many entries is full. A larger one would not stay in a core's cache.
const ROOM: usize = 100_000;

/// They lie together, and so cross to another core in few cache lines.
pub struct Batch {
    entries: Vec<Entry>,
    ends: Vec<usize>,
}

impl Batch {
    /// For up to `count` vectors of this `dimension`.
    pub fn new(count: usize, dimension: usize) -> Self {
        let entries = Vec::with_capacity((count * dimension).min(ROOM + dimension));
        Self { entries, ends: Vec::with_capacity(count) }
    }

    pub fn count(&self) -> usize {
        self.ends.len()
    }

    pub fn is_full(&self) -> bool {
        self.entries.len() >= ROOM
    }

    pub fn clear(&mut self) {
        self.entries.clear();
        self.ends.clear();
    }

    /// Adds the vector whose entries `fill` appends.
    pub fn push(&mut self, fill: impl FnOnce(&mut Vec<Entry>)) {
        fill(&mut self.entries);
        self.ends.push(self.entries.len());
    }

    pub fn get(&self, nth: usize) -> &[Entry] {
        &self.entries[nth.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[nth]]
    }
}
