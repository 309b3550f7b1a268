//! The end of a simplex run, in terms of the unscaled model.

use super::workspace::Workspace;
use crate::model::{Answer, Claim};
use crate::sparse::{Dense, Index, Row, Variable};
use crate::transform::ScaledLp;

pub fn unscaled_answer(workspace: &mut Workspace, claim: Claim) -> Answer {
    let duals = refined_duals(workspace);
    let Workspace { lp, state, .. } = workspace;
    for variable in state.variables() {
        if state.range(variable) == 0.0 && !state.is_basic(variable) {
            state.reduced_cost[variable] = lp.cost[variable] - lp.dot(variable, duals.all());
        }
    }
    // Adding zero turns −0 into 0.
    let by_row = |values: &[f64], factor: f64| -> Vec<f64> {
        values.iter().zip(&lp.scales.rows).map(|(value, scale)| factor * value * scale + 0.0).collect()
    };
    Answer {
        claim: claim
            .mapped(|farkas| by_row(farkas, 1.0), |ray| by_column(lp, |variable| ray[variable.get()])),
        values: by_column(lp, |variable| state.value_of(variable)),
        duals: by_row(duals.all(), lp.objective_factor),
        basis: state.to_basis(lp),
    }
}

pub fn unscaled_response(
    Workspace { lp, state, tableau, .. }: &mut Workspace,
    row_changes: &[f64],
) -> Vec<f64> {
    let scaled = row_changes.iter().zip(&lp.scales.rows).map(|(change, scale)| change * scale);
    tableau.factors.solve(Row::first(lp.rows).zip(scaled).filter(|&(_, change)| change != 0.0));
    let mut changes = vec![0.0; lp.structurals];
    for (position, change) in tableau.factors.solution.iter() {
        let variable = state.basic[position].get();
        if let Some(scale) = lp.scales.columns.get(variable) {
            changes[variable] = change * scale;
        }
    }
    changes
}

fn by_column(lp: &ScaledLp, value: impl Fn(Variable) -> f64) -> Vec<f64> {
    Variable::first(lp.structurals).zip(&lp.scales.columns).map(|(at, scale)| value(at) * scale).collect()
}

/// The duals of the last pricing, after one step of iterative refinement.
fn refined_duals(Workspace { lp, state, tableau, .. }: &mut Workspace) -> Dense<Row, f64> {
    let mut duals = Dense::<Row, f64>::from(tableau.factors.multipliers.values().to_vec());
    let residual = |at| (at, lp.cost[state.basic[at]] - lp.dot(state.basic[at], duals.all()));
    tableau
        .factors
        .solve_transposed(state.positions().map(residual).filter(|&(_, residual)| residual != 0.0));
    tableau.factors.multipliers.iter().for_each(|(row, change)| duals[row] += change);
    Row::first(lp.rows).filter(|&row| state.is_basic(lp.logical(row))).for_each(|row| duals[row] = 0.0);
    duals
}
