//! CPLEX's LP format, and Gurobi's dialect of it. `docs/formats.md` states the rules.

mod bounds;
mod dialect;
mod expression;
mod keyword;
mod labels;
mod lexer;
mod names;
mod parts;
mod reader;
mod rows;
mod vetting;
mod write;

pub(super) use keyword::opens_file;
pub(super) use names::{CONSTANT_COLUMN, RANGE_PREFIX, SPELLING};
pub(super) use reader::read;
pub(super) use write::write;
