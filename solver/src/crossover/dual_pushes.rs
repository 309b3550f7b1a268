//! The pushes of the reduced costs, in two halves that can run side by side.
//!
//! Their order is known in advance. So while the [`Pusher`] makes one batch of them, the [`RowSupply`] has the
//! factors follow the batch before, and solves for the rows of the batch after. Rank-one changes make up for the pivots
//! that those rows miss. One thread takes the same steps in turn, so that it rounds alike.

use super::batch_length::{BatchLength, LONGEST_BATCH};
use super::pusher::{Exchanges, Pricing, Pusher};
use super::row_supply::RowSupply;
use super::void_rows::VoidWatch;
use super::{Crossover, Face, Margins, Partition, PushRate, Unfinished, sorted_by};
use crate::lu::{Factor, Updated};
use crate::model::Phase;
use crate::simplex::Workspace;
use crate::sparse::{Batch, Position};
use crate::threads::Threads;

/// A half with less work is over before its data could move to another core.
const LEAST_SHARED_WORK: f64 = 500.0;

/// The weight of each round in the running mean of that work.
const ROUND_WEIGHT: f64 = 1.0 / 32.0;

struct Halves {
    pusher: Pusher,
    supply: RowSupply,
    /// What each of them gave in the round before.
    missed: Exchanges,
    supplied: Batch,
    length: BatchLength,
    threads: Threads,
    /// That of the half with less.
    mean_work: f64,
}

impl Halves {
    fn new(workspace: &Workspace, margins: Margins) -> Self {
        let (rows, lu) = (workspace.lp.rows, &workspace.tableau.factors.lu);
        Self {
            pusher: Pusher::new(workspace, margins),
            supply: RowSupply::new(rows, lu),
            missed: Exchanges::new(rows),
            supplied: Batch::new(LONGEST_BATCH, rows),
            length: BatchLength::default(),
            threads: workspace.tableau.passes.threads.clone(),
            mean_work: 0.0,
        }
    }

    /// Makes the pushes at `now`, whose rows the last round has supplied, and asks for those at `next`.
    fn take_round(&mut self, now: &[Position], next: &[Position], workspace: &mut Workspace) -> Updated {
        let Self { pusher, supply, missed, supplied, length, threads, mean_work } = self;
        let (mut pricing, lu) = split(workspace);
        let (lp, updates) = (pricing.lp, lu.updates());
        std::mem::swap(supplied, &mut supply.inverse_rows);
        std::mem::swap(missed, &mut pusher.exchanges);
        let mut push = || pusher.push(now, supplied, missed, updates, &mut pricing);
        let mut advance = || supply.advance(lp, lu, &missed.pivots, next);
        let (own, (updated, other)) = if *mean_work >= LEAST_SHARED_WORK {
            threads.both_helping(push, advance)
        } else {
            (push(), advance())
        };
        length.follow(now.len(), [own, other]);
        *mean_work += ROUND_WEIGHT * (own.total.min(other.total) as f64 - *mean_work);
        workspace.tableau.charge(own.total);
        updated
    }
}

fn split(Workspace { lp, state, tableau, .. }: &mut Workspace) -> (Pricing<'_>, &mut Factor) {
    (Pricing { lp, state, movable: &mut tableau.movable, row: &mut tableau.row }, &mut tableau.factors.lu)
}

impl Crossover<'_, '_> {
    pub(super) fn push_reduced_costs(&mut self, partition: &Partition) -> Result<(), Unfinished> {
        self.workspace.state.reduced_cost.clone_from(&partition.reduced_costs);
        let state = &self.workspace.state;
        let size = |&at: &Position| state.reduced_cost[state.basic[at]].abs();
        let mut priced = sorted_by(state.positions().filter(|at| size(at) > self.margins.least_price), size);
        let mut halves = Halves::new(self.workspace, self.margins);
        let mut pace = PushRate::new(priced.len(), self.workspace);
        let mut voids = VoidWatch::new(self.workspace);
        while !priced.is_empty() {
            let made = self.push_stretch(&priced, &mut halves, &mut pace, &mut voids)?;
            priced.drain(..made);
            if !priced.is_empty() && voids.is_due(self.workspace) {
                voids.sift(&mut priced, self.workspace);
            }
        }
        Ok(())
    }

    /// Pushes at the first of the `positions`, until the factors are worn or void rows are suspected. Returns at how many.
    fn push_stretch(
        &mut self,
        positions: &[Position],
        halves: &mut Halves,
        pace: &mut PushRate,
        voids: &mut VoidWatch,
    ) -> Result<usize, Unfinished> {
        halves.pusher.exchanges.clear();
        let (mut now, mut rest) = positions.split_at(0);
        let (admitted, updated) = loop {
            // Near the iteration limit, each push is admitted by itself.
            let has_room = self.monitor.has_room_for((now.len() + LONGEST_BATCH) as u64);
            let length = if has_room { halves.length.get() } else { 1 };
            let updated = halves.take_round(now, &rest[..length.min(rest.len())], self.workspace);
            let pivots = &halves.pusher.exchanges.pivots;
            self.monitor.statistics.crossover_pushes += now.len() as u64;
            pivots.iter().for_each(|_| self.monitor.statistics.count_iteration(Phase::DualTwo));
            if !pivots.is_empty() {
                voids.follow_pivot(self.workspace);
            }
            let admitted = if rest.is_empty() { Ok(()) } else { self.admit(Face::Dual, rest.len(), pace) };
            let is_suspect = !now.is_empty() && voids.is_due(self.workspace);
            if updated == Updated::Worn || admitted.is_err() || rest.is_empty() || is_suspect {
                break (admitted, updated);
            }
            (now, rest) = rest.split_at(halves.supply.inverse_rows.count());
        };
        // The factors are a batch behind the basis.
        if updated == Updated::Worn || halves.take_round(&[], &[], self.workspace) == Updated::Worn {
            self.workspace.factorize(self.monitor);
        }
        admitted.map(|()| positions.len() - rest.len())
    }
}
