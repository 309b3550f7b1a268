//! Starts from points of differing accuracy, and from a vertex of a face.

use std::array::from_fn;
use std::num::NonZero;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Instant;

use super::{Face, Passage, PushRate, Unfinished};
use crate::first_order::FirstOrder;
use crate::interior_point::{InteriorPoint, Limits, Plan};
use crate::model::{
    Algorithm, Answer, Estimate, Grade, LinearProgram, Method, Monitor, Options, Report, Scaling, Stop,
};
use crate::simplex::{Role, Settings, Simplex, Workspace};
use crate::sparse::{Index, Variable};
use crate::threads::Threads;
use crate::transform::{ScaledLp, Scales};

const INF: f64 = f64::INFINITY;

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
    let lp = Arc::new(ScaledLp::new(program, Scales::of(program, Scaling::On, &Threads::default())));
    let mut method = FirstOrder::new(&lp, &Default::default());
    let mut point = Arc::new(Estimate::zero(lp.structurals, lp.rows));
    for _ in 0..rounds {
        if let Some((latest, errors)) = method.take_round() {
            point = latest;
            if errors.primal.max(errors.dual).max(errors.gap) < 1e-6 {
                break;
            }
        }
    }
    let mut simplex = Simplex::new(lp, None, Settings::new(&options));
    super::cross_over(simplex.workspace_mut(), &point, Passage::Whole, || (), &mut monitor).unwrap();
    let pushes = monitor.statistics.iterations;
    simplex.start(Algorithm::Auto, Role::Finish, &mut monitor);
    let claim = simplex.finish(&mut monitor);
    let Answer { values, duals, .. } = simplex.answer(claim);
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

#[test]
fn a_vertex_of_the_primal_face_is_optimal_and_needs_no_push() {
    // Without costs, every feasible point is optimal.
    let program = random_program(&mut fastrand::Rng::with_seed(1)).without_costs();
    let options = Options::default();
    let mut callback = |_: crate::Event<'_>| ControlFlow::Continue(());
    let monitor = &mut Monitor::new(&options, Instant::now(), &mut callback);
    let mut optimum = |lp: &Arc<ScaledLp>| {
        let plan =
            Plan::new(lp, Limits { work: u64::MAX, bytes: u64::MAX }, &Default::default(), &mut || true)
                .0
                .unwrap();
        let mut method = InteriorPoint::new(lp, plan, &Default::default()).unwrap();
        match std::iter::repeat_with(|| method.advance(monitor))
            .find(|report| !matches!(report, Report::Paused))
        {
            Some(Report::Point(point, _)) if point.grade == Grade::Optimal => point,
            _ => panic!("no optimum"),
        }
    };
    let lp = Arc::new(ScaledLp::new(&program, Scales::of(&program, Scaling::On, &Threads::default())));
    let centre = optimum(&lp);
    let face = Arc::new(Face::Primal.lp(&lp, &centre, 0));
    let vertex = Face::Primal.moved(&lp, &centre, &face, &optimum(&face));
    let pushes = [&*centre, &vertex].map(|point| {
        let (mut simplex, before) =
            (Simplex::new(Arc::clone(&lp), None, Settings::new(&options)), monitor.statistics);
        super::cross_over(simplex.workspace_mut(), point, Passage::Whole, || (), monitor).unwrap();
        simplex.workspace_mut().compute_basic_values();
        assert!(simplex.workspace().is_primal_feasible());
        monitor.statistics.crossover_pushes - before.crossover_pushes
    });
    assert!(pushes[0] > 40 && pushes[1] == 0, "{pushes:?}");
}

/// The first-order method's point after some thousand steps.
fn rough_optimum(lp: &Arc<ScaledLp>) -> Arc<Estimate> {
    let mut method = FirstOrder::new(lp, &Default::default());
    (0..200).filter_map(|_| method.take_round()).last().unwrap().0
}

