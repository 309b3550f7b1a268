//! A basis of a model that is a network, where that is a spanning tree and needs no factors.
//!
//! [`find_basis`] is the entry point. It gives no verdict: the general method confirms its basis, or goes on from it.
//! Where few lengths of path matter, as in a maximum flow or a matching, the `primal_dual` method finds an optimal flow, and
//! `spanning` a tree for it. Any other network goes to the `simplex` method.

mod graph;
mod heap;
mod primal_dual;
mod push_relabel;
mod residual;
mod simplex;
mod spanning;
#[cfg(test)]
mod tests;
mod tree;

use self::graph::Graph;
use crate::model::{Basis, LinearProgram, Monitor};
use crate::profile::Task;

/// How far the basis has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Optimal,
    /// The model has no optimum, or a limit has stopped the pivots.
    Unfinished,
}

/// A basis of `program`, if that is a network.
pub fn find_basis(program: &LinearProgram, monitor: &mut Monitor<'_>) -> Option<(Basis, Outcome)> {
    let graph = Graph::of(program)?;
    let _timer = Task::Network.begin();
    // Its pushes are no pivots, but a user who allows none wants no solve.
    let flow = monitor.has_room_for(1).then(|| primal_dual::optimal_flow(&graph, monitor)).flatten();
    let (statuses, outcome) = if let Some(flow) = flow {
        monitor.note("Crossing over from a maximum flow, as the model is a network");
        spanning::basis_of(&graph, flow, monitor)
    } else {
        monitor.note("Network simplex, as the model is a network");
        simplex::solve(&graph, program, monitor)
    };
    Some((graph.basis(statuses), outcome))
}
