//! One step: a predictor, correctors for as long as they lengthen it, refinement, and the step lengths.

use std::ops::Range;

use super::accuracy::{Allowance, Excess};
use super::iterate::{Iterate, Vectors};
use super::newton::NewtonSystem;
use crate::threads::Threads;
use crate::transform::ScaledLp;

/// The weights with which a corrector is tried, the primal and the dual part each for itself.
const WEIGHTS: [f64; 4] = [1.0, 0.7, 0.45, 0.2];

/// A further corrector aims at steps that are longer by this factor, and by this much more.
const AMBITION: (f64, f64) = (1.5, 0.1);

/// It pulls the products there to within this factor of the target.
const NEIGHBOURHOOD: f64 = 10.0;

/// Another follows only if it has lengthened the steps by this share, and they are shorter than this.
const LEAST_GAIN: f64 = 0.03;
const LONG_STEP: f64 = 0.9;

/// A step goes at least this share of the way to the boundary, and at most this.
const CAUTIOUS_SHARE: f64 = 0.9;
const BOLD_SHARE: f64 = 0.99999;

/// Refinement that has not succeeded by then is not converging.
const MOST_REFINEMENTS: usize = 3;

/// A number for the primal side and one for the dual.
#[derive(Clone, Copy, Debug)]
struct Both {
    primal: f64,
    dual: f64,
}

impl Both {
    const FULL: Self = Self { primal: 1.0, dual: 1.0 };

    fn of(threads: &Threads, primal: impl FnOnce() -> f64, dual: impl FnOnce() -> f64 + Send) -> Self {
        let (primal, dual) = threads.both(primal, dual);
        Self { primal, dual }
    }

    fn sum(self) -> f64 {
        self.primal + self.dual
    }
}

pub struct Search {
    direction: Vectors,
    correction: Vectors,
    inverse_slacks: Vec<f64>,
    inverse_multipliers: Vec<f64>,
    correctors: usize,
    /// One takes the primal side of a pass, and another the dual.
    threads: Threads,
}

impl Search {
    pub fn new(iterate: &Iterate, correctors: usize) -> Self {
        let (zeros, by_bound) = (&iterate.point, &iterate.point.slacks);
        Self {
            direction: zeros.clone(),
            correction: zeros.clone(),
            inverse_slacks: by_bound.clone(),
            inverse_multipliers: by_bound.clone(),
            correctors,
            threads: iterate.runs.threads().clone(),
        }
    }

    pub fn last_step(&self) -> &Vectors {
        &self.direction
    }

    pub fn scratch(&mut self) -> [&mut Vectors; 2] {
        [&mut self.direction, &mut self.correction]
    }

    /// Moves `iterate` along the direction that was found.
    pub fn step(&self, iterate: &mut Iterate) {
        let steps = self.step_lengths(&iterate.point);
        iterate.point.add(steps, &self.direction, &self.threads);
    }

    /// Finds a direction from `iterate`, for whose weights `system` has been factorized.
    pub fn find_direction(&mut self, lp: &ScaledLp, system: &mut NewtonSystem, iterate: &Iterate) -> Excess {
        let mut steps = self.predict(system, iterate);
        let (count, total) = (iterate.bounds.len().max(1) as f64, iterate.measures.complementarity);
        let target =
            (self.complementarity_after(steps, &iterate.point) / total).min(1.0).powi(3) * total / count;

        let Self { direction, correction, .. } = self;
        let second_order =
            direction.slacks.iter().zip(&direction.multipliers).map(|(slack, multiplier)| slack * multiplier);
        correction
            .multipliers
            .iter_mut()
            .zip(second_order)
            .for_each(|(change, product)| *change = target - product);
        let weights;
        (weights, steps) = self.correct(system, iterate);
        self.direction.add(weights, &self.correction, &self.threads);

        for _ in 0..self.correctors {
            if steps.primal.min(steps.dual) >= LONG_STEP {
                break;
            }
            self.aim_at_centre(steps, target, iterate);
            let (weights, longer) = self.correct(system, iterate);
            let keep = |weight: f64, new: f64, old: f64| if new > old { (weight, new) } else { (0.0, old) };
            let (primal, dual) = (
                keep(weights.primal, longer.primal, steps.primal),
                keep(weights.dual, longer.dual, steps.dual),
            );
            self.direction.add(Both { primal: primal.0, dual: dual.0 }, &self.correction, &self.threads);
            let before = std::mem::replace(&mut steps, Both { primal: primal.1, dual: dual.1 });
            if steps.sum() < (1.0 + LEAST_GAIN) * before.sum() {
                break;
            }
        }
        self.refine(lp, system, iterate)
    }

