//! Every form of the Newton system against a dense solve, the choice among them, the optimal face, and the sharing of passes.

use std::num::NonZero;
use std::ops::ControlFlow;
use std::sync::Arc;

use faer::Mat;
use faer::prelude::Solve;
use fastrand::Rng;

use super::newton::NewtonSystem;
use super::reduction::{Form, Kind};
use super::{InteriorPoint, Limits, Plan, Refusal};
use crate::model::{Estimate, Grade, LinearProgram, Method, Monitor, Report};
use crate::sparse::{Index, Variable};
use crate::threads::Threads;
use crate::transform::{ScaledLp, Scales};

const INF: f64 = f64::INFINITY;
const UNLIMITED: Limits = Limits { work: u64::MAX, bytes: u64::MAX };

/// An LP with these entries, and with inequalities for rows unless they `are_mixed`; then the columns are of every kind too.
fn lp(rows: usize, columns: usize, are_mixed: bool, mut entry: impl FnMut(usize, usize) -> f64) -> ScaledLp {
    let kinds = [(0.0, INF), (1.0, 1.0), (-INF, 2.0), (-1.0, 3.0), (-INF, INF)];
    let bounds = |number: usize| kinds[if are_mixed { number % kinds.len() } else { 0 }];
    let matrix: Vec<Vec<_>> =
        (0..rows).map(|row| (0..columns).map(|column| entry(row, column)).collect()).collect();
    let rows: Vec<_> = matrix
        .iter()
        .enumerate()
        .map(|(row, entries)| (bounds(row).0, &entries[..], bounds(row).1))
        .collect();
    let (column_lower, column_upper) = (0..columns).map(bounds).unzip();
    let program =
        LinearProgram { column_lower, column_upper, ..LinearProgram::from_dense(&vec![1.0; columns], &rows) };
    ScaledLp::new(&program, Scales::identity(&program))
}

/// `Δx` and then `Δy`, from the whole system, in which a fixed variable has the equation `Δx = 0`.
fn dense_solution(lp: &ScaledLp, system: &NewtonSystem, right_side: &[f64]) -> Mat<f64> {
    let (variables, order) = (lp.variables(), right_side.len());
    let mut matrix =
        Mat::from_fn(order, order, |row, column| if row == column { system.regularisation } else { 0.0 });
    let mut right_side = Mat::from_fn(order, 1, |row, _| right_side[row]);
    for (variable, &weight) in system.weights.iter().enumerate() {
        if weight == 0.0 {
            (matrix[(variable, variable)], right_side[(variable, 0)]) = (1.0, 0.0);
            continue;
        }
        matrix[(variable, variable)] = -weight.recip();
        for (row, entry) in lp.column(Variable::new(variable), 1.0) {
            (matrix[(variables + row.get(), variable)], matrix[(variable, variables + row.get())]) =
                (entry, entry);
        }
    }
    matrix.partial_piv_lu().solve(right_side)
}

#[test]
fn every_form_solves_the_newton_system() {
    for seed in 0..10 {
        let random = &mut Rng::with_seed(seed);
        let (rows, columns) = (random.usize(1..40), random.usize(1..40));
        let lp = lp(rows, columns, true, |_, _| if random.f64() < 0.15 { random.f64() - 0.5 } else { 0.0 });
        for (kind, longest) in
            [Kind::Columns, Kind::Rows].into_iter().flat_map(|kind| [0, 3, 99].map(|longest| (kind, longest)))
        {
            let plan = Plan::in_form(&lp, Form { kind, longest });
            let mut system = NewtonSystem::new(&lp, plan, &Threads::default()).unwrap();
            let weight = |at| if lp.is_fixed(at) { 0.0 } else { 10_f64.powf(4.0 * random.f64() - 2.0) };
            (system.weights, system.regularisation) =
                (Variable::first(lp.variables()).map(weight).collect(), 1e-3);
            let mut vector: Vec<_> = (0..lp.variables() + rows).map(|_| random.f64() - 0.5).collect();
            let expected = dense_solution(&lp, &system, &vector);
            system.factorize(&mut || true).unwrap();
            let (by_variable, by_row) = vector.split_at_mut(lp.variables());
            system.solve(by_variable, by_row);
            for (found, expected) in vector.iter().zip(expected.col_as_slice(0)) {
                assert!(
                    (found - expected).abs() <= 1e-8 * (1.0 + expected.abs()),
                    "seed {seed}, {kind:?} to {longest}"
                );
            }
        }
    }
}

#[test]
fn the_form_suits_the_shape() {
    let form = |lp: ScaledLp| {
        Plan::new(&lp, UNLIMITED, &Threads::default(), &mut || true).0.unwrap().reduction.to_string()
    };
    let band = |short: usize, long: usize| f64::from((long / 10).abs_diff(short) < 2);
    assert_eq!(form(lp(60, 600, false, band)), "the normal equations");
    assert_eq!(
        form(lp(600, 60, false, |row, column| band(column, row))),
        "the dual model's normal equations"
    );
    let with_dense_column = lp(200, 2000, false, |row, column| band(row, column) + f64::from(column == 0));
    assert_eq!(form(with_dense_column), "the normal equations, with 1 dense or free column apart");
}

