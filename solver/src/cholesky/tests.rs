//! Orderings and factors, against plain dense arithmetic.

use std::num::NonZero;

use fastrand::Rng;

use super::separator::{Part, separate};
use super::*;
use crate::sparse::{Entry, Lines};
use crate::threads::Threads;

fn unlimited<T>(step: impl FnOnce(&mut Budget<'_>) -> Result<T, Halt>) -> T {
    step(&mut Budget::new(u64::MAX, &mut || true)).unwrap()
}

fn graph_of(matrix: &SymmetricMatrix) -> Graph {
    unlimited(|budget| matrix.graph(usize::MAX, budget)).unwrap()
}

fn matrix_of(diagonal: Vec<f64>, couplings: &[Vec<Entry>], vectors: &[Vec<Entry>]) -> SymmetricMatrix {
    let lines = |lines: &[Vec<Entry>]| {
        Lines::collected(diagonal.len(), lines.iter().map(|line| line.iter().copied()))
    };
    let (couplings, weights, vectors) = (lines(couplings), vec![1.0; vectors.len()], lines(vectors));
    SymmetricMatrix { diagonal, couplings, vectors, weights, inflation: 0.0 }
}

/// The last eighth of the nodes is negative, and coupled to the others, which share outer products.
fn random_matrix(order: usize, longest: usize, seed: u64) -> SymmetricMatrix {
    let (random, positive) = (&mut Rng::with_seed(seed), order - order / 8);
    let mut line = || -> Vec<Entry> {
        let count = random.usize(..=longest);
        random
            .choose_multiple(0..positive, count)
            .into_iter()
            .map(|at| Entry::new(at, random.f64() - 0.5))
            .collect()
    };
    let couplings: Vec<_> =
        (0..order).map(|node| if node < positive { Vec::new() } else { line() }).collect();
    let vectors: Vec<_> = (0..order).map(|_| line()).collect();
    matrix_of((0..order).map(|node| if node < positive { 0.5 } else { -2.0 }).collect(), &couplings, &vectors)
}

fn grid(side: usize) -> Graph {
    let edge = |from, to| vec![Entry::new(from, 1.0), Entry::new(to, -1.0)];
    let across = (0..side * side).filter(|node| node % side > 0).map(|node| edge(node - 1, node));
    let edges: Vec<_> = across.chain((side..side * side).map(|node| edge(node - side, node))).collect();
    graph_of(&matrix_of(vec![1.0; side * side], &vec![Vec::new(); side * side], &edges))
}

fn product(matrix: &SymmetricMatrix, vector: &[f64]) -> Vec<f64> {
    let mut product: Vec<_> =
        matrix.diagonal.iter().zip(vector).map(|(element, value)| element * value).collect();
    for node in 0..matrix.order() {
        product[node] += matrix.couplings.get(node).dot(vector);
        matrix.couplings.get(node).add_to(vector[node], &mut product);
    }
    for line in (0..matrix.weights.len()).map(|number| matrix.vectors.get(number)) {
        line.add_to(line.dot(vector), &mut product);
    }
    product
}

type Method = fn(&Graph, &[bool], f64, &mut Budget<'_>) -> Result<Ordering, Halt>;

fn ordered(graph: &Graph, method: Method) -> Ordering {
    unlimited(|budget| method(graph, &vec![false; graph.nodes()], f64::INFINITY, budget))
}

fn analysed(matrix: SymmetricMatrix, method: Method, threads: usize) -> Cholesky {
    let graph = graph_of(&matrix);
    let layout = unlimited(|budget| Layout::new(&graph, &ordered(&graph, method), budget));
    Cholesky::new(matrix, layout, Threads::beside_caller(NonZero::new(threads))).unwrap()
}

fn factorized(matrix: SymmetricMatrix, method: Method, threads: usize) -> Cholesky {
    let diagonal = matrix.diagonal.clone();
    let mut cholesky = analysed(matrix, method, threads);
    cholesky.factorize(diagonal.into_iter(), std::iter::repeat(1.0), 0.0, &mut || true).unwrap();
    cholesky
}

fn solved(cholesky: &mut Cholesky, right_side: &[f64]) -> Vec<f64> {
    let mut vector = vec![0.0; right_side.len()];
    cholesky.places().iter().zip(right_side).for_each(|(&place, &value)| vector[place as usize] = value);
    cholesky.solve(&mut vector);
    cholesky.places().iter().map(|&place| vector[place as usize]).collect()
}

#[test]
fn solves_with_either_ordering_and_the_same_factor_on_any_number_of_threads() {
    let shapes = [(1, 1), (2, 2), (9, 3), (40, 2), (40, 9), (150, 4), (900, 3), (700, 7), (450, 60)];
    for (seed, (order, longest)) in (0..).zip(shapes) {
        let expected: Vec<_> = (0..order).map(|node| (node as f64).sin()).collect();
        let matrix = || random_matrix(order, longest, seed);
        let right_side = product(&matrix(), &expected);
        for method in [minimum_degree, nested_dissection] {
            let on_one = factorized(matrix(), method, 1).values();
            for threads in [1, 2, 5] {
                let mut cholesky = factorized(matrix(), method, threads);
                assert!(cholesky.values() == on_one, "seed {seed}");
                let found = solved(&mut cholesky, &right_side);
                assert!(
                    found.iter().zip(&expected).all(|(found, expected)| (found - expected).abs() < 1e-10),
                    "seed {seed}"
                );
            }
        }
    }
}

#[test]
fn threads_share_a_supernode_whose_children_reach_different_panels() {
    // One wide clique, with small ones that each hang from one of its nodes, eliminated first.
    const WIDE: usize = 400;
    let clique =
        |nodes: &mut dyn Iterator<Item = usize>| nodes.map(|node| Entry::new(node, 1.0)).collect::<Vec<_>>();
    for (count, size) in [(12, 60), (40, 90), (3, 300)] {
        let (hanging, order) = (count * size, count * size + WIDE);
        let small = |number: usize| {
            clique(&mut (number * size..(number + 1) * size).chain([hanging + number * 211 % WIDE]))
        };
        let vectors: Vec<_> = (0..count).map(small).chain([clique(&mut (hanging..order))]).collect();
        let matrix = || matrix_of(vec![1.0; order], &vec![Vec::new(); order], &vectors);
        let as_given: Method =
            |graph, _, _, budget| Ordering::new(graph, (0..graph.nodes() as u32).collect(), budget);
        let [one, mut two] = [1, 2].map(|threads| factorized(matrix(), as_given, threads));
        assert!(one.values() == two.values());
        let found = solved(&mut two, &product(&matrix(), &vec![1.0; order]));
        assert!(found.iter().all(|value| (value - 1.0).abs() < 1e-9));
    }
}

#[test]
fn pieces_that_are_put_aside_give_the_same_factor() {
    let matrix = || random_matrix(700, 20, 1);
    let mut cholesky = analysed(matrix(), minimum_degree, 2);
    cholesky.begin_at_the_root();
    cholesky.factorize(matrix().diagonal.into_iter(), std::iter::repeat(1.0), 0.0, &mut || true).unwrap();
    assert!(cholesky.values() == factorized(matrix(), minimum_degree, 1).values());
}

#[test]
fn column_counts_are_those_of_a_plain_elimination() {
    for seed in 0..20 {
        let graph = graph_of(&random_matrix(60, 2 + seed as usize % 4, seed));
        let Ordering { nodes, below, .. } = ordered(&graph, minimum_degree);
        let mut joined: Vec<Vec<_>> = nodes
            .iter()
            .map(|&node| nodes.iter().map(|other| graph.of(node as usize).contains(other)).collect())
            .collect();
        for column in 0..nodes.len() {
            let rows: Vec<_> = (column + 1..nodes.len()).filter(|&row| joined[column][row]).collect();
            assert_eq!(rows.len(), below[column] as usize, "seed {seed}");
            rows.iter().for_each(|&row| rows.iter().for_each(|&other| joined[row][other] = true));
        }
    }
}

#[test]
fn a_grid_is_cut_straight_across_and_ordered_far_better_than_by_rows() {
    const SIDE: usize = 60;
    let graph = grid(SIDE);
    let parts = unlimited(|budget| separate(&graph, &mut Rng::with_seed(0), budget));
    let count = |part| parts.iter().filter(|&&own| own == part).count();
    assert!(
        count(Part::Separator) <= SIDE + SIDE / 5
            && count(Part::Left).min(count(Part::Right)) > SIDE * SIDE / 4
    );
    for node in (0..graph.nodes()).filter(|&node| parts[node] == Part::Left) {
        assert!(graph.of(node).iter().all(|&other| parts[other as usize] != Part::Right));
    }
    for method in [minimum_degree, nested_dissection] {
        assert!(ordered(&graph, method).size().flops < 0.25 * (SIDE as f64).powi(4));
    }
}

#[test]
fn a_node_that_waits_follows_a_neighbour() {
    let graph = grid(12);
    let waits: Vec<_> = (0..graph.nodes()).map(|node| node % 3 != 1).collect();
    let ordering = unlimited(|budget| minimum_degree(&graph, &waits, f64::INFINITY, budget));
    for (column, &node) in (0..).zip(&ordering.nodes) {
        assert!(!waits[node as usize] || ordering.parents.contains(&column), "node {node} is a leaf");
    }
}

#[test]
fn a_singular_matrix_solves_what_is_in_its_range() {
    let twice = vec![Entry::new(0, 1.0), Entry::new(1, 1.0)];
    let matrix = matrix_of(vec![0.0; 2], &[Vec::new(), Vec::new()], &[twice]);
    assert_eq!(solved(&mut factorized(matrix, minimum_degree, 1), &[3.0, 3.0]).iter().sum::<f64>(), 3.0);
}

#[test]
fn an_analysis_keeps_to_its_budget_and_a_factorization_can_be_stopped() {
    let (graph, waits) = (grid(30), [false; 900]);
    for method in [minimum_degree, nested_dissection] {
        assert_eq!(
            method(&graph, &waits, f64::INFINITY, &mut Budget::new(30_000, &mut || true)).err(),
            Some(Halt::TooCostly)
        );
        assert_eq!(
            method(&graph, &waits, 1e4, &mut Budget::new(u64::MAX, &mut || true)).err(),
            Some(Halt::TooCostly)
        );
    }
    for threads in [1, 2] {
        let mut cholesky = analysed(random_matrix(700, 20, 1), minimum_degree, threads);
        assert_eq!(
            cholesky.factorize([].into_iter(), [].into_iter(), 0.0, &mut || false),
            Err(Halt::Stopped)
        );
    }
}
