//! The choice of the entering variable.

use crate::profile::Task;
use crate::simplex::anti_cycling::TieRule;
use crate::simplex::basis_state::BasisState;
use crate::simplex::pricer::{Candidates, Pricer, Rule};
use crate::simplex::resume::KeptWeights;
use crate::simplex::settings::Role;
use crate::simplex::tableau::Tableau;
use crate::simplex::view::View;
use crate::simplex::workspace::Workspace;
use crate::sparse::{BitSet, Dense, Index, Position, Row, Variable, WorkVector};

/// An edge can miss the reference variables altogether; its weight still has to be positive.
const LEAST_REFERENCE_WEIGHT: f64 = 1e-4;

/// A finish goes over to steepest edge at a column with this many nonzeros. Devex can take several times the pivots
/// where edges are so long, and hardly more where they are short.
const LONG_EDGE: usize = 3000;

/// A solve with fewer nonzeros is over before its data could move to another core.
const LEAST_SHARED_NONZEROS: usize = 500;

/// A nonbasic variable whose move lowers the objective.
#[derive(Clone, Copy)]
pub struct Entering {
    pub variable: Variable,
    /// +1 if it rises, −1 if it falls.
    pub direction: f64,
}

/// The range in which each variable's reduced cost offers no gain.
struct FeasibleCosts {
    lower: Dense<Variable, f64>,
    upper: Dense<Variable, f64>,
}

impl FeasibleCosts {
    fn follow(&mut self, variable: Variable, state: &BasisState) {
        self.lower[variable] = if state.can_rise.contains(variable) { 0.0 } else { f64::NEG_INFINITY };
        self.upper[variable] = if state.can_fall.contains(variable) { 0.0 } else { f64::INFINITY };
    }

    fn follow_all(&mut self, state: &BasisState) {
        state.can_rise.select([f64::NEG_INFINITY, 0.0], self.lower.all_mut());
        state.can_fall.select([f64::INFINITY, 0.0], self.upper.all_mut());
    }

    fn candidates<'a>(&'a self, state: &'a BasisState) -> Candidates<'a, Variable> {
        Candidates { values: &state.reduced_cost, lower: &self.lower, upper: &self.upper }
    }
}

/// Weighs each reduced cost by the length of its edge, measured over a set of reference variables.
pub struct PrimalPricing {
    pricer: Pricer<Variable>,
    feasible: FeasibleCosts,
    reference: BitSet<Variable>,
    chosen_weight: f64,
    /// Whether Devex is to give way to steepest edge at a [`LONG_EDGE`].
    may_sharpen: bool,
    /// The multipliers whose prices are the inner products of each edge with the chosen one.
    edge_multipliers: WorkVector<Row>,
}

impl PrimalPricing {
    /// At the logical basis the edges are the columns, so steepest edge starts with all variables as
    /// its reference. Elsewhere that would take a solve for each column, and it starts as Devex
    /// does, from the nonbasic ones.
    pub fn new(role: Role, workspace: &Workspace) -> Self {
        let Workspace { lp, state, settings, .. } = workspace;
        let (rule, variables) = (settings.pricing_rule(role), lp.variables());
        let mut pricing = Self {
            pricer: Pricer::new(rule, variables, settings.dual_tolerance, workspace.tableau.passes.clone()),
            feasible: FeasibleCosts { lower: Dense::zeros(variables), upper: Dense::zeros(variables) },
            reference: BitSet::new(variables),
            chosen_weight: 1.0,
            may_sharpen: settings.may_sharpen_pricing(role),
            edge_multipliers: WorkVector::new(lp.rows),
        };
        pricing.reset_reference(state);
        if rule == Rule::SteepestEdge && state.is_logical(lp) {
            state.basic.all().iter().for_each(|&variable| pricing.reference.set(variable, true));
            for variable in Variable::first(lp.structurals) {
                pricing.pricer.weights[variable] += lp.column(variable, 1.0).map(|(_, a)| a * a).sum::<f64>();
            }
        }
        pricing
    }

