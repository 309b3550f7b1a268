//! A primal-dual point strictly within the signs, and how far it is from optimal.
//!
//! Each finite bound has a slack and a multiplier, both positive. The values need not agree with the slacks, nor satisfy the
//! rows, until the end. A fixed variable has neither, and never moves.

use super::accuracy::Regularisation;
use super::newton::NewtonSystem;
use super::products::Products;
use crate::model::{InteriorProgress, Side, largest_size};
use crate::sparse::{Index, Variable};
use crate::threads::{Run, Runs, Threads};
use crate::transform::ScaledLp;

/// A pass takes as long for a bound as for this many entries of a matrix.
const BOUND_COST: usize = 2;

/// One finite bound of a variable that is not fixed.
#[derive(Clone, Copy)]
pub struct Bound {
    variable: u32,
    /// 1 for a lower bound, and −1 for an upper.
    sign: f32,
}

impl Bound {
    #[inline]
    pub fn variable(self) -> usize {
        self.variable as usize
    }

    #[inline]
    pub fn sign(self) -> f64 {
        self.sign.into()
    }

    #[inline]
    pub fn value(self, lp: &ScaledLp) -> f64 {
        let bounds = if self.sign > 0.0 { &lp.lower } else { &lp.upper };
        bounds.all()[self.variable()]
    }
}

/// A point, or a direction.
#[derive(Clone)]
pub struct Vectors {
    /// For each variable.
    pub values: Vec<f64>,
    /// For each row.
    pub duals: Vec<f64>,
    /// For each bound.
    pub slacks: Vec<f64>,
    pub multipliers: Vec<f64>,
}

pub struct Iterate {
    pub bounds: Vec<Bound>,
    /// Their places are their variables.
    pub runs: Runs,
    pub point: Vectors,
    /// What a full step has to make up: in the rows, the reduced costs, and the slacks.
    pub row_residuals: Vec<f64>,
    pub cost_residuals: Vec<f64>,
    pub slack_residuals: Vec<f64>,
    pub measures: Measures,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Measures {
    pub primal_objective: f64,
    pub dual_objective: f64,
    /// The sum of each slack times its multiplier.
    pub complementarity: f64,
    /// The largest residuals, and the sizes that they are held against.
    pub primal_residual: f64,
    pub dual_residual: f64,
    pub primal_size: f64,
    pub dual_size: f64,
}

impl Measures {
    pub fn gap(&self) -> f64 {
        let difference = (self.primal_objective - self.dual_objective).abs();
        difference.max(self.complementarity)
            / (1.0 + self.primal_objective.abs().min(self.dual_objective.abs()))
    }

    /// The largest relative error. It is infinite if a number has overflowed.
    pub fn error(&self) -> f64 {
        let is_finite = (self.primal_objective + self.dual_objective + self.complementarity).is_finite();
        let residual = (self.primal_residual / self.primal_size).max(self.dual_residual / self.dual_size);
        if is_finite { residual.max(self.gap()) } else { f64::INFINITY }
    }

    /// The measures of two parts of the variables together.
    fn joined(self, other: Self) -> Self {
        Self {
            primal_objective: self.primal_objective + other.primal_objective,
            dual_objective: self.dual_objective + other.dual_objective,
            complementarity: self.complementarity + other.complementarity,
            primal_residual: self.primal_residual.max(other.primal_residual),
            dual_residual: self.dual_residual.max(other.dual_residual),
            primal_size: self.primal_size.max(other.primal_size),
            dual_size: self.dual_size.max(other.dual_size),
        }
    }

