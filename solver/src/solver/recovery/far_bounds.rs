//! Huge bounds that may stand for infinity.
//!
//! A solve that starts from one, or ends a tie at one, rounds the answer away. So they are left
//! out, and come back only if the answer breaks them or its ray runs into them.

use std::borrow::Cow;

use crate::check::{Point, cancels};
use crate::model::{Answer, Basis, Claim, LinearProgram, Place, Side, TypicalSizes, is_huge};

/// A huge bound is far if it is this many times a typical one.
const FAR: f64 = 1e6;

/// When one comes back, so do those up to this many times as far. That keeps the solves few.
const STRIDE: f64 = 1e3;

#[derive(Clone, Copy)]
struct FarBound {
    place: Place,
    side: Side,
    /// Its size over a typical one.
    remoteness: f64,
}

/// The bounds of one model that are left out for now.
pub struct FarBounds<'a> {
    program: &'a LinearProgram,
    dropped: Vec<FarBound>,
}

impl<'a> FarBounds<'a> {
    pub fn of(program: &'a LinearProgram, sizes: &TypicalSizes) -> Self {
        let mut dropped = Vec::new();
        if sizes.has_huge_bounds {
            for (place, side) in program.places().flat_map(|place| Side::BOTH.map(|side| (place, side))) {
                let ((lower, upper), bound) = (program.bounds(place), program.bound(place, side));
                let remoteness = bound.abs() / sizes.primal(place);
                if bound.is_finite()
                    && is_huge(bound, side)
                    && remoteness >= FAR
                    && upper - lower >= 0.5 * bound.abs()
                {
                    dropped.push(FarBound { place, side, remoteness });
                }
            }
        }
        Self { program, dropped }
    }

    /// The model without them.
    pub fn relaxed(&self) -> Cow<'a, LinearProgram> {
        let mut program = Cow::Borrowed(self.program);
        for &FarBound { place, side, .. } in &self.dropped {
            *program.to_mut().bound_mut(place, side) = side.outward() * f64::INFINITY;
        }
        program
    }

    /// Takes back those that `basis` rests on. Returns whether there are any.
    pub fn restore_for_basis(&mut self, basis: &Basis) -> bool {
        let before = self.dropped.len();
        self.dropped.retain(|bound| basis.status(bound.place) != bound.side.into());
        self.dropped.len() < before
    }

    /// Takes back the nearest that are in the way of an `answer` to the relaxed model. Returns whether there are any.
    pub fn restore_for_answer(&mut self, answer: &Answer) -> bool {
        if self.dropped.is_empty() || !matches!(answer.claim, Claim::Optimal | Claim::Unbounded(_)) {
            return false;
        }
        let point = Point::new(self.program, answer.values.clone().into());
        let rates = match &answer.claim {
            Claim::Unbounded(ray) => Some(Point::new(self.program, ray.clone())),
            _ => None,
        };
        let is_in_the_way = |&&FarBound { place, side, .. }: &&FarBound| {
            let rate = rates.as_ref().map(|rates| rates.at(place));
            side.outward() * point.at(place).less(self.program.bound(place, side)) > 0.0
                || rate.is_some_and(|rate| side.outward() * rate.value() > 0.0 && !cancels(rate))
        };
        let nearest =
            self.dropped.iter().filter(is_in_the_way).map(|bound| bound.remoteness).reduce(f64::min);
        nearest.inspect(|nearest| self.dropped.retain(|bound| bound.remoteness > STRIDE * nearest)).is_some()
    }
}
