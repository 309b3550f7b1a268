//! How far a cost or a bound can move before an optimal basis stops being one.

use super::view::View;
use super::workspace::Workspace;
use crate::model::{Monitor, Stop};
use crate::model::{Phase, Side};
use crate::sparse::{Index, Row, Variable};

/// Entries of the tableau no larger than this are noise.
const LEAST_RATE: f64 = 1e-11;

/// Those up to this size may be. They get this much more room, so that none ends a range at once.
const DOUBTFUL_RATE: f64 = 1e-9;
const DOUBTFUL_ROOM: f64 = 1e-7;

/// The least and the greatest change that are allowed. It holds zero.
#[derive(Clone, Copy)]
pub struct Leeway {
    pub down: f64,
    pub up: f64,
}

impl Leeway {
    const ANY: Self = Self { down: f64::NEG_INFINITY, up: f64::INFINITY };

    /// Keeps a quantity from growing by more than `room`, when it grows at `rate` with the change.
    fn limit(&mut self, room: f64, rate: f64) {
        let room = room.max(0.0) + if rate.abs() > DOUBTFUL_RATE { 0.0 } else { DOUBTFUL_ROOM };
        if rate > LEAST_RATE {
            self.up = self.up.min(room / rate);
        } else if rate < -LEAST_RATE {
            self.down = self.down.max(room / rate);
        }
    }

    /// The leeway of a number that is `factor` times this one.
    fn times(self, factor: f64) -> Self {
        let (first, second) = (factor * self.down, factor * self.up);
        Self { down: first.min(second), up: first.max(second) }
    }
}

/// Sensitivity analysis at one optimal basis.
pub struct Sensitivity(Workspace);

impl Sensitivity {
    pub fn new(mut workspace: Workspace, monitor: &mut Monitor<'_>) -> Self {
        workspace.evaluate(monitor);
        Self(workspace)
    }

    /// The leeway of a column's cost in the unscaled model.
    pub fn cost_leeway(&mut self, column: usize, monitor: &mut Monitor<'_>) -> Result<Leeway, Stop> {
        self.0.admit(Phase::DualTwo, monitor)?;
        let Workspace { lp, state, tableau, .. } = &mut self.0;
        let mut leeway = Leeway::ANY;
        let mut keep_sign = |variable: Variable, rate: f64| {
            if state.can_rise.contains(variable) {
                leeway.limit(state.reduced_cost[variable], -rate);
            }
            if state.can_fall.contains(variable) {
                leeway.limit(-state.reduced_cost[variable], rate);
            }
        };
        if let Some(position) = state.position[Variable::new(column)] {
            tableau.compute_inverse_row(position);
            tableau.compute_row(lp);
            match tableau.row.view() {
                View::Sparse(row) => row.iter().for_each(|(variable, entry)| keep_sign(variable, -entry)),
                row => state.variables().for_each(|variable| keep_sign(variable, -row.at(variable))),
            }
        } else {
            keep_sign(Variable::new(column), 1.0);
        }
        Ok(leeway.times(lp.objective_factor / lp.scales.columns[column]))
    }

    /// The leeway in the unscaled model of a row's bound at `side`, or of both if they are equal.
    pub fn bound_leeway(
        &mut self,
        row: usize,
        side: Side,
        monitor: &mut Monitor<'_>,
    ) -> Result<Leeway, Stop> {
        self.0.admit(Phase::DualTwo, monitor)?;
        let Workspace { lp, state, tableau, .. } = &mut self.0;
        let (logical, mut leeway) = (lp.logical(Row::new(row)), Leeway::ANY);
        let (inward, width) = (-side.outward(), state.range(logical));
        if state.is_basic(logical) {
            leeway.limit(inward * (state.value_of(logical) - state.bound(logical, side)), inward);
            if width == 0.0 {
                leeway = Leeway { down: 0.0, up: 0.0 };
            }
        } else {
            if width > 0.0 {
                leeway.limit(width, inward);
            }
            tableau.compute_column(lp, logical);
            for (position, entry) in tableau.column.iter() {
                leeway.limit(state.basic_upper[position] - state.basic_value[position], -entry);
                leeway.limit(state.basic_value[position] - state.basic_lower[position], entry);
            }
        }
        Ok(leeway.times(lp.scales.rows[row].recip()))
    }
}
