//! One self-contained page that shows a section at a time.

use super::text::{plain, plain_span};
use super::{Block, Document, Line, Section, Span, Table};
use crate::text::escape_html;

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");

pub fn render(document: &Document, picture: Option<String>) -> String {
    let (title, heading) = (escape_html(&plain(&document.title)), inline(&document.title));
    let sections: String = document.sections.iter().map(section).collect();
    let figure = picture.map(|picture| format!("<figure>{picture}</figure>")).unwrap_or_default();
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>{STYLE}</style>
</head>
<body>
<h1>{heading}</h1>
<nav hidden>
<button id="back">Back</button> <button id="next">Next</button>
<input id="step" type="range" min="0" value="0" aria-label="Step">
<label><input id="all" type="checkbox"> Show all</label>
</nav>
<main>
<div>{sections}</div>
{figure}
</main>
<script>{SCRIPT}</script>
</body>
</html>
"#
    )
}

fn section(Section { title, pivots, blocks }: &Section) -> String {
    let block = |block: &Block| match block {
        Block::Paragraph(line) => format!("<p>{}</p>\n", inline(line)),
        Block::Table(table) => grid(table),
    };
    let blocks: String = blocks.iter().map(block).collect();
    format!("<section data-pivots=\"{pivots}\">\n<h2>{}</h2>\n{blocks}</section>\n", escape_html(title))
}

fn inline(line: &Line) -> String {
    let span = |span: &Span| match span {
        Span::Name(name) => format!("<var>{}</var>", escape_html(name)),
        Span::Indexed(letter, index) => format!("{letter}<sub>{index}</sub>"),
        Span::Prose(prose) => escape_html(&prose.replace("<=", "≤").replace(">=", "≥").replace("- ", "− ")),
        Span::Number(amount) => amount.to_string().replace('-', "−"),
        Span::Inverse => plain_span(span),
    };
    line.0.iter().map(span).collect()
}

fn grid(table: &Table) -> String {
    let class = if table.heading.is_empty() { "equations" } else { "numbers" };
    let mut html = format!("<div class=\"{class}\"><table>\n");
    if !table.heading.is_empty() {
        html += &format!(
            "<tr>{}\n",
            table.heading.iter().map(|line| format!("<th>{}", inline(line))).collect::<String>()
        );
    }
    let cell = |line: &Line, is_marked| {
        format!("<td{}>{}", if is_marked { " class=\"marked\"" } else { "" }, inline(line))
    };
    for (row, cells) in table.cells(cell).into_iter().enumerate() {
        html += &format!(
            "<tr{}>{}\n",
            if table.has_rule_above(row) { " class=\"ruled\"" } else { "" },
            cells.concat()
        );
    }
    html + "</table></div>\n"
}