    /// The Newton direction to the optimum. Returns how far it can be followed.
    fn predict(&mut self, system: &mut NewtonSystem, iterate: &Iterate) -> Both {
        let (Self { direction, inverse_slacks, inverse_multipliers, threads, .. }, point) =
            (&mut *self, &iterate.point);
        let invert = |inverses: &mut [f64], numbers: &[f64]| {
            inverses.iter_mut().zip(numbers).for_each(|(inverse, number)| *inverse = number.recip());
        };
        threads.join(
            || invert(inverse_slacks, &point.slacks),
            || invert(inverse_multipliers, &point.multipliers),
        );
        direction.values.copy_from_slice(&iterate.cost_residuals);
        direction.duals.copy_from_slice(&iterate.row_residuals);
        let pairs = point.slacks.iter().zip(&point.multipliers).zip(&iterate.slack_residuals);
        for (change, ((slack, multiplier), residual)) in direction.multipliers.iter_mut().zip(pairs) {
            *change = -multiplier * (slack + residual);
        }
        direction.solve(system, iterate, inverse_slacks);
        direction
            .slacks
            .iter_mut()
            .zip(&iterate.slack_residuals)
            .for_each(|(change, residual)| *change += residual);
        let longest = |changes, inverses| steepest(changes, inverses).0.max(1.0).recip();
        Both::of(
            threads,
            || longest(&direction.slacks, inverse_slacks),
            || longest(&direction.multipliers, inverse_multipliers),
        )
    }

    /// Solves for the changes of the products that the correction holds. Returns its best weights, and the steps with them.
    fn correct(&mut self, system: &mut NewtonSystem, iterate: &Iterate) -> (Both, Both) {
        let Self { direction, correction, inverse_slacks, inverse_multipliers, .. } = self;
        correction.values.fill(0.0);
        correction.duals.fill(0.0);
        correction.solve(system, iterate, inverse_slacks);
        let (primal, dual) = self.threads.both(
            || best_weight(&direction.slacks, &correction.slacks, inverse_slacks),
            || best_weight(&direction.multipliers, &correction.multipliers, inverse_multipliers),
        );
        (Both { primal: primal.0, dual: dual.0 }, Both { primal: primal.1, dual: dual.1 })
    }

    /// Gondzio's corrector: asks to mend the products that would be outliers after longer steps.
    fn aim_at_centre(&mut self, steps: Both, target: f64, Iterate { runs, point, .. }: &Iterate) {
        let longer = |step: f64| (AMBITION.0 * step + AMBITION.1).min(1.0);
        let (low, high) = (target / NEIGHBOURHOOD, target * NEIGHBOURHOOD);
        let steps = Both { primal: longer(steps.primal), dual: longer(steps.dual) };
        runs.share(runs.by_item(&mut self.correction.multipliers), |bounds, changes| {
            for (change, product) in changes.iter_mut().zip(products(point, &self.direction, steps, bounds)) {
                *change = greater(low - product, 0.0) - lesser(greater(product - high, 0.0), high);
            }
        });
    }

    fn complementarity_after(&self, steps: Both, point: &Vectors) -> f64 {
        products(point, &self.direction, steps, 0..point.slacks.len()).sum::<f64>().max(0.0)
    }

    /// Removes what regularisation and rounding have left of the residuals, if that is enough to matter.
    fn refine(&mut self, lp: &ScaledLp, system: &mut NewtonSystem, iterate: &Iterate) -> Excess {
        let (Self { direction, correction, inverse_slacks, threads, .. }, allowance) =
            (self, Allowance::at(iterate));
        let (mut last_size, mut rounds) = (f64::INFINITY, 0);
        loop {
            correction.duals.copy_from_slice(&iterate.row_residuals);
            correction.values.copy_from_slice(&iterate.cost_residuals);
            system.products.subtract(
                lp,
                (&direction.values, &direction.duals),
                &mut correction.duals,
                &mut correction.values,
            );
            for (bound, change) in iterate.bounds.iter().zip(&direction.multipliers) {
                correction.values[bound.variable()] -= bound.sign() * change;
            }
            for (error, &weight) in correction.values.iter_mut().zip(&system.weights) {
                *error = if weight > 0.0 { *error } else { 0.0 };
            }
            let excess = allowance.judge(correction, &iterate.point);
            if excess.size() <= 1.0 || excess.size() >= 0.5 * last_size || rounds == MOST_REFINEMENTS {
                return excess;
            }
            (last_size, rounds) = (excess.size(), rounds + 1);
            correction.multipliers.fill(0.0);
            correction.solve(system, iterate, inverse_slacks);
            direction.add(Both::FULL, correction, threads);
        }
    }

