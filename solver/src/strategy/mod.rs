//! Chooses how to attack a model from its shape, and runs the methods on it.
//!
//! [`Strategy::solve`] is the entry point for a solve from nothing, and [`Strategy::drive`] for one from a basis.
//! A model is split into `blocks`, and each is solved as a network, through its dual, by `sifting`, or as it
//! stands. All but the first end in the `race`, the one place that runs several methods against each other.
//!
//! Sifting follows Bixby, Gregory, Lustig, Marsten and Shanno (1992).

mod blocks;
mod race;
mod sifting;
mod stray_column;
#[cfg(test)]
mod tests;

use self::race::Outcome;
pub use self::stray_column::StrayColumn;
use crate::model::{Algorithm, Answer, Basis, Claim, Crossover, LinearProgram, Method, Monitor, Options};
use crate::network;
use crate::simplex::{Role, Settings, Simplex};
use crate::threads::Threads;
use crate::transform::{DualLp, ScaledLp, Scales, Shift};

/// With this many columns for each row, most of a pivot's cost lies in columns that never enter.
const WIDE: f64 = 20.0;

/// With this many rows for each column, most of the basis is slack. The dual model's is much smaller.
const TALL: f64 = 3.0;

/// A model with fewer entries is solved before a special method could be set up.
const LEAST_ENTRIES: usize = 10_000;

/// What all the steps of one solve share.
pub struct Strategy<'a, 'callback> {
    pub options: &'a Options,
    pub monitor: &'a mut Monitor<'callback>,
    pub threads: Threads,
    /// Whether this attempt must end at a basis.
    pub crossover: Crossover,
    /// Whether any part of it has ended without one.
    pub lacks_basis: bool,
}

impl Strategy<'_, '_> {
    /// Solves `program` from nothing.
    pub fn solve(&mut self, program: &LinearProgram) -> Answer {
        let Some(blocks) = blocks::find(program) else { return self.solve_connected(program) };
        self.monitor.note(&format!("Solving {} independent blocks one by one", blocks.len()));
        blocks::solve(program, &blocks, self)
    }

    fn solve_connected(&mut self, program: &LinearProgram) -> Answer {
        if self.may_choose(program)
            && let Some((basis, outcome)) = network::find_basis(program, self.monitor)
        {
            let role = if outcome == network::Outcome::Optimal { Role::CleanUp } else { Role::Main };
            return self.run(program, Some(&basis), Algorithm::Auto, role);
        }
        if self.may_choose(program) && program.rows() as f64 >= TALL * program.columns() as f64 {
            self.monitor.note("Solving the dual model, as this one is tall");
            self.solve_by_dual_model(program)
        } else {
            self.solve_directly(program)
        }
    }

    fn solve_directly(&mut self, program: &LinearProgram) -> Answer {
        let is_wide = program.columns() as f64 >= WIDE * program.rows() as f64;
        if self.may_choose(program) && is_wide && sifting::suits(program) {
            self.monitor.note("Sifting, as the model is wide");
            self.solve_by_sifting(program)
        } else {
            self.run(program, None, self.options.cold_algorithm(), Role::Main)
        }
    }

    /// A user who names an algorithm gets that one, on the model as it stands.
    fn may_choose(&self, program: &LinearProgram) -> bool {
        self.options.cold_algorithm() == Algorithm::Auto && program.matrix.nnz() >= LEAST_ENTRIES
    }

    fn solve_by_dual_model(&mut self, program: &LinearProgram) -> Answer {
        let dual = DualLp::new(program, Shift::ToBound);
        let answer = self.solve_directly(&dual.program);
        let answer = dual.primal_answer(&answer, program.sense);
        drop(dual);
        match answer.claim {
            Claim::Optimal | Claim::Stopped(_) => answer,
            _ => self.run(program, Some(&answer.basis), Algorithm::Auto, Role::Finish),
        }
    }

    fn solve_by_sifting(&mut self, program: &LinearProgram) -> Answer {
        sifting::solve(program, self).unwrap_or_else(|basis| {
            self.monitor.note("Sifting does not pay: going on with all columns");
            self.run(program, basis.as_ref(), Algorithm::Auto, Role::Main)
        })
    }

    /// Solves `program` as it stands, with the user's scaling.
    fn run(
        &mut self,
        program: &LinearProgram,
        start: Option<&Basis>,
        algorithm: Algorithm,
        role: Role,
    ) -> Answer {
        let lp = ScaledLp::new(program, Scales::of(program, self.options.scaling, &self.threads));
        self.drive(&mut self.simplex(lp, start, Settings::new(self.options)), algorithm, role)
    }

    /// The simplex method at `start`, with the solve's threads.
    pub fn simplex(&self, lp: ScaledLp, start: Option<&Basis>, settings: Settings) -> Simplex {
        let mut simplex = Simplex::new(lp, start, settings);
        simplex.workspace_mut().use_threads(&self.threads);
        simplex
    }

    /// Takes `simplex` to its end. It is raced unless it has a basis, or the user has named a variant.
    pub fn drive(&mut self, simplex: &mut Simplex, algorithm: Algorithm, role: Role) -> Answer {
        let claim = if !matches!(algorithm, Algorithm::Dual | Algorithm::Primal) && simplex.is_cold(role) {
            match race::solve(simplex, algorithm, self) {
                Outcome::Basic(claim) => claim,
                Outcome::Interior(optimum) => {
                    self.lacks_basis = true;
                    return simplex.workspace().lp.interior_answer(&optimum);
                }
            }
        } else {
            simplex.start(algorithm, role, self.monitor);
            simplex.finish(self.monitor)
        };
        if claim == Claim::Optimal {
            simplex.polish(self.monitor);
        }
        let answer = simplex.answer(claim);
        self.monitor.statistics.work += simplex.work();
        answer
    }
}
