//! The full tableau agrees with the revised method on small, dense models.

use std::ops::{ControlFlow, RangeInclusive};

use etalu::{Algorithm, Event, Model, Options, Sense, Solver, Status};
use fastrand::Rng;

use crate::{assert_close, rounds, solve};

fn bounds_near(centre: f64, random: &mut Rng) -> RangeInclusive<f64> {
    let mut gap = || [0.0, 1.0, 1.0, 5.0, f64::INFINITY][random.usize(..5)];
    centre - gap()..=centre + gap()
}

fn number(random: &mut Rng) -> f64 {
    f64::from(random.i8(-9..10))
}

fn revised() -> Options {
    let mut options = Options::default();
    options.algorithm = Algorithm::Dual;
    options
}

/// Whole numbers make it degenerate. Its bounds are of every kind, and mostly hold at one point.
fn dense_model(random: &mut Rng) -> Model {
    let mut model = Model::new(if random.bool() { Sense::Minimize } else { Sense::Maximize });
    let point: Vec<_> = (0..random.usize(3..25)).map(|_| number(random)).collect();
    for &value in &point {
        model.add_column("", number(random), bounds_near(value, random)).unwrap();
    }
    for _ in 0..random.usize(3..25) {
        let entries: Vec<_> = model.columns().map(|column| (column, number(random))).collect();
        let activity: f64 = entries.iter().zip(&point).map(|((_, entry), value)| entry * value).sum();
        let miss = if random.u8(..50) == 0 { 100.0 } else { 0.0 };
        model.add_row("", bounds_near(activity + miss, random), entries).unwrap();
    }
    model
}

#[test]
fn it_finds_the_optima_itself_and_leaves_an_optimal_basis() {
    let (mut optima, mut on_tableau, mut others) = (0, 0, 0);
    for seed in 0..rounds() * 500 {
        let model = dense_model(&mut Rng::with_seed(seed));
        let (expected, mut solver) = (solve(&model, &revised()), Solver::new(model, Options::default()));
        let found = solver.solve();
        assert_eq!(found.status(), expected.status(), "seed {seed}");
        let Some(objective) = expected.objective() else {
            others += 1;
            continue;
        };
        assert_close(found.objective().unwrap(), objective, &format!("seed {seed}"));
        assert_eq!(solver.solve().statistics().iterations, 0, "seed {seed}");
        optima += 1;
        on_tableau += u32::from(found.statistics().refactorizations == 0);
    }
    assert!(others > 0 && 100 * on_tableau >= 98 * optima, "{on_tableau} of {optima}, and {others} others");
}

/// One change of any kind, with new bounds near the `values` of the last optimum.
fn change(model: &mut Model, values: &[f64], random: &mut Rng) {
    let place = random.usize(..model.column_count());
    let column = model.columns().nth(place).unwrap();
    let row = model.rows().nth(random.usize(..model.row_count())).unwrap();
    match random.u8(..8) {
        0 => model.set_cost(column, number(random)).unwrap(),
        1 => model.set_coefficient(row, column, number(random)).unwrap(),
        2 if model.row_count() > 2 => model.remove_rows([row]).unwrap(),
        3 if model.column_count() > 2 => model.remove_columns([column]).unwrap(),
        4 => {
            let entries: Vec<_> = model.rows().map(|row| (row, number(random))).collect();
            model.add_column_with("", number(random), bounds_near(0.0, random), entries).unwrap();
        }
        5 => {
            let entries: Vec<_> = model.columns().map(|column| (column, number(random))).collect();
            let activity: f64 = entries.iter().zip(values).map(|((_, entry), value)| entry * value).sum();
            model.add_row("", bounds_near(activity.round() + 2.0, random), entries).unwrap();
        }
        _ => model.set_column_bounds(column, bounds_near(values[place].round(), random)).unwrap(),
    }
}

#[test]
fn it_resumes_after_changes_of_every_kind_and_leaves_other_verdicts_to_the_revised_method() {
    let (mut optima, mut on_tableau, mut others, mut warm_pivots, mut cold_pivots) = (0, 0, 0, 0, 0);
    for seed in 0..rounds() * 200 {
        let random = &mut Rng::with_seed(seed);
        let mut solver = Solver::new(dense_model(random), Options::default());
        let mut last = solver.solve();
        for _ in 0..6 {
            if last.status() != Status::Optimal {
                break;
            }
            change(solver.model_mut(), last.values(), random);
            let expected = solve(solver.model(), &revised());
            let mut notes = Vec::new();
            last = solver.solve_with(|event| {
                if let Event::Note(note) = event {
                    notes.push(note.to_owned());
                }
                ControlFlow::Continue(())
            });
            assert_eq!(last.status(), expected.status(), "seed {seed}");
            let Some(objective) = expected.objective() else {
                others += 1;
                break;
            };
            assert_close(last.objective().unwrap(), objective, &format!("seed {seed}"));
            optima += 1;
            on_tableau += u32::from(notes == ["From the last basis, on a dense tableau"]);
            warm_pivots += last.statistics().iterations;
            cold_pivots += solve(solver.model(), &Options::default()).statistics().iterations;
        }
    }
    assert!(others > 0 && 100 * on_tableau >= 95 * optima, "{on_tableau} of {optima}, and {others} others");
    assert!(5 * warm_pivots < cold_pivots, "{warm_pivots} pivots, and {cold_pivots} from nothing");
}

#[test]
fn a_cut_is_met_by_dual_pivots_alone_and_a_limit_stops_them() {
    let mut dual_pivots = 0;
    for seed in 0..rounds() * 200 {
        let mut solver = Solver::new(dense_model(&mut Rng::with_seed(seed)), Options::default());
        let first = solver.solve();
        if first.status() != Status::Optimal {
            continue;
        }
        let terms: Vec<_> = solver.model().columns().map(|column| (column, 1.0)).collect();
        solver.model_mut().add_row("", ..=first.values().iter().sum::<f64>() - 0.5, terms).unwrap();
        let mut limited = solver.clone();
        let second = solver.solve();
        // A basis without a column is dropped when the rows change.
        if second.status() != Status::Optimal || limited.basis().is_none() {
            continue;
        }
        let statistics = second.statistics();
        assert_eq!(statistics.pivots_by_phase.dual_phase2, statistics.iterations, "seed {seed}");
        dual_pivots += statistics.iterations;
        limited.options_mut().iteration_limit = Some(0);
        assert_eq!(limited.solve().status(), Status::IterationLimit, "seed {seed}");
    }
    assert!(dual_pivots > 50, "{dual_pivots}");
}

#[test]
fn it_stops_at_the_iteration_limit_and_the_next_solve_goes_on() {
    let models = (0..).map(|seed| dense_model(&mut Rng::with_seed(seed)));
    let mut solved = models.map(|model| (solve(&model, &Options::default()), model));
    let (whole, model) =
        solved.find(|(whole, _)| whole.objective().is_some() && whole.statistics().iterations > 5).unwrap();
    let mut solver = Solver::new(model, Options::default());
    solver.options_mut().iteration_limit = Some(2);
    let stopped = solver.solve();
    assert_eq!((stopped.status(), stopped.statistics().iterations), (Status::IterationLimit, 2));
    solver.options_mut().iteration_limit = None;
    assert_close(solver.solve().objective().unwrap(), whole.objective().unwrap(), "after the stop");
}
