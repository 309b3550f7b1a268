//! The formats in which a document is written.

mod document;
mod html;
mod latex;
mod markdown;
mod text;

pub(super) use document::{Block, Document, Line, Section, Span, Table, words};

/// A format for an explanation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Aligned text for a terminal.
    #[default]
    Text,
    /// Markdown with tables.
    Markdown,
    /// A whole LaTeX document.
    Latex,
    /// One self-contained page that steps through the pivots.
    Html,
    /// One object with every tableau.
    Json,
}

/// The formats that are meant for people.
#[derive(Clone, Copy)]
pub(super) enum Markup {
    Text,
    Markdown,
    Latex,
    Html,
}

impl Format {
    pub(super) fn markup(self) -> Option<Markup> {
        match self {
            Self::Text => Some(Markup::Text),
            Self::Markdown => Some(Markup::Markdown),
            Self::Latex => Some(Markup::Latex),
            Self::Html => Some(Markup::Html),
            Self::Json => None,
        }
    }
}

impl Markup {
    /// Only a page can hold the `picture`.
    pub fn render(self, document: &Document, picture: impl FnOnce() -> Option<String>) -> String {
        match self {
            Self::Text => text::render(document),
            Self::Markdown => markdown::render(document),
            Self::Latex => latex::render(document),
            Self::Html => html::render(document, picture()),
        }
    }
}
