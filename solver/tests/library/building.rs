//! Building and changing models, and the errors that bad data gets.

use etalu::io::read_model_from;
use etalu::sprs::CsMat;
use etalu::{Model, ModelError, Options, Sense, Solver};

const INFINITY: f64 = f64::INFINITY;

#[test]
fn rows_columns_a_matrix_and_a_file_give_the_same_model() {
    let text = "max C1 + 2 C2 + 0 C3 st R1: 3 C1 + 4 C3 <= 5\n R2: 1 <= C2 - C3 <= 2\nbounds\n C2 free\nend";
    let expected = read_model_from(text.as_bytes(), "test").unwrap().model;

    let mut built = Model::new(Sense::Maximize);
    let first = built.add_column("C1", 1.0, 0.0..).unwrap();
    let upper = built.add_row("R1", -1e30..=5.0, [(first, 1.0), (first, 2.0)]).unwrap();
    let second = built.add_column_with("C2", 2.0, .., [(upper, 0.0)]).unwrap();
    assert_eq!(built.matrix().nnz(), 1);
    let lower = built.add_row("R2", 1.0..=2.0, [(second, 1.0)]).unwrap();
    built.add_column_with("C3", 0.0, 0.0.., [(lower, -1.0), (upper, 4.0)]).unwrap();
    assert_eq!((&built, built.nonzero_count()), (&expected, 4));

    let by_row = CsMat::new((2, 3), vec![0, 3, 5], vec![0, 1, 2, 1, 2], vec![3.0, 0.0, 4.0, 1.0, -1.0]);
    let (columns, rows) =
        ([(0.0, INFINITY), (-INFINITY, INFINITY), (0.0, 1e20)], [(-INFINITY, 5.0), (1.0, 2.0)]);
    for matrix in [by_row.to_csc(), by_row] {
        assert_eq!(
            Model::from_matrix(Sense::Maximize, &[1.0, 2.0, 0.0], &matrix, &columns, &rows).unwrap(),
            expected
        );
        let error = Model::from_matrix(Sense::Maximize, &[1.0], &matrix, &columns, &rows).unwrap_err();
        assert_eq!(error, ModelError::WrongLength { what: "costs", expected: 3, found: 1 });
    }
}

#[test]
fn a_refused_change_leaves_the_model_as_it_was() {
    let mut model = Model::new(Sense::Minimize);
    let column = model.add_column("x", 1.0, 0.0..).unwrap();
    let row = model.add_row("r", 1.0.., [(column, 1.0)]).unwrap();
    let before = model.clone();
    for error in [
        model.add_column("y", f64::NAN, ..).map(drop),
        model.add_column("y", 1.0, INFINITY..).map(drop),
        model.add_column_with("y", 1.0, .., [(row, INFINITY)]).map(drop),
        model.add_row("s", ..=f64::NAN, []).map(drop),
        model.add_row("s", .., [(column, f64::MAX), (column, f64::MAX)]).map(drop),
        model.set_cost(column, INFINITY),
        model.set_constant(f64::NAN),
        model.set_column_bounds(column, 5.0..=-1e20),
        model.set_row_bounds(row, f64::NAN..),
    ] {
        assert!(matches!(error, Err(ModelError::BadNumber { .. })), "{error:?}");
    }
    // A clone shares the handles that there were, and none that come later.
    let mut other = model.clone();
    let (foreign_column, foreign_row) =
        (other.add_column("y", 1.0, ..).unwrap(), other.add_row("s", .., []).unwrap());
    for error in [
        model.add_row("s", .., [(column, 1.0), (foreign_column, 1.0)]).map(drop),
        model.add_column_with("y", 1.0, .., [(foreign_row, 1.0)]).map(drop),
        model.set_cost(foreign_column, 1.0),
        model.remove_rows([row, foreign_row]),
        model.remove_columns([column, foreign_column]),
    ] {
        assert!(matches!(error, Err(ModelError::UnknownHandle { .. })), "{error:?}");
    }
    assert_eq!(model, before);
}

#[test]
fn a_handle_outlives_the_removal_of_others() {
    let mut model = Model::new(Sense::Maximize);
    let [first, second] = [1.0, 2.0].map(|most| model.add_column(format!("x{most}"), 1.0, ..=most).unwrap());
    let mut solver = Solver::new(model, Options::default());
    let before = solver.solve();
    solver.model_mut().remove_columns([first]).unwrap();
    let after = solver.solve();
    assert_eq!((before.value(first), before.value(second), after.value(second)), (Ok(1.0), Ok(2.0), Ok(2.0)));
    assert_eq!(after.value(first), Err(ModelError::UnknownHandle { what: "column" }));
    assert_eq!((solver.model().find_column("x2"), solver.model().find_column("x1")), (Some(second), None));
}
