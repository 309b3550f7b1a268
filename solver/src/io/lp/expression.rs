//! Sums of terms, and signed numbers.

use super::keyword::after_blanks;
use super::lexer::{Place, QUADRATIC, Token};
use super::reader::Reader;
use super::spacing::Split;
use crate::io::error::{Cause, Fault};

/// What the terms of a sum go into.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Objective,
    /// The open row, before its relation.
    Row,
    /// The open row, after `number <=`. It may be a bare number, and end the row.
    RowAfterNumber,
}

/// What stands between a coefficient and its column.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Joint {
    /// Nothing.
    Touching,
    /// A blank or `*`, or there is no coefficient.
    Apart,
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
            let joint = match self.lexer.token {
                Token::Number(number) => {
                    value *= self.parts.numerals.admit(self.lexer.text(), number)?;
                    self.lexer.advance()?;
                    if target == Target::RowAfterNumber
                        && !sum.has_columns
                        && self.lexer.place != Place::Later
                    {
                        return Ok(Sum { constant: self.parts.numerals.add(sum.constant, value), ..sum });
                    }
                    self.read_joint(target)?
                }
                _ => Some(Joint::Apart),
            };
            if let Some(joint) = joint {
                self.read_term(value, target, joint)?;
                sum.has_columns = true;
            } else {
                sum.constant = self.parts.numerals.add(sum.constant, value);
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
        Ok(sign * self.parts.numerals.admit(self.lexer.text(), number)?)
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

    /// Reads from after a number up to its column, if it has one.
    #[inline]
    fn read_joint(&mut self, target: Target) -> Result<Option<Joint>, Fault> {
        if self.lexer.token == Token::Times {
            self.lexer.advance()?;
        } else if !self.is_at_column(target) {
            return Ok(None);
        } else if self.lexer.touches_previous() {
            return Ok(Some(Joint::Touching));
        }
        self.spacing.has_blank_after_coefficient = true;
        Ok(Some(Joint::Apart))
    }

    /// Only the objective can end without a relation, and so run into the keyword on the next line.
    #[inline]
    fn is_at_column(&self, target: Target) -> bool {
        self.lexer.token == Token::Name
            && (target != Target::Objective
                || self.lexer.place == Place::Later
                || self.section_here().is_none())
    }

    #[inline]
    fn read_term(&mut self, coefficient: f64, target: Target, joint: Joint) -> Result<(), Fault> {
        let column = self.column()?;
        let value = match target {
            Target::Objective => {
                let cost = &mut self.parts.columns[column].cost;
                *cost = self.parts.numerals.add(*cost, coefficient);
                *cost
            }
            Target::Row | Target::RowAfterNumber => self.parts.add_term(column, coefficient)?,
        };
        if !value.is_finite() {
            return Err(Cause::MisplacedInfinity { what: "a coefficient", value }.into());
        }
        if joint == Joint::Touching {
            self.note_touching_coefficient(value != coefficient);
        }
        self.lexer.advance()?;
        match self.lexer.token {
            Token::Times => {
                let keyword = "`*` after a column".to_owned();
                return Err(Cause::UnsupportedFeature { keyword, feature: QUADRATIC }.into());
            }
            Token::Sign(sign) if self.lexer.touches_previous() => self.note_touching_sign(sign),
            Token::Sign(_) => self.spacing.has_blank_before_sign = true,
            _ => {}
        }
        Ok(())
    }

    /// A single letter, as in `3x` or `2y1`, is hardly the rest of a name.
    fn note_touching_coefficient(&mut self, is_repeated: bool) {
        match self.lexer.text() {
            [_, second, ..] if second.is_ascii_alphabetic() && is_repeated => {
                self.spacing.note_senseless(Split::Digits, &self.lexer);
            }
            [_, second, ..] if second.is_ascii_alphabetic() => self.spacing.note(Split::Digits, &self.lexer),
            _ => {}
        }
    }

    fn note_touching_sign(&mut self, sign: f64) {
        let rest = &self.lexer.ahead()[1..];
        let after_digits = &rest[rest.iter().take_while(|byte| byte.is_ascii_digit()).count()..];
        let is_bare_number = after_digits.len() < rest.len()
            && after_blanks(after_digits).first().is_none_or(|byte| b"+-<>=\r\n".contains(byte));
        if sign > 0.0 {
            self.spacing.has_touching_plus = true;
        } else if is_bare_number {
            self.spacing.note_senseless(Split::Hyphen, &self.lexer);
        } else if self.lexer.touches_next() {
            self.spacing.note(Split::Hyphen, &self.lexer);
        }
    }
}
