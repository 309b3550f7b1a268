//! The rows after `Subject To`.

use super::expression::Target;
use super::lexer::{Dialect, Place, Token};
use super::reader::Reader;
use crate::io::error::{Cause, Fault};
use crate::io::relation::Relation;
use crate::io::warning::Doubt;

const RIGHT_HAND_SIDE: &str = "a number on the right, and every column on the left";

impl Reader<'_> {
    /// Reads `terms <= number`, `number <= terms` or `number <= terms <= number`, with any relation.
    pub fn read_row(&mut self) -> Result<(), Fault> {
        let has_label = self.lexer.token == Token::Label;
        self.parts.open_row(has_label.then(|| self.lexer.text()), self.lexer.line)?;
        if has_label {
            self.lexer.advance()?;
        }
        let mut bounds = (f64::NEG_INFINITY, f64::INFINITY);
        let left = self.read_sum(Target::Row)?;
        let relation = self.read_relation("a sign or a relation such as <=")?;
        if left.has_columns {
            // Gurobi writes no constant there, but does write a column whose name is a number.
            if left.constant != 0.0 && self.lexer.dialect == Dialect::Gurobi {
                self.warnings.add(Doubt::ConstantAmongTerms, b"", Some(self.lexer.line));
            }
            self.read_right_hand_side(relation, left.constant, &mut bounds)?;
        } else {
            if !matches!(self.lexer.token, Token::Sign(_) | Token::Number(_) | Token::Name) {
                return Err(self.lexer.unexpected("a number or a term"));
            }
            let middle = self.read_sum(Target::RowAfterNumber)?;
            let moved_left = self.parts.numerals.add(left.constant, -middle.constant);
            if let Token::Relation(second) = self.lexer.token {
                self.expect_range(relation)?;
                impose(relation.reversed(), moved_left, &mut bounds)?;
                self.lexer.advance()?;
                self.read_right_hand_side(second, middle.constant, &mut bounds)?;
            } else if middle.has_columns {
                impose(relation.reversed(), moved_left, &mut bounds)?;
            } else {
                impose(relation, 0.0 - moved_left, &mut bounds)?;
            }
        }
        self.parts.close_row(bounds);
        // More terms here would otherwise pass for the start of the next row.
        let is_over = self.lexer.place != Place::Later || self.lexer.token == Token::Label;
        if is_over || self.section_here().is_some() {
            Ok(())
        } else {
            Err(self.lexer.unexpected(RIGHT_HAND_SIDE))
        }
    }

    pub fn read_relation(&mut self, expected: &'static str) -> Result<Relation, Fault> {
        let Token::Relation(relation) = self.lexer.token else { return Err(self.lexer.unexpected(expected)) };
        self.lexer.advance()?;
        Ok(relation)
    }

    /// Requires the relation here to point the same way as the `first`.
    pub fn expect_range(&self, first: Relation) -> Result<(), Fault> {
        if first != Relation::Equal && self.lexer.token == Token::Relation(first) {
            return Ok(());
        }
        Err(self.lexer.unexpected("<= twice or >= twice"))
    }

    fn read_right_hand_side(
        &mut self,
        relation: Relation,
        constant: f64,
        bounds: &mut (f64, f64),
    ) -> Result<(), Fault> {
        let side = self.read_number(RIGHT_HAND_SIDE)?;
        impose(relation, self.parts.numerals.add(side, -constant), bounds)?;
        self.lexer.advance()
    }
}

fn impose(relation: Relation, value: f64, (lower, upper): &mut (f64, f64)) -> Result<(), Fault> {
    if !relation.can_meet(value) {
        return Err(Cause::infinite_right_hand_side(value).into());
    }
    relation.impose(value, (lower, upper));
    Ok(())
}