#[test]
fn a_rough_vertex_of_either_face_spares_most_pushes() {
    let primal = random_program(&mut fastrand::Rng::with_seed(1)).without_costs();
    // Every pair of columns covers a row, and all 190 rows bind at the optimum, where 20 would do.
    let pairs = (0..20).flat_map(|first| (0..first).map(move |second| [first, second]));
    let rows: Vec<Vec<_>> =
        pairs.map(|pair| (0..20).map(|at| f64::from(pair.contains(&at))).collect()).collect();
    let rows: Vec<_> = rows.iter().map(|entries| (1.0, &entries[..], INF)).collect();
    let dual = LinearProgram::from_dense(&[1.0; 20], &rows);
    for (face, program) in [(Face::Primal, primal), (Face::Dual, dual)] {
        let options = Options::default();
        let mut callback = |_: crate::Event<'_>| ControlFlow::Continue(());
        let monitor = &mut Monitor::new(&options, Instant::now(), &mut callback);
        let lp = Arc::new(ScaledLp::new(&program, Scales::of(&program, Scaling::On, &Threads::default())));
        let centre = rough_optimum(&lp);
        assert_eq!(Face::least_primal_dimension(&lp, &centre) > 0, face == Face::Primal);
        let face_lp = Arc::new(face.lp(&lp, &centre, 0));
        let on_face = rough_optimum(&face_lp);
        let vertex = face.moved(&lp, &centre, &face_lp, &on_face);
        let unpriced = face.unpriced(&face_lp, &on_face);
        assert!(if face == Face::Dual { 190..200 } else { 0..1 }.contains(&unpriced.len()));
        let mut cross = |point: &Estimate, passage: Passage<'_>| {
            let (mut simplex, before) =
                (Simplex::new(Arc::clone(&lp), None, Settings::new(&options)), monitor.statistics);
            let result = super::cross_over(simplex.workspace_mut(), point, passage, || (), monitor);
            result.map(|()| monitor.statistics.crossover_pushes - before.crossover_pushes)
        };
        assert!(
            matches!(cross(&centre, Passage::Within(1000)), Err(Unfinished::Large(large, _)) if large == face)
        );
        let pushes =
            [cross(&centre, Passage::Whole), cross(&vertex, Passage::Shrunk(&unpriced))].map(Result::unwrap);
        assert!(pushes[0] > 40 && 10 * pushes[1] < pushes[0], "{face:?}: {pushes:?}");
    }
}

