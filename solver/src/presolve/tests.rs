//! Each rule alone, on a model built to trigger it and on random ones. After postsolve the values
//! and duals must pass the check, and the basis must be optimal as it stands.

use fastrand::Rng;

use super::*;
use crate::model::{
    Answer, BasisStatus, Certificate, Claim, Model, Options, Presolve, Sense, Solution, Status, TypicalSizes,
};
use crate::solver::Solver;
use crate::sparse::Index;

fn assert_holds(program: &LinearProgram, certificate: &Certificate, context: &str) {
    let verification = Model::from_program(program.clone()).unwrap().verify(certificate, &Options::default());
    assert_eq!(verification.unwrap().flaw(), None, "{context}");
}

fn reduce(program: &LinearProgram) -> Reduced {
    presolve(program, &TypicalSizes::of(program), &Threads::default(), &mut || true)
}

const INF: f64 = f64::INFINITY;

type Rule = fn(&mut Problem);

fn on_rows(problem: &mut Problem, rule: fn(&mut Problem, Row) -> bool) {
    Row::first(problem.row_count()).for_each(|row| _ = problem.row_is_live[row] && rule(problem, row));
}

fn on_columns(problem: &mut Problem, rule: fn(&mut Problem, Column) -> bool) {
    Column::first(problem.column_count())
        .for_each(|column| _ = problem.column_is_live[column] && rule(problem, column));
}

const REDUNDANT_ROW: Rule = |problem| on_rows(problem, redundant_row::apply);
const SINGLETON_ROW: Rule = |problem| on_rows(problem, singleton_row::apply);
const FORCING_ROW: Rule = |problem| on_rows(problem, forcing_row::apply);
const DOUBLETON_EQUATION: Rule = |problem| on_rows(problem, doubleton_equation::apply);
const DOUBLETON_INEQUALITY: Rule = |problem| {
    on_columns(problem, |problem, column| {
        doubleton_inequality::find(problem, column)
            .map(|binding| doubleton_inequality::eliminate(problem, binding))
            .is_some()
    })
};
const FIXED_COLUMN: Rule = |problem| on_columns(problem, fixed_column::apply);
const DUAL_FIXING: Rule = |problem| on_columns(problem, dual_fixing::apply);
const SLACK_COLUMN: Rule = |problem| on_columns(problem, slack_column::apply);
const IMPLIED_FREE: Rule = |problem| on_columns(problem, implied_free::apply);

const RULES: [(&str, Rule); 13] = [
    ("redundant row", REDUNDANT_ROW),
    ("singleton row", SINGLETON_ROW),
    ("forcing row", FORCING_ROW),
    ("doubleton equation", DOUBLETON_EQUATION),
    ("doubleton inequality", DOUBLETON_INEQUALITY),
    ("fixed column", FIXED_COLUMN),
    ("dual fixing", DUAL_FIXING),
    ("slack column", SLACK_COLUMN),
    ("implied free", IMPLIED_FREE),
    ("dominated columns", dominated_columns::apply),
    ("parallel rows", parallel_rows::apply),
    ("parallel columns", parallel_columns::apply),
    ("dependent equations", dependent_equations::apply),
];

fn solver(program: &LinearProgram) -> Solver {
    Solver::new(
        Model::from_program(program.clone()).unwrap(),
        Options { presolve: Presolve::Off, ..Options::default() },
    )
}

fn reduce_by(rule: Rule, program: &LinearProgram) -> Reduced {
    let mut problem =
        Problem::new(program, &TypicalSizes::of(program), Threads::beside_caller(std::num::NonZero::new(2)));
    rule(&mut problem);
    Reduced::new(problem, program.sense)
}

fn postsolved(reduced: &Reduced) -> Answer {
    let solution: Solution = solver(&reduced.program).solve();
    let claim = solution.claim.clone();
    let (values, duals) = (solution.values().into(), solution.duals().into());
    reduced.postsolve(Answer { claim, values, duals, basis: solution.basis })
}

