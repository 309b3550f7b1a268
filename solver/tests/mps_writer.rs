//! A written model reads back as itself.

use etalu::internals::{LinearProgram, Matrix};
use etalu::io::{read_model, read_model_from, write_mps};
use etalu::{Model, Sense};

fn written_and_read(model: &Model) -> Model {
    let mut text = Vec::new();
    write_mps(model, &mut text).unwrap();
    read_model_from(&text[..], "written").unwrap().model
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
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases")).unwrap();
    let models: Vec<_> = files.filter_map(|file| read_model(file.unwrap().path()).ok()).collect();
    assert!(models.len() > 30);
    for read in models {
        assert_eq!(written_and_read(&read.model).program(), read.model.program());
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
    let read = written_and_read(&model);
    assert_eq!(read.program(), model.program());
    assert!(read.row_names().eq(model.row_names()) && read.column_names().eq(model.column_names()));
}

#[test]
fn names_are_changed_only_as_far_as_needed() {
    let text = "ROWS\n N  c\n L  OBJ\n L  a b\nCOLUMNS\n    x y       OBJ       1\n x_y c 1\nENDATA";
    let model = read_model_from(text.as_bytes(), "names").unwrap().model;
    let read = written_and_read(&model);
    assert_eq!(read.program(), model.program());
    assert!(read.row_names().eq(["OBJ", "a_b"]));
    assert!(read.column_names().eq(["C1", "C2"]));
}

#[test]
fn a_row_with_crossed_bounds_is_refused() {
    let error = write_mps(&diagonal(vec![1.0], &[(2.0, 1.0)]), Vec::new()).unwrap_err();
    assert_eq!(error.kind(), std::io::ErrorKind::InvalidInput);
}
