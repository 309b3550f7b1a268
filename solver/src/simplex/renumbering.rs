//! New numbers for the positions of the basis, in the pivot order of its factors.
//!
//! A solve then writes its result in order, and rows that change together lie together in memory.

use super::basis_state::BasisState;
use super::workspace::Workspace;
use crate::sparse::{Dense, Index, Position, Variable};

pub struct Renumbering {
    /// The number that each position had.
    old: Vec<Position>,
    numbers: Vec<f64>,
    variables: Vec<Variable>,
}

impl Renumbering {
    pub fn new(rows: usize) -> Self {
        Self {
            old: Vec::with_capacity(rows),
            numbers: Vec::with_capacity(rows),
            variables: Vec::with_capacity(rows),
        }
    }

    /// Renumbers the workspace's fresh factors and its state, and the `weights` with them.
    pub fn apply(&mut self, workspace: &mut Workspace, weights: &mut Dense<Position, f64>) {
        workspace.tableau.factors.lu.renumber_positions(&mut self.old);
        let BasisState { basic, position, basic_value, basic_lower, basic_upper, .. } = &mut workspace.state;
        for numbers in [basic_value, basic_lower, basic_upper, weights] {
            reorder(numbers, &self.old, &mut self.numbers);
        }
        reorder(basic, &self.old, &mut self.variables);
        for (&variable, place) in basic.all().iter().zip(Position::first(self.old.len())) {
            position[variable] = Some(place);
        }
    }
}

fn reorder<T: Copy>(items: &mut Dense<Position, T>, old: &[Position], scratch: &mut Vec<T>) {
    scratch.clear();
    scratch.extend(old.iter().map(|&position| items[position]));
    items.all_mut()[..old.len()].copy_from_slice(scratch);
}
