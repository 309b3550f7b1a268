//! From a point near the optimum to a basis near it.
//!
//! Bounds and costs are first shifted so that the point and its duals are exactly optimal. Each
//! nonbasic variable between its bounds is then pushed to a bound or into the basis, and each basic
//! variable with a reduced cost is pushed to zero or out of it. That gives an optimal basis of the
//! shifted model, which the simplex method finishes on the true one.

use super::anti_cycling::TieRule;
use super::breakpoints::{Breakpoint, Breakpoints};
use super::dual::collect_along_row;
use super::engine::Engine;
use super::first_order::{Approximation, ON_BOUND};
use super::monitor::{Monitor, Stop};
use super::primal::collect_along_column;
use super::tableau::PivotQuality;
use super::vertex::Vertex;
use super::view::View;
use crate::lu::Updated;
use crate::model::{Phase, Side};
use crate::profile::Task;
use crate::sparse::{Dense, Index, Position, Row, Variable};

/// The point is only approximate, so a push may overshoot this far for the sake of a large pivot.
const PUSH_TOLERANCE: f64 = 1e-6;

/// A push goes past a smaller pivot. The infeasibility that this leaves is less harm than an
/// ill-conditioned basis.
const LEAST_PIVOT: f64 = 1e-5;

/// Where the approximate point has each variable.
struct Partition {
    /// The bound at which it rests; `None` if it is between them.
    sides: Dense<Variable, Option<Side>>,
    /// Zero unless it rests at a bound, and then of the sign that suits that bound.
    reduced_costs: Dense<Variable, f64>,
}

