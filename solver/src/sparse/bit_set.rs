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

    /// The members of each block.
    pub fn words(&self) -> &[u64] {
        &self.words
    }
}
