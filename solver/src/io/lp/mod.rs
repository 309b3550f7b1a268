//! CPLEX's LP format. `docs/formats.md` states the rules.

mod bounds;
mod expression;
mod keyword;
mod lexer;
mod names;
mod parts;
mod reader;
mod rows;
mod write;

pub(super) use keyword::opens_file;
pub(super) use names::SPELLING;
pub(super) use reader::read;
pub(super) use write::write;
