//! Sets of indices, one bit each.

use std::marker::PhantomData;

use super::{BLOCK, Index, padded};

/// The places of the ones in `word`, from the lowest.
#[inline]
pub fn set_bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}

/// A subset of the first so many indices.
#[derive(Clone, Debug, Default)]
pub struct BitSet<I> {
    words: Vec<u64>,
    index: PhantomData<I>,
}

impl<I: Index> BitSet<I> {
    /// The empty subset of `dimension` indices.
    pub fn new(dimension: usize) -> Self {
        Self { words: vec![0; padded(dimension) / BLOCK], index: PhantomData }
    }

    /// Whether `index` is a member.
    #[inline]
    pub fn contains(&self, index: I) -> bool {
        self.words[index.get() / BLOCK] >> (index.get() % BLOCK) & 1 == 1
    }

    /// Makes `index` a member or not.
    #[inline]
    pub fn set(&mut self, index: I, member: bool) {
        let (word, bit) = (&mut self.words[index.get() / BLOCK], index.get() % BLOCK);
        *word = *word & !(1 << bit) | u64::from(member) << bit;
    }

    /// Makes each index a member or not, by its entry of `entries`.
    pub fn assign<T>(&mut self, entries: &[T], is_member: impl Fn(&T) -> bool) {
        for (word, block) in self.words.iter_mut().zip(entries.chunks(BLOCK)) {
            *word = block.iter().rev().fold(0, |word, entry| word << 1 | u64::from(is_member(entry)));
        }
    }

    /// Sets each of `entries` to the first choice if its index is no member, and else to the second.
    pub fn select<T: Copy>(&self, choices: [T; 2], entries: &mut [T]) {
        for (&word, block) in self.words.iter().zip(entries.chunks_mut(BLOCK)) {
            block
                .iter_mut()
                .enumerate()
                .for_each(|(bit, entry)| *entry = choices[(word >> bit & 1) as usize]);
        }
    }

    /// Removes every member.
    pub fn clear(&mut self) {
        self.words.fill(0);
    }

    /// The members, in order.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = I> {
        self.words
            .iter()
            .enumerate()
            .flat_map(|(block, &word)| set_bits(word).map(move |bit| I::new(block * BLOCK + bit)))
    }

    /// The members of each block, to be changed.
    pub fn words_mut(&mut self) -> &mut [u64] {
        &mut self.words
    }

    /// The members of each block.
    pub fn words(&self) -> &[u64] {
        &self.words
    }
}
