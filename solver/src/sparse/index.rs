//! Index types that cannot be mixed up, and arrays that accept only one of them.

use std::marker::PhantomData;
use std::ops;

/// A 32-bit index with a meaning.
pub trait Index: Copy + Eq + Ord + Default + std::fmt::Debug {
    /// The index with this number.
    fn new(number: usize) -> Self;

    /// The index's number.
    fn get(self) -> usize;

    /// The first `count` indices.
    fn first(count: usize) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator {
        (0..count).map(Self::new)
    }
}

macro_rules! index_type {
    ($(#[$meta:meta])* $name:ident) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
        pub struct $name(u32);

        impl Index for $name {
            #[inline]
            fn new(number: usize) -> Self {
                Self(number as u32)
            }

            #[inline]
            fn get(self) -> usize {
                self.0 as usize
            }
        }
    };
}

index_type! {
    /// A row of the constraint matrix.
    Row
}

index_type! {
    /// A column of the constraint matrix.
    Column
}

index_type! {
    /// A place in the basis: a column of the basis matrix, and so a row of the tableau.
    Position
}

index_type! {
    /// A column of the model or, numbered after those, the logical variable of a row.
    Variable
}

/// An array indexed by `I`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Dense<I, T> {
    items: Vec<T>,
    index: PhantomData<I>,
}

impl<I, T> Dense<I, T> {
    /// `length` copies of `item`.
    pub fn filled(length: usize, item: T) -> Self
    where
        T: Clone,
    {
        vec![item; length].into()
    }

    /// The items, for kernels that treat every index alike.
    pub fn all(&self) -> &[T] {
        &self.items
    }

    /// The items, for kernels that treat every index alike.
    pub fn all_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}

impl<I> Dense<I, f64> {
    /// Zeros, padded to whole blocks.
    pub fn zeros(length: usize) -> Self {
        Self::filled(super::padded(length), 0.0)
    }
}

impl<I, T> From<Vec<T>> for Dense<I, T> {
    fn from(items: Vec<T>) -> Self {
        Self { items, index: PhantomData }
    }
}

impl<I, T> From<Dense<I, T>> for Vec<T> {
    fn from(dense: Dense<I, T>) -> Self {
        dense.items
    }
}

impl<I: Index, T> ops::Index<I> for Dense<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, index: I) -> &T {
        &self.items[index.get()]
    }
}

impl<I: Index, T> ops::IndexMut<I> for Dense<I, T> {
    #[inline]
    fn index_mut(&mut self, index: I) -> &mut T {
        &mut self.items[index.get()]
    }
}
