//! The checks accept true certificates and reject each kind of false one.

use super::*;
use crate::model::{Claimed, Evidence, LinearProgram, Options, Sense};

const INF: f64 = f64::INFINITY;

/// Minimise `−x − 2y` with `x + y ≤ 4`, `x − y ≥ −2` and `x, y ≥ 0`. The optimum is (1, 3).
fn example() -> LinearProgram {
    LinearProgram::from_dense(&[-1.0, -2.0], &[(-INF, &[1.0, 1.0], 4.0), (-2.0, &[1.0, -1.0], INF)])
}

fn checker(program: &LinearProgram) -> Checker<'_> {
    Checker::new(program, Options::default().tolerances())
}

fn optimal(program: &LinearProgram, values: [f64; 2], duals: [f64; 2]) -> Result<(), Flaw> {
    checker(program).point(&values, &duals).check_optimal()
}

#[test]
fn an_optimum_passes_in_its_own_sense_only() {
    let mut program = example();
    assert_eq!(optimal(&program, [1.0, 3.0], [-1.5, 0.5]), Ok(()));
    program.sense = Sense::Maximize;
    assert_eq!(optimal(&program, [1.0, 3.0], [-1.5, 0.5]), Err(Flaw::DualSign(Place::Row(0), 1.5)));
}

#[test]
fn false_optima_fail() {
    let program = example();
    assert_eq!(optimal(&program, [1.5, 3.0], [-1.5, 0.5]), Err(Flaw::Bound(Place::Row(0), 0.5)));
    assert_eq!(optimal(&program, [-1.0, 0.0], [0.0, 0.0]), Err(Flaw::Bound(Place::Column(0), 1.0)));
    assert_eq!(optimal(&program, [4.0, 0.0], [-1.0, 0.0]), Err(Flaw::DualSign(Place::Column(1), 1.0)));
    assert_eq!(optimal(&program, [1.0, 2.0], [-1.5, 0.5]), Err(Flaw::DualSign(Place::Row(0), 1.5)));
    for bad in [f64::NAN, INF] {
        assert!(optimal(&program, [1.0, bad], [-1.5, 0.5]).is_err());
        assert!(optimal(&program, [1.0, 3.0], [bad, 0.5]).is_err());
    }
}

#[test]
fn a_farkas_vector_needs_real_bounds_and_a_margin() {
    let mut program = example();
    assert_eq!(checker(&program).check_farkas(&[-1.0, 1.0]), Err(Flaw::NoMargin));
    program.row_lower[1] = 5.0;
    assert_eq!(checker(&program).check_farkas(&[-1.0, 1.0]), Ok(()));
    assert_eq!(checker(&program).check_farkas(&[0.0, 0.0]), Err(Flaw::NoMargin));
    assert_eq!(checker(&program).check_farkas(&[1.0, 1.0]), Err(Flaw::Direction(Place::Row(0), 1.0)));
    assert_eq!(checker(&program).check_farkas(&[-1.0, 2.0]), Err(Flaw::Direction(Place::Column(0), 1.0)));
}

#[test]
fn a_ray_must_improve_and_meet_no_bound() {
    let mut program = example();
    assert_eq!(checker(&program).check_ray(&[1.0, 1.0]), Err(Flaw::Direction(Place::Row(0), 2.0)));
    program.row_upper[0] = INF;
    assert_eq!(checker(&program).check_ray(&[1.0, 1.0]), Ok(()));
    assert_eq!(checker(&program).check_ray(&[3.0, -1.0]), Err(Flaw::Direction(Place::Column(1), 1.0)));
    assert_eq!(checker(&program).check_ray(&[0.0, 0.0]), Err(Flaw::NoMargin));
}

#[test]
fn a_tiny_coefficient_is_not_noise() {
    let blocked = LinearProgram::from_dense(&[-1.0], &[(-INF, &[1e-13], 1.0)]);
    assert_eq!(checker(&blocked).check_ray(&[1.0]), Err(Flaw::Direction(Place::Row(0), 1e-13)));
    let feasible = LinearProgram::from_dense(&[0.0], &[(1.0, &[1e-13], INF)]);
    assert_eq!(checker(&feasible).check_farkas(&[1.0]), Err(Flaw::Direction(Place::Column(0), 1e-13)));
}

#[test]
fn an_audit_sees_what_plain_sums_lose() {
    let program = LinearProgram::from_dense(&[1.0; 3], &[(-INF, &[1.0; 3], 0.0)]);
    let values = vec![1e17, 3.0, -1e17];
    assert_eq!(checker(&program).point(&values, &[0.0]).objective(), 0.0);
    let claimed = Claimed { status: None, objective: None, values, omitted: 0, evidence: Evidence::None };
    let audit = audit(&program, &claimed, Options::default().tolerances());
    assert_eq!(audit.objective, Some(3.0));
    let found: Vec<_> = audit.conditions[0].largest.iter().map(|found| (found.place, found.amount)).collect();
    assert_eq!(found, [(Place::Column(2), 1e17), (Place::Row(0), 3.0)]);
}

#[test]
fn huge_numbers_in_a_file_excuse_nothing() {
    let program = LinearProgram::from_dense;
    let (at_least_one, at_most_one) = ((1.0, &[1.0, 1.0][..], INF), (-INF, &[1.0, 1.0][..], 1.0));
    for (program, values, evidence) in [
        (
            program(&[1.0, 0.0], &[(1.0, &[1.0, 0.0], INF), (0.0, &[0.0, 1.0], 0.0)]),
            [0.0; 2],
            Evidence::Farkas(vec![1.0, -1e11]),
        ),
        (program(&[-1.0, 0.0], &[(-INF, &[1.0, 0.0], 1.0)]), [0.0; 2], Evidence::Ray(vec![1.0, 1e11])),
        (program(&[-1.0, 0.0], &[at_least_one, at_most_one]), [0.0, 1.0], Evidence::Duals(vec![1e12, -1e12])),
        (
            program(&[0.0; 2], &[(1.0, &[1.0, -1.0], INF), (-INF, &[1.0, -1.0], 0.0)]),
            [1e10; 2],
            Evidence::None,
        ),
        (program(&[1.0, 0.0], &[(0.0, &[1e8, 0.0], INF)]), [5.0, 0.0], Evidence::Duals(vec![1e-8])),
    ] {
        let claimed = Claimed { status: None, objective: None, values: values.into(), omitted: 0, evidence };
        assert!(!audit(&program, &claimed, Options::default().tolerances()).holds(), "{claimed:?}");
    }
}
