//! Takes a file section by section.

use super::expression::Target;
use super::keyword::{Section, after_blanks, match_words, section_at};
use super::lexer::{Lexer, Token};
use super::parts::{Domain, Parts};
use super::reader::Reader;
use super::spacing::Spacing;
use crate::io::ReadModel;
use crate::io::error::{Cause, Fault};
use crate::io::lines::Cursor;
use crate::io::numerals::Numerals;
use crate::io::text::excerpt;
use crate::io::warning::{Doubt, Warnings};

pub fn read(cursor: Cursor<'_>, numerals: Numerals) -> Result<ReadModel, Fault> {
    let mut reader = Reader {
        lexer: Lexer::new(cursor),
        parts: Parts::new(numerals),
        spacing: Spacing::default(),
        has_open_parenthesis: false,
        warnings: Warnings::default(),
    };
    reader.read_sections().and_then(|()| reader.read_trailer()).map_err(|fault| match fault.cause() {
        Cause::Io(_) | Cause::Undecodable(_) | Cause::Empty | Cause::MissingEnd(_) => fault,
        _ => reader.lexer.blame(fault),
    })?;
    let Reader { mut lexer, parts, spacing, mut warnings, .. } = reader;
    spacing.report(&mut warnings);
    let name = lexer.title.take().unwrap_or_default();
    if lexer.constant_comment.is_some() {
        warnings.add(Doubt::ConstantInComment, b"", lexer.constant_comment);
    }
    lexer.verify_rest()?;
    Ok(ReadModel { model: parts.finish(name, &mut warnings)?, warnings: warnings.into_vec() })
}

impl Reader<'_> {
    /// Moves past a keyword, and the colon that some write after `Subject To`.
    fn pass_keyword(&mut self, length: usize) -> Result<(), Fault> {
        self.lexer.advance_past(length)?;
        if self.lexer.token == Token::Colon { self.lexer.advance() } else { Ok(()) }
    }

    fn read_sections(&mut self) -> Result<(), Fault> {
        self.read_objective()?;
        // No sign follows the objective's last term, so a keyword here is one wherever it stands.
        let mut opening =
            self.keyword_here().ok_or_else(|| self.lexer.unexpected("a sign, or `Subject To`"))?;
        let mut is_first = true;
        loop {
            let (section, length) = opening;
            let keyword = excerpt(&self.lexer.ahead()[..length]);
            let misplaced = |rule| Err(Cause::MisplacedSection { section: keyword.clone(), rule }.into());
            match section {
                Section::End => return Ok(()),
                Section::Objective(_) => return misplaced("there is one objective, at the start"),
                Section::Rows if !is_first => return misplaced("the rows come once, after the objective"),
                Section::LazyRows => {
                    self.pass_keyword(length + laziness_length(&self.lexer.ahead()[length..]))?
                }
                _ => self.pass_keyword(length)?,
            }
            opening = self.read_section(section, &keyword)?;
            is_first = false;
        }
    }

    fn read_objective(&mut self) -> Result<(), Fault> {
        self.lexer.advance()?;
        let text = self.lexer.ahead();
        match (self.lexer.token, section_at(text)) {
            (Token::EndOfFile, _) => return Err(Cause::Empty.into()),
            (Token::Label, Some((Section::Objective(_), _))) => return Err(Cause::LpSolveFormat.into()),
            _ if text.starts_with(b"/") => return Err(Cause::LpSolveFormat.into()),
            (_, Some((Section::Objective(sense), length))) => {
                if match_words("multi-objectives", &text[length..]).is_some() {
                    return Err(Cause::SeveralObjectives.into());
                }
                self.parts.sense = sense;
                self.lexer.advance_past(length)?;
            }
            _ => return Err(self.lexer.unexpected("`Minimize` or `Maximize`")),
        }
        if self.lexer.token == Token::Label {
            self.lexer.advance()?;
        }
        let value = self.read_sum(Target::Objective)?.constant;
        if !value.is_finite() {
            return Err(Cause::MisplacedInfinity { what: "the objective's constant", value }.into());
        }
        self.parts.constant = value;
        Ok(())
    }

    /// Reads the statements of `section`, and returns the opening of the next.
    fn read_section(&mut self, section: Section, keyword: &str) -> Result<(Section, usize), Fault> {
        loop {
            // A section does not follow itself, so `gen` under `Generals` is a column.
            let opening =
                self.section_here().filter(|&(next, length)| next != section || !self.is_column(length));
            match (opening, section) {
                // In a list of names, nothing tells such a column from the keyword.
                (Some((_, length)), Section::Integers | Section::Binaries) if self.is_column(length) => {
                    return Err(Cause::KeywordOrColumn(excerpt(self.lexer.text())).into());
                }
                (Some(opening), _) => return Ok(opening),
                _ if self.lexer.token == Token::EndOfFile => return Err(Cause::MissingEnd("End").into()),
                (None, Section::Unsupported(feature)) => {
                    return Err(Cause::UnsupportedFeature { keyword: keyword.to_owned(), feature }.into());
                }
                (None, Section::Bounds) => self.read_bound()?,
                (None, Section::Integers) => self.read_listed(Domain::Integer)?,
                (None, Section::Binaries) => self.read_listed(Domain::Binary)?,
                (None, _) => self.read_row()?,
            }
        }
    }

    /// Anything may follow `End`, but a section there was probably meant to count.
    fn read_trailer(&mut self) -> Result<(), Fault> {
        loop {
            self.lexer.skip_line()?;
            let text = self.lexer.ahead();
            if text.is_empty() {
                return Ok(());
            }
            if let Some((_, length)) = section_at(text)
                && matches!(after_blanks(&text[length..]), [] | [b'\n' | b'\r', ..])
            {
                self.warnings.add(Doubt::SectionAfterEnd("End"), &text[..length], Some(self.lexer.line));
            }
        }
    }
}

/// The length of the level that Gurobi may write after `Lazy Constraints`, at the start of `text`.
fn laziness_length(text: &[u8]) -> usize {
    match after_blanks(text) {
        [b'1'..=b'3', rest @ ..] if matches!(after_blanks(rest), [b'\n' | b'\r', ..]) => {
            text.len() - rest.len()
        }
        _ => 0,
    }
}
