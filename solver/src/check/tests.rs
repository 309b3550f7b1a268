//! The checks accept true certificates and reject each kind of false one.

use super::*;
use crate::model::{LinearProgram, Sense};

const INF: f64 = f64::INFINITY;

/// Minimise `−x − 2y` with `x + y ≤ 4`, `x − y ≥ −2` and `x, y ≥ 0`. The optimum is (1, 3).
fn example() -> LinearProgram {
    LinearProgram::from_dense(&[-1.0, -2.0], &[(-INF, &[1.0, 1.0], 4.0), (-2.0, &[1.0, -1.0], INF)])
}

fn optimal(program: &LinearProgram, values: [f64; 2], duals: [f64; 2]) -> Result<(), Flaw> {
    check_optimal(&Point::new(program, &values, &duals))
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
    assert_eq!(check_farkas(&program, &[-1.0, 1.0]), Err(Flaw::NoMargin));
    program.row_lower[1] = 5.0;
    assert_eq!(check_farkas(&program, &[-1.0, 1.0]), Ok(()));
    assert_eq!(check_farkas(&program, &[0.0, 0.0]), Err(Flaw::NoMargin));
    assert_eq!(check_farkas(&program, &[1.0, 1.0]), Err(Flaw::Direction(Place::Row(0), 1.0)));
    assert_eq!(check_farkas(&program, &[-1.0, 2.0]), Err(Flaw::Direction(Place::Column(0), 1.0)));
}

#[test]
fn a_ray_must_improve_and_meet_no_bound() {
    let mut program = example();
    assert_eq!(check_ray(&program, &[1.0, 1.0]), Err(Flaw::Direction(Place::Row(0), 2.0)));
    program.row_upper[0] = INF;
    assert_eq!(check_ray(&program, &[1.0, 1.0]), Ok(()));
    assert_eq!(check_ray(&program, &[3.0, -1.0]), Err(Flaw::Direction(Place::Column(1), 1.0)));
    assert_eq!(check_ray(&program, &[0.0, 0.0]), Err(Flaw::NoMargin));
}

#[test]
fn a_tiny_coefficient_is_not_noise() {
    let blocked = LinearProgram::from_dense(&[-1.0], &[(-INF, &[1e-13], 1.0)]);
    assert_eq!(check_ray(&blocked, &[1.0]), Err(Flaw::Direction(Place::Row(0), 1e-13)));
    let feasible = LinearProgram::from_dense(&[0.0], &[(1.0, &[1e-13], INF)]);
    assert_eq!(check_farkas(&feasible, &[1.0]), Err(Flaw::Direction(Place::Column(0), 1e-13)));
}
