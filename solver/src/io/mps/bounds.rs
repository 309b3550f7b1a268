//! The BOUNDS section, and the bounds that a column has by default.

use super::columns::{Columns, Domain};
use super::sets::SetFilter;
use crate::io::error::{Cause, Fault};
use crate::io::name_table::NameTable;
use crate::io::number::parse_number;
use crate::io::numerals::Numerals;
use crate::io::relation::overrules;
use crate::io::text::{excerpt, look_up};
use crate::io::warning::{Doubt, Warnings};
use crate::model::INFINITE_BOUND;

const RECORD: &str = "a bound type, a set name, a column name and, for most types, a number";

/// What a bound type does to one side of a column.
#[derive(Clone, Copy, PartialEq)]
enum Effect {
    Keep,
    TakeValue,
    Set(f64),
}

/// The effects on the lower and the upper bound, and what the type says of the column's domain.
type BoundType = (Effect, Effect, Domain);

const BOUND_TYPES: [(&str, BoundType); 9] = {
    use {Domain::*, Effect::*};
    [
        ("UP", (Keep, TakeValue, Continuous)),
        ("LO", (TakeValue, Keep, Continuous)),
        ("FX", (TakeValue, TakeValue, Continuous)),
        ("FR", (Set(f64::NEG_INFINITY), Set(f64::INFINITY), Continuous)),
        ("MI", (Set(f64::NEG_INFINITY), Keep, Continuous)),
        ("PL", (Keep, Set(f64::INFINITY), Continuous)),
        ("BV", (Set(0.0), Set(1.0), Integer)),
        ("LI", (TakeValue, Keep, Integer)),
        ("UI", (Keep, TakeValue, Integer)),
    ]
};

const UNSUPPORTED_TYPES: [(&str, &str); 2] =
    [("SC", "a semi-continuous column"), ("SI", "a semi-integer column")];

/// What is done about a name that COLUMNS lacks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NewColumn {
    Refuse,
    Declare,
}

#[derive(Clone, Copy, Default)]
struct Given {
    lower: Option<f64>,
    upper: Option<f64>,
}

#[derive(Default)]
pub struct Bounds {
    /// Empty until the first record.
    given: Vec<Given>,
    sets: SetFilter,
    /// Records tend to follow the order of the columns, which spares most of them a search.
    latest_column: u32,
}

impl Bounds {
    pub fn read(
        &mut self,
        fields: &[&[u8]],
        columns: &mut Columns,
        new_column: NewColumn,
        line: u64,
        numerals: &mut Numerals,
        warnings: &mut Warnings,
    ) -> Result<(), Fault> {
        let [code @ [_, ..], ref rest @ ..] = *fields else { return Err(Cause::WrongFields(RECORD).into()) };
        let (lower, upper, domain) = bound_type(code)?;
        let needs_value = lower == Effect::TakeValue || upper == Effect::TakeValue;
        let is_column = |name| columns.names.find(name).is_some();
        let (set, name, value): (&[u8], _, _) = match *rest {
            [set, name, value] => (set, name, Some(value)),
            [name, value] if needs_value && is_column(name) => (b"", name, Some(value)),
            [_, name] if needs_value && is_column(name) => return Err(Cause::WrongFields(RECORD).into()),
            // Some writers give a number even to the types that need none.
            [name, value] if needs_value || (is_column(name) && !is_column(value)) => {
                (b"", name, Some(value))
            }
            [set, name] => (set, name, None),
            [name] if !needs_value => (b"", name, None),
            _ => return Err(Cause::WrongFields(RECORD).into()),
        };
        let column = self.find(name, &columns.names);
        // A number where the name should be shows a field too few or too many.
        if column.is_none() && (new_column == NewColumn::Refuse || parse_number(name).is_ok()) {
            return Err(Cause::UnknownColumn(excerpt(name)).into());
        }
        let value = value.map_or(Ok(0.0), |value| numerals.parse(value))?;
        if let Some(set) = self.sets.later_set(set) {
            warnings.add(Doubt::LaterSet("BOUNDS"), set, Some(line));
            return Ok(());
        }
        if lower == Effect::TakeValue && value >= INFINITE_BOUND {
            return Err(Cause::MisplacedInfinity {
                what: "a lower bound is infinite from 1e20 on, and so",
                value,
            }
            .into());
        }
        if upper == Effect::TakeValue && value <= -INFINITE_BOUND {
            return Err(Cause::MisplacedInfinity {
                what: "an upper bound is infinite from 1e20 on, and so",
                value,
            }
            .into());
        }
        let column = column.map_or_else(|| columns.declare_unused(name, line, warnings), Ok)? as usize;
        self.given.resize(columns.names.len(), Given::default());
        let given = &mut self.given[column];
        if lower.overrules(&mut given.lower, value) | upper.overrules(&mut given.upper, value) {
            warnings.add(Doubt::RepeatedBound, name, Some(line));
        }
        if domain == Domain::Integer && std::mem::replace(&mut columns.domains[column], domain) != domain {
            warnings.add(Doubt::IntegralityDropped, name, Some(line));
        }
        Ok(())
    }

    fn find(&mut self, name: &[u8], names: &NameTable) -> Option<u32> {
        let next = self.latest_column + 1;
        self.latest_column =
            if (next as usize) < names.len() && names.get(next) == name { next } else { names.find(name)? };
        Some(self.latest_column)
    }

    /// The lower and the upper bounds. Defaults wait until here, so the records' order does not matter.
    pub fn finish(self, columns: &Columns, warnings: &mut Warnings) -> (Vec<f64>, Vec<f64>) {
        let bounds_of = |(column, &domain): (usize, &Domain)| {
            let mut warn = |doubt| warnings.add(doubt, columns.names.get(column as u32), None);
            let Given { lower, upper } = self.given.get(column).copied().unwrap_or_default();
            match (lower, upper) {
                (None, None) if domain == Domain::Integer => {
                    warn(Doubt::BinaryAssumed);
                    (0.0, 1.0)
                }
                (None, Some(upper @ ..0.0)) => {
                    warn(Doubt::NegativeUpperBound);
                    (f64::NEG_INFINITY, upper)
                }
                (Some(lower), Some(upper)) if lower > upper => {
                    warn(Doubt::CrossedBounds);
                    (lower, upper)
                }
                _ => (lower.unwrap_or(0.0), upper.unwrap_or(f64::INFINITY)),
            }
        };
        columns.domains.iter().enumerate().map(bounds_of).unzip()
    }
}

fn bound_type(code: &[u8]) -> Result<BoundType, Fault> {
    look_up(&BOUND_TYPES, code).ok_or_else(|| {
        let found = excerpt(code);
        match look_up(&UNSUPPORTED_TYPES, code) {
            Some(feature) => Cause::UnsupportedFeature { keyword: found, feature }.into(),
            None => {
                Cause::WrongWord { expected: "bound type UP, LO, FX, FR, MI, PL, BV, LI or UI", found }.into()
            }
        }
    })
}

impl Effect {
    /// Sets the side, and says whether that changed a finite bound given before.
    fn overrules(self, side: &mut Option<f64>, value: f64) -> bool {
        let bound = match self {
            Self::Keep => return false,
            Self::TakeValue => value,
            Self::Set(bound) => bound,
        };
        overrules(side, bound)
    }
}
