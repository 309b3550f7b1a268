//! The bounds of the columns, or of the rows, of one slice.

use std::array::from_fn;

use super::ordered_lines::OrderedLines;
use crate::sparse::{Dense, Lanes, Variable};
use crate::transform::ScaledLp;

/// A bound this many times a value counts as none in the duality gap, where it would magnify the
/// rounding of the dual.
const FAR: f32 = 1e4;

#[derive(Clone, Copy)]
pub struct Bounds {
    pub lower: Lanes,
    pub upper: Lanes,
}

impl Bounds {
    pub fn along(
        lines: &OrderedLines,
        lp: &ScaledLp,
        pick: impl Fn(&Dense<Variable, f64>, usize) -> f64,
    ) -> Vec<Self> {
        let [lower, upper] = [&lp.lower, &lp.upper].map(|bounds| lines.slices(|index| pick(bounds, index)));
        lower.zip(upper).map(|(lower, upper)| Self { lower, upper }).collect()
    }

    #[inline(always)]
    pub fn project(&self, at: usize, value: f32) -> f32 {
        clamp(value, self.lower[at], self.upper[at])
    }

    /// The factors of the dual objective's terms: `duals`, and the bounds that they press `values` against.
    #[inline(always)]
    pub fn pressed(&self, duals: Lanes, values: Lanes) -> (Lanes, Lanes) {
        let bound = |at: usize| if duals[at] > 0.0 { self.lower[at] } else { self.upper[at] };
        let is_near = |at: usize| bound(at).abs() <= FAR * (1.0 + values[at].abs());
        (duals, from_fn(|at| if is_near(at) { bound(at) } else { 0.0 }))
    }

    /// Those of the `reduced_costs` that do not press their `values` against a bound.
    #[inline(always)]
    pub fn unresisted(&self, reduced_costs: Lanes, values: Lanes) -> Lanes {
        let bound = |at: usize| if reduced_costs[at] > 0.0 { self.lower[at] } else { self.upper[at] };
        from_fn(|at| if values[at] == bound(at) { 0.0 } else { reduced_costs[at] })
    }

    /// How far `values` are from their nearer bound, or from zero if they have none.
    #[inline(always)]
    pub fn depths(&self, values: Lanes) -> Lanes {
        let depth = |at: usize| (values[at] - self.lower[at]).min(self.upper[at] - values[at]);
        from_fn(|at| if depth(at).is_finite() { depth(at) } else { values[at] })
    }

    /// The size of the larger finite bound.
    #[inline(always)]
    pub fn sizes(&self) -> Lanes {
        let size = |bound: f32| if bound.is_finite() { bound.abs() } else { 0.0 };
        from_fn(|at| size(self.lower[at]).max(size(self.upper[at])))
    }
}

/// Unlike `f32::clamp`, this is two vector instructions and never panics.
#[inline(always)]
pub fn clamp(value: f32, lower: f32, upper: f32) -> f32 {
    let raised = if value > lower { value } else { lower };
    if raised < upper { raised } else { upper }
}
