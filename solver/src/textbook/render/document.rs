//! A document, before it has a format. Names are kept apart from prose, so that each format can guard them.

use crate::textbook::number::{Amount, Fraction, is_negative, size_of};

#[derive(Clone, Debug)]
pub enum Span {
    /// Our own words and signs, in ASCII.
    Prose(String),
    /// Text from the user's file.
    Name(String),
    Number(Amount),
    /// A letter with an index, such as the `E` of the third eta matrix.
    Indexed(&'static str, usize),
    /// The inverse of the basis matrix.
    Inverse,
}

#[derive(Clone, Debug, Default)]
pub struct Line(pub Vec<Span>);

/// Joins prose, spans, numbers and other lines into a line.
macro_rules! words {
    ($($part:expr),* $(,)?) => {
        $crate::textbook::render::Line([$($crate::textbook::render::Line::from($part).0),*].concat())
    };
}
pub(crate) use words;

impl Line {
    pub fn name(text: &str) -> Self {
        Span::Name(text.replace(char::is_control, "\u{fffd}")).into()
    }

    pub fn push(&mut self, more: impl Into<Self>) {
        self.0.extend(more.into().0);
    }

    /// The parts with `separator` between them.
    pub fn join(parts: impl IntoIterator<Item = Self>, separator: &str) -> Self {
        let mut joined = Self::default();
        for part in parts {
            if !joined.0.is_empty() {
                joined.push(separator);
            }
            joined.push(part);
        }
        joined
    }

    /// A term of a sum with its sign, such as `- 2 x`. It is empty if the coefficient is zero.
    pub fn term(coefficient: &Amount, variable: Self) -> Self {
        let Amount { big, plain } = coefficient;
        let (sign, size) = if is_negative(if big.is_zero() { plain } else { big }) {
            ("- ", coefficient.negated())
        } else {
            ("+ ", coefficient.clone())
        };
        match (big.is_zero(), plain.is_zero()) {
            (true, true) => Self::default(),
            (true, false) if size_of(plain).is_one() => words![sign, variable],
            (false, false) => words![sign, "(", size, ") ", variable],
            _ => words![sign, size, " ", variable],
        }
    }

    /// Drops the plus sign before the first term of a sum, and says whether there is a term.
    pub fn open_sum(&mut self) -> bool {
        if matches!(self.0.first(), Some(Span::Prose(sign)) if sign == "+ ") {
            self.0.remove(0);
        }
        !self.0.is_empty()
    }
}

impl From<Span> for Line {
    fn from(span: Span) -> Self {
        Self(vec![span])
    }
}

impl From<&str> for Line {
    fn from(prose: &str) -> Self {
        Span::Prose(prose.to_owned()).into()
    }
}

impl From<String> for Line {
    fn from(prose: String) -> Self {
        Span::Prose(prose).into()
    }
}

impl From<Amount> for Line {
    fn from(amount: Amount) -> Self {
        Span::Number(amount).into()
    }
}

impl From<&Fraction> for Line {
    fn from(number: &Fraction) -> Self {
        Amount::from(number.clone()).into()
    }
}

/// Cells in columns, of which the first is aligned left and the others right.
#[derive(Clone, Debug, Default)]
pub struct Table {
    /// Empty if the table is a set of aligned equations.
    pub heading: Vec<Line>,
    pub rows: Vec<Vec<Line>>,
    /// How many of the last rows stand below a rule.
    pub footer: usize,
    /// The row and column of the cell to stress.
    pub marked: Option<(usize, usize)>,
}

impl Table {
    pub fn new(
        heading: impl IntoIterator<Item = impl Into<Line>>,
        rows: impl IntoIterator<Item = Vec<Line>>,
    ) -> Self {
        Self { heading: heading.into_iter().map(Into::into).collect(), ..Self::bare(rows) }
    }

    pub fn bare(rows: impl IntoIterator<Item = Vec<Line>>) -> Self {
        Self { rows: rows.into_iter().collect(), ..Self::default() }
    }

    pub fn width(&self) -> usize {
        self.rows.iter().chain([&self.heading]).map(Vec::len).max().unwrap_or(0)
    }

    pub fn has_rule_above(&self, row: usize) -> bool {
        row > 0 && row + self.footer == self.rows.len()
    }

    /// Each row's cells, filled up to the table's width, as `cell` shows them given whether they are marked.
    pub fn cells(&self, cell: impl Fn(&Line, bool) -> String) -> Vec<Vec<String>> {
        let (width, empty) = (self.width(), Line::default());
        let row = |(row, lines): (usize, &Vec<Line>)| {
            (0..width)
                .map(|at| cell(lines.get(at).unwrap_or(&empty), self.marked == Some((row, at))))
                .collect()
        };
        self.rows.iter().enumerate().map(row).collect()
    }
}

#[derive(Clone, Debug)]
pub enum Block {
    Paragraph(Line),
    Table(Table),
}

#[derive(Clone, Debug)]
pub struct Section {
    pub title: String,
    /// The pivots made by then, which tells a picture how much of the path to show.
    pub pivots: usize,
    pub blocks: Vec<Block>,
}

impl Section {
    pub fn new(title: impl Into<String>, pivots: usize) -> Self {
        Self { title: title.into(), pivots, blocks: Vec::new() }
    }

    pub fn say(&mut self, line: impl Into<Line>) {
        self.blocks.push(Block::Paragraph(line.into()));
    }

    /// Adds a table, unless it has no rows.
    pub fn show(&mut self, table: Table) {
        if !table.rows.is_empty() {
            self.blocks.push(Block::Table(table));
        }
    }
}

#[derive(Clone, Debug)]
pub struct Document {
    pub title: Line,
    pub sections: Vec<Section>,
}
