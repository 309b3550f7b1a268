//! What the parts of the reader share, and how it tells a keyword from a column.

use super::keyword::{Section, after_blanks, match_words, section_at};
use super::lexer::{Lexer, Place, Token};
use super::parts::Parts;
use super::spacing::Spacing;
use crate::io::warning::Warnings;

pub struct Reader<'a> {
    pub lexer: Lexer<'a>,
    pub parts: Parts,
    pub spacing: Spacing,
    /// Whether a column's name has begun with a parenthesis, and not closed it.
    pub has_open_parenthesis: bool,
    pub warnings: Warnings,
}

impl Reader<'_> {
    /// The section that opens at this token, and its keyword's length.
    ///
    /// Columns have names like `gen` and `end` too. Such a word is a column if an operator follows it
    /// on its line, or if the model has that column and the word does not stand at the margin.
    pub fn section_here(&self) -> Option<(Section, usize)> {
        let (section, length) = self.keyword_here()?;
        let rest = after_blanks(&self.lexer.ahead()[length..]);
        let is_operand = rest.first().is_some_and(|byte| b"+-<>=*^".contains(byte))
            || match_words("free", rest).is_some()
            || (self.lexer.place != Place::Margin && self.is_column(length));
        (!is_operand).then_some((section, length))
    }

    pub fn keyword_here(&self) -> Option<(Section, usize)> {
        let keyword = matches!(self.lexer.token, Token::Name | Token::Label).then(|| self.lexer.ahead());
        let (section, length) = keyword.and_then(section_at)?;
        let shortest = self.lexer.text().len() + usize::from(self.lexer.token == Token::Label);
        (length >= shortest).then_some((section, length))
    }

    pub fn is_column(&self, length: usize) -> bool {
        self.parts.column_names.find(&self.lexer.ahead()[..length]).is_some()
    }
}
