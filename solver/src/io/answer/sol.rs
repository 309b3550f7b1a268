//! The plain solution file of MIPLIB: the objective, then a name and a value on each line.

use std::io::{self, BufWriter, Write};

use super::{Report, unsigned_zero};
use crate::io::spelling::ONE_FIELD;
use crate::io::warning::{Warning, Warnings};
use crate::model::Status;
use crate::text::RoundTrip;

impl Report<'_> {
    /// Writes the name and value of each column, after a first line with the objective or the status.
    ///
    /// Each name is made one word that no other has, and a warning tells if that changed any.
    ///
    /// # Errors
    /// If `sink` fails, or the solution is not of the model's size.
    pub fn write_sol(&self, sink: impl Write) -> io::Result<Vec<Warning>> {
        self.check_fit()?;
        let (mut out, mut warnings) = (BufWriter::new(sink), Warnings::default());
        match (self.solution.objective(), self.solution.status()) {
            (Some(objective), _) => writeln!(out, "=obj= {}", RoundTrip(unsigned_zero(objective)))?,
            (_, Status::Infeasible) => writeln!(out, "=infeas=")?,
            (_, status) => writeln!(out, "# {status}")?,
        }
        if self.solution.status() != Status::Infeasible {
            let names = ONE_FIELD.spell_list(self.model.names().1, &mut warnings);
            for (name, &value) in names.iter().zip(self.solution.values()) {
                writeln!(out, "{name} {}", RoundTrip(unsigned_zero(value)))?;
            }
        }
        out.flush().map(|()| warnings.into_vec())
    }
}
