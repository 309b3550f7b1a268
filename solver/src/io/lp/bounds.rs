//! The sections that describe columns: `Bounds`, `Generals` and `Binaries`.

use super::lexer::{Place, Token};
use super::parts::Domain;
use super::reader::Reader;
use crate::io::error::{Cause, Fault};
use crate::io::relation::{Relation, overrules};
use crate::io::warning::Doubt;

const RELATION: &str = "`free` or a relation such as <=, in a bound on a single column";
const BOUND: &str = "a number for the bound";

impl Reader<'_> {
    /// Reads `x free`, `x <= 1`, `0 <= x` or `0 <= x <= 1`, with any relation.
    pub fn read_bound(&mut self) -> Result<(), Fault> {
        let line = self.lexer.line;
        if self.lexer.token != Token::Name {
            let value = self.read_number("a bound such as `x <= 1`, or a section")?;
            self.lexer.advance()?;
            let relation = self.read_relation(RELATION)?;
            let column = self.column_here()?;
            self.set_bound(column, relation.reversed(), value, line)?;
            self.lexer.advance()?;
            if let Token::Relation(_) = self.lexer.token {
                self.expect_range(relation)?;
                self.read_relation_and_bound(column, line)?;
            }
        } else {
            let column = self.column_here()?;
            self.lexer.advance()?;
            if self.lexer.token == Token::Name && self.lexer.text().eq_ignore_ascii_case(b"free") {
                self.set_bound(column, Relation::AtLeast, f64::NEG_INFINITY, line)?;
                self.set_bound(column, Relation::AtMost, f64::INFINITY, line)?;
                self.lexer.advance()?;
            } else {
                self.read_relation_and_bound(column, line)?;
            }
        }
        // In `x <= 2 y <= 3`, a coefficient would otherwise pass for the end of one bound.
        if self.lexer.place != Place::Later || self.section_here().is_some() {
            return Ok(());
        }
        Err(self.lexer.unexpected("the end of the line after a bound"))
    }

    /// Reads one name of a list of integer columns.
    pub fn read_listed(&mut self, domain: Domain) -> Result<(), Fault> {
        let column = self.column_here()?;
        let known = &mut self.parts.columns[column].domain;
        if std::mem::replace(known, domain.max(*known)) == Domain::Continuous {
            self.warnings.add(Doubt::IntegralityDropped, self.lexer.text(), Some(self.lexer.line));
        }
        self.lexer.advance()
    }

    /// A name that is new this late is likely to be misspelt.
    fn column_here(&mut self) -> Result<usize, Fault> {
        let known = self.parts.columns.len();
        let column = self.column()?;
        if column == known {
            self.warnings.add(Doubt::UnusedColumn, self.lexer.text(), Some(self.lexer.line));
        }
        Ok(column)
    }

    fn read_relation_and_bound(&mut self, column: usize, line: u64) -> Result<(), Fault> {
        let relation = self.read_relation(RELATION)?;
        let value = self.read_number(BOUND)?;
        self.set_bound(column, relation, value, line)?;
        self.lexer.advance()
    }

    fn set_bound(&mut self, column: usize, relation: Relation, value: f64, line: u64) -> Result<(), Fault> {
        if !relation.can_meet(value) {
            let what = "this bound is infinite from 1e20 on, and so";
            return Err(Cause::MisplacedInfinity { what, value }.into());
        }
        let given = &mut self.parts.columns[column];
        if (relation != Relation::AtMost && overrules(&mut given.lower, value))
            | (relation != Relation::AtLeast && overrules(&mut given.upper, value))
        {
            self.warnings.add(Doubt::RepeatedBound, self.parts.column_names.get(column as u32), Some(line));
        }
        Ok(())
    }
}
