//! A primal-dual point strictly within the signs, and how far it is from optimal.
//!
//! Each finite bound has a slack and a multiplier, both positive. The values need not agree with the slacks, nor satisfy the
//! rows, until the end. A fixed variable has neither, and never moves.

use super::accuracy::Regularisation;
use super::newton::NewtonSystem;
use super::products::Products;
use crate::model::{InteriorProgress, Side, largest_size};
use crate::sparse::{Index, Variable};
use crate::threads::{Runs, Threads};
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
            runs: Runs::new(bounds.iter().map(|bound| (bound.variable(), BOUND_COST)), threads),
            bounds,
            measures: Measures::default(),
        }
    }

    /// Computes the residuals.
    pub fn measure(&mut self, lp: &ScaledLp, products: &mut Products) -> Measures {
        let Vectors { values, duals, slacks, multipliers } = &self.point;
        let mut measures = Measures::default();
        self.row_residuals.fill(0.0);
        self.cost_residuals.copy_from_slice(&lp.cost.all()[..lp.variables()]);
        products.subtract(lp, (values, duals), &mut self.row_residuals, &mut self.cost_residuals);
        for ((at, value), residual) in
            Variable::first(lp.variables()).zip(values).zip(&mut self.cost_residuals)
        {
            measures.primal_objective += lp.cost[at] * value;
            if lp.is_fixed(at) {
                measures.dual_objective += std::mem::take(residual) * value;
            }
        }
        let pairs = slacks.iter().zip(multipliers).zip(&mut self.slack_residuals);
        for (bound, ((slack, multiplier), residual)) in self.bounds.iter().zip(pairs) {
            *residual = bound.sign() * (values[bound.variable()] - bound.value(lp)) - slack;
            // The slack of a far bound cannot hold the digits of a value.
            if residual.abs() <= 4.0 * f64::EPSILON * slack {
                *residual = 0.0;
            }
            self.cost_residuals[bound.variable()] -= bound.sign() * multiplier;
            measures.dual_objective += bound.sign() * bound.value(lp) * multiplier;
            measures.complementarity += slack * multiplier;
        }
        self.measures = Measures {
            primal_residual: largest_size(&self.row_residuals).max(largest_size(&self.slack_residuals)),
            dual_residual: largest_size(&self.cost_residuals),
            primal_size: 1.0 + largest_size(values),
            dual_size: 1.0 + largest_size(lp.cost.all()),
            ..measures
        };
        self.measures
    }

    /// Gives `system` the weights of this point.
    pub fn weigh(&self, lp: &ScaledLp, regularisation: &Regularisation, system: &mut NewtonSystem) {
        (system.regularisation, system.inflation) = (regularisation.dual(), regularisation.inflation());
        system.weights.fill(regularisation.primal());
        let Vectors { slacks, multipliers, .. } = &self.point;
        self.runs.share(self.runs.by_place(&mut system.weights), |bounds, mut weights| {
            bounds.for_each(|at| weights[self.bounds[at].variable()] += multipliers[at] / slacks[at]);
        });
        for (at, weight) in Variable::first(lp.variables()).zip(&mut system.weights) {
            *weight = if lp.is_fixed(at) { 0.0 } else { weight.recip() };
        }
    }
}
