//! One solve: duals, limits, progress, repeatability, threads.

use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::time::Duration;

use etalu::internals::LinearProgram;
use etalu::{
    Algorithm, Basis, CrossedBounds, Event, Model, ModelError, Options, Sense, Solution, Solver, Status,
};

use crate::covering::covering;

fn solver(program: &LinearProgram, configure: impl FnOnce(&mut Options)) -> Solver {
    let mut options = Options::default();
    configure(&mut options);
    Solver::new(Model::from_program(program.clone()).unwrap(), options)
}

fn solve(program: &LinearProgram) -> Solution {
    solver(program, |_| {}).solve()
}

#[test]
fn a_dual_is_the_rate_of_change_with_its_bound_in_both_senses() {
    const NUDGE: f64 = 1e-5;
    for (sense, sign) in [(Sense::Minimize, 1.0), (Sense::Maximize, -1.0)] {
        let mut program = LinearProgram { sense, ..covering(12, 30, 3) };
        program.cost.iter_mut().for_each(|cost| *cost *= sign);
        let solution = solve(&program);
        assert!(solution.duals().iter().any(|dual| sign * dual > 0.01));
        for (row, dual) in solution.duals().iter().enumerate() {
            let mut nudged = program.clone();
            nudged.row_lower[row] += NUDGE;
            let rate = (solve(&nudged).objective().unwrap() - solution.objective().unwrap()) / NUDGE;
            assert!((rate - dual).abs() < 1e-6, "row {row}: {rate} against {dual}");
        }
    }
}

#[test]
fn a_solve_stopped_by_the_iteration_limit_goes_on_from_its_basis() {
    let program = covering(60, 200, 4);
    let whole = solve(&program);
    for algorithm in [Algorithm::Dual, Algorithm::Primal] {
        let mut solver =
            solver(&program, |options| (options.algorithm, options.iteration_limit) = (algorithm, Some(25)));
        let first = solver.solve();
        assert_eq!((first.status(), first.statistics().iterations), (Status::IterationLimit, 25));
        assert_eq!(first.objective(), None);
        let last =
            (0..40).map(|_| solver.solve()).find(|solution| solution.status() == Status::Optimal).unwrap();
        assert!((last.objective().unwrap() - whole.objective().unwrap()).abs() < 1e-9);
    }
}

#[test]
fn the_time_limit_and_the_callback_stop_a_solve() {
    let program = covering(400, 1200, 6);
    assert_eq!(
        solver(&program, |options| options.time_limit = Some(Duration::ZERO)).solve().status(),
        Status::TimeLimit
    );
    let mut last_seen = 0;
    let solution =
        solver(&program, |options| options.algorithm = Algorithm::Dual).solve_with(|event| match event {
            Event::Progress(progress) if progress.iterations > 0 => {
                last_seen = progress.iterations;
                ControlFlow::Break(())
            }
            _ => ControlFlow::Continue(()),
        });
    assert_eq!((solution.status(), solution.statistics().iterations), (Status::Interrupted, last_seen));
}

#[test]
fn the_callback_stops_a_long_presolve() {
    let program = covering(300, 40_000, 6);
    let mut events = Vec::new();
    let solution = solver(&program, |_| {}).solve_with(|event| {
        events.push(event == Event::Presolving);
        ControlFlow::Break(())
    });
    assert_eq!(events, [true]);
    assert_eq!((solution.status(), solution.statistics().refactorizations), (Status::Interrupted, 0));
}

#[test]
fn presolve_leaves_the_same_model_with_a_second_thread() {
    let mut program = covering(60, 60_000, 2);
    // This makes most columns parallel to another.
    program.matrix.data_mut().fill(1.0);
    let [alone, shared] = [1, 2].map(|threads| {
        let configure = |options: &mut Options| {
            (options.algorithm, options.threads) = (Algorithm::Primal, NonZeroUsize::new(threads))
        };
        solver(&program, configure).solve()
    });
    assert_eq!(alone.status(), Status::Optimal);
    assert_eq!((alone.statistics(), alone.values()), (shared.statistics(), shared.values()));
}

#[test]
fn runs_repeat_and_up_to_three_threads_change_no_pivot() {
    // Long and dense enough for the edge weights and the racing solve to get a thread.
    let program = covering(400, 1200, 6);
    let optimum = solve(&program).objective().unwrap();
    let (auto, dual) = (Algorithm::Auto, Algorithm::Dual);
    for (algorithm, counts) in
        [(auto, [1, 2]), (auto, [2, 3]), (auto, [4, 4]), (auto, [8, 8]), (dual, [1, 2])]
    {
        let [first, again] = counts.map(|threads| {
            let configure = |options: &mut Options| {
                (options.algorithm, options.threads) = (algorithm, NonZeroUsize::new(threads))
            };
            solver(&program, configure).solve()
        });
        assert!((first.objective().unwrap() - optimum).abs() < 1e-8);
        assert_eq!((first.statistics(), first.values()), (again.statistics(), again.values()), "{counts:?}");
    }
}

