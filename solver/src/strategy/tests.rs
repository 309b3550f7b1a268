//! Each special method against the plain simplex method, on random models of the shape that calls for it.

use std::num::NonZero;
use std::ops::ControlFlow;

use fastrand::Rng;

use crate::model::{
    Algorithm, AntiCycling, Event, LinearProgram, Model, Options, Presolve, Sense, Solution, Status,
};
use crate::solver::Solver;
use crate::transform::{DualLp, Shift};

const INF: f64 = f64::INFINITY;

/// `blocks` independent blocks of this shape, with four entries in each of the more numerous lines
/// and every kind of bound around a feasible point.
fn random_program(blocks: usize, (rows, columns): (usize, usize), random: &mut Rng) -> LinearProgram {
    let mut triplets = sprs::TriMatI::new((blocks * rows, blocks * columns));
    let point: Vec<f64> = (0..blocks * columns).map(|_| f64::from(random.i8(-2..3))).collect();
    let mut activities = vec![0.0; blocks * rows];
    for (block, line) in (0..blocks).flat_map(|block| (0..rows.max(columns)).map(move |line| (block, line))) {
        for other in random.choose_multiple(0..rows.min(columns), 4) {
            let (row, column) = if rows > columns { (line, other) } else { (other, line) };
            let (row, column, value) =
                (block * rows + row, block * columns + column, f64::from(random.i8(-3..4)) + 0.5);
            triplets.add_triplet(row, column, value);
            activities[row] += value * point[column];
        }
    }
    let mut around = |value: &f64| {
        let [below, above] =
            [(); 2].map(|()| if random.bool() { INF } else { f64::from(random.u8(..60)) / 4.0 });
        (value - below, value + above)
    };
    let (column_lower, column_upper): (Vec<_>, Vec<_>) = point.iter().map(&mut around).unzip();
    let (row_lower, row_upper) = activities.iter().map(&mut around).unzip();
    let towards_a_bound = |(lower, upper): (&f64, &f64)| {
        random.f64() * (f64::from(lower.is_finite()) - 0.5 * f64::from(upper.is_finite()))
    };
    let cost = column_lower.iter().zip(&column_upper).map(towards_a_bound).collect();
    LinearProgram {
        sense: Sense::Minimize,
        constant: 1.0,
        cost,
        column_lower,
        column_upper,
        row_lower,
        row_upper,
        matrix: triplets.to_csc(),
    }
}

/// Covering rows over non-negative columns.
fn wide_program(random: &mut Rng) -> LinearProgram {
    let mut program = random_program(1, (40, 3000), random);
    program.matrix.data_mut().iter_mut().for_each(|value| *value = value.abs());
    program.cost.iter_mut().for_each(|cost| *cost = 1.0 + random.f64());
    program.column_lower.fill(0.0);
    program.column_upper.fill(INF);
    program.row_lower.fill(1.0);
    program.row_upper.fill(INF);
    program
}

fn solve(program: &LinearProgram, algorithm: Algorithm) -> (Solution, String) {
    // With no memory, the interior-point method cannot overtake the ways that are tested here.
    let options = Options {
        algorithm,
        presolve: Presolve::Off,
        threads: NonZero::new(1),
        memory_limit: Some(0),
        ..Options::default()
    };
    let mut log = String::new();
    let solution = Solver::new(Model::from_program(program.clone()).unwrap(), options).solve_with(|event| {
        if let Event::Note(note) = event {
            log += note;
        }
        ControlFlow::Continue(())
    });
    (solution, log)
}

/// Asserts that the log names `method`, and that the answer is the primal simplex's without any clean-up.
fn assert_solved_by(method: &str, program: &LinearProgram, status: Status) {
    let ((found, log), (expected, _)) = (solve(program, Algorithm::Auto), solve(program, Algorithm::Primal));
    assert!(log.contains(method) && !log.contains("as given"), "{log}");
    assert_eq!((found.status(), expected.status()), (status, status));
    assert!((found.objective().unwrap_or(0.0) - expected.objective().unwrap_or(0.0)).abs() < 1e-6);
}

/// Runs `method` on the model in both senses, then made unbounded, then infeasible as well.
fn assert_every_verdict(method: &str, mut program: LinearProgram) {
    assert_solved_by(method, &program, Status::Optimal);
    program.sense = Sense::Maximize;
    program.cost.iter_mut().for_each(|cost| *cost = -*cost);
    assert_solved_by(method, &program, Status::Optimal);

    (program.cost[0], program.column_upper[0]) = (1.0, INF);
    for row in program.column(0).0.to_vec() {
        (program.row_lower[row as usize], program.row_upper[row as usize]) = (-INF, INF);
    }
    assert_solved_by(method, &program, Status::Unbounded);

    let row = (0..program.rows()).rfind(|&row| program.matrix.get(row, 0).is_none()).unwrap();
    for column in (0..program.columns()).filter(|&column| program.matrix.get(row, column).is_some()) {
        (program.column_lower[column], program.column_upper[column]) = (0.0, 1.0);
    }
    (program.row_lower[row], program.row_upper[row]) = (1e5, INF);
    assert_solved_by(method, &program, Status::Infeasible);
}

