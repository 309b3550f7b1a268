//! The pushes of the reduced costs, in two halves that can run side by side.
//!
//! Their order is known in advance. So while the [`PushPlanner`] works along one row, the [`RowSupply`] makes the pivot
//! of the push before, and solves for the row of the push after. That row misses one pivot, which a rank-one change makes up for.
//! One thread takes the same steps in turn, so that it rounds alike.

use super::push_planner::{Pricing, Push, PushPlanner};
use super::row_supply::{Refusal, RowSupply};
use super::void_rows::VoidWatch;
use super::{Crossover, Face, Partition, PushRate, Unfinished, sorted_by};
use crate::lu::{Factor, Updated};
use crate::model::Phase;
use crate::simplex::Workspace;
use crate::sparse::{Entry, Position};
use crate::threads::Threads;

/// A half with less work is over before its data could move to another core.
const LEAST_SHARED_WORK: f64 = 500.0;

/// The weight of each round in the running mean of that work.
const ROUND_WEIGHT: f64 = 1.0 / 32.0;

/// Whether the first push of a stretch may change the basis.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Opening {
    Free,
    /// The factors have refused its pivot.
    WithoutPivot,
}

struct Halves {
    planner: PushPlanner,
    supply: RowSupply,
    /// The row that the supply gave in the last round.
    supplied: Vec<Entry>,
    threads: Threads,
    /// That of the half with less.
    mean_work: f64,
}

impl Halves {
    /// Makes the `last` push, and plans the one at the first of the positions to `come`. Returns that plan, and what has become of the factors.
    fn take_round(
        &mut self,
        last: Option<Push>,
        come: &[Position],
        workspace: &mut Workspace,
    ) -> Result<(Option<Push>, Updated), Refusal> {
        let Self { planner, supply, supplied, threads, mean_work } = self;
        let (mut pricing, lu) = split(workspace);
        let (lp, updates, work_before) = (pricing.lp, lu.updates(), lu.work());
        let (pivot, next) = (last.and_then(|push| push.pivot), come.get(1).copied());
        std::mem::swap(supplied, &mut supply.inverse_row);
        let mut plan = || {
            let exchange = last.and_then(|push| planner.make(push, &mut pricing));
            let push = come.first().map(|&position| {
                planner.compute_row(supplied, pivot, &mut pricing);
                planner.plan(position, updates, &pricing)
            });
            (exchange, push)
        };
        let mut advance = || supply.advance(lp, lu, pivot, next);
        let ((exchange, push), updated) =
            if *mean_work >= LEAST_SHARED_WORK { threads.both(plan, advance) } else { (plan(), advance()) };
        if updated.is_err() {
            exchange.into_iter().for_each(|exchange| exchange.reverse(&mut pricing));
        }
        let (own, other) = (std::mem::take(&mut planner.work), (lu.work() - work_before) as usize);
        *mean_work += ROUND_WEIGHT * (own.min(other) as f64 - *mean_work);
        workspace.tableau.charge(own);
        updated.map(|updated| (push, updated))
    }
}

fn split(Workspace { lp, state, tableau, .. }: &mut Workspace) -> (Pricing<'_>, &mut Factor) {
    (Pricing { lp, state, movable: &mut tableau.movable, row: &mut tableau.row }, &mut tableau.factors.lu)
}

impl Crossover<'_, '_> {
    pub(super) fn push_reduced_costs(&mut self, partition: &Partition) -> Result<(), Unfinished> {
        self.workspace.state.reduced_cost.clone_from(&partition.reduced_costs);
        let Workspace { lp, state, tableau, .. } = &*self.workspace;
        let size = |&at: &Position| state.reduced_cost[state.basic[at]].abs();
        let mut priced = sorted_by(state.positions().filter(|at| size(at) > self.margins.least_price), size);
        let mut halves = Halves {
            planner: PushPlanner::new(self.workspace, self.margins),
            supply: RowSupply::new(lp.rows),
            supplied: Vec::with_capacity(lp.rows),
            threads: tableau.factors.lu.threads().clone(),
            mean_work: 0.0,
        };
        let mut pace = PushRate::new(priced.len(), self.workspace);
        let (mut opening, mut voids) = (Opening::Free, VoidWatch::new(self.workspace));
        while !priced.is_empty() {
            let mut rest = &priced[..];
            opening = self.push_stretch(&mut rest, opening, &mut halves, &mut pace, &mut voids)?;
            priced.drain(..priced.len() - rest.len());
            if opening == Opening::Free && !priced.is_empty() && voids.is_due(self.workspace) {
                voids.sift(&mut priced, self.workspace);
            }
        }
        Ok(())
    }

    /// Takes pushes off the `rest` until the factors are worn or refuse a pivot, or void rows are suspected. Returns how to go on.
    fn push_stretch(
        &mut self,
        rest: &mut &[Position],
        opening: Opening,
        halves: &mut Halves,
        pace: &mut PushRate,
        voids: &mut VoidWatch,
    ) -> Result<Opening, Unfinished> {
        let Workspace { state, tableau, .. } = self.workspace;
        let forced = (opening == Opening::WithoutPivot).then(|| Push::without_pivot(rest[0], state));
        tableau.factors.lu.solve_row_ahead(rest[0], &mut halves.supply.inverse_row);
        let first = halves.take_round(None, rest, self.workspace).ok().and_then(|(push, _)| push);
        let mut planned = forced.or(first);
        while let Some(push) = planned {
            self.admit(Face::Dual, rest.len(), pace)?;
            let Ok((next, updated)) = halves.take_round(planned, &rest[1..], self.workspace) else {
                return Ok(Opening::WithoutPivot);
            };
            (planned, *rest) = (next, &rest[1..]);
            self.monitor.statistics.crossover_pushes += 1;
            if updated == Updated::Worn {
                self.workspace.factorize(self.monitor);
            }
            if push.pivot.is_some() {
                self.monitor.statistics.count_iteration(Phase::DualTwo);
                voids.follow_pivot(self.workspace);
            }
            if updated == Updated::Worn || voids.is_due(self.workspace) {
                break;
            }
        }
        Ok(Opening::Free)
    }
}
