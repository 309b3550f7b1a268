//! A written model reads back as itself.

use etalu::internals::{LinearProgram, Matrix};
use etalu::io::ModelFormat::{self, Lp, Mps};
use etalu::io::{ReadModel, read_model_from, write_model};
use etalu::{Model, Sense};

use crate::{messages, readable_cases};

/// The model as it reads back, with the warnings from writing it.
fn written_and_read(model: &Model, format: ModelFormat) -> ReadModel {
    let mut text = Vec::new();
    let warnings = write_model(model, format, &mut text).unwrap();
    let mut read = read_model_from(&text[..], "written").unwrap();
    read.warnings = warnings;
    read
}

/// As many columns as rows, with `values` on the diagonal and as costs.
fn diagonal(values: Vec<f64>, bounds: &[(f64, f64)]) -> Model {
    let size = values.len();
    let (lower, upper): (Vec<_>, Vec<_>) = bounds.iter().copied().unzip();
    Model::from_program(LinearProgram {
        sense: Sense::Maximize,
        constant: 0.1 + 0.2,
        cost: values.clone(),
        column_lower: lower.clone(),
        column_upper: upper.clone(),
        row_lower: lower,
        row_upper: upper,
        matrix: Matrix::new_csc((size, size), (0..=size).collect(), (0..size as u32).collect(), values),
    })
    .unwrap()
}

#[test]
fn every_readable_case_survives() {
    for model in readable_cases() {
        for format in [Mps, Lp] {
            assert_eq!(written_and_read(&model, format).model.program(), model.program());
        }
    }
}

#[test]
fn every_number_and_kind_of_bound_survives() {
    let mut random = fastrand::Rng::with_seed(7);
    let values: Vec<_> = (0..2000).map(|_| f64::from_bits(random.u64(1..f64::MAX.to_bits()))).collect();
    let mut bounds = vec![(0.0, f64::INFINITY), (f64::NEG_INFINITY, f64::INFINITY), (0.0, 0.0)];
    while bounds.len() < values.len() {
        let mut size = || random.f64() * 10_f64.powi(random.i32(-9..9));
        let (side, range) = (size() - size(), size());
        let kinds = [
            (side, side + range),
            (side - range, side),
            (side, side),
            (side, f64::INFINITY),
            (f64::NEG_INFINITY, side),
        ];
        bounds.push(kinds[bounds.len() % kinds.len()]);
    }
    let model = diagonal(values, &bounds);
    for format in [Mps, Lp] {
        let ReadModel { model: read, warnings, .. } = written_and_read(&model, format);
        assert_eq!(read.program(), model.program());
        // They name the solvers that would misread the extreme entries, the maximum and the constant.
        assert_eq!(warnings.len(), if format == Mps { 3 } else { 1 });
        assert!(read.row_names().eq(model.row_names()) && read.column_names().eq(model.column_names()));
    }
}

#[test]
fn names_are_changed_only_as_far_as_needed() {
    let names = ["x y", "x_y", "OBJ", "", "$a", "1st", "a[1]", "a-b", "End", "inflow", "é", "é", "~range_1"];
    let mut model = Model::new(Sense::Minimize);
    for name in names {
        let column = model.add_column(name, 1.0, 1.0..=2.0).unwrap();
        model.add_row(name, 0.0..=4.0, [(column, -1.0)]).unwrap();
    }
    for (format, expected) in [
        (Mps, "x_y_2 x_y OBJ _ _$a 1st a[1] a-b End inflow e e_3 ~range_1"),
        (Lp, "x_y_2 x_y OBJ _ $a _1st a(1) a_b _End _inflow _e _e_3 _~range_1"),
    ] {
        let read = written_and_read(&model, format);
        assert_eq!(read.model.program(), model.program());
        assert_eq!(read.model.column_names().collect::<Vec<_>>().join(" "), expected);
        assert!(read.model.row_names().eq(read.model.column_names()));
        assert!(matches!(&messages(&read)[..], [only] if only.contains("`x y`") && only.contains("`x_y_2`")));
    }
}

#[test]
fn names_that_another_solver_misreads_are_changed() {
    let names = "Zürich 東京 a|b e E8cats eels east NAME - 'MARKER'1 BOUND RHS";
    let mut model = Model::new(Sense::Minimize);
    for name in names.split(' ') {
        let column = model.add_column(name, 1.0, 1.0..=2.0).unwrap();
        model.add_row(name, 1.0..=4.0, [(column, 1.0)]).unwrap();
    }
    for (format, expected) in [
        (Mps, "Zurich DongJing a|b e E8cats eels east _NAME _- _'MARKER'1 BOUND RHS"),
        (Lp, "Zurich DongJing a_b _e _E8cats _eels east NAME _ 'MARKER'1 _BOUND RHS"),
    ] {
        let read = written_and_read(&model, format).model;
        assert_eq!(read.column_names().collect::<Vec<_>>().join(" "), expected);
    }
    let mut text = Vec::new();
    write_model(&model, Mps, &mut text).unwrap();
    let text = String::from_utf8(text).unwrap();
    assert!(text.contains(" UP BOUND_1 BOUND 2\n") && text.contains(" RHS_1 RHS 1\n"), "{text}");
}

#[test]
fn lp_lines_stay_short_with_long_rows_and_names() {
    let mut model = Model::new(Sense::Minimize);
    let columns: Vec<_> =
        (0..40).map(|length| model.add_column("é".repeat(9 * length), 0.1, ..).unwrap()).collect();
    model.add_row("r".repeat(999), 1.0.., columns.into_iter().map(|column| (column, -0.1))).unwrap();
    let mut text = Vec::new();
    write_model(&model, Lp, &mut text).unwrap();
    assert!(text.split(|&byte| byte == b'\n').all(|line| line.len() < 560));
    assert_eq!(written_and_read(&model, Lp).model.program(), model.program());
}

#[test]
fn a_row_that_mps_cannot_hold_is_reported_and_lp_holds_it() {
    let (crossed, inexact) = (
        diagonal(vec![1.0], &[(2.0, 1.0)]),
        diagonal(vec![1.0], &[(-1.25_f64.next_up(), 1.5_f64.next_up().next_up())]),
    );
    let error = write_model(&crossed, Mps, Vec::new()).unwrap_err();
    assert_eq!(error.kind(), std::io::ErrorKind::InvalidInput);
    let read = written_and_read(&inexact, Mps);
    assert_ne!(read.model.program(), inexact.program());
    assert!(messages(&read)[0].contains("row `R1` exactly"));
    for model in [crossed, inexact] {
        assert_eq!(written_and_read(&model, Lp).model.program(), model.program());
    }
}
