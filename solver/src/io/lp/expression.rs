//! Sums of terms, and signed numbers.

use super::keyword::section_at;
use super::lexer::{Place, QUADRATIC, Token};
use super::reader::Reader;
use crate::io::error::{Cause, Fault};
use crate::io::number::parse_number;
use crate::io::warning::Doubt;

/// What the terms of a sum go into.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Objective,
    /// The open row, before its relation.
    Row,
    /// The open row, after `number <=`. It may be a bare number, and end the row.
    RowAfterNumber,
}

#[derive(Clone, Copy, Default)]
pub struct Sum {
    pub constant: f64,
    pub has_columns: bool,
}

impl Reader<'_> {
    /// Reads terms for as long as signs join them. There may be none.
    pub fn read_sum(&mut self, target: Target) -> Result<Sum, Fault> {
        let mut sum = Sum::default();
        let mut sign = self.read_signs()?;
        if sign.is_none() && !matches!(self.lexer.token, Token::Number(_)) && !self.is_at_column(target) {
            return Ok(sum);
        }
        loop {
            let mut value = sign.unwrap_or(1.0);
            let has_column = match self.lexer.token {
                Token::Number(number) => {
                    value *= number;
                    self.lexer.advance()?;
                    if target == Target::RowAfterNumber
                        && !sum.has_columns
                        && self.lexer.place != Place::Later
                    {
                        return Ok(Sum { constant: self.parts.addition.add(sum.constant, value), ..sum });
                    }
                    self.skip_times()? || self.is_at_column(target)
                }
                _ => true,
            };
            if has_column {
                self.read_term(value, target)?;
                sum.has_columns = true;
            } else {
                sum.constant = self.parts.addition.add(sum.constant, value);
            }
            sign = self.read_signs()?;
            if sum.has_columns && sum.constant.is_infinite() {
                return Err(Cause::MisplacedInfinity { what: "a term", value: sum.constant }.into());
            }
            if sign.is_none() {
                return Ok(sum);
            }
        }
    }

    /// A number, which may be infinite, with any signs before it.
    pub fn read_number(&mut self, expected: &'static str) -> Result<f64, Fault> {
        let sign = self.read_signs()?.unwrap_or(1.0);
        let Token::Number(number) = self.lexer.token else { return Err(self.lexer.unexpected(expected)) };
        Ok(sign * number)
    }

    /// The product of the signs here, if there are any.
    #[inline]
    fn read_signs(&mut self) -> Result<Option<f64>, Fault> {
        let mut product = None;
        while let Token::Sign(sign) = self.lexer.token {
            product = Some(sign * product.unwrap_or(1.0));
            self.lexer.advance()?;
        }
        Ok(product)
    }

    fn skip_times(&mut self) -> Result<bool, Fault> {
        let is_there = self.lexer.token == Token::Times;
        if is_there {
            self.lexer.advance()?;
        }
        Ok(is_there)
    }

    /// Only the objective can end without a relation, and so run into the keyword on the next line.
    #[inline]
    fn is_at_column(&self, target: Target) -> bool {
        self.lexer.token == Token::Name
            && (target != Target::Objective
                || self.lexer.place == Place::Later
                || self.section_here().is_none())
    }

    /// Warns of a name that is allowed, and yet may have been meant as something else.
    fn vet_new_column(&mut self) {
        let name = self.lexer.text();
        let divisor = memchr::memrchr(b'/', name).map(|slash| &name[slash + 1..]);
        let other_meaning = if divisor.is_some_and(|divisor| parse_number(divisor).is_ok()) {
            "a division"
        } else if self.lexer.ahead()[name.len() - 1..].starts_with(b"!=") {
            "an inequality"
        } else if self.lexer.place == Place::Margin && section_at(name).is_some() {
            "a keyword"
        } else {
            return;
        };
        self.warnings.add(Doubt::DubiousName(other_meaning), name, Some(self.lexer.line));
    }

    #[inline]
    fn read_term(&mut self, coefficient: f64, target: Target) -> Result<(), Fault> {
        if self.lexer.token != Token::Name {
            return Err(self.lexer.unexpected("a column's name"));
        }
        let known = self.parts.columns.len();
        let column = self.parts.column(self.lexer.text())?;
        if column == known {
            self.vet_new_column();
        }
        let value = match target {
            Target::Objective => {
                let cost = &mut self.parts.columns[column].cost;
                *cost = self.parts.addition.add(*cost, coefficient);
                *cost
            }
            Target::Row | Target::RowAfterNumber => self.parts.add_term(column, coefficient)?,
        };
        if !value.is_finite() {
            return Err(Cause::MisplacedInfinity { what: "a coefficient", value }.into());
        }
        self.lexer.advance()?;
        if self.lexer.token == Token::Times {
            let keyword = "`*` after a column".to_owned();
            return Err(Cause::UnsupportedFeature { keyword, feature: QUADRATIC }.into());
        }
        Ok(())
    }
}
