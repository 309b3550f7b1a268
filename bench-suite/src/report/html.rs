//! Text and tables as HTML.

use crate::compare::Table;

/// `text` in a form that shows as itself, in an element or in a quoted attribute.
pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\'', "&#39;")
}

pub fn table(table: &Table) -> String {
    let row = |cells: &[String], tag: &str| {
        let cell = |(column, text): (usize, &String)| {
            let class = if column < table.name_columns { " class=\"name\"" } else { "" };
            format!("<{tag}{class}>{}</{tag}>", escape(text))
        };
        format!("<tr>{}</tr>\n", cells.iter().enumerate().map(cell).collect::<String>())
    };
    let rows: String = table.rows.iter().map(|cells| row(cells, "td")).collect();
    let (title, headings) = (escape(&table.title), row(&table.headings, "th"));
    format!("<h3>{title}</h3>\n<div class=\"wide\"><table>\n{headings}{rows}</table></div>\n")
}
