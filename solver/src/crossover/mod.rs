//! From a point near the optimum to a basis near it.
//!
//! Bounds and costs are first shifted so that the point and its duals are exactly optimal. Each
//! nonbasic variable between its bounds is then pushed to a bound or into the basis, and each basic
//! variable with a reduced cost is pushed to zero or out of it. That gives an optimal basis of the
//! shifted model, which the simplex method finishes on the true one.
//!
//! [`cross_over`] is the entry point. The pushes are those of Megiddo (1991), in the form that Bixby and
//! Saltzman (1994) gave them.

#[cfg(test)]
mod tests;

use std::iter::repeat;

use crate::lu::Updated;
use crate::model::{Estimate, Monitor, Phase, Side, Stop};
use crate::profile::Task;
use crate::simplex::{
    BasisState, Breakpoint, Breakpoints, FactorizedBasis, PivotQuality, TieRule, View, Workspace,
    collect_along_column, collect_along_row,
};
use crate::sparse::{Dense, Index, Position, Row, Variable, scramble};
use crate::transform::ScaledLp;

/// The point is only approximate, so a push may overshoot this far for the sake of a large pivot.
const PUSH_TOLERANCE: f64 = 1e-6;

/// A push goes past a smaller pivot. The infeasibility that this leaves is less harm than an
/// ill-conditioned basis.
const LEAST_PIVOT: f64 = 1e-5;

/// A basis that magnifies an arbitrary vector by more than this is ill-conditioned.
const LARGEST_GROWTH: f64 = 1e5;

/// Where the approximate point has each variable.
struct Partition {
    /// The bound at which it rests; `None` if it is between them.
    sides: Dense<Variable, Option<Side>>,
    /// Zero unless it rests at a bound, and then of the sign that suits that bound.
    reduced_costs: Dense<Variable, f64>,
}

/// Gives `workspace` a basis that suits `point`, and computes its reduced costs.
pub fn cross_over(
    workspace: &mut Workspace,
    point: &Estimate,
    monitor: &mut Monitor<'_>,
) -> Result<(), Stop> {
    let _timer = Task::UpdateVectors.begin();
    workspace.state = BasisState::logical(&workspace.lp);
    workspace.factorize(monitor);
    let mut crossover = Crossover { workspace, monitor };
    let mut partition = crossover.adopt_point(point);
    let result = crossover.push_values(&mut partition);
    crossover.release_bounds(&partition);
    result.and_then(|()| crossover.push_reduced_costs(&partition))?;
    workspace.factorize(monitor);
    workspace.compute_reduced_costs();
    Ok(())
}

struct Crossover<'a, 'callback> {
    workspace: &'a mut Workspace,
    monitor: &'a mut Monitor<'callback>,
}

impl Crossover<'_, '_> {
    /// Gives every variable its true bounds back, and puts each nonbasic one on its side.
    fn release_bounds(&mut self, partition: &Partition) {
        let Workspace { lp, state, tableau, .. } = self.workspace;
        for variable in state.variables() {
            state.set_bounds(variable, lp.lower[variable], lp.upper[variable]);
            if !state.is_basic(variable) {
                state.rest(variable, partition.sides[variable].unwrap_or_default());
            }
        }
        tableau.movable.load(lp, state);
    }

