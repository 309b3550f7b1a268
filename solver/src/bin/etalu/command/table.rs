//! Tables for people.

use etalu::text::printable;

/// The lines of a table whose first column is aligned left and the others right.
pub fn table<const N: usize>(heading: [&str; N], rows: impl Iterator<Item = [String; N]>) -> String {
    /// A longer cell pushes its own line out, and not all the others.
    const WIDEST: usize = 40;
    let rows: Vec<_> = [heading.map(str::to_owned)].into_iter().chain(rows).collect();
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: [usize; N] = std::array::from_fn(|column| width(column).min(WIDEST));
    let line = |row: &[String; N]| {
        let others = row.iter().zip(widths).skip(1).map(|(cell, width)| format!("  {cell:>width$}"));
        format!("{:1$}", printable(&row[0]), widths[0]) + &others.collect::<String>()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}
