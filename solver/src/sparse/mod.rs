//! Typed indices and the sparse containers that the solver is built from.
//!
//! | Type | Is |
//! |---|---|
//! | [`Dense`], [`BitSet`] | an array, or a set, that only one kind of [`Index`] can address |
//! | [`WorkVector`] | a dense array with a list of its nonzeros |
//! | [`Lines`] | the rows or the columns of a matrix, which can grow, in one [`ListArena`] |
//! | [`Links`], [`Marks`] | a triangular factor in coordinate form, and the indices that a solve has yet to visit |
//! | [`Batch`] | a few vectors that go from one thread to another |
//! | [`SlicedEllpack`] | a matrix for vector products, after Kreutzer and others (2014) |

mod batch;
mod bit_set;
mod index;
mod lines;
mod links;
mod list_arena;
mod marks;
mod prefetch;
mod sliced_ellpack;
mod work_vector;

pub use batch::Batch;
pub use bit_set::{BitSet, set_bits};
pub use index::{Column, Dense, Index, Position, Row, Variable};
pub use lines::{Entry, Line, Lines};
pub use links::{Link, Links, pull_through};
pub use list_arena::ListArena;
pub use marks::{Backward, Direction, Forward, Marks};
pub use prefetch::{CACHE_LINE, fetch_in_order, prefetch};
pub use sliced_ellpack::{LANES, Lanes, SlicedEllpack};
pub use work_vector::WorkVector;

/// Computed entries this small are rounding noise. Dropping them keeps results sparse.
pub const NEGLIGIBLE: f64 = 1e-14;

/// Dense vectors are padded to whole blocks, so that one `u64` has a bit for each entry of a block.
pub const BLOCK: usize = 64;

/// `length` rounded up to whole blocks, and at least one.
pub fn padded(length: usize) -> usize {
    length.max(1).next_multiple_of(BLOCK)
}

/// Spreads a number's bits over the whole word.
pub fn scramble(number: u64) -> u64 {
    fastrand::Rng::with_seed(number).u64(..)
}
