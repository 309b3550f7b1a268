//! Values that a file has rounded to a few digits.

use super::point::Measure;
use super::{Checker, Point, Verification};
use crate::model::{Certificate, Digits, Place};

impl Checker<'_> {
    /// Checks the values as they stand, and failing that, allows each sum the rounding of its terms.
    pub(super) fn check_rounded(&self, certificate: &Certificate, digits: Digits) -> Verification {
        let point = Point::new(self.program, certificate.values.clone());
        let mut as_given = self.check_feasible(&point);
        self.check_objective(certificate, 0.0, &mut as_given);
        if as_given.holds() {
            return as_given;
        }
        let columns: Vec<_> = point.values.rounded().iter().map(|&value| digits.rounding(value)).collect();
        let mut rows = vec![0.0; self.program.rows()];
        let mut objective = certificate.objective.map_or(0.0, |objective| digits.rounding(objective));
        for (column, &rounding) in columns.iter().enumerate() {
            self.program.entries(column).for_each(|(row, entry)| rows[row] += entry.abs() * rounding);
            objective += self.program.cost[column].abs() * rounding;
        }
        let leeway = |place| match place {
            Place::Column(column) => columns[column],
            Place::Row(row) => rows[row],
        };
        let mut verification = self.check_bounds(&point, Measure::Absolute, leeway, |_| {});
        self.check_objective(certificate, objective, &mut verification);
        Verification { allowed_digits: Some(digits), tolerated: None, ..verification }
    }
}
