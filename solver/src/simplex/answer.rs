//! The end of a simplex run, in terms of the unscaled model.

use super::engine::{Engine, Outcome};
use crate::model::{Answer, Claim};
use crate::sparse::{Dense, Index, Row, Variable};

impl Engine {
    /// The answer after [`optimize`](Self::optimize) has returned `outcome`.
    pub fn answer(&mut self, outcome: Outcome) -> Answer {
        let duals = self.refined_duals();
        let Self { form, vertex, .. } = self;
        for variable in vertex.variables() {
            if vertex.range(variable) == 0.0 {
                vertex.reduced_cost[variable] = form.cost[variable] - form.dot(variable, duals.all());
            }
        }
        let by_column = |value: &dyn Fn(Variable) -> f64| -> Vec<f64> {
            Variable::first(form.structurals)
                .zip(&form.scales.columns)
                .map(|(at, scale)| value(at) * scale)
                .collect()
        };
        let by_row = |values: &Dense<Row, f64>, factor: f64| -> Vec<f64> {
            // Adding zero turns −0 into 0.
            values
                .all()
                .iter()
                .zip(&form.scales.rows)
                .map(|(value, scale)| factor * value * scale + 0.0)
                .collect()
        };
        let claim = match outcome {
            Outcome::Optimal => Claim::Optimal,
            Outcome::Infeasible(multipliers) => Claim::Infeasible(by_row(&multipliers, 1.0)),
            Outcome::Unbounded(ray) => Claim::Unbounded(by_column(&|variable| ray[variable])),
            Outcome::Stopped(stop) => Claim::Stopped(stop.into()),
            Outcome::Overtaken(_) | Outcome::Beaten(_) | Outcome::Outlasted | Outcome::Stuck => Claim::Stuck,
        };
        let values = by_column(&|variable| vertex.value_of(variable));
        Answer { claim, values, duals: by_row(&duals, form.objective_factor), basis: vertex.to_basis(form) }
    }

    /// All the work that the engine has done.
    pub fn work(&self) -> u64 {
        self.tableau.work()
    }

    /// The duals of the last pricing, after one step of iterative refinement.
    fn refined_duals(&mut self) -> Dense<Row, f64> {
        let Self { form, vertex, tableau, .. } = self;
        let mut duals = Dense::<Row, f64>::from(tableau.multipliers.values().to_vec());
        let residual = |at| (at, form.cost[vertex.basic[at]] - form.dot(vertex.basic[at], duals.all()));
        tableau.solve_transposed(vertex.positions().map(residual).filter(|&(_, residual)| residual != 0.0));
        tableau.multipliers.iter().for_each(|(row, change)| duals[row] += change);
        Row::first(form.rows)
            .filter(|&row| vertex.is_basic(form.logical(row)))
            .for_each(|row| duals[row] = 0.0);
        duals
    }
}