fn assert_optimal_basic_solution(program: &LinearProgram, answer: Answer, context: &str) {
    assert_eq!(answer.claim, Claim::Optimal, "{context}");
    assert_holds(program, &Certificate::optimal(answer.values.clone(), answer.duals.clone()), context);
    let statuses = answer.basis.columns.iter().chain(&answer.basis.rows);
    assert_eq!(statuses.filter(|&&status| status == BasisStatus::Basic).count(), program.rows(), "{context}");

    let mut solver = solver(program);
    solver.set_basis(answer.basis).unwrap();
    let warm = solver.solve();
    assert_eq!((warm.status, warm.statistics.iterations), (Status::Optimal, 0), "{context}");
    for (found, expected) in [(&answer.values, warm.values()), (&answer.duals, warm.duals())] {
        let is_same = found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-7);
        assert!(is_same, "{context}: {found:?}, but the basis gives {expected:?}");
    }
}

/// Asserts that `rule` leaves `shape` rows and columns and is undone right, in both senses.
fn assert_reduces(rule: Rule, mut program: LinearProgram, shape: (usize, usize)) {
    for sense in [Sense::Minimize, Sense::Maximize] {
        program.sense = sense;
        let reduced = reduce_by(rule, &program);
        assert_eq!(reduced.program.matrix.shape(), shape);
        assert_optimal_basic_solution(&program, postsolved(&reduced), "");
        program.cost.iter_mut().for_each(|cost| *cost = -*cost);
    }
}

fn with_bounds(mut program: LinearProgram, bounds: &[(f64, f64)]) -> LinearProgram {
    (program.column_lower, program.column_upper) = bounds.iter().copied().unzip();
    program
}

#[test]
fn empty_free_and_redundant_rows_go() {
    let rows: [(f64, &[f64], f64); 4] = [
        (-1.0, &[0.0, 0.0], 1.0),
        (-INF, &[1.0, 2.0], INF),
        (-3.0, &[1.0, 1.0], INF),
        (2.0, &[1.0, 3.0], INF),
    ];
    assert_reduces(REDUNDANT_ROW, LinearProgram::from_dense(&[1.0, 1.0], &rows), (1, 2));
}

#[test]
fn a_singleton_row_that_binds_gets_the_dual() {
    let rows: [(f64, &[f64], f64); 2] = [(-6.0, &[-2.0, 0.0], INF), (-INF, &[1.0, 1.0], 5.0)];
    assert_reduces(SINGLETON_ROW, LinearProgram::from_dense(&[-2.0, -1.0], &rows), (1, 2));
}

#[test]
fn a_forcing_row_takes_its_columns_along() {
    let rows: [(f64, &[f64], f64); 2] = [(-INF, &[1.0, -2.0, 0.0], -4.0), (1.0, &[1.0, 0.0, 1.0], INF)];
    let program = with_bounds(
        LinearProgram::from_dense(&[-3.0, 5.0, 1.0], &rows),
        &[(0.0, 9.0), (0.0, 2.0), (0.0, INF)],
    );
    assert_reduces(FORCING_ROW, program, (1, 1));
}

#[test]
fn a_doubleton_equation_passes_its_bounds_on() {
    let rows: [(f64, &[f64], f64); 2] = [(4.0, &[2.0, -1.0, 0.0], 4.0), (-INF, &[1.0, 1.0, 1.0], 20.0)];
    let program = with_bounds(
        LinearProgram::from_dense(&[-1.0, -2.0, -1.0], &rows),
        &[(0.0, 5.0), (0.0, INF), (0.0, INF)],
    );
    assert_reduces(DOUBLETON_EQUATION, program, (1, 2));
}

#[test]
fn a_capacity_that_only_its_flow_calls_for_goes_and_passes_its_limit_on() {
    let program = |least_capacity, demand| {
        let rows = [(-INF, &[1.0, -4.0, 0.0, 0.0][..], 0.0), (demand, &[1.0, 0.0, 1.0, 2.0], demand)];
        let bounds = [(0.0, INF), (least_capacity, 1.0), (0.0, INF), (0.0, INF)];
        with_bounds(LinearProgram::from_dense(&[1.0, 2.0, 9.0, 20.0], &rows), &bounds)
    };
    for demand in [0.0, 3.0, 7.0] {
        assert_reduces(DOUBLETON_INEQUALITY, program(0.0, demand), (1, 3));
    }
    assert_reduces(DOUBLETON_INEQUALITY, program(0.5, 1.0), (2, 4));
}

