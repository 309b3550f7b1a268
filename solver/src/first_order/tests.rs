use super::*;
use crate::model::LinearProgram;
use crate::transform::Scales;

const INF: f64 = f64::INFINITY;

/// The method after some thousand steps, and its last errors.
fn run(program: &LinearProgram) -> (FirstOrder, Errors) {
    let lp = Arc::new(ScaledLp::new(program, Scales::identity(program)));
    let mut method = FirstOrder::new(&lp, &Threads::default());
    let errors = (0..100).filter_map(|_| method.take_round()).last().unwrap().1;
    (method, errors)
}

fn assert_near(found: &[f64], expected: &[f64]) {
    assert_eq!(found.len(), expected.len());
    assert!(found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-3), "{found:?}");
}

#[test]
fn settled_columns_and_slack_rows_drop_out_and_keep_their_place_in_the_point() {
    let program = LinearProgram {
        column_upper: vec![INF, INF, 1.0, INF],
        ..LinearProgram::from_dense(
            &[1.0, 2.0, -1.0, 9.0],
            &[
                (3.0, &[1.0, 1.0, 1.0, 1.0], INF),
                (-INF, &[1.0, -1.0, 0.0, 0.0], 1.0),
                (-INF, &[1.0, 1.0, 1.0, 1.0], 50.0),
            ],
        )
    };
    let (method, errors) = run(&program);
    assert_near(&method.point.values, &[1.5, 0.5, 1.0, 0.0]);
    assert_near(&method.point.duals, &[1.5, -0.5, 0.0]);
    assert!(errors.primal.max(errors.dual) < 1e-5 && errors.gap < 1e-5);
    let lp = ScaledLp::new(&program, Scales::identity(&program));
    assert_eq!(method.working_set.columns(&lp).map(Variable::get).collect::<Vec<_>>(), [0, 1]);
    assert!(!method.working_set.has_row(&lp, crate::sparse::Row::new(2)));
}

#[test]
fn a_column_that_was_dropped_comes_back_when_the_duals_call_for_it() {
    let program = LinearProgram::from_dense(&[1.0, 5.0, 7.0], &[(1.0, &[1.0, 1.0, 1.0], INF)]);
    let lp = ScaledLp::new(&program, Scales::identity(&program));
    let (mut working_set, at_dual) = (WorkingSet::whole(&lp), |dual| Estimate {
        values: vec![1.0, 0.0, 0.0],
        duals: vec![dual],
        grade: crate::model::Grade::Rough,
    });
    assert!(!working_set.revise(&lp, &at_dual(1.0), 160, &Threads::default()), "no move is known yet");
    assert!(working_set.revise(&lp, &at_dual(1.0), 200, &Threads::default()));
    assert_eq!(working_set.columns(&lp).count(), 1);
    assert!(!working_set.revise(&lp, &at_dual(4.0), 240, &Threads::default()));
    assert!(working_set.revise(&lp, &at_dual(5.5), 280, &Threads::default()));
    assert_eq!(working_set.columns(&lp).map(Variable::get).collect::<Vec<_>>(), [0, 1]);
    // The third has a reduced cost of 0.5, but that has just fallen by 1.
    let mut working_set = WorkingSet::whole(&lp);
    working_set.revise(&lp, &at_dual(5.5), 160, &Threads::default());
    assert!(!working_set.revise(&lp, &at_dual(6.5), 200, &Threads::default()));
    assert_eq!(working_set.columns(&lp).count(), 3);
}

#[test]
fn neither_threads_nor_rests_change_a_bit() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut numbers = |share: f64| {
        (0..700).map(|_| f64::from(random.f64() < share) * (0.5 + random.f64())).collect::<Vec<_>>()
    };
    let (cost, rows) = (numbers(1.0), (0..150).map(|_| numbers(0.2)).collect::<Vec<_>>());
    let program =
        LinearProgram::from_dense(&cost, &rows.iter().map(|row| (1.0, &row[..], INF)).collect::<Vec<_>>());
    let lp = Arc::new(ScaledLp::new(&program, Scales::identity(&program)));
    let [one, two, five] = [1, 2, 5].map(|total| {
        let mut method = FirstOrder::new(&lp, &Threads::beside_caller(std::num::NonZero::new(total)));
        let rounds = (0..40).filter_map(|_| {
            let errors = method.take_round().map(|(_, errors)| errors);
            if total == 2 {
                method.rest();
            }
            errors
        });
        let errors = rounds.last().unwrap();
        assert!(errors.primal.max(errors.dual) < 1e-3);
        (method.point.values.clone(), method.point.duals.clone())
    });
    assert!(one == two && one == five);
}

#[test]
fn numbers_beyond_single_precision_give_no_point() {
    let (_, errors) = run(&LinearProgram::from_dense(&[1e60, 1.0], &[(1e60, &[1.0, 1.0], INF)]));
    assert_eq!(errors.primal, INF);
}

#[test]
fn a_form_without_rows_is_solved_and_its_steps_still_count() {
    let program =
        LinearProgram { column_upper: vec![2.0; 2], ..LinearProgram::from_dense(&[1.0, -1.0], &[]) };
    let (method, errors) = run(&program);
    assert_near(&method.point.values, &[0.0, 2.0]);
    assert!(errors.primal == 0.0 && method.work() > method.steps as u64);
}

#[test]
fn the_steps_adapt_to_values_of_very_different_sizes() {
    // Twenty covering rows whose right-hand sides, and so whose values, span four orders of magnitude.
    let size = |row: usize| 10f64.powf(row as f64 / 5.0);
    let rows: Vec<Vec<_>> = (0..20)
        .map(|row| (0..20).map(|at| f64::from(at == row) + 0.5 * f64::from(at + 1 == row)).collect())
        .collect();
    let rows: Vec<_> = rows.iter().enumerate().map(|(row, entries)| (size(row), &entries[..], INF)).collect();
    let (method, errors) = run(&LinearProgram::from_dense(&[1.0; 20], &rows));
    assert!(errors.primal.max(errors.dual) < 1e-5);
    let mut steps = Estimate::zero(20, 20);
    method.problem.restore(&method.problem.metric.steps, &mut steps);
    assert!(steps.values[18] > 3.0 * steps.values[1], "{:?}", steps.values);
}

#[test]
fn the_weight_does_not_run_away_from_the_larger_error() {
    let errors = |primal, dual| Errors { primal, dual, gap: 0.0 };
    assert_eq!([1e6, 1e-6].map(|imbalance| weight_change(imbalance, errors(1.0, 1.0))), [3.0, 1.0 / 3.0]);
    assert_eq!([1e6, 1e-6].map(|imbalance| weight_change(imbalance, errors(1e-3, 1.0))), [1.0, 1.0 / 3.0]);
    assert_eq!([1e6, 1e-6].map(|imbalance| weight_change(imbalance, errors(1.0, 1e-3))), [3.0, 1.0]);
}
