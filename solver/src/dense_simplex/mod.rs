//! The simplex method on a full tableau, for small, dense models.
//!
//! On those, presolve finds nothing, and to set up sparse factors takes longer than all the pivots do here. It has no
//! scaling and no safeguards, and proves nothing but an optimum: whatever fails the check is left to the revised method.

mod resume;

use crate::model::{
    Algorithm, Answer, AntiCycling, Basis, BasisStatus, Claim, LinearProgram, Monitor, Options, Phase, Place,
    Presolve, Pricing, Progress, Side, Update,
};
use crate::profile::Task;

/// Each pivot visits every cell, so the tableau has to fit in the first-level cache.
const MOST_CELLS: usize = 2500;

/// From about 30 by 30 on, the revised method can resume faster: it has its factors at hand, and flips bounds to spare pivots.
const MOST_CELLS_TO_RESUME: usize = 625;

/// Its tolerances are absolute, so the model's numbers must be of these sizes.
const ORDINARY_SIZES: std::ops::RangeInclusive<f64> = 1e-6..=1e6;

/// A violation, a reduced cost or a rate under this counts as zero.
const TOLERANCE: f64 = 1e-9;

/// A run that takes more pivots than this for each variable is taken to be cycling.
const MOST_PIVOTS_PER_VARIABLE: usize = 4;

/// Whether the model is for this method, and the options ask for no part of the revised one.
pub fn suits(program: &LinearProgram, options: &Options) -> bool {
    let cells = program.rows().saturating_mul(program.columns());
    let is_ordinary = |number: f64| !number.is_normal() || ORDINARY_SIZES.contains(&number.abs());
    (1..=MOST_CELLS).contains(&cells)
        && 2 * program.matrix.nnz() > cells
        && (options.cold_algorithm(), options.presolve) == (Algorithm::Auto, Presolve::On)
        && (options.pricing, options.update) == (Pricing::Auto, Update::Auto)
        && options.anti_cycling == AntiCycling::Auto
        && program.matrix.data().iter().chain(&program.cost).all(|&number| is_ordinary(number))
        && program
            .places()
            .all(|place| Side::BOTH.iter().all(|&side| is_ordinary(program.bound(place, side))))
}

/// Whether that holds for a warm start too.
pub fn suits_resuming(program: &LinearProgram, options: &Options) -> bool {
    program.rows().saturating_mul(program.columns()) <= MOST_CELLS_TO_RESUME && suits(program, options)
}

/// Claims an optimum or a stop, or else is undecided. It begins at the logical basis if there is no `start`.
pub fn solve(program: &LinearProgram, start: Option<&Basis>, monitor: &mut Monitor<'_>) -> Answer {
    let _timer = Task::UpdateVectors.begin();
    let mut tableau = Tableau::new(program);
    let resumed = start.map_or(Ok(()), |basis| {
        tableau.install(basis);
        tableau.regain_feasibility(monitor)
    });
    let claim = resumed.err().unwrap_or_else(|| tableau.optimize(monitor));
    monitor.statistics.work += tableau.work;
    tableau.answer(claim)
}

/// A column, or a row's activity.
#[derive(Clone, Copy)]
struct Variable {
    place: Place,
    lower: f64,
    upper: f64,
    /// That of the minimisation.
    cost: f64,
    value: f64,
}

impl Variable {
    /// The bound that it lies beyond.
    fn broken_side(&self) -> Option<Side> {
        let is_below = self.value < self.lower - TOLERANCE;
        (is_below || self.value > self.upper + TOLERANCE).then_some(if is_below {
            Side::Lower
        } else {
            Side::Upper
        })
    }

    fn cost_in(&self, phase: Phase) -> f64 {
        if phase == Phase::PrimalOne { self.broken_side().map_or(0.0, Side::outward) } else { self.cost }
    }

    fn bound(&self, side: Side) -> f64 {
        if side == Side::Lower { self.lower } else { self.upper }
    }

    fn can_move_to(&self, side: Side) -> bool {
        self.value != self.bound(side)
    }

    /// The bound that it comes to next if it moves at `rate`.
    fn bound_ahead(&self, rate: f64) -> Option<f64> {
        let ahead = Side::facing(rate);
        match self.broken_side() {
            Some(broken) if broken == ahead => None,
            broken => Some(self.bound(broken.unwrap_or(ahead))).filter(|bound| bound.is_finite()),
        }
    }

    fn resting_status(&self) -> BasisStatus {
        let side = Side::BOTH.into_iter().find(|&side| self.value == self.bound(side));
        side.map_or(BasisStatus::Free, BasisStatus::from)
    }
}

/// The basic variable that ends a step, the bound that it meets, and the length of the step.
#[derive(Clone, Copy)]
struct Blocker {
    position: usize,
    bound: f64,
    step: f64,
}

