//! Bounds that the rows imply for the columns, which a run of the dual simplex adds to the true ones.
//!
//! A column with two bounds needs no phase 1, can be passed in the ratio test, and can be left off the shortlist. Each
//! new bound is eased, so that no feasible point lies on it and an optimal basis is one of the true LP too.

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

    /// That of the other terms, if it is finite.
    #[inline]
    fn without(self, term: f64) -> Option<f64> {
        let (infinite, finite) = if term.is_finite() { (0, term) } else { (1, 0.0) };
        (self.infinite_terms == infinite).then_some(self.finite - finite)
    }
}

/// Tightens the bounds of the state, which must be the true ones. Returns whether any has changed.
pub fn impose(Workspace { lp, state, tableau, .. }: &mut Workspace) -> bool {
    let mut bounds: Vec<_> = state.variables().map(|at| [lp.lower[at], lp.upper[at]]).collect();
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

/// The terms of each row add up to zero, so the others limit each one. Returns whether a column has got a bound that it lacked.
fn tighten(lp: &ScaledLp, bounds: &mut [[f64; 2]]) -> bool {
    let terms = |[lower, upper]: [f64; 2], entry: f64| {
        if entry > 0.0 { [entry * lower, entry * upper] } else { [entry * upper, entry * lower] }
    };
    let mut extremes = vec![[Extreme::default(); 2]; lp.rows];
    for (variable, &own) in bounds.iter().enumerate() {
        for entry in lp.columns.get(variable).entries().iter().filter(|entry| entry.value != 0.0) {
            let ([least, greatest], [low, high]) = (&mut extremes[entry.index()], terms(own, entry.value));
            least.add(low);
            greatest.add(high);
        }
    }
    let mut has_gained = false;
    for (column, bounds) in bounds[..lp.structurals].iter_mut().enumerate() {
        let (own, [mut lower, mut upper]) = (*bounds, *bounds);
        for entry in lp.columns.get(column).entries().iter().filter(|entry| entry.value != 0.0) {
            let ([least, greatest], [low, high]) = (extremes[entry.index()], terms(own, entry.value));
            let (from_least, from_greatest) = (least.without(low), greatest.without(high));
            let (floor, cap) =
                if entry.value > 0.0 { (from_greatest, from_least) } else { (from_least, from_greatest) };
            lower = floor.map_or(lower, |others| lower.max(-others / entry.value));
            upper = cap.map_or(upper, |others| upper.min(-others / entry.value));
        }
        *bounds = [lower, upper];
        has_gained |= own.map(f64::is_finite) != bounds.map(f64::is_finite);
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

    #[test]
    fn bounds_pass_from_row_to_row_and_are_eased() {
        let rows: [(_, &[f64], _); 4] = [
            (-INF, &[2.0, 1.0, 0.0, 0.0, 0.0], 8.0),
            (1.0, &[1.0, 0.0, -1.0, 0.0, 0.0], INF),
            (1.0, &[0.0, 1.0, 0.0, 1.0, 0.0], INF),
            (-INF, &[0.0, 0.0, 0.0, 0.0, 1.0], 10.0 * LARGEST_BOUND),
        ];
        let program = LinearProgram::from_dense(&[1.0; 5], &rows);
        let lp = ScaledLp::new(&program, Scales::identity(&program));
        let mut workspace = Workspace::new(lp.into(), None, Settings::new(&Options::default()));
        assert!(impose(&mut workspace));
        let expected = [4.0, 6.0, 3.0].map(|bound| bound + EASING * (1.0 + bound));
        assert_eq!(workspace.state.upper.all()[..3], expected);
        assert_eq!(workspace.state.upper.all()[3..5], [INF; 2]);
        assert_eq!(workspace.state.lower.all()[..5], [1.0 - 2.0 * EASING, 0.0, 0.0, 0.0, 0.0]);
    }
}
