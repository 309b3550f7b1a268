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

fn basis_of(program: &LinearProgram) -> Option<(Basis, Standing)> {
    find_basis(program, &mut Monitor::reporting_work(&mut |_| ControlFlow::Continue(())))
}

#[test]
fn its_basis_is_optimal_whenever_there_is_an_optimum() {
    let mut optima = 0;
    for seed in 0..600 {
        let program = random_network(&mut Rng::with_seed(seed));
        let (basis, standing) = basis_of(&program).unwrap();
        let options = Options { algorithm: Algorithm::Dual, presolve: Presolve::Off, ..Options::default() };
        let mut solver = Solver::new(Model::from_program(program).unwrap(), options);
        let expected = solver.solve().status();
        solver.set_basis(basis).unwrap();
        let found = solver.solve();
        assert_eq!(found.status(), expected, "seed {seed}");
        if standing == Standing::Optimal {
            assert_eq!((expected, found.statistics().iterations), (Status::Optimal, 0), "seed {seed}");
            optima += 1;
        } else {
            assert_ne!(expected, Status::Optimal, "seed {seed}");
        }
    }
    assert!((200..550).contains(&optima), "{optima}");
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
