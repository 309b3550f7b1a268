//! Forms the matrix one panel at a time, just before that is factorized and while it is in the cache.

use super::SymmetricMatrix;
use super::layout::Panel;

/// An entry of one of the matrix's vectors.
#[derive(Clone, Copy, Default)]
struct Membership {
    vector: u32,
    place: u32,
}

/// For each column of a renumbered matrix, the outer products that reach it.
pub struct Assembly {
    starts: Vec<usize>,
    memberships: Vec<Membership>,
}

impl Assembly {
    pub fn new(matrix: &SymmetricMatrix) -> Self {
        let vectors = || (0..matrix.weights.len()).map(|vector| matrix.vectors.get(vector).entries());
        let mut starts = vec![0; matrix.order() + 1];
        vectors().flatten().for_each(|entry| starts[entry.index() + 1] += 1);
        (0..matrix.order()).for_each(|column| starts[column + 1] += starts[column]);
        let (mut next, mut memberships) =
            (starts.clone(), vec![Membership::default(); starts[matrix.order()]]);
        for (entries, vector) in vectors().zip(0..) {
            for (entry, place) in entries.iter().zip(0..) {
                memberships[next[entry.index()]] = Membership { vector, place };
                next[entry.index()] += 1;
            }
        }
        Self { starts, memberships }
    }

    /// Sets `values` to the panel's part of the lower triangle. `offsets` tells where each of its rows begins there.
    pub fn assemble(&self, matrix: &SymmetricMatrix, panel: &Panel, offsets: &[u32], values: &mut [f64]) {
        values.fill(0.0);
        for (shift, column) in panel.columns().enumerate() {
            let (values, mut diagonal) = (&mut values[shift..], matrix.diagonal[column]);
            for entry in matrix.couplings.get(column).entries() {
                values[offsets[entry.index()] as usize] += entry.value;
            }
            for &Membership { vector, place } in
                &self.memberships[self.starts[column]..self.starts[column + 1]]
            {
                let entries = &matrix.vectors.get(vector as usize).entries()[place as usize..];
                let multiple = matrix.weights[vector as usize] * entries[0].value;
                diagonal += multiple * entries[0].value;
                for entry in &entries[1..] {
                    values[offsets[entry.index()] as usize] += multiple * entry.value;
                }
            }
            values[offsets[column] as usize] = diagonal * (1.0 + matrix.inflation);
        }
    }
}
