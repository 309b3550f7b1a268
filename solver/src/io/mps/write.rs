//! Writes a model in free MPS format.

use std::collections::HashSet;
use std::io::{self, BufWriter, ErrorKind, Write};

use crate::io::number::Exact;
use crate::model::{LinearProgram, Model, Names, Sense};

/// The spelling of infinity that every reader takes as a number.
const NO_LIMIT: f64 = 1e30;

/// Writes `model` in free MPS format, with numbers that read back exactly.
///
/// Blanks in names and a leading `$` become `_`; if two names then agree, all are numbered instead.
/// A ranged row's second bound is off by a rounding error where no range gives it exactly, which
/// is rare for a row that was read from MPS.
///
/// Clp ignores the sense `MAX`. GLPK refuses it, and reads the constant with the opposite sign.
///
/// # Errors
/// If `sink` fails, or a row's bounds cross, which MPS cannot express.
pub fn write_mps(model: &Model, sink: impl Write) -> io::Result<()> {
    let program = model.program();
    let forms =
        program.row_lower.iter().zip(&program.row_upper).map(|(&lower, &upper)| RowForm::of(lower, upper));
    let forms = forms.collect::<io::Result<_>>()?;
    let rows = writable_names(model.row_names(), "R");
    let mut objective = "OBJ".to_owned();
    while rows.iter().any(|name| name == objective) {
        objective.push('_');
    }
    let writer =
        Writer { program, forms, objective, rows, columns: writable_names(model.column_names(), "C") };

    let out = &mut BufWriter::new(sink);
    // Clp takes short names by position unless the word FREE follows the model's name.
    writeln!(out, "NAME {} FREE", writable(if model.name().is_empty() { "UNNAMED" } else { model.name() }))?;
    if program.sense == Sense::Maximize {
        writeln!(out, "OBJSENSE\n    MAX")?;
    }
    writer.write_rows(out)?;
    writer.write_columns(out)?;
    writer.write_right_hand_sides(out)?;
    writer.write_ranges(out)?;
    writer.write_bounds(out)?;
    writeln!(out, "ENDATA")?;
    out.flush()
}

fn writable(name: &str) -> String {
    let is_unfit = |place, character| character <= ' ' || (place == 0 && character == '$');
    name.char_indices()
        .map(|(place, character)| if is_unfit(place, character) { '_' } else { character })
        .collect()
}

fn writable_names<'a>(names: impl Iterator<Item = &'a str>, prefix: &str) -> Names {
    let names: Names = names.map(writable).collect();
    let mut seen = HashSet::with_capacity(names.len());
    let all_fit = names.iter().all(|name| !name.is_empty() && seen.insert(name));
    if all_fit { names } else { Names::numbered(prefix, names.len()) }
}

struct RowForm {
    code: char,
    right_hand_side: f64,
    range: Option<f64>,
}

impl RowForm {
    fn of(lower: f64, upper: f64) -> io::Result<Self> {
        let (code, right_hand_side, range) = match (lower.is_finite(), upper.is_finite()) {
            // An N row would be dropped on reading, and the later rows renumbered.
            (false, false) => ('L', NO_LIMIT, None),
            (false, true) => ('L', upper, None),
            (true, false) => ('G', lower, None),
            (true, true) if lower == upper => ('E', lower, None),
            (true, true) if lower < upper => return Ok(Self::ranged(lower, upper)),
            (true, true) => {
                return Err(io::Error::new(
                    ErrorKind::InvalidInput,
                    "MPS cannot hold a row whose bounds cross",
                ));
            }
        };
        Ok(Self { code, right_hand_side, range })
    }

    /// A reader finds the second bound by a rounded sum, so look for a range that makes it exact.
    fn ranged(lower: f64, upper: f64) -> Self {
        let from_lower = |range| Self { code: 'G', right_hand_side: lower, range: Some(range) };
        let width = upper - lower;
        for range in [width, width.next_up(), width.next_down()] {
            if lower + range == upper {
                return from_lower(range);
            }
            if upper - range == lower {
                return Self { code: 'L', right_hand_side: upper, range: Some(range) };
            }
        }
        from_lower(width)
    }
}

struct Writer<'a> {
    program: &'a LinearProgram,
    forms: Vec<RowForm>,
    objective: String,
    rows: Names,
    columns: Names,
}

impl Writer<'_> {
    fn named_forms(&self) -> impl Iterator<Item = (&str, &RowForm)> {
        self.rows.iter().zip(&self.forms)
    }

    fn write_rows(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "ROWS\n N {}", self.objective)?;
        self.named_forms().try_for_each(|(name, form)| writeln!(out, " {} {name}", form.code))
    }

    fn write_columns(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "COLUMNS")?;
        for (column, (name, &cost)) in self.columns.iter().zip(&self.program.cost).enumerate() {
            // Only a record declares a column, so an empty one gets its zero cost.
            if cost != 0.0 || self.program.entries(column).next().is_none() {
                writeln!(out, " {name} {} {}", self.objective, Exact(cost))?;
            }
            for (row, value) in self.program.entries(column) {
                writeln!(out, " {name} {} {}", self.rows.get(row), Exact(value))?;
            }
        }
        Ok(())
    }

    fn write_right_hand_sides(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "RHS")?;
        let sides = self.named_forms().map(|(name, form)| (name, form.right_hand_side));
        sides
            .chain([(self.objective.as_str(), -self.program.constant)])
            .filter(|&(_, side)| side != 0.0)
            .try_for_each(|(name, side)| writeln!(out, " RHS {name} {}", Exact(side)))
    }

    fn write_ranges(&self, out: &mut impl Write) -> io::Result<()> {
        let mut ranges = self.named_forms().filter_map(|(name, form)| Some((name, form.range?))).peekable();
        if ranges.peek().is_some() {
            writeln!(out, "RANGES")?;
        }
        ranges.try_for_each(|(name, range)| writeln!(out, " RANGE {name} {}", Exact(range)))
    }

    fn write_bounds(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "BOUNDS")?;
        let bounds = self.program.column_lower.iter().zip(&self.program.column_upper);
        for (name, (&lower, &upper)) in self.columns.iter().zip(bounds) {
            if lower == upper {
                writeln!(out, " FX BOUND {name} {}", Exact(lower))?;
                continue;
            }
            match (lower.is_finite(), upper.is_finite()) {
                (false, false) => writeln!(out, " FR BOUND {name}")?,
                (false, true) => writeln!(out, " MI BOUND {name}")?,
                // Beside a negative upper bound, a lower bound of zero is no longer the default.
                (true, _) if lower != 0.0 || upper < 0.0 => {
                    writeln!(out, " LO BOUND {name} {}", Exact(lower))?
                }
                (true, _) => {}
            }
            if upper.is_finite() {
                writeln!(out, " UP BOUND {name} {}", Exact(upper))?;
            }
        }
        Ok(())
    }
}
