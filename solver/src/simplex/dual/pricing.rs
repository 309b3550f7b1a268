//! The choice of the leaving variable.

use crate::model::Monitor;
use crate::model::{Phase, Side};
use crate::profile::Task;
use crate::simplex::anti_cycling::TieRule;
use crate::simplex::basis_state::BasisState;
use crate::simplex::pricer::{Candidates, Pricer, Rule};
use crate::simplex::resume::KeptWeights;
use crate::simplex::view::View;
use crate::simplex::workspace::Workspace;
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

fn candidates(state: &BasisState) -> Candidates<'_, Position> {
    Candidates { values: &state.basic_value, lower: &state.basic_lower, upper: &state.basic_upper }
}

impl DualPricing {
    /// Unit weights, which are exact for the logical basis.
    pub fn new(rule: Rule, workspace: &Workspace) -> Self {
        let Workspace { lp, settings, .. } = workspace;
        let pricer = Pricer::new(rule, lp.rows, settings.primal_tolerance, workspace.tableau.passes.clone());
        let mut pricing = Self { pricer, reference: BitSet::new(lp.variables()), chosen_weight: 1.0 };
        pricing.reset_reference(&workspace.state);
        pricing
    }

    /// Computes steepest-edge weights for a basis other than the logical one, if that is cheap.
    pub fn compute_weights(&mut self, workspace: &mut Workspace, monitor: &mut Monitor<'_>) {
        let _timer = Task::EdgeWeights.begin();
        if self.pricer.rule != Rule::SteepestEdge || workspace.state.is_logical(&workspace.lp) {
            return;
        }
        let (start, rows) = (workspace.tableau.work(), workspace.lp.rows as u64);
        for (done, position) in (0..).zip(workspace.state.positions()) {
            let is_too_dear =
                workspace.tableau.work() - start > WEIGHT_WORK_PER_ROW * (done + rows / WEIGHT_SAMPLE_RATIO);
            if is_too_dear || workspace.admit(Phase::DualTwo, monitor).is_err() {
                return self.pricer.weights.all_mut().fill(1.0);
            }
            workspace.tableau.compute_inverse_row(position);
            self.pricer.weights[position] = workspace.tableau.inverse_row.squared_norm();
        }
    }

    /// Starts from the weights that were `kept`, if any. Others are corrected as they are chosen.
    pub fn recall_weights(&mut self, state: &BasisState, kept: &KeptWeights) {
        if let KeptWeights::Dual(kept) = kept {
            state
                .positions()
                .for_each(|position| self.pricer.weights[position] = kept[state.basic[position]]);
        }
    }

    /// The weights, if they are worth keeping.
    pub fn into_weights(mut self, Workspace { lp, state, .. }: &Workspace) -> Option<KeptWeights> {
        (self.pricer.rule == Rule::SteepestEdge).then(|| {
            self.pricer.recall_deferred();
            let mut kept = Dense::filled(lp.variables(), 1.0);
            state
                .positions()
                .for_each(|position| kept[state.basic[position]] = self.pricer.weights[position]);
            KeptWeights::Dual(kept)
        })
    }

    /// Chooses the leaving variable and computes its row of `B⁻¹`.
    pub fn choose_row(
        &mut self,
        Workspace { state, tableau, .. }: &mut Workspace,
        ties: TieRule,
    ) -> Option<Leaving> {
        let _timer = Task::Pricing.begin();
        loop {
            let by_index = self.pricer.rule == Rule::Bland || ties == TieRule::Bland;
            let position =
                if by_index { self.pricer.lowest(|at| state.basic[at]) } else { self.pricer.best() }?;
            tableau.compute_inverse_row(position);
            if self.pricer.rule == Rule::SteepestEdge {
                self.chosen_weight = tableau.inverse_row.squared_norm();
                if !self.pricer.confirm(position, self.chosen_weight, candidates(state)) {
                    continue;
                }
                tableau.edge_solve.begin(&tableau.inverse_row, &mut tableau.factors.lu);
            }
            return Some(Leaving {
                position,
                variable: state.basic[position],
                side: state.violated_side(position),
            });
        }
    }

    /// Updates the weights for the pivot at `leaving`, before the basis changes.
    pub fn update_weights(&mut self, leaving: Leaving, Workspace { state, tableau, .. }: &mut Workspace) {
        let _timer = Task::EdgeWeights.begin();
        let pivot = tableau.column[leaving.position];
        match self.pricer.rule {
            Rule::SteepestEdge => {
                tableau.edge_solve.finish(
                    &tableau.inverse_row,
                    tableau.column.indices(),
                    &mut tableau.factors,
                );
                let products = tableau.factors.solution.values();
                self.pricer.update_steepest_edge(
                    View::of(&tableau.column),
                    products,
                    pivot,
                    self.chosen_weight,
                );
            }
            Rule::Devex => {
                self.chosen_weight = self.reference_weight(leaving, state, tableau.row.view());
                if self.pricer.has_drifted(leaving.position, self.chosen_weight) {
                    self.reset_reference(state);
                    self.rescore_all(state);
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

    pub fn rescore_along(&mut self, changes: View<'_, Position>, state: &BasisState) {
        self.pricer.rescore_along(changes, candidates(state));
    }

    pub fn rescore_all(&mut self, state: &BasisState) {
        self.pricer.rescore_all(candidates(state));
    }

    pub fn is_deferred(&self, position: Position) -> bool {
        self.pricer.is_deferred(position)
    }

    pub fn defer(&mut self, position: Position, state: &BasisState) {
        self.pricer.defer(position, candidates(state));
    }

    pub fn recall_deferred(&mut self) {
        self.pricer.recall_deferred();
    }

    fn reset_reference(&mut self, state: &BasisState) {
        self.reference.clear();
        state.basic.all().iter().for_each(|&variable| self.reference.set(variable, true));
        self.pricer.weights.all_mut().fill(1.0);
    }

    /// The squared length of the pivot row over the reference variables.
    fn reference_weight(&self, leaving: Leaving, state: &BasisState, row: View<'_, Variable>) -> f64 {
        let mut weight = f64::from(self.reference.contains(leaving.variable));
        match row {
            View::Sparse(row) => {
                let counted = row.iter().filter(|&(variable, _)| self.reference.contains(variable));
                counted.for_each(|(_, entry)| weight += entry * entry);
            }
            View::Dense(_) => {
                for (block, word) in self.reference.words().iter().enumerate() {
                    let counted = word & (state.can_rise.words()[block] | state.can_fall.words()[block]);
                    set_bits(counted)
                        .for_each(|bit| weight += row.at(Variable::new(block * BLOCK + bit)).powi(2));
                }
            }
        }
        weight.max(1.0)
    }
}
