//! The half of the dual pushes that works on the reduced costs: pivot rows, ratio tests and steps.

use super::Margins;
use super::batch_length::{LONGEST_BATCH, RoundWork};
use super::row_supply::Pivot;
use crate::model::Side;
use crate::profile::Task;
use crate::simplex::{
    BasisState, Breakpoint, Breakpoints, COLUMN_WORK, DensePasses, ITERATION_WORK, MovableColumns,
    MovableRows, PivotRow, RowProduct, SMALL_PIVOT, Workspace,
};
use crate::sparse::{Batch, Entry, Index, NEGLIGIBLE, Position, Row, Variable, WorkVector};
use crate::transform::ScaledLp;

/// Work charged for each entry of a row of `B⁻¹` that is brought up to date.
const CORRECTION_WORK: usize = 2;

/// The pivots of one batch of pushes, each with its row of `B⁻¹`.
pub struct Exchanges {
    pub pivots: Vec<Pivot>,
    inverse_rows: Batch,
}

impl Exchanges {
    pub fn new(rows: usize) -> Self {
        Self { pivots: Vec::with_capacity(LONGEST_BATCH), inverse_rows: Batch::new(LONGEST_BATCH, rows) }
    }

    pub fn clear(&mut self) {
        self.pivots.clear();
        self.inverse_rows.clear();
    }

    fn push(&mut self, pivot: Pivot, inverse_row: &WorkVector<Row>) {
        self.pivots.push(pivot);
        let entries = inverse_row.iter().map(|(row, value)| Entry::new(row.get(), value));
        self.inverse_rows.push(|list| list.extend(entries));
    }

    /// Carries another `row` of the inverse over them. Returns the entries changed.
    fn correct(&self, row: &mut WorkVector<Row>, lp: &ScaledLp) -> usize {
        let mut changed = 0;
        for (nth, pivot) in self.pivots.iter().enumerate() {
            let multiple = lp.dot(pivot.entering, row.values()) / pivot.value;
            if multiple.abs() > NEGLIGIBLE {
                let entries = self.inverse_rows.get(nth);
                for (at, value) in entries.iter().map(|entry| (Row::new(entry.index()), entry.value)) {
                    row.set(at, row[at] - multiple * value);
                }
                changed += entries.len();
            }
        }
        changed
    }
}

/// The parts of a workspace that this half has to itself.
pub struct Pricing<'a> {
    pub lp: &'a ScaledLp,
    pub state: &'a mut BasisState,
    pub movable: &'a mut MovableRows,
    pub row: &'a mut RowProduct,
}

pub struct Pusher {
    /// Those of the last batch.
    pub exchanges: Exchanges,
    breakpoints: Breakpoints<Variable>,
    inverse_row: WorkVector<Row>,
    least_pivot: f64,
    passes: DensePasses,
    work: RoundWork,
}

impl Pusher {
    pub fn new(workspace: &Workspace, margins: Margins) -> Self {
        let Workspace { lp, settings, .. } = workspace;
        Self {
            exchanges: Exchanges::new(lp.rows),
            breakpoints: Breakpoints::new(lp.variables() + 1, margins.overshoot, settings.isa),
            inverse_row: WorkVector::new(lp.rows),
            // The factors would not follow a smaller one.
            least_pivot: margins.least_pivot.max(SMALL_PIVOT),
            passes: workspace.tableau.passes.clone(),
            work: RoundWork::default(),
        }
    }

    /// Pushes at the `positions`. Their rows were `supplied` before the `missed` exchanges, by factors with so many `updates`.
    pub fn push(
        &mut self,
        positions: &[Position],
        supplied: &Batch,
        missed: &Exchanges,
        updates: usize,
        pricing: &mut Pricing<'_>,
    ) -> RoundWork {
        self.exchanges.clear();
        for (nth, &position) in positions.iter().enumerate() {
            self.compute_row(supplied.get(nth), missed, pricing);
            if let Some((entering, value)) = self.push_along_row(position, updates, pricing) {
                self.exchanges.push(Pivot { nth, position, entering, value }, &self.inverse_row);
                self.work.total += ITERATION_WORK;
            }
        }
        std::mem::take(&mut self.work)
    }

    fn compute_row(&mut self, supplied: &[Entry], missed: &Exchanges, pricing: &mut Pricing<'_>) {
        let (_timer, row) = (Task::PivotRow.begin(), &mut self.inverse_row);
        row.clear();
        supplied.iter().for_each(|entry| row.insert(Row::new(entry.index()), entry.value));
        let changed = missed.correct(row, pricing.lp) + self.exchanges.correct(row, pricing.lp);
        if changed > 0 {
            row.drop_negligible();
        }
        let catching_up =
            CORRECTION_WORK * changed + COLUMN_WORK * (missed.pivots.len() + self.exchanges.pivots.len());
        let matrix =
            MovableColumns { lp: pricing.lp, by_row: pricing.movable, threads: &self.passes.threads };
        self.work.total += catching_up + pricing.row.compute(row, matrix) + pricing.row.view().work();
        self.work.catching_up += catching_up;
    }

    /// Returns any variable that enters the basis, with its entry in the row. No value changes.
    fn push_along_row(
        &mut self,
        position: Position,
        updates: usize,
        Pricing { lp, state, movable, row }: &mut Pricing<'_>,
    ) -> Option<(Variable, f64)> {
        let (row, leaving, breakpoints) = (row.view(), state.basic[position], &mut self.breakpoints);
        let price = state.reduced_cost[leaving];
        breakpoints.start(1.0);
        let arrival = Breakpoint { target: leaving, slack: price.abs(), rate: 1.0 };
        breakpoints.add(arrival, || f64::INFINITY);
        let pivot_row = PivotRow { row, updates, state, isa: self.passes.isa };
        pivot_row.collect_breakpoints(breakpoints, price.signum(), |_| f64::INFINITY);
        let Breakpoint { target: entering, slack, rate } = breakpoints.search().unwrap_or(arrival);

        let is_blocked = entering != leaving && rate > self.least_pivot;
        let step = if is_blocked { price.signum() * slack.max(0.0) / rate } else { price };
        self.passes.add_multiple(-step, row, &mut state.reduced_cost);
        state.reduced_cost[leaving] -= step;
        is_blocked.then(|| {
            state.exchange(position, Side::facing(-price), entering, state.value[entering]);
            movable.follow_exchange(lp, state, entering, leaving);
            (entering, row.at(entering))
        })
    }
}
