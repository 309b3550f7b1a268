//! Tables of text, for a terminal or for Markdown.

/// How tables are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Aligned columns.
    #[default]
    Text,
    /// GitHub's Markdown.
    Markdown,
}

/// A table whose leading columns hold names and whose others hold figures.
#[derive(Clone, Debug)]
pub struct Table {
    /// What it shows.
    pub title: String,
    /// The headings of the columns.
    pub headings: Vec<String>,
    /// How many columns hold names, and so align left.
    pub name_columns: usize,
    /// The cells.
    pub rows: Vec<Vec<String>>,
}

impl Table {
    /// A table with no rows yet.
    pub fn new(title: impl Into<String>, names: &[&str], figures: &[&str]) -> Self {
        let headings = names.iter().chain(figures).map(|&heading| heading.to_owned()).collect();
        Self { title: title.into(), headings, name_columns: names.len(), rows: Vec::new() }
    }

    /// The tables that have rows, one after the other.
    pub fn render_all(tables: &[Self], format: Format) -> String {
        tables
            .iter()
            .filter(|table| !table.rows.is_empty())
            .map(|table| table.render(format))
            .collect::<Vec<_>>()
            .join("\n")
    }

    fn render(&self, format: Format) -> String {
        let escaped = |row: &Vec<String>| row.iter().map(|cell| format.escape(cell)).collect::<Vec<_>>();
        let mut rows: Vec<_> = std::iter::once(&self.headings).chain(&self.rows).map(escaped).collect();
        let columns = 0..self.headings.len();
        let title = format.escape(&self.title);
        match format {
            Format::Markdown => {
                rows.insert(
                    1,
                    columns
                        .map(|column| if column < self.name_columns { "---" } else { "---:" }.into())
                        .collect(),
                );
                rows.iter()
                    .fold(format!("**{title}**\n\n"), |text, row| text + "| " + &row.join(" | ") + " |\n")
            }
            Format::Text => {
                let width =
                    |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
                let widths: Vec<_> = columns.map(width).collect();
                let pad = |(column, (cell, &width)): (usize, (&String, &usize))| {
                    if column < self.name_columns {
                        format!("  {cell:<width$}")
                    } else {
                        format!("  {cell:>width$}")
                    }
                };
                let line =
                    |row: &Vec<String>| row.iter().zip(&widths).enumerate().map(pad).collect::<String>();
                rows.iter().fold(format!("{title}\n"), |text, row| text + line(row).trim_end() + "\n")
            }
        }
    }
}

impl Format {
    /// `text` in a form that shows as itself, on one line.
    pub fn escape(self, text: &str) -> String {
        let mut escaped = String::new();
        for character in text.chars() {
            if self == Self::Markdown && r"\`*_[]<>|&~$@#!".contains(character) {
                escaped.push('\\');
            }
            escaped.push(if character.is_control() { ' ' } else { character });
        }
        escaped
    }
}

/// A figure to about three digits, or a dash for NaN.
pub fn number(value: f64) -> String {
    match value {
        0.0 => "0".to_owned(),
        f64::INFINITY => "inf".to_owned(),
        1e9.. => format!("{:.2}G", value / 1e9),
        1e6.. => format!("{:.2}M", value / 1e6),
        99.95.. => format!("{value:.0}"),
        9.995.. => format!("{value:.1}"),
        0.9995.. => format!("{value:.2}"),
        0.09995.. => format!("{value:.3}"),
        0.0.. => format!("{value:.4}"),
        _ => "-".to_owned(),
    }
}
