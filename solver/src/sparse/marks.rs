//! A set of indices that can be walked in order, at a cost that follows its size.

use std::ops::{ControlFlow, Range};

use super::{BLOCK, padded, set_bits};

/// The order of a walk.
pub trait Direction {
    /// Whether indices rise.
    const RISES: bool;

    /// The indices of `range` in this order.
    fn order(range: Range<usize>) -> impl Iterator<Item = usize>;

    /// The first set bit of a nonzero word in this order.
    fn first_bit(word: u64) -> usize;
}

/// From the first index to the last.
pub struct Forward;

/// From the last index to the first.
pub struct Backward;

impl Direction for Forward {
    const RISES: bool = true;

    fn order(range: Range<usize>) -> impl Iterator<Item = usize> {
        range
    }

    fn first_bit(word: u64) -> usize {
        word.trailing_zeros() as usize
    }
}

impl Direction for Backward {
    const RISES: bool = false;

    fn order(range: Range<usize>) -> impl Iterator<Item = usize> {
        range.rev()
    }

    fn first_bit(word: u64) -> usize {
        word.ilog2() as usize
    }
}

/// A bit for each index, and a bit for each block of those that may have one set.
#[derive(Clone, Debug, Default)]
pub struct Marks {
    words: Vec<u64>,
    summary: Vec<u64>,
}

impl Marks {
    /// The empty subset of `dimension` indices.
    pub fn new(dimension: usize) -> Self {
        let blocks = padded(dimension) / BLOCK;
        Self { words: vec![0; blocks], summary: vec![0; blocks.div_ceil(BLOCK)] }
    }

    #[inline]
    pub fn insert(&mut self, index: usize) {
        let block = index / BLOCK;
        self.words[block] |= 1 << (index % BLOCK);
        self.summary[block / BLOCK] |= 1 << (block % BLOCK);
    }

    /// Inserts the index that `visit` returns for each item.
    #[inline(always)]
    pub fn insert_each<T>(&mut self, items: impl Iterator<Item = T>, mut visit: impl FnMut(T) -> usize) {
        let Self { words, summary } = self;
        if let [summary] = &mut summary[..] {
            // Kept in a register, the one word does not make each step wait for the last one's store.
            *summary = items.map(visit).fold(*summary, |summary, index| {
                words[index / BLOCK] |= 1 << (index % BLOCK);
                summary | 1 << (index / BLOCK % BLOCK)
            });
        } else {
            items.for_each(|item| self.insert(visit(item)));
        }
    }

    #[inline]
    pub fn remove(&mut self, index: usize) {
        self.words[index / BLOCK] &= !(1 << (index % BLOCK));
    }

    /// Lets `write` replace the words of some blocks.
    pub fn rewrite(&mut self, blocks: Range<usize>, write: impl FnOnce(&mut [u64])) {
        write(&mut self.words[blocks.clone()]);
        blocks.for_each(|block| {
            self.summary[block / BLOCK] |= u64::from(self.words[block] != 0) << (block % BLOCK)
        });
    }

    /// Whether any of these blocks has a member.
    pub fn touches(&self, blocks: Range<usize>) -> bool {
        self.words[blocks].iter().any(|&word| word != 0)
    }

    /// The number of members shared with `other`.
    #[inline]
    pub fn overlap(&self, other: &Self) -> usize {
        let mut count = 0;
        for (group, (own, others)) in self.summary.iter().zip(&other.summary).enumerate() {
            for block in set_bits(own & others).map(|bit| group * BLOCK + bit) {
                count += (self.words[block] & other.words[block]).count_ones() as usize;
            }
        }
        count
    }

    /// Visits each block that may have members, with its word.
    #[inline]
    pub fn for_each_block(&self, mut visit: impl FnMut(usize, u64)) {
        for (group, &blocks) in self.summary.iter().enumerate() {
            set_bits(blocks).map(|bit| group * BLOCK + bit).for_each(|block| visit(block, self.words[block]));
        }
    }

    /// As [`for_each_block`](Self::for_each_block), and leaves the set empty.
    #[inline]
    pub fn drain_blocks(&mut self, mut visit: impl FnMut(usize, u64)) {
        for (group, blocks) in self.summary.iter_mut().enumerate() {
            for block in set_bits(std::mem::take(blocks)).map(|bit| group * BLOCK + bit) {
                visit(block, std::mem::take(&mut self.words[block]));
            }
        }
    }

    pub fn clear(&mut self) {
        self.drain_blocks(|_, _| ());
    }

    /// Moves all members into `other`.
    pub fn pour_into(&mut self, other: &mut Self) {
        other.summary.iter_mut().zip(&self.summary).for_each(|(others, own)| *others |= own);
        self.drain_blocks(|block, word| other.words[block] |= word);
    }

    /// Visits the members that are also in `filter`. A visit may insert indices that come later.
    /// Returns the index whose visit broke off the walk.
    #[inline(always)]
    pub fn walk<D: Direction>(
        &mut self,
        filter: &Self,
        mut visit: impl FnMut(usize, &mut Self) -> ControlFlow<()>,
    ) -> Option<usize> {
        for group in D::order(0..filter.summary.len()) {
            let mut blocks = filter.summary[group];
            while let pending @ 1.. = self.summary[group] & blocks {
                let place = D::first_bit(pending);
                blocks ^= 1 << place;
                let block = group * BLOCK + place;
                let mut unvisited = filter.words[block];
                while let pending @ 1.. = self.words[block] & unvisited {
                    let bit = D::first_bit(pending);
                    unvisited ^= 1 << bit;
                    if visit(block * BLOCK + bit, self).is_break() {
                        return Some(block * BLOCK + bit);
                    }
                }
            }
        }
        None
    }
}
