//! The matrix to be factorized, as a sum that is never formed.

use super::{Budget, Graph, Halt, NONE};
use crate::sparse::{Entry, Lines};

/// A diagonal, plus fixed entries off it, plus `Σ weight·vector·vectorᵀ`.
pub struct SymmetricMatrix {
    /// Each element has the sign that its pivot is to have.
    pub diagonal: Vec<f64>,
    /// A line for each node. Each fixed entry is listed once, in its row or in its column.
    pub couplings: Lines,
    /// The vectors of the outer products.
    pub vectors: Lines,
    /// A weight for each vector.
    pub weights: Vec<f64>,
    /// The share by which each element of the sum's diagonal is enlarged, to outweigh the rounding of the rest.
    pub inflation: f64,
}

impl SymmetricMatrix {
    /// The number of rows.
    pub fn order(&self) -> usize {
        self.diagonal.len()
    }

    /// The multiplications that it takes to form one triangle.
    pub fn products(&self) -> usize {
        (0..self.weights.len()).map(|vector| self.vectors.length(vector)).map(|k| k * (k + 1) / 2).sum()
    }

    /// Its pattern, unless that has more than `most_ends` entries.
    pub fn graph(&self, most_ends: usize, budget: &mut Budget<'_>) -> Result<Option<Graph>, Halt> {
        let order = self.order();
        let (memberships, mirrored) =
            (self.vectors.transposed(self.weights.len()), self.couplings.transposed(order));
        let (mut graph, mut last_seen_by) = (Graph::with_room(order, 0), vec![NONE; order]);
        let mut found = vec![0; order + 1];
        for node in 0..order {
            last_seen_by[node] = node as u32;
            let (mut count, mut work) = (0, 0);
            let vectors = memberships.get(node).entries().iter().map(|at| self.vectors.get(at.index()));
            for line in vectors.chain([self.couplings.get(node), mirrored.get(node)]) {
                for other in line.entries().iter().map(|entry| entry.index()) {
                    found[count] = other as u32;
                    count += usize::from(last_seen_by[other] != node as u32);
                    last_seen_by[other] = node as u32;
                }
                work += 3 + line.entries().len() / 2;
            }
            graph.neighbours.extend_from_slice(&found[..count]);
            graph.close_node();
            budget.spend(work + count)?;
            if graph.neighbours.len() > most_ends {
                return Ok(None);
            }
        }
        Ok(Some(graph))
    }

    /// Gives each node the number in `places`, except on the diagonal. Afterwards each vector is sorted, and each fixed entry is below the diagonal.
    pub(super) fn renumber(&mut self, places: &[u32]) {
        let order = self.order();
        self.vectors.renumber(places);
        let couplings = (0..order).flat_map(|node| {
            self.couplings.get(node).entries().iter().map(move |entry| {
                let (own, other) = (places[node] as usize, places[entry.index()] as usize);
                (own.min(other), Entry::new(own.max(other), entry.value))
            })
        });
        self.couplings = Lines::gathered(order, order, couplings);
    }
}