    pub fn progress(&self, lp: &ScaledLp, iterations: u64) -> InteriorProgress {
        InteriorProgress {
            iterations,
            primal_objective: lp.objective_factor * self.primal_objective + lp.constant,
            dual_objective: lp.objective_factor * self.dual_objective + lp.constant,
            primal_residual: self.primal_residual / self.primal_size,
            dual_residual: self.dual_residual / self.dual_size,
            gap: self.gap(),
        }
    }
}

impl Iterate {
    /// All zeros.
    pub fn new(lp: &ScaledLp, threads: &Threads) -> Self {
        let bounds_of = |at: Variable| {
            let bound = move |side: Side| Bound { variable: at.get() as u32, sign: -side.outward() as f32 };
            Side::BOTH
                .map(bound)
                .into_iter()
                .filter(move |bound| !lp.is_fixed(at) && bound.value(lp).is_finite())
        };
        let bounds: Vec<_> = Variable::first(lp.variables()).flat_map(bounds_of).collect();
        let zeros = |count| vec![0.0; count];
        Self {
            point: Vectors {
                values: zeros(lp.variables()),
                duals: zeros(lp.rows),
                slacks: zeros(bounds.len()),
                multipliers: zeros(bounds.len()),
            },
            row_residuals: zeros(lp.rows),
            cost_residuals: zeros(lp.variables()),
            slack_residuals: zeros(bounds.len()),
            runs: Runs::new(
                bounds.iter().map(|bound| (bound.variable(), BOUND_COST)),
                lp.variables(),
                threads,
            ),
            bounds,
            measures: Measures::default(),
        }
    }

    /// Computes the residuals.
    pub fn measure(&mut self, lp: &ScaledLp, products: &mut Products) -> Measures {
        let Self { bounds, runs, point, row_residuals, cost_residuals, slack_residuals, .. } = self;
        let (Vectors { values, duals, slacks, multipliers }, costs) = (&*point, lp.cost.all());
        row_residuals.fill(0.0);
        runs.share(runs.by_place(cost_residuals), |run, own| own.numbers.copy_from_slice(&costs[run.places]));
        products.subtract(lp, (values, duals), row_residuals, cost_residuals);
        let parts = runs.by_place(cost_residuals).zip(runs.by_item(slack_residuals));
        let measures = runs.fold(
            parts,
            |Run { items, places }, (mut cost_residuals, slack_residuals)| {
                let mut measures = Measures::default();
                for (at, residual) in places.clone().zip(&mut *cost_residuals.numbers) {
                    measures.primal_objective += costs[at] * values[at];
                    if lp.is_fixed(Variable::new(at)) {
                        measures.dual_objective += std::mem::take(residual) * values[at];
                    }
                }
                let pairs = slacks[items.clone()].iter().zip(&multipliers[items.clone()]);
                for ((bound, (slack, multiplier)), residual) in
                    bounds[items].iter().zip(pairs).zip(&mut *slack_residuals)
                {
                    *residual = bound.sign() * (values[bound.variable()] - bound.value(lp)) - slack;
                    // The slack of a far bound cannot hold the digits of a value.
                    if residual.abs() <= 4.0 * f64::EPSILON * slack {
                        *residual = 0.0;
                    }
                    cost_residuals[bound.variable()] -= bound.sign() * multiplier;
                    measures.dual_objective += bound.sign() * bound.value(lp) * multiplier;
                    measures.complementarity += slack * multiplier;
                }
                Measures {
                    primal_residual: largest_size(slack_residuals),
                    dual_residual: largest_size(cost_residuals.numbers),
                    primal_size: 1.0 + largest_size(&values[places.clone()]),
                    dual_size: 1.0 + largest_size(&costs[places]),
                    ..measures
                }
            },
            Measures::joined,
        );
        self.measures = Measures {
            primal_residual: largest_size(row_residuals).max(measures.primal_residual),
            ..measures
        };
        self.measures
    }

    /// Gives `system` the weights of this point.
    pub fn weigh(&self, lp: &ScaledLp, regularisation: &Regularisation, system: &mut NewtonSystem) {
        (system.regularisation, system.inflation) = (regularisation.dual(), regularisation.inflation());
        let Vectors { slacks, multipliers, .. } = &self.point;
        self.runs.share(self.runs.by_place(&mut system.weights), |run, mut weights| {
            weights.numbers.fill(regularisation.primal());
            run.items.for_each(|at| weights[self.bounds[at].variable()] += multipliers[at] / slacks[at]);
            for (at, weight) in run.places.zip(weights.numbers) {
                *weight = if lp.is_fixed(Variable::new(at)) { 0.0 } else { weight.recip() };
            }
        });
    }
}