#[test]
fn a_fixed_column_moves_into_the_bounds() {
    let program = LinearProgram::from_dense(&[-4.0, 1.0], &[(7.0, &[2.0, 1.0], INF)]);
    assert_reduces(FIXED_COLUMN, with_bounds(program, &[(3.0, 3.0), (0.0, INF)]), (1, 1));
}

#[test]
fn unopposed_and_empty_columns_are_fixed_and_a_costless_one_frees_its_rows() {
    let rows: [(f64, &[f64], f64); 3] = [
        (-INF, &[-1.0, 1.0, 0.0, 0.0], -2.0),
        (5.0, &[0.0, 0.0, 1.0, 0.0], INF),
        (8.0, &[1.0, 0.0, 1.0, 0.0], INF),
    ];
    assert_reduces(DUAL_FIXING, LinearProgram::from_dense(&[1.0, 1.0, 0.0, 3.0], &rows), (1, 1));
}

#[test]
fn a_slack_column_becomes_its_rows_range() {
    let program = LinearProgram::from_dense(&[-1.0, -3.0, 0.0], &[(6.0, &[1.0, 2.0, -2.0], 6.0)]);
    assert_reduces(SLACK_COLUMN, with_bounds(program, &[(0.0, INF), (0.0, INF), (0.0, 4.0)]), (1, 2));
}

#[test]
fn an_implied_free_column_goes_with_an_equation_or_a_binding_row() {
    let bounds = [(0.0, INF), (0.0, 3.0), (0.0, 3.0)];
    for upper in [1.0, INF] {
        let rows: [(f64, &[f64], f64); 2] = [(1.0, &[1.0, -1.0, -2.0], upper), (-INF, &[1.0, 1.0, 0.0], 6.0)];
        let program = with_bounds(LinearProgram::from_dense(&[1.0, -4.0, -3.0], &rows), &bounds);
        assert_reduces(IMPLIED_FREE, program, (1, 2));
    }
}

#[test]
fn a_column_that_the_dual_bounds_price_out_is_fixed() {
    let rows: [(f64, &[f64], f64); 2] = [(1.0, &[1.0, 0.0, 1.0], INF), (1.0, &[0.0, 1.0, 1.0], INF)];
    assert_reduces(dominated_columns::apply, LinearProgram::from_dense(&[1.0, 1.0, 3.0], &rows), (2, 2));
}

#[test]
fn parallel_rows_merge() {
    let rows: [(f64, &[f64], f64); 2] = [(1.0, &[1.0, 2.0], 9.0), (-12.0, &[-3.0, -6.0], INF)];
    assert_reduces(parallel_rows::apply, LinearProgram::from_dense(&[-1.0, -1.0], &rows), (1, 2));
}

#[test]
fn parallel_columns_merge_or_dominate() {
    let rows: [(f64, &[f64], f64); 2] = [(5.0, &[1.0, 2.0, 1.0], INF), (-INF, &[3.0, 6.0, 3.0], 40.0)];
    let program = with_bounds(
        LinearProgram::from_dense(&[1.0, 2.0, 4.0], &rows),
        &[(0.0, 1.0), (0.0, INF), (0.0, INF)],
    );
    assert_reduces(parallel_columns::apply, program, (2, 1));
}

#[test]
fn a_dependent_equation_goes_unless_it_contradicts() {
    let program = |sum| {
        let rows: [(f64, &[f64], f64); 3] =
            [(2.0, &[1.0, 1.0, 0.0], 2.0), (3.0, &[0.0, 1.0, 1.0], 3.0), (sum, &[1.0, 2.0, 1.0], sum)];
        LinearProgram::from_dense(&[1.0, 1.0, 1.0], &rows)
    };
    assert_reduces(dependent_equations::apply, program(5.0), (2, 3));
    assert_eq!(reduce_by(dependent_equations::apply, &program(6.0)).program.rows(), 3);
}

