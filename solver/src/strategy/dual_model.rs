//! The dual of a tall model is wide and has a small basis.

use crate::model::{Answer, Basis, BasisStatus, Claim, LinearProgram, Matrix, Sense, Side};

/// What a column of the dual model is the multiplier of.
#[derive(Clone, Copy)]
enum Multiplier {
    /// One bound of a row; an equation has only the lower, with a free multiplier.
    Row(usize, Side),
    /// The upper bound of a column that has both.
    Box(usize),
}

/// The dual, as a minimisation with a row for each column.
///
/// Each column is first shifted so that its *home*, a finite bound if it has one, is zero. That
/// bound's multiplier is then the slack of the column's row.
pub struct DualModel {
    pub program: LinearProgram,
    multipliers: Vec<Multiplier>,
    homes: Vec<Option<Side>>,
    /// The value of each column at its home.
    shifts: Vec<f64>,
    rows: usize,
}

impl DualModel {
    pub fn new(primal: &LinearProgram) -> Self {
        let column_bound = |column: usize, side| {
            if side == Side::Lower { primal.column_lower[column] } else { primal.column_upper[column] }
        };
        let columns = 0..primal.columns();
        let homes: Vec<_> = columns
            .clone()
            .map(|j| Side::BOTH.into_iter().find(|&side| column_bound(j, side).is_finite()))
            .collect();
        let shifts: Vec<_> =
            columns.clone().map(|j| homes[j].map_or(0.0, |side| column_bound(j, side))).collect();
        let priced_limit = |side: Side| {
            let limit = |j: usize| {
                if homes[j] == Some(side) {
                    side.outward() * f64::INFINITY
                } else {
                    primal.sense.sign() * primal.cost[j]
                }
            };
            columns.clone().map(limit).collect()
        };
        let (mut multipliers, mut cost, mut column_lower) = (Vec::new(), Vec::new(), Vec::new());
        let (mut starts, mut indices, mut values) = (vec![0], Vec::new(), Vec::new());
        for (row, entries) in primal.matrix.to_csr().outer_iterator().enumerate() {
            let shift: f64 = entries.iter().map(|(column, value)| value * shifts[column]).sum();
            let (lower, upper) = (primal.row_lower[row], primal.row_upper[row]);
            let sides = [(Side::Lower, lower), (Side::Upper, upper)].into_iter().take(if lower == upper {
                1
            } else {
                2
            });
            for (side, bound) in sides.filter(|(_, bound)| bound.is_finite()) {
                multipliers.push(Multiplier::Row(row, side));
                cost.push(side.outward() * (bound - shift));
                column_lower.push(if lower == upper { f64::NEG_INFINITY } else { 0.0 });
                indices.extend_from_slice(entries.indices());
                values.extend(entries.data().iter().map(|value| -side.outward() * value));
                starts.push(indices.len());
            }
        }
        for column in
            columns.clone().filter(|&j| homes[j] == Some(Side::Lower) && primal.column_upper[j].is_finite())
        {
            multipliers.push(Multiplier::Box(column));
            cost.push(primal.column_upper[column] - shifts[column]);
            column_lower.push(0.0);
            indices.push(column as u32);
            values.push(-1.0);
            starts.push(indices.len());
        }
        let program = LinearProgram {
            sense: Sense::Minimize,
            constant: 0.0,
            column_upper: vec![f64::INFINITY; cost.len()],
            row_lower: priced_limit(Side::Lower),
            row_upper: priced_limit(Side::Upper),
            matrix: Matrix::new_csc((primal.columns(), cost.len()), starts, indices, values),
            cost,
            column_lower,
        };
        Self { program, multipliers, homes, shifts, rows: primal.rows() }
    }

    /// The answer to the primal model. Only an optimum or a stop carries over as a claim.
    pub fn primal_answer(&self, dual: &Answer, sense: Sense) -> Answer {
        let mut duals = vec![0.0; self.rows];
        for (multiplier, value) in self.multipliers.iter().zip(&dual.values) {
            if let Multiplier::Row(row, side) = *multiplier {
                duals[row] -= sense.sign() * side.outward() * value;
            }
        }
        let claim = if let Claim::Optimal | Claim::Stopped(_) = dual.claim {
            dual.claim.clone()
        } else {
            Claim::Stuck
        };
        let values = self.shifts.iter().zip(&dual.duals).map(|(shift, dual)| shift - dual).collect();
        let mut basis = self.primal_basis(&dual.basis);
        // An equation is at the side that its dual presses it against.
        for (status, dual) in basis
            .rows
            .iter_mut()
            .zip(&duals)
            .filter(|(status, dual)| status.side().is_some() && **dual != 0.0)
        {
            *status = Side::facing(-sense.sign() * dual).into();
        }
        Answer { claim, values, duals, basis }
    }

    /// The complementary basis: a bound binds where its multiplier is basic.
    pub fn primal_basis(&self, dual: &Basis) -> Basis {
        let status = |(status, home): (&BasisStatus, &Option<Side>)| match status {
            BasisStatus::Basic => home.map_or(BasisStatus::Free, Side::into),
            _ => BasisStatus::Basic,
        };
        let columns = dual.rows.iter().zip(&self.homes).map(status).collect();
        let mut basis = Basis { columns, rows: vec![BasisStatus::Basic; self.rows] };
        for (multiplier, _) in
            self.multipliers.iter().zip(&dual.columns).filter(|(_, status)| **status == BasisStatus::Basic)
        {
            match *multiplier {
                Multiplier::Row(row, side) => basis.rows[row] = side.into(),
                Multiplier::Box(column) => basis.columns[column] = BasisStatus::Upper,
            }
        }
        basis
    }
}
