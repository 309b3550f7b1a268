//! What the primal and the dual simplex work on, and hand to each other.

use std::sync::Arc;

use super::basis_state::BasisState;
use super::perturbation::Perturbation;
use super::settings::Settings;
use super::tableau::Tableau;
use crate::lu::Factor;
use crate::model::{Basis, Monitor, Phase, Progress, Stop};
use crate::sparse::{BLOCK, Dense, Index, Row, Variable, set_bits};
use crate::threads::Threads;
use crate::transform::ScaledLp;

/// A scaled LP at one basis. Its methods bring the state and the tableau into step.
pub struct Workspace {
    pub lp: Arc<ScaledLp>,
    pub state: BasisState,
    pub tableau: Tableau,
    pub settings: Settings,
    pub(super) perturbation: Perturbation,
    /// How often a factorization has found the basis singular.
    pub(super) repairs: usize,
    residual: Dense<Row, f64>,
}

impl Workspace {
    /// Stands at `basis`, or at the logical one.
    pub fn new(lp: Arc<ScaledLp>, basis: Option<&Basis>, settings: Settings) -> Self {
        Self {
            state: basis.map_or_else(|| BasisState::logical(&lp), |basis| BasisState::from_basis(&lp, basis)),
            tableau: Tableau::new(&lp, Factor::new(lp.rows, settings.update, settings.isa), settings.isa),
            settings,
            perturbation: Perturbation::new(settings.seed),
            repairs: 0,
            residual: Dense::zeros(lp.rows),
            lp,
        }
    }

    /// Lets its solves and factorizations use `threads`, or no longer if there are none.
    pub fn use_threads(&mut self, threads: &Threads) {
        self.tableau.use_threads(threads);
    }

    /// Frees the factors and the rows of the matrix. Both have to be made anew before any other use.
    pub fn rest(&mut self) {
        self.tableau.movable.release();
        self.tableau.factors.lu.release();
    }

    pub fn work(&self) -> u64 {
        self.tableau.work()
    }

    /// Computes the values and reduced costs of the basis, after factorizing it if that is still to do.
    pub fn evaluate(&mut self, monitor: &mut Monitor<'_>) {
        if !self.tableau.factors.is_factorized() {
            self.tableau.movable.load(&self.lp, &self.state);
            self.factorize(monitor);
        }
        self.compute_basic_values();
        self.compute_reduced_costs();
    }

    /// Factorizes the basis, and mends it if it is singular.
    pub fn factorize(&mut self, monitor: &mut Monitor<'_>) {
        let repairs = self.tableau.factors.factorize(&self.lp, &mut self.state);
        if repairs > 0 {
            self.repairs += repairs;
            self.tableau.movable.load(&self.lp, &self.state);
        }
        monitor.statistics.refactorizations += 1;
    }

    /// Goes back to an earlier `state`, and factorizes its basis.
    pub fn return_to(&mut self, state: BasisState, monitor: &mut Monitor<'_>) {
        self.state = state;
        self.tableau.movable.load(&self.lp, &self.state);
        self.factorize(monitor);
    }

    /// Computes the basic values from the nonbasic ones.
    pub fn compute_basic_values(&mut self) {
        self.state.basic_value.all_mut().fill(0.0);
        self.refine_basic_values();
    }

    /// Corrects the basic values by whatever the rows are off.
    pub fn refine_basic_values(&mut self) {
        let Self { lp, state, tableau, residual, .. } = self;
        residual.all_mut().fill(0.0);
        let nonbasic = state.variables().map(|variable| (variable, state.value[variable]));
        let basic = state.positions().map(|position| (state.basic[position], state.basic_value[position]));
        nonbasic.chain(basic).filter(|&(_, value)| value != 0.0).for_each(|(variable, value)| {
            lp.columns.get(variable.get()).add_to(-value, residual.all_mut());
        });
        tableau
            .factors
            .solve(Row::first(lp.rows).map(|row| (row, residual[row])).filter(|&(_, value)| value != 0.0));
        tableau.factors.solution.iter().for_each(|(position, change)| state.basic_value[position] += change);
        tableau.charge(2 * lp.variables() + 4 * lp.rows);
    }

    /// Computes the duals, into the factors' `multipliers`, and from them the reduced costs of the variables that can move.
    pub fn compute_reduced_costs(&mut self) {
        let Self { lp, state, tableau, .. } = self;
        let costs = state.positions().map(|position| (position, state.cost[state.basic[position]]));
        tableau.factors.solve_transposed(costs.filter(|&(_, cost)| cost != 0.0));
        tableau.price_multipliers(lp);
        state.reduced_cost.all_mut().copy_from_slice(state.cost.all());
        tableau.passes.add_multiple(-1.0, tableau.prices.view(), &mut state.reduced_cost);
        tableau.charge(lp.variables() + 2 * lp.rows);
        if tableau.movable.is_shortlisted() {
            for block in state.blocks() {
                let movers = state.can_rise.words()[block] | state.can_fall.words()[block];
                for bit in set_bits(movers & !tableau.movable.members.words()[block]) {
                    let variable = Variable::new(block * BLOCK + bit);
                    state.reduced_cost[variable] -= lp.dot(variable, tableau.factors.multipliers.values());
                }
            }
            tableau.charge(lp.entries + 4 * lp.variables());
        }
    }

    /// Undoes every perturbation and shift of the costs.
    pub fn restore_costs(&mut self) {
        self.state.cost.all_mut().copy_from_slice(self.lp.cost.all());
    }

    /// Undoes every perturbation and shift of the bounds, and puts the nonbasic variables on them.
    pub fn restore_bounds(&mut self) {
        let Self { lp, state, .. } = self;
        if state.lower.all() == lp.lower.all() && state.upper.all() == lp.upper.all() {
            return state.return_to_bounds();
        }
        let is_fixed =
            |lower: &Dense<Variable, f64>, upper: &Dense<Variable, f64>, at| lower[at] == upper[at];
        let changes_movers = state
            .variables()
            .any(|at| is_fixed(&lp.lower, &lp.upper, at) != is_fixed(&state.lower, &state.upper, at));
        state.replace_bounds(|variable, _| (lp.lower[variable], lp.upper[variable]));
        if changes_movers {
            self.tableau.movable.load(lp, state);
        }
    }

    pub fn is_primal_feasible(&self) -> bool {
        self.state.primal_infeasibility(self.settings.primal_tolerance) == 0.0
    }

    /// How many basic variables are outside their bounds.
    pub fn infeasible_rows(&self) -> usize {
        self.state
            .positions()
            .filter(|&at| self.state.primal_violation(at) > self.settings.primal_tolerance)
            .count()
    }

    pub fn is_dual_feasible(&self) -> bool {
        self.state.dual_violators(&self.settings).next().is_none()
    }

    /// Asks the monitor whether another iteration of `phase` may begin.
    #[inline]
    pub fn admit(&self, phase: Phase, monitor: &mut Monitor<'_>) -> Result<(), Stop> {
        let Self { lp, state, settings, .. } = self;
        monitor.admit(self.tableau.work(), lp.variables(), |iterations| {
            let objective: f64 =
                state.variables().map(|variable| lp.cost[variable] * state.value_of(variable)).sum();
            Progress {
                iterations,
                phase,
                objective: lp.objective_factor * objective + lp.constant,
                primal_infeasibility: state.primal_infeasibility(settings.primal_tolerance),
                dual_infeasibility: state.dual_infeasibility(settings.dual_tolerance),
            }
        })
    }
}