    /// Gives the basis state the point, with each variable that is on a bound fixed where it is.
    fn adopt_point(&mut self, Estimate { values, duals }: &Estimate) -> Partition {
        let Workspace { lp, state, .. } = self.workspace;
        let mut partition = Partition {
            sides: Dense::filled(lp.variables(), None),
            reduced_costs: Dense::zeros(lp.variables()),
        };
        for (variable, &value) in Variable::first(lp.structurals).zip(values) {
            let is_on = |side: &Side| {
                side.outward() * (state.bound(variable, *side) - value)
                    <= Estimate::ON_BOUND * (1.0 + value.abs())
            };
            let side = Side::BOTH.into_iter().find(is_on);
            state.value[variable] = side.map_or(value, |side| state.bound(variable, side));
            let reduced_cost = lp.cost[variable] - lp.dot(variable, duals);
            partition.sides[variable] = side;
            partition.reduced_costs[variable] =
                if side == Some(Side::facing(-reduced_cost)) { reduced_cost } else { 0.0 };
        }
        self.workspace.compute_basic_values();
        let Workspace { lp, state, .. } = self.workspace;
        for (row, &dual) in Row::first(lp.rows).zip(duals) {
            let (variable, position) = (lp.logical(row), Position::new(row.get()));
            let violated = (state.primal_violation(position) >= 0.0).then(|| state.violated_side(position));
            partition.sides[variable] = if dual == 0.0 { violated } else { Some(Side::facing(-dual)) };
            partition.reduced_costs[variable] = dual;
        }
        for variable in state.variables().filter(|&variable| partition.sides[variable].is_some()) {
            let value = state.value_of(variable);
            state.set_bounds(variable, value, value);
            if !state.is_basic(variable) {
                state.rest(variable, Side::Lower);
            }
        }
        self.workspace.tableau.movable.load(lp, state);
        partition
    }

    fn push_values(&mut self, partition: &mut Partition) -> Result<(), Stop> {
        let mut breakpoints =
            Breakpoints::new(self.workspace.lp.rows + 1, PUSH_TOLERANCE, self.workspace.settings.isa);
        let state = &self.workspace.state;
        let mut interior: Vec<_> = state.variables().filter(|&at| partition.sides[at].is_none()).collect();
        // Those deepest inside go first, as they are the surest to belong in the basis.
        let depth = |&at: &Variable| match state.position[at] {
            Some(_) => f64::INFINITY,
            None => (state.value[at] - state.lower[at]).min(state.upper[at] - state.value[at]),
        };
        interior.sort_by(|left, right| depth(right).total_cmp(&depth(left)));
        self.seat_at_once(&interior);
        interior.retain(|&variable| !self.workspace.state.is_basic(variable));
        for variable in interior {
            self.workspace.admit(Phase::PrimalTwo, self.monitor)?;
            let (blocker, side) = self.push_value(variable, &mut breakpoints);
            partition.sides[blocker].get_or_insert(side);
        }
        Ok(())
    }

    /// Spares the pushes of the `interior` variables that make a well-conditioned basis, if they do.
    fn seat_at_once(&mut self, interior: &[Variable]) {
        let Workspace { lp, state, tableau, .. } = self.workspace;
        let Some(basic) = well_conditioned_basis(lp, interior, &mut tableau.factors) else {
            return self.workspace.factorize(self.monitor);
        };
        self.monitor.statistics.refactorizations += 1;
        for position in state.positions() {
            let leaving = state.basic[position];
            state.position[leaving] = None;
            state.rest(leaving, Side::Lower);
            state.value[leaving] = state.basic_value[position];
        }
        for (position, variable) in state.positions().zip(basic) {
            state.basic_value[position] = state.value[variable];
            state.seat(variable, position);
        }
        tableau.movable.load(lp, state);
    }

    /// Moves `variable` towards its nearest bound. Returns the variable that is stopped, and where.
    fn push_value(
        &mut self,
        variable: Variable,
        breakpoints: &mut Breakpoints<(Variable, Side)>,
    ) -> (Variable, Side) {
        let value = self.workspace.state.value[variable];
        self.workspace.state.rest_near(variable, value);
        let (distance, own_side) =
            (self.workspace.state.value[variable] - value, self.workspace.state.side(variable));
        self.workspace.tableau.compute_column(&self.workspace.lp, variable);
        breakpoints.start(1.0);
        let arrival = Breakpoint { target: (variable, own_side), slack: distance.abs(), rate: 1.0 };
        breakpoints.add(arrival, || f64::INFINITY);
        collect_along_column(breakpoints, distance.signum(), TieRule::LargestPivot, self.workspace);
        let Breakpoint { target: (blocker, side), slack, rate } = breakpoints.search().unwrap_or(arrival);

        let position = self.workspace.state.position[blocker].filter(|_| rate > LEAST_PIVOT);
        let step = if position.is_some() { distance.signum() * slack.max(0.0) / rate } else { distance };
        View::of(&self.workspace.tableau.column).add_to(
            -step,
            &mut self.workspace.state.basic_value,
            self.workspace.settings.isa,
        );
        let Some(position) = position else { return (variable, own_side) };
        self.workspace.tableau.compute_inverse_row(position);
        self.monitor.statistics.count_iteration(Phase::PrimalTwo);
        self.swap(position, side, variable, value + step);
        (blocker, side)
    }

