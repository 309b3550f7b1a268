//! The columns and rows that the first-order method still has to move.
//!
//! Most columns soon rest at a bound for good, and many rows keep their slack. Without them a step is
//! cheaper, and the metric allows a longer one.

use std::sync::{Mutex, PoisonError};

use crate::model::{Estimate, Grade, Place};
use crate::sparse::{BLOCK, BitSet, Index, Row, Variable};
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

/// Threads take so many variables at a time, some microseconds of work.
const STRETCH: usize = 16 * BLOCK;

/// What is known of one variable.
#[derive(Clone, Copy)]
struct Record {
    /// The count of steps up to which it has to be a member.
    term: u32,
    /// At the last revision, a column's reduced cost or a row's activity.
    earlier: f32,
}

impl Record {
    /// Whether the variable is to be a member after so many `steps`. If it matters, its term is at least their multiple by `stay`.
    #[inline]
    fn renew(&mut self, standing: Standing, stay: f64, steps: usize) -> bool {
        if standing.matters() {
            self.term = self.term.max((steps as f64 * stay) as u32);
        }
        let earlier = f64::from(std::mem::replace(&mut self.earlier, standing.gauge as f32));
        standing.room < FORESIGHT * (standing.gauge - earlier).abs() || self.term as usize >= steps
    }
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
#[derive(Clone, Copy, Default)]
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
        let (threads, tallies) = (threads.only_if(lp.entries >= LEAST_SHARED_ENTRIES), Mutex::default());
        let revision = Revision { lp, point, steps, members, tallies: &tallies };
        let stretches = records.chunks_mut(STRETCH).zip(proposed.words_mut().chunks_mut(STRETCH / BLOCK));
        let mut stretches = stretches.enumerate().map(|(nth, (records, proposed))| Stretch {
            first: nth * STRETCH,
            records,
            proposed,
        });
        let compute_activities = || {
            activities.fill(0.0);
            lp.add_activities(point.values.iter().copied(), activities);
        };
        let of_columns = stretches.by_ref().take(lp.structurals / STRETCH);
        threads.deal(compute_activities, of_columns, |stretch| revision.review(stretch, &[]));
        threads.deal(|| (), stretches, |stretch| revision.review(stretch, activities));
        let [columns, rows]: [Tally; 2] = tallies.into_inner().unwrap_or_else(PoisonError::into_inner);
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

/// What is known of the variables from the `first` on, and their bits of the proposed set.
struct Stretch<'a> {
    first: usize,
    records: &'a mut [Record],
    proposed: &'a mut [u64],
}

struct Revision<'a> {
    lp: &'a ScaledLp,
    point: &'a Estimate,
    steps: usize,
    members: &'a BitSet<Variable>,
    /// Of the columns, and of the rows.
    tallies: &'a Mutex<[Tally; 2]>,
}

impl Revision<'_> {
    /// Only rows need the `activities`.
    fn review(&self, Stretch { first, records, proposed }: Stretch<'_>, activities: &[f64]) {
        let (&Self { lp, point, .. }, mut found) = (self, [Tally::default(); 2]);
        proposed.fill(0);
        for (nth, record) in records.iter_mut().enumerate() {
            let variable = Variable::new(first + nth);
            let (standing, length, tally) = match lp.place(variable) {
                Place::Column(column) => {
                    (Standing::of_column(lp, variable, point), lp.columns.length(column), &mut found[0])
                }
                Place::Row(row) => {
                    let standing = Standing::of_row(lp, variable, activities[row], point.duals[row]);
                    (standing, lp.row_lengths[Row::new(row)] as usize, &mut found[1])
                }
            };
            let was_member = self.members.contains(variable);
            tally.has_missed |= standing.matters() && !was_member;
            if record.renew(standing, if was_member { STAY } else { STAY_IF_MISSED }, self.steps) {
                proposed[nth / BLOCK] |= 1 << (nth % BLOCK);
                (tally.count, tally.entries) = (tally.count + 1, tally.entries + length);
            }
        }
        for (total, part) in self.tallies.lock().unwrap_or_else(PoisonError::into_inner).iter_mut().zip(found)
        {
            total.has_missed |= part.has_missed;
            (total.count, total.entries) = (total.count + part.count, total.entries + part.entries);
        }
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
    fn matters(&self) -> bool {
        self.room <= 0.0
    }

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
