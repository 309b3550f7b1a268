//! The solution as one table for a spreadsheet.

use std::borrow::Cow;
use std::io::{self, Write};

use serde::Serialize;

use super::{Report, unsigned_zero};
use crate::model::{BasisStatus, Ranging, Status};
use crate::text::spreadsheet_text;

#[derive(Serialize)]
struct Record<'a> {
    kind: &'static str,
    name: Cow<'a, str>,
    value: Option<f64>,
    dual: Option<f64>,
    status: Standing,
    certificate: Option<f64>,
    /// Empty if it is infinite, as a spreadsheet has no such number.
    range_lower: Option<f64>,
    range_upper: Option<f64>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Standing {
    OfModel(Status),
    InBasis(Option<BasisStatus>),
}

impl Report<'_> {
    /// Writes a CSV table with a line for the objective, each column and each row.
    ///
    /// A name that a spreadsheet would take for a formula, number or date gets an apostrophe before it.
    ///
    /// # Errors
    /// If `sink` fails, or the solution is not of the model's size.
    pub fn write_csv(&self, sink: impl Write) -> io::Result<()> {
        self.check_fit()?;
        let Self { model, solution, .. } = self;
        let mut table = ::csv::Writer::from_writer(sink);
        let mut write = |record| {
            table.serialize(record).map_err(|error| match error.into_kind() {
                ::csv::ErrorKind::Io(error) => error,
                other => io::Error::other(format!("{other:?}")),
            })
        };
        write(Record {
            kind: "objective",
            name: spreadsheet_text(model.name()),
            value: solution.objective().map(unsigned_zero),
            dual: None,
            status: Standing::OfModel(solution.status()),
            certificate: None,
            range_lower: None,
            range_upper: None,
        })?;
        let (basis, (row_names, column_names)) = (solution.basis(), model.names());
        for (kind, names, values, duals, statuses, certificate, ranges) in [
            (
                "column",
                column_names,
                solution.values(),
                solution.reduced_costs(),
                basis.columns(),
                solution.ray(),
                self.ranging.map(Ranging::costs),
            ),
            (
                "row",
                row_names,
                solution.activities(),
                solution.duals(),
                basis.rows(),
                solution.farkas(),
                self.ranging.map(Ranging::right_hand_sides),
            ),
        ] {
            for (place, name) in names.iter().enumerate() {
                write(Record {
                    kind,
                    name: spreadsheet_text(name),
                    value: Some(unsigned_zero(values[place])),
                    dual: Some(unsigned_zero(duals[place])),
                    status: Standing::InBasis(solution.has_basis().then_some(statuses[place])),
                    certificate: certificate.map(|entries| unsigned_zero(entries[place])),
                    range_lower: ranges.map(|ranges| ranges[place].lower).filter(|end| end.is_finite()),
                    range_upper: ranges.map(|ranges| ranges[place].upper).filter(|end| end.is_finite()),
                })?;
            }
        }
        table.flush()
    }
}
