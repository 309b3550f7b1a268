//! Writes a model in free MPS format.

use std::io::{self, ErrorKind, Write};

use crate::io::relation::Relation;
use crate::io::spelling::{MARKER, Spelled, Spelling, model_name, unused_name};
use crate::io::warning::{Doubt, Warnings};
use crate::model::{LinearProgram, Model, Names, Sense};
use crate::text::RoundTrip;

/// The sections that HiGHS finds even at the start of an indented record.
const OPENING_WORDS: [&str; 5] = ["NAME", "OBJSENSE", "QSECTION", "QCMATRIX", "CSECTION"];

/// The names that CPLEX, Gurobi, HiGHS, Clp and GLPK all read.
pub const SPELLING: Spelling = Spelling {
    // Clp's reader has no room for more.
    longest: 159,
    character: |character| if character.is_ascii_graphic() { character } else { '_' },
    needs_prefix: |name| {
        // Clp joins a lone sign to the next field.
        matches!(name, "+" | "-")
            || name.starts_with(['$', '*'])
            || name.get(..MARKER.len()).is_some_and(|start| start.eq_ignore_ascii_case(MARKER))
            || OPENING_WORDS.iter().any(|word| word.eq_ignore_ascii_case(name))
    },
};

pub fn write(model: &Model, out: &mut impl Write, warnings: &mut Warnings) -> io::Result<()> {
    let program = model.program();
    let Spelled { objective, rows, columns } = SPELLING.spell(model, warnings);
    let bounds = program.row_lower.iter().zip(&program.row_upper);
    let form = |(name, (&lower, &upper))| RowForm::of(name, lower, upper, warnings);
    let forms = rows.iter().zip(bounds).map(form).collect::<io::Result<_>>()?;
    let writer = Writer { program, forms, objective, rows, columns };

    let name = if model.name().is_empty() { "UNNAMED".to_owned() } else { model_name(model) };
    // Clp takes short names by position unless the word FREE follows the model's name.
    writeln!(out, "NAME {name} FREE")?;
    if program.sense == Sense::Maximize {
        writeln!(out, "OBJSENSE\n    MAX")?;
    }
    writer.write_rows(out)?;
    writer.write_columns(out)?;
    writer.write_right_hand_sides(out)?;
    writer.write_ranges(out)?;
    writer.write_bounds(out)?;
    writeln!(out, "ENDATA")
}

struct RowForm {
    code: char,
    right_hand_side: f64,
    range: Option<f64>,
}

impl RowForm {
    /// A free row gets an infinite right-hand side: an N row would be dropped on reading.
    fn of(name: &str, lower: f64, upper: f64, warnings: &mut Warnings) -> io::Result<Self> {
        let (code, right_hand_side) = match Relation::of_bounds(lower, upper) {
            Some((Relation::AtMost, side)) => ('L', side),
            Some((Relation::AtLeast, side)) => ('G', side),
            Some((Relation::Equal, side)) => ('E', side),
            None if lower < upper => {
                return Ok(Self::ranged(lower, upper).unwrap_or_else(|| {
                    warnings.add(Doubt::RoundedRange, name.as_bytes(), None);
                    Self { code: 'G', right_hand_side: lower, range: Some(upper - lower) }
                }));
            }
            None => {
                let message = format!("MPS cannot hold row `{name}`, whose bounds cross; LP format can");
                return Err(io::Error::new(ErrorKind::InvalidInput, message));
            }
        };
        Ok(Self { code, right_hand_side, range: None })
    }

    /// A reader finds the second bound by a rounded sum, so look for a range that makes it exact.
    fn ranged(lower: f64, upper: f64) -> Option<Self> {
        let width = upper - lower;
        [width, width.next_up(), width.next_down()].into_iter().find_map(|range| {
            let form = |code, right_hand_side| Self { code, right_hand_side, range: Some(range) };
            let from_lower = (lower + range == upper).then(|| form('G', lower));
            from_lower.or_else(|| (upper - range == lower).then(|| form('L', upper)))
        })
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

    /// HiGHS takes a set's name for left out if a row or column has the same.
    fn set_name(&self, usual: &str) -> String {
        unused_name(usual, self.rows.iter().chain(self.columns.iter()))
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
                writeln!(out, " {name} {} {}", self.objective, RoundTrip(cost))?;
            }
            for (row, value) in self.program.entries(column) {
                writeln!(out, " {name} {} {}", self.rows.get(row), RoundTrip(value))?;
            }
        }
        Ok(())
    }

    fn write_right_hand_sides(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "RHS")?;
        let set = self.set_name("RHS");
        let sides = self.named_forms().map(|(name, form)| (name, form.right_hand_side));
        sides
            .chain([(self.objective.as_str(), -self.program.constant)])
            .filter(|&(_, side)| side != 0.0)
            .try_for_each(|(name, side)| writeln!(out, " {set} {name} {}", RoundTrip(side)))
    }

    fn write_ranges(&self, out: &mut impl Write) -> io::Result<()> {
        let mut ranges = self.named_forms().filter_map(|(name, form)| Some((name, form.range?))).peekable();
        if ranges.peek().is_some() {
            writeln!(out, "RANGES")?;
        }
        let set = self.set_name("RANGE");
        ranges.try_for_each(|(name, range)| writeln!(out, " {set} {name} {}", RoundTrip(range)))
    }

    fn write_bounds(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "BOUNDS")?;
        let set = self.set_name("BOUND");
        let bounds = self.program.column_lower.iter().zip(&self.program.column_upper);
        for (name, (&lower, &upper)) in self.columns.iter().zip(bounds) {
            if lower == upper {
                writeln!(out, " FX {set} {name} {}", RoundTrip(lower))?;
                continue;
            }
            match (lower.is_finite(), upper.is_finite()) {
                (false, false) => writeln!(out, " FR {set} {name}")?,
                (false, true) => writeln!(out, " MI {set} {name}")?,
                // Beside a negative upper bound, a lower bound of zero is no longer the default.
                (true, _) if lower != 0.0 || upper < 0.0 => {
                    writeln!(out, " LO {set} {name} {}", RoundTrip(lower))?
                }
                (true, _) => {}
            }
            if upper.is_finite() {
                writeln!(out, " UP {set} {name} {}", RoundTrip(upper))?;
            }
        }
        Ok(())
    }
}
