//! Tables as HTML.

use etalu::text::escape_html;

use crate::compare::Table;

pub fn table(table: &Table) -> String {
    let row = |cells: &[String], tag: &str| {
        let cell = |(column, text): (usize, &String)| {
            let class = if column < table.name_columns { " class=\"name\"" } else { "" };
            format!("<{tag}{class}>{}</{tag}>", escape_html(text))
        };
        format!("<tr>{}</tr>\n", cells.iter().enumerate().map(cell).collect::<String>())
    };
    let rows: String = table.rows.iter().map(|cells| row(cells, "td")).collect();
    let (title, headings) = (escape_html(&table.title), row(&table.headings, "th"));
    format!("<h3>{title}</h3>\n<div class=\"wide\"><table>\n{headings}{rows}</table></div>\n")
}
