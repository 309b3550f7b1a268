//! Aligned text for a terminal.

use unicode_width::UnicodeWidthStr;

use super::{Block, Document, Line, Span, Table};

const PARAGRAPH_WIDTH: usize = 100;

pub fn render(document: &Document) -> String {
    let mut text = plain(&document.title) + "\n";
    for section in &document.sections {
        text += &format!("\n{}\n{}\n", section.title, "=".repeat(section.title.len()));
        for block in &section.blocks {
            text += "\n";
            text += &match block {
                Block::Paragraph(line) => wrapped(&plain(line)),
                Block::Table(table) => aligned(table),
            };
        }
    }
    text
}

pub fn plain(line: &Line) -> String {
    line.0.iter().map(plain_span).collect()
}

pub fn plain_span(span: &Span) -> String {
    match span {
        Span::Prose(text) | Span::Name(text) => text.clone(),
        Span::Number(amount) => amount.to_string(),
        Span::Indexed(letter, index) => format!("{letter}{index}"),
        Span::Inverse => "B⁻¹".to_owned(),
    }
}

fn wrapped(paragraph: &str) -> String {
    let (mut text, mut width) = (String::new(), 0);
    for word in paragraph.split(' ') {
        if width > 0 {
            let fits = width + word.width() < PARAGRAPH_WIDTH;
            text.push(if fits { ' ' } else { '\n' });
            width = if fits { width + 1 } else { 0 };
        }
        text += word;
        width += word.width();
    }
    text + "\n"
}

fn aligned(table: &Table) -> String {
    let heading: Vec<_> = table.heading.iter().map(plain).collect();
    let rows =
        table.cells(|line, is_marked| if is_marked { format!("[{}]", plain(line)) } else { plain(line) });
    let width_of = |column: usize| {
        rows.iter().chain([&heading]).filter_map(|row| row.get(column)).map(|cell| cell.width()).max()
    };
    let widths: Vec<_> = (0..table.width()).map(|column| width_of(column).unwrap_or(0)).collect();
    let gap = if heading.is_empty() { " " } else { "  " };
    let line = |cells: &[String]| {
        let padded = cells.iter().zip(&widths).enumerate().filter(|(_, (_, width))| **width > 0).map(
            |(column, (cell, width))| {
                let padding = " ".repeat(width - cell.width());
                if column == 0 { format!("{cell}{padding}") } else { padding + cell }
            },
        );
        format!("    {}", padded.collect::<Vec<_>>().join(gap)).trim_end().to_owned() + "\n"
    };
    let whole_width: usize = widths.iter().filter(|&&width| width > 0).map(|width| width + gap.len()).sum();
    let rule = format!("    {}\n", "-".repeat(whole_width.saturating_sub(gap.len())));
    let mut text = if heading.is_empty() { String::new() } else { line(&heading) + &rule };
    for (row, cells) in rows.iter().enumerate() {
        if table.has_rule_above(row) {
            text += &rule;
        }
        text += &line(cells);
    }
    text
}
