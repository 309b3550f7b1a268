//! Splits a stream into tokens. A line may be of any length.

use super::keyword::after_blanks;
use super::names::name_length;
use crate::io::buffer::Buffer;
use crate::io::error::{Cause, Fault};
use crate::io::limits::LONGEST_NAME;
use crate::io::lines::Cursor;
use crate::io::relation::Relation;
use crate::io::text::{decode, excerpt};
use crate::io::warning::GUROBI_COMMENT;

/// The text at hand after a token's start: the longest name, and what follows it on its line.
const LOOKAHEAD: usize = LONGEST_NAME + 1024;

/// The text before a token that a message quotes.
const CONTEXT: usize = 80;

/// The comment in which CPLEX and Clp write the model's name.
pub const TITLE_COMMENT: &str = "\\Problem name:";

/// The comment to which GLPK moves the objective's constant.
const CONSTANT_COMMENT: &[u8] = b"\\* constant term";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token {
    Name,
    /// A name with a colon after it.
    Label,
    Number(f64),
    /// `+` or `-`, as ±1.
    Sign(f64),
    Relation(Relation),
    Times,
    /// `[` or `^`, which only quadratic terms have.
    Quadratic,
    /// The `->` of an indicator row.
    Arrow,
    Colon,
    EndOfFile,
}

/// The two ways of telling where a name ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    /// A name ends at an operator, and cannot begin with a digit.
    Cplex,
    /// A name ends only at a blank. Gurobi's header comment chooses it.
    Gurobi,
}

/// Where a token stands on its line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Margin,
    Indented,
    Later,
}

pub struct Lexer<'a> {
    buffer: Buffer<'a>,
    pub token: Token,
    pub place: Place,
    pub dialect: Dialect,
    /// The token's line, from 1.
    pub line: u64,
    /// The model's name, if a comment has given it.
    pub title: Option<String>,
    /// The line of a comment that holds a constant.
    pub constant_comment: Option<u64>,
    /// The token's text is `start..end` in the buffer, and the next token is sought from `next`.
    start: usize,
    end: usize,
    next: usize,
    previous_byte: u8,
    is_drained: bool,
}

impl<'a> Lexer<'a> {
    /// A lexer before its first token.
    pub fn new(Cursor { buffer, start, lines_passed, last_break }: Cursor<'a>) -> Self {
        Self {
            buffer,
            token: Token::EndOfFile,
            place: Place::Margin,
            dialect: Dialect::Cplex,
            line: lines_passed + 1,
            title: None,
            constant_comment: None,
            start,
            end: start,
            next: start,
            previous_byte: last_break,
            is_drained: false,
        }
    }

    /// The token's text; a label's lacks the colon.
    #[inline]
    pub fn text(&self) -> &[u8] {
        &self.buffer.text()[self.start..self.end]
    }

    /// The text at hand from the token's start.
    pub fn ahead(&self) -> &[u8] {
        &self.buffer.text()[self.start..]
    }

    /// Whether nothing stands between the token and the one before it.
    #[inline]
    pub fn touches_previous(&self) -> bool {
        self.buffer.text()[..self.start].last().is_some_and(|&byte| byte > b' ')
    }

    /// Whether nothing stands between the token and the next.
    #[inline]
    pub fn touches_next(&self) -> bool {
        self.buffer.text().get(self.end).is_some_and(|&byte| byte > b' ')
    }

    /// The text around the token from blank to blank, for a message.
    #[cold]
    pub fn whole_word(&self) -> &[u8] {
        let (text, is_inside) = (self.buffer.text(), |byte: &&u8| **byte > b' ' && !b":<>=".contains(byte));
        let before = text[..self.start].iter().rev().take(CONTEXT).take_while(is_inside).count();
        let after = self.ahead().iter().take(CONTEXT).take_while(is_inside).count();
        &text[self.start - before..self.start + after]
    }

    /// Moves on from a token that has turned out to be `length` bytes long.
    pub fn advance_past(&mut self, length: usize) -> Result<(), Fault> {
        self.next = self.start + length;
        self.advance()
    }

