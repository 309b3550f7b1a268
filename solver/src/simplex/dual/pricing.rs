//! The choice of the leaving variable.

use crate::model::{Phase, Side};
use crate::profile::Task;
use crate::simplex::anti_cycling::TieRule;
use crate::simplex::engine::Engine;
use crate::simplex::monitor::Monitor;
use crate::simplex::pricer::{Candidates, Pricer, Rule};
use crate::simplex::resume::KeptWeights;
use crate::simplex::tableau::Tableau;
use crate::simplex::vertex::Vertex;
use crate::simplex::view::View;
use crate::sparse::{BLOCK, BitSet, Dense, Index, Position, Variable, set_bits};

/// Exact starting weights are given up once they have cost this much work for each row. Rows of
/// the inverse are then dense, and it is cheaper to correct only the weights of those that get chosen.
const WEIGHT_WORK_PER_ROW: u64 = 2000;

/// The budget of one row in this many is advanced, so that a few dense rows at the start do not decide.
const WEIGHT_SAMPLE_RATIO: u64 = 50;

/// A basic variable that is to leave for the bound that it violates.
#[derive(Clone, Copy)]
pub struct Leaving {
    pub position: Position,
    pub variable: Variable,
    pub side: Side,
}

/// Weighs each basic variable's infeasibility by the length of its row of `B⁻¹`.
pub struct DualPricing {
    pricer: Pricer<Position>,
    /// The variables whose tableau entries Devex counts: those basic at its last reset.
    reference: BitSet<Variable>,
    /// The steepest-edge weight of the chosen row.
    chosen_weight: f64,
}

fn candidates(vertex: &Vertex) -> Candidates<'_, Position> {
    Candidates { values: &vertex.basic_value, lower: &vertex.basic_lower, upper: &vertex.basic_upper }
}

impl DualPricing {
    /// Unit weights, which are exact for the logical basis.
    pub fn new(rule: Rule, engine: &Engine) -> Self {
        let Engine { form, settings, .. } = engine;
        let pricer = Pricer::new(rule, form.rows, settings.primal_tolerance, settings.isa);
        let mut pricing = Self { pricer, reference: BitSet::new(form.variables()), chosen_weight: 1.0 };
        pricing.reset_reference(&engine.vertex);
        pricing
    }

    /// Computes steepest-edge weights for a basis other than the logical one, if that is cheap.
    pub fn compute_weights(&mut self, engine: &mut Engine, monitor: &mut Monitor<'_>) {
        let _timer = Task::EdgeWeights.begin();
        if self.pricer.rule != Rule::SteepestEdge || engine.vertex.is_logical(&engine.form) {
            return;
        }
        let (start, rows) = (engine.tableau.work(), engine.form.rows as u64);
        for (done, position) in (0..).zip(engine.vertex.positions()) {
            let is_too_dear =
                engine.tableau.work() - start > WEIGHT_WORK_PER_ROW * (done + rows / WEIGHT_SAMPLE_RATIO);
            if is_too_dear || engine.admit(Phase::DualTwo, monitor).is_err() {
                return self.pricer.weights.all_mut().fill(1.0);
            }
            engine.tableau.compute_inverse_row(position);
            self.pricer.weights[position] = engine.tableau.inverse_row.squared_norm();
        }
    }

    /// Starts from the weights that the engine has kept, if any. Others are corrected as they are chosen.
    pub fn recall_weights(&mut self, Engine { vertex, weights, .. }: &Engine) {
        if let KeptWeights::Dual(kept) = weights {
            vertex
                .positions()
                .for_each(|position| self.pricer.weights[position] = kept[vertex.basic[position]]);
        }
    }

    pub fn keep_weights(mut self, Engine { form, vertex, weights, .. }: &mut Engine) {
        if self.pricer.rule == Rule::SteepestEdge {
            self.pricer.recall_deferred();
            let mut kept = Dense::filled(form.variables(), 1.0);
            vertex
                .positions()
                .for_each(|position| kept[vertex.basic[position]] = self.pricer.weights[position]);
            *weights = KeptWeights::Dual(kept);
        }
    }

