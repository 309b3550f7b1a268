//! The two halves of a step, each over a run of slices. They are compiled for the widest vectors that there are, and
//! the bits are the same with any.

use std::array::from_fn;

use pulp::{Simd, WithSimd};

use super::bounds::{Bounds, clamp};
use crate::sparse::{Lanes, SlicedEllpack};

/// The sizes of one step.
#[derive(Clone, Copy)]
pub struct StepSizes {
    pub primal: f32,
    pub dual: f32,
    /// How far the point goes beyond the plain step, as a share of that.
    pub reflection: f32,
    /// The share of the way to the anchor that follows it.
    pub anchoring: f32,
}

impl StepSizes {
    #[inline(always)]
    fn advance(self, old: Lanes, new: Lanes, anchor: Lanes) -> Lanes {
        let beyond: Lanes = from_fn(|at| new[at] + self.reflection * (new[at] - old[at]));
        from_fn(|at| beyond[at] + self.anchoring * (anchor[at] - beyond[at]))
    }
}

/// What half a step reads, over all slices.
#[derive(Clone, Copy)]
pub struct Operands<'a> {
    pub lines: &'a SlicedEllpack,
    /// What they are multiplied with.
    pub crossing: &'a [Lanes],
    pub bounds: &'a [Bounds],
    pub anchor: &'a [Lanes],
    pub steps: &'a [Lanes],
    pub sizes: StepSizes,
}

/// A projected gradient step in the values of the slices from `first` on.
pub struct PrimalStep<'a> {
    pub operands: Operands<'a>,
    pub cost: &'a [Lanes],
    pub first: usize,
    pub values: &'a mut [Lanes],
    /// Receives twice the new values less the old.
    pub reflected: &'a mut [Lanes],
}

/// The same in the duals.
pub struct DualStep<'a> {
    pub operands: Operands<'a>,
    pub first: usize,
    pub duals: &'a mut [Lanes],
}

impl WithSimd for PrimalStep<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        let Self { operands: Operands { lines, crossing, bounds, anchor, steps, sizes }, first, .. } = self;
        let moving = self.values.iter_mut().zip(self.reflected);
        let fixed =
            self.cost[first..].iter().zip(&bounds[first..]).zip(anchor[first..].iter().zip(&steps[first..]));
        for (slice, ((values, reflected), ((&cost, &bounds), (&anchor, &steps)))) in
            moving.zip(fixed).enumerate()
        {
            let (old, prices) = (*values, lines.dot(first + slice, crossing));
            let new: Lanes = from_fn(|at| {
                bounds.project(at, old[at] - sizes.primal * steps[at] * (cost[at] - prices[at]))
            });
            (*reflected, *values) =
                (from_fn(|at| new[at] + (new[at] - old[at])), sizes.advance(old, new, anchor));
        }
    }
}

impl WithSimd for DualStep<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        let Self { operands: Operands { lines, crossing, bounds, anchor, steps, sizes }, first, .. } = self;
        let rows =
            self.duals.iter_mut().zip(&bounds[first..]).zip(anchor[first..].iter().zip(&steps[first..]));
        for (slice, ((duals, &Bounds { lower, upper }), (&anchor, &steps))) in rows.enumerate() {
            let (old, activities) = (*duals, lines.dot(first + slice, crossing));
            let towards =
                |bound: Lanes, at: usize| old[at] + sizes.dual * steps[at] * (bound[at] - activities[at]);
            *duals =
                sizes.advance(old, from_fn(|at| clamp(0.0, towards(lower, at), towards(upper, at))), anchor);
        }
    }
}
