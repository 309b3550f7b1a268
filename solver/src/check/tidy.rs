//! Clears a vector of the noise that stands where it should be zero.
//!
//! In a sum of nothing else, noise is as large as the terms, and the check cannot tell it from a true
//! error in small units. So every tiny entry is set to zero, and comes back if some sum needs it. None of
//! this is trusted: the result is checked like any other vector.

use super::{Checker, NOISE, Point, Prices, ROUNDING};
use crate::model::{LinearProgram, Place, Side, largest_size};
use crate::precise::{PreciseVector, Sum};

/// An entry under this share of the largest may be noise.
const TINY: f64 = 1e-12;

/// An entry comes back if its term is this share of what a sum is off. That leaves noise where it is.
const LEAST_HELP: f64 = 1e-4;

/// An entry that comes back can call for others. A chain longer than this is left to refinement.
const MOST_PASSES: usize = 100;

/// A lower and an upper limit.
type Limits = (f64, f64);

const ANY: Limits = (f64::NEG_INFINITY, f64::INFINITY);

impl Checker<'_> {
    /// The point of `values` without their noise, which keeps each row that has a dual on its bound.
    pub fn tidy_values(&self, values: &PreciseVector, duals: &[f64]) -> Point {
        let program = self.program;
        let limits = |place| match place {
            Place::Row(row) if duals[row] != 0.0 => {
                let bound = program.bound(place, Side::facing(-program.sense.sign() * duals[row]));
                (bound, bound)
            }
            _ => program.bounds(place),
        };
        tidy_columns(program, values, limits, |terms| leeway(terms, self.tolerances.feasibility))
    }

    pub fn tidy_ray(&self, ray: &PreciseVector) -> PreciseVector {
        let limits = |place| match place {
            Place::Column(_) => ANY,
            Place::Row(_) => signs(-1.0, |side| self.program.bound(place, side).is_infinite()),
        };
        tidy_columns(self.program, ray, limits, |terms| ROUNDING * terms).values
    }

    /// The prices of `duals` without their noise, which keep each reduced cost to the sign that `values` ask for.
    pub fn tidy_duals(&self, duals: &PreciseVector, values: &PreciseVector) -> Prices {
        let program = self.program;
        let may_press = |place, side| match place {
            Place::Column(column) => values.rounded()[column] == program.bound(place, side),
            Place::Row(_) => program.bound(place, side).is_finite(),
        };
        let limits = |place| signs(program.sense.sign(), |side| may_press(place, side));
        tidy_rows(
            program,
            duals,
            |column| program.cost[column],
            limits,
            |terms| leeway(terms, self.tolerances.optimality),
        )
    }

    pub fn tidy_farkas(&self, farkas: &PreciseVector) -> PreciseVector {
        let limits = |place| match place {
            Place::Column(_) => signs(1.0, |side| self.program.bound(place, side).is_finite()),
            Place::Row(_) => ANY,
        };
        tidy_rows(self.program, farkas, |_| 0.0, limits, |terms| ROUNDING * terms).duals
    }
}

/// How far a sum of these `terms` may be off and still pass the check.
#[inline]
fn leeway(terms: f64, tolerance: f64) -> f64 {
    (NOISE * terms).min(tolerance + ROUNDING * terms)
}

/// The limits of a dual, in the sense that has this `sign`. With −1 they are also those of a rate along a ray.
#[inline]
fn signs(sign: f64, may_press: impl Fn(Side) -> bool) -> Limits {
    let reach = |way: f64| if may_press(Side::facing(-sign * way)) { way * f64::INFINITY } else { 0.0 };
    (reach(-1.0), reach(1.0))
}

fn tidy_columns(
    program: &LinearProgram,
    vector: &PreciseVector,
    limits: impl Fn(Place) -> Limits,
    leeway: impl Fn(f64) -> f64 + Copy,
) -> Point {
    let (mut values, mut cleared) = cleared(vector, |column| limits(Place::Column(column)));
    for _ in 0..MOST_PASSES {
        let (point, before) = (Point::new(program, values), cleared.len());
        let is_needed = |column: usize| {
            program.entries(column).any(|(row, entry)| {
                let excess = excess(point.activities[row], limits(Place::Row(row)), leeway);
                excess.is_some_and(|excess| (entry * vector.rounded()[column]).abs() >= LEAST_HELP * excess)
            })
        };
        let needed: Vec<_> = cleared.extract_if(.., |&mut column| is_needed(column)).collect();
        if cleared.len() == before {
            return point;
        }
        values = point.values;
        needed.into_iter().for_each(|column| values.set(column, vector.get(column)));
    }
    Point::new(program, values)
}

fn tidy_rows(
    program: &LinearProgram,
    vector: &PreciseVector,
    cost: impl Fn(usize) -> f64 + Copy,
    limits: impl Fn(Place) -> Limits,
    leeway: impl Fn(f64) -> f64 + Copy,
) -> Prices {
    let (mut duals, cleared) = cleared(vector, |row| limits(Place::Row(row)));
    let mut is_cleared = vec![false; program.rows()];
    cleared.iter().for_each(|&row| is_cleared[row] = true);
    for _ in 0..if cleared.is_empty() { 0 } else { MOST_PASSES } {
        let (reduced_costs, mut has_changed) = (program.column_sums(cost, &duals), false);
        for (column, &sum) in reduced_costs.iter().enumerate() {
            let Some(excess) = excess(sum, limits(Place::Column(column)), leeway) else { continue };
            for (row, entry) in program.entries(column) {
                if is_cleared[row] && (entry * vector.rounded()[row]).abs() >= LEAST_HELP * excess {
                    duals.set(row, vector.get(row));
                    (is_cleared[row], has_changed) = (false, true);
                }
            }
        }
        if !has_changed {
            return Prices { duals, reduced_costs };
        }
    }
    Prices { reduced_costs: program.column_sums(cost, &duals), duals }
}

/// `vector` within its `limits` and without its tiny entries, and where those were.
fn cleared(vector: &PreciseVector, limits: impl Fn(usize) -> Limits) -> (PreciseVector, Vec<usize>) {
    let (mut tidy, mut cleared) = (vector.clone(), Vec::new());
    let tiny = TINY * largest_size(vector.rounded());
    for (index, &value) in vector.rounded().iter().enumerate() {
        let (lower, upper) = limits(index);
        if value < lower || value > upper {
            tidy.set(index, Sum::of(if value < lower { lower } else { upper }));
        } else if value != 0.0 && value.abs() <= tiny && lower <= 0.0 && 0.0 <= upper {
            // A value on a bound is there on purpose.
            if value != lower && value != upper {
                tidy.set(index, Sum::of(0.0));
                cleared.push(index);
            }
        }
    }
    (tidy, cleared)
}

/// How far a sum lies outside its limits, if that is more than the `leeway` for its terms.
#[inline]
fn excess(sum: Sum, (lower, upper): Limits, leeway: impl Fn(f64) -> f64) -> Option<f64> {
    Some((-sum.less(lower)).max(sum.less(upper))).filter(|&excess| excess > leeway(sum.size))
}
