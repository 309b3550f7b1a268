//! Reads a basis file against the names of a model.

use crate::io::error::{Cause, Fault};
use crate::io::fields::Fields;
use crate::io::helper_columns::{Finder, Measure, Named};
use crate::io::lines::{Line, Lines};
use crate::io::number::parse_number;
use crate::io::text::{excerpt, look_up};
use crate::model::{Basis, BasisStatus, Model};

#[derive(Clone, Copy)]
enum Record {
    /// A column is basic, and a row has this status.
    Exchange(BasisStatus),
    /// A column has this status.
    Column(BasisStatus),
}

const RECORDS: [(&str, Record); 5] = [
    ("XU", Record::Exchange(BasisStatus::Upper)),
    ("XL", Record::Exchange(BasisStatus::Lower)),
    ("UL", Record::Column(BasisStatus::Upper)),
    ("LL", Record::Column(BasisStatus::Lower)),
    ("BS", Record::Column(BasisStatus::Basic)),
];

pub fn read(mut lines: Lines<'_>, model: &Model) -> Result<Basis, Fault> {
    let mut reader = Reader {
        finder: Finder::new(model)?,
        values: Values::Decimal,
        measure: None,
        helpers: vec![BasisStatus::Lower; model.row_count()],
        columns: vec![BasisStatus::Lower; model.column_count()],
        rows: vec![BasisStatus::Basic; model.row_count()],
    };
    let mut cause_at_end = Cause::Empty;
    loop {
        let Some(line) = lines.next()? else { return Err(cause_at_end.into()) };
        let words = Fields::free(line);
        let Some(first) = words.first().filter(|_| !line.is_comment()) else { continue };
        if first.eq_ignore_ascii_case(b"ENDATA") {
            break;
        }
        if first.eq_ignore_ascii_case(b"NAME") {
            reader.read_heading(&words);
        } else {
            reader.read_line(line, &words).map_err(|fault| line.blame(fault))?;
        }
        cause_at_end = Cause::MissingEnd("ENDATA");
    }
    lines.verify_rest()?;
    let (Reader { mut columns, mut rows, helpers, measure, .. }, program) = (reader, model.program());
    // With a helper column the row is an equation, and unless that is basic, the helper says where it is.
    if let Some(measure) = measure {
        for (row, status) in rows.iter_mut().enumerate().filter(|(_, status)| **status != BasisStatus::Basic)
        {
            *status = measure.row_status(model, row, helpers[row]);
        }
    }
    rest_on_existing_bounds(&mut columns, &program.column_lower, &program.column_upper);
    rest_on_existing_bounds(&mut rows, &program.row_lower, &program.row_upper);
    Ok(Basis::new(columns, rows))
}

/// The format has no word for a free variable, and calls every column that it omits "lower".
fn rest_on_existing_bounds(statuses: &mut [BasisStatus], lower: &[f64], upper: &[f64]) {
    for ((status, lower), upper) in statuses.iter_mut().zip(lower).zip(upper) {
        *status = match (*status, lower.is_finite(), upper.is_finite()) {
            (BasisStatus::Basic, ..) | (_, true, true) => *status,
            (_, true, false) => BasisStatus::Lower,
            (_, false, true) => BasisStatus::Upper,
            (_, false, false) => BasisStatus::Free,
        };
    }
}

/// How the values after the names are written.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Values {
    Decimal,
    /// Clp's code for the bits of a double.
    Coded,
}

struct Reader<'a> {
    finder: Finder<'a>,
    values: Values,
    /// Of the helper columns, if the file is of a model that has any.
    measure: Option<Measure>,
    /// The status of each row's helper column.
    helpers: Vec<BasisStatus>,
    columns: Vec<BasisStatus>,
    rows: Vec<BasisStatus>,
}

impl Reader<'_> {
    fn read_heading(&mut self, words: &[&[u8]]) {
        match words {
            [.., b"FREEIEEE" | b"IEEE"] => self.values = Values::Coded,
            // Gurobi's count takes in the helper columns, which the records may never name.
            [.., count, b"Variables", _, b"Constraints"]
                if parse_number(count).is_ok_and(|count| count > self.columns.len() as f64) =>
            {
                self.measure = Some(Measure::Distance);
            }
            _ => {}
        }
    }

    /// Position goes first: split at blanks, `UL X 1` would pass for column `X` with a value.
    fn read_line(&mut self, line: Line<'_>, words: &[&[u8]]) -> Result<(), Fault> {
        let Some(fields) = Fields::fixed(line) else { return self.read_record(words) };
        self.read_record(&fields)
            .or_else(|fault| self.read_record(words).map_err(|later| fault.or_more_telling(later)))
    }

    /// Clp may add a value, after a placeholder for the row if there is none. Values are not used.
    fn read_record(&mut self, fields: &[&[u8]]) -> Result<(), Fault> {
        let code = fields.first().copied().unwrap_or_default();
        let expected = "a basis record: XU, XL, UL or LL";
        let record =
            look_up(&RECORDS, code).ok_or_else(|| Cause::WrongWord { expected, found: excerpt(code) })?;
        let is_value = |rest: &[&[u8]]| {
            self.values == Values::Coded || rest.last().is_none_or(|value| parse_number(value).is_ok())
        };
        match (record, fields) {
            (Record::Exchange(status), [_, column, row, rest @ ..]) if rest.len() <= 1 && is_value(rest) => {
                let (column, row) = (self.finder.column(column)?, self.finder.rows.find(row)?);
                self.set(column, BasisStatus::Basic);
                self.rows[row] = status;
            }
            (Record::Column(status), [_, column, rest @ ..]) if rest.len() <= 2 => {
                self.set(self.finder.column(column)?, status);
            }
            (Record::Exchange(_), _) => return Err(Cause::WrongFields("a column name and a row name").into()),
            (Record::Column(_), _) => return Err(Cause::WrongFields("a column name").into()),
        }
        Ok(())
    }

    fn set(&mut self, column: Named, status: BasisStatus) {
        match column {
            Named::Column(column) => self.columns[column] = status,
            Named::Range { row, measure } => (self.helpers[row], self.measure) = (status, Some(measure)),
            Named::Constant => {}
        }
    }
}
