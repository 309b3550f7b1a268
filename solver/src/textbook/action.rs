//! One step of a run: a tableau, and what is done with it.

use super::rule::Choice;
use super::tableau::Tableau;

/// Why a pivot is made.
#[derive(Clone, Debug)]
pub enum Purpose {
    /// To raise the objective.
    Improve { choice: Choice, tied: Vec<usize>, deciding_column: Option<usize> },
    /// To make the auxiliary problem feasible.
    EnterAuxiliary,
    /// To take an artificial variable at zero out of the basis.
    RemoveArtificial,
}

/// What is done with a tableau, or read from it.
#[derive(Clone, Debug)]
pub enum Action {
    Pivot {
        row: usize,
        entering: usize,
        purpose: Purpose,
    },
    /// The row holds only artificial variables.
    DropRow(usize),
    /// The artificial variables are zero and nonbasic, so phase 2 can begin.
    Feasible,
    /// The big-M problem is unbounded with an artificial variable above zero, which proves nothing.
    DoubtfulRay(Choice),
    Optimal,
    Unbounded(Choice),
    Infeasible,
    /// The basis is that of so many pivots ago.
    Cycle(usize),
}

#[derive(Clone, Debug)]
pub struct Frame {
    pub tableau: Tableau,
    /// The pivots that led to it.
    pub pivots: usize,
    pub action: Action,
}
