//! Takes a workspace from the end of one solve to the start of the next, after the model has changed.

use std::sync::Arc;

use super::workspace::Workspace;
use crate::model::{LinearProgram, Origins, Scaling};
use crate::sparse::{BitSet, Dense, Index, Position, Variable, padded};

/// The steepest-edge weights with which the last run that pivoted has ended.
#[derive(Default)]
pub enum KeptWeights {
    #[default]
    None,
    /// That of each basic variable's row.
    Dual(Dense<Variable, f64>),
    /// That of each nonbasic variable's edge, over these reference variables. They are padded as the pricer's are.
    Primal(Dense<Variable, f64>, BitSet<Variable>),
}

/// Takes over the costs and bounds of a program that has the same matrix.
pub fn reload(workspace: &mut Workspace, program: &LinearProgram, scaling: Scaling) {
    let Workspace { lp, state, tableau, repairs, .. } = workspace;
    if scaling == Scaling::On {
        Arc::make_mut(lp).scales.normalise(program);
    }
    Arc::make_mut(lp).load_numbers(program);
    let mut has_other_movers = false;
    for variable in state.variables() {
        let (lower, upper) = (lp.lower[variable], lp.upper[variable]);
        if (lower, upper) == (state.lower[variable], state.upper[variable]) {
            continue;
        }
        let could_move = state.can_move(variable);
        state.set_bounds(variable, lower, upper);
        if could_move {
            state.rest(variable, state.side(variable));
        } else if !state.is_basic(variable) {
            state.rest_near(variable, state.value[variable]);
        }
        has_other_movers |= could_move != state.can_move(variable);
    }
    tableau.reset_work();
    *repairs = 0;
    if has_other_movers {
        tableau.movable.load(lp, state);
    }
    workspace.restore_costs();
}

/// Gives `new` the factors of `old` if the basis matrix is the same. Returns the `weights` for its variables.
pub fn carry_over(
    old: Workspace,
    weights: &KeptWeights,
    new: &mut Workspace,
    origins: &Origins,
) -> KeptWeights {
    let logical = |origin: &Option<usize>| origin.map(|row| old.lp.structurals + row);
    let old_variables = origins.columns.iter().copied().chain(origins.rows.iter().map(logical));
    let mut successors = Dense::filled(old.lp.variables(), None);
    for (origin, variable) in old_variables.zip(new.state.variables()) {
        origin.into_iter().for_each(|origin| successors[Variable::new(origin)] = Some(variable));
    }
    let pairs = || old.state.variables().filter_map(|origin| Some((origin, successors[origin]?)));
    let carried = |old_weights: &Dense<Variable, f64>| {
        let mut weights = Dense::filled(padded(new.lp.variables()), 1.0);
        pairs().for_each(|(origin, variable)| weights[variable] = old_weights[origin]);
        weights
    };
    let weights = match weights {
        KeptWeights::None => KeptWeights::None,
        KeptWeights::Dual(weights) => KeptWeights::Dual(carried(weights)),
        KeptWeights::Primal(weights, old_reference) => {
            let mut reference = BitSet::new(new.lp.variables());
            new.state.variables().for_each(|variable| reference.set(variable, true));
            pairs().for_each(|(origin, variable)| reference.set(variable, old_reference.contains(origin)));
            KeptWeights::Primal(carried(weights), reference)
        }
    };
    let has_same_rows = origins.rows.iter().copied().eq((0..old.lp.rows).map(Some));
    let basic: Option<Vec<_>> = old.state.basic.all().iter().map(|&origin| successors[origin]).collect();
    if let Some(basic) = basic.filter(|_| has_same_rows) {
        basic
            .into_iter()
            .zip(Position::first(old.lp.rows))
            .for_each(|(variable, at)| new.state.seat(variable, at));
        new.tableau.factors = old.tableau.factors;
        new.tableau.factors.lu.reset_work();
        new.tableau.movable.load(&new.lp, &new.state);
    }
    weights
}
