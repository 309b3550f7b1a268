//! Random sequences of changes give the same answer warm as cold.

use std::ops::{ControlFlow, RangeInclusive};

use etalu::{Event, Model, Options, Sense, Solution, Solver, Status};
use fastrand::Rng;

use crate::generator::{Trait, plant};
use crate::{TRAITS, assert_close, every_combination, rounds, solve};

fn number(random: &mut Rng) -> f64 {
    random.i8(-4..5).into()
}

/// Bounds of any kind near `value`. They are whole numbers, which keeps a verdict clear of the tolerances.
fn bounds_near(value: f64, random: &mut Rng) -> RangeInclusive<f64> {
    let centre = value.round().clamp(-1e4, 1e4) + f64::from(random.i8(-1..2));
    let mut gap = || [0.0, 1.0, 5.0, f64::INFINITY, f64::INFINITY][random.usize(..5)];
    centre - gap()..=centre + gap()
}

fn entries<H>(handles: impl Iterator<Item = H>, random: &mut Rng) -> Vec<(H, f64)> {
    handles.filter_map(|handle| (random.u8(..3) == 0).then(|| (handle, number(random)))).collect()
}

fn change(model: &mut Model, values: &[f64], random: &mut Rng) {
    let (column, row) = (random.choice(model.columns().enumerate()), random.choice(model.rows()));
    match (random.u8(..15), column, row) {
        (0..3, Some((place, column)), _) => {
            model.set_column_bounds(column, bounds_near(values.get(place).copied().unwrap_or(0.0), random))
        }
        (3..5, Some((_, column)), _) => model.set_cost(column, number(random)),
        (5, _, Some(row)) => model.set_row_bounds(row, bounds_near(number(random), random)),
        (6, Some((_, column)), _) => model.remove_columns([column]),
        (7, _, Some(row)) => model.remove_rows([row]),
        (8, ..) => {
            model.set_sense(if random.bool() { Sense::Minimize } else { Sense::Maximize });
            model.set_constant(number(random))
        }
        (9, ..) => model.add_row("", bounds_near(0.0, random), entries(model.columns(), random)).map(drop),
        (12.., Some((_, column)), Some(row)) => model.set_coefficient(row, column, number(random)),
        _ => {
            let entries = entries(model.rows(), random);
            model.add_column_with("", number(random), bounds_near(0.0, random), entries).map(drop)
        }
    }
    .unwrap();
}

#[test]
fn warm_and_cold_solves_agree() {
    let (combinations, mut statuses) = (every_combination(), Vec::new());
    for seed in 0..rounds() * 400 {
        let random = &mut Rng::with_seed(seed);
        // Whole numbers would not suit the scales of a badly scaled model.
        let planted =
            plant(Status::Optimal, TRAITS[random.usize(..3)], [5, 15, 40][random.usize(..3)], random);
        let options = &combinations[if seed % 2 == 0 { 0 } else { random.usize(..combinations.len()) }];
        let (mut solver, mut last_solvable) =
            (Solver::new(planted.model.clone(), options.clone()), planted.model);
        for step in 0..12 {
            let (warm, cold) = (solver.solve(), solve(solver.model(), options));
            let context = format!("seed {seed}, step {step}");
            assert_eq!(warm.status(), cold.status(), "{context}");
            assert_close(warm.objective().unwrap_or(0.0), cold.objective().unwrap_or(0.0), &context);
            statuses.push(warm.status());
            if warm.status() == Status::Optimal {
                last_solvable = solver.model().clone();
            } else if random.bool() {
                *solver.model_mut() = last_solvable.clone();
            }
            (0..random.usize(1..3)).for_each(|_| change(solver.model_mut(), warm.values(), random));
        }
    }
    let counts = [Status::Optimal, Status::Infeasible, Status::Unbounded]
        .map(|status| statuses.iter().filter(|&&found| found == status).count());
    assert_eq!(counts.iter().sum::<usize>(), statuses.len());
    assert!(counts.iter().all(|&count| count > statuses.len() / 20), "{counts:?}");
}

/// The solution, and whether a note on the way has the `word`.
fn solve_noting(solver: &mut Solver, word: &str) -> (Solution, bool) {
    let mut is_noted = false;
    let solution = solver.solve_with(|event| {
        is_noted |= matches!(event, Event::Note(note) if note.contains(word));
        ControlFlow::Continue(())
    });
    (solution, is_noted)
}

#[test]
fn a_solve_goes_on_from_the_basis_that_a_refinement_has_found() {
    let mut moved = 0;
    for seed in 0..rounds() * 300 {
        let random = &mut Rng::with_seed(seed);
        let model = plant(Status::Optimal, Trait::BadlyScaled, 90, random).model;
        let mut solver = Solver::new(model, Options::default());
        let first = solver.solve();
        // Changes so slight that the simplex method overlooks them, and the check does not.
        for (column, value) in solver.model().columns().zip(first.values()).collect::<Vec<_>>() {
            let cost = solver.model().cost(column).unwrap();
            solver.model_mut().set_cost(column, cost * (1.0 + 1e-8 * value.signum() * random.f64())).unwrap();
        }
        let (refined, is_refined) = solve_noting(&mut solver, "refining");
        if !is_refined || refined.status() != Status::Optimal {
            continue;
        }
        moved += u64::from(refined.basis() != first.basis());
        let (again, has_started_afresh) = solve_noting(&mut solver, "afresh");
        assert!(!has_started_afresh && again.statistics().iterations == 0, "seed {seed}");
        assert_close(again.objective().unwrap(), refined.objective().unwrap(), &format!("seed {seed}"));
        for column in solver.model().columns().step_by(7).collect::<Vec<_>>() {
            solver.model_mut().set_cost(column, 0.0).unwrap();
        }
        let (warm, cold) = (solver.solve(), solve(solver.model(), &Options::default()));
        assert_eq!(warm.status(), cold.status(), "seed {seed}");
        assert_close(
            warm.objective().unwrap_or(0.0),
            cold.objective().unwrap_or(0.0),
            &format!("seed {seed}"),
        );
    }
    // About one seed in 80 gives such a basis.
    assert!(moved >= rounds() * 2, "{moved}");
}