struct Tableau<'a> {
    program: &'a LinearProgram,
    basic: Vec<Variable>,
    nonbasic: Vec<Variable>,
    /// The edge of each nonbasic variable in turn: the rate at which each basic one follows it.
    rates: Vec<f64>,
    /// Room for a number for each basic variable.
    scratch: Vec<f64>,
    work: u64,
}

impl<'a> Tableau<'a> {
    /// At the logical basis.
    fn new(program: &'a LinearProgram) -> Self {
        let variable = |place, cost: f64, value| {
            let (lower, upper) = program.bounds(place);
            Variable { place, lower, upper, cost: program.sense.sign() * cost, value }
        };
        let rows = program.rows();
        let mut basic: Vec<_> = (0..rows).map(|row| variable(Place::Row(row), 0.0, 0.0)).collect();
        let (mut nonbasic, mut rates) = (Vec::new(), vec![0.0; rows * program.columns()]);
        let start = Answer::at_logical_basis(program, Claim::Undecided);
        for (column, (edge, value)) in rates.chunks_mut(rows).zip(start.values).enumerate() {
            nonbasic.push(variable(Place::Column(column), program.cost[column], value));
            for (row, entry) in program.entries(column) {
                edge[row] = entry;
                basic[row].value += entry * value;
            }
        }
        Self { program, basic, nonbasic, rates, scratch: vec![0.0; rows], work: 0 }
    }

    fn edge(&self, slot: usize) -> &[f64] {
        &self.rates[slot * self.basic.len()..][..self.basic.len()]
    }

    fn reduced_cost(&self, slot: usize) -> f64 {
        let costs = self.basic.iter().zip(self.edge(slot)).map(|(basic, rate)| basic.cost * rate);
        self.nonbasic[slot].cost + costs.sum::<f64>()
    }

    fn optimize(&mut self, monitor: &mut Monitor<'_>) -> Claim {
        let variables = self.basic.len() + self.nonbasic.len();
        for _ in 0..MOST_PIVOTS_PER_VARIABLE * variables {
            let is_feasible = self.basic.iter().all(|variable| variable.broken_side().is_none());
            let phase = if is_feasible { Phase::PrimalTwo } else { Phase::PrimalOne };
            let Some((slot, side)) = self.steepest_edge(phase) else {
                return if is_feasible { Claim::Optimal } else { Claim::Undecided };
            };
            if let Err(stop) =
                monitor.admit(self.work, variables, |iterations| self.progress(iterations, phase))
            {
                return Claim::Stopped(stop);
            }
            let (entering, direction) = (self.nonbasic[slot], side.outward());
            let room = (entering.bound(side) - entering.value).abs();
            match self.blocker(slot, direction).filter(|blocker| blocker.step < room) {
                Some(Blocker { position, bound, step }) => {
                    self.replace(position, bound, slot, direction * step);
                    monitor.statistics.degenerate_pivots += u64::from(step == 0.0);
                }
                None if room.is_finite() => {
                    self.shift(slot, direction * room);
                    self.nonbasic[slot].value = entering.bound(side);
                }
                None => break,
            }
            monitor.statistics.count_iteration(phase);
            self.work += 3 * self.rates.len() as u64;
        }
        Claim::Undecided
    }

    /// The nonbasic variable with the best gain for the length of its edge, and the side that it moves towards.
    fn steepest_edge(&mut self, phase: Phase) -> Option<(usize, Side)> {
        let _timer = Task::Pricing.begin();
        self.scratch.iter_mut().zip(&self.basic).for_each(|(cost, basic)| *cost = basic.cost_in(phase));
        let (mut best, mut best_score) = (None, 0.0);
        for (slot, variable) in self.nonbasic.iter().enumerate() {
            let edge = self.edge(slot);
            let reduced_cost = variable.cost_in(phase) + dot(edge, &self.scratch);
            let side = Side::facing(-reduced_cost);
            if reduced_cost.abs() > TOLERANCE && variable.can_move_to(side) {
                let score = reduced_cost * reduced_cost / (1.0 + dot(edge, edge));
                if score > best_score {
                    (best, best_score) = (Some((slot, side)), score);
                }
            }
        }
        best
    }

    /// Harris's ratio test: the largest pivot among those that block within the tolerance of the first.
    fn blocker(&self, slot: usize, direction: f64) -> Option<Blocker> {
        let _timer = Task::RatioTest.begin();
        let candidates = self.edge(slot).iter().enumerate().filter_map(|(position, &entry)| {
            let (rate, basic) = (direction * entry, &self.basic[position]);
            let bound = basic.bound_ahead(rate).filter(|_| rate.abs() > TOLERANCE)?;
            Some((Blocker { position, bound, step: ((bound - basic.value) / rate).max(0.0) }, rate.abs()))
        });
        let reach =
            candidates.clone().map(|(blocker, pivot)| blocker.step + TOLERANCE / pivot).reduce(f64::min)?;
        let within = candidates.filter(|(blocker, _)| blocker.step <= reach);
        within.max_by(|left, right| left.1.total_cmp(&right.1)).map(|(blocker, _)| blocker)
    }