#[test]
fn a_racing_solve_that_ends_first_gives_the_answer_unless_its_pivots_pass_the_limit() {
    let program = covering(800, 2400, 6);
    let run = |threads, limit| {
        let mut is_racers = false;
        let configure = |options: &mut Options| {
            (options.threads, options.iteration_limit) = (NonZeroUsize::new(threads), limit)
        };
        let solution = solver(&program, configure).solve_with(|event| {
            is_racers |= matches!(event, Event::Note(note) if note.contains("another thread"));
            ControlFlow::Continue(())
        });
        (solution, is_racers)
    };
    let ((alone, is_racers_alone), (raced, is_racers)) = (run(1, None), run(4, None));
    assert!(is_racers && !is_racers_alone);
    assert!((raced.objective().unwrap() - alone.objective().unwrap()).abs() < 1e-8);
    let (iterations, pivots) = (raced.statistics().iterations, raced.statistics().pivots_by_phase);
    assert_eq!(
        pivots.dual_phase1 + pivots.dual_phase2 + pivots.primal_phase1 + pivots.primal_phase2,
        iterations
    );

    assert_eq!(run(4, Some(iterations)).0.statistics(), raced.statistics());
    let (limited, is_racers) = run(4, Some(iterations - 1));
    assert!(!is_racers && limited.statistics().iterations < iterations);
}

#[test]
fn crossed_bounds_are_named() {
    let mut program = covering(3, 5, 2);
    program.row_upper[2] = 0.5;
    assert_eq!(solve(&program).crossed_bounds(), Some(CrossedBounds::Row(2)));
    program.column_upper[1] = -1.0;
    let solution = solve(&program);
    assert_eq!(
        (solution.status(), solution.crossed_bounds()),
        (Status::Infeasible, Some(CrossedBounds::Column(1)))
    );
}

#[test]
fn models_without_rows_or_columns_solve() {
    assert_eq!(solve(&covering(0, 0, 0)).objective(), Some(0.0));
    assert_eq!(solve(&covering(2, 0, 0)).status(), Status::Infeasible);
    assert_eq!(
        solve(&LinearProgram { sense: Sense::Maximize, ..covering(0, 2, 0) }).status(),
        Status::Unbounded
    );
}

#[test]
fn bad_data_gives_typed_errors() {
    let mut program = covering(3, 5, 2);
    let error = solver(&program, |_| {}).set_basis(Basis::new(vec![], vec![])).unwrap_err();
    assert!(matches!(error, ModelError::WrongLength { expected: 5, found: 0, .. }));
    program.cost[3] = f64::NAN;
    assert!(matches!(
        Model::from_program(program),
        Err(ModelError::BadNumber { what: "cost", index: 3, .. })
    ));
}

fn extreme(seed: u64) -> LinearProgram {
    let sizes = [1e-300, 1e-30, 1e-9, 1.0, 1e9, 1e19, 1e300];
    let mut random = fastrand::Rng::with_seed(seed);
    let mut program = covering(random.usize(2..9), random.usize(1..9), 2);
    let mut distort =
        |value: &mut f64| *value *= sizes[random.usize(..sizes.len())] * f64::from(random.i8(-1..3));
    program.matrix.data_mut().iter_mut().chain(&mut program.cost).for_each(&mut distort);
    program
}

#[test]
fn extreme_numbers_end_in_a_status() {
    for seed in 0..1500 {
        let program = extreme(seed);
        let algorithm = if seed % 2 == 0 { Algorithm::Dual } else { Algorithm::Primal };
        let solution = solver(&program, |options| {
            (options.algorithm, options.iteration_limit) = (algorithm, Some(10_000))
        })
        .solve();
        assert_ne!(solution.status(), Status::IterationLimit, "seed {seed}");
        assert!(solution.objective().is_none_or(f64::is_finite), "seed {seed}");
    }
}

#[cfg(feature = "exact")]
#[test]
fn extreme_numbers_have_an_exact_proof_that_survives_a_file() {
    for seed in 0..300 {
        let mut solver = solver(&extreme(seed), |options| options.exact = etalu::Exact::On);
        let (solution, mut file) = (solver.solve(), Vec::new());
        etalu::io::Report::new(solver.model(), &solution).write_solution(&mut file).unwrap();
        let read = etalu::io::read_solution_from(&file[..], "file", solver.model()).unwrap();
        assert_eq!(solver.model().verify_exact(&read.certificate), Ok(()), "seed {seed}");
    }
}