    /// Starts from the weights that were `kept`, if any.
    pub fn recall_weights(&mut self, kept: &KeptWeights) {
        if let KeptWeights::Primal(kept, reference) = kept {
            self.pricer.weights.all_mut().copy_from_slice(kept.all());
            self.reference.clone_from(reference);
        }
    }

    /// The weights, if they are worth keeping.
    pub fn into_weights(mut self) -> Option<KeptWeights> {
        self.pricer.recall_deferred();
        (self.pricer.rule == Rule::SteepestEdge)
            .then_some(KeptWeights::Primal(self.pricer.weights, self.reference))
    }

    /// Chooses the entering variable and computes its column.
    pub fn choose_column(&mut self, workspace: &mut Workspace, ties: TieRule) -> Option<Entering> {
        let _timer = Task::Pricing.begin();
        let Workspace { lp, state, tableau, .. } = workspace;
        loop {
            let by_index = self.pricer.rule == Rule::Bland || ties == TieRule::Bland;
            let variable =
                if by_index { self.pricer.lowest(|variable| variable) } else { self.pricer.best() }?;
            tableau.compute_column(lp, variable);
            if self.may_sharpen && tableau.column.count() >= LONG_EDGE {
                self.pricer.rule = Rule::SteepestEdge;
            }
            if let Rule::SteepestEdge | Rule::Devex = self.pricer.rule {
                let counted = |(at, entry): (_, f64)| {
                    f64::from(self.reference.contains(state.basic[at])) * entry * entry
                };
                let weight = f64::from(self.reference.contains(variable))
                    + tableau.column.iter().map(counted).sum::<f64>();
                self.chosen_weight = weight.max(LEAST_REFERENCE_WEIGHT);
            }
            if self.pricer.rule != Rule::SteepestEdge
                || self.pricer.confirm(variable, self.chosen_weight, self.feasible.candidates(state))
            {
                return Some(Entering { variable, direction: -state.reduced_cost[variable].signum() });
            }
        }
    }

    /// Computes the row of the tableau at `position`, and beside it any prices that the weights need.
    pub fn compute_row(&mut self, position: Position, workspace: &mut Workspace) {
        if self.pricer.rule == Rule::SteepestEdge {
            self.solve_for_row_and_edge(position, workspace);
            workspace.tableau.compute_row_and_prices(&workspace.lp, &self.edge_multipliers);
        } else {
            workspace.tableau.compute_inverse_row(position);
            workspace.tableau.compute_row(&workspace.lp);
        }
    }

    fn solve_for_row_and_edge(
        &mut self,
        position: Position,
        Workspace { state, tableau, .. }: &mut Workspace,
    ) {
        let _timer = Task::Btran.begin();
        let Tableau { column, inverse_row, factors, passes, .. } = tableau;
        // The last row stands in for this one.
        let threads =
            passes.threads.only_if(column.count().min(inverse_row.count()) >= LEAST_SHARED_NONZEROS);
        let counted = column.iter().filter(|&(at, _)| self.reference.contains(state.basic[at]));
        factors.lu.solve_transposed_pair(
            (position, inverse_row),
            (counted, &mut self.edge_multipliers),
            &threads,
        );
    }

    /// Updates the weights for the pivot of `entering` at `position`, before the basis changes.
    pub fn update_weights(&mut self, entering: Variable, position: Position, workspace: &mut Workspace) {
        let _timer = Task::EdgeWeights.begin();
        let Workspace { state, tableau, .. } = workspace;
        let pivot = tableau.column[position];
        match self.pricer.rule {
            Rule::SteepestEdge => {
                let products = tableau.prices.view().values();
                self.pricer.update_steepest_edge(tableau.row.view(), products, pivot, self.chosen_weight);
            }
            Rule::Devex => {
                self.chosen_weight = self.chosen_weight.max(1.0);
                if self.pricer.has_drifted(entering, self.chosen_weight) {
                    self.reset_reference(state);
                    self.pricer.rescore_all(self.feasible.candidates(state));
                    self.chosen_weight = 1.0;
                }
                self.pricer.update_devex(tableau.row.view(), pivot, self.chosen_weight);
            }
            Rule::Dantzig | Rule::Bland => {}
        }
        self.pricer.set_reversed(state.basic[position], pivot, self.chosen_weight);
    }

