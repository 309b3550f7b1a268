//! Bounds that the rows and the costs imply for the columns, which a run of the dual simplex adds to the true ones.
//!
//! A column with two bounds needs no phase 1, can be passed in the ratio test, and can be left off the shortlist. A bound
//! lies where some row can no longer be met, or where all rows are met for sure and going further would only cost. It is eased,
//! so that no optimum needs to lie on it. If a run ends there all the same, its clean-up goes on with the true bounds.

use crate::model::Side;
use crate::simplex::workspace::Workspace;
use crate::sparse::{Index, Variable};
use crate::transform::ScaledLp;

/// Each builds on the bounds of the last. A third finds little.
const ROUNDS: usize = 2;

/// A bound is eased by this share of its size, and of 1. That is far above the tolerance and the rounding of an activity.
const EASING: f64 = 1e-3;

/// A column that rested on a larger one would cost the basic values their accuracy.
const LARGEST_BOUND: f64 = 1e7;

/// The least or the greatest that the terms of a row can add up to.
#[derive(Clone, Copy, Default)]
struct Extreme {
    finite: f64,
    infinite_terms: u32,
}

impl Extreme {
    #[inline]
    fn add(&mut self, term: f64) {
        if term.is_finite() { self.finite += term } else { self.infinite_terms += 1 }
    }

    /// That of the other terms, where it is the extreme on this `side`.
    #[inline]
    fn without(self, term: f64, side: Side) -> f64 {
        let (infinite, finite) = if term.is_finite() { (0, term) } else { (1, 0.0) };
        if self.infinite_terms == infinite { self.finite - finite } else { side.outward() * f64::INFINITY }
    }
}

/// Tightens the bounds of the state, which must be the true ones. Returns whether any has changed.
pub fn impose(Workspace { lp, state, tableau, .. }: &mut Workspace) -> bool {
    let mut bounds: Vec<_> = Variable::first(lp.structurals).map(|at| [lp.lower[at], lp.upper[at]]).collect();
    for _ in 0..ROUNDS {
        tableau.charge(lp.entries + lp.variables());
        if !tighten(lp, &mut bounds) {
            break;
        }
    }
    let mut has_changed = false;
    for (at, [lower, upper]) in Variable::first(lp.structurals).zip(bounds) {
        let own = [lp.lower[at], lp.upper[at]];
        let eased = [
            eased(lower.min(own[1]), Side::Lower).max(own[0]),
            eased(upper.max(own[0]), Side::Upper).min(own[1]),
        ];
        if eased != own && eased[0] < eased[1] {
            let side = state.side(at);
            state.set_bounds(at, eased[0], eased[1]);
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
fn tighten(lp: &ScaledLp, bounds: &mut [[f64; 2]]) -> bool {
    let terms = |[lower, upper]: [f64; 2], entry: f64| by_sign([entry * lower, entry * upper], entry);
    let entries = |column| lp.columns.get(column).entries().iter().filter(|entry| entry.value != 0.0);
    let mut extremes = vec![[Extreme::default(); 2]; lp.rows];
    for (column, &own) in bounds.iter().enumerate() {
        for entry in entries(column) {
            let ([least, greatest], [low, high]) = (&mut extremes[entry.index()], terms(own, entry.value));
            least.add(low);
            greatest.add(high);
        }
    }
    let (row_lower, row_upper) = (&lp.lower.all()[lp.structurals..], &lp.upper.all()[lp.structurals..]);
    let mut has_gained = false;
    for (column, bounds) in bounds.iter_mut().enumerate() {
        let (own, [mut lower, mut upper]) = (*bounds, *bounds);
        // No row objects to a fall as far as the first, or to a rise as far as the second.
        let (mut ample, mut scant) = (f64::NEG_INFINITY, f64::INFINITY);
        for entry in entries(column) {
            let (row, [low, high], reciprocal) =
                (entry.index(), terms(own, entry.value), entry.value.recip());
            let least = extremes[row][0].without(low, Side::Lower);
            let greatest = extremes[row][1].without(high, Side::Upper);
            let values = |terms: [f64; 2]| by_sign(terms.map(|term| term * reciprocal), reciprocal);
            let possible = values([row_lower[row] - greatest, row_upper[row] - least]);
            (lower, upper) = (lower.max(possible[0]), upper.min(possible[1]));
            // A side that the row lacks may give NaN, which `max` and `min` pass over.
            let safe = values([row_lower[row] - least, row_upper[row] - greatest]);
            (ample, scant) = (ample.max(safe[0]), scant.min(safe[1]));
        }
        let cost = lp.cost[Variable::new(column)];
        if cost >= 0.0 && lower.is_finite() {
            upper = upper.min(ample.max(lower));
        } else if cost <= 0.0 && upper.is_finite() {
            lower = lower.max(scant.min(upper));
        }
        *bounds = [lower, upper];
        has_gained |= own.map(f64::is_finite) != bounds.map(f64::is_finite);
    }
    has_gained
}

/// The ends of an interval, in order, after it has been multiplied by `factor`.
#[inline]
fn by_sign([first, second]: [f64; 2], factor: f64) -> [f64; 2] {
    if factor > 0.0 { [first, second] } else { [second, first] }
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
        assert_eq!(lower[..2], [1.0 - 2.0 * EASING, 0.0]);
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
