//! The columns and rows that the first-order method still has to move.
//!
//! Most columns soon rest at a bound for good, and many rows keep their slack. Without them a step is
//! cheaper, and the metric allows a longer one.

use crate::model::{Estimate, Grade};
use crate::sparse::{BitSet, Dense, Index, Row, Variable};
use crate::transform::ScaledLp;

/// A variable that is seen to matter stays until the steps have grown by this factor.
const STAY: f64 = 1.3;

/// And by this one if it was missed, lest it keep coming and going.
const STAY_IF_MISSED: f64 = 2.0;

/// Variables leave only if the rest have under this share of the size, since the problem is then built anew.
const LARGEST_SHARE: f64 = 0.7;

/// A variable at rest stays if it could come to matter by moving on for this multiple of its last move.
const FORESIGHT: f64 = 1.0;

/// What a step costs for each variable, and once, in entries.
const SIZE_PER_VARIABLE: usize = 2;
const FIXED_SIZE: usize = 100;

/// A row is represented by its logical variable.
pub struct WorkingSet {
    members: BitSet<Variable>,
    /// The count of steps up to which each variable has to be a member.
    terms: Dense<Variable, u32>,
    size: usize,
    /// At the last revision, each column's reduced cost and each row's activity.
    earlier: Dense<Variable, f32>,
    row_lengths: Vec<u32>,
}

impl WorkingSet {
    pub fn whole(lp: &ScaledLp) -> Self {
        let mut members = BitSet::new(lp.variables());
        Variable::first(lp.variables()).for_each(|variable| members.set(variable, true));
        let mut row_lengths = vec![0; lp.rows];
        for variable in Variable::first(lp.structurals) {
            lp.column(variable, 1.0).for_each(|(row, _)| row_lengths[row.get()] += 1);
        }
        let (terms, earlier) =
            (Dense::filled(lp.variables(), 0), Dense::filled(lp.variables(), f32::INFINITY));
        Self { members, terms, size: Self::whole_size(lp), earlier, row_lengths }
    }

    pub fn whole_size(lp: &ScaledLp) -> usize {
        lp.entries + SIZE_PER_VARIABLE * lp.variables()
    }

    /// A measure of the cost of a step.
    pub fn size(&self) -> usize {
        self.size + FIXED_SIZE
    }

    pub fn columns(&self, lp: &ScaledLp) -> impl Iterator<Item = Variable> {
        Variable::first(lp.structurals).filter(|&variable| self.members.contains(variable))
    }

    pub fn has_row(&self, lp: &ScaledLp, row: Row) -> bool {
        self.members.contains(lp.logical(row))
    }

    /// Follows the method to `point`, which took so many `steps`. Returns whether the members changed.
    pub fn revise(&mut self, lp: &ScaledLp, point: &Estimate, steps: usize) -> bool {
        let (mut members, mut activities) = (BitSet::new(lp.variables()), vec![0.0; lp.rows]);
        let (mut has_missed, mut count, mut entries) = (false, 0, [0; 2]);
        for variable in Variable::first(lp.variables()) {
            let row = variable.get().checked_sub(lp.structurals);
            let Standing { gauge, room } = match row {
                Some(row) => Standing::of_row(lp, variable, activities[row], point.duals[row]),
                None => Standing::of_column(lp, variable, point, &mut activities),
            };
            if room <= 0.0 {
                let was_member = self.members.contains(variable);
                let term = steps as f64 * if was_member { STAY } else { STAY_IF_MISSED };
                self.terms[variable] = self.terms[variable].max(term as u32);
                has_missed |= !was_member;
            }
            let earlier = f64::from(std::mem::replace(&mut self.earlier[variable], gauge as f32));
            if room < FORESIGHT * (gauge - earlier).abs() || self.terms[variable] as usize >= steps {
                members.set(variable, true);
                count += 1;
                entries[usize::from(row.is_some())] += row
                    .map_or_else(|| lp.columns.length(variable.get()), |row| self.row_lengths[row] as usize);
            }
        }
        // Counting would take another pass, so the rows are taken to have their share of the columns' entries.
        let size = SIZE_PER_VARIABLE * count + entries[0] * entries[1] / (lp.entries - lp.rows).max(1);
        let changes = has_missed || (size as f64) < LARGEST_SHARE * self.size as f64;
        if changes {
            (self.members, self.size) = (members, size);
        }
        changes
    }

    /// What the columns outside it add to each row's activity.
    pub fn fixed_activities(&self, lp: &ScaledLp, values: &[f64]) -> Vec<f64> {
        let values = Variable::first(lp.structurals).zip(values);
        lp.activities(values.map(|(at, &value)| if self.members.contains(at) { 0.0 } else { value }))
    }
}

/// How near a variable is to mattering.
struct Standing {
    /// A column's reduced cost, or a row's activity.
    gauge: f64,
    /// How far that may move before it does. None is left if it matters already.
    room: f64,
}

impl Standing {
    fn of_row(lp: &ScaledLp, logical: Variable, activity: f64, dual: f64) -> Self {
        let slack = (activity - lp.lower[logical]).min(lp.upper[logical] - activity);
        Self { gauge: activity, room: if dual == 0.0 { slack } else { 0.0 } }
    }

    /// Also adds the column's part to the `activities`, while its entries are at hand.
    fn of_column(lp: &ScaledLp, variable: Variable, point: &Estimate, activities: &mut [f64]) -> Self {
        let (value, column) = (point.values[variable.get()], lp.columns.get(variable.get()));
        let reduced_cost = lp.cost[variable] - column.dot(&point.duals);
        if value != 0.0 {
            column.add_to(value, activities);
        }
        let is_on = |bound: f64| (value - bound).abs() <= Grade::ON_BOUND * value.abs();
        // A column at a bound does not matter yet with a reduced cost of exactly zero.
        let room = match (is_on(lp.lower[variable]), is_on(lp.upper[variable])) {
            (true, true) => f64::INFINITY,
            (true, false) => f64::MIN_POSITIVE + reduced_cost,
            (false, true) => f64::MIN_POSITIVE - reduced_cost,
            (false, false) => 0.0,
        };
        Self { gauge: reduced_cost, room }
    }
}
