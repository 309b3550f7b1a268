//! What is too large to explain.

/// The most rows, and the most columns, that a model may have. A larger tableau fits no page.
pub const MOST_LINES: usize = 40;

/// All the tableaux of a run may hold this many digits. That bounds its time and memory, and leaves
/// room for the 4,095 pivots of Klee and Minty's cube in twelve dimensions.
pub const MOST_DIGITS: usize = 4_000_000;

/// Why a model is not explained.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TooLarge {
    /// It has too many rows or columns.
    #[error(
        "the model has {rows} rows and {columns} columns, and at most {MOST_LINES} of each can be explained; \
         use `etalu solve`"
    )]
    Model {
        /// Its rows.
        rows: usize,
        /// Its columns.
        columns: usize,
    },
    /// It takes too many pivots, or its fractions grow too long.
    #[error(
        "the tableaux hold over {MOST_DIGITS} digits after {0} pivots; try another rule, or use `etalu solve`"
    )]
    Run(usize),
}
