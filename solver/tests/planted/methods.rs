//! The interior-point and the first-order method, on the planted models.

use etalu::{Algorithm, AnalysisError, Crossover, Options, Presolve, Solver, Status, Winner};
use fastrand::Rng;

use crate::generator::{Planted, plant};
use crate::{TRAITS, assert_answer, assert_close, assert_verifies, rounds, solve};

/// The degenerate models have no interior, as many of their inequalities can only be tight.
fn cases(status: Status, count: u64) -> impl Iterator<Item = (Planted, Options, String)> {
    (0..count * rounds()).map(move |seed| {
        let (random, character) = (&mut Rng::with_seed(seed), TRAITS[seed as usize % TRAITS.len()]);
        let planted = plant(status, character, [4, 12, 30, 90][random.usize(..4)], random);
        let mut options = Options::default();
        options.algorithm = Algorithm::InteriorPoint;
        options.presolve = if random.u8(..3) == 0 { Presolve::On } else { Presolve::Off };
        (planted, options, format!("seed {seed}, {character:?}"))
    })
}

#[test]
fn each_method_finds_the_optimum_and_mostly_by_itself() {
    for (algorithm, winner) in
        [(Algorithm::InteriorPoint, Winner::InteriorPoint), (Algorithm::FirstOrder, Winner::FirstOrder)]
    {
        let (mut wins, mut runs) = (0, 0);
        for (planted, mut options, context) in cases(Status::Optimal, 300) {
            options.algorithm = algorithm;
            let solution = solve(&planted.model, &options);
            assert_answer(&solution, &planted, Status::Optimal, &context);
            if options.presolve == Presolve::Off {
                (wins, runs) = (wins + u32::from(solution.statistics().method == winner), runs + 1);
            }
        }
        assert!(100 * wins >= 95 * runs, "{algorithm:?} won {wins} of {runs}");
    }
}

#[test]
fn a_model_without_an_optimum_gets_its_verdict() {
    for status in [Status::Infeasible, Status::Unbounded] {
        for (number, (planted, mut options, context)) in cases(status, 150).enumerate() {
            match number % 15 {
                0 => options.algorithm = Algorithm::FirstOrder,
                1..5 => options.crossover = Crossover::Off,
                _ => {}
            }
            let solution = solve(&planted.model, &options);
            assert_answer(&solution, &planted, status, &context);
            assert!(solution.has_basis() || options.crossover == Crossover::Off, "{context}");
        }
    }
}

#[test]
fn without_crossover_the_optimum_passes_the_same_check_and_mostly_has_no_basis() {
    let mut interior = 0;
    for (planted, mut options, context) in cases(Status::Optimal, 200) {
        options.crossover = Crossover::Off;
        let mut solver = Solver::new(planted.model.clone(), options);
        let solution = solver.solve();
        assert_close(solution.objective().unwrap(), planted.objective.unwrap(), &context);
        assert_verifies(&planted.model, &solution, &context);
        assert_eq!(
            solver.ranging(&solution).err(),
            (!solution.has_basis()).then_some(AnalysisError::NoBasis),
            "{context}"
        );
        interior += u64::from(!solution.has_basis());
    }
    assert!(interior >= 130 * rounds(), "{interior}");
}
