//! Takes an engine from the end of one solve to the start of the next, after the model has changed.

use std::sync::Arc;

use super::engine::Engine;
use super::form::Form;
use super::scaling::Scales;
use crate::model::{Basis, LinearProgram, Origins, Scaling};
use crate::sparse::{BitSet, Dense, Index, Position, Variable};

/// The steepest-edge weights with which the last run that pivoted has ended.
#[derive(Default)]
pub enum KeptWeights {
    #[default]
    None,
    /// That of each basic variable's row.
    Dual(Dense<Variable, f64>),
    /// That of each nonbasic variable's edge, over these reference variables.
    Primal(Dense<Variable, f64>, BitSet<Variable>),
}

impl Engine {
    /// Takes over the costs and bounds of a program that has the same matrix.
    pub fn reload(&mut self, program: &LinearProgram, scaling: Scaling) {
        let Self { form, vertex, tableau, .. } = self;
        if scaling == Scaling::On {
            Arc::make_mut(form).scales.normalise(program);
        }
        Arc::make_mut(form).load_numbers(program);
        let mut has_other_movers = false;
        for variable in vertex.variables() {
            let (lower, upper) = (form.lower[variable], form.upper[variable]);
            if (lower, upper) == (vertex.lower[variable], vertex.upper[variable]) {
                continue;
            }
            let could_move = vertex.can_move(variable);
            vertex.set_bounds(variable, lower, upper);
            if could_move {
                vertex.rest(variable, vertex.side(variable));
            } else if !vertex.is_basic(variable) {
                vertex.rest_near(variable, vertex.value[variable]);
            }
            has_other_movers |= could_move != vertex.can_move(variable);
        }
        tableau.reset_counts();
        if has_other_movers {
            tableau.load_movable(form, vertex);
        }
        self.restore_costs();
    }

    /// An engine for a program with other rows or columns, at `basis`. Those that remain keep their
    /// scales and weights, and the factors are kept if the basis matrix is the same.
    pub fn rebuilt(self, program: &LinearProgram, basis: &Basis, origins: &Origins, scales: Scales) -> Self {
        let mut engine = Self::new(Form::new(program, scales), Some(basis), self.settings);
        let logical = |origin: &Option<usize>| origin.map(|row| self.form.structurals + row);
        let old_variables = origins.columns.iter().copied().chain(origins.rows.iter().map(logical));
        let mut successors = Dense::filled(self.form.variables(), None);
        for (old, new) in old_variables.zip(engine.vertex.variables()) {
            old.into_iter().for_each(|old| successors[Variable::new(old)] = Some(new));
        }
        let pairs = || self.vertex.variables().filter_map(|old| Some((old, successors[old]?)));
        let carried = |old_weights: &Dense<Variable, f64>| {
            let mut weights = Dense::filled(engine.form.variables(), 1.0);
            pairs().for_each(|(old, new)| weights[new] = old_weights[old]);
            weights
        };
        engine.weights = match &self.weights {
            KeptWeights::None => KeptWeights::None,
            KeptWeights::Dual(weights) => KeptWeights::Dual(carried(weights)),
            KeptWeights::Primal(weights, old_reference) => {
                let mut reference = BitSet::new(engine.form.variables());
                engine.vertex.variables().for_each(|variable| reference.set(variable, true));
                pairs().for_each(|(old, new)| reference.set(new, old_reference.contains(old)));
                KeptWeights::Primal(carried(weights), reference)
            }
        };
        let has_same_rows = origins.rows.iter().copied().eq((0..self.form.rows).map(Some));
        let basic: Option<Vec<_>> = self.vertex.basic.all().iter().map(|&old| successors[old]).collect();
        if let Some(basic) = basic.filter(|_| has_same_rows) {
            basic
                .into_iter()
                .zip(Position::first(self.form.rows))
                .for_each(|(new, at)| engine.vertex.seat(new, at));
            engine.tableau.adopt_factors(self.tableau);
            engine.tableau.load_movable(&engine.form, &engine.vertex);
        }
        engine
    }

    pub fn scales(&self) -> &Scales {
        &self.form.scales
    }
}
