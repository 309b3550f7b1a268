//! Solves beyond double precision, and the pivots and scales that rest on them.

use super::*;
use crate::check::Point;
use crate::model::{Basis, BasisStatus, LinearProgram, Place, Scaling, Side};
use crate::simd::Isa;
use crate::threads::Threads;
use crate::transform::{ScaledLp, Scales};

const INF: f64 = f64::INFINITY;

fn all_columns_basic(size: usize) -> Basis {
    Basis::new(vec![BasisStatus::Basic; size], vec![BasisStatus::Lower; size])
}

fn system<'a>(program: &'a LinearProgram, lp: &'a ScaledLp, basis: Basis) -> BasisSystem<'a> {
    BasisSystem::new(program, lp, basis, SmallPivots::Doubted, Isa::detect())
}

#[test]
fn a_hilbert_basis_is_solved_to_all_digits() {
    // This multiple makes the entries whole. The condition number is 1.5e10.
    const MULTIPLE: f64 = 360_360.0;
    let matrix: [[f64; 8]; 8] =
        std::array::from_fn(|i| std::array::from_fn(|j| MULTIPLE / (i + j + 1) as f64));
    let sums = matrix.map(|row| row.iter().sum::<f64>());
    let rows: Vec<_> = matrix.iter().zip(sums).map(|(row, sum)| (sum, &row[..], sum)).collect();
    let program = LinearProgram::from_dense(&sums, &rows);
    let lp = ScaledLp::new(&program, Scales::of(&program, Scaling::On, &Threads::default()));
    let BasicSolution { point, prices } = system(&program, &lp, all_columns_basic(8)).basic_solution();
    for at in 0..8 {
        assert!(point.values.get(at).less(1.0).abs() < 1e-18 && prices.duals.get(at).less(1.0).abs() < 1e-18);
    }
}

#[test]
fn a_singular_basis_gets_a_row_for_its_dependent_column() {
    let program = LinearProgram::from_dense(&[1.0; 2], &[(1.0, &[1.0, 2.0], INF), (3.0, &[3.0, 6.0], INF)]);
    let lp = ScaledLp::new(&program, Scales::identity(&program));
    let mut system = system(&program, &lp, all_columns_basic(2));
    assert_eq!(system.basic_solution().point.at(Place::Row(1)).value(), 3.0);
    assert_eq!([0, 1].iter().filter(|&&row| system.is_basic(Place::Row(row))).count(), 1);
}

#[test]
fn no_pivot_is_too_small_for_the_refined_ratio_test() {
    let program = LinearProgram::from_dense(&[-1.0], &[(-INF, &[1.0], 1e19), (-INF, &[1e-18], 1.0)]);
    let (lp, entering) = (ScaledLp::new(&program, Scales::identity(&program)), Place::Column(0));
    let mut basis = Basis::new(vec![BasisStatus::Lower], vec![BasisStatus::Basic; 2]);
    let mut system = system(&program, &lp, basis.clone());
    let (solution, rates) =
        (system.basic_solution(), Point::new(&program, system.edge(entering, Side::Upper)));
    Pivot::along_edge(&system, &solution, entering, &rates).unwrap().apply(&mut basis);
    assert_eq!(basis, Basis::new(vec![BasisStatus::Basic], vec![BasisStatus::Basic, BasisStatus::Upper]));
}

#[test]
fn scales_fitted_to_a_basis_put_its_heaviest_matching_at_one() {
    let matrix = [[1e-9, 1.0, 0.0], [0.0, 1e-12, 1e6], [1e-20, 0.0, 1e-7]];
    let program = LinearProgram::from_dense(&[0.0; 3], &[0, 1, 2].map(|row| (0.0, &matrix[row][..], 0.0)));
    let mut scales = Scales::identity(&program);
    scales.fit_basis(&program, &all_columns_basic(3));
    let scaled = |row: usize, column: usize| scales.rows[row] * matrix[row][column] * scales.columns[column];
    assert!(
        (0..3).all(|row| scaled(row, (row + 1) % 3) > 0.7 && (0..3).all(|column| scaled(row, column) < 1.5))
    );
}
