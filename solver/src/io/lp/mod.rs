//! CPLEX's LP format, and Gurobi's dialect of it. `docs/formats.md` states the rules.

mod bounds;
mod expression;
mod keyword;
mod labels;
mod lexer;
mod names;
mod parts;
mod reader;
mod rows;
mod sections;
mod spacing;
mod spelling;
mod vetting;
mod write;

pub(super) use keyword::opens_file;
pub(super) use names::{CONSTANT_COLUMN, RANGE_PREFIX};
pub(super) use sections::read;
pub(super) use spelling::SPELLING;
pub(super) use write::write;
