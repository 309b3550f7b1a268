//! The columns that a model gains on its way through another format or solver, and that
//! solutions and bases therefore name.

use super::directory::Directory;
use super::error::Fault;
use super::lp::{CONSTANT_COLUMN, RANGE_PREFIX};
use crate::model::{BasisStatus, Model};

/// What Gurobi and CPLEX put before a ranged row's name, for the column that measures its distance from
/// its right-hand side.
const DISTANCE_PREFIXES: [&[u8]; 2] = [b"MPS_Rg", b"Rg"];

/// The column in which Gurobi writes the objective's constant.
const GUROBI_CONSTANT: &[u8] = b"Constant";

/// What a column's name in another solver's file stands for.
#[derive(Clone, Copy)]
pub enum Named {
    Column(usize),
    /// A column that carries the bounds of a ranged row, which is then an equation.
    Range {
        row: usize,
        measure: Measure,
    },
    /// A column fixed at 1, whose cost is the objective's constant.
    Constant,
}

/// What the helper column of a ranged row equals.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Measure {
    /// The row's activity, as in the LP files that etalu writes.
    Activity,
    /// Its distance from the right-hand side.
    Distance,
}

impl Measure {
    /// The status of `row` when its helper column has `status`.
    pub fn row_status(self, model: &Model, row: usize, status: BasisStatus) -> BasisStatus {
        let is_reversed = self == Self::Distance && model.ranged_from_upper.binary_search(&row).is_ok();
        status.side().filter(|_| is_reversed).map_or(status, |side| side.opposite().into())
    }
}

/// Finds a model's rows, its columns and their helpers by name.
pub struct Finder<'a> {
    model: &'a Model,
    pub rows: Directory,
    columns: Directory,
}

impl<'a> Finder<'a> {
    pub fn new(model: &'a Model) -> Result<Self, Fault> {
        let (rows, columns) = model.names();
        Ok(Self { model, rows: Directory::new("row", rows)?, columns: Directory::new("column", columns)? })
    }

    pub fn column(&self, name: &[u8]) -> Result<Named, Fault> {
        self.columns.find(name).map(Named::Column).or_else(|fault| self.helper(name).ok_or(fault))
    }

    /// Only a helper that this model could need is one.
    fn helper(&self, name: &[u8]) -> Option<Named> {
        let program = self.model.program();
        if name == CONSTANT_COLUMN.as_bytes() || name == GUROBI_CONSTANT {
            return (program.constant != 0.0).then_some(Named::Constant);
        }
        let (row, measure) = if let Some(number) = name.strip_prefix(RANGE_PREFIX.as_bytes()) {
            (str::from_utf8(number).ok()?.parse::<usize>().ok()?.checked_sub(1)?, Measure::Activity)
        } else {
            let row_name = DISTANCE_PREFIXES.iter().find_map(|prefix| name.strip_prefix(*prefix))?;
            (self.rows.find(row_name).ok()?, Measure::Distance)
        };
        let width = program.row_upper.get(row)? - program.row_lower[row];
        // A range of zero leaves an equation, and Gurobi its column.
        width.is_finite().then_some(Named::Range { row, measure })
    }
}
