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
    /// 1 for each group that has a mark. As bytes they can be searched with vector code.
    groups: Vec<u8>,
    marking: bool,
}

impl MarkedVector {
    /// The zero vector.
    pub fn new(dimension: usize) -> Self {
        let groups = padded(dimension).div_ceil(BLOCK * WORDS_PER_GROUP);
        Self {
            values: vec![0.0; padded(dimension)],
            words: vec![0; groups * WORDS_PER_GROUP],
            groups: vec![0; groups],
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

    /// The flags of the groups, which are 1 where any block has a mark.
    #[inline]
    pub fn groups(&self) -> &[u8] {
        &self.groups
    }

    /// Adds to one value.
    #[inline]
    pub fn add(&mut self, index: usize, value: f64) {
        self.values[index] += value;
        self.words[index / BLOCK] |= 1 << (index % BLOCK);
        self.groups[index / (BLOCK * WORDS_PER_GROUP)] = 1;
    }

    /// Adds `multiple` times `line` and marks its indices.
    #[inline]
    pub fn add_line_marking(&mut self, multiple: f64, line: Line<'_>) {
        line.add_marking(multiple, &mut self.values, &mut self.words, &mut self.groups);
    }

    /// Marks every block that `range` touches, and lends out the values to be changed there.
    pub fn with_marks_on(&mut self, range: std::ops::Range<usize>) -> &mut [f64] {
        for block in range.start / BLOCK..range.end.div_ceil(BLOCK) {
            (self.words[block], self.groups[block / WORDS_PER_GROUP]) = (u64::MAX, 1);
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
            self.groups[..groups].fill(1);
        }
        for group in memchr::memchr_iter(1, &self.groups[..groups]) {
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
        memchr::memchr_iter(1, &self.groups).for_each(|group| words[group] = [0; WORDS_PER_GROUP]);
        self.groups.fill(0);
        self.marking = true;
    }
}