    fn push_reduced_costs(&mut self, partition: &Partition) -> Result<(), Stop> {
        self.workspace.state.reduced_cost.clone_from(&partition.reduced_costs);
        let mut breakpoints =
            Breakpoints::new(self.workspace.lp.variables() + 1, PUSH_TOLERANCE, self.workspace.settings.isa);
        for position in self.workspace.state.positions() {
            let leaving = self.workspace.state.basic[position];
            let reduced_cost = self.workspace.state.reduced_cost[leaving];
            if reduced_cost.abs() <= PUSH_TOLERANCE {
                continue;
            }
            self.workspace.admit(Phase::DualTwo, self.monitor)?;
            self.workspace.tableau.compute_inverse_row(position);
            self.workspace.tableau.compute_row(&self.workspace.lp);
            breakpoints.start(1.0);
            let arrival = Breakpoint { target: leaving, slack: reduced_cost.abs(), rate: 1.0 };
            breakpoints.add(arrival, || f64::INFINITY);
            collect_along_row(&mut breakpoints, reduced_cost.signum(), self.workspace, |_| f64::INFINITY);
            let Breakpoint { target: entering, slack, rate } = breakpoints.search().unwrap_or(arrival);

            let is_pivot = entering != leaving && rate > LEAST_PIVOT && {
                self.workspace.tableau.compute_column(&self.workspace.lp, entering);
                self.workspace.tableau.judge_pivot(position, entering) == PivotQuality::Sound
            };
            let step = if is_pivot { reduced_cost.signum() * slack.max(0.0) / rate } else { reduced_cost };
            self.workspace.tableau.row.view().add_to(
                -step,
                &mut self.workspace.state.reduced_cost,
                self.workspace.settings.isa,
            );
            self.workspace.state.reduced_cost[leaving] -= step;
            if is_pivot {
                self.monitor.statistics.count_iteration(Phase::DualTwo);
                self.swap(
                    position,
                    Side::facing(-reduced_cost),
                    entering,
                    self.workspace.state.value[entering],
                );
            }
        }
        Ok(())
    }

    /// Makes the pivot whose column and row of the inverse have been computed.
    fn swap(&mut self, position: Position, side: Side, entering: Variable, value: f64) {
        let leaving = self.workspace.state.basic[position];
        self.workspace.state.exchange(position, side, entering, value);
        if self.workspace.tableau.update(&self.workspace.lp, &self.workspace.state, position, leaving)
            == Updated::Worn
        {
            self.workspace.factorize(self.monitor);
        }
    }
}

/// Factorizes a basis of logical variables and those `candidates` that are independent. Returns it,
/// unless it is ill-conditioned; the factors are then of no use.
fn well_conditioned_basis(
    lp: &ScaledLp,
    candidates: &[Variable],
    factors: &mut FactorizedBasis,
) -> Option<Vec<Variable>> {
    // Copies of a short column fill the positions that are over, and are cheap to find dependent.
    let shortest = candidates.iter().min_by_key(|variable| lp.columns.length(variable.get()))?;
    let mut basic: Vec<_> = candidates.iter().chain(repeat(shortest)).take(lp.rows).copied().collect();
    factors.factorize(lp, &mut basic);
    factors.solve(
        Row::first(lp.rows).map(|row| (row, 1.0 + f64::from(scramble(row.get() as u64) as u8) / 256.0)),
    );
    factors.solution.iter().all(|(_, value)| value.abs() <= LARGEST_GROWTH).then_some(basic)
}