    /// Chooses the leaving variable and computes its row of `B⁻¹`.
    pub fn choose_row(&mut self, vertex: &Vertex, tableau: &mut Tableau, ties: TieRule) -> Option<Leaving> {
        let _timer = Task::Pricing.begin();
        loop {
            let by_index = self.pricer.rule == Rule::Bland || ties == TieRule::Bland;
            let position =
                if by_index { self.pricer.lowest(|at| vertex.basic[at]) } else { self.pricer.best() }?;
            tableau.compute_inverse_row(position);
            if self.pricer.rule == Rule::SteepestEdge {
                self.chosen_weight = tableau.inverse_row.squared_norm();
                if !self.pricer.confirm(position, self.chosen_weight, candidates(vertex)) {
                    continue;
                }
                tableau.anticipate_inverse_row_solve();
            }
            return Some(Leaving {
                position,
                variable: vertex.basic[position],
                side: vertex.violated_side(position),
            });
        }
    }

    /// Updates the weights for the pivot at `leaving`, before the basis changes.
    pub fn update_weights(&mut self, leaving: Leaving, vertex: &Vertex, tableau: &mut Tableau) {
        let _timer = Task::EdgeWeights.begin();
        let pivot = tableau.column[leaving.position];
        match self.pricer.rule {
            Rule::SteepestEdge => {
                tableau.solve_inverse_row();
                let products = tableau.solution.values();
                self.pricer.update_steepest_edge(
                    View::of(&tableau.column),
                    products,
                    pivot,
                    self.chosen_weight,
                );
            }
            Rule::Devex => {
                self.chosen_weight = self.reference_weight(leaving, vertex, tableau.row.view());
                if self.pricer.has_drifted(leaving.position, self.chosen_weight) {
                    self.reset_reference(vertex);
                    self.rescore_all(vertex);
                    self.chosen_weight = 1.0;
                }
                self.pricer.update_devex(View::of(&tableau.column), pivot, self.chosen_weight);
            }
            Rule::Dantzig | Rule::Bland => {}
        }
        self.pricer.set_reversed(leaving.position, pivot, self.chosen_weight);
    }

    pub fn weights(&mut self) -> &mut Dense<Position, f64> {
        &mut self.pricer.weights
    }

    pub fn rescore_along(&mut self, changes: View<'_, Position>, vertex: &Vertex) {
        self.pricer.rescore_along(changes, candidates(vertex));
    }

    pub fn rescore_all(&mut self, vertex: &Vertex) {
        self.pricer.rescore_all(candidates(vertex));
    }

    pub fn is_deferred(&self, position: Position) -> bool {
        self.pricer.is_deferred(position)
    }

    pub fn defer(&mut self, position: Position, vertex: &Vertex) {
        self.pricer.defer(position, candidates(vertex));
    }

    pub fn recall_deferred(&mut self) {
        self.pricer.recall_deferred();
    }

    fn reset_reference(&mut self, vertex: &Vertex) {
        self.reference.clear();
        vertex.basic.all().iter().for_each(|&variable| self.reference.set(variable, true));
        self.pricer.weights.all_mut().fill(1.0);
    }

    /// The squared length of the pivot row over the reference variables.
    fn reference_weight(&self, leaving: Leaving, vertex: &Vertex, row: View<'_, Variable>) -> f64 {
        let mut weight = f64::from(self.reference.contains(leaving.variable));
        match row {
            View::Sparse(row) => {
                let counted = row.iter().filter(|&(variable, _)| self.reference.contains(variable));
                counted.for_each(|(_, entry)| weight += entry * entry);
            }
            View::Dense(_) => {
                for (block, word) in self.reference.words().iter().enumerate() {
                    let counted = word & (vertex.can_rise.words()[block] | vertex.can_fall.words()[block]);
                    set_bits(counted)
                        .for_each(|bit| weight += row.at(Variable::new(block * BLOCK + bit)).powi(2));
                }
            }
        }
        weight.max(1.0)
    }
}
