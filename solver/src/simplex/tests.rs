//! Cycling, with the safeguard taken away and with each one in turn; and pausing.

use std::ops::ControlFlow;
use std::time::Instant;

use super::*;
use crate::model::{
    Algorithm, Answer, AntiCycling, Claim, LinearProgram, Method, Monitor, Options, Pricing, Report,
    Statistics, Status, Stop,
};
use crate::transform::{ScaledLp, Scales};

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
    let mut simplex = Simplex::new(ScaledLp::new(program, Scales::identity(program)), None, settings);
    simplex.start(algorithm, role, &mut monitor);
    let claim = simplex.finish(&mut monitor);
    (simplex.answer(claim), monitor.statistics)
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
        assert_eq!(answer.claim, Claim::Stopped(Stop::IterationLimit), "{algorithm:?}");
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

#[test]
fn a_primal_finish_is_perturbed_from_its_first_pivot_unless_a_rule_for_ties_is_named() {
    let (program, _) = cycling_example(Algorithm::Primal);
    for (guard, has_ties) in [(AntiCycling::Auto, false), (AntiCycling::Lexicographic, true)] {
        let (answer, statistics) = run(&program, Algorithm::Primal, Role::Finish, Some(guard));
        assert_eq!((answer.claim, statistics.degenerate_pivots > 0), (Claim::Optimal, has_ties));
    }
}

#[test]
fn after_few_pivots_a_proof_of_infeasibility_gets_fresh_factors_and_an_optimum_does_not() {
    let outcomes = [3.0, 1.0].map(|most| {
        let rows = [(2.0, &[1.0, 1.0][..], INF), (-INF, &[1.0, 2.0][..], most)];
        let program = LinearProgram::from_dense(&[2.0, 1.0], &rows);
        let (answer, statistics) = run(&program, Algorithm::Dual, Role::CleanUp, Some(AntiCycling::Auto));
        (answer.claim.status(), statistics.iterations > 0, statistics.refactorizations)
    });
    assert_eq!(outcomes, [(Some(Status::Optimal), true, 1), (Some(Status::Infeasible), true, 2)]);
}

#[test]
fn pausing_changes_no_pivot() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut numbers = |count| (0..count).map(|_| random.f64() - 0.2).collect::<Vec<_>>();
    let (cost, matrix) = (numbers(150), (0..100).map(|_| numbers(150)).collect::<Vec<_>>());
    let rows: Vec<_> = matrix.iter().map(|entries| (1.0, &entries[..], 2.0)).collect();
    let (program, options) = (LinearProgram::from_dense(&cost, &rows), Options::default());
    for algorithm in [Algorithm::Primal, Algorithm::Dual] {
        let [(pauses, paused), (few, unpaused)] = [0, u64::MAX].map(|work| {
            let mut callback = |_: crate::Event<'_>| ControlFlow::Continue(());
            let mut monitor = Monitor::new(&options, Instant::now(), &mut callback);
            let lp = ScaledLp::new(&program, Scales::identity(&program));
            let mut simplex = Simplex::new(lp, None, Settings::new(&options));
            simplex.start(algorithm, Role::Main, &mut monitor);
            let pauses =
                (0..).take_while(|_| matches!(simplex.take_turn(work, &mut monitor), Report::Paused)).count();
            (pauses, (monitor.statistics, simplex.work(), simplex.answer(Claim::Optimal).values))
        });
        assert!(pauses > 5 * few, "{algorithm:?}: {pauses}");
        assert_eq!(paused, unpaused);
    }
}

#[test]
fn a_proof_of_infeasibility_does_not_rest_on_an_implied_bound() {
    // The first row caps both columns at 1, which alone shows that the second cannot be met.
    let program =
        LinearProgram::from_dense(&[1.0, 2.0], &[(-INF, &[1.0, 1.0], 1.0), (3.0, &[1.0, 1.0], INF)]);
    let (answer, _) = run(&program, Algorithm::Dual, Role::Main, Some(AntiCycling::Auto));
    let Claim::Infeasible(farkas) = answer.claim else { panic!("{:?}", answer.claim) };
    let &[first, second] = farkas.rounded() else { panic!("two rows") };
    assert!(second > 0.0 && first == -second, "{first} {second}");
}

#[test]
fn a_claim_of_infeasibility_is_dropped_if_the_refined_values_are_feasible() {
    let program = LinearProgram::from_dense(&[-1.0, -2.0], &[(-INF, &[1.0, 1.0], 1.0)]);
    let (options, mut callback) = (Options::default(), |_: crate::Event<'_>| ControlFlow::Continue(()));
    let mut monitor = Monitor::new(&options, Instant::now(), &mut callback);
    let lp = ScaledLp::new(&program, Scales::identity(&program));
    let mut simplex = Simplex::new(lp, None, Settings::new(&options));
    simplex.workspace_mut().evaluate(&mut monitor);
    // What a solve with an ill-conditioned basis might have left.
    simplex.workspace_mut().state.basic_value.all_mut()[0] = 1.0 + 1e-6;
    assert_eq!(simplex.conclude(Claim::Infeasible(vec![-1.0].into()), &mut monitor), None);
    let claim = simplex.finish(&mut monitor);
    assert_eq!((claim.clone(), simplex.answer(claim).values), (Claim::Optimal, vec![0.0, 1.0]));
}
