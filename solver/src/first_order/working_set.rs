//! The columns and rows that the first-order method still has to move.
//!
//! Most columns soon rest at a bound for good, and many rows keep their slack. Without them a step is
//! cheaper, and the scaling allows a longer one.

use crate::model::Estimate;
use crate::sparse::{BitSet, Dense, Index, Row, Variable};
use crate::transform::ScaledLp;

/// A variable that is seen to matter stays until the steps have grown by this factor.
const STAY: f64 = 1.3;

/// And by this one if it was missed, lest it keep coming and going.
const STAY_IF_MISSED: f64 = 2.0;

/// Variables leave only if the rest have under this share of the size, since the problem is then built anew.
const LARGEST_SHARE: f64 = 0.7;

/// What a step costs for each variable, and once, in entries.
const SIZE_PER_VARIABLE: usize = 2;
const FIXED_SIZE: usize = 100;

/// A row is represented by its logical variable.
pub struct WorkingSet {
    members: BitSet<Variable>,
    /// The count of steps up to which each variable has to be a member.
    terms: Dense<Variable, u32>,
    size: usize,
}

impl WorkingSet {
    pub fn whole(lp: &ScaledLp) -> Self {
        let mut members = BitSet::new(lp.variables());
        Variable::first(lp.variables()).for_each(|variable| members.set(variable, true));
        Self { members, terms: Dense::filled(lp.variables(), 0), size: Self::whole_size(lp) }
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
        let activities = activities(lp, &point.values, |_| true);
        let mut members = BitSet::new(lp.variables());
        let mut has_missed = false;
        for variable in Variable::first(lp.variables()) {
            let (lower, upper, was_member) =
                (lp.lower[variable], lp.upper[variable], self.members.contains(variable));
            let matters = match variable.get().checked_sub(lp.structurals) {
                Some(row) => point.duals[row] != 0.0 || activities[row] <= lower || activities[row] >= upper,
                None => {
                    let value = point.values[variable.get()];
                    let is_off = |bound: f64| (value - bound).abs() > Estimate::ON_BOUND * value.abs();
                    let is_pressed_up = || lp.cost[variable] < lp.dot(variable, &point.duals);
                    is_off(lower) && is_off(upper) || is_off(if is_pressed_up() { upper } else { lower })
                }
            };
            if matters {
                let term = steps as f64 * if was_member { STAY } else { STAY_IF_MISSED };
                self.terms[variable] = self.terms[variable].max(term as u32);
                has_missed |= !was_member;
            }
            members.set(variable, matters || self.terms[variable] as usize >= steps);
        }
        let size_of = |variable| {
            let entries = lp.column(variable, 1.0).filter(|&(row, _)| members.contains(lp.logical(row)));
            SIZE_PER_VARIABLE + entries.count()
        };
        let size = Variable::first(lp.variables()).filter(|&at| members.contains(at)).map(size_of).sum();
        let changes = has_missed || (size as f64) < LARGEST_SHARE * self.size as f64;
        if changes {
            (self.members, self.size) = (members, size);
        }
        changes
    }

    /// What the columns outside it add to each row's activity.
    pub fn fixed_activities(&self, lp: &ScaledLp, values: &[f64]) -> Vec<f64> {
        activities(lp, values, |variable| !self.members.contains(variable))
    }
}

fn activities(lp: &ScaledLp, values: &[f64], counts: impl Fn(Variable) -> bool) -> Vec<f64> {
    let mut activities = vec![0.0; lp.rows];
    for (variable, &value) in Variable::first(lp.structurals).zip(values) {
        if value != 0.0 && counts(variable) {
            lp.columns.get(variable.get()).add_to(value, &mut activities);
        }
    }
    activities
}
