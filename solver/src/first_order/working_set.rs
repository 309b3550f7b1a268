//! The columns and rows that the first-order method still has to move.
//!
//! Most columns soon rest at a bound for good, and many rows keep their slack. Without them a step is
//! cheaper, and the metric allows a longer one.

use crate::model::{Estimate, Grade};
use crate::sparse::{BitSet, Index, Row, Variable};
use crate::threads::Threads;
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

/// A smaller LP is surveyed before another thread could be told of it.
const LEAST_SHARED_ENTRIES: usize = 10_000;

/// What is known of one variable.
#[derive(Clone, Copy)]
struct Record {
    /// The count of steps up to which it has to be a member.
    term: u32,
    /// At the last revision, a column's reduced cost or a row's activity.
    earlier: f32,
}

/// A row is represented by its logical variable.
pub struct WorkingSet {
    members: BitSet<Variable>,
    /// Those that the last revision would have.
    proposed: BitSet<Variable>,
    records: Vec<Record>,
    activities: Vec<f64>,
    size: usize,
}

/// What a revision has found among the columns, or among the rows.
#[derive(Default)]
struct Tally {
    has_missed: bool,
    count: usize,
    entries: usize,
}

impl WorkingSet {
    pub fn whole(lp: &ScaledLp) -> Self {
        let mut members = BitSet::new(lp.variables());
        Variable::first(lp.variables()).for_each(|variable| members.set(variable, true));
        Self {
            members,
            proposed: BitSet::new(lp.variables()),
            records: vec![Record { term: 0, earlier: f32::INFINITY }; lp.variables()],
            activities: vec![0.0; lp.rows],
            size: Self::whole_size(lp),
        }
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
    pub fn revise(&mut self, lp: &ScaledLp, point: &Estimate, steps: usize, threads: &Threads) -> bool {
        let Self { members, proposed, records, activities, .. } = self;
        let mut review = |variable: Variable, Standing { gauge, room }, length: usize, tally: &mut Tally| {
            let (record, was_member, matters) =
                (&mut records[variable.get()], members.contains(variable), room <= 0.0);
            if matters {
                let stay = if was_member { STAY } else { STAY_IF_MISSED };
                record.term = record.term.max((steps as f64 * stay) as u32);
                tally.has_missed |= !was_member;
            }
            let earlier = f64::from(std::mem::replace(&mut record.earlier, gauge as f32));
            let stays = room < FORESIGHT * (gauge - earlier).abs() || record.term as usize >= steps;
            proposed.set(variable, stays);
            if stays {
                (tally.count, tally.entries) = (tally.count + 1, tally.entries + length);
            }
        };
        let (mut columns, mut rows) = (Tally::default(), Tally::default());
        let review_columns = || {
            for variable in Variable::first(lp.structurals) {
                review(
                    variable,
                    Standing::of_column(lp, variable, point),
                    lp.columns.length(variable.get()),
                    &mut columns,
                );
            }
        };
        threads.only_if(lp.entries >= LEAST_SHARED_ENTRIES).join(review_columns, || {
            activities.fill(0.0);
            lp.add_activities(point.values.iter().copied(), activities);
        });
        for (row, (&activity, &dual)) in Row::first(lp.rows).zip(activities.iter().zip(&point.duals)) {
            let standing = Standing::of_row(lp, lp.logical(row), activity, dual);
            review(lp.logical(row), standing, lp.row_lengths[row] as usize, &mut rows);
        }
        // Counting would take another pass, so the rows are taken to have their share of the columns' entries.
        let entries = columns.entries * rows.entries / (lp.entries - lp.rows).max(1);
        let size = SIZE_PER_VARIABLE * (columns.count + rows.count) + entries;
        let changes =
            columns.has_missed || rows.has_missed || (size as f64) < LARGEST_SHARE * self.size as f64;
        if changes {
            std::mem::swap(members, proposed);
            self.size = size;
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

    #[inline]
    fn of_column(lp: &ScaledLp, variable: Variable, point: &Estimate) -> Self {
        let (value, reduced_cost) =
            (point.values[variable.get()], lp.cost[variable] - lp.dot(variable, &point.duals));
        // A column at a bound does not matter yet with a reduced cost of exactly zero.
        let room_towards = |bound: f64, push: f64| {
            let is_on = (value - bound).abs() <= Grade::ON_BOUND * value.abs();
            if is_on { f64::INFINITY } else { f64::MIN_POSITIVE + push }
        };
        let (down, up) =
            (room_towards(lp.lower[variable], -reduced_cost), room_towards(lp.upper[variable], reduced_cost));
        let is_inside = down.is_finite() & up.is_finite();
        Self { gauge: reduced_cost, room: if is_inside { 0.0 } else { down.min(up) } }
    }
}
