//! A column or a row.

use super::{CrossedBounds, LinearProgram, Model, Side};

/// A column or a row, by its place in the model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// The column with this index.
    Column(usize),
    /// The row with this index.
    Row(usize),
}

impl Place {
    /// `column` or `row`, and the name in `model`.
    #[doc(hidden)]
    pub fn name(self, model: &Model) -> (&'static str, &str) {
        let (kind, name) = match self {
            Self::Column(column) => ("column", model.column_names().nth(column)),
            Self::Row(row) => ("row", model.row_names().nth(row)),
        };
        (kind, name.unwrap_or_default())
    }
}

impl From<CrossedBounds> for Place {
    fn from(crossed: CrossedBounds) -> Self {
        match crossed {
            CrossedBounds::Column(column) => Self::Column(column),
            CrossedBounds::Row(row) => Self::Row(row),
        }
    }
}

impl LinearProgram {
    /// The columns, then the rows.
    pub(crate) fn places(&self) -> impl Iterator<Item = Place> + use<> {
        (0..self.columns()).map(Place::Column).chain((0..self.rows()).map(Place::Row))
    }

    /// The lower and the upper bound.
    #[inline]
    pub(crate) fn bounds(&self, place: Place) -> (f64, f64) {
        match place {
            Place::Column(column) => (self.column_lower[column], self.column_upper[column]),
            Place::Row(row) => (self.row_lower[row], self.row_upper[row]),
        }
    }

    #[inline]
    pub(crate) fn bound(&self, place: Place, side: Side) -> f64 {
        let (lower, upper) = self.bounds(place);
        if side == Side::Lower { lower } else { upper }
    }

    pub(crate) fn bound_mut(&mut self, place: Place, side: Side) -> &mut f64 {
        match (place, side) {
            (Place::Column(column), Side::Lower) => &mut self.column_lower[column],
            (Place::Column(column), Side::Upper) => &mut self.column_upper[column],
            (Place::Row(row), Side::Lower) => &mut self.row_lower[row],
            (Place::Row(row), Side::Upper) => &mut self.row_upper[row],
        }
    }
}
