//! The check accepts true certificates and rejects each kind of false one.

use crate::model::{Certificate, FlawKind, LinearProgram, Model, ModelError, Options, Place, Sense};

const INF: f64 = f64::INFINITY;

type Finding = Option<(FlawKind, Option<Place>)>;

/// Minimise `−x − 2y` with `x + y ≤ 4`, `x − y ≥ −2` and `x, y ≥ 0`. The optimum is (1, 3).
fn example() -> LinearProgram {
    LinearProgram::from_dense(&[-1.0, -2.0], &[(-INF, &[1.0, 1.0], 4.0), (-2.0, &[1.0, -1.0], INF)])
}

fn verify(program: &LinearProgram, certificate: &Certificate) -> Result<super::Verification, ModelError> {
    Model::from_program(program.clone()).unwrap().verify(certificate, &Options::default())
}

fn flaw(program: &LinearProgram, certificate: Certificate) -> Finding {
    verify(program, &certificate).unwrap().flaw().map(|flaw| (flaw.kind, flaw.place))
}

fn optimal(program: &LinearProgram, values: &[f64], duals: &[f64]) -> Finding {
    flaw(program, Certificate::optimal(values.into(), duals.into()))
}

fn farkas(program: &LinearProgram, multipliers: &[f64]) -> Finding {
    flaw(program, Certificate::infeasible(multipliers.into()))
}

fn ray(program: &LinearProgram, rates: &[f64]) -> Finding {
    flaw(program, Certificate::unbounded(vec![0.0; rates.len()], rates.into()))
}

fn in_row(kind: FlawKind, row: usize) -> Finding {
    Some((kind, Some(Place::Row(row))))
}

fn in_column(kind: FlawKind, column: usize) -> Finding {
    Some((kind, Some(Place::Column(column))))
}

#[test]
fn an_optimum_passes_in_its_own_sense_only() {
    let mut program = example();
    assert_eq!(optimal(&program, &[1.0, 3.0], &[-1.5, 0.5]), None);
    program.sense = Sense::Maximize;
    assert_eq!(optimal(&program, &[1.0, 3.0], &[-1.5, 0.5]), in_row(FlawKind::DualSign, 0));
}

#[test]
fn false_optima_fail() {
    let program = example();
    assert_eq!(optimal(&program, &[1.5, 3.0], &[-1.5, 0.5]), in_row(FlawKind::Bound, 0));
    assert_eq!(optimal(&program, &[-1.0, 0.0], &[0.0, 0.0]), in_column(FlawKind::Bound, 0));
    assert_eq!(optimal(&program, &[4.0, 0.0], &[-1.0, 0.0]), in_column(FlawKind::DualSign, 1));
    assert_eq!(optimal(&program, &[1.0, 2.0], &[-1.5, 0.5]), in_row(FlawKind::DualSign, 0));
    for bad in [f64::NAN, INF] {
        assert!(optimal(&program, &[1.0, bad], &[-1.5, 0.5]).is_some());
        assert!(optimal(&program, &[1.0, 3.0], &[bad, 0.5]).is_some());
    }
    let claim = |objective| Certificate::optimal(vec![1.0, 3.0], vec![-1.5, 0.5]).with_objective(objective);
    assert_eq!(
        (flaw(&program, claim(-7.0)), flaw(&program, claim(-7.001))),
        (None, Some((FlawKind::Objective, None)))
    );
}

#[test]
fn a_false_optimum_fails_in_any_units() {
    for (cost, row, column) in
        [(1e-12, 1.0, 1.0), (1.0, 1e12, 1.0), (1.0, 1e-12, 1.0), (1.0, 1.0, 1e-12), (1e9, 1e9, 1e12)]
    {
        let mut program = example();
        program.cost.iter_mut().for_each(|number| *number *= cost * column);
        program.matrix.data_mut().iter_mut().for_each(|entry| *entry *= row * column);
        program.row_lower.iter_mut().chain(&mut program.row_upper).for_each(|bound| *bound *= row);
        let holds = |values: [f64; 2], duals: [f64; 2]| {
            optimal(&program, &values.map(|value| value / column), &duals.map(|dual| dual * cost / row))
                .is_none()
        };
        assert!(holds([1.0, 3.0], [-1.5, 0.5]), "{cost} {row} {column}");
        assert!(
            !holds([4.0, 0.0], [-1.0, 0.0]) && !holds([1.001, 3.001], [-1.5, 0.5]),
            "{cost} {row} {column}"
        );
    }
}

#[test]
fn a_dual_within_the_tolerance_counts_for_as_far_as_its_column_can_move() {
    let mut program = LinearProgram::from_dense(&[1.0, -1e-9], &[(1.0, &[1.0, 0.0], INF)]);
    for (upper, found) in
        [(1.0, None), (1e6, in_column(FlawKind::Gap, 1)), (INF, in_column(FlawKind::DualSign, 1))]
    {
        program.column_upper[1] = upper;
        assert_eq!(optimal(&program, &[1.0, 0.0], &[1.0]), found);
    }
}

