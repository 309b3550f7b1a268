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

#[test]
fn entries_changed_in_place_follow_a_dense_matrix() {
    let random = &mut fastrand::Rng::with_seed(7);
    let (mut model, mut dense) = (Model::new(Sense::Minimize), Vec::<Vec<f64>>::new());
    for _ in 0..2000 {
        let (rows, columns): (Vec<_>, Vec<_>) = (model.rows().collect(), model.columns().collect());
        let mut numbers = |count| (0..count).map(|_| f64::from(random.i8(-1..2))).collect::<Vec<_>>();
        let (new_row, new_column) = (numbers(columns.len()), numbers(rows.len()));
        match (random.u8(..12), random.choice(0..rows.len()), random.choice(0..columns.len())) {
            (0, ..) if rows.len() < 8 => {
                model.add_row("", .., columns.iter().copied().zip(new_row.clone())).unwrap();
                dense.push(new_row);
            }
            (1, ..) if columns.len() < 8 => {
                model.add_column_with("", 0.0, .., rows.iter().copied().zip(new_column.clone())).unwrap();
                dense.iter_mut().zip(new_column).for_each(|(row, entry)| row.push(entry));
            }
            (2, Some(row), Some(column)) if random.bool() => {
                model.remove_rows([rows[row]]).and(model.remove_columns([columns[column]])).unwrap();
                dense.remove(row);
                dense.iter_mut().for_each(|row| _ = row.remove(column));
            }
            (_, Some(row), Some(column)) => {
                dense[row][column] = random.i8(-2..3).into();
                model.set_coefficient(rows[row], columns[column], dense[row][column]).unwrap();
                assert!(model.set_coefficient(rows[row], columns[column], f64::NAN).is_err());
            }
            _ => {}
        }
        assert_eq!(model.nonzero_count(), dense.iter().flatten().filter(|&&entry| entry != 0.0).count());
        assert!(
            model
                .matrix()
                .iter()
                .all(|(&entry, (row, column))| dense[row as usize][column as usize] == entry)
        );
    }
}

#[test]
fn names_are_numbered_and_can_be_replaced() {
    let (matrix, free) = (etalu::sprs::CsMat::<f64>::zero((1, 120)), (f64::NEG_INFINITY, f64::INFINITY));
    let mut model =
        Model::from_matrix(Sense::Minimize, &[0.0; 120], &matrix.view(), &[free; 120], &[free]).unwrap();
    assert!(model.column_names().eq((1..=120).map(|number| format!("C{number}"))));
    assert!(model.set_column_names(["too", "few"]).is_err());
    model.set_row_names(["only"]).unwrap();
    assert_eq!(
        (model.find_row("only"), model.find_column("C120")),
        (model.rows().next(), model.columns().last())
    );
}

#[test]
fn decimals_parse_back_and_refuse_other_text() {
    let text = "Minimize\n 0.10000000000000000001 x + 3 y\nEnd";
    let printed =
        etalu::io::read_exact_model_from(text.as_bytes(), "test").unwrap().model.decimals().to_string();
    assert!(printed.contains("=10000000000000000001/100000000000000000000"));
    assert_eq!(printed.parse::<etalu::Decimals>().unwrap().to_string(), printed);
    for bad in ["", "doubles 1=1", "listed 1", "listed 1=1/0", "listed z=1"] {
        assert!(bad.parse::<etalu::Decimals>().is_err(), "{bad}");
    }
}

#[test]
fn a_wide_matrix_gives_the_same_model_by_row_as_by_column() {
    let (mut random, shape) = (fastrand::Rng::with_seed(0), (40, 9000));
    let mut entries = etalu::sprs::TriMat::new(shape);
    // Some are zeros, and a long run of columns has none.
    for column in (0..1000).chain(6500..shape.1).flat_map(|column| [column; 3]) {
        entries.add_triplet(random.usize(..shape.0), column, f64::from(random.i8(-3..4)));
    }
    let build = |matrix: etalu::sprs::CsMat<f64>| {
        let (columns, rows) = (vec![(0.0, 1.0); shape.1], vec![(0.0, 1.0); shape.0]);
        Model::from_matrix(Sense::Minimize, &vec![1.0; shape.1], &matrix, &columns, &rows).unwrap()
    };
    let nonzeros = entries.to_csc::<usize>().data().iter().filter(|&&entry| entry != 0.0).count();
    assert_eq!(build(entries.to_csr()), build(entries.to_csc()));
    assert_eq!(build(entries.to_csr()).nonzero_count(), nonzeros);
}

#[test]
fn an_entry_that_is_not_finite_is_refused_in_either_layout() {
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        let by_row = CsMat::new((1, 2000), vec![0, 2], vec![3, 1999], vec![bad, 1.0]);
        for matrix in [by_row.to_csc(), by_row] {
            let model = Model::from_matrix(
                Sense::Minimize,
                &[0.0; 2000],
                &matrix,
                &[(0.0, 1.0); 2000],
                &[(0.0, 1.0)],
            );
            assert!(matches!(model, Err(ModelError::BadNumber { what: "matrix entry", .. })), "{bad}");
        }
    }
}
