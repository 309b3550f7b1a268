//! Chooses how to attack a model from its shape.
//!
//! Each special method ends in an answer or in a basis, from which the plain simplex method goes on.
//! So one that goes badly costs only the time that it was given.

mod blocks;
mod dual_model;
mod sifting;
mod stray_column;
#[cfg(test)]
mod tests;

use self::dual_model::DualModel;
pub use self::stray_column::StrayColumn;
use crate::model::{Algorithm, Answer, Basis, Claim, LinearProgram, Options, Scaling};
use crate::simplex::{Engine, Form, Monitor, Role, Scales, Settings};

/// With this many columns for each row, most of a pivot's cost lies in columns that never enter.
const WIDE: f64 = 8.0;

/// With this many rows for each column, most of the basis is slack. The dual model's is much smaller.
const TALL: f64 = 3.0;

/// A model with fewer entries is solved before a special method could be set up.
const LEAST_ENTRIES: usize = 10_000;

/// One run of the simplex method.
#[derive(Clone, Copy)]
pub struct Run {
    pub algorithm: Algorithm,
    pub role: Role,
    pub scaling: Scaling,
}

pub struct Strategist<'a, 'callback> {
    pub options: &'a Options,
    pub monitor: &'a mut Monitor<'callback>,
}

impl Strategist<'_, '_> {
    /// Solves `program` from nothing.
    pub fn solve(&mut self, program: &LinearProgram) -> Answer {
        let Some(blocks) = blocks::find(program) else { return self.solve_connected(program) };
        self.monitor.note(&format!("Solving {} independent blocks one by one", blocks.len()));
        blocks::solve(program, &blocks, self)
    }

    fn solve_connected(&mut self, program: &LinearProgram) -> Answer {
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
            self.simplex(program, None, self.options.algorithm, Role::Main)
        }
    }

    /// A user who names an algorithm gets that one, on the model as it stands.
    fn may_choose(&self, program: &LinearProgram) -> bool {
        self.options.algorithm == Algorithm::Auto && program.matrix.nnz() >= LEAST_ENTRIES
    }

    fn solve_by_dual_model(&mut self, program: &LinearProgram) -> Answer {
        let dual = DualModel::new(program);
        let answer = self.solve_directly(&dual.program);
        let answer = dual.primal_answer(&answer, program.sense);
        drop(dual);
        match answer.claim {
            Claim::Optimal | Claim::Stopped(_) => answer,
            _ => self.simplex(program, Some(&answer.basis), Algorithm::Auto, Role::Finish),
        }
    }

    fn solve_by_sifting(&mut self, program: &LinearProgram) -> Answer {
        sifting::solve(program, self).unwrap_or_else(|basis| {
            self.monitor.note("Sifting does not pay: going on with all columns");
            self.simplex(program, basis.as_ref(), Algorithm::Auto, Role::Main)
        })
    }

    /// A run with the user's scaling.
    pub fn simplex(
        &mut self,
        program: &LinearProgram,
        start: Option<&Basis>,
        algorithm: Algorithm,
        role: Role,
    ) -> Answer {
        self.run(program, start, Run { algorithm, ..self.usual_run(role) })
    }

    /// A run that is all as the user asked.
    pub fn usual_run(&self, role: Role) -> Run {
        Run { algorithm: self.options.algorithm, role, scaling: self.options.scaling }
    }

    pub fn run(&mut self, program: &LinearProgram, start: Option<&Basis>, run: Run) -> Answer {
        self.drive(&mut self.engine(program, start, run), run.algorithm, run.role)
    }

    pub fn engine(&self, program: &LinearProgram, start: Option<&Basis>, run: Run) -> Engine {
        let scales = match run.scaling {
            Scaling::On => Scales::balancing(program),
            Scaling::Off => Scales::identity(program),
        };
        Engine::new(Form::new(program, scales), start, Settings::new(self.options))
    }

    pub fn drive(&mut self, engine: &mut Engine, algorithm: Algorithm, role: Role) -> Answer {
        let outcome = engine.optimize(algorithm, role, self.monitor);
        let answer = engine.answer(outcome);
        self.monitor.statistics.work += engine.work();
        answer
    }
}