    #[inline]
    pub fn advance(&mut self) -> Result<(), Fault> {
        self.skip_blanks()?;
        let text = self.ahead();
        let (token, length) = match *text {
            [] => (Token::EndOfFile, 0),
            [b'-', b'>', ..] | [b'<', b'-', b'>', ..] => (Token::Arrow, 2),
            [b'+', ..] => (Token::Sign(1.0), 1),
            [b'-', ..] => (Token::Sign(-1.0), 1),
            [b'<', b'=', ..] | [b'=', b'<', ..] => (Token::Relation(Relation::AtMost), 2),
            [b'>', b'=', ..] | [b'=', b'>', ..] => (Token::Relation(Relation::AtLeast), 2),
            [b'=', b'=', ..] => (Token::Relation(Relation::Equal), 2),
            [b'<', ..] => (Token::Relation(Relation::AtMost), 1),
            [b'>', ..] => (Token::Relation(Relation::AtLeast), 1),
            [b'=', ..] => (Token::Relation(Relation::Equal), 1),
            [b'*', ..] => (Token::Times, 1),
            [b'[' | b'^', ..] => (Token::Quadratic, 1),
            [b':', ..] => (Token::Colon, 1),
            [0, ..] => return Err(Cause::ZeroByte.into()),
            _ if self.dialect == Dialect::Gurobi => word_to_blank(&text[..text.len().min(LOOKAHEAD)]),
            _ => word(&text[..text.len().min(LOOKAHEAD)], self.place),
        };
        if length > LONGEST_NAME {
            return Err(Cause::LongName.into());
        }
        let colon = if token == Token::Label { colon_length(&text[length..]).unwrap_or(0) } else { 0 };
        (self.token, self.end, self.next) = (token, self.start + length, self.start + length + colon);
        self.previous_byte = b'x';
        Ok(())
    }

    /// Goes to the first word of the next line that has one, and makes no token of it.
    pub fn skip_line(&mut self) -> Result<(), Fault> {
        self.skip_to_line_break()?;
        self.skip_blanks()
    }

    /// Adds the token's line, and the text around it.
    #[cold]
    pub fn blame(&self, fault: Fault) -> Fault {
        let is_break = |byte: &&u8| matches!(byte, b'\n' | b'\r');
        let text = self.buffer.text();
        let before = text[..self.start].iter().rev().take(CONTEXT).take_while(|byte| !is_break(byte)).count();
        let after = self.ahead().iter().take_while(|byte| !is_break(byte)).count();
        fault.at(self.line, &text[self.start - before..self.start + after])
    }

    /// The complaint that the token is not the one `expected`.
    #[cold]
    pub fn unexpected(&self, expected: &'static str) -> Fault {
        let found = excerpt(self.text());
        match self.token {
            Token::EndOfFile => Cause::MissingEnd("End"),
            Token::Quadratic => {
                Cause::UnsupportedFeature { keyword: format!("`{found}`"), feature: QUADRATIC }
            }
            Token::Arrow => {
                Cause::UnsupportedFeature { keyword: "`->`".to_owned(), feature: "an indicator row" }
            }
            Token::Name if found.ends_with(';') => Cause::LpSolveFormat,
            Token::Name if found.contains('\u{a0}') => Cause::NoBreakSpace,
            Token::Label => Cause::WrongWord { expected, found: found + ":" },
            _ => Cause::WrongWord { expected, found },
        }
        .into()
    }

    pub fn verify_rest(self) -> Result<(), Fault> {
        self.buffer.verify_rest()
    }

    /// Passes blanks, line breaks and comments, and leaves `start` at what follows them.
    #[inline]
    fn skip_blanks(&mut self) -> Result<(), Fault> {
        self.place = if matches!(self.previous_byte, b'\n' | b'\r') { Place::Margin } else { Place::Later };
        // Most tokens follow one blank on the same line.
        if self.place == Place::Later
            && let Some(&[b' ', first, ..]) = self.buffer.text().get(self.next..=self.next + LOOKAHEAD)
            && first > b' '
            && first != b'\\'
        {
            self.next += 1;
            (self.previous_byte, self.start, self.end) = (b' ', self.next, self.next);
            return Ok(());
        }
        self.skip_any_blanks()
    }

    fn skip_any_blanks(&mut self) -> Result<(), Fault> {
        loop {
            self.look_ahead()?;
            let Some(&byte) = self.buffer.text().get(self.next) else { break };
            match byte {
                b'\n' | b'\r' => {
                    self.line += u64::from((self.previous_byte, byte) != (b'\r', b'\n'));
                    self.place = Place::Margin;
                }
                b'\\' => {
                    self.heed_comment();
                    self.skip_to_line_break()?;
                    continue;
                }
                1..=b' ' if self.place == Place::Margin => self.place = Place::Indented,
                1..=b' ' => {}
                _ => break,
            }
            (self.previous_byte, self.next) = (byte, self.next + 1);
        }
        (self.start, self.end) = (self.next, self.next);
        Ok(())
    }

