//! Ranges and conflicts, each confirmed by solving again.

use etalu::{BasisStatus, Model, Options, Range, Sense, Solution, Solver, Status};
use fastrand::Rng;

use crate::generator::plant;
use crate::{TRAITS, assert_close, rounds, solve};

/// How far inside or outside a range the probes lie, and where they lie if it has no end.
const NUDGE: f64 = 1e-3;
const FAR: f64 = 1e3;

/// Holds `range` against solves of the models that `with` makes, whose objective should move at `rate`.
/// Returns the number of finite ends.
fn probe(range: Range, rate: f64, optimum: &Solution, context: &str, with: impl Fn(f64) -> Model) -> usize {
    let basic = |solution: &Solution| {
        let statuses = solution.basis().columns().iter().chain(solution.basis().rows());
        statuses.map(|&status| status == BasisStatus::Basic).collect::<Vec<_>>()
    };
    let predicted = |value: f64| optimum.objective().unwrap() + rate * (value - range.value);
    let keeps_basis = |value: f64| {
        let mut solver = Solver::new(with(value), Options::default());
        solver.set_basis(optimum.basis().clone()).unwrap();
        let solution = solver.solve();
        // The dual simplex flips bounds without counting an iteration, which shows in the objective.
        let is_predicted = |found: f64| (found - predicted(value)).abs() <= 1e-9 * found.abs().max(1.0);
        solution.objective().is_some_and(is_predicted)
            && solution.statistics().iterations == 0
            && basic(&solution) == basic(optimum)
    };
    let nudge = NUDGE.min((range.upper - range.lower) / 2.0);
    let mut finite_ends = 0;
    for (end, outward) in [(range.lower, -1.0), (range.upper, 1.0)] {
        let inside = if end.is_finite() { end - outward * nudge } else { range.value + outward * FAR };
        assert!(keeps_basis(inside), "inside {range:?}: {context}");
        assert_close(
            solve(&with(inside), &Options::default()).objective().unwrap(),
            predicted(inside),
            context,
        );
        if end.is_finite() {
            assert!(!keeps_basis(end + outward * NUDGE), "outside {range:?}: {context}");
            finite_ends += 1;
        }
    }
    finite_ends
}

#[test]
fn a_basis_holds_just_inside_each_range_and_not_just_outside() {
    let mut finite_ends = [0; 2];
    for seed in 0..rounds() * 150 {
        let random = &mut Rng::with_seed(seed);
        let model = plant(Status::Optimal, TRAITS[seed as usize % 3], 9, random).model;
        let mut solver = Solver::new(model.clone(), Options::default());
        let optimum = solver.solve();
        let ranging = solver.ranging(&optimum).unwrap();
        let count = &mut finite_ends[usize::from(model.sense() == Sense::Maximize)];
        for column in model.columns() {
            let (range, rate) = (ranging.cost(column).unwrap(), optimum.value(column).unwrap());
            *count += probe(range, rate, &optimum, &format!("seed {seed}, cost"), |cost| {
                let mut changed = model.clone();
                changed.set_cost(column, cost).unwrap();
                changed
            });
        }
        for row in model.rows() {
            let (range, rate) = (ranging.right_hand_side(row).unwrap(), optimum.dual(row).unwrap());
            if range.value.is_finite() {
                *count += probe(range, rate, &optimum, &format!("seed {seed}, bound"), |side| {
                    let (mut changed, bounds) = (model.clone(), model.row_bounds(row).unwrap());
                    let moved = |&bound: &f64| if bound == range.value { side } else { bound };
                    changed.set_row_bounds(row, moved(bounds.start())..=moved(bounds.end())).unwrap();
                    changed
                });
            }
        }
    }
    assert!(finite_ends.iter().all(|&count| count > 300), "{finite_ends:?}");
}

#[test]
fn a_conflict_is_infeasible_and_feasible_without_any_member() {
    let status = |model: &Model| solve(model, &Options::default()).status();
    for seed in 0..rounds() * 400 {
        let random = &mut Rng::with_seed(seed);
        let model =
            plant(Status::Infeasible, TRAITS[seed as usize % 4], [6, 25][random.usize(..2)], random).model;
        let mut solver = Solver::new(model.clone(), Options::default());
        let solution = solver.solve();
        let conflict = solver.conflict(&solution).unwrap();
        let part = conflict.model();
        assert!(conflict.is_irreducible() && status(part) == Status::Infeasible, "seed {seed}");
        let mut members = 0;
        let mut try_without = |own: std::ops::RangeInclusive<f64>, original, free: &dyn Fn(&mut Model)| {
            let (own, original): (_, std::ops::RangeInclusive<f64>) = (own.into_inner(), original);
            if own.0.is_finite() || own.1.is_finite() {
                let (lower, upper) = original.into_inner();
                assert!(own == (lower, f64::INFINITY) || own == (f64::NEG_INFINITY, upper), "seed {seed}");
                let mut rest = part.clone();
                free(&mut rest);
                assert_eq!(status(&rest), Status::Optimal, "seed {seed}");
                members += 1;
            }
        };
        for row in part.rows() {
            let free = |rest: &mut Model| rest.set_row_bounds(row, ..).unwrap();
            try_without(part.row_bounds(row).unwrap(), model.row_bounds(row).unwrap(), &free);
        }
        for column in part.columns() {
            let free = |rest: &mut Model| rest.set_column_bounds(column, ..).unwrap();
            try_without(part.column_bounds(column).unwrap(), model.column_bounds(column).unwrap(), &free);
        }
        assert_eq!(conflict.inequalities().count(), members);
    }
}