#[test]
fn independent_blocks_are_solved_one_by_one() {
    (0..3).for_each(|seed| {
        assert_every_verdict("blocks", random_program(40, (30, 40), &mut Rng::with_seed(seed)))
    });
}

#[test]
fn a_network_is_solved_on_a_tree() {
    const SIDE: usize = 75;
    let mut random = Rng::with_seed(1);
    let ends = |node: usize| {
        (0..SIDE * SIDE).map(move |arc| f64::from(node == arc / SIDE || node == SIDE + arc % SIDE))
    };
    let rows: Vec<Vec<_>> = (0..2 * SIDE).map(|node| ends(node).collect()).collect();
    let cost: Vec<_> = (0..SIDE * SIDE).map(|_| random.f64()).collect();
    let rows: Vec<_> = rows.iter().map(|entries| (0.3, &entries[..], 0.3)).collect();
    let mut program = LinearProgram::from_dense(&cost, &rows);
    assert_solved_by("Network simplex", &program, Status::Optimal);
    assert_every_verdict("is a network", program.clone());
    program.cost.fill(1.0);
    assert_solved_by("maximum flow", &program, Status::Optimal);
}

#[test]
fn a_tall_model_is_solved_through_its_dual() {
    (0..3).for_each(|seed| {
        assert_every_verdict("dual model", random_program(1, (2600, 40), &mut Rng::with_seed(seed)))
    });
}

#[test]
fn the_dual_models_optimal_basis_is_optimal_here() {
    for seed in 0..200 {
        let program = random_program(1, (12, 6), &mut Rng::with_seed(seed));
        let dual = DualLp::new(&program, Shift::ToBound);
        let mut solver = Solver::new(Model::from_program(program).unwrap(), Options::default());
        solver.set_basis(dual.primal_basis(solve(&dual.program, Algorithm::Dual).0.basis())).unwrap();
        let solution = solver.solve();
        assert_eq!(
            (solution.status(), solution.statistics().iterations),
            (Status::Optimal, 0),
            "seed {seed}"
        );
    }
}

#[test]
fn a_wide_model_is_sifted() {
    (0..3).for_each(|seed| assert_every_verdict("Sifting", wide_program(&mut Rng::with_seed(seed))));
}

#[test]
fn sifting_is_given_up_if_the_first_columns_are_not_enough() {
    let mut program = wide_program(&mut Rng::with_seed(0));
    program.column_upper.fill(0.01);
    assert_solved_by("does not pay", &program, Status::Optimal);
}

/// Equations that a point inside the bounds satisfies, over many more columns.
fn partitioning_program(shape: (usize, usize), upper: f64, random: &mut Rng) -> LinearProgram {
    let mut program = random_program(1, shape, random);
    program.matrix.data_mut().iter_mut().for_each(|value| *value = value.abs());
    program.cost.iter_mut().for_each(|cost| *cost = 1.0 + random.f64());
    program.column_lower.fill(0.0);
    program.column_upper.fill(upper);
    program.row_lower.fill(1.0);
    program.row_upper.fill(1.0);
    program
}

#[test]
fn a_wide_model_with_given_or_implied_bounds_is_priced_on_a_shortlist() {
    let mut program = partitioning_program((150, 20_000), 1.0, &mut Rng::with_seed(1));
    assert_solved_by("Dual simplex", &program, Status::Optimal);
    let work_per_pivot = |program: &LinearProgram, anti_cycling| {
        let options = Options {
            algorithm: Algorithm::Dual,
            presolve: Presolve::Off,
            anti_cycling,
            ..Options::default()
        };
        let solution = Solver::new(Model::from_program(program.clone()).unwrap(), options).solve();
        solution.statistics().work / solution.statistics().iterations
    };
    let without = work_per_pivot(&program, AntiCycling::Bland);
    for upper in [1.0, INF] {
        program.column_upper.fill(upper);
        let with = work_per_pivot(&program, AntiCycling::Auto);
        assert!(4 * with < 3 * without, "{with} against {without}");
    }

    program.column_upper.fill(1e-4);
    assert_solved_by("Dual simplex", &program, Status::Infeasible);
}

#[test]
fn a_slow_dual_gives_way_to_the_first_order_method() {
    let mut random = Rng::with_seed(1);
    let mut program = partitioning_program((200, 8000), INF, &mut random);
    program.matrix.data_mut().iter_mut().for_each(|value| *value *= if random.bool() { 1.0 } else { -1.0 });
    assert_solved_by("Crossing over from a first-order point", &program, Status::Optimal);
}
