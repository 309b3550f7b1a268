//! The pattern of a symmetric matrix.

use std::ops::Range;

use super::NONE;

/// A node with this many times the root of the node count for its degree is dense, as is usual for minimum degree.
const DENSE_PER_ROOT: f64 = 10.0;

/// So is one with this many times the mean degree, if there are few such. They would be scanned at nearly every pivot.
const DENSE_PER_MEAN: usize = 30;

/// A node for each row, and an edge, listed from both ends, for each entry off the diagonal.
#[derive(Clone)]
pub struct Graph {
    pub(super) starts: Vec<usize>,
    pub(super) neighbours: Vec<u32>,
}

impl Graph {
    pub(super) fn with_room(nodes: usize, ends: usize) -> Self {
        let mut starts = Vec::with_capacity(nodes + 1);
        starts.push(0);
        Self { starts, neighbours: Vec::with_capacity(ends) }
    }

    /// Makes a node of the neighbours that were pushed since the last.
    pub(super) fn close_node(&mut self) {
        self.starts.push(self.neighbours.len());
    }

    /// The number of nodes.
    pub fn nodes(&self) -> usize {
        self.starts.len() - 1
    }

    /// The nodes and twice the edges, which is the work of a pass.
    pub fn size(&self) -> usize {
        self.nodes() + self.neighbours.len()
    }

    #[inline]
    pub(super) fn span(&self, node: usize) -> Range<usize> {
        self.starts[node]..self.starts[node + 1]
    }

    #[inline]
    pub(super) fn of(&self, node: usize) -> &[u32] {
        &self.neighbours[self.span(node)]
    }

    /// The graph among `members`, numbered by their places there.
    pub(super) fn induced(&self, members: &[u32]) -> Self {
        let mut places = vec![NONE; self.nodes()];
        members.iter().zip(0..).for_each(|(&node, place)| places[node as usize] = place);
        let ends = members.iter().map(|&node| self.span(node as usize).len()).sum();
        let mut part = Self::with_room(members.len(), ends);
        for &node in members {
            let neighbours = self.of(node as usize).iter().map(|&other| places[other as usize]);
            part.neighbours.extend(neighbours.filter(|&place| place != NONE));
            part.close_node();
        }
        part
    }

    /// The nodes that an ordering has to place, and the dense ones, which simply go last.
    pub(super) fn sparse_and_dense(&self) -> (Vec<u32>, Vec<u32>) {
        let degree = |node: &u32| self.span(*node as usize).len();
        let all = 0..self.nodes() as u32;
        let mut limit = (DENSE_PER_ROOT * (self.nodes() as f64).sqrt()) as usize;
        let outlying = DENSE_PER_MEAN * self.size() / self.nodes().max(1);
        if all.clone().filter(|node| degree(node) > outlying).count().pow(2) <= self.size() {
            limit = limit.min(outlying);
        }
        // Where most nodes are dense, their order matters.
        if 2 * all.clone().filter(|node| degree(node) > limit).count() > self.nodes() {
            limit = usize::MAX;
        }
        let (sparse, mut dense): (Vec<_>, Vec<_>) = all.partition(|node| degree(node) <= limit);
        dense.sort_by_key(degree);
        (sparse, dense)
    }
}
