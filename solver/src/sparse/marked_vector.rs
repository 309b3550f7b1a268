//! A dense vector whose nonzeros can be visited in index order, at a cost that follows their number.

use super::{BLOCK, Line, padded, set_bits};

/// One flag covers a cache line of mark words, so that a scan skips 512 zeros at a time.
pub const WORDS_PER_GROUP: usize = 8;

/// Values with a mark on each index that may be nonzero.
///
/// Marking can be suspended once the vector is so full that marks cost more than they save.
#[derive(Clone, Debug)]
pub struct MarkedVector {
    values: Vec<f64>,
    words: Vec<u64>,
    groups: Vec<bool>,
    marking: bool,
}

impl MarkedVector {
    /// The zero vector.
    pub fn new(dimension: usize) -> Self {
        let groups = padded(dimension).div_ceil(BLOCK * WORDS_PER_GROUP);
        Self {
            values: vec![0.0; padded(dimension)],
            words: vec![0; groups * WORDS_PER_GROUP],
            groups: vec![false; groups],
            marking: true,
        }
    }

    /// The value at `index`.
    #[inline]
    pub fn get(&self, index: usize) -> f64 {
        self.values[index]
    }

    /// Whether the marks cover every nonzero.
    #[inline]
    pub fn is_marking(&self) -> bool {
        self.marking
    }

    /// The marks of one block.
    #[inline]
    pub fn word(&self, block: usize) -> u64 {
        self.words[block]
    }

    /// Whether any block of a group has a mark.
    #[inline]
    pub fn group_is_marked(&self, group: usize) -> bool {
        self.groups[group]
    }

    /// Adds to one value.
    #[inline]
    pub fn add(&mut self, index: usize, value: f64) {
        self.values[index] += value;
        self.words[index / BLOCK] |= 1 << (index % BLOCK);
        self.groups[index / (BLOCK * WORDS_PER_GROUP)] = true;
    }

    /// Adds `multiple` times `line` and marks its indices.
    #[inline]
    pub fn add_line_marking(&mut self, multiple: f64, line: Line<'_>) {
        line.add_marking(multiple, &mut self.values, &mut self.words, &mut self.groups);
    }

    /// Marks every block that `range` touches, and lends out the values to be changed there.
    pub fn with_marks_on(&mut self, range: std::ops::Range<usize>) -> &mut [f64] {
        for block in range.start / BLOCK..range.end.div_ceil(BLOCK) {
            (self.words[block], self.groups[block / WORDS_PER_GROUP]) = (u64::MAX, true);
        }
        &mut self.values
    }

    /// Suspends marking and lends out the values.
    pub fn unmarked(&mut self) -> &mut [f64] {
        self.marking = false;
        &mut self.values
    }

    /// Visits each index that may be nonzero, in rising order. All lie below `extent`.
    ///
    /// If marking is suspended, `find_nonzeros` renews the marks from the values.
    #[inline]
    pub fn for_each(
        &mut self,
        extent: usize,
        find_nonzeros: impl FnOnce(&[f64], &mut [u64]),
        mut visit: impl FnMut(usize, &mut f64),
    ) {
        let blocks = extent.div_ceil(BLOCK);
        let groups = blocks.div_ceil(WORDS_PER_GROUP);
        if !self.marking {
            find_nonzeros(&self.values[..blocks * BLOCK], &mut self.words[..blocks]);
            self.groups[..groups].fill(true);
        }
        for group in (0..groups).filter(|&group| self.groups[group]) {
            for block in group * WORDS_PER_GROUP..(group + 1) * WORDS_PER_GROUP {
                for index in set_bits(self.words[block]).map(|bit| block * BLOCK + bit) {
                    visit(index, &mut self.values[index]);
                }
            }
        }
    }

    /// Removes the marks and resumes marking. The caller has zeroed the values.
    pub fn clear_marks(&mut self) {
        let (words, _) = self.words.as_chunks_mut::<WORDS_PER_GROUP>();
        for (marked, words) in self.groups.iter_mut().zip(words).filter(|(marked, _)| **marked) {
            (*marked, *words) = (false, [0; WORDS_PER_GROUP]);
        }
        self.marking = true;
    }
}
