//! The reductions, one to a file, each with its undo.
//!
//! Every rule leaves a model with the same optimum. Its undo turns an optimal basic solution of
//! that model into one of the model before, with one more basic variable for each row restored.

pub mod dependent_equations;
pub mod dominated_columns;
pub mod doubleton_equation;
pub mod dual_fixing;
pub mod fixed_column;
pub mod forcing_row;
pub mod implied_free;
pub mod parallel;
pub mod parallel_columns;
pub mod parallel_rows;
pub mod redundant_row;
pub mod singleton_row;
pub mod slack_column;
pub mod substitution;
pub mod tight_row;

use super::postsolve::{Point, Trail};
use crate::sparse::{Column, Dense};

/// What it takes to undo one reduction.
pub enum Undo {
    FixedColumn(fixed_column::FixedColumn),
    ForcingRow(forcing_row::ForcingRow),
    FreedRow(dual_fixing::FreedRow),
    MergedColumns(parallel_columns::MergedColumns),
    MergedRows(parallel_rows::MergedRows),
    SingletonRow(singleton_row::SingletonRow),
    Substitution(substitution::Substitution),
    TightRow(tight_row::TightRow),
}

impl Undo {
    pub fn apply(&self, point: &mut Point, trail: &Trail) {
        match self {
            Self::FixedColumn(step) => step.undo(point, trail),
            Self::ForcingRow(step) => step.undo(point, trail),
            Self::FreedRow(step) => step.undo(point, trail),
            Self::MergedColumns(step) => step.undo(point),
            Self::MergedRows(step) => step.undo(point),
            Self::SingletonRow(step) => step.undo(point),
            Self::Substitution(step) => step.undo(point, trail),
            Self::TightRow(step) => step.undo(point),
        }
    }

    /// Carries a ray back. A column that is not given a rate here stays where it is.
    pub fn apply_to_ray(&self, ray: &mut Dense<Column, f64>, trail: &Trail) {
        match self {
            Self::FreedRow(step) => step.undo_ray(ray, trail),
            Self::MergedColumns(step) => step.undo_ray(ray),
            Self::Substitution(step) => step.undo_ray(ray, trail),
            Self::FixedColumn(_)
            | Self::ForcingRow(_)
            | Self::MergedRows(_)
            | Self::SingletonRow(_)
            | Self::TightRow(_) => {}
        }
    }
}
