//! Linear dependence among sparse vectors, found by the same elimination that factorizes a basis.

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
