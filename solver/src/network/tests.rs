use std::ops::ControlFlow;

use fastrand::Rng;

use super::*;
use crate::model::{Algorithm, Model, Options, Presolve, Sense, Status};
use crate::solver::Solver;

const INF: f64 = f64::INFINITY;

/// Arcs of every kind of bounds and of several sizes, between rows of either sign.
fn random_network(random: &mut Rng) -> LinearProgram {
    let (nodes, arcs) = (random.usize(2..12), random.usize(1..50));
    let (signs, mut entries): (Vec<_>, _) =
        ((0..nodes).map(|_| if random.bool() { 1.0 } else { -1.0 }).collect(), vec![vec![0.0; arcs]; nodes]);
    for (arc, size) in (0..arcs).map(|arc| (arc, (1 + arc % 3) as f64)) {
        for (node, direction) in [(random.usize(..nodes), size), (random.usize(..nodes), -size)] {
            entries[node][arc] = signs[node] * direction;
        }
    }
    let mut bounds = |open_share: f64| {
        let lower = f64::from(random.i8(-3..2));
        let mut or_open = |bound: f64, open: f64| if random.f64() < open_share { open } else { bound };
        let (lower, width) = (or_open(lower, -INF), or_open(lower, INF));
        (lower, width + f64::from(random.u8(..6)))
    };
    let rows: Vec<_> = entries
        .iter()
        .map(|row| (bounds(0.2), row))
        .map(|((lower, upper), row)| (lower, &row[..], upper))
        .collect();
    let (column_lower, column_upper) = (0..arcs).map(|_| bounds(0.1)).unzip();
    let cost: Vec<_> = (0..arcs).map(|_| f64::from(random.i8(-4..5))).collect();
    let sense = if random.bool() { Sense::Minimize } else { Sense::Maximize };
    LinearProgram { sense, column_lower, column_upper, ..LinearProgram::from_dense(&cost, &rows) }
}

fn quietly<T>(run: impl FnOnce(&mut Monitor<'_>) -> T) -> T {
    run(&mut Monitor::reporting_work(&mut |_| ControlFlow::Continue(())))
}

fn basis_of(program: &LinearProgram) -> Option<(Basis, Outcome)> {
    quietly(|monitor| find_basis(program, monitor))
}

/// Holds an `outcome` against the general method, which must need no pivot from an optimal `basis`.
fn confirm(program: LinearProgram, basis: Basis, outcome: Outcome, seed: u64) {
    let options = Options { algorithm: Algorithm::Dual, presolve: Presolve::Off, ..Options::default() };
    let mut solver = Solver::new(Model::from_program(program).unwrap(), options);
    let expected = solver.solve().status();
    solver.set_basis(basis).unwrap();
    let found = solver.solve();
    assert_eq!(found.status(), expected, "seed {seed}");
    if outcome == Outcome::Optimal {
        assert_eq!((expected, found.statistics().iterations), (Status::Optimal, 0), "seed {seed}");
    } else {
        assert_ne!(expected, Status::Optimal, "seed {seed}");
    }
}

#[test]
fn the_simplex_method_finds_an_optimal_basis_whenever_there_is_one() {
    let mut optima = 0;
    for seed in 0..600 {
        let program = random_network(&mut Rng::with_seed(seed));
        let graph = Graph::of(&program).unwrap();
        let (statuses, outcome) = quietly(|monitor| simplex::solve(&graph, &program, monitor));
        optima += usize::from(outcome == Outcome::Optimal);
        confirm(program, graph.basis(statuses), outcome, seed);
    }
    assert!((200..550).contains(&optima), "{optima}");
}

#[test]
fn an_optimal_flow_gives_an_optimal_basis() {
    let (mut flows, mut pushes) = (0, 0);
    for seed in 0..1500 {
        let random = &mut Rng::with_seed(seed);
        let mut program = random_network(random);
        // With few costs, few rounds are enough.
        let share = random.f64().powi(2);
        program.cost.iter_mut().for_each(|cost| *cost *= f64::from(random.f64() < share));
        let graph = Graph::of(&program).unwrap();
        let Some(flow) = quietly(|monitor| primal_dual::optimal_flow(&graph, monitor)) else { continue };
        let ((statuses, outcome), made) = quietly(|monitor| {
            (spanning::basis_of(&graph, flow, monitor), monitor.statistics.crossover_pushes)
        });
        (flows, pushes) = (flows + 1, pushes + made);
        assert_eq!(outcome, Outcome::Optimal);
        confirm(program, graph.basis(statuses), outcome, seed);
    }
    assert!(flows > 300 && pushes > 100, "{flows} flows, {pushes} pushes");
}

#[test]
fn an_odd_cycle_a_gain_and_a_third_entry_are_no_network() {
    let program = |rows: &[[f64; 3]]| {
        LinearProgram::from_dense(&[1.0; 3], &rows.iter().map(|row| (1.0, &row[..], INF)).collect::<Vec<_>>())
    };
    assert!(basis_of(&program(&[[1.0, 0.0, 1.0], [1.0, 1.0, 0.0], [0.0, 1.0, -1.0]])).is_some());
    assert!(basis_of(&program(&[[1.0, 0.0, 1.0], [1.0, 1.0, 0.0], [0.0, 1.0, 1.0]])).is_none());
    assert!(basis_of(&program(&[[1.0, 0.0, 1.0], [-2.0, 1.0, 0.0]])).is_none());
    assert!(basis_of(&program(&[[1.0, 0.0, 1.0], [1.0, 1.0, 0.0], [1.0, 0.0, 0.0]])).is_none());
}
