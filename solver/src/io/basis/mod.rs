//! The MPS basis format, which lists where a basis departs from the one with every row basic.

mod read;
mod write;

pub(super) use read::read;
pub use write::write_basis;
