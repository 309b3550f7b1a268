//! The generated models against direct algorithms and known optima.

use clap::ValueEnum;
use etalu::{Options, Solver};

use super::graph::{Network, bipartite};
use super::*;

fn optimum(family: Family, size: usize, seed: u64) -> f64 {
    let model = Recipe { family, size, seed }.build().unwrap();
    Solver::new(model, Options::default()).solve().objective().unwrap()
}

fn assert_agrees(family: Family, direct: impl Fn(usize, &mut Rng) -> f64) {
    for (seed, size) in (0..).zip([2, 3, 5, 17, 60, 150]) {
        let (found, expected) = (optimum(family, size, seed), direct(size, &mut Rng::with_seed(seed)));
        assert!(
            expected != 0.0 && (found - expected).abs() < 1e-6,
            "size {size}: {found}, expected {expected}"
        );
    }
}

/// Pushes up to `amount` along one path of the residual graph, and returns how much went.
fn augment(residual: &mut [Vec<f64>], node: usize, sink: usize, amount: f64, seen: &mut [bool]) -> f64 {
    if node == sink {
        return amount;
    }
    seen[node] = true;
    for next in 0..residual.len() {
        if !seen[next] && residual[node][next] > 0.0 {
            let pushed = augment(residual, next, sink, amount.min(residual[node][next]), seen);
            residual[node][next] -= pushed;
            residual[next][node] += pushed;
            if pushed > 0.0 {
                return pushed;
            }
        }
    }
    0.0
}

#[test]
fn max_flow_agrees_with_augmenting_paths() {
    assert_agrees(Family::MaxFlow, |size, random| {
        let network = Network::random(size, random);
        let mut residual = vec![vec![0.0; size]; size];
        network.arcs.iter().for_each(|arc| residual[arc.tail][arc.head] += network.capacity(arc));
        let push = || augment(&mut residual, 0, network.sink(), f64::INFINITY, &mut vec![false; size]);
        -std::iter::repeat_with(push).take_while(|&pushed| pushed > 0.0).sum::<f64>()
    });
}

#[test]
fn shortest_path_agrees_with_bellman_ford() {
    assert_agrees(Family::ShortestPath, |size, random| {
        let network = Network::random(size, random);
        let mut distances = vec![f64::INFINITY; size];
        distances[0] = 0.0;
        for arc in (0..size).flat_map(|_| &network.arcs) {
            distances[arc.head] = distances[arc.head].min(distances[arc.tail] + arc.weight);
        }
        distances[network.sink()]
    });
}

fn rematch(node: usize, neighbours: &[Vec<usize>], owners: &mut [Option<usize>], seen: &mut [bool]) -> bool {
    neighbours[node].iter().any(|&partner| {
        let is_free = !std::mem::replace(&mut seen[partner], true)
            && owners[partner].is_none_or(|owner| rematch(owner, neighbours, owners, seen));
        if is_free {
            owners[partner] = Some(node);
        }
        is_free
    })
}

#[test]
fn matching_agrees_with_alternating_paths() {
    assert_agrees(Family::Matching, |size, random| {
        let (neighbours, mut owners) = (bipartite(size, random), vec![None; size]);
        -((0..size).filter(|&node| rematch(node, &neighbours, &mut owners, &mut vec![false; size])).count()
            as f64)
    });
}

#[test]
fn the_cube_has_its_known_optimum() {
    assert_agrees_at_size(10, -9_765_625.0);
    assert_agrees_at_size(2, -25.0);

    fn assert_agrees_at_size(size: usize, expected: f64) {
        assert_eq!(optimum(Family::KleeMinty, size, 0), expected);
    }
}

#[test]
fn the_assignment_relaxation_has_the_shape_of_the_public_one() {
    let model = Recipe { family: Family::Qap, size: 8, seed: 0 }.build().unwrap();
    assert_eq!((model.row_count(), model.column_count(), model.nonzero_count()), (912, 1632, 7296));
}

#[test]
fn every_family_repeats_is_solvable_and_refuses_absurd_sizes() {
    for &family in Family::value_variants() {
        let build = |size, seed| Recipe { family, size, seed }.build();
        assert_eq!(build(5, 1).unwrap(), build(5, 1).unwrap());
        assert_eq!(
            build(5, 1).unwrap().program() == build(5, 2).unwrap().program(),
            family == Family::KleeMinty
        );
        assert!(optimum(family, 2, 1).is_finite() && optimum(family, 5, 1).is_finite());
        assert!(build(1, 0).is_err() && build(usize::MAX, 0).is_err());
    }
}

#[test]
fn on_a_degenerate_model_the_first_order_start_overtakes_the_dual_simplex() {
    let model = Recipe { family: Family::Qap, size: 8, seed: 1 }.build().unwrap();
    let mut options = Options::default();
    let automatic = Solver::new(model.clone(), options.clone()).solve();
    options.algorithm = etalu::Algorithm::Dual;
    let plain = Solver::new(model, options).solve();
    assert!((automatic.objective().unwrap() - plain.objective().unwrap()).abs() < 1e-6);
    assert!(automatic.statistics().work < plain.statistics().work);
}
