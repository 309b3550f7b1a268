//! The cause of an infeasibility.

use std::fmt::Write;

use super::{Model, Side};
use crate::text::RoundTrip;

/// The result of [`Solver::conflict`](crate::Solver::conflict): bounds of rows and columns that cannot all hold.
#[derive(Clone, Debug)]
pub struct Conflict {
    pub(crate) model: Model,
    pub(crate) undecided: usize,
}

/// A bound in a conflict, by the place of its row or column in the conflict's model.
pub(crate) struct Bound {
    pub place: usize,
    pub side: Side,
    pub value: f64,
}

impl Conflict {
    /// The conflict as a model without an objective. Each finite bound in it is a member.
    /// Its rows and columns keep their names and handles.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// Whether the rest was found feasible without each member. If a limit, the callback or a
    /// numerical failure got in the way, the set is still infeasible but may hold more than it needs.
    pub fn is_irreducible(&self) -> bool {
        self.undecided == 0
    }

    /// Each member as text, such as `demand: 2 x + y >= 3`: first those of rows, then those of columns.
    pub fn inequalities(&self) -> impl Iterator<Item = String> {
        let (by_row, (row_names, column_names)) = (self.model.matrix().to_csr(), self.model.names());
        let relation = |Bound { side, value, .. }| {
            format!(" {} {}", if side == Side::Lower { ">=" } else { "<=" }, RoundTrip(value + 0.0))
        };
        let rows = self.row_bounds().map(move |bound| {
            let mut terms = String::new();
            for (column, &value) in by_row.outer_view(bound.place).iter().flat_map(|row| row.iter()) {
                terms += if value < 0.0 {
                    " -"
                } else if terms.is_empty() {
                    ""
                } else {
                    " +"
                };
                if value.abs() != 1.0 {
                    let _ = write!(terms, " {}", RoundTrip(value.abs()));
                }
                terms.extend([" ", column_names.get(column)]);
            }
            let terms = if terms.is_empty() { " 0" } else { &terms };
            format!("{}:{terms}{}", row_names.get(bound.place), relation(bound))
        });
        rows.chain(
            self.column_bounds()
                .map(move |bound| column_names.get(bound.place).to_owned() + &relation(bound)),
        )
    }

    pub(crate) fn row_bounds(&self) -> impl Iterator<Item = Bound> {
        finite_bounds(&self.model.program().row_lower, &self.model.program().row_upper)
    }

    pub(crate) fn column_bounds(&self) -> impl Iterator<Item = Bound> {
        finite_bounds(&self.model.program().column_lower, &self.model.program().column_upper)
    }
}

fn finite_bounds(lower: &[f64], upper: &[f64]) -> impl Iterator<Item = Bound> {
    let both = |place| {
        [(Side::Lower, lower[place]), (Side::Upper, upper[place])].map(|(side, value)| Bound {
            place,
            side,
            value,
        })
    };
    (0..lower.len()).flat_map(both).filter(|bound| bound.value.is_finite())
}
