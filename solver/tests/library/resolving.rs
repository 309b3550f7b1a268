//! What a solver keeps between solves, its tolerances, and the limits of its analyses.

use std::ops::ControlFlow;
use std::time::Duration;

use etalu::io::read_model_from;
use etalu::{AnalysisError, Column, Model, Options, Presolve, Solution, Solver, Status, Tolerance};

use crate::covering::covering;

fn solver_for(text: &str) -> Solver {
    Solver::new(read_model_from(text.as_bytes(), "test").unwrap().model, Options::default())
}

/// A solver that has its engine, its optimum, and the column with the largest value there.
fn warm_solver() -> (Solver, Solution, Column) {
    let mut solver = Solver::new(Model::from_program(covering(60, 200, 4)).unwrap(), Options::default());
    let solution = solver.solve();
    assert_eq!(solver.solve().statistics().iterations, 0);
    let values = solver.model().columns().zip(solution.values());
    let (largest, _) = values.max_by(|left, right| left.1.total_cmp(right.1)).unwrap();
    (solver, solution, largest)
}

#[test]
fn the_algorithm_suits_the_change_and_needs_few_pivots() {
    type Change = fn(&mut Model, Column);
    let dual_changes: [Change; 2] = [
        |model, column| model.set_column_bounds(column, 0.0..=0.0).unwrap(),
        |model, column| _ = model.add_row("cut", ..=0.0, [(column, 1.0)]).unwrap(),
    ];
    let primal_changes: [Change; 2] = [
        |model, column| model.set_cost(column, 1e3).unwrap(),
        |model, _| {
            let entries: Vec<_> = model.rows().take(3).map(|row| (row, 1.0)).collect();
            model.add_column_with("new", 0.0, 0.0.., entries).unwrap();
        },
    ];
    for (number, change) in dual_changes.into_iter().chain(primal_changes).enumerate() {
        let (mut solver, cold, column) = warm_solver();
        change(solver.model_mut(), column);
        let warm = *solver.solve().statistics();
        let phases = warm.pivots_by_phase;
        assert_eq!(warm.iterations, if number < 2 { phases.dual_phase2 } else { phases.primal_phase2 });
        assert!((1..cold.statistics().iterations / 2).contains(&warm.iterations), "{number}: {warm:?}");
    }
}

#[test]
fn the_factors_are_kept_while_the_basis_matrix_is() {
    let (mut solver, optimum, column) = warm_solver();
    let rows: Vec<_> = solver.model().rows().collect();
    let mut factorizations_after = |change: &dyn Fn(&mut Model)| {
        change(solver.model_mut());
        let solution = solver.solve();
        assert!((solution.objective().unwrap() - optimum.objective().unwrap()).abs() < 1e-9);
        solution.statistics().refactorizations
    };
    assert_eq!(factorizations_after(&|model| model.set_row_bounds(rows[0], 1.0..=1e6).unwrap()), 0);
    assert_eq!(
        factorizations_after(&|model| _ = model.add_column_with("dear", 1e6, 0.0.., [(rows[0], 1.0)])),
        0
    );
    assert_eq!(factorizations_after(&|model| model.remove_columns(model.find_column("dear")).unwrap()), 0);
    assert_eq!(factorizations_after(&|model| _ = model.add_row("slack", ..=1e6, [(column, 1.0)])), 1);
}

#[test]
fn a_changed_entry_keeps_the_basis_and_outdates_the_solution() {
    let (mut solver, cold, column) = warm_solver();
    let basis = solver.basis();
    assert_eq!(basis.as_ref(), Some(cold.basis()));
    let rows: Vec<_> = solver.model().rows().take(3).collect();
    rows.into_iter().for_each(|row| solver.model_mut().set_coefficient(row, column, 2.5).unwrap());
    assert_eq!(solver.basis(), basis);
    assert_eq!(solver.ranging(&cold).unwrap_err(), AnalysisError::OtherModel);

    let (warm, fresh) = (solver.solve(), Solver::new(solver.model().clone(), Options::default()).solve());
    assert!((warm.objective().unwrap() - fresh.objective().unwrap()).abs() < 1e-9);
    assert!(cold.objective().unwrap() - warm.objective().unwrap() > 1e-3);
    assert!(warm.statistics().iterations < fresh.statistics().iterations / 2);
    solver.forget_basis();
    assert_eq!(solver.basis(), None);
}

