//! Presolve, solve, postsolve, check, and go on in another way if the check fails.

use std::time::Instant;

use super::verdict::{Judged, judge, solution_with_crossed_bounds};
use crate::check::{TOLERANCE, crossed_bounds};
use crate::model::{Algorithm, Answer, Basis, Claim, LinearProgram, Presolve, Scaling, Solution};
use crate::presolve::presolve;
use crate::simplex::Role;
use crate::strategy::{Run, Strategist};

/// What is tried, from the basis reached, while the answer fails its check; with the line for the log.
const REMEDIES: [(Run, &str); 4] = [
    (clean_up(Scaling::Off, Algorithm::Auto, 0.5 * TOLERANCE), "cleaning up on the unscaled model"),
    (clean_up(Scaling::On, Algorithm::Auto, 1e-3 * TOLERANCE), "going on with tighter tolerances"),
    (clean_up(Scaling::On, Algorithm::Primal, 1e-4 * TOLERANCE), "going on with the primal simplex"),
    (
        clean_up(Scaling::Off, Algorithm::Primal, 1e-2 * TOLERANCE),
        "going on with the primal simplex, unscaled",
    ),
];

const fn clean_up(scaling: Scaling, algorithm: Algorithm, tolerance: f64) -> Run {
    Run { algorithm, role: Role::CleanUp, scaling, tolerance }
}

pub fn solve(program: &LinearProgram, start: Option<Basis>, strategist: &mut Strategist<'_, '_>) -> Solution {
    if let Some(crossed) = crossed_bounds(program) {
        return solution_with_crossed_bounds(program, crossed);
    }
    let answer = match (start, strategist.options.presolve) {
        (Some(basis), _) => {
            strategist.simplex(program, Some(&basis), strategist.options.algorithm, Role::Main)
        }
        (None, Presolve::On) => solve_presolved(program, strategist),
        (None, Presolve::Off) => strategist.solve(program),
    };
    let mut judged = judge(program, answer);
    for (remedy, action) in REMEDIES {
        let Judged { solution, flaw: Some(flaw) } = &judged else { break };
        strategist.monitor.note(&format!("In the model as given, {flaw}: {action}"));
        judged = judge(program, strategist.run(program, Some(&solution.basis), remedy));
    }
    if let Some(flaw) = judged.flaw {
        strategist.monitor.note(&format!("In the model as given, {flaw}: giving up"));
    }
    judged.solution
}

fn solve_presolved(program: &LinearProgram, strategist: &mut Strategist<'_, '_>) -> Answer {
    let start = Instant::now();
    let mut reduced = presolve(program, &mut || strategist.monitor.admit_presolve().is_ok());
    let seconds = start.elapsed().as_secs_f64();
    strategist.monitor.statistics.work += reduced.work;
    let small = &reduced.program;
    let answer = if let Some(farkas) = reduced.farkas.take() {
        strategist.monitor.note("Presolve found a row that cannot be satisfied");
        Answer::at_logical_basis(small, Claim::Infeasible(farkas))
    } else if let Err(stop) = strategist.monitor.poll() {
        Answer::at_logical_basis(small, Claim::Stopped(stop.into()))
    } else {
        let (rows, columns, nonzeros) = (small.rows(), small.columns(), small.matrix.nnz());
        strategist.monitor.note(&format!(
            "Presolve leaves {rows} rows, {columns} columns, {nonzeros} nonzeros, in {seconds:.4} s"
        ));
        strategist.solve(small)
    };
    let is_unbounded = matches!(answer.claim, Claim::Unbounded(_));
    let answer = reduced.postsolve(answer);
    if is_unbounded {
        strategist.simplex(program, Some(&answer.basis), Algorithm::Primal, Role::Finish)
    } else {
        answer
    }
}
