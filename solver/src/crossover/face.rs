//! The optimal faces as LPs of their own.
//!
//! Interior-point and first-order methods end in the middle of both faces, and crossover needs a push for each of their
//! dimensions. With a random objective a face has a single optimum, which is a vertex. Where pushes are many and dear, it is
//! quicker to solve for that.

use super::sorted_by;
use crate::model::{Estimate, Grade, Side};
use crate::sparse::{Index, Lines, Row, Variable};
use crate::transform::ScaledLp;

/// The optimal values, or the optimal duals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Face {
    Primal,
    Dual,
}

impl Face {
    /// How many more of the values of `point` are between their bounds than its binding rows could hold in place.
    pub fn least_primal_dimension(lp: &ScaledLp, Estimate { values, duals, grade }: &Estimate) -> usize {
        let is_inside =
            |&(at, &value): &(Variable, &f64)| grade.side_of(value, lp.lower[at], lp.upper[at]).is_none();
        let inside = Variable::first(lp.structurals).zip(values).filter(is_inside).count();
        inside.saturating_sub(duals.iter().filter(|&&dual| dual != 0.0).count())
    }

    /// An LP over the moves away from `point`, whose own optimum gives a vertex of this face. A rough point is taken
    /// to be optimal, by shifting the bounds and costs that it misses.
    pub fn lp(self, lp: &ScaledLp, point: &Estimate, seed: u64) -> ScaledLp {
        let (mut face, mut random) = (lp.without_entries(), fastrand::Rng::with_seed(seed));
        let values = point.values.iter().copied().chain(lp.activities(point.values.iter().copied()));
        for (at, value) in Variable::first(lp.variables()).zip(values) {
            let (lower, upper, size) = (lp.lower[at] - value, lp.upper[at] - value, 0.5 + random.f64());
            let row = at.get().checked_sub(lp.structurals);
            let side = match row {
                Some(row) => {
                    Some(point.duals[row]).filter(|&dual| dual != 0.0).map(|dual| Side::facing(-dual))
                }
                None => point.grade.side_of(value, lp.lower[at], lp.upper[at]),
            };
            // A cost that pushes towards a bound keeps the LP bounded. The first-order method has none for rows.
            let inwards = match () {
                () if row.is_some() && point.grade == Grade::Rough => 0.0,
                () if lower.is_finite() && -lower <= upper => size,
                () => -size * f64::from(upper.is_finite()),
            };
            let cost = || if row.is_none() { fitting_cost(lp, at, side, &point.duals) } else { 0.0 };
            (face.lower[at], face.upper[at], face.cost[at]) = match (self, side) {
                _ if lp.is_fixed(at) => (0.0, 0.0, 0.0),
                (Self::Primal, Some(_)) => (0.0, 0.0, 0.0),
                (Self::Primal, None) => (lower.min(0.0), upper.max(0.0), inwards),
                // The bounds are the dual's costs.
                (Self::Dual, Some(Side::Lower)) => (-size, f64::INFINITY, cost()),
                (Self::Dual, Some(Side::Upper)) => (f64::NEG_INFINITY, size, cost()),
                (Self::Dual, None) => (f64::NEG_INFINITY, f64::INFINITY, cost()),
            };
        }
        (face.objective_factor, face.constant) = (1.0, 0.0);
        with_entries_of(lp, face)
    }

    /// Variables without a reduced cost that make a basis at the `vertex` of `face`, the LP of this face. The surest come first.
    ///
    /// They are those between their bounds there. At a rough vertex, half of them seem to have a reduced cost all the same.
    pub fn unpriced(self, face: &ScaledLp, vertex: &Estimate) -> Vec<Variable> {
        // Those of the primal face would crowd the vertex's own out of the first basis.
        if self == Self::Primal {
            return Vec::new();
        }
        let values = vertex.values.iter().copied();
        let values = Variable::first(face.variables()).zip(values.clone().chain(face.activities(values)));
        let is_inside = |&(at, value): &(Variable, f64)| match at.get().checked_sub(face.structurals) {
            Some(row) => vertex.duals[row] == 0.0 && !face.is_fixed(at),
            None => vertex.grade.side_of(value, face.lower[at], face.upper[at]).is_none(),
        };
        let depth = |&(at, value): &(Variable, f64)| (value - face.lower[at]).min(face.upper[at] - value);
        sorted_by(values.filter(is_inside), |inside| -depth(inside)).into_iter().map(|(at, _)| at).collect()
    }

    /// `point`, moved to the `vertex` that was found for `face`, the LP of this face.
    pub fn moved(self, lp: &ScaledLp, point: &Estimate, face: &ScaledLp, vertex: &Estimate) -> Estimate {
        let value = |(at, (&value, &change)): (Variable, (&f64, &f64))| match vertex.grade.side_of(
            change,
            face.lower[at],
            face.upper[at],
        ) {
            _ if face.is_fixed(at) => value,
            Some(Side::Lower) => lp.lower[at],
            Some(Side::Upper) => lp.upper[at],
            None => value + change,
        };
        // A rough activity does not show that its row binds, so the row gets the least dual there is.
        let binding = |(&dual, &other): (&f64, &f64)| {
            let is_unmarked = dual == 0.0 && other != 0.0 && point.grade == Grade::Rough;
            if is_unmarked { f64::MIN_POSITIVE.copysign(other) } else { dual }
        };
        let moves = Variable::first(lp.structurals).zip(point.values.iter().zip(&vertex.values));
        let (values, kept, other) = match self {
            Self::Primal => (moves.map(value).collect(), &point.duals, &vertex.duals),
            Self::Dual => (point.values.clone(), &vertex.duals, &point.duals),
        };
        Estimate { values, duals: kept.iter().zip(other).map(binding).collect(), grade: point.grade }
    }
}

/// The cost nearest a column's own at which its reduced cost suits the `side` where it rests.
fn fitting_cost(lp: &ScaledLp, column: Variable, side: Option<Side>, duals: &[f64]) -> f64 {
    let price = lp.dot(column, duals);
    if side == Some(Side::facing(price - lp.cost[column])) { lp.cost[column] } else { price }
}

/// A column that is fixed at zero, and a free row without a cost, have no part in the `face`.
fn with_entries_of(lp: &ScaledLp, face: ScaledLp) -> ScaledLp {
    let is_idle = |row: usize| {
        let at = lp.logical(Row::new(row));
        face.lower[at].is_infinite() && face.upper[at].is_infinite() && face.cost[at] == 0.0
    };
    let line = |at: Variable| {
        let (is_logical, is_fixed, is_idle) = (at.get() >= lp.structurals, face.is_fixed(at), &is_idle);
        let entries = lp.columns.get(at.get()).entries().iter().copied();
        entries.filter(move |entry| is_logical || !is_fixed && !is_idle(entry.index()))
    };
    let columns = Lines::collected(lp.rows, (0..lp.variables()).map(Variable::new).map(line));
    let mut row_lengths = vec![0; lp.rows];
    (0..lp.structurals)
        .flat_map(|at| columns.get(at).entries())
        .for_each(|entry| row_lengths[entry.index()] += 1);
    let entries = (0..lp.variables()).map(|at| columns.length(at)).sum();
    ScaledLp { entries, columns, row_lengths: row_lengths.into(), ..face }
}
