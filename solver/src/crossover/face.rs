//! The optimal faces as LPs of their own.
//!
//! An interior-point method ends in the middle of both faces, and crossover needs a push for each of their dimensions. With
//! a random objective a face has a single optimum, which is a vertex. Where pushes are many and dear, it is quicker to solve for that.

use crate::model::{Estimate, Grade};
use crate::sparse::{Index, Lines, Row, Variable};
use crate::transform::ScaledLp;

/// The optimal values, or the optimal duals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Face {
    Primal,
    Dual,
}

impl Face {
    /// An LP over the moves away from `optimum`, whose own optimum gives a vertex of this face.
    pub fn lp(self, lp: &ScaledLp, optimum: &Estimate, seed: u64) -> ScaledLp {
        let (mut face, mut random) = (lp.clone(), fastrand::Rng::with_seed(seed));
        let mut values = [&optimum.values[..], &vec![0.0; lp.rows]].concat();
        for (column, &value) in optimum.values.iter().enumerate() {
            lp.columns.get(column).add_to(value, &mut values[lp.structurals..]);
        }
        for (at, value) in Variable::first(lp.variables()).zip(values) {
            let (lower, upper, size) = (lp.lower[at] - value, lp.upper[at] - value, 0.5 + random.f64());
            // Positive at a lower bound that binds, and negative at an upper one.
            let pressure = match at.get().checked_sub(lp.structurals) {
                Some(row) => optimum.duals[row],
                None => f64::from(lower == 0.0) - f64::from(upper == 0.0),
            };
            let inwards = if lower.is_finite() && -lower <= upper {
                size
            } else {
                -size * f64::from(upper.is_finite())
            };
            (face.lower[at], face.upper[at], face.cost[at]) = match self {
                _ if lp.is_fixed(at) => (0.0, 0.0, 0.0),
                Self::Primal if pressure != 0.0 => (0.0, 0.0, 0.0),
                // A cost that pushes towards a bound keeps the LP bounded.
                Self::Primal => (lower.min(0.0), upper.max(0.0), inwards),
                // The bounds are the dual's costs.
                Self::Dual if pressure > 0.0 => (-size, f64::INFINITY, lp.cost[at]),
                Self::Dual if pressure < 0.0 => (f64::NEG_INFINITY, size, lp.cost[at]),
                Self::Dual => (f64::NEG_INFINITY, f64::INFINITY, lp.cost[at]),
            };
        }
        (face.objective_factor, face.constant) = (1.0, 0.0);
        drop_idle_entries(face)
    }

    /// `optimum`, moved to the `vertex` that was found for `face`, the LP of this face.
    pub fn moved(self, lp: &ScaledLp, optimum: &Estimate, face: &ScaledLp, vertex: &Estimate) -> Estimate {
        let value = |(at, (value, &change)): (Variable, (&f64, &f64))| match () {
            () if face.is_fixed(at) => *value,
            () if change == face.lower[at] => lp.lower[at],
            () if change == face.upper[at] => lp.upper[at],
            () => value + change,
        };
        let moves = Variable::first(lp.structurals).zip(optimum.values.iter().zip(&vertex.values));
        match self {
            Self::Primal => Estimate {
                values: moves.map(value).collect(),
                duals: optimum.duals.clone(),
                grade: Grade::Optimal,
            },
            Self::Dual => Estimate {
                values: optimum.values.clone(),
                duals: vertex.duals.clone(),
                grade: Grade::Optimal,
            },
        }
    }
}

/// A column that is fixed at zero, and a free row without a cost, have no part in the LP.
fn drop_idle_entries(lp: ScaledLp) -> ScaledLp {
    let is_idle = |row: usize| {
        let at = lp.logical(Row::new(row));
        lp.lower[at].is_infinite() && lp.upper[at].is_infinite() && lp.cost[at] == 0.0
    };
    let line = |at: Variable| {
        let (is_logical, is_fixed, is_idle) = (at.get() >= lp.structurals, lp.is_fixed(at), &is_idle);
        let entries = lp.columns.get(at.get()).entries().iter().copied();
        entries.filter(move |entry| is_logical || !is_fixed && !is_idle(entry.index()))
    };
    let columns = Lines::collected(lp.rows, (0..lp.variables()).map(Variable::new).map(line));
    ScaledLp { entries: (0..lp.variables()).map(|at| columns.length(at)).sum(), columns, ..lp }
}