#[test]
fn an_analysis_knows_when_its_limits_will_not_do() {
    let lp = lp(80, 160, false, |row, column| f64::from((row * 7 + column * 13) % 11 == 0));
    let refusal = |limits| Plan::new(&lp, limits, &Threads::default(), &mut || true).0.err();
    assert_eq!(refusal(Limits { work: 1000, ..UNLIMITED }), Some(Refusal::Work));
    assert!(matches!(refusal(Limits { bytes: 50_000, ..UNLIMITED }), Some(Refusal::Memory(50_001..))));
    assert_eq!(refusal(Limits { bytes: 1_000_000, ..UNLIMITED }), None);
}

#[test]
fn the_best_projection_outlasts_worse_guesses() {
    // The second column supplies the last 1e-7, and a guess that misses this is nearly right.
    let program = LinearProgram::from_dense(&[1.0, 2.0], &[(1.0 + 1e-7, &[1.0, 1.0], INF)]);
    let program = LinearProgram { column_upper: vec![1.0, INF], ..program };
    let (lp, threads) = (Arc::new(ScaledLp::new(&program, Scales::identity(&program))), Threads::default());
    let plan = Plan::new(&lp, UNLIMITED, &threads, &mut || true).0.unwrap();
    let InteriorPoint { system, search, projection, .. } =
        &mut InteriorPoint::new(&lp, plan, &threads).unwrap();
    let mut best_after = |values: [f64; 2]| {
        let guess = Estimate { values: values.to_vec(), duals: vec![1.5], grade: Grade::Rough };
        projection.try_guess(&lp, system, &guess, search.scratch(), &mut || true).unwrap();
        (projection.point().map(|point| (point.values.clone(), point.grade)), projection.is_final())
    };
    let near = (Some((vec![1.0, 0.0], Grade::Optimal)), false);
    assert_eq!(best_after([0.0, 0.0]), (None, false));
    assert_eq!(best_after([1.0, 0.0]), near);
    assert_eq!(best_after([0.0, 0.0]), near);
    let (point, is_final) = best_after([1.0, 0.5]);
    assert!(is_final && (point.unwrap().0[1] - 1e-7).abs() < 1e-12);
}

#[test]
fn shared_passes_lead_to_the_same_optimum() {
    let (rows, columns) = (60, 12_000);
    let entry = |row: usize, column: usize| f64::from(row == column % rows || row == column * column % 59);
    let matrix: Vec<Vec<_>> =
        (0..rows).map(|row| (0..columns).map(|column| entry(row, column)).collect()).collect();
    let random = &mut Rng::with_seed(1);
    let cost: Vec<_> = (0..columns).map(|_| 1.0 + random.f64()).collect();
    let rows: Vec<_> = matrix.iter().map(|entries| (3.5, &entries[..], INF)).collect();
    let program =
        LinearProgram { column_upper: vec![1.0; columns], ..LinearProgram::from_dense(&cost, &rows) };
    let lp = Arc::new(ScaledLp::new(&program, Scales::identity(&program)));
    let [one, three] = [1, 3].map(|total| {
        let (plan, threads) = (
            Plan::new(&lp, UNLIMITED, &Threads::default(), &mut || true).0.unwrap(),
            Threads::beside_caller(NonZero::new(total)),
        );
        let (mut method, mut listener) =
            (InteriorPoint::new(&lp, plan, &threads).unwrap(), |_| ControlFlow::Continue(()));
        assert_eq!(method.iterate.runs.survey(|_| 1, |left, right| left + right), total);
        let monitor = &mut Monitor::reporting_work(&mut listener);
        while let Report::Paused = method.advance(monitor) {}
        method.projection.point().unwrap().values.clone()
    });
    assert!(one.iter().zip(three).all(|(one, three)| (one - three).abs() < 1e-8));
}

#[test]
fn a_dissection_ahead_changes_neither_the_plan_nor_its_work() {
    // A flow on a cubic grid, whose separators are small.
    let side: usize = 20;
    let mut model = crate::Model::new(crate::Sense::Minimize);
    let nodes: Vec<_> = (0..side.pow(3)).map(|_| model.add_row("", 0.0..=0.0, []).unwrap()).collect();
    for (node, stride) in
        (0..nodes.len()).flat_map(|node| [1, side, side * side].map(|stride| (node, stride)))
    {
        if node / stride % side + 1 < side {
            model
                .add_column_with("", 1.0, 0.0.., [(nodes[node], 1.0), (nodes[node + stride], -1.0)])
                .unwrap();
        }
    }
    model.settle();
    let lp = ScaledLp::new(model.program(), Scales::identity(model.program()));
    let [one, two] = [1, 2].map(|total| {
        let (plan, work) =
            Plan::new(&lp, UNLIMITED, &Threads::beside_caller(NonZero::new(total)), &mut || true);
        (plan.unwrap().to_string(), work)
    });
    assert!(one.0.contains("nested dissection"), "{one:?}");
    assert_eq!(one, two);
}
