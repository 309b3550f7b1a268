//! The dual of a linear program, and the way back from its answer.

use crate::model::{Answer, Basis, BasisStatus, Claim, LinearProgram, Matrix, Place, Sense, Side};

/// Whether the columns are shifted first. A column's bound of zero needs no multiplier, as the slack
/// of the column's row serves for that.
#[derive(Clone, Copy)]
pub enum Shift {
    /// So that one finite bound of each is zero, which makes the dual smallest.
    ToBound,
    None,
}

/// A column of the dual: the multiplier of one bound.
#[derive(Clone, Copy)]
pub(super) struct Multiplier {
    pub place: Place,
    /// `None` if both bounds are the same. The multiplier is then free, and counts as the lower one's.
    pub side: Option<Side>,
}

impl Multiplier {
    /// The factor from its value to the dual value that it stands for, in a model of this `sense`.
    pub fn dual_factor(self, sense: Sense) -> f64 {
        -sense.sign() * self.side.unwrap_or_default().outward()
    }
}

/// The dual, as a minimisation over multipliers that are not negative, with a row for each column.
pub struct DualLp {
    pub program: LinearProgram,
    pub(super) multipliers: Vec<Multiplier>,
    /// For each column, whether the slack of its row is the multiplier of its lower bound, and of its upper.
    slack_sides: Vec<[bool; 2]>,
    shifts: Vec<f64>,
    rows: usize,
}

impl DualLp {
    pub fn new(primal: &LinearProgram, shift: Shift) -> Self {
        let columns = 0..primal.columns();
        let shifted = |column| match (shift, primal.bounds(Place::Column(column))) {
            (Shift::ToBound, (lower, _)) if lower.is_finite() => ([true, false], lower),
            (Shift::ToBound, (_, upper)) if upper.is_finite() => ([false, true], upper),
            (_, (lower, upper)) => ([lower == 0.0, upper == 0.0], 0.0),
        };
        let (slack_sides, shifts): (Vec<_>, Vec<_>) = columns.clone().map(shifted).unzip();
        let mut built = Multipliers { starts: vec![0], ..Multipliers::default() };
        for (row, entries) in primal.matrix.to_csr().outer_iterator().enumerate() {
            let shift: f64 = entries.iter().map(|(column, value)| value * shifts[column]).sum();
            let bounds = [primal.row_lower[row], primal.row_upper[row]];
            built.add(Place::Row(row), bounds, shift, entries.indices(), entries.data());
        }
        let limit = |column: usize, side: Side, number: f64| {
            if slack_sides[column][side as usize] { side.outward() * f64::INFINITY } else { number }
        };
        for column in columns.clone() {
            let place = Place::Column(column);
            let bounds = Side::BOTH.map(|side| limit(column, side, primal.bound(place, side)));
            built.add(place, bounds, shifts[column], &[column as u32], &[1.0]);
        }
        let [row_lower, row_upper] = Side::BOTH.map(|side| {
            columns
                .clone()
                .map(|column| limit(column, side, primal.sense.sign() * primal.cost[column]))
                .collect()
        });
        let Multipliers { list: multipliers, cost, starts, indices, values } = built;
        let least = |multiplier: &Multiplier| multiplier.side.map_or(f64::NEG_INFINITY, |_| 0.0);
        let program = LinearProgram {
            sense: Sense::Minimize,
            constant: 0.0,
            column_lower: multipliers.iter().map(least).collect(),
            column_upper: vec![f64::INFINITY; cost.len()],
            row_lower,
            row_upper,
            matrix: Matrix::new_csc((primal.columns(), cost.len()), starts, indices, values),
            cost,
        };
        Self { program, multipliers, slack_sides, shifts, rows: primal.rows() }
    }

    /// The answer to the primal model. Only an optimum or a stop carries over as a claim.
    pub fn primal_answer(&self, dual: &Answer, sense: Sense) -> Answer {
        let mut duals = vec![0.0; self.rows];
        for (multiplier, value) in self.multipliers.iter().zip(&dual.values) {
            if let Place::Row(row) = multiplier.place {
                duals[row] += multiplier.dual_factor(sense) * value;
            }
        }
        let claim = if let Claim::Optimal | Claim::Stopped(_) = dual.claim {
            dual.claim.clone()
        } else {
            Claim::Undecided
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
        let status = |(status, slack_sides): (&BasisStatus, &[bool; 2])| match (status, slack_sides) {
            (BasisStatus::Basic, [true, _]) => BasisStatus::Lower,
            (BasisStatus::Basic, [_, true]) => BasisStatus::Upper,
            (BasisStatus::Basic, _) => BasisStatus::Free,
            _ => BasisStatus::Basic,
        };
        let columns = dual.rows.iter().zip(&self.slack_sides).map(status).collect();
        let mut basis = Basis { columns, rows: vec![BasisStatus::Basic; self.rows] };
        for (multiplier, _) in
            self.multipliers.iter().zip(&dual.columns).filter(|(_, status)| **status == BasisStatus::Basic)
        {
            basis.set_status(multiplier.place, multiplier.side.unwrap_or_default().into());
        }
        basis
    }
}

/// The columns of the dual, as they are gathered.
#[derive(Default)]
struct Multipliers {
    list: Vec<Multiplier>,
    cost: Vec<f64>,
    starts: Vec<usize>,
    indices: Vec<u32>,
    values: Vec<f64>,
}

impl Multipliers {
    /// Adds one for each finite bound on the sum of these entries, or a free one if the two are equal.
    fn add(&mut self, place: Place, bounds: [f64; 2], shift: f64, indices: &[u32], values: &[f64]) {
        let is_equation = bounds[0] == bounds[1];
        let sides = Side::BOTH.into_iter().zip(bounds).take(if is_equation { 1 } else { 2 });
        for (side, bound) in sides.filter(|(_, bound)| bound.is_finite()) {
            self.list.push(Multiplier { place, side: (!is_equation).then_some(side) });
            self.cost.push(side.outward() * (bound - shift));
            self.indices.extend_from_slice(indices);
            self.values.extend(values.iter().map(|value| -side.outward() * value));
            self.starts.push(self.indices.len());
        }
    }
}
