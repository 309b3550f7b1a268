//! The true verdict on a model, with a proof in fractions.
//!
//! [`prove`] is the entry point. It solves exactly with the basis at which the floating-point solve has ended. If that is
//! not optimal, the simplex method works in doubles on a magnified `correction`, as by Gleixner, Steffy and Wolter (2016).
//! Where that gets nowhere, exact pivots follow. Bland's rule keeps those from cycling, so every search ends.

mod basis;
mod correction;
mod elimination;
mod hints;
mod integer_lp;
mod lifting;
mod prime;
mod proof;
mod reconstruction;
#[cfg(test)]
mod tests;
mod vertex;

use std::collections::HashSet;
use std::ops::ControlFlow::{self, Break, Continue};

use self::basis::ExactBasis;
use self::correction::{Aim, Flaws, Magnifier, Reach};
use self::integer_lp::IntegerLp;
use self::prime::Prime;
pub use self::proof::Proof;
use self::vertex::{Move, Vertex};
use crate::interior_point::available_memory;
use crate::model::{Algorithm, Basis, BasisStatus, Claim, Model, Monitor, Phase, Scaling, Stop};
use crate::profile::Task;
use crate::simplex::{Role, Settings};
use crate::strategy::Strategy;
use crate::text::counted;
use crate::threads::Threads;
use crate::transform::Scales;

/// Each gains some ten digits on both sides. After so many, only exact pivots are made.
const MOST_CORRECTIONS: usize = 60;

/// Asking how much memory there is takes as long as the whole proof of a model with fewer entries.
const LEAST_WATCHED_ENTRIES: usize = 10_000;

/// Starts from `basis`, at which a floating-point solve has made this `claim`, and leaves the last basis there.
pub fn prove(
    model: &Model,
    basis: &mut Basis,
    claim: &Claim,
    strategy: &mut Strategy<'_, '_>,
) -> Result<Proof, Stop> {
    let _timer = Task::Exact.begin();
    let lp = IntegerLp::new(model);
    if let Some(variable) = lp.first_crossed() {
        return Ok(Proof::of_crossed(model, variable));
    }
    let mut search = Search::new(model, &lp, basis, claim.clone());
    let proof = search.run(strategy);
    *basis = search.basis();
    proof
}

struct Search<'a> {
    model: &'a Model,
    lp: &'a IntegerLp,
    magnifier: Magnifier,
    /// For each variable.
    statuses: Vec<BasisStatus>,
    /// What the simplex method last said, in doubles.
    claim: Claim,
    prime: Prime,
    most_bytes: u64,
    /// The bases from which a correction has been made.
    corrected: HashSet<Vec<BasisStatus>>,
    /// The exact pivots that are due before the next correction, and how many will be if that fails too.
    pivots_due: u64,
    next_pivots: u64,
    /// Whether the last exact pivot has left the values where they were.
    is_stalled: bool,
}

impl<'a> Search<'a> {
    fn new(model: &'a Model, lp: &'a IntegerLp, basis: &Basis, claim: Claim) -> Self {
        let program = model.program();
        let is_watched = program.matrix.nnz() >= LEAST_WATCHED_ENTRIES;
        Self {
            model,
            lp,
            magnifier: Magnifier::new(program, lp, Scales::of(program, Scaling::On, &Threads::default())),
            statuses: [basis.columns(), basis.rows()].concat(),
            claim,
            prime: Prime::first(),
            most_bytes: is_watched.then(available_memory).flatten().map_or(u64::MAX, |bytes| bytes / 2),
            corrected: HashSet::new(),
            pivots_due: 0,
            next_pivots: 1,
            is_stalled: false,
        }
    }

    fn basis(&self) -> Basis {
        let (columns, rows) = self.statuses.split_at(self.lp.structurals);
        Basis::new(columns.to_vec(), rows.to_vec())
    }

    fn run(&mut self, strategy: &mut Strategy<'_, '_>) -> Result<Proof, Stop> {
        loop {
            if let Break(proof) = self.take_round(strategy)? {
                return Ok(proof);
            }
        }
    }

    /// Solves exactly with the basis, and goes on to another unless this one gives a proof.
    fn take_round(&mut self, strategy: &mut Strategy<'_, '_>) -> Result<ControlFlow<Proof>, Stop> {
        let (model, lp, monitor) = (self.model, self.lp, &mut *strategy.monitor);
        let matrices = (lp, &self.magnifier.scaled);
        let basis = ExactBasis::new(matrices, &mut self.statuses, &mut self.prime, self.most_bytes, monitor)?;
        let vertex = &Vertex::new(lp, basis, &self.statuses, monitor)?;
        if let Some(proof) = self.infeasibility_by_one_row(vertex, monitor)? {
            return Ok(Break(proof));
        }
        let is_in_doubt =
            self.is_pivoting() || matches!(self.claim, Claim::Infeasible(_) | Claim::Unbounded(_));
        let is_feasible = vertex.violations().next().is_none();
        let penalties = (is_in_doubt && !is_feasible).then(|| self.magnifier.penalties(vertex.violations()));
        let reduced_costs = &vertex.basis.reduce(penalties.as_ref().unwrap_or(&lp.costs), monitor)?;
        let gains = &vertex.gains(&self.statuses, reduced_costs);
        let aim = match penalties {
            Some(penalties) if gains.is_empty() => {
                return Ok(Break(Proof::of_infeasibility(model, vertex, &penalties, reduced_costs)));
            }
            None if gains.is_empty() && is_feasible => {
                return Ok(Break(Proof::of_optimum(model, vertex, reduced_costs)));
            }
            Some(_) => Aim::Feasibility,
            None => Aim::Optimum,
        };
        let flaws = &Flaws { vertex, aim, reduced_costs, gains };
        let ray = self.claim.ray().filter(|_| is_feasible);
        let along_ray = ray.and_then(|ray| hints::entering(&self.magnifier.scaled, ray.rounded(), gains));
        if along_ray.is_none() && !self.is_pivoting() && self.correct(flaws, strategy)? {
            return Ok(Continue(()));
        }
        let entering = along_ray.or(if self.is_stalled {
            gains.first().copied()
        } else {
            self.magnifier.steepest(flaws)
        });
        match entering.filter(|_| is_feasible || aim == Aim::Feasibility) {
            Some(entering) => self.pivot(flaws, entering, strategy.monitor),
            None => Ok(Continue(())),
        }
    }

