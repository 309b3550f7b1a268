//! Markdown with GitHub's tables.

use super::text::plain_span;
use super::{Block, Document, Line, Span, Table};

pub fn render(document: &Document) -> String {
    let mut text = format!("# {}\n", inline(&document.title));
    for section in &document.sections {
        text += &format!("\n## {}\n", section.title);
        for block in &section.blocks {
            text += "\n";
            text += &match block {
                Block::Paragraph(line) => inline(line) + "\n",
                Block::Table(table) => piped(table),
            };
        }
    }
    text
}

fn inline(line: &Line) -> String {
    let span = |span: &Span| match span {
        Span::Name(name) => code(name),
        Span::Prose(prose) => prose.replace('<', "\\<"),
        _ => plain_span(span),
    };
    line.0.iter().map(span).collect()
}

/// Nothing is markup within a code span. Its fence must be longer than any run of backticks in it.
fn code(name: &str) -> String {
    let longest_run = name.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let (fence, padding) = ("`".repeat(longest_run + 1), if longest_run > 0 { " " } else { "" });
    format!("{fence}{padding}{name}{padding}{fence}")
}

fn piped(table: &Table) -> String {
    // A bar ends a cell even within a code span, unless an odd number of backslashes stands before it.
    let cell = |line: &Line, is_marked| {
        let text = inline(line).replace("\\|", "\\\u{200b}|").replace('|', "\\|");
        if is_marked { format!("**{text}**") } else { text }
    };
    let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let heading =
        (0..table.width()).map(|at| table.heading.get(at).map(|line| cell(line, false)).unwrap_or_default());
    let rule = format!("|:--|{}\n", "--:|".repeat(table.width().saturating_sub(1)));
    line(heading.collect()) + &rule + &table.cells(cell).into_iter().map(line).collect::<String>()
}
