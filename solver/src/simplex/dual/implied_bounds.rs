//! Bounds that the rows and the costs imply for the columns, which a run of the dual simplex adds to the true ones.
//!
//! A column with two bounds needs no phase 1, can be passed in the ratio test, and can be left off the shortlist. A bound
//! lies where some row can no longer be met, or where all rows are met for sure and going further would only cost. It is eased,
//! so that no optimum needs to lie on it. If a run ends there all the same, its clean-up goes on with the true bounds.

use crate::model::{Interval, IntervalSum, Side};
use crate::simplex::workspace::Workspace;
use crate::sparse::{Dense, Index, Variable};
use crate::transform::ScaledLp;

/// Each builds on the bounds of the last. A third finds little.
const ROUNDS: usize = 2;

/// A bound is eased by this share of its size, and of 1. That is far above the tolerance and the rounding of an activity.
const EASING: f64 = 1e-3;

/// A column that rested on a larger one would cost the basic values their accuracy.
const LARGEST_BOUND: f64 = 1e7;

/// Tightens the bounds of the state, which must be the true ones. Returns whether any has changed.
pub fn impose(Workspace { lp, state, tableau, .. }: &mut Workspace) -> bool {
    let mut bounds: Vec<_> = Variable::first(lp.structurals).map(|at| lp.bounds(at)).collect();
    for _ in 0..ROUNDS {
        tableau.charge(lp.entries + lp.variables());
        if !tighten(lp, &mut bounds) {
            break;
        }
    }
    let mut has_changed = false;
    for (at, implied) in Variable::first(lp.structurals).zip(bounds) {
        let own = lp.bounds(at);
        let eased = own.meet(Interval {
            lower: eased(implied.lower.min(own.upper), Side::Lower),
            upper: eased(implied.upper.max(own.lower), Side::Upper),
        });
        if eased != own && eased.lower < eased.upper {
            let side = state.side(at);
            state.set_bounds(at, eased.lower, eased.upper);
            if !state.is_basic(at) {
                state.rest(at, side);
            }
            has_changed = true;
        }
    }
    has_changed
}

fn eased(bound: f64, side: Side) -> f64 {
    let is_usable = bound.abs() <= LARGEST_BOUND;
    if is_usable {
        bound + side.outward() * EASING * (1.0 + bound.abs())
    } else {
        side.outward() * f64::INFINITY
    }
}

/// The other terms of a row limit each one. Returns whether a column has got a bound that it lacked.
fn tighten(lp: &ScaledLp, bounds: &mut [Interval]) -> bool {
    let entries = |column| lp.column(column, 1.0).filter(|&(_, entry)| entry != 0.0);
    let mut activities = Dense::filled(lp.rows, IntervalSum::default());
    for (column, own) in Variable::first(lp.structurals).zip(&*bounds) {
        entries(column).for_each(|(row, entry)| activities[row].add(own.times(entry)));
    }
    let mut has_gained = false;
    for (column, bounds) in Variable::first(lp.structurals).zip(bounds) {
        // No row objects to the values that are `safe`, whatever the other columns do.
        let (own, mut possible, mut safe) = (*bounds, *bounds, Interval::ALL);
        for (row, entry) in entries(column) {
            let (limits, others) = (lp.bounds(lp.logical(row)), activities[row].without(own.times(entry)));
            possible = possible.meet((limits - others).times(entry.recip()));
            // A side that the row lacks may give NaN, which `meet` passes over.
            let terms = Interval { lower: limits.lower - others.lower, upper: limits.upper - others.upper };
            safe = safe.meet(terms.times(entry.recip()));
        }
        let Interval { lower, upper } = possible;
        if lp.cost[column] >= 0.0 && lower.is_finite() {
            possible.upper = upper.min(safe.lower.max(lower));
        } else if lp.cost[column] <= 0.0 && upper.is_finite() {
            possible.lower = lower.max(safe.upper.min(upper));
        }
        *bounds = possible;
        has_gained |= Side::BOTH.into_iter().any(|side| own[side].is_finite() != possible[side].is_finite());
    }
    has_gained
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{LinearProgram, Options};
    use crate::simplex::Settings;
    use crate::transform::Scales;

    const INF: f64 = f64::INFINITY;

    /// The bounds that nonnegative columns get.
    fn implied(costs: &[f64], rows: &[(f64, &[f64], f64)]) -> [Vec<f64>; 2] {
        let program = LinearProgram::from_dense(costs, rows);
        let lp = ScaledLp::new(&program, Scales::identity(&program));
        let mut workspace = Workspace::new(lp.into(), None, Settings::new(&Options::default()));
        assert!(impose(&mut workspace));
        [workspace.state.lower, workspace.state.upper].map(|bounds| bounds.all()[..costs.len()].to_vec())
    }

    fn cap(bound: f64) -> f64 {
        bound + EASING * (1.0 + bound)
    }

    #[test]
    fn bounds_pass_from_row_to_row_and_are_eased() {
        let rows: [(_, &[f64], _); 4] = [
            (8.0, &[2.0, 1.0, 0.0, 0.0, 0.0], 8.0),
            (1.0, &[1.0, 0.0, -1.0, 0.0, 0.0], INF),
            (1.0, &[0.0, 1.0, 0.0, 1.0, 0.0], INF),
            (-INF, &[0.0, 0.0, 0.0, 0.0, 1.0], 10.0 * LARGEST_BOUND),
        ];
        let [lower, upper] = implied(&[1.0, 1.0, -1.0, -1.0, -1.0], &rows);
        assert_eq!(upper, [cap(4.0), cap(6.0), cap(3.0), INF, INF]);
        assert_eq!(lower, [1.0 - 2.0 * EASING, 0.0, 0.0, 0.0, 0.0]);
    }

    #[test]
    fn a_column_with_a_cost_stops_where_it_meets_all_its_rows_alone() {
        let rows: [(_, &[f64], _); 3] = [
            (1.0, &[1.0, 1.0, 0.0, 1.0], INF),
            (-INF, &[-2.0, 0.0, 0.0, -1.0], -6.0),
            (1.0, &[0.0, 0.0, 1.0, -1.0], INF),
        ];
        // The last gains by rising, so nothing is enough for the one that has to keep up with it.
        assert_eq!(implied(&[1.0, 0.0, 1.0, -1.0], &rows)[1], [cap(3.0), cap(1.0), INF, INF]);
    }

    #[test]
    fn a_column_with_a_gain_starts_where_a_row_might_first_object() {
        let [lower, upper] = implied(&[-1.0, -1.0], &[(-INF, &[1.0, 1.0], 5.0), (-INF, &[0.0, 1.0], 2.0)]);
        assert_eq!((lower[0], upper[0]), (3.0 - 4.0 * EASING, cap(5.0)));
    }
}