/// A tiny model in small integers, where coincidences of every kind are common.
fn random_program(random: &mut Rng) -> LinearProgram {
    let (rows, columns) = (random.usize(1..7), random.usize(1..8));
    let number = |random: &mut Rng| if random.bool() { 0.0 } else { f64::from(random.i8(-2..3)) };
    let mut matrix: Vec<Vec<f64>> =
        (0..rows).map(|_| (0..columns).map(|_| number(random)).collect()).collect();
    if random.bool() {
        matrix[0] = matrix[rows / 2]
            .iter()
            .zip(&matrix[rows - 1])
            .map(|(first, second)| first - 2.0 * second)
            .collect();
    }
    let point: Vec<f64> = (0..columns).map(|_| number(random)).collect();
    let around = |value: f64, random: &mut Rng| {
        let [below, above] = [(); 2].map(|()| [0.0, 0.0, 1.0, 3.0, INF, INF][random.usize(..6)]);
        let value = value + f64::from(random.u8(..25) == 0);
        (value - below, value + above)
    };
    let has_only_equations = random.u8(..8) == 0;
    let row = |entries: &'_ Vec<f64>| {
        let activity = entries.iter().zip(&point).map(|(a, x)| a * x).sum();
        if has_only_equations { (activity, activity) } else { around(activity, random) }
    };
    let row_bounds: Vec<_> = matrix.iter().map(row).collect();
    let rows: Vec<_> =
        matrix.iter().zip(row_bounds).map(|(entries, (lower, upper))| (lower, &entries[..], upper)).collect();
    let program = LinearProgram::from_dense(&(0..columns).map(|_| number(random)).collect::<Vec<_>>(), &rows);
    let sense = if random.bool() { Sense::Minimize } else { Sense::Maximize };
    with_bounds(
        LinearProgram { sense, ..program },
        &point.iter().map(|&x| around(x, random)).collect::<Vec<_>>(),
    )
}

#[test]
fn every_rule_alone_and_all_together_keep_the_answers_of_random_models() {
    let mut times_applied = [0; RULES.len()];
    let rounds: u64 = std::env::var("ETALU_TEST_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    for seed in 0..2000 * rounds {
        let program = random_program(&mut Rng::with_seed(seed));
        let status = solver(&program).solve().status;
        let mut reductions = vec![("all", reduce(&program))];
        for ((name, rule), times) in RULES.into_iter().zip(&mut times_applied) {
            let reduced = reduce_by(rule, &program);
            if reduced.program != program {
                *times += 1;
                reductions.push((name, reduced));
            }
        }
        for (name, reduced) in reductions {
            let (answer, context) = (postsolved(&reduced), format!("{name}, seed {seed}"));
            match (status, &answer.claim) {
                (Status::Optimal, _) => assert_optimal_basic_solution(&program, answer, &context),
                // Bounds on the duals presume an optimum. Without one, the check has the last word.
                _ if ["all", "dominated columns"].contains(&name) => {
                    let model = Model::from_program(program.clone()).unwrap();
                    assert_eq!(Solver::new(model, Options::default()).solve().status, status, "{context}");
                }
                (Status::Infeasible, Claim::Infeasible(farkas)) => {
                    assert_holds(&program, &Certificate::infeasible(farkas.rounded().to_vec()), &context);
                }
                (Status::Unbounded, Claim::Unbounded(ray)) => {
                    assert_holds(
                        &program,
                        &Certificate::unbounded(answer.values.clone(), ray.rounded().to_vec()),
                        &context,
                    );
                }
                (_, claim) => panic!("{claim:?} for {status}: {context}"),
            }
        }
    }
    assert!(times_applied.iter().all(|&times| times >= 20), "{times_applied:?}");
}

#[test]
fn work_stays_linear_on_a_long_chain_under_a_long_row() {
    // x₀ = x₁ = … , each link a doubleton equation, and one row over all of them.
    let work = |length: usize| {
        let mut triplets = sprs::TriMatI::new((length, length));
        (0..length).for_each(|column| triplets.add_triplet(0, column, 1.0));
        for row in 1..length {
            triplets.add_triplet(row, row - 1, 1.0);
            triplets.add_triplet(row, row, -1.0);
        }
        let mut program = LinearProgram::from_dense(&vec![1.0; length], &vec![(0.0, &[][..], 0.0); length]);
        (program.matrix, program.row_lower[0], program.row_upper[0]) = (triplets.to_csc(), 1.0, INF);
        let reduced = reduce(&program);
        assert_eq!(reduced.program.matrix.shape(), (0, 0));
        reduced.work
    };
    assert!(work(20_000) < 11 * work(2000));
}