#[test]
fn solvers_move_between_threads_and_leave_each_other_alone() {
    let run = |(mut solver, _, column): (Solver, Solution, Column)| {
        solver.model_mut().set_column_bounds(column, 0.0..=0.0).unwrap();
        let solution = solver.solve();
        (*solution.statistics(), solution.values().to_vec())
    };
    let threads = [warm_solver(), warm_solver()].map(|solver| std::thread::spawn(move || run(solver)));
    let alone = run(warm_solver());
    assert!(threads.into_iter().all(|thread| thread.join().unwrap() == alone));
}

#[test]
fn the_tolerances_decide_what_is_near_enough() {
    for presolve in [Presolve::On, Presolve::Off] {
        for (text, loose_tolerance_is_feasibility, strict) in [
            ("min x st a: x + y >= 1.00001\n b: x + y <= 1\nend", true, Status::Infeasible),
            ("min x - 0.00001 y st a: x + y - z >= 1\n b: x - y + z >= -5\nend", false, Status::Unbounded),
        ] {
            let mut solver = solver_for(text);
            solver.options_mut().presolve = presolve;
            let mut loose = solver.clone();
            assert_eq!(solver.solve().status(), strict);
            let options = loose.options_mut();
            *match loose_tolerance_is_feasibility {
                true => &mut options.feasibility_tolerance,
                false => &mut options.optimality_tolerance,
            } = Tolerance::new(1e-4).unwrap();
            assert_eq!(loose.solve().status(), Status::Optimal, "{text}");
        }
    }
    let mut solver = solver_for("min x + y st a: x + y >= 1.00000001\n b: x + y <= 1\nend");
    let solution = solver.solve();
    assert_eq!((solution.status(), solution.tolerated_violation().is_some()), (Status::Optimal, true));
    solver.options_mut().feasibility_tolerance = Tolerance::new(1e-9).unwrap();
    assert_eq!(solver.solve().status(), Status::Infeasible);
}

#[test]
fn an_analysis_refuses_a_solution_that_does_not_hold() {
    let (mut solver, optimum, column) = warm_solver();
    let wrong_status = AnalysisError::WrongStatus { needed: Status::Infeasible, found: Status::Optimal };
    assert_eq!(solver.conflict(&optimum).unwrap_err(), wrong_status);
    assert_eq!(warm_solver().0.ranging(&optimum).unwrap_err(), AnalysisError::OtherModel);
    let stopped = solver.ranging_with(&optimum, |_| ControlFlow::Break(()));
    assert_eq!(stopped.unwrap_err(), AnalysisError::Stopped(Status::Interrupted));
    solver.model_mut().set_column_bounds(column, 0.0..=-1.0).unwrap();
    assert_eq!(solver.ranging(&optimum).unwrap_err(), AnalysisError::OtherModel);
    let crossed = solver.solve();
    assert_eq!(solver.conflict(&crossed).unwrap().inequalities().count(), 2);
    solver.model_mut().set_column_bounds(column, 0.0..).unwrap();
    assert_eq!(solver.conflict(&crossed).unwrap_err(), AnalysisError::OtherModel);
}

#[test]
fn a_search_that_is_cut_short_gives_an_infeasible_set_and_says_so() {
    let mut solver = solver_for("min x st a: x + y >= 3\n b: x + 2 y <= 1\nend");
    let solution = solver.solve();
    let interrupted = solver.conflict_with(&solution, |_| ControlFlow::Break(())).unwrap();
    solver.options_mut().time_limit = Some(Duration::ZERO);
    for conflict in [interrupted, solver.conflict(&solution).unwrap()] {
        assert!(!conflict.is_irreducible());
        assert_eq!(
            Solver::new(conflict.model().clone(), Options::default()).solve().status(),
            Status::Infeasible
        );
    }
}

#[test]
fn a_tiny_coefficient_still_ends_a_range() {
    let mut solver = solver_for("max x + y st a: x + 1e-10 y <= 1e12\n b: 1e-10 x + y <= 1000\nend");
    let solution = solver.solve();
    let end = solver.ranging(&solution).unwrap().right_hand_sides()[0].upper;
    assert!((end / 1e13 - 1.0).abs() < 1e-6, "{end}");
}
