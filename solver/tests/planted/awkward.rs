//! Small models with awkward numbers, against the simplex method in exact fractions.

use etalu::internals::LinearProgram;
use etalu::io::{ModelFormat, read_exact_model_from, write_model};
use etalu::textbook::{Conclusion, Rule, Settings, Start, Trace};
use etalu::{Exact, Model, Options, Presolve, Sense, Solver, Status};
use fastrand::Rng;

use crate::generator::{Trait, plant};
use crate::units::{box_columns, restate, shifted};
use crate::{assert_close, assert_verifies, lead_astray, rounds};

const INF: f64 = f64::INFINITY;

fn one_of<const N: usize>(choices: [i32; N], random: &mut Rng) -> i32 {
    choices[random.usize(..N)]
}

fn small_program(random: &mut Rng) -> LinearProgram {
    let status = [Status::Optimal, Status::Optimal, Status::Infeasible, Status::Unbounded][random.usize(..4)];
    plant(status, Trait::Plain, 7, random).model.program().clone()
}

fn model(program: LinearProgram) -> Model {
    Model::from_program(program).unwrap()
}

/// The tableaux take a double for its shortest decimal, which is what a file says of it.
fn assert_exact(model: &Model, truth: &Conclusion, seed: u64) {
    let (mut file, mut options) = (Vec::new(), Options::default());
    write_model(model, ModelFormat::Lp, &mut file).unwrap();
    options.exact = Exact::On;
    let solution = Solver::new(read_exact_model_from(&file[..], "file").unwrap().model, options).solve();
    let optimum =
        if let Conclusion::Optimal { objective, .. } = truth { Some(objective.to_string()) } else { None };
    assert_eq!(solution.status().to_string(), truth.status(), "seed {seed}");
    assert_eq!(solution.exact().unwrap().objective().map(ToString::to_string), optimum, "seed {seed}");
}

fn assert_agrees(family: impl Fn(&mut Rng) -> Model) {
    for seed in 0..300 * rounds() {
        let random = &mut Rng::with_seed(seed);
        let model = family(random);
        let settings = Settings { rule: Rule::Bland, start: Start::TwoPhase, seed };
        let truth = Trace::new(&model, settings).unwrap().conclusion;
        assert_exact(&model, &truth, seed);
        let mut options = Options::default();
        options.presolve = if random.bool() { Presolve::On } else { Presolve::Off };
        let mut solver = Solver::new(model.clone(), options);
        for start in ["cold", "warm"] {
            let (solution, context) = (solver.solve(), format!("seed {seed}, {start}"));
            assert_verifies(&model, &solution, &context);
            let is_excused = solution.tolerated_violation().is_some() && truth.status() == "infeasible";
            assert!(is_excused || solution.status().to_string() == truth.status(), "{context}: {solution:?}");
            if let Conclusion::Optimal { objective, .. } = &truth {
                assert_close(solution.objective().unwrap(), objective.to_f64_fast(), &context);
            }
            lead_astray(&mut solver, random);
        }
    }
}

#[test]
fn large_amounts_at_tiny_costs() {
    assert_agrees(|random| {
        let (mut program, decades) = (small_program(random), random.i32(7..=10));
        let (rows, columns) = (vec![decades; program.rows()], vec![-decades; program.columns()]);
        restate(&mut program, 0, &rows, &columns);
        model(program)
    });
}

#[test]
fn rows_of_very_different_sizes() {
    assert_agrees(|random| {
        let mut program = small_program(random);
        let rows: Vec<_> = (0..program.rows()).map(|_| one_of([0, 6, 7, 8, 9], random)).collect();
        let columns = vec![0; program.columns()];
        restate(&mut program, 0, &rows, &columns);
        model(program)
    });
}

#[test]
fn huge_bounds_for_infinity() {
    assert_agrees(|random| {
        let mut program = small_program(random);
        // With its costs along a row, a model has optima both of ordinary and of huge size.
        if random.bool() {
            let along =
                |column| program.entries(column).find(|&(row, _)| row == 0).map_or(0.0, |entry| entry.1);
            program.cost = (0..program.columns()).map(along).collect();
        }
        box_columns(&mut program, shifted(1.0, one_of([10, 12, 15, 18], random)));
        model(program)
    });
}

#[test]
fn big_m_links() {
    assert_agrees(|random| {
        let (mut model, big) = (model(small_program(random)), shifted(1.0, one_of([6, 8, 9, 12], random)));
        let linked: Vec<_> = model.columns().take(random.usize(1..=2)).collect();
        for (number, column) in linked.into_iter().enumerate() {
            let switch =
                model.add_column(format!("on{number}"), random.i8(-40..90).into(), 0.0..=1.0).unwrap();
            model.add_row(format!("link{number}"), -INF..=0.0, [(column, 1.0), (switch, -big)]).unwrap();
        }
        model
    });
}

#[test]
fn entries_over_eleven_decades() {
    assert_agrees(|random| {
        let mut program = small_program(random);
        program.matrix.data_mut().iter_mut().for_each(|entry| *entry = shifted(*entry, random.i32(-5..=6)));
        model(program)
    });
}

#[test]
fn supplies_and_demands_that_balance_only_as_decimals() {
    assert_agrees(|random| {
        let (sources, sinks, mut model) =
            (random.usize(2..=3), random.usize(2..=3), Model::new(Sense::Minimize));
        let mut route = |number| {
            let column = model.add_column(format!("flow{number}"), random.u8(1..10).into(), 0.0..).unwrap();
            ([number / sinks, sources + number % sinks], column, random.u64(1 << 30..1 << 40))
        };
        let routes: Vec<_> = (0..sources * sinks).map(&mut route).collect();
        for node in 0..sources + sinks {
            let here = routes.iter().filter(|(ends, ..)| ends.contains(&node));
            let total = shifted(here.clone().map(|&(.., cents)| cents).sum::<u64>() as f64, -2);
            model
                .add_row(format!("node{node}"), total..=total, here.map(|&(_, column, _)| (column, 1.0)))
                .unwrap();
        }
        model
    });
}