    fn is_pivoting(&self) -> bool {
        self.pivots_due > 0 || self.corrected.len() >= MOST_CORRECTIONS
    }

    /// The dual simplex method ends at a row of the tableau that proves infeasibility, whatever other bounds are broken.
    fn infeasibility_by_one_row(
        &self,
        vertex: &Vertex<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Proof>, Stop> {
        let Some(farkas) = self.claim.farkas().filter(|_| vertex.violations().count() > 1) else {
            return Ok(None);
        };
        let culprit = hints::leaving(&self.magnifier.scaled, farkas.rounded(), vertex.violations());
        let penalties = self.magnifier.penalties(culprit.into_iter());
        let reduced_costs = vertex.basis.reduce(&penalties, monitor)?;
        let is_proof = culprit.is_some() && vertex.gains(&self.statuses, &reduced_costs).is_empty();
        Ok(is_proof.then(|| Proof::of_infeasibility(self.model, vertex, &penalties, &reduced_costs)))
    }

    /// Has the simplex method work on the `flaws` in doubles. If that leads nowhere new, exact pivots become due.
    fn correct(&mut self, flaws: &Flaws<'_>, strategy: &mut Strategy<'_, '_>) -> Result<bool, Stop> {
        let (values, costs) =
            (counted(flaws.vertex.violations().count(), "value"), counted(flaws.gains.len(), "reduced cost"));
        strategy
            .monitor
            .note(&format!("In fractions, the basis has {values} and {costs} out of bounds: refining"));
        let (start, settings) = (self.basis(), Settings::for_corrections(strategy.options));
        let is_new = self.corrected.insert(self.statuses.clone());
        for reach in [Reach::BothSides, Reach::OneSide].into_iter().filter(|_| is_new) {
            let mut simplex =
                strategy.simplex(self.magnifier.correction(flaws, reach), Some(&start), settings);
            // The basis is known to be regular.
            simplex.workspace_mut().tableau.factors.lu.trust_small_pivots();
            let answer = strategy.drive(&mut simplex, Algorithm::Auto, Role::Resume);
            let mut statuses = [answer.basis.columns, answer.basis.rows].concat();
            // In such a correction, a broken bound was the variable's other one.
            for (variable, side) in flaws.vertex.violations().filter(|_| flaws.aim == Aim::Feasibility) {
                statuses[variable] = statuses[variable].side().map_or(statuses[variable], |_| side.into());
            }
            match answer.claim {
                Claim::Stopped(stop) => return Err(stop),
                Claim::Unbounded(_) if reach == Reach::BothSides => {}
                Claim::Optimal | Claim::Undecided if self.corrected.contains(&statuses) => {}
                Claim::Optimal if flaws.aim == Aim::Feasibility => {
                    self.statuses = statuses;
                    return Ok(true);
                }
                claim => {
                    (self.statuses, self.claim) = (statuses, claim);
                    return Ok(true);
                }
            }
        }
        strategy.monitor.note("Doubles show no way on: making exact pivots");
        self.pivots_due = self.next_pivots;
        self.next_pivots = self.next_pivots.saturating_mul(2);
        Ok(false)
    }

    fn pivot(
        &mut self,
        flaws: &Flaws<'_>,
        entering: Move,
        monitor: &mut Monitor<'_>,
    ) -> Result<ControlFlow<Proof>, Stop> {
        let edge = flaws.vertex.edge(entering, monitor)?;
        let Some(blocker) = flaws.vertex.blocker(&edge, monitor)? else {
            return Ok(Break(Proof::of_ray(self.model, flaws.vertex, flaws.reduced_costs, edge)));
        };
        if !monitor.has_room_for(1) {
            return Err(Stop::IterationLimit);
        }
        monitor.statistics.count_iteration(if flaws.aim == Aim::Optimum {
            Phase::PrimalTwo
        } else {
            Phase::PrimalOne
        });
        monitor.statistics.degenerate_pivots += u64::from(blocker.is_degenerate);
        self.statuses[entering.0] = BasisStatus::Basic;
        self.statuses[blocker.variable] = blocker.side.into();
        (self.claim, self.is_stalled) = (Claim::Undecided, blocker.is_degenerate);
        self.pivots_due = self.pivots_due.saturating_sub(1);
        Ok(Continue(()))
    }
}
