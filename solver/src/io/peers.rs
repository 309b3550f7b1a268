//! What other solvers would make of a written file, where that is not the model.

use std::ops::Range;

use super::ModelFormat;
use super::warning::{Doubt, Warnings};
use crate::model::{Model, Sense};

/// The sizes of the matrix entries that HiGHS takes as they are, with its default options.
const HIGHS_ENTRIES: Range<f64> = 1e-9_f64.next_up()..1e15;

pub fn warn_of_other_readings(model: &Model, format: ModelFormat, warnings: &mut Warnings) {
    let program = model.program();
    for (doubtful_format, is_due, doubt) in [
        (ModelFormat::Mps, program.sense == Sense::Maximize, Doubt::MaximumInMps),
        (ModelFormat::Mps, program.constant != 0.0, Doubt::ConstantInMps),
        (ModelFormat::Lp, program.rows() == 0, Doubt::NoRowsInLp),
    ] {
        if format == doubtful_format && is_due {
            warnings.add(doubt, b"", None);
        }
    }
    for (column, name) in model.column_names().enumerate() {
        if program.entries(column).any(|(_, entry)| entry != 0.0 && !HIGHS_ENTRIES.contains(&entry.abs())) {
            warnings.add(Doubt::ExtremeEntry, name.as_bytes(), None);
        }
    }
}
