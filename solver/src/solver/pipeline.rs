//! Presolve, run the simplex method, postsolve, check, and try again in another way if the check fails.

use super::verdict::{Judged, judge, solution_with_crossed_bounds};
use crate::check::{TOLERANCE, crossed_bounds};
use crate::model::{Algorithm, Answer, Basis, Claim, LinearProgram, Options, Presolve, Scaling, Solution};
use crate::presolve::presolve;
use crate::simplex::{Engine, Form, Monitor, Role, Scales, Settings};

/// One run of the simplex method.
#[derive(Clone, Copy)]
struct Attempt {
    scaling: Scaling,
    algorithm: Algorithm,
    role: Role,
    tolerance: f64,
}

/// What is tried, from the basis reached, while the answer fails its check; with the line for the log.
const REMEDIES: [(Attempt, &str); 4] = [
    (clean_up(Scaling::Off, Algorithm::Auto, 0.5 * TOLERANCE), "cleaning up on the unscaled model"),
    (clean_up(Scaling::On, Algorithm::Auto, 1e-3 * TOLERANCE), "going on with tighter tolerances"),
    (clean_up(Scaling::On, Algorithm::Primal, 1e-4 * TOLERANCE), "going on with the primal simplex"),
    (
        clean_up(Scaling::Off, Algorithm::Primal, 1e-2 * TOLERANCE),
        "going on with the primal simplex, unscaled",
    ),
];

const fn clean_up(scaling: Scaling, algorithm: Algorithm, tolerance: f64) -> Attempt {
    Attempt { scaling, algorithm, role: Role::CleanUp, tolerance }
}

pub fn solve(
    program: &LinearProgram,
    options: &Options,
    start: Option<Basis>,
    monitor: &mut Monitor<'_>,
) -> Solution {
    if let Some(crossed) = crossed_bounds(program) {
        return solution_with_crossed_bounds(program, crossed);
    }
    let first = Attempt {
        scaling: options.scaling,
        algorithm: options.algorithm,
        role: Role::Main,
        tolerance: TOLERANCE,
    };
    let answer = if options.presolve == Presolve::On && start.is_none() {
        let t = std::time::Instant::now();
        let mut reduced = presolve(program);
        monitor.statistics.work += reduced.work;
        let small = &reduced.program;
        monitor.note(&format!(
            "Presolve leaves {} rows, {} columns, {} nonzeros",
            small.rows(),
            small.columns(),
            small.matrix.nnz()
        ));
        if crate::tune!("PTIME", 0.0) > 0.0 {
            eprintln!(
                "PTIME {} {}",
                t.elapsed().as_secs_f64(),
                reduced.work as f64 / (program.matrix.nnz() + program.rows() + program.columns()) as f64
            );
        }
        let answer = match reduced.farkas.take() {
            Some(farkas) => Answer::at_logical_basis(small, Claim::Infeasible(farkas)),
            None => first.run(small, options, None, monitor),
        };
        reduced.postsolve(answer)
    } else {
        first.run(program, options, start.as_ref(), monitor)
    };
    let mut judged = judge(program, answer);
    for (remedy, action) in REMEDIES {
        let Judged { solution, flaw: Some(flaw) } = &judged else { break };
        monitor.note(&format!("In the model as given, {flaw}: {action}"));
        judged = judge(program, remedy.run(program, options, Some(&solution.basis), monitor));
    }
    if let Some(flaw) = judged.flaw {
        monitor.note(&format!("In the model as given, {flaw}: giving up"));
    }
    judged.solution
}

impl Attempt {
    fn run(
        self,
        program: &LinearProgram,
        options: &Options,
        start: Option<&Basis>,
        monitor: &mut Monitor<'_>,
    ) -> Answer {
        let scales = match self.scaling {
            Scaling::On => Scales::balancing(program),
            Scaling::Off => Scales::identity(program),
        };
        let mut engine =
            Engine::new(Form::new(program, scales), start, Settings::new(options, self.tolerance));
        let outcome = engine.optimize(self.algorithm, self.role, monitor);
        let answer = engine.answer(outcome);
        monitor.statistics.work += engine.work();
        answer
    }
}