    /// Lets the basic variables follow a `change` of a nonbasic one.
    fn shift(&mut self, slot: usize, change: f64) {
        let edge = &self.rates[slot * self.basic.len()..];
        self.basic.iter_mut().zip(edge).for_each(|(basic, rate)| basic.value += change * rate);
    }

    /// Makes a `change` to a nonbasic variable, which takes the place of the basic one that this brings to its `bound`.
    fn replace(&mut self, position: usize, bound: f64, slot: usize, change: f64) {
        self.shift(slot, change);
        self.nonbasic[slot].value += change;
        self.basic[position].value = bound;
        self.exchange(position, slot);
    }

    fn exchange(&mut self, position: usize, slot: usize) {
        std::mem::swap(&mut self.basic[position], &mut self.nonbasic[slot]);
        let (rows, new_edge) = (self.basic.len(), &mut self.scratch);
        let old_edge = &self.rates[slot * rows..][..rows];
        let pivot = old_edge[position];
        new_edge.iter_mut().zip(old_edge).for_each(|(new, old)| *new = old / pivot);
        new_edge[position] = pivot.recip();
        for edge in self.rates.chunks_mut(rows) {
            let multiple = std::mem::take(&mut edge[position]);
            edge.iter_mut().zip(&*new_edge).for_each(|(rate, new)| *rate -= multiple * new);
        }
        self.rates[slot * rows..][..rows].copy_from_slice(new_edge);
    }

    fn progress(&self, iterations: u64, phase: Phase) -> Progress {
        let cost: f64 = self.basic.iter().chain(&self.nonbasic).map(|at| at.cost * at.value).sum();
        let violation = |at: &Variable| at.broken_side().map(|side| (at.value - at.bound(side)).abs());
        let gain = |(slot, at): (usize, &Variable)| {
            let reduced_cost = self.reduced_cost(slot);
            if at.can_move_to(Side::facing(-reduced_cost)) { reduced_cost.abs() } else { 0.0 }
        };
        Progress {
            iterations,
            phase,
            objective: self.program.sense.sign() * cost + self.program.constant,
            primal_infeasibility: self.basic.iter().filter_map(violation).fold(0.0, |sum, part| sum + part),
            dual_infeasibility: self.nonbasic.iter().enumerate().map(gain).sum(),
        }
    }

    fn values(&self) -> Vec<f64> {
        let mut values = vec![0.0; self.program.columns()];
        for variable in self.basic.iter().chain(&self.nonbasic) {
            if let Place::Column(column) = variable.place {
                values[column] = variable.value + 0.0;
            }
        }
        values
    }

    /// The slot and the row of each nonbasic activity. Their edges make up the inverse of the basis.
    fn tight_rows(&self) -> impl Iterator<Item = (usize, usize)> + use<'_> {
        self.nonbasic.iter().enumerate().filter_map(|(slot, variable)| match variable.place {
            Place::Row(row) => Some((slot, row)),
            Place::Column(_) => None,
        })
    }

    /// Corrects the basic values by whatever the tight rows are off, with one rounding, so that no trace of the path is left.
    fn refine_values(&mut self) {
        let activities = self.program.row_sums(&self.values().into());
        let errors: Vec<_> = self
            .tight_rows()
            .map(|(slot, row)| (slot, activities[row].less(self.nonbasic[slot].value)))
            .collect();
        for position in 0..self.basic.len() {
            let change: f64 = errors.iter().map(|&(slot, error)| error * self.edge(slot)[position]).sum();
            self.basic[position].value -= change;
        }
    }

    /// Corrects `duals` by the reduced costs that they leave to the basic columns.
    fn refined_duals(&mut self, mut duals: Vec<f64>) -> Vec<f64> {
        let reduced_costs =
            self.program.column_sums(|column| self.program.cost[column], &duals.clone().into());
        for (residual, basic) in self.scratch.iter_mut().zip(&self.basic) {
            *residual =
                if let Place::Column(column) = basic.place { reduced_costs[column].value() } else { 0.0 };
        }
        self.tight_rows().for_each(|(slot, row)| duals[row] += dot(self.edge(slot), &self.scratch));
        duals
    }

    fn answer(mut self, claim: Claim) -> Answer {
        self.refine_values();
        let duals = self.refined_duals(vec![0.0; self.program.rows()]);
        let duals = self.refined_duals(duals);
        let all_basic = |count| vec![BasisStatus::Basic; count];
        let mut basis = Basis::new(all_basic(self.program.columns()), all_basic(self.program.rows()));
        for (slot, variable) in self.nonbasic.iter().enumerate() {
            // A fixed variable rests on the bound that its reduced cost presses on.
            let status = match variable.lower == variable.upper {
                true => Side::facing(-self.reduced_cost(slot)).into(),
                false => variable.resting_status(),
            };
            basis.set_status(variable.place, status);
        }
        Answer { claim, values: self.values(), duals, basis }
    }
}

fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(left, right)| left * right).sum()
}