    fn heed_comment(&mut self) {
        let comment = &self.buffer.text()[self.next..];
        if comment.starts_with(CONSTANT_COMMENT) {
            self.constant_comment = Some(self.line);
        }
        let is_in_heading = self.token == Token::EndOfFile;
        if is_in_heading && comment.starts_with(GUROBI_COMMENT.as_bytes()) {
            self.dialect = Dialect::Gurobi;
        }
        if let (None, Some(rest)) = (&self.title, comment.strip_prefix(TITLE_COMMENT.as_bytes())) {
            let word = after_blanks(rest).split(|&byte| byte <= b' ').next().unwrap_or_default();
            self.title = Some(decode(&word[..word.len().min(LONGEST_NAME)]).replace(char::is_control, "_"));
        }
    }

    fn skip_to_line_break(&mut self) -> Result<(), Fault> {
        self.previous_byte = b'x';
        loop {
            let rest = &self.buffer.text()[self.next..];
            let found = memchr::memchr2(b'\n', b'\r', rest);
            self.next += found.unwrap_or(rest.len());
            if found.is_some() || self.is_drained {
                return Ok(());
            }
            self.look_ahead()?;
        }
    }

    /// Has [`LOOKAHEAD`] bytes at hand from `next`, or the rest of the file.
    #[inline]
    fn look_ahead(&mut self) -> Result<(), Fault> {
        if self.buffer.text().len() < self.next + LOOKAHEAD && !self.is_drained {
            self.refill()?;
        }
        Ok(())
    }

    /// Fetches twice what is needed, so that a source of tiny pieces does not cause a slide for each.
    #[cold]
    fn refill(&mut self) -> Result<(), Fault> {
        while self.buffer.text().len() < self.next + 2 * LOOKAHEAD && !self.is_drained {
            let spent = self.next.saturating_sub(CONTEXT);
            self.next -= spent;
            (self.start, self.end) = (self.next, self.next);
            self.is_drained = self.buffer.slide(spent)? == 0;
        }
        Ok(())
    }
}

pub const QUADRATIC: &str = "a quadratic term";

/// The label, number or name that opens `text`, and its length.
#[inline]
fn word(text: &[u8], place: Place) -> (Token, usize) {
    if let Some(length) = leading_label(text, place) {
        (Token::Label, length)
    } else if let Some((value, length)) = leading_number(text) {
        (Token::Number(value), length)
    } else {
        name_or_label(text, name_length(text))
    }
}

/// The same in Gurobi's dialect.
fn word_to_blank(text: &[u8]) -> (Token, usize) {
    let word = &text[..text.iter().take_while(|&&byte| byte > b' ').count()];
    match leading_number(word) {
        Some((value, length)) if length == word.len() => (Token::Number(value), length),
        _ => name_or_label(text, word.strip_suffix(b":").unwrap_or(word).len()),
    }
}

#[inline]
fn leading_number(text: &[u8]) -> Option<(f64, usize)> {
    let ([b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..]) = text else { return None };
    fast_float2::parse_partial(text).ok()
}

#[inline]
fn name_or_label(text: &[u8], length: usize) -> (Token, usize) {
    let (name, rest) = text.split_at(length);
    if colon_length(rest).is_some() {
        (Token::Label, length)
    } else if name.eq_ignore_ascii_case(b"inf") || name.eq_ignore_ascii_case(b"infinity") {
        (Token::Number(f64::INFINITY), length)
    } else {
        (Token::Name, length)
    }
}

/// A label that opens its line may begin with a digit and hold signs, as `10-a:` does.
#[inline]
fn leading_label(text: &[u8], place: Place) -> Option<usize> {
    if place == Place::Later {
        return None;
    }
    let length = text.iter().position(|&byte| byte <= b' ' || b":<>=\\".contains(&byte))?;
    colon_length(&text[length..]).map(|_| length)
}

/// The length up to and with a colon, if only blanks come before it.
#[inline]
fn colon_length(text: &[u8]) -> Option<usize> {
    let rest = after_blanks(text);
    rest.starts_with(b":").then(|| text.len() - rest.len() + 1)
}
