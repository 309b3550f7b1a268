//! The MPS format, fixed and free. `docs/formats.md` states the rules.

mod bounds;
mod columns;
mod header;
mod layout;
mod matrix;
mod reader;
mod rows;
mod sets;
mod write;

pub(super) use reader::read;
pub(super) use write::{SPELLING, write};
