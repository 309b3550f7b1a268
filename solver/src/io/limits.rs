//! What the readers refuse for its size. `docs/formats.md` states these.

/// The solver numbers rows, columns and nonzeros in 31 bits.
pub const MOST_ITEMS: usize = i32::MAX as usize;

/// Other solvers stop at 255 bytes.
pub const LONGEST_NAME: usize = 64 << 10;

/// Holds an MPS record with three of the longest names, several times over.
pub const LONGEST_LINE: usize = 1 << 20;
