//! A smaller graph with the same shape, by merging nodes in pairs along heavy edges.

use std::borrow::Cow;

use fastrand::Rng;

use super::{Graph, NONE};

/// Nodes are visited in random order within runs this long, which stay in the cache.
const SHUFFLED_RUN: usize = 4096;

/// If more than this share of the nodes finds no neighbour, as around a hub, those that share one are merged too.
const LONELY_SHARE: f64 = 0.25;

/// A graph whose nodes and edges stand for several of a finer one.
pub struct WeightedGraph<'a> {
    pub graph: Cow<'a, Graph>,
    pub node_weights: Vec<u32>,
    /// Empty if all are 1.
    edge_weights: Vec<u32>,
}

impl<'a> WeightedGraph<'a> {
    pub fn of(graph: &'a Graph) -> Self {
        Self { graph: Cow::Borrowed(graph), node_weights: vec![1; graph.nodes()], edge_weights: Vec::new() }
    }

    #[inline]
    fn edges(&self, node: usize) -> impl Iterator<Item = (usize, u32)> {
        let weight = |place| self.edge_weights.get(place).copied().unwrap_or(1);
        self.graph
            .span(node)
            .zip(self.graph.of(node))
            .map(move |(place, &other)| (other as usize, weight(place)))
    }

    /// The coarser graph, with no node above `heaviest`, and the node there of each one here.
    pub fn coarsened(&self, heaviest: u32, random: &mut Rng) -> (Self, Vec<u32>) {
        let mates = self.matching(heaviest, random);
        let leaders: Vec<_> = (0..mates.len()).filter(|&node| mates[node] as usize >= node).collect();
        let mut images = vec![0; mates.len()];
        for (&leader, image) in leaders.iter().zip(0..) {
            (images[leader], images[mates[leader] as usize]) = (image, image);
        }
        let mut graph = Graph::with_room(leaders.len(), self.graph.neighbours.len());
        let (mut node_weights, mut edge_weights) =
            (Vec::new(), Vec::with_capacity(self.graph.neighbours.len()));
        let (mut sums, mut found) = (vec![0_u32; leaders.len()], vec![0; leaders.len() + 1]);
        for (image, &leader) in leaders.iter().enumerate() {
            let pair = [leader, mates[leader] as usize];
            let (members, mut count) = (&pair[..if pair[0] == pair[1] { 1 } else { 2 }], 0);
            // A sum that is not zero keeps the node out of its own list.
            sums[image] = 1;
            for &member in members {
                self.edges(member).for_each(|(other, weight)| {
                    let sum = &mut sums[images[other] as usize];
                    found[count] = images[other];
                    count += usize::from(*sum == 0);
                    *sum = sum.saturating_add(weight);
                });
            }
            sums[image] = 0;
            graph.neighbours.extend_from_slice(&found[..count]);
            edge_weights
                .extend(found[..count].iter().map(|&other| std::mem::take(&mut sums[other as usize])));
            graph.close_node();
            node_weights.push(members.iter().map(|&member| self.node_weights[member]).sum());
        }
        (Self { graph: Cow::Owned(graph), node_weights, edge_weights }, images)
    }

    /// The node that each is merged with, which may be itself.
    fn matching(&self, heaviest: u32, random: &mut Rng) -> Vec<u32> {
        let (count, weights) = (self.graph.nodes(), &self.node_weights);
        let (mut order, mut mates): (Vec<_>, _) = ((0..count).collect(), vec![NONE; count]);
        order.chunks_mut(SHUFFLED_RUN).for_each(|run| random.shuffle(run));
        let fits = |node: usize, other: usize| weights[node] + weights[other] <= heaviest;
        for &node in &order {
            if mates[node] == NONE {
                let free = self.edges(node).filter(|&(other, _)| mates[other] == NONE && fits(node, other));
                if let Some((other, _)) = free.max_by_key(|&(_, weight)| weight) {
                    (mates[node], mates[other]) = (other as u32, node as u32);
                }
            }
        }
        order.retain(|&node| mates[node] == NONE);
        let is_stuck = order.len() as f64 > LONELY_SHARE * count as f64;
        // For each hub, a lonely neighbour. The last place is for nodes with no neighbour at all.
        let mut waiting = vec![NONE; if is_stuck { count + 1 } else { 0 }];
        for node in order {
            mates[node] = node as u32;
            if is_stuck {
                let hub = self.edges(node).max_by_key(|&(_, weight)| weight).map_or(count, |(hub, _)| hub);
                let other = std::mem::replace(&mut waiting[hub], node as u32);
                if other != NONE && fits(node, other as usize) {
                    (mates[node], mates[other as usize], waiting[hub]) = (other, node as u32, NONE);
                }
            }
        }
        mates
    }
}
