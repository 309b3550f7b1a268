//! Presolve, solve, postsolve, check, and recover if the check is not satisfied.

use std::time::Instant;

use super::far_bounds::FarBounds;
use super::memory::{Kept, Memory};
use super::recovery::recover;
use super::verdict::{Judged, Verdict};
use crate::check::{Checker, Standing, crossed_bounds};
use crate::model::{
    Answer, Claim, LinearProgram, Model, Presolve, Scaling, Solution, Status, TypicalSizes, largest_size,
};
use crate::presolve::presolve;
use crate::simplex::{Role, Settings};
use crate::strategy::{Run, Strategist, StrayColumn};

/// Solves from `memory` if there is one, and leaves there what the next solve can use.
pub fn solve(model: &Model, memory: &mut Option<Memory>, strategist: &mut Strategist<'_, '_>) -> Solution {
    let program = model.program();
    let checker =
        Checker { program, sizes: &TypicalSizes::of(program), tolerances: strategist.options.tolerances() };
    if let Some(crossed) = crossed_bounds(program) {
        let Answer { values, duals, basis, .. } = Answer::at_logical_basis(program, Claim::Stuck);
        return Judged::new(checker, Verdict::Crossed(crossed), &values.into(), &duals.into(), basis)
            .into_solution(model);
    }
    let (judged, engine) = memory
        .take()
        .and_then(|memory| solve_warm(model, checker, memory, strategist))
        .unwrap_or_else(|| {
            let judged = Judged::of_answer(checker, solve_cold(checker, strategist));
            let judged = recover(model, checker, judged, strategist);
            (within_tolerances(model, checker, judged, strategist), None)
        });
    let solution = judged.into_solution(model);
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

/// The answer from `memory`, with the engine if it stands there. `None` calls for a cold solve.
fn solve_warm(
    model: &Model,
    checker: Checker<'_>,
    memory: Memory,
    strategist: &mut Strategist<'_, '_>,
) -> Option<(Judged, Option<Box<Kept>>)> {
    let mut far_bounds = FarBounds::of(checker.program, checker.sizes);
    let starts_far = !far_bounds.is_empty() && far_bounds.restore_for_basis(&*memory.basis_for(model)?);
    let program = far_bounds.relaxed();
    let (answer, engine) = match StrayColumn::find(&program) {
        Some(stray) => {
            let (answer, engine) = memory.resume(model, &program.without_costs(), strategist)?;
            (stray.conclude(answer), engine)
        }
        None => memory.resume(model, &program, strategist)?,
    };
    let judged = Judged::of_answer(checker, answer);
    if judged.standing() == Standing::Sound {
        return Some((judged, Some(engine)));
    }
    // Out at far bounds, refinement could only prove what the rounding of the model makes of it.
    let recovered = (!starts_far).then(|| recover(model, checker, judged, strategist));
    let proven = recovered.filter(|judged| judged.verification.holds());
    if proven.is_none() {
        strategist.monitor.note("The basis has led to no proof: starting afresh");
    }
    Some((proven?, None))
}

fn solve_cold(checker: Checker<'_>, strategist: &mut Strategist<'_, '_>) -> Answer {
    let mut far_bounds = FarBounds::of(checker.program, checker.sizes);
    loop {
        let answer = solve_afresh(&far_bounds.relaxed(), checker.sizes, strategist);
        if !far_bounds.restore_for_answer(&answer) {
            return answer;
        }
        strategist.monitor.note("A huge bound is needed after all: solving again with it");
    }
}

fn solve_afresh(
    program: &LinearProgram,
    sizes: &TypicalSizes,
    strategist: &mut Strategist<'_, '_>,
) -> Answer {
    unless_stray(program, strategist, |program, strategist| match strategist.options.presolve {
        Presolve::On => solve_presolved(program, sizes, strategist),
        Presolve::Off => strategist.solve(program),
    })
}

/// A user who widens a tolerance wants an optimum within it, which presolve and scaling may have hidden.
fn within_tolerances(
    model: &Model,
    checker: Checker<'_>,
    judged: Judged,
    strategist: &mut Strategist<'_, '_>,
) -> Judged {
    let Checker { program, tolerances, .. } = checker;
    let may_be_tolerated = match &judged.verdict {
        Verdict::Infeasible(_) => tolerances.widens_feasibility(),
        Verdict::Unbounded(ray) if tolerances.widens_optimality() => {
            program.cost_sum(0.0, ray).value().abs() <= tolerances.optimality * largest_size(ray.rounded())
        }
        _ => false,
    };
    if !may_be_tolerated {
        return judged;
    }
    strategist.monitor.note("Looking for an optimum within the tolerances, on the unscaled model");
    let run = Run { scaling: Scaling::Off, ..strategist.usual_run(Role::Main) };
    let unscaled = Judged::of_answer(checker, strategist.run(program, Some(&judged.basis), run));
    let unscaled = recover(model, checker, unscaled, strategist);
    if unscaled.verification.holds() && !matches!(unscaled.verdict, Verdict::Stopped(_)) {
        unscaled
    } else {
        judged
    }
}

/// Has `solve` work on `program`, or only look for a feasible point if that settles it.
fn unless_stray(
    program: &LinearProgram,
    strategist: &mut Strategist<'_, '_>,
    solve: impl FnOnce(&LinearProgram, &mut Strategist<'_, '_>) -> Answer,
) -> Answer {
    let Some(stray) = StrayColumn::find(program) else { return solve(program, strategist) };
    strategist.monitor.note("A column improves the objective without end: looking only for a feasible point");
    stray.conclude(solve(&program.without_costs(), strategist))
}

fn solve_presolved(
    program: &LinearProgram,
    sizes: &TypicalSizes,
    strategist: &mut Strategist<'_, '_>,
) -> Answer {
    let start = Instant::now();
    let threads = Settings::new(strategist.options).threads;
    let mut reduced = presolve(program, sizes, threads, &mut || strategist.monitor.admit_presolve().is_ok());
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
        unless_stray(small, strategist, |small, strategist| strategist.solve(small))
    };
    reduced.postsolve(answer)
}
