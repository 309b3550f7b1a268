//! The summary and the solution file in JSON. A number that is not finite is written as `null`.

use std::io::{self, BufWriter, Write};

use serde::{Deserialize, Serialize, Serializer};
use serde_json::ser::Formatter;

use super::fractions::FractionTexts;
use super::{Report, Summary, unsigned_zero};
use crate::io::Warning;
use crate::model::{
    Accuracy, BasisStatus, Bound, Conflict, Flaw, FlawKind, Model, Names, Place, Range, Sense,
};
use crate::precise::PreciseVector;
use crate::profile::StepTime;

/// Rises when a key is removed or changes its meaning. New keys may come at any time.
pub const FORMAT_VERSION: u32 = 1;

impl<'a> Report<'a> {
    /// Writes the status, objective, counts and times as one JSON object on one line.
    ///
    /// # Errors
    /// If `sink` fails.
    pub fn write_summary(&self, sink: impl Write) -> io::Result<()> {
        write_json(&self.summary(), sink, serde_json::ser::CompactFormatter)
    }

    /// Writes the JSON summary with every column and row, and the Farkas vector or ray if there is one.
    ///
    /// # Errors
    /// If `sink` fails, or the solution is not of the model's size.
    pub fn write_solution(&self, sink: impl Write) -> io::Result<()> {
        self.check_fit()?;
        let Self { model, solution, .. } = self;
        let fractions = FractionTexts::of(solution);
        let columns = Sequence(|| {
            model.column_names().enumerate().map(|(column, name)| Column {
                name,
                value: unsigned_zero(solution.values()[column]),
                exact_value: fractions.values.get(column),
                reduced_cost: unsigned_zero(solution.reduced_costs()[column]),
                status: solution.has_basis().then(|| solution.basis().columns()[column]),
                cost_range: self.ranging.map(|ranging| ranging.costs()[column]),
            })
        });
        let rows = Sequence(|| {
            model.row_names().enumerate().map(|(row, name)| Row {
                name,
                activity: unsigned_zero(solution.activities()[row]),
                dual: unsigned_zero(solution.duals()[row]),
                exact_dual: fractions.duals.get(row),
                status: solution.has_basis().then(|| solution.basis().rows()[row]),
                rhs_range: self.ranging.map(|ranging| ranging.right_hand_sides()[row]),
            })
        });
        let (farkas, ray) = (solution.farkas(), solution.ray());
        let remainders = Remainders {
            values: solution.values.remainders(),
            duals: solution.duals.remainders(),
            farkas: solution.claim.farkas().and_then(PreciseVector::remainders),
            ray: solution.claim.ray().and_then(PreciseVector::remainders),
        };
        let remainders = (remainders != Remainders::default()).then_some(remainders);
        write_json(
            &SolutionFile {
                summary: self.summary(),
                columns,
                rows,
                farkas,
                ray,
                exact_farkas: fractions.farkas.as_deref(),
                exact_ray: fractions.ray.as_deref(),
                remainders,
            },
            sink,
            ItemOnEachLine,
        )
    }

    fn summary(&self) -> FullSummary<'a> {
        let Self { model, solution, warnings, read_time, conflict, .. } = *self;
        FullSummary {
            format_version: FORMAT_VERSION,
            summary: Summary::of(solution, read_time),
            exact_objective: FractionTexts::objective(solution),
            accuracy: solution.accuracy(),
            failure: solution.flaw().map(|flaw| Failure::of(flaw, model)),
            model: ModelFacts {
                name: model.name(),
                sense: sense_word(model.sense()),
                rows: model.row_count(),
                columns: model.column_count(),
                nonzeros: model.nonzero_count(),
            },
            crossed_bounds: solution.crossed_bounds().map(|crossed| Named::of(crossed.into(), model)),
            iis: conflict.map(ConflictFacts::of),
            warnings: warnings.iter().map(Warning::to_string).chain(self.solve_warning()).collect(),
            profile: solution.profile(),
        }
    }
}

pub fn sense_word(sense: Sense) -> &'static str {
    match sense {
        Sense::Minimize => "minimize",
        Sense::Maximize => "maximize",
    }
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
struct FullSummary<'a> {
    format_version: u32,
    #[serde(flatten)]
    summary: Summary,
    #[serde(skip_serializing_if = "Option::is_none")]
    exact_objective: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    accuracy: Option<Accuracy>,
    #[serde(skip_serializing_if = "Option::is_none")]
    failure: Option<Failure<'a>>,
    model: ModelFacts<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    crossed_bounds: Option<Named<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    iis: Option<ConflictFacts<'a>>,
    warnings: Vec<String>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    profile: &'a [StepTime],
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
enum Named<'a> {
    Column(&'a str),
    Row(&'a str),
}

impl<'a> Named<'a> {
    fn of(place: Place, model: &'a Model) -> Self {
        match place {
            Place::Column(_) => Self::Column(place.name(model).1),
            Place::Row(_) => Self::Row(place.name(model).1),
        }
    }
}

#[derive(Serialize)]
struct Failure<'a> {
    kind: FlawKind,
    #[serde(flatten)]
    place: Option<Named<'a>>,
    amount: f64,
    message: String,
    advice: &'static str,
}

impl<'a> Failure<'a> {
    fn of(flaw: Flaw, model: &'a Model) -> Self {
        Self {
            kind: flaw.kind,
            place: flaw.place.map(|place| Named::of(place, model)),
            amount: flaw.amount,
            message: flaw.describe(model),
            advice: flaw.advice(),
        }
    }
}

#[derive(Serialize)]
struct ConflictFacts<'a> {
    irreducible: bool,
    rows: Vec<Member<'a>>,
    columns: Vec<Member<'a>>,
}

#[derive(Serialize)]
struct Member<'a> {
    name: &'a str,
    side: BasisStatus,
    bound: f64,
}

impl<'a> ConflictFacts<'a> {
    fn of(conflict: &'a Conflict) -> Self {
        let member = |names: &'a Names| {
            move |Bound { place, side, value }| Member {
                name: names.get(place),
                side: side.into(),
                bound: value,
            }
        };
        let (row_names, column_names) = conflict.model().names();
        Self {
            irreducible: conflict.is_irreducible(),
            rows: conflict.row_bounds().map(member(row_names)).collect(),
            columns: conflict.column_bounds().map(member(column_names)).collect(),
        }
    }
}

#[derive(Serialize)]
struct SolutionFile<'a, Columns, Rows> {
    #[serde(flatten)]
    summary: FullSummary<'a>,
    columns: Columns,
    rows: Rows,
    #[serde(skip_serializing_if = "Option::is_none")]
    farkas: Option<&'a [f64]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ray: Option<&'a [f64]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    exact_farkas: Option<&'a [String]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    exact_ray: Option<&'a [String]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    remainders: Option<Remainders<&'a [f64]>>,
}

/// What rounding to doubles has taken from the vectors of a proof that needs it.
#[derive(Default, PartialEq, Serialize, Deserialize)]
pub struct Remainders<Vector> {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub values: Option<Vector>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub duals: Option<Vector>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub farkas: Option<Vector>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ray: Option<Vector>,
}

#[derive(Serialize)]
struct Column<'a> {
    name: &'a str,
    value: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    exact_value: Option<&'a String>,
    reduced_cost: f64,
    status: Option<BasisStatus>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cost_range: Option<Range>,
}

#[derive(Serialize)]
struct Row<'a> {
    name: &'a str,
    activity: f64,
    dual: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    exact_dual: Option<&'a String>,
    status: Option<BasisStatus>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rhs_range: Option<Range>,
}
