//! The answer to a solve, in JSON.

use std::io::{self, BufWriter, ErrorKind, Write};
use std::time::Duration;

use serde::{Serialize, Serializer};
use serde_json::ser::Formatter;

use super::Warning;
use crate::model::{BasisStatus, CrossedBounds, Model, Sense, Solution, Statistics, Status};
use crate::profile::StepTime;

/// Rises when a key is removed or changes its meaning. New keys may come at any time.
const FORMAT_VERSION: u32 = 1;

/// A solution with the model that gives it names, ready to be written as JSON.
///
/// A number that is not finite is written as `null`.
#[derive(Clone, Copy, Debug)]
pub struct Report<'a> {
    model: &'a Model,
    solution: &'a Solution,
    warnings: &'a [Warning],
    read_time: Duration,
}

impl<'a> Report<'a> {
    /// A report on `solution`, which came from solving `model`.
    pub fn new(model: &'a Model, solution: &'a Solution) -> Self {
        Self { model, solution, warnings: &[], read_time: Duration::ZERO }
    }

    /// Adds the warnings from reading the model.
    #[must_use]
    pub fn with_warnings(self, warnings: &'a [Warning]) -> Self {
        Self { warnings, ..self }
    }

    /// Adds the time that reading the model took.
    #[must_use]
    pub fn with_read_time(self, read_time: Duration) -> Self {
        Self { read_time, ..self }
    }

    /// Writes the status, objective, counts and times as one object on one line.
    ///
    /// # Errors
    /// If `sink` fails.
    pub fn write_summary(&self, sink: impl Write) -> io::Result<()> {
        write_json(&self.summary(), sink, serde_json::ser::CompactFormatter)
    }

    /// Writes the summary with every column and row, and the Farkas vector or ray if there is one.
    ///
    /// # Errors
    /// If `sink` fails, or the solution is not of the model's size.
    pub fn write_solution(&self, sink: impl Write) -> io::Result<()> {
        let Self { model, solution, .. } = self;
        if (solution.values().len(), solution.duals().len()) != (model.column_count(), model.row_count()) {
            return Err(io::Error::new(ErrorKind::InvalidInput, "the solution does not fit the model"));
        }
        let columns = Sequence(|| {
            model.column_names().enumerate().map(|(column, name)| Column {
                name,
                value: unsigned_zero(solution.values()[column]),
                reduced_cost: unsigned_zero(solution.reduced_costs()[column]),
                status: solution.basis().columns()[column],
            })
        });
        let rows = Sequence(|| {
            model.row_names().enumerate().map(|(row, name)| Row {
                name,
                activity: unsigned_zero(solution.activities()[row]),
                dual: unsigned_zero(solution.duals()[row]),
                status: solution.basis().rows()[row],
            })
        });
        let (farkas, ray) = (solution.farkas(), solution.ray());
        write_json(
            &SolutionFile { summary: self.summary(), columns, rows, farkas, ray },
            sink,
            ItemOnEachLine,
        )
    }

    fn summary(&self) -> Summary<'a> {
        let Self { model, solution, warnings, read_time } = *self;
        Summary {
            format_version: FORMAT_VERSION,
            status: solution.status(),
            objective: solution.objective().map(unsigned_zero),
            statistics: solution.statistics(),
            seconds: Seconds { read: read_time.as_secs_f64(), solve: solution.time().as_secs_f64() },
            model: ModelFacts {
                name: model.name(),
                sense: match model.sense() {
                    Sense::Minimize => "minimize",
                    Sense::Maximize => "maximize",
                },
                rows: model.row_count(),
                columns: model.column_count(),
                nonzeros: model.nonzero_count(),
            },
            crossed_bounds: solution.crossed_bounds().and_then(|crossed| match crossed {
                CrossedBounds::Column(column) => model.column_names().nth(column).map(Crossed::Column),
                CrossedBounds::Row(row) => model.row_names().nth(row).map(Crossed::Row),
            }),
            warnings: warnings.iter().map(Warning::to_string).collect(),
            profile: solution.profile(),
        }
    }
}

/// Changing the sense turns zeros into `-0.0`, which only puzzles a reader.
fn unsigned_zero(value: f64) -> f64 {
    value + 0.0
}

fn write_json(value: &impl Serialize, sink: impl Write, formatter: impl Formatter) -> io::Result<()> {
    let mut out = BufWriter::new(sink);
    value.serialize(&mut serde_json::Serializer::with_formatter(&mut out, formatter))?;
    writeln!(out)?;
    out.flush()
}

/// Lets `grep` find a row or column.
struct ItemOnEachLine;

impl Formatter for ItemOnEachLine {
    fn begin_array_value<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        out.write_all(if first { b"\n" } else { b",\n" })
    }
}

/// An array whose items are made as they are written.
struct Sequence<F>(F);

impl<F: Fn() -> I, I: Iterator<Item: Serialize>> Serialize for Sequence<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}

#[derive(Serialize)]
struct Summary<'a> {
    format_version: u32,
    status: Status,
    objective: Option<f64>,
    #[serde(flatten)]
    statistics: &'a Statistics,
    seconds: Seconds,
    model: ModelFacts<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    crossed_bounds: Option<Crossed<'a>>,
    warnings: Vec<String>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    profile: &'a [StepTime],
}

#[derive(Serialize)]
struct Seconds {
    read: f64,
    solve: f64,
}

#[derive(Serialize)]
struct ModelFacts<'a> {
    name: &'a str,
    sense: &'static str,
    rows: usize,
    columns: usize,
    nonzeros: usize,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Crossed<'a> {
    Column(&'a str),
    Row(&'a str),
}

#[derive(Serialize)]
struct SolutionFile<'a, Columns, Rows> {
    #[serde(flatten)]
    summary: Summary<'a>,
    columns: Columns,
    rows: Rows,
    #[serde(skip_serializing_if = "Option::is_none")]
    farkas: Option<&'a [f64]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ray: Option<&'a [f64]>,
}

#[derive(Serialize)]
struct Column<'a> {
    name: &'a str,
    value: f64,
    reduced_cost: f64,
    status: BasisStatus,
}

#[derive(Serialize)]
struct Row<'a> {
    name: &'a str,
    activity: f64,
    dual: f64,
    status: BasisStatus,
}