impl Engine {
    /// Starts over with a basis that suits `point`, and computes its reduced costs.
    pub(super) fn cross_over(
        &mut self,
        point: &Approximation,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Stop> {
        let _timer = Task::UpdateVectors.begin();
        self.vertex = Vertex::logical(&self.form);
        self.factorize(monitor);
        let mut partition = self.adopt_point(point);
        let result = self.push_values(&mut partition, monitor);
        let Self { form, vertex, .. } = self;
        for variable in vertex.variables() {
            vertex.set_bounds(variable, form.lower[variable], form.upper[variable]);
            if !vertex.is_basic(variable) {
                vertex.rest(variable, partition.sides[variable].unwrap_or_default());
            }
        }
        self.tableau.load_movable(form, vertex);
        result.and_then(|()| self.push_reduced_costs(&partition, monitor))?;
        self.factorize(monitor);
        self.compute_reduced_costs();
        Ok(())
    }

    /// Gives the vertex the point, with each variable that is on a bound fixed where it is.
    fn adopt_point(&mut self, Approximation { values, duals }: &Approximation) -> Partition {
        let Self { form, vertex, .. } = self;
        let mut partition = Partition {
            sides: Dense::filled(form.variables(), None),
            reduced_costs: Dense::zeros(form.variables()),
        };
        for (variable, &value) in Variable::first(form.structurals).zip(values) {
            let is_on = |side: &Side| {
                side.outward() * (vertex.bound(variable, *side) - value) <= ON_BOUND * (1.0 + value.abs())
            };
            let side = Side::BOTH.into_iter().find(is_on);
            vertex.value[variable] = side.map_or(value, |side| vertex.bound(variable, side));
            let reduced_cost = form.cost[variable] - form.dot(variable, duals);
            partition.sides[variable] = side;
            partition.reduced_costs[variable] =
                if side == Some(Side::facing(-reduced_cost)) { reduced_cost } else { 0.0 };
        }
        self.compute_basic_values();
        let Self { form, vertex, .. } = self;
        for (row, &dual) in Row::first(form.rows).zip(duals) {
            let (variable, position) = (form.logical(row), Position::new(row.get()));
            let violated = (vertex.primal_violation(position) >= 0.0).then(|| vertex.violated_side(position));
            partition.sides[variable] = if dual == 0.0 { violated } else { Some(Side::facing(-dual)) };
            partition.reduced_costs[variable] = dual;
        }
        for variable in vertex.variables().filter(|&variable| partition.sides[variable].is_some()) {
            let value = vertex.value_of(variable);
            vertex.set_bounds(variable, value, value);
            if !vertex.is_basic(variable) {
                vertex.rest(variable, Side::Lower);
            }
        }
        self.tableau.load_movable(form, vertex);
        partition
    }

    fn push_values(&mut self, partition: &mut Partition, monitor: &mut Monitor<'_>) -> Result<(), Stop> {
        let mut breakpoints = Breakpoints::new(self.form.rows + 1, PUSH_TOLERANCE, self.settings.isa);
        let vertex = &self.vertex;
        let mut interior: Vec<_> = vertex.variables().filter(|&at| partition.sides[at].is_none()).collect();
        // Those deepest inside go first, as they are the surest to belong in the basis.
        let depth = |&at: &Variable| match vertex.position[at] {
            Some(_) => f64::INFINITY,
            None => (vertex.value[at] - vertex.lower[at]).min(vertex.upper[at] - vertex.value[at]),
        };
        interior.sort_by(|left, right| depth(right).total_cmp(&depth(left)));
        self.seat_at_once(&interior, monitor);
        interior.retain(|&variable| !self.vertex.is_basic(variable));
        for variable in interior {
            self.admit(Phase::PrimalTwo, monitor)?;
            let (blocker, side) = self.push_value(variable, &mut breakpoints, monitor);
            partition.sides[blocker].get_or_insert(side);
        }
        Ok(())
    }

    /// Spares the pushes of the `interior` variables that make a well-conditioned basis, if they do.
    fn seat_at_once(&mut self, interior: &[Variable], monitor: &mut Monitor<'_>) {
        let Self { form, vertex, tableau, .. } = self;
        let Some(basic) = tableau.factorize_among(form, interior) else { return self.factorize(monitor) };
        monitor.statistics.refactorizations += 1;
        for position in vertex.positions() {
            let leaving = vertex.basic[position];
            vertex.position[leaving] = None;
            vertex.rest(leaving, Side::Lower);
            vertex.value[leaving] = vertex.basic_value[position];
        }
        for (position, variable) in vertex.positions().zip(basic) {
            vertex.basic_value[position] = vertex.value[variable];
            vertex.seat(variable, position);
        }
        tableau.load_movable(form, vertex);
    }

    /// Moves `variable` towards its nearest bound. Returns the variable that is stopped, and where.
    fn push_value(
        &mut self,
        variable: Variable,
        breakpoints: &mut Breakpoints<(Variable, Side)>,
        monitor: &mut Monitor<'_>,
    ) -> (Variable, Side) {
        let value = self.vertex.value[variable];
        self.vertex.rest_near(variable, value);
        let (distance, own_side) = (self.vertex.value[variable] - value, self.vertex.side(variable));
        self.tableau.compute_column(&self.form, variable);
        breakpoints.start(1.0);
        let arrival = Breakpoint { target: (variable, own_side), slack: distance.abs(), rate: 1.0 };
        breakpoints.add(arrival, || f64::INFINITY);
        collect_along_column(breakpoints, distance.signum(), TieRule::LargestPivot, self);
        let Breakpoint { target: (blocker, side), slack, rate } = breakpoints.search().unwrap_or(arrival);

        let position = self.vertex.position[blocker].filter(|_| rate > LEAST_PIVOT);
        let step = if position.is_some() { distance.signum() * slack.max(0.0) / rate } else { distance };
        View::of(&self.tableau.column).add_to(-step, &mut self.vertex.basic_value, self.settings.isa);
        let Some(position) = position else { return (variable, own_side) };
        self.tableau.compute_inverse_row(position);
        monitor.statistics.count_iteration(Phase::PrimalTwo);
        self.swap(position, side, variable, value + step, monitor);
        (blocker, side)
    }

    fn push_reduced_costs(&mut self, partition: &Partition, monitor: &mut Monitor<'_>) -> Result<(), Stop> {
        self.vertex.reduced_cost.clone_from(&partition.reduced_costs);
        let mut breakpoints = Breakpoints::new(self.form.variables() + 1, PUSH_TOLERANCE, self.settings.isa);
        for position in self.vertex.positions() {
            let leaving = self.vertex.basic[position];
            let reduced_cost = self.vertex.reduced_cost[leaving];
            if reduced_cost.abs() <= PUSH_TOLERANCE {
                continue;
            }
            self.admit(Phase::DualTwo, monitor)?;
            self.tableau.compute_inverse_row(position);
            self.tableau.compute_row(&self.form);
            breakpoints.start(1.0);
            let arrival = Breakpoint { target: leaving, slack: reduced_cost.abs(), rate: 1.0 };
            breakpoints.add(arrival, || f64::INFINITY);
            collect_along_row(&mut breakpoints, reduced_cost.signum(), self, |_| f64::INFINITY);
            let Breakpoint { target: entering, slack, rate } = breakpoints.search().unwrap_or(arrival);

            let is_pivot = entering != leaving && rate > LEAST_PIVOT && {
                self.tableau.compute_column(&self.form, entering);
                self.tableau.judge_pivot(position, entering) == PivotQuality::Sound
            };
            let step = if is_pivot { reduced_cost.signum() * slack.max(0.0) / rate } else { reduced_cost };
            self.tableau.row.view().add_to(-step, &mut self.vertex.reduced_cost, self.settings.isa);
            self.vertex.reduced_cost[leaving] -= step;
            if is_pivot {
                monitor.statistics.count_iteration(Phase::DualTwo);
                self.swap(
                    position,
                    Side::facing(-reduced_cost),
                    entering,
                    self.vertex.value[entering],
                    monitor,
                );
            }
        }
        Ok(())
    }

    /// Makes the pivot whose column and row of the inverse have been computed.
    fn swap(
        &mut self,
        position: Position,
        side: Side,
        entering: Variable,
        value: f64,
        monitor: &mut Monitor<'_>,
    ) {
        let leaving = self.vertex.basic[position];
        self.vertex.exchange(position, side, entering, value);
        if self.tableau.update(&self.form, &self.vertex, position, leaving) == Updated::Worn {
            self.factorize(monitor);
        }
    }
}
