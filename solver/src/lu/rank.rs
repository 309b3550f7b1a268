//! What the elimination that factorizes a basis tells of sparse vectors: which are dependent, and a good order of pivots.

use super::markowitz::{Goal, Nucleus};
use super::pivots::{BasisMatrix, Pivots};
use super::singletons::Singletons;
use crate::sparse::{Index, Lines, Position, Variable};

/// Those of `size` vectors of that dimension which are combinations of the others, and the work done.
/// It finds none if that would take more than `work_limit`.
pub fn dependent_vectors(vectors: &Lines, size: usize, work_limit: usize) -> (Vec<usize>, usize) {
    let all: Vec<_> = Variable::first(size).collect();
    let matrix = BasisMatrix { columns: vectors, basic: &all };
    let (mut pivots, mut singletons) = (Pivots::new(size, size), Singletons::new(size));
    singletons.peel(matrix, &mut pivots);
    let work =
        Nucleus::default().eliminate(matrix, singletons.nucleus(), Goal::Rank { work_limit }, &mut pivots);
    let dependent =
        (0..size).filter(|&vector| work <= work_limit && pivots.position_is_open(Position::new(vector)));
    (dependent.collect(), work)
}

/// Each of `size` vectors of that dimension with its pivot, in an order that keeps the factors sparse; and the work done.
/// Those that look dependent come last.
#[cfg(feature = "exact")]
pub fn pivot_order(vectors: &Lines, size: usize) -> (Vec<(usize, usize)>, usize) {
    use crate::sparse::{NEGLIGIBLE, Row};

    /// No number of these factors is used, so they need only be stable enough to tell a pivot from zero.
    const THRESHOLD: f64 = 0.01;

    let all: Vec<_> = Variable::first(size).collect();
    let matrix = BasisMatrix { columns: vectors, basic: &all };
    let (mut pivots, mut singletons) = (Pivots::new(size, size), Singletons::new(size));
    pivots.singular_size = NEGLIGIBLE;
    singletons.peel(matrix, &mut pivots);
    let goal = Goal::Factors { threshold: THRESHOLD, threads: &Default::default() };
    let work = Nucleus::default().eliminate(matrix, singletons.nucleus(), goal, &mut pivots);
    let positions = pivots
        .positions
        .iter()
        .copied()
        .chain(Position::first(size).filter(|&at| pivots.position_is_open(at)));
    let rows = pivots.rows.iter().copied().chain(Row::first(size).filter(|&row| pivots.row_is_open(row)));
    (positions.zip(rows).map(|(position, row)| (position.get(), row.get())).collect(), work)
}
