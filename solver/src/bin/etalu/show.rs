//! Numbers, names and tables for people.

use std::fmt::{self, Display};

use etalu::internals::RoundTrip;

/// A number rounded to so many digits, which shows 9 for 8.999999999999998. Files keep every digit.
pub struct Rounded(pub f64, pub usize);

impl Rounded {
    /// With the digits of an objective that rounding errors leave alone.
    pub fn objective(value: f64) -> Self {
        Self(value, 12)
    }

    /// With as many digits as a table needs.
    pub fn short(value: f64) -> Self {
        Self(value, 7)
    }
}

impl Display for Rounded {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rounded = format!("{:.*e}", self.1 - 1, self.0).parse().unwrap_or(self.0);
        RoundTrip(rounded + 0.0).fmt(formatter)
    }
}

/// Text that cannot steer a terminal.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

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
