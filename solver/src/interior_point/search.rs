//! One step: a predictor, correctors for as long as they lengthen it, refinement, and the step lengths.

use std::ops::Range;

use super::accuracy::{Allowance, Excess};
use super::boundary::{Blocker, Rates, greater, lesser};
use super::iterate::{Iterate, Vectors};
use super::newton::NewtonSystem;
use crate::threads::{Run, Runs};
use crate::transform::ScaledLp;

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
        let steps = self.step_lengths(iterate);
        iterate.point.add(steps, &self.direction, &iterate.runs);
    }

    /// Finds a direction from `iterate`, for whose weights `system` has been factorized.
    pub fn find_direction(&mut self, lp: &ScaledLp, system: &mut NewtonSystem, iterate: &Iterate) -> Excess {
        let mut steps = self.predict(system, iterate);
        let (count, total) = (iterate.bounds.len().max(1) as f64, iterate.measures.complementarity);
        let target = (self.complementarity_after(steps, iterate) / total).min(1.0).powi(3) * total / count;

        self.aim_at_target(target, iterate);
        let weights;
        (weights, steps) = self.correct(system, iterate);
        self.direction.add(weights, &self.correction, &iterate.runs);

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
            self.direction.add(Both { primal: primal.0, dual: dual.0 }, &self.correction, &iterate.runs);
            let before = std::mem::replace(&mut steps, Both { primal: primal.1, dual: dual.1 });
            if steps.sum() < (1.0 + LEAST_GAIN) * before.sum() {
                break;
            }
        }
        self.refine(lp, system, iterate)
    }

    /// The Newton direction to the optimum. Returns how far it can be followed.
    fn predict(&mut self, system: &mut NewtonSystem, iterate: &Iterate) -> Both {
        let Self { direction, inverse_slacks, inverse_multipliers, .. } = self;
        let Iterate { runs, point, slack_residuals, .. } = iterate;
        let inverses = runs.by_item(inverse_slacks).zip(runs.by_item(inverse_multipliers));
        let right_sides = runs.by_place(&mut direction.values).zip(runs.by_item(&mut direction.multipliers));
        runs.share(inverses.zip(right_sides), |Run { items, places }, (inverses, (values, changes))| {
            let (slacks, multipliers) = (&point.slacks[items.clone()], &point.multipliers[items.clone()]);
            for (inverses, numbers) in [(inverses.0, slacks), (inverses.1, multipliers)] {
                inverses.iter_mut().zip(numbers).for_each(|(inverse, number)| *inverse = number.recip());
            }
            values.numbers.copy_from_slice(&iterate.cost_residuals[places]);
            let pairs = slacks.iter().zip(multipliers).zip(&slack_residuals[items]);
            for (change, ((slack, multiplier), residual)) in changes.iter_mut().zip(pairs) {
                *change = -multiplier * (slack + residual);
            }
        });
        direction.duals.copy_from_slice(&iterate.row_residuals);
        direction.solve(system, iterate, inverse_slacks);
        runs.share(runs.by_item(&mut direction.slacks), |run, changes| {
            add_multiple(changes, 1.0, &slack_residuals[run.items]);
        });
        let [primal, dual] = self.blockers(runs);
        Both { primal: primal.step(), dual: dual.step() }
    }

    /// Solves for the changes of the products that the correction holds. Returns its best weights, and the steps with them.
    fn correct(&mut self, system: &mut NewtonSystem, iterate: &Iterate) -> (Both, Both) {
        let (Self { direction, correction, inverse_slacks, inverse_multipliers, .. }, runs) =
            (self, &iterate.runs);
        runs.share(runs.by_place(&mut correction.values), |_, values| values.numbers.fill(0.0));
        correction.duals.fill(0.0);
        correction.solve(system, iterate, inverse_slacks);
        let sides = [
            [&direction.slacks, &correction.slacks, inverse_slacks],
            [&direction.multipliers, &correction.multipliers, inverse_multipliers],
        ];
        let rates = runs.survey(
            |run| sides.map(|side| Rates::of(side.map(|numbers| &numbers[run.items.clone()]))),
            |left, right| [0, 1].map(|side| left[side].joined(right[side])),
        );
        let [primal, dual] = rates.map(Rates::best);
        (Both { primal: primal.0, dual: dual.0 }, Both { primal: primal.1, dual: dual.1 })
    }

    /// Mehrotra's corrector: asks for products of `target`, with the predictor's second-order term made up for.
    fn aim_at_target(&mut self, target: f64, Iterate { runs, .. }: &Iterate) {
        let Vectors { slacks, multipliers, .. } = &self.direction;
        runs.share(runs.by_item(&mut self.correction.multipliers), |run, changes| {
            let pairs = slacks[run.items.clone()].iter().zip(&multipliers[run.items]);
            for (change, (slack, multiplier)) in changes.iter_mut().zip(pairs) {
                *change = target - slack * multiplier;
            }
        });
    }

    /// Gondzio's corrector: asks to mend the products that would be outliers after longer steps.
    fn aim_at_centre(&mut self, steps: Both, target: f64, Iterate { runs, point, .. }: &Iterate) {
        let longer = |step: f64| (AMBITION.0 * step + AMBITION.1).min(1.0);
        let (low, high) = (target / NEIGHBOURHOOD, target * NEIGHBOURHOOD);
        let steps = Both { primal: longer(steps.primal), dual: longer(steps.dual) };
        runs.share(runs.by_item(&mut self.correction.multipliers), |run, changes| {
            for (change, product) in
                changes.iter_mut().zip(products(point, &self.direction, steps, run.items))
            {
                *change = greater(low - product, 0.0) - lesser(greater(product - high, 0.0), high);
            }
        });
    }

    fn complementarity_after(&self, steps: Both, Iterate { runs, point, .. }: &Iterate) -> f64 {
        let sum = |run: Run| products(point, &self.direction, steps, run.items).sum::<f64>();
        runs.survey(sum, |left, right| left + right).max(0.0)
    }

    /// The slack and the multiplier that stop the direction first.
    fn blockers(&self, runs: &Runs) -> [Blocker; 2] {
        let Self { direction, inverse_slacks, inverse_multipliers, .. } = self;
        let sides = [(&direction.slacks, inverse_slacks), (&direction.multipliers, inverse_multipliers)];
        runs.survey(
            |run| sides.map(|(changes, inverses)| Blocker::among(run.items.clone(), changes, inverses)),
            |left, right| [0, 1].map(|side| left[side].or_steeper(right[side])),
        )
    }

    /// Removes what regularisation and rounding have left of the residuals, if that is enough to matter.
    fn refine(&mut self, lp: &ScaledLp, system: &mut NewtonSystem, iterate: &Iterate) -> Excess {
        let (allowance, mut last_size, mut rounds) = (Allowance::at(iterate), f64::INFINITY, 0);
        loop {
            self.find_errors(lp, system, iterate);
            let excess = allowance.judge(&self.correction, iterate);
            if excess.size() <= 1.0 || excess.size() >= 0.5 * last_size || rounds == MOST_REFINEMENTS {
                return excess;
            }
            (last_size, rounds) = (excess.size(), rounds + 1);
            let runs = &iterate.runs;
            runs.share(runs.by_item(&mut self.correction.multipliers), |_, changes| changes.fill(0.0));
            self.correction.solve(system, iterate, &self.inverse_slacks);
            self.direction.add(Both::FULL, &self.correction, runs);
        }
    }

    /// Gives the correction what a full step would leave of the residuals.
    fn find_errors(&mut self, lp: &ScaledLp, system: &mut NewtonSystem, iterate: &Iterate) {
        let (Self { direction, correction, .. }, Iterate { bounds, runs, .. }) = (self, iterate);
        correction.duals.copy_from_slice(&iterate.row_residuals);
        runs.share(runs.by_place(&mut correction.values), |run, errors| {
            errors.numbers.copy_from_slice(&iterate.cost_residuals[run.places]);
        });
        let moves = (&direction.values[..], &direction.duals[..]);
        system.products.subtract(lp, moves, &mut correction.duals, &mut correction.values);
        let weights = &system.weights;
        runs.share(runs.by_place(&mut correction.values), |Run { items, places }, mut errors| {
            for (bound, change) in bounds[items.clone()].iter().zip(&direction.multipliers[items]) {
                errors[bound.variable()] -= bound.sign() * change;
            }
            for (error, &weight) in errors.numbers.iter_mut().zip(&weights[places]) {
                *error = if weight > 0.0 { *error } else { 0.0 };
            }
        });
    }

    /// Mehrotra's rule: each side stops where its blocking pair has a tenth of the mean product that full steps would leave.
    fn step_lengths(&self, iterate: &Iterate) -> Both {
        let (direction, point) = (&self.direction, &iterate.point);
        let [primal, dual] = self.blockers(&iterate.runs);
        let full = Both { primal: primal.step(), dual: dual.step() };
        let wanted = (1.0 - CAUTIOUS_SHARE) * self.complementarity_after(full, iterate)
            / point.slacks.len().max(1) as f64;
        let length = |Blocker { rate, place }, product: &dyn Fn(usize) -> f64| match place {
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
    fn add(&mut self, multiples: Both, other: &Self, runs: &Runs) {
        let by_bound = runs.by_item(&mut self.slacks).zip(runs.by_item(&mut self.multipliers));
        runs.share(runs.by_place(&mut self.values).zip(by_bound), |run, (values, (slacks, multipliers))| {
            add_multiple(values.numbers, multiples.primal, &other.values[run.places]);
            add_multiple(slacks, multiples.primal, &other.slacks[run.items.clone()]);
            add_multiple(multipliers, multiples.dual, &other.multipliers[run.items]);
        });
        add_multiple(&mut self.duals, multiples.dual, &other.duals);
    }

    /// Turns right-hand sides into the direction that meets them: `values` holds those of the reduced costs, `duals`
    /// those of the rows, and `multipliers` the changes of the products.
    fn solve(&mut self, system: &mut NewtonSystem, iterate: &Iterate, inverse_slacks: &[f64]) {
        let Iterate { bounds, runs, point, .. } = iterate;
        runs.share(runs.by_place(&mut self.values), |Run { items: run, .. }, mut values| {
            let changes = self.multipliers[run.clone()].iter().zip(&inverse_slacks[run.clone()]);
            for (bound, (change, inverse)) in bounds[run].iter().zip(changes) {
                values[bound.variable()] -= bound.sign() * change * inverse;
            }
        });
        system.solve(&mut self.values, &mut self.duals);
        let parts = runs.by_item(&mut self.slacks).zip(runs.by_item(&mut self.multipliers));
        runs.share(parts, |Run { items: run, .. }, (slacks, changes)| {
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

fn add_multiple(target: &mut [f64], multiple: f64, source: &[f64]) {
    if multiple != 0.0 {
        target.iter_mut().zip(source).for_each(|(target, source)| *target += multiple * source);
    }
}
