//! Cycling, with the safeguard taken away and with each one in turn; and starts from a first-order point.

use std::ops::ControlFlow;
use std::time::Instant;

use super::first_order::FirstOrder;
use super::*;
use crate::model::{
    Algorithm, Answer, AntiCycling, Claim, LinearProgram, Options, Pricing, Statistics, Status,
};

const INF: f64 = f64::INFINITY;

/// Hall and McKinnon's smallest example that cycles under Dantzig's rule with ties going to the
/// largest pivot, with a third row that bounds it.
const COST: [f64; 4] = [-2.3, -2.15, 13.55, 0.4];
const ROWS: [[f64; 4]; 3] = [[0.4, 0.2, -1.4, -0.2], [-7.8, -1.4, 7.8, 0.4], [1.0, 1.0, 1.0, 1.0]];
const RIGHT_SIDE: [f64; 3] = [0.0, 0.0, 1.0];
const OPTIMUM: f64 = -0.875;

/// The example for the primal simplex; its dual for the dual simplex. Returns the optimum too.
fn cycling_example(algorithm: Algorithm) -> (LinearProgram, f64) {
    if algorithm == Algorithm::Primal {
        let rows = [0, 1, 2].map(|row| (-INF, &ROWS[row][..], RIGHT_SIDE[row]));
        return (LinearProgram::from_dense(&COST, &rows), OPTIMUM);
    }
    let columns = [0, 1, 2, 3].map(|column| ROWS.map(|row| row[column]));
    let rows = [0, 1, 2, 3].map(|row| (-COST[row], &columns[row][..], INF));
    (LinearProgram::from_dense(&RIGHT_SIDE, &rows), -OPTIMUM)
}

fn run(
    program: &LinearProgram,
    algorithm: Algorithm,
    role: Role,
    guard: Option<AntiCycling>,
) -> (Answer, Statistics) {
    let options = Options { pricing: Pricing::Dantzig, iteration_limit: Some(1000), ..Options::default() };
    let settings = Settings { anti_cycling: guard, ..Settings::new(&options) };
    let mut callback = |_: crate::Event<'_>| ControlFlow::Continue(());
    let mut monitor = Monitor::new(&options, Instant::now(), &mut callback);
    let mut engine = Engine::new(Form::new(program, Scales::identity(program)), None, settings);
    let outcome = engine.optimize(algorithm, role, &mut monitor);
    (engine.answer(outcome), monitor.statistics)
}

/// Asserts that both algorithms solve their examples under `guard`, and passes on their counts.
fn assert_solved(role: Role, guard: AntiCycling, inspect: impl Fn(Statistics)) {
    for algorithm in [Algorithm::Primal, Algorithm::Dual] {
        let (program, optimum) = cycling_example(algorithm);
        let (answer, statistics) = run(&program, algorithm, role, Some(guard));
        assert_eq!(answer.claim, Claim::Optimal, "{algorithm:?}");
        let objective: f64 = program.cost.iter().zip(&answer.values).map(|(cost, value)| cost * value).sum();
        assert!((objective - optimum).abs() < 1e-9, "{algorithm:?}: {objective}");
        inspect(statistics);
    }
}

#[test]
fn the_example_cycles_without_a_safeguard() {
    for algorithm in [Algorithm::Primal, Algorithm::Dual] {
        let (answer, statistics) = run(&cycling_example(algorithm).0, algorithm, Role::Main, None);
        assert_eq!(answer.claim, Claim::Stopped(Status::IterationLimit), "{algorithm:?}");
        assert_eq!(statistics.degenerate_pivots, 1000);
    }
}

#[test]
fn the_lexicographic_rule_alone_ends_it() {
    assert_solved(Role::Main, AntiCycling::Lexicographic, |statistics| {
        assert!(statistics.lexicographic_pivots > 0);
        assert!(statistics.iterations < 10);
    });
}

#[test]
fn auto_turns_lexicographic_when_a_basis_repeats() {
    // A clean-up starts unperturbed, so the cycle does begin.
    assert_solved(Role::CleanUp, AntiCycling::Auto, |statistics| {
        assert!(statistics.degenerate_pivots > 6);
        assert!(statistics.lexicographic_pivots > 0);
    });
}

#[test]
fn perturbation_and_bland_end_it_too() {
    for guard in [AntiCycling::Perturbation, AntiCycling::Bland] {
        assert_solved(Role::CleanUp, guard, |statistics| assert_eq!(statistics.lexicographic_pivots, 0));
    }
}

/// Equations, ranges and inequalities over boxed columns, around a feasible point.
fn random_program(random: &mut fastrand::Rng) -> LinearProgram {
    let mut number = |zero_share: f64| if random.f64() < zero_share { 0.0 } else { random.f64() - 0.3 };
    let point: Vec<f64> = (0..80).map(|_| number(0.5).abs()).collect();
    let matrix: Vec<Vec<f64>> = (0..40).map(|_| (0..80).map(|_| number(0.85)).collect()).collect();
    let rows = matrix.iter().enumerate().map(|(row, entries)| {
        let activity: f64 = entries.iter().zip(&point).map(|(entry, value)| entry * value).sum();
        (activity - [0.0, 0.1, INF][row % 3], &entries[..], activity)
    });
    let cost: Vec<f64> = (0..80).map(|_| number(0.2)).collect();
    LinearProgram {
        column_upper: vec![1.0; 80],
        ..LinearProgram::from_dense(&cost, &rows.collect::<Vec<_>>())
    }
}

/// Crosses over after so many rounds of first-order steps, and returns the pivots that are then left to do.
fn pivots_after_crossover(program: &LinearProgram, rounds: usize) -> u64 {
    let options = Options::default();
    let mut callback = |_: crate::Event<'_>| ControlFlow::Continue(());
    let mut monitor = Monitor::new(&options, Instant::now(), &mut callback);
    let mut engine =
        Engine::new(Form::new(program, Scales::balancing(program)), None, Settings::new(&options));
    let mut method = FirstOrder::new(&engine.form);
    (0..rounds)
        .find(|_| method.advance(&engine.form).is_some_and(|errors| errors.residual.max(errors.gap) < 1e-6));
    engine.cross_over(method.point(), &mut monitor).unwrap();
    let pushes = monitor.statistics.iterations;
    let outcome = engine.optimize(Algorithm::Auto, Role::Finish, &mut monitor);
    let Answer { values, duals, .. } = engine.answer(outcome);
    let model = crate::Model::from_program(program.clone()).unwrap();
    assert_eq!(model.verify(&crate::Certificate::optimal(values, duals), &options).unwrap().flaw(), None);
    monitor.statistics.iterations - pushes
}

#[test]
fn an_accurate_point_crosses_over_to_an_optimal_basis_and_a_rough_one_to_a_usable_one() {
    for seed in 0..10 {
        let program = random_program(&mut fastrand::Rng::with_seed(seed));
        assert_eq!(pivots_after_crossover(&program, 5000), 0, "seed {seed}");
        assert!(pivots_after_crossover(&program, 0) > 10, "seed {seed}");
        assert!(pivots_after_crossover(&program, 2) < pivots_after_crossover(&program, 0), "seed {seed}");
    }
}
