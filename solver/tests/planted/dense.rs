//! The full tableau agrees with the revised method on small, dense models.

use etalu::{Algorithm, Model, Options, Sense, Solver, Status};
use fastrand::Rng;

use crate::{assert_close, rounds, solve};

/// Whole numbers make it degenerate. Its bounds are of every kind, and mostly hold at one point.
fn dense_model(random: &mut Rng) -> Model {
    let bounds_near = |centre: f64, random: &mut Rng| {
        let mut gap = || [0.0, 1.0, 1.0, 5.0, f64::INFINITY][random.usize(..5)];
        centre - gap()..=centre + gap()
    };
    let number = |random: &mut Rng| f64::from(random.i8(-9..10));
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
    let mut revised = Options::default();
    revised.algorithm = Algorithm::Dual;
    let (mut optima, mut on_tableau, mut others) = (0, 0, 0);
    for seed in 0..rounds() * 500 {
        let model = dense_model(&mut Rng::with_seed(seed));
        let (expected, mut solver) = (solve(&model, &revised), Solver::new(model, Options::default()));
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
