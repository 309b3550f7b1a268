//! The half of the dual pushes that works on the reduced costs: pivot rows, ratio tests and steps.

use super::Margins;
use super::row_supply::Pivot;
use crate::model::Side;
use crate::profile::Task;
use crate::simd::Isa;
use crate::simplex::{
    BasisState, Breakpoint, Breakpoints, ITERATION_WORK, MovableColumns, MovableRows, PivotRow, RowProduct,
    Workspace,
};
use crate::sparse::{Entry, Index, Position, Row, Variable, WorkVector};
use crate::transform::ScaledLp;

/// Work charged for each entry of a row of `B⁻¹` that is brought up to date.
const CORRECTION_WORK: usize = 2;

/// A push that has been decided on.
#[derive(Clone, Copy)]
pub struct Push {
    leaving: Variable,
    /// How far its reduced cost falls.
    step: f64,
    pub pivot: Option<Pivot>,
}

/// What it takes to reverse an exchange.
pub struct Exchange {
    position: Position,
    leaving: (Variable, f64),
    entering: (Variable, Side),
    reduced_costs: [f64; 2],
}

/// The parts of a workspace that this half has to itself.
pub struct Pricing<'a> {
    pub lp: &'a ScaledLp,
    pub state: &'a mut BasisState,
    pub movable: &'a mut MovableRows,
    pub row: &'a mut RowProduct,
}

pub struct PushPlanner {
    breakpoints: Breakpoints<Variable>,
    /// The row of `B⁻¹` of the push last planned, and room for the next.
    inverse_row: WorkVector<Row>,
    spare: WorkVector<Row>,
    least_pivot: f64,
    isa: Isa,
    /// Not yet charged to the workspace.
    pub work: usize,
}

impl PushPlanner {
    pub fn new(Workspace { lp, settings, .. }: &Workspace, margins: Margins) -> Self {
        Self {
            breakpoints: Breakpoints::new(lp.variables() + 1, margins.overshoot, settings.isa),
            inverse_row: WorkVector::new(lp.rows),
            spare: WorkVector::new(lp.rows),
            least_pivot: margins.least_pivot,
            isa: settings.isa,
            work: 0,
        }
    }

    /// Computes the pivot row from `supplied`, a row of the inverse as it was before the pivot of the `last` push.
    pub fn compute_row(&mut self, supplied: &[Entry], last: Option<Pivot>, pricing: &mut Pricing<'_>) {
        let (_timer, row) = (Task::PivotRow.begin(), &mut self.spare);
        row.clear();
        supplied.iter().for_each(|entry| row.insert(Row::new(entry.index()), entry.value));
        let multiple = last.map_or(0.0, |pivot| pricing.lp.dot(pivot.entering, row.values()) / pivot.value);
        if multiple != 0.0 {
            self.inverse_row.iter().for_each(|(at, value)| row.set(at, row[at] - multiple * value));
            self.work += CORRECTION_WORK * row.count();
            row.drop_negligible();
        }
        std::mem::swap(&mut self.inverse_row, row);
        let matrix = MovableColumns { lp: pricing.lp, by_row: pricing.movable };
        self.work += pricing.row.compute(&self.inverse_row, matrix) + pricing.row.view().work();
    }

    /// The push along that row, which came from factors with so many `updates`.
    pub fn plan(&mut self, position: Position, updates: usize, pricing: &Pricing<'_>) -> Push {
        let (whole, breakpoints) = (Push::without_pivot(position, pricing.state), &mut self.breakpoints);
        let (row, sign) = (pricing.row.view(), whole.step.signum());
        breakpoints.start(1.0);
        let arrival = Breakpoint { target: whole.leaving, slack: whole.step.abs(), rate: 1.0 };
        breakpoints.add(arrival, || f64::INFINITY);
        PivotRow { row, updates, state: pricing.state, isa: self.isa }.collect_breakpoints(
            breakpoints,
            sign,
            |_| f64::INFINITY,
        );
        let Breakpoint { target: entering, slack, rate } = breakpoints.search().unwrap_or(arrival);
        if entering == whole.leaving || rate <= self.least_pivot {
            return whole;
        }
        let pivot = Pivot { position, entering, value: row.at(entering) };
        Push { step: sign * slack.max(0.0) / rate, pivot: Some(pivot), ..whole }
    }

    /// Makes the push along the row last computed. No value changes.
    pub fn make(&mut self, push: Push, pricing: &mut Pricing<'_>) -> Option<Exchange> {
        let (Push { leaving, step, pivot }, Pricing { lp, state, movable, row }) = (push, pricing);
        let side = Side::facing(-state.reduced_cost[leaving]);
        row.view().add_to(-step, &mut state.reduced_cost, self.isa);
        state.reduced_cost[leaving] -= step;
        let Pivot { position, entering, .. } = pivot?;
        let exchange = Exchange {
            position,
            leaving: (leaving, state.basic_value[position]),
            entering: (entering, state.side(entering)),
            reduced_costs: [leaving, entering].map(|variable| state.reduced_cost[variable]),
        };
        state.exchange(position, side, entering, state.value[entering]);
        movable.follow_exchange(lp, state, entering, leaving);
        self.work += ITERATION_WORK;
        Some(exchange)
    }
}

impl Push {
    /// The one that takes the reduced cost at `position` all the way to zero.
    pub fn without_pivot(position: Position, state: &BasisState) -> Self {
        let leaving = state.basic[position];
        Self { leaving, step: state.reduced_cost[leaving], pivot: None }
    }
}

impl Exchange {
    /// Goes back to the basis before. The reduced costs keep their step.
    pub fn reverse(self, Pricing { lp, state, movable, .. }: &mut Pricing<'_>) {
        let Self { position, leaving: (leaving, value), entering: (entering, side), reduced_costs } = self;
        if state.can_move(leaving) {
            movable.remove(lp, leaving);
        }
        state.exchange(position, side, leaving, value);
        movable.insert(lp, entering);
        [state.reduced_cost[leaving], state.reduced_cost[entering]] = reduced_costs;
    }
}
