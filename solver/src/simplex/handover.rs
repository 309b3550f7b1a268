//! When the dual simplex should make way for the primal.
//!
//! The dual usually ends within two pivots for each row. On a wide model whose columns cannot flip,
//! it sometimes takes ten or more, and the primal then finishes from its basis in a third of those.

use super::form::Form;
use super::vertex::Vertex;
use crate::sparse::{Index, Variable};

/// The columns for each row from which a model counts as wide.
const LEAST_WIDTH: usize = 2;

/// The dual's pivots for each row before it is judged.
const PATIENCE_PER_ROW: u64 = 3;

/// It is nearly done, and goes on, if under this share of the basic variables is infeasible.
const LEAST_INFEASIBLE_SHARE: f64 = 0.2;

pub struct Handover {
    /// The count of iterations at which the dual is judged.
    due: u64,
}

impl Handover {
    /// For a dual run that begins after so many `iterations`, if the form is of the kind.
    pub fn new(form: &Form, iterations: u64) -> Option<Self> {
        let can_flip = |&at: &Variable| (form.upper[at] - form.lower[at]).is_finite();
        let is_mostly_boxed =
            2 * Variable::first(form.structurals).filter(can_flip).count() > form.structurals;
        (form.structurals >= LEAST_WIDTH * form.rows && !is_mostly_boxed)
            .then_some(Self { due: iterations + PATIENCE_PER_ROW * form.rows as u64 })
    }

    /// Whether the primal should take over now. The dual is judged only once.
    pub fn is_called_for(&mut self, vertex: &Vertex, tolerance: f64, iterations: u64) -> bool {
        if iterations < self.due {
            return false;
        }
        self.due = u64::MAX;
        let infeasible = vertex.positions().filter(|&at| vertex.primal_violation(at) > tolerance).count();
        infeasible as f64 > LEAST_INFEASIBLE_SHARE * vertex.basic.all().len() as f64
    }
}
