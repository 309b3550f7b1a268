//! Problems on a graph that have a direct algorithm to check them by.

use fastrand::Rng;

use super::builder::{Builder, INF, Row};
use super::{below, between, distinct};

/// Arcs out of each node, besides the one that keeps the network connected.
const EXTRA_ARCS: usize = 4;

pub struct Arc {
    pub tail: usize,
    pub head: usize,
    /// A capacity or a length.
    pub weight: f64,
}

impl Arc {
    /// The arc's entries in rows that count each node's outflow less its inflow.
    pub fn incidence(&self, nodes: &[Row]) -> [(Row, f64); 2] {
        [(nodes[self.tail], 1.0), (nodes[self.head], -1.0)]
    }
}

/// A directed graph in which every node reaches every other. The source is the first node.
pub struct Network {
    pub nodes: usize,
    pub arcs: Vec<Arc>,
}

impl Network {
    /// A ring with arcs between nodes that are near each other on it, so that paths are long.
    pub fn random(nodes: usize, random: &mut Rng) -> Self {
        let reach = (3 * nodes.isqrt()).min(nodes - 1);
        let mut arcs = Vec::new();
        for tail in 0..nodes {
            for hop in distinct(0, EXTRA_ARCS, reach, random) {
                let hop = if hop > 0 && below(3, random) == 0 { nodes - 1 - hop } else { hop + 1 };
                arcs.push(Arc { tail, head: (tail + hop) % nodes, weight: between(1, 100, random) });
            }
        }
        Self { nodes, arcs }
    }

    /// The node halfway round the ring.
    pub fn sink(&self) -> usize {
        self.nodes / 2
    }

    /// The capacity of an arc. Those at the ends are wide, so that the least cut lies in between.
    pub fn capacity(&self, arc: &Arc) -> f64 {
        let is_near =
            |node: usize| arc.tail.abs_diff(node).min(self.nodes - arc.tail.abs_diff(node)) < self.nodes / 8;
        arc.weight * if is_near(0) || is_near(self.sink()) { 1000.0 } else { 1.0 }
    }
}

pub fn max_flow(network: &Network) -> Builder {
    let mut builder = Builder::default();
    let nodes = builder.rows(network.nodes, |_| (0.0, 0.0));
    for arc in &network.arcs {
        builder.column(0.0, (0.0, network.capacity(arc)), arc.incidence(&nodes));
    }
    builder.column(-1.0, (0.0, INF), [(nodes[network.sink()], 1.0), (nodes[0], -1.0)]);
    builder
}

pub fn shortest_path(network: &Network) -> Builder {
    let mut builder = Builder::default();
    let nodes = builder.rows(network.nodes, |node| {
        let supply = f64::from(node == 0) - f64::from(node == network.sink());
        (supply, supply)
    });
    for arc in &network.arcs {
        builder.column(arc.weight, (0.0, INF), arc.incidence(&nodes));
    }
    builder
}

/// For each left node, the right nodes that it may be matched with.
pub fn bipartite(size: usize, random: &mut Rng) -> Vec<Vec<usize>> {
    (0..size).map(|_| distinct(below(size, random), below(EXTRA_ARCS + 2, random), size, random)).collect()
}

pub fn matching(neighbours: &[Vec<usize>]) -> Builder {
    let mut builder = Builder::default();
    let [left, right] = [(); 2].map(|()| builder.rows(neighbours.len(), |_| (-INF, 1.0)));
    for (node, partners) in left.into_iter().zip(neighbours) {
        for &partner in partners {
            builder.column(-1.0, (0.0, INF), [(node, 1.0), (right[partner], 1.0)]);
        }
    }
    builder
}