#[test]
fn a_dual_push_goes_past_a_small_pivot_and_leaves_the_basis_to_the_pushes_after_it() {
    // Each row holds its own column at zero. Its dual can only be pushed by a pivot on that entry.
    let sizes = [1.0, 5e-7, 1.0, 5e-7, 5e-7, 1.0];
    let rows: [[f64; 6]; 6] = from_fn(|row| from_fn(|at| if at == row { -sizes[row] } else { 0.0 }));
    let duals: [f64; 6] = from_fn(|row| 1.0 + row as f64);
    let cost: [f64; 6] = from_fn(|at| rows[at][at] * duals[at]);
    let program = LinearProgram::from_dense(&cost, &rows.each_ref().map(|row| (0.0, &row[..], INF)));
    let (options, mut callback) = (Options::default(), |_: crate::Event<'_>| ControlFlow::Continue(()));
    let monitor = &mut Monitor::new(&options, Instant::now(), &mut callback);
    let lp = ScaledLp::new(&program, Scales::identity(&program));
    let mut simplex = Simplex::new(lp, None, Settings::new(&options));
    let point = Estimate { values: vec![0.0; 6], duals: duals.to_vec(), grade: Grade::Optimal };
    super::cross_over(simplex.workspace_mut(), &point, Passage::Whole, || (), monitor).unwrap();
    let state = &simplex.workspace().state;
    assert_eq!(from_fn(|at| state.is_basic(Variable::new(at))), sizes.map(|size| size == 1.0));
    assert_eq!((monitor.statistics.crossover_pushes, monitor.statistics.iterations), (6, 3));
    // Such a column is priced as if its dual were zero.
    assert_eq!(state.reduced_cost[Variable::new(1)], cost[1]);
}

/// All rows bind at zero, where any duals are optimal that leave no reduced cost negative.
fn degenerate_origin(size: usize) -> (LinearProgram, Estimate) {
    let mut random = fastrand::Rng::with_seed(1);
    let rows: Vec<Vec<_>> = (0..3 * size).map(|_| (0..size).map(|_| random.f64() - 0.5).collect()).collect();
    let duals: Vec<_> = rows.iter().map(|_| 0.1 + random.f64()).collect();
    let price = |at: usize| rows.iter().zip(&duals).map(|(row, dual)| row[at] * dual).sum::<f64>();
    let cost: Vec<_> = (0..size).map(|at| price(at) + random.f64()).collect();
    let rows: Vec<_> = rows.iter().map(|row| (0.0, &row[..], INF)).collect();
    (
        LinearProgram::from_dense(&cost, &rows),
        Estimate { values: vec![0.0; size], duals, grade: Grade::Optimal },
    )
}

#[test]
fn dual_pushes_stop_at_the_iteration_limit_with_factors_of_their_basis() {
    let (program, point) = degenerate_origin(100);
    for limit in [1, 37, 90] {
        let options = Options { iteration_limit: Some(limit), ..Options::default() };
        let mut callback = |_: crate::Event<'_>| ControlFlow::Continue(());
        let monitor = &mut Monitor::new(&options, Instant::now(), &mut callback);
        let lp = Arc::new(ScaledLp::new(&program, Scales::identity(&program)));
        let mut workspace = Workspace::new(Arc::clone(&lp), None, Settings::new(&options));
        let ending = super::cross_over(&mut workspace, &point, Passage::Whole, || (), monitor);
        assert_eq!((ending, monitor.statistics.iterations), (Err(Stop::IterationLimit.into()), limit));
        for position in workspace.state.positions() {
            workspace.tableau.compute_column(&lp, workspace.state.basic[position]);
            assert!((workspace.tableau.column[position] - 1.0).abs() < 1e-9);
        }
    }
}

#[test]
fn dual_pushes_end_at_the_same_basis_on_one_thread_and_on_two() {
    let size = 150;
    let (program, point) = degenerate_origin(size);
    let [alone, shared] = [1, 2].map(|threads| {
        let (options, mut callback) = (Options::default(), |_: crate::Event<'_>| ControlFlow::Continue(()));
        let monitor = &mut Monitor::new(&options, Instant::now(), &mut callback);
        let lp = ScaledLp::new(&program, Scales::identity(&program));
        let mut workspace = Workspace::new(Arc::new(lp), None, Settings::new(&options));
        workspace.use_threads(&Threads::beside_caller(NonZero::new(threads)));
        super::cross_over(&mut workspace, &point, Passage::Whole, || (), monitor).unwrap();
        assert!(workspace.is_dual_feasible() && monitor.statistics.iterations > size as u64);
        (workspace.state.basic.all().to_vec(), workspace.work())
    });
    assert_eq!(alone, shared);
}

/// The pushes that it takes to cross over from an optimal `point` to a dual feasible basis.
fn pushes_from(point: &Estimate, program: &LinearProgram, passage: Passage<'_>) -> u64 {
    let (options, mut callback) = (Options::default(), |_: crate::Event<'_>| ControlFlow::Continue(()));
    let monitor = &mut Monitor::new(&options, Instant::now(), &mut callback);
    let lp = ScaledLp::new(program, Scales::identity(program));
    let mut workspace = Workspace::new(Arc::new(lp), None, Settings::new(&options));
    super::cross_over(&mut workspace, point, passage, || (), monitor).unwrap();
    assert!(workspace.is_dual_feasible());
    monitor.statistics.crossover_pushes
}

/// Equations of so small a `rank`, and duals at which each column has this `reduced_cost`. The optimum is at zero.
fn dependent_equations(count: usize, rank: usize, reduced_cost: f64) -> (LinearProgram, Estimate) {
    let mut random = fastrand::Rng::with_seed(1);
    let rows: Vec<Vec<_>> = (0..count).map(|_| (0..rank).map(|_| random.f64() - 0.5).collect()).collect();
    let duals: Vec<_> = rows.iter().map(|_| 0.1 + random.f64()).collect();
    let price = |at: usize| rows.iter().zip(&duals).map(|(row, dual)| row[at] * dual).sum::<f64>();
    let cost: Vec<_> = (0..rank).map(|at| price(at) + reduced_cost).collect();
    let rows: Vec<_> = rows.iter().map(|row| (0.0, &row[..], 0.0)).collect();
    (
        LinearProgram::from_dense(&cost, &rows),
        Estimate { values: vec![0.0; rank], duals, grade: Grade::Optimal },
    )
}

#[test]
fn dependent_equations_are_spared_their_pushes() {
    let (program, point) = dependent_equations(400, 10, 0.0);
    let pushes = pushes_from(&point, &program, Passage::Whole);
    assert!((10..200).contains(&pushes), "{pushes}");
}

#[test]
fn variables_that_are_known_to_be_unpriced_are_seated_whatever_their_reduced_costs_seem() {
    let (program, point) = dependent_equations(30, 30, 1e-5);
    let columns: Vec<_> = Variable::first(30).collect();
    let pushes = [&[], &columns[..]].map(|known| pushes_from(&point, &program, Passage::Shrunk(known)));
    assert_eq!(pushes, [30, 0]);
}

#[test]
fn the_pace_of_the_pushes_is_that_since_the_last_forecast() {
    let mut pace = PushRate { left: 1000, work: 500 };
    let forecasts = [(990, 400), (950, 1500), (900, 2500), (800, 7500)]
        .map(|(left, work)| pace.forecast(PushRate { left, work }, 10_000));
    assert_eq!(forecasts, [None, None, Some(20 * 900), Some(50 * 800)]);
}
