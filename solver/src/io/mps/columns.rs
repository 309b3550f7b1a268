//! The COLUMNS section.

use super::matrix::MatrixBuilder;
use super::rows::{Pair, Rows, Target};
use crate::io::error::{Cause, Fault};
use crate::io::growth::push;
use crate::io::name_table::{Interned, NameTable};
use crate::io::numerals::Numerals;
use crate::io::text::{excerpt, look_up};
use crate::io::warning::{Doubt, Warnings};

const RECORD: &str = "a column name, then one or two pairs of a row name and a number";

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Domain {
    #[default]
    Continuous,
    Integer,
}

const MARKERS: [(&str, Domain); 2] = [("'INTORG'", Domain::Integer), ("'INTEND'", Domain::Continuous)];

#[derive(Default)]
pub struct Columns {
    pub names: NameTable,
    /// NaN until one is given, which no file can do.
    pub costs: Vec<f64>,
    pub domains: Vec<Domain>,
    pub matrix: MatrixBuilder,
    /// The column of the latest record.
    current: Option<u32>,
    /// What the latest marker makes of new columns.
    marked: Domain,
}

impl Columns {
    pub fn new(row_count: usize) -> Self {
        Self { matrix: MatrixBuilder::new(row_count), ..Self::default() }
    }

    #[inline]
    pub fn read(
        &mut self,
        fields: &[&[u8]],
        rows: &Rows,
        line: u64,
        numerals: &mut Numerals,
        warnings: &mut Warnings,
    ) -> Result<(), Fault> {
        let (name, pairs) = match *fields {
            [.., tag, marker] if fields.len() <= 3 && tag.eq_ignore_ascii_case(b"'MARKER'") => {
                return self.read_marker(marker);
            }
            [_, _, tag, marker] if tag.eq_ignore_ascii_case(b"'MARKER'") => return self.read_marker(marker),
            [name, ref pairs @ ..] => (name, rows.pairs(pairs, RECORD, numerals)?),
            [] => return Err(Cause::WrongFields(RECORD).into()),
        };
        let column = match self.current {
            // In fixed format, a blank name continues the column.
            Some(current) if name.is_empty() || self.names.get(current) == name => current,
            None if name.is_empty() => return Err(Cause::WrongFields(RECORD).into()),
            _ => self.turn_to(name, line, warnings)?,
        };
        let [first, second] = pairs;
        first.map_or(Ok(()), |pair| self.add(column, pair, line))?;
        second.map_or(Ok(()), |pair| self.add(column, pair, line))
    }

    /// Adds a column that a later section names.
    pub fn declare_unused(&mut self, name: &[u8], line: u64, warnings: &mut Warnings) -> Result<u32, Fault> {
        self.marked = Domain::Continuous;
        warnings.add(Doubt::UnusedColumn, name, Some(line));
        self.turn_to(name, line, warnings)
    }

    fn read_marker(&mut self, marker: &[u8]) -> Result<(), Fault> {
        self.marked = look_up(&MARKERS, marker).ok_or_else(|| match excerpt(marker) {
            keyword if keyword.to_ascii_uppercase().starts_with("'SOS") => {
                Cause::UnsupportedFeature { keyword, feature: "a special ordered set" }
            }
            found => Cause::WrongWord { expected: "'INTORG' or 'INTEND'", found },
        })?;
        Ok(())
    }

    fn turn_to(&mut self, name: &[u8], line: u64, warnings: &mut Warnings) -> Result<u32, Fault> {
        let column = match self.names.intern(name)? {
            Interned::New(column) => {
                push(&mut self.costs, f64::NAN);
                self.domains.push(self.marked);
                self.matrix.open_column();
                if self.marked == Domain::Integer {
                    warnings.add(Doubt::IntegralityDropped, name, Some(line));
                }
                column
            }
            Interned::Known(column) => {
                warnings.add(Doubt::SplitColumn, name, Some(line));
                column
            }
        };
        Ok(*self.current.insert(column))
    }

    #[inline(always)]
    fn add(&mut self, column: u32, pair: Pair<'_>, line: u64) -> Result<(), Fault> {
        if pair.value.is_infinite() {
            return Err(Cause::MisplacedInfinity { what: "a coefficient", value: pair.value }.into());
        }
        let is_first = match pair.target {
            Target::Constraint(_) if self.matrix.is_full() => return Err(Cause::TooMany("nonzeros").into()),
            Target::Constraint(row) => self.matrix.add(column, row, pair.value, line),
            Target::Objective => std::mem::replace(&mut self.costs[column as usize], pair.value).is_nan(),
            Target::SpareFreeRow => true,
        };
        if is_first {
            return Ok(());
        }
        Err(Cause::RepeatedEntry { column: excerpt(self.names.get(column)), row: excerpt(pair.name) }.into())
    }
}
