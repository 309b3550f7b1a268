//! Counts and magnitudes that describe a model.

use std::fmt::{self, Display};

use etalu::io::Warning;
use etalu::{Model, Sense};
use serde::Serialize;

/// Rises when a key is removed or changes its meaning.
const FORMAT_VERSION: u32 = 1;

/// Sizes further apart than this leave the small ones near the tolerances, once the large are scaled to 1.
const WIDEST_SPREAD: f64 = 1e9;

/// Beyond this size, neighbouring doubles are further apart than the feasibility tolerance.
const LARGEST_SIZE: f64 = 1e9;

#[derive(Serialize)]
pub struct Facts<'a> {
    format_version: u32,
    name: &'a str,
    sense: &'static str,
    constant: f64,
    rows: Lines,
    columns: Lines,
    nonzeros: usize,
    magnitudes: Magnitudes,
    scaling: Vec<String>,
    warnings: Vec<String>,
}

/// The rows or the columns, counted by their bounds and lengths.
#[derive(Default, Serialize)]
struct Lines {
    count: usize,
    fixed: usize,
    lower_only: usize,
    upper_only: usize,
    boxed: usize,
    free: usize,
    empty: usize,
    singletons: usize,
    longest: usize,
}

/// The least and greatest finite nonzero size in each part of a model.
#[derive(Serialize)]
pub struct Magnitudes {
    matrix: Option<(f64, f64)>,
    cost: Option<(f64, f64)>,
    bounds: Option<(f64, f64)>,
    rhs: Option<(f64, f64)>,
}

impl<'a> Facts<'a> {
    pub fn of(model: &'a Model, warnings: &[Warning]) -> Self {
        let (program, magnitudes) = (model.program(), Magnitudes::of(model));
        let column_lengths = (0..program.columns()).map(|column| program.column(column).0.len());
        Self {
            format_version: FORMAT_VERSION,
            name: model.name(),
            sense: if model.sense() == Sense::Maximize { "maximize" } else { "minimize" },
            constant: model.constant(),
            rows: Lines::of(
                &program.row_lower,
                &program.row_upper,
                program.row_lengths().into_iter().map(|length| length as usize),
            ),
            columns: Lines::of(&program.column_lower, &program.column_upper, column_lengths),
            nonzeros: model.nonzero_count(),
            scaling: magnitudes.doubts(),
            magnitudes,
            warnings: warnings.iter().map(Warning::to_string).collect(),
        }
    }
}

impl Lines {
    fn of(lower: &[f64], upper: &[f64], lengths: impl IntoIterator<Item = usize>) -> Self {
        let mut lines = Self { count: lower.len(), ..Self::default() };
        for ((lower, upper), length) in lower.iter().zip(upper).zip(lengths) {
            *match (lower.is_finite(), upper.is_finite()) {
                _ if lower == upper => &mut lines.fixed,
                (true, true) => &mut lines.boxed,
                (true, false) => &mut lines.lower_only,
                (false, true) => &mut lines.upper_only,
                (false, false) => &mut lines.free,
            } += 1;
            lines.empty += usize::from(length == 0);
            lines.singletons += usize::from(length == 1);
            lines.longest = lines.longest.max(length);
        }
        lines
    }

    fn show(&self, formatter: &mut fmt::Formatter<'_>, title: &str, kinds: [&str; 5]) -> fmt::Result {
        writeln!(formatter, "{title:18}{:>10}", self.count)?;
        let counts = [self.fixed, self.lower_only, self.upper_only, self.boxed, self.free];
        let lengths = [("with no entry", self.empty), ("with one entry", self.singletons)];
        for (kind, count) in kinds.into_iter().zip(counts).chain(lengths).filter(|&(_, count)| count > 0) {
            writeln!(formatter, "  {kind:16}{count:>10}")?;
        }
        writeln!(formatter, "  {:16}{:>10}", "most entries", self.longest)
    }
}

impl Magnitudes {
    pub fn of(model: &Model) -> Self {
        let span = |parts: &[&[f64]]| {
            let sizes = parts.iter().copied().flatten().map(|value| value.abs());
            let sizes = sizes.filter(|&size| size > 0.0 && size.is_finite()).map(|size| (size, size));
            sizes.reduce(|(least, most), (size, _)| (least.min(size), most.max(size)))
        };
        let program = model.program();
        Self {
            matrix: span(&[program.matrix.data()]),
            cost: span(&[&program.cost]),
            bounds: span(&[&program.column_lower, &program.column_upper]),
            rhs: span(&[&program.row_lower, &program.row_upper]),
        }
    }

    fn parts(&self) -> [(&str, Option<(f64, f64)>); 4] {
        [("matrix", self.matrix), ("cost", self.cost), ("bounds", self.bounds), ("rhs", self.rhs)]
    }

    fn doubts(&self) -> Vec<String> {
        let doubt = |(part, span): (&str, Option<(f64, f64)>)| match span? {
            (least, most) if most > WIDEST_SPREAD * least => {
                Some(format!("the {part} sizes span {:.0} orders of magnitude", (most / least).log10()))
            }
            (_, most) if most > LARGEST_SIZE => Some(format!("the {part} sizes reach {most:.0e}")),
            (least, _) if least < 1.0 / LARGEST_SIZE => {
                Some(format!("the {part} sizes go down to {least:.0e}"))
            }
            _ => None,
        };
        self.parts().into_iter().filter_map(doubt).collect()
    }
}

impl Display for Magnitudes {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Coefficient ranges")?;
        self.parts().into_iter().try_for_each(|(part, span)| match span {
            Some((least, most)) => write!(formatter, "\n  {part:7} [{least:.0e}, {most:.0e}]"),
            None => write!(formatter, "\n  {part:7} none"),
        })
    }
}

impl Display for Facts<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.name.is_empty() {
            writeln!(formatter, "{:18}{:>10}", "Name", self.name)?;
        }
        writeln!(formatter, "{:18}{:>10}", "Sense", self.sense)?;
        if self.constant != 0.0 {
            writeln!(formatter, "{:18}{:>10}", "Constant", self.constant)?;
        }
        self.rows.show(formatter, "Rows", ["=", ">=", "<=", "ranged", "free"])?;
        self.columns.show(
            formatter,
            "Columns",
            ["fixed", "lower bound", "upper bound", "both bounds", "free"],
        )?;
        write!(formatter, "{:18}{:>10}", "Nonzeros", self.nonzeros)?;
        if self.nonzeros > 0 {
            let share = self.nonzeros as f64 / self.rows.count as f64 / self.columns.count as f64;
            write!(formatter, "  ({:.3}% of the matrix)", 100.0 * share)?;
        }
        writeln!(formatter, "\n{}", self.magnitudes)?;
        if self.scaling.is_empty() {
            return write!(formatter, "The scaling looks sound.");
        }
        writeln!(formatter, "Badly scaled: {}.", self.scaling.join("; "))?;
        write!(formatter, "Units that bring the numbers nearer to 1 make a solve faster and more accurate.")
    }
}
