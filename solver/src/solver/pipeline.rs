//! A model's way to a solution: attempts, until recovery is content with one.

use std::time::Instant;

use super::checked::Checked;
use super::recovery::{Attempt, Decision, Recovery};
use super::warm_start::{Kept, WarmStart};
use crate::check::{Checker, crossed_bounds};
use crate::dense_simplex;
use crate::model::{Answer, Claim, LinearProgram, Model, Presolve, Solution, Status, TypicalSizes, Winner};
use crate::presolve::presolve;
use crate::simplex::{Role, Settings};
use crate::strategy::{Strategy, StrayColumn};
use crate::transform::{ScaledLp, Scales};

/// Solves `model`, from `warm_start` if there is one, and leaves there what the next solve can use.
pub fn solve(model: &Model, warm_start: &mut Option<WarmStart>, strategy: &mut Strategy<'_, '_>) -> Solution {
    let program = model.program();
    let checker =
        Checker { program, sizes: &TypicalSizes::of(program), tolerances: strategy.options.tolerances() };
    if let Some(crossed) = crossed_bounds(program) {
        let answer = Answer::at_logical_basis(program, Claim::Crossed(crossed));
        return conclude(model, Checked::of_answer(checker, answer), None, strategy).0;
    }
    let (mut recovery, mut attempt) = Recovery::new(model, checker, warm_start.take(), strategy.options);
    let (checked, kept) = loop {
        let (answer, mut kept) = make(attempt, model, &recovery.program(), checker.sizes, strategy);
        match recovery.review(answer, kept.as_deref_mut(), strategy) {
            Decision::Accept(checked) => break (checked, kept),
            Decision::Replace(checked) => {
                kept.iter_mut().for_each(|kept| kept.move_to(&checked.basis));
                break (checked, kept);
            }
            Decision::AcceptInterior(checked) => {
                return Solution { has_basis: false, ..checked.into_solution(model) };
            }
            Decision::Retry(next) => attempt = next,
        }
    };
    let (solution, kept) = conclude(model, checked, kept, strategy);
    let has_pivoted = strategy.monitor.statistics.iterations > 0;
    let role = match solution.status {
        Status::NumericalFailure => None,
        // Where presolve has come to an end by itself, the basis is no better than none.
        status if status != Status::Optimal && !has_pivoted && kept.is_none() => None,
        Status::Optimal | Status::Infeasible | Status::Unbounded => Some(Role::Resume),
        _ => Some(Role::Main),
    };
    *warm_start = role.map(|role| WarmStart::new(solution.basis.clone(), model, role, kept));
    solution
}

/// The solution, and the method that was `kept` if that still stands at its basis.
fn conclude(
    model: &Model,
    checked: Checked,
    kept: Option<Box<Kept>>,
    #[cfg_attr(not(feature = "exact"), expect(unused_variables))] strategy: &mut Strategy<'_, '_>,
) -> (Solution, Option<Box<Kept>>) {
    let solution = checked.into_solution(model);
    #[cfg(feature = "exact")]
    if let Some(exact) = super::exactly::settle(model, &solution, strategy) {
        let kept = kept.filter(|_| exact.basis == solution.basis);
        return (exact, kept);
    }
    (solution, kept)
}

/// The answer to `program`, which has the matrix of `model`. A warm attempt also gives the method that stands at it.
fn make(
    attempt: Attempt,
    model: &Model,
    program: &LinearProgram,
    sizes: &TypicalSizes,
    strategy: &mut Strategy<'_, '_>,
) -> (Answer, Option<Box<Kept>>) {
    let mut kept = None;
    let answer = match attempt {
        Attempt::Warm(start) => unless_stray(program, strategy, |program, strategy| {
            let (answer, simplex) = start.resume(model, program, strategy);
            kept = Some(simplex);
            answer
        }),
        Attempt::Dense(start) => {
            strategy.monitor.note(match start {
                None => "Primal simplex, on a dense tableau",
                Some(_) => "From the last basis, on a dense tableau",
            });
            dense_simplex::solve(program, start.as_ref(), strategy.monitor)
        }
        Attempt::Cold(crossover) => {
            (strategy.crossover, strategy.lacks_basis) = (crossover, false);
            strategy.monitor.statistics.method = Winner::Simplex;
            unless_stray(program, strategy, |program, strategy| match strategy.options.presolve {
                Presolve::On => solve_presolved(program, sizes, strategy),
                Presolve::Off => strategy.solve(program),
            })
        }
        Attempt::Unscaled(basis) => {
            let lp = ScaledLp::new(program, Scales::identity(program));
            let mut simplex = strategy.simplex(lp, Some(&basis), Settings::new(strategy.options));
            strategy.drive(&mut simplex, strategy.options.algorithm, Role::Main)
        }
    };
    (answer, kept)
}

/// Has `solve` work on `program`, or only look for a feasible point if that settles it.
fn unless_stray(
    program: &LinearProgram,
    strategy: &mut Strategy<'_, '_>,
    solve: impl FnOnce(&LinearProgram, &mut Strategy<'_, '_>) -> Answer,
) -> Answer {
    let Some(stray) = StrayColumn::find(program) else { return solve(program, strategy) };
    strategy.monitor.note("A column improves the objective without end: looking only for a feasible point");
    stray.conclude(solve(&program.without_costs(), strategy))
}

fn solve_presolved(program: &LinearProgram, sizes: &TypicalSizes, strategy: &mut Strategy<'_, '_>) -> Answer {
    let start = Instant::now();
    let Strategy { threads, monitor, .. } = strategy;
    let mut reduced = presolve(program, sizes, threads, &mut || monitor.admit_presolve().is_ok());
    let seconds = start.elapsed().as_secs_f64();
    strategy.monitor.statistics.work += reduced.work;
    let small = &reduced.program;
    let answer = if let Some(farkas) = reduced.farkas.take() {
        strategy.monitor.note("Presolve found a row that cannot be satisfied");
        Answer::at_logical_basis(small, Claim::Infeasible(farkas.into()))
    } else if let Err(stop) = strategy.monitor.poll() {
        Answer::at_logical_basis(small, Claim::Stopped(stop))
    } else {
        let (rows, columns, nonzeros) = (small.rows(), small.columns(), small.matrix.nnz());
        strategy.monitor.note(&format!(
            "Presolve leaves {rows} rows, {columns} columns, {nonzeros} nonzeros, in {seconds:.4} s"
        ));
        unless_stray(small, strategy, |small, strategy| strategy.solve(small))
    };
    reduced.postsolve(answer)
}