    /// Mehrotra's rule: each side stops where its blocking pair has a tenth of the mean product that full steps would leave.
    fn step_lengths(&self, point: &Vectors) -> Both {
        let direction = &self.direction;
        let (primal, dual) = self.threads.both(
            || steepest(&direction.slacks, &self.inverse_slacks),
            || steepest(&direction.multipliers, &self.inverse_multipliers),
        );
        let full = Both { primal: primal.0.max(1.0).recip(), dual: dual.0.max(1.0).recip() };
        let wanted = (1.0 - CAUTIOUS_SHARE) * self.complementarity_after(full, point)
            / point.slacks.len().max(1) as f64;
        let length = |(rate, place): (f64, Option<usize>), product: &dyn Fn(usize) -> f64| match place {
            Some(place) => {
                (greater(1.0 - wanted / product(place), CAUTIOUS_SHARE).min(BOLD_SHARE) / rate).min(1.0)
            }
            None => 1.0,
        };
        Both {
            primal: length(primal, &|at| {
                point.slacks[at] * (point.multipliers[at] + full.dual * direction.multipliers[at]).max(0.0)
            }),
            dual: length(dual, &|at| {
                point.multipliers[at] * (point.slacks[at] + full.primal * direction.slacks[at]).max(0.0)
            }),
        }
    }
}

impl Vectors {
    fn add(&mut self, multiples: Both, other: &Self, threads: &Threads) {
        let add = |target: &mut [f64], multiple: f64, source: &[f64]| {
            if multiple != 0.0 {
                target.iter_mut().zip(source).for_each(|(target, source)| *target += multiple * source);
            }
        };
        threads.join(
            || {
                add(&mut self.values, multiples.primal, &other.values);
                add(&mut self.slacks, multiples.primal, &other.slacks);
            },
            || {
                add(&mut self.duals, multiples.dual, &other.duals);
                add(&mut self.multipliers, multiples.dual, &other.multipliers);
            },
        );
    }

    /// Turns right-hand sides into the direction that meets them: `values` holds those of the reduced costs, `duals`
    /// those of the rows, and `multipliers` the changes of the products.
    fn solve(&mut self, system: &mut NewtonSystem, iterate: &Iterate, inverse_slacks: &[f64]) {
        let Iterate { bounds, runs, point, .. } = iterate;
        runs.share(runs.by_place(&mut self.values), |run, mut values| {
            let changes = self.multipliers[run.clone()].iter().zip(&inverse_slacks[run.clone()]);
            for (bound, (change, inverse)) in bounds[run].iter().zip(changes) {
                values[bound.variable()] -= bound.sign() * change * inverse;
            }
        });
        system.solve(&mut self.values, &mut self.duals);
        let parts = runs.by_item(&mut self.slacks).zip(runs.by_item(&mut self.multipliers));
        runs.share(parts, |run, (slacks, changes)| {
            let at_point = point.multipliers[run.clone()].iter().zip(&inverse_slacks[run.clone()]);
            for ((bound, (slack, change)), (multiplier, inverse)) in
                bounds[run].iter().zip(slacks.iter_mut().zip(changes)).zip(at_point)
            {
                *slack = bound.sign() * self.values[bound.variable()];
                *change = (*change - multiplier * *slack) * inverse;
            }
        });
    }
}

/// The slack of each of these `bounds` times its multiplier, after these `steps`.
fn products(
    point: &Vectors,
    direction: &Vectors,
    steps: Both,
    bounds: Range<usize>,
) -> impl Iterator<Item = f64> {
    fn moved(numbers: &[f64], step: f64, changes: &[f64]) -> impl Iterator<Item = f64> {
        numbers.iter().zip(changes).map(move |(number, change)| number + step * change)
    }
    let slacks = moved(&point.slacks[bounds.clone()], steps.primal, &direction.slacks[bounds.clone()]);
    let multipliers = moved(&point.multipliers[bounds.clone()], steps.dual, &direction.multipliers[bounds]);
    slacks.zip(multipliers).map(|(slack, multiplier)| slack * multiplier)
}

/// The greatest share of itself that a number loses in a full step, and which number that is.
fn steepest(changes: &[f64], inverses: &[f64]) -> (f64, Option<usize>) {
    let mut steepest = (0.0, None);
    for (place, (change, inverse)) in changes.iter().zip(inverses).enumerate() {
        if -change * inverse > steepest.0 {
            steepest = (-change * inverse, Some(place));
        }
    }
    steepest
}

/// The weight of `corrections` that allows the longest step, and that step.
fn best_weight(changes: &[f64], corrections: &[f64], inverses: &[f64]) -> (f64, f64) {
    let mut rates = [1.0; WEIGHTS.len()];
    for ((change, correction), inverse) in changes.iter().zip(corrections).zip(inverses) {
        let (base, slope) = (-change * inverse, -correction * inverse);
        rates
            .iter_mut()
            .zip(WEIGHTS)
            .for_each(|(rate, weight)| *rate = greater(*rate, base + weight * slope));
    }
    let best = (1..WEIGHTS.len()).fold(0, |best, next| if rates[next] < rates[best] { next } else { best });
    (WEIGHTS[best], rates[best].recip())
}

/// Unlike `max` and `min`, these are single instructions.
#[inline]
fn greater(left: f64, right: f64) -> f64 {
    if left > right { left } else { right }
}

#[inline]
fn lesser(left: f64, right: f64) -> f64 {
    if left < right { left } else { right }
}
