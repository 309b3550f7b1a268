//! Writes a basis file.

use std::collections::HashSet;
use std::io::{self, BufWriter, ErrorKind, Write};

use crate::io::fields::OWNER;
use crate::model::{Basis, BasisStatus, Model, Names};

/// Clp drops a record that has no second name. This is the placeholder that it writes itself.
const NO_ROW: &str = "_dummy_";

/// Writes `basis` in MPS basis format, with the names of `model`.
///
/// Names lose their blanks, as Clp expects, unless two would then agree.
///
/// # Errors
/// If `sink` fails, or the basis lacks a status for each row and column or a basic variable for each row.
pub fn write_basis(model: &Model, basis: &Basis, sink: impl Write) -> io::Result<()> {
    let basic =
        basis.columns().iter().chain(basis.rows()).filter(|&&status| status == BasisStatus::Basic).count();
    let rows = model.row_count();
    if (basis.columns().len(), basis.rows().len(), basic) != (model.column_count(), rows, rows) {
        return Err(io::Error::new(ErrorKind::InvalidInput, "the basis does not fit the model"));
    }
    let (column_names, row_names) = (spellings(model.column_names()), spellings(model.row_names()));
    let mut nonbasic_rows = row_names.iter().zip(basis.rows()).filter_map(|(name, status)| match status {
        BasisStatus::Basic => None,
        BasisStatus::Upper => Some(("XU", name)),
        BasisStatus::Lower | BasisStatus::Free => Some(("XL", name)),
    });
    let mut out = BufWriter::new(sink);
    writeln!(out, "NAME          {}", model.name())?;
    for (column, status) in column_names.iter().zip(basis.columns()) {
        let record = match status {
            BasisStatus::Basic => nonbasic_rows.next(),
            BasisStatus::Upper => Some(("UL", NO_ROW)),
            BasisStatus::Lower | BasisStatus::Free => None,
        };
        if let Some((code, row)) = record {
            // Short names land in the fixed positions, which count bytes, not characters.
            let padding = OWNER.len().saturating_sub(column.len());
            writeln!(out, " {code} {column}{:padding$}  {row}", "")?;
        }
    }
    writeln!(out, "ENDATA")?;
    out.flush()
}

fn spellings<'a>(names: impl Iterator<Item = &'a str>) -> Names {
    let names: Names = names.collect();
    if !names.iter().any(|name| name.contains(' ')) {
        return names;
    }
    let joined: Names = names.iter().map(|name| name.replace(' ', "")).collect();
    let distinct = joined.iter().collect::<HashSet<_>>().len();
    if distinct == names.len() { joined } else { names }
}