    /// Takes note that a variable has entered, left, or moved to its other bound.
    pub fn follow(&mut self, variable: Variable, state: &BasisState) {
        self.feasible.follow(variable, state);
        self.pricer.rescore(variable, self.feasible.candidates(state));
    }

    pub fn rescore_along(&mut self, changes: View<'_, Variable>, state: &BasisState) {
        self.pricer.rescore_along(changes, self.feasible.candidates(state));
    }

    pub fn rescore_all(&mut self, state: &BasisState) {
        self.feasible.follow_all(state);
        self.pricer.rescore_all(self.feasible.candidates(state));
    }

    pub fn is_deferred(&self, variable: Variable) -> bool {
        self.pricer.is_deferred(variable)
    }

    pub fn defer(&mut self, variable: Variable, state: &BasisState) {
        self.pricer.defer(variable, self.feasible.candidates(state));
    }

    pub fn recall_deferred(&mut self) {
        self.pricer.recall_deferred();
    }

    fn reset_reference(&mut self, state: &BasisState) {
        self.reference.assign(state.position.all(), Option::is_none);
        self.pricer.weights.all_mut().fill(1.0);
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::model::{LinearProgram, Options, Pricing};
    use crate::simplex::Settings;
    use crate::transform::{ScaledLp, Scales};

    /// With the one column chosen, which has an entry in each of so many `rows`.
    fn at_first_choice(rows: usize, role: Role, pricing: Pricing) -> (PrimalPricing, Workspace) {
        let program = LinearProgram::from_dense(&[-1.0], &vec![(0.0, &[1.0][..], 1.0); rows]);
        let lp = Arc::new(ScaledLp::new(&program, Scales::identity(&program)));
        let mut workspace =
            Workspace::new(lp, None, Settings::new(&Options { pricing, ..Options::default() }));
        let Workspace { lp, state, tableau, .. } = &mut workspace;
        tableau.movable.load(lp, state);
        tableau.factors.factorize(lp, state);
        workspace.compute_reduced_costs();
        let mut pricing = PrimalPricing::new(role, &workspace);
        pricing.rescore_all(&workspace.state);
        assert!(pricing.choose_column(&mut workspace, TieRule::LargestPivot).is_some());
        (pricing, workspace)
    }

    #[test]
    fn a_finish_goes_over_to_steepest_edge_at_a_long_edge_unless_devex_is_named() {
        let rule = |rows, role, pricing| at_first_choice(rows, role, pricing).0.pricer.rule;
        assert_eq!(rule(LONG_EDGE, Role::Finish, Pricing::Auto), Rule::SteepestEdge);
        assert_eq!(rule(LONG_EDGE - 1, Role::Finish, Pricing::Auto), Rule::Devex);
        assert_eq!(rule(LONG_EDGE, Role::CleanUp, Pricing::Auto), Rule::Devex);
        assert_eq!(rule(LONG_EDGE, Role::Finish, Pricing::Devex), Rule::Devex);
    }

    #[test]
    fn a_pivot_that_may_yet_be_refused_leaves_the_duals_alone() {
        let (mut pricing, mut workspace) = at_first_choice(3, Role::Main, Pricing::SteepestEdge);
        pricing.compute_row(Position::new(1), &mut workspace);
        assert_eq!((pricing.edge_multipliers.count(), workspace.tableau.factors.multipliers.count()), (3, 0));
    }
}
