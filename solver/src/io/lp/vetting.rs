//! Declares columns, and objects to the names that were more likely meant as something else.

use super::keyword::section_at;
use super::lexer::{Dialect, Place, Token};
use super::names::is_name_byte;
use super::reader::Reader;
use crate::io::error::{Cause, Fault};
use crate::io::number::parse_number;
use crate::io::text::{decode, excerpt};
use crate::io::warning::Doubt;

/// A word processor's signs, which would silently join two terms into one name.
const LOOK_ALIKES: [char; 9] = ['−', '–', '—', '≤', '≥', '×', '·', '²', '\u{a0}'];

const PARENTHESES: &str = "terms cannot be put in parentheses";

impl Reader<'_> {
    /// The column that the token names, which is declared by being mentioned.
    #[inline]
    pub fn column(&mut self) -> Result<usize, Fault> {
        if self.lexer.token != Token::Name {
            return Err(self.lexer.unexpected("a column's name"));
        }
        let known = self.parts.columns.len();
        let column = self.parts.column(self.lexer.text())?;
        if column == known {
            self.vet_new_name()?;
        }
        Ok(column)
    }

    fn vet_new_name(&mut self) -> Result<(), Fault> {
        let name = self.lexer.text();
        let other_meaning = if self.lexer.dialect == Dialect::Gurobi {
            // Someone may have added `x+y` by hand to what Gurobi wrote.
            let is_column = |piece: &&[u8]| self.parts.column_names.find(piece).is_some();
            outer_names(name).filter(|pieces| pieces.iter().any(is_column)).map(|_| "several terms")
        } else if name.iter().all(|&byte| byte.is_ascii_alphanumeric() || byte == b'_')
            && self.lexer.place != Place::Margin
        {
            None
        } else {
            self.refuse_arithmetic()?;
            self.other_meaning()
        };
        if let Some(meaning) = other_meaning {
            self.warnings.add(Doubt::DubiousName(meaning), self.lexer.text(), Some(self.lexer.line));
        }
        Ok(())
    }

    /// Refuses a name that is far likelier to be arithmetic which the format lacks.
    fn refuse_arithmetic(&mut self) -> Result<(), Fault> {
        let name = self.lexer.text();
        let why = match name {
            [.., b';'] => return Err(Cause::LpSolveFormat.into()),
            [b',', ..] => "a number has a decimal point and no comma",
            [b'/', ..] => "a coefficient cannot be a fraction",
            [b')', ..] | b"(" => PARENTHESES,
            [.., b')'] if self.has_open_parenthesis && unclosed_parentheses(name) < 0 => PARENTHESES,
            _ if !name.is_ascii() && decode(name).contains(LOOK_ALIKES) => "signs and blanks must be ASCII",
            _ => {
                self.has_open_parenthesis |= name[0] == b'(' && unclosed_parentheses(name) > 0;
                return Ok(());
            }
        };
        Err(Cause::NotAName { found: excerpt(name), why }.into())
    }

    /// What else an allowed name may have been meant as.
    fn other_meaning(&self) -> Option<&'static str> {
        let name = self.lexer.text();
        let divisor = memchr::memrchr(b'/', name).map(|slash| &name[slash + 1..]);
        Some(match name {
            [b'(', b'0'..=b'9' | b'.', ..] | [b'(', .., b')'] => "a term in parentheses",
            [b'(', ..] if unclosed_parentheses(name) > 0 => "a term in parentheses",
            _ if divisor.is_some_and(|divisor| parse_number(divisor).is_ok()) => "a division",
            _ if name.contains(&b'^') => "a power",
            _ if self.lexer.ahead()[name.len() - 1..].starts_with(b"!=") => "an inequality",
            _ if self.lexer.place == Place::Margin && section_at(name).is_some() => "a keyword",
            _ => return None,
        })
    }
}

fn unclosed_parentheses(name: &[u8]) -> isize {
    name.iter().map(|&byte| isize::from(byte == b'(') - isize::from(byte == b')')).sum()
}

/// The first and the last name that CPLEX's dialect would find in `word`, if it would split it.
fn outer_names(word: &[u8]) -> Option<[&[u8]; 2]> {
    let mut pieces = word.split(|&byte| !is_name_byte(byte)).map(without_coefficient);
    let first = pieces.next().filter(|first| first.len() < word.len())?;
    Some([first, pieces.next_back().unwrap_or(first)])
}

fn without_coefficient(term: &[u8]) -> &[u8] {
    &term[term.iter().take_while(|byte| matches!(byte, b'0'..=b'9' | b'.')).count()..]
}
