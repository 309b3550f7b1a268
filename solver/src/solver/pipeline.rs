//! Presolve, solve, postsolve, check, and go on in another way if the check fails.

use std::time::Instant;

use super::memory::Memory;
use super::verdict::{Judged, judge, solution_with_crossed_bounds};
use crate::check::crossed_bounds;
use crate::model::{
    Algorithm, Answer, Claim, LinearProgram, Model, Presolve, Scaling, Solution, Status, Tolerance,
};
use crate::presolve::presolve;
use crate::simplex::{Role, Settings};
use crate::strategy::{Run, Strategist};

/// What is tried, from the basis reached, while the answer fails its check; with the line for the log.
const REMEDIES: [(Run, &str); 4] = [
    (clean_up(Scaling::Off, Algorithm::Auto, 0.5), "cleaning up on the unscaled model"),
    (clean_up(Scaling::On, Algorithm::Auto, 1e-3), "going on with tighter tolerances"),
    (clean_up(Scaling::On, Algorithm::Primal, 1e-4), "going on with the primal simplex"),
    (clean_up(Scaling::Off, Algorithm::Primal, 1e-2), "going on with the primal simplex, unscaled"),
];

const fn clean_up(scaling: Scaling, algorithm: Algorithm, tolerance_share: f64) -> Run {
    Run { algorithm, role: Role::CleanUp, scaling, tolerance_share }
}

/// Solves from `memory` if there is one, and leaves there what the next solve can use.
pub fn solve(model: &Model, memory: &mut Option<Memory>, strategist: &mut Strategist<'_, '_>) -> Solution {
    if let Some(crossed) = crossed_bounds(model.program()) {
        return solution_with_crossed_bounds(model, strategist.options, crossed);
    }
    let (mut solution, mut engine) = (None, None);
    if let Some((answer, kept)) = memory.take().and_then(|memory| memory.resume(model, strategist)) {
        let judged = judge(model, strategist.options, answer);
        engine = judged.flaw.is_none().then_some(kept);
        solution = Some(remedy(model, judged, strategist, "starting afresh"));
    }
    let solution =
        solution.filter(|solution| solution.status != Status::NumericalFailure).unwrap_or_else(|| {
            let answer = solve_afresh(model.program(), strategist);
            remedy(model, judge(model, strategist.options, answer), strategist, "giving up")
        });
    let has_pivoted = strategist.monitor.statistics.iterations > 0;
    let role = match solution.status {
        Status::NumericalFailure => None,
        // Where presolve has come to an end by itself, the basis is no better than none.
        status if status != Status::Optimal && !has_pivoted && engine.is_none() => None,
        Status::Optimal | Status::Infeasible | Status::Unbounded => Some(Role::Resume),
        _ => Some(Role::Main),
    };
    *memory = role.map(|role| Memory::new(solution.basis.clone(), model, role, engine));
    solution
}

fn remedy(
    model: &Model,
    mut judged: Judged,
    strategist: &mut Strategist<'_, '_>,
    last_resort: &str,
) -> Solution {
    for (remedy, action) in REMEDIES {
        let Judged { solution, flaw: Some(flaw) } = &judged else { break };
        strategist.monitor.note(&format!("In the model as given, {flaw}: {action}"));
        let answer = strategist.run(model.program(), Some(&solution.basis), remedy);
        judged = judge(model, strategist.options, answer);
    }
    if let Some(flaw) = judged.flaw {
        strategist.monitor.note(&format!("In the model as given, {flaw}: {last_resort}"));
    }
    judged.solution
}

fn solve_afresh(program: &LinearProgram, strategist: &mut Strategist<'_, '_>) -> Answer {
    let answer = match strategist.options.presolve {
        Presolve::On => solve_presolved(program, strategist),
        Presolve::Off => strategist.solve(program),
    };
    // A user who widens the tolerance wants a point within it, which presolve and scaling may have hidden.
    if matches!(answer.claim, Claim::Infeasible(_))
        && strategist.options.feasibility_tolerance > Tolerance::default()
    {
        strategist
            .monitor
            .note("Looking for a point within the feasibility tolerance, on the unscaled model");
        let run = Run { scaling: Scaling::Off, ..strategist.usual_run(Role::Main) };
        return strategist.run(program, Some(&answer.basis), run);
    }
    answer
}

fn solve_presolved(program: &LinearProgram, strategist: &mut Strategist<'_, '_>) -> Answer {
    let start = Instant::now();
    let threads = Settings::new(strategist.options, 1.0).threads;
    let mut reduced = presolve(program, threads, &mut || strategist.monitor.admit_presolve().is_ok());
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
