//! Numbers and users' names as text, for files, terminals, pages and spreadsheets.

use std::borrow::Cow;
use std::fmt::{self, Display};

/// Shows the fewest digits that read back as the same number.
pub struct RoundTrip(pub f64);

impl Display for RoundTrip {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// Outside this range, plain notation is mostly zeros.
        const PLAIN: std::ops::Range<f64> = 1e-4..1e15;
        match self.0 {
            value if value == 0.0 || PLAIN.contains(&value.abs()) => write!(formatter, "{value}"),
            value => write!(formatter, "{value:e}"),
        }
    }
}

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

/// `count` and `noun`, which gets an `s` unless there is one.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `text` in a form that shows as itself, in an element or in a quoted attribute.
pub fn escape_html(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\'', "&#39;")
}

/// `name`, with an apostrophe before it if a spreadsheet would take it for a formula, number, date or truth value.
///
/// A name is safe if it begins with a letter or `_`, and is neither a truth value nor like `MAR1`.
pub fn spreadsheet_text(name: &str) -> Cow<'_, str> {
    const MONTHS: &str =
        "january february march april may june july august september october november december";
    let (word, rest) = name.split_at(name.find(|letter: char| !letter.is_alphabetic()).unwrap_or(name.len()));
    let word = word.to_lowercase();
    let is_date = word.len() >= 3
        && MONTHS.split(' ').any(|month| month.starts_with(&word))
        && !rest.is_empty()
        && rest.chars().all(|character| character.is_ascii_digit() || " -/.,".contains(character));
    let is_truth = rest.is_empty() && (word == "true" || word == "false");
    let opens_as_text = name.is_empty() || !word.is_empty() || name.starts_with('_');
    if opens_as_text && !is_date && !is_truth { name.into() } else { format!("'{name}").into() }
}

/// A `fraction` with the middle of each long number left out.
pub fn abridged(fraction: &str) -> String {
    /// The digits that are kept at each end.
    const KEPT: usize = 10;
    let abridge = |number: &str| match number.trim_start_matches('-').len() {
        digits if digits > 4 * KEPT => {
            format!(
                "{}...{} ({digits} digits)",
                &number[..number.len() - digits + KEPT],
                &number[number.len() - KEPT..]
            )
        }
        _ => number.to_owned(),
    };
    fraction.split('/').map(abridge).collect::<Vec<_>>().join("/")
}