#[test]
fn a_farkas_vector_needs_real_bounds_and_a_margin() {
    let (mut program, kind) = (example(), |found: Finding| found.map(|(kind, _)| kind));
    assert_eq!(kind(farkas(&program, &[-1.0, 1.0])), Some(FlawKind::Margin));
    program.row_lower[1] = 5.0;
    assert_eq!(farkas(&program, &[-1.0, 1.0]), None);
    assert_eq!(kind(farkas(&program, &[0.0, 0.0])), Some(FlawKind::Margin));
    assert_eq!(farkas(&program, &[1.0, 1.0]), in_column(FlawKind::Farkas, 0));
    assert_eq!(farkas(&program, &[-1.0, 2.0]), in_column(FlawKind::Farkas, 0));
}

#[test]
fn a_ray_must_improve_and_meet_no_bound() {
    let mut program = example();
    assert_eq!(ray(&program, &[1.0, 1.0]), in_row(FlawKind::Ray, 0));
    program.row_upper[0] = INF;
    assert_eq!(ray(&program, &[1.0, 1.0]), None);
    assert_eq!(ray(&program, &[3.0, -1.0]), in_column(FlawKind::Ray, 1));
    assert_eq!(ray(&program, &[0.0, 0.0]), Some((FlawKind::Margin, None)));
}

#[test]
fn a_tiny_coefficient_is_not_noise() {
    let blocked = LinearProgram::from_dense(&[-1.0], &[(-INF, &[1e-13], 1.0)]);
    assert_eq!(ray(&blocked, &[1.0]), in_row(FlawKind::Ray, 0));
    let feasible = LinearProgram::from_dense(&[0.0], &[(1.0, &[1e-13], INF)]);
    assert_eq!(farkas(&feasible, &[1.0]), in_column(FlawKind::Farkas, 0));
}

#[test]
fn the_check_sees_what_plain_sums_lose() {
    let mut program = LinearProgram::from_dense(&[1.0; 3], &[(-INF, &[1.0; 3], 0.0)]);
    program.column_lower.fill(-INF);
    let verification = verify(&program, &Certificate::feasible(vec![1e17, 3.0, -1e17])).unwrap();
    assert_eq!(verification.objective(), Some(3.0));
    assert_eq!(verification.flaw().map(|flaw| (flaw.place, flaw.amount)), Some((Some(Place::Row(0)), 3.0)));
}

#[test]
fn huge_numbers_in_a_file_excuse_nothing() {
    let program = LinearProgram::from_dense;
    let (at_least_one, at_most_one) = ((1.0, &[1.0, 1.0][..], INF), (-INF, &[1.0, 1.0][..], 1.0));
    for found in [
        farkas(&program(&[1.0, 0.0], &[(1.0, &[1.0, 0.0], INF), (0.0, &[0.0, 1.0], 0.0)]), &[1.0, -1e11]),
        ray(&program(&[-1.0, 0.0], &[(-INF, &[1.0, 0.0], 1.0)]), &[1.0, 1e11]),
        optimal(&program(&[-1.0, 0.0], &[at_least_one, at_most_one]), &[0.0, 1.0], &[1e18, -1e18]),
        optimal(&program(&[1.0, 0.0], &[(0.0, &[1e8, 0.0], INF)]), &[5.0, 0.0], &[1e-8]),
        flaw(
            &program(&[0.0; 2], &[(1.0, &[1.0, -1.0], INF), (-INF, &[1.0, -1.0], 0.0)]),
            Certificate::feasible(vec![1e18; 2]),
        ),
    ] {
        assert!(found.is_some());
    }
}

#[test]
fn a_certificate_of_another_shape_is_an_error() {
    for certificate in [
        Certificate::feasible(vec![0.0]),
        Certificate::optimal(vec![0.0; 2], Vec::new()),
        Certificate::infeasible(vec![0.0; 3]),
        Certificate::unbounded(vec![0.0; 2], vec![0.0]),
    ] {
        assert!(verify(&example(), &certificate).is_err(), "{certificate:?}");
    }
}

#[test]
fn a_doubt_is_dropped_only_if_the_basis_magnifies_rounding_that_far() {
    use super::{Checker, Point, Prices, Standing};
    use crate::model::TypicalSizes;

    let program = &LinearProgram::from_dense(&[1.0, 0.0], &[(1.0, &[1.0, 0.0], INF)]);
    let checker =
        Checker { program, sizes: &TypicalSizes::of(program), tolerances: Options::default().tolerances() };
    let point = Point::new(program, vec![1.0, -1e-10].into());
    for (response, standing) in
        [(1.0, Standing::Tolerated), (-1e3, Standing::Sound), (f64::NAN, Standing::Tolerated)]
    {
        let mut verification = checker.check_optimum(&point, &Prices::new(program, vec![1.0].into()));
        checker.reconsider_doubt(
            &point,
            |changes| vec![changes[0], response * changes[0]],
            &mut verification,
        );
        assert_eq!(verification.standing(), standing, "{response}");
    }
}
