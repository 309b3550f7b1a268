//! The sensitivity of an optimum.

use super::{Column, Handles, ModelError, Row};

/// The values that one cost or right-hand side can take, all else equal, while the basis stays optimal.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Range {
    /// Its value in the model.
    pub value: f64,
    /// The least, which may be −∞.
    pub lower: f64,
    /// The greatest, which may be ∞.
    pub upper: f64,
}

/// The result of [`Solver::ranging`](crate::Solver::ranging).
///
/// Within a cost's range the values stay optimal. Within a right-hand side's range the duals do, so
/// the objective changes at the rate of the row's dual. A degenerate optimum has several bases, and
/// these may then hold further than the range says.
#[derive(Clone, Debug)]
pub struct Ranging {
    pub(crate) costs: Vec<Range>,
    pub(crate) right_hand_sides: Vec<Range>,
    pub(crate) handles: Handles,
}

impl Ranging {
    /// The range of each column's cost.
    pub fn costs(&self) -> &[Range] {
        &self.costs
    }

    /// The range of each row's right-hand side: the bound nearest its activity, or both if they are equal.
    pub fn right_hand_sides(&self) -> &[Range] {
        &self.right_hand_sides
    }

    /// The range of the cost of `column`.
    ///
    /// # Errors
    /// If the model lacked the column.
    pub fn cost(&self, column: Column) -> Result<Range, ModelError> {
        Ok(self.costs[self.handles.column(column)?])
    }

    /// The range of the right-hand side of `row`.
    ///
    /// # Errors
    /// If the model lacked the row.
    pub fn right_hand_side(&self, row: Row) -> Result<Range, ModelError> {
        Ok(self.right_hand_sides[self.handles.row(row)?])
    }
}
