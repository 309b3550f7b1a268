//! Takes a tableau to an earlier optimum's basis, and from there by the dual simplex to a feasible one.

use super::{MOST_PIVOTS_PER_VARIABLE, TOLERANCE, Tableau};
use crate::model::{Basis, BasisStatus, Claim, Monitor, Phase, Side};
use crate::profile::Task;

/// A column whose best pivot is under this share of its edge's largest rate depends on those before it.
const LEAST_PIVOT_SHARE: f64 = 1e-7;

impl Tableau<'_> {
    /// Goes from the logical basis to `basis`, or as near to it as a regular one can be.
    pub(super) fn install(&mut self, basis: &Basis) {
        let is_wanted = |place| basis.status(place) == BasisStatus::Basic;
        for slot in 0..self.nonbasic.len() {
            if !is_wanted(self.nonbasic[slot].place) {
                continue;
            }
            let sizes = self.edge(slot).iter().map(|rate| rate.abs());
            let least_pivot = (LEAST_PIVOT_SHARE * sizes.clone().fold(0.0, f64::max)).max(TOLERANCE);
            let open = sizes.enumerate().filter(|&(position, _)| !is_wanted(self.basic[position].place));
            let best = open.max_by(|left, right| left.1.total_cmp(&right.1));
            if let Some((position, _)) = best.filter(|&(_, pivot)| pivot > least_pivot) {
                self.exchange(position, slot);
                self.work += self.rates.len() as u64;
            }
        }
        self.basic.iter_mut().for_each(|basic| basic.value = 0.0);
        for slot in 0..self.nonbasic.len() {
            let variable = &mut self.nonbasic[slot];
            let is_upper = basis.status(variable.place) == BasisStatus::Upper;
            let (first, second) = (variable.lower, variable.upper);
            let bounds = if is_upper { [second, first] } else { [first, second] };
            let value = bounds.into_iter().find(|bound| bound.is_finite()).unwrap_or(0.0);
            variable.value = value;
            self.shift(slot, value);
        }
    }

    /// Pivots until no bound is broken, unless the basis is not dual feasible. An error is the claim to end with.
    pub(super) fn regain_feasibility(&mut self, monitor: &mut Monitor<'_>) -> Result<(), Claim> {
        let variables = self.basic.len() + self.nonbasic.len();
        let mut reduced_costs = vec![0.0; self.nonbasic.len()];
        for _ in 0..MOST_PIVOTS_PER_VARIABLE * variables {
            let Some((position, side)) = self.steepest_row() else { return Ok(()) };
            for (slot, (reduced_cost, variable)) in reduced_costs.iter_mut().zip(&self.nonbasic).enumerate() {
                *reduced_cost = self.reduced_cost(slot);
                if reduced_cost.abs() > TOLERANCE && variable.can_move_to(Side::facing(-*reduced_cost)) {
                    return Ok(());
                }
            }
            let slot = self.entering_slot(position, side, &reduced_costs).ok_or(Claim::Undecided)?;
            monitor
                .admit(self.work, variables, |iterations| self.progress(iterations, Phase::DualTwo))
                .map_err(Claim::Stopped)?;
            let bound = self.basic[position].bound(side);
            let change = (bound - self.basic[position].value) / self.edge(slot)[position];
            self.replace(position, bound, slot, change);
            monitor.statistics.degenerate_pivots += u64::from(reduced_costs[slot].abs() <= TOLERANCE);
            monitor.statistics.count_iteration(Phase::DualTwo);
            self.work += 3 * self.rates.len() as u64;
        }
        Err(Claim::Undecided)
    }

    /// The rate at which the basic variable at `position` follows each nonbasic one.
    fn row(&self, position: usize) -> impl Iterator<Item = f64> + Clone {
        self.rates[position..].iter().step_by(self.basic.len()).copied()
    }

    /// The basic variable with the largest violation for the length of its row, and the side that it breaks.
    fn steepest_row(&self) -> Option<(usize, Side)> {
        let _timer = Task::Pricing.begin();
        let scored = self.basic.iter().enumerate().filter_map(|(position, basic)| {
            let side = basic.broken_side()?;
            let weight = 1.0 + self.row(position).map(|rate| rate * rate).sum::<f64>();
            Some(((position, side), (basic.value - basic.bound(side)).powi(2) / weight))
        });
        scored.max_by(|left, right| left.1.total_cmp(&right.1)).map(|(leaving, _)| leaving)
    }

    /// Harris's ratio test, among the variables that can bring the one at `position` back to its `broken` side.
    fn entering_slot(&self, position: usize, broken: Side, reduced_costs: &[f64]) -> Option<usize> {
        let _timer = Task::RatioTest.begin();
        let candidates = self.row(position).enumerate().filter_map(|(slot, rate)| {
            let towards = Side::facing(-broken.outward() * rate);
            let ratio = (towards.outward() * reduced_costs[slot]).max(0.0) / rate.abs();
            (rate.abs() > TOLERANCE && self.nonbasic[slot].can_move_to(towards)).then_some((
                slot,
                ratio,
                rate.abs(),
            ))
        });
        let reach = candidates.clone().map(|(_, ratio, pivot)| ratio + TOLERANCE / pivot).reduce(f64::min)?;
        let within = candidates.filter(|&(_, ratio, _)| ratio <= reach);
        within.max_by(|left, right| left.2.total_cmp(&right.2)).map(|(slot, ..)| slot)
    }
}
