//! A small set of nodes that splits a graph in two.
//!
//! It is found on a much coarser graph, and improved on each finer one by moving single nodes, as by Karypis and Kumar (1998)
//! and Hendrickson and Rothberg (1998).

use std::collections::BinaryHeap;

use fastrand::Rng;

use super::coarsening::WeightedGraph;
use super::{Budget, Graph, Halt};

/// Coarsening ends at this many nodes, or when a round leaves more than this share of them.
const COARSEST: usize = 100;
const STALLED_SHARE: f64 = 0.9;

/// The separators that are grown on the coarsest graph.
const TRIES: usize = 6;

/// Neither part may have more than this share of the graph. A small separator matters more than an even split.
const LARGEST_SHARE: f64 = 0.65;

/// A pass gives up after this many moves without a gain.
const PATIENCE: usize = 200;

/// Later passes find next to nothing.
const MOST_PASSES: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Left,
    Right,
    Separator,
}

/// The part of each node. No edge joins left and right.
pub fn separate(graph: &Graph, random: &mut Rng, budget: &mut Budget<'_>) -> Result<Vec<Part>, Halt> {
    let heaviest = (2 * graph.nodes() / COARSEST).max(2) as u32;
    separate_weighted(&WeightedGraph::of(graph), heaviest, random, budget)
}

fn separate_weighted(
    fine: &WeightedGraph<'_>,
    heaviest: u32,
    random: &mut Rng,
    budget: &mut Budget<'_>,
) -> Result<Vec<Part>, Halt> {
    let count = fine.graph.nodes();
    budget.spend(2 * fine.graph.size() + 20 * count)?;
    let coarser = (count > COARSEST).then(|| fine.coarsened(heaviest, random));
    if let Some((coarse, images)) =
        coarser.filter(|(coarse, _)| (coarse.graph.nodes() as f64) < STALLED_SHARE * count as f64)
    {
        let parts = separate_weighted(&coarse, heaviest, random, budget)?;
        let mut split = Split::new(fine, images.iter().map(|&image| parts[image as usize]).collect());
        return split.improve(budget).map(|()| split.parts);
    }
    let mut best: Option<Split<'_>> = None;
    for _ in 0..if count == 0 { 0 } else { TRIES } {
        let mut split = Split::new(fine, grown_from(fine, random.u32(..count as u32) as usize));
        split.improve(budget)?;
        if best.as_ref().is_none_or(|best| split.badness() < best.badness()) {
            best = Some(split);
        }
    }
    Ok(best.map_or(Vec::new(), |split| split.parts))
}

/// The left part grows breadth-first from `seed` until it balances the right, and its frontier is the separator.
fn grown_from(WeightedGraph { graph, node_weights, .. }: &WeightedGraph<'_>, seed: usize) -> Vec<Part> {
    let (mut parts, mut frontier) = (vec![Part::Right; graph.nodes()], std::collections::VecDeque::new());
    let (mut left, mut right) = (0, node_weights.iter().sum::<u32>());
    let mut seeds = (seed..graph.nodes()).chain(0..seed);
    while left < right {
        let Some(node) = frontier.pop_front().or_else(|| seeds.find(|&node| parts[node] == Part::Right))
        else {
            break;
        };
        for other in graph.of(node).iter().map(|&other| other as usize).chain([node]) {
            if parts[other] == Part::Right {
                (parts[other], right) = (Part::Separator, right - node_weights[other]);
                frontier.extend((other != node).then_some(other));
            }
        }
        (parts[node], left) = (Part::Left, left + node_weights[node]);
    }
    parts
}

struct Split<'a> {
    graph: &'a Graph,
    node_weights: &'a [u32],
    parts: Vec<Part>,
    /// The weight of each part.
    weights: [u32; 3],
    largest: u32,
    /// For a node of the separator, how much lighter that gets if the node moves in the direction of the pass.
    gains: Vec<i32>,
    /// The nodes by gain, the latest first among equals. An entry whose gain is out of date is skipped.
    queue: BinaryHeap<(i32, u32, u32)>,
    pushes: u32,
    /// Each change of the pass, with the part that the node had.
    changes: Vec<(usize, Part)>,
    work: usize,
}

impl<'a> Split<'a> {
    fn new(WeightedGraph { graph, node_weights, .. }: &'a WeightedGraph<'_>, parts: Vec<Part>) -> Self {
        let mut weights = [0; 3];
        parts.iter().zip(node_weights).for_each(|(&part, weight)| weights[part as usize] += weight);
        let largest = (LARGEST_SHARE * f64::from(weights.iter().sum::<u32>())) as u32;
        let (gains, queue, changes) = (vec![0; parts.len()], BinaryHeap::new(), Vec::new());
        Self { graph, node_weights, parts, weights, largest, gains, queue, pushes: 0, changes, work: 0 }
    }

    fn badness(&self) -> (u32, u32, u32) {
        let [left, right, separator] = self.weights;
        (left.max(right).saturating_sub(self.largest), separator, left.abs_diff(right))
    }

    /// Makes passes in turn towards each side, until neither gains.
    fn improve(&mut self, budget: &mut Budget<'_>) -> Result<(), Halt> {
        let mut sides = [Part::Left, Part::Right];
        sides.sort_by_key(|&side| self.weights[side as usize]);
        for pass in 0..MOST_PASSES {
            let before = self.badness();
            self.pass(sides[pass % 2], sides[1 - pass % 2]);
            budget.spend(std::mem::take(&mut self.work))?;
            if pass > 0 && (self.badness().0, self.badness().1) == (before.0, before.1) {
                break;
            }
        }
        Ok(())
    }

    /// Moves nodes of the separator `to` one side, uphill too, and goes back to the best split that it met.
    fn pass(&mut self, to: Part, from: Part) {
        self.queue.clear();
        self.changes.clear();
        for node in 0..self.parts.len() {
            if self.parts[node] == Part::Separator {
                self.rate(node, from);
            }
        }
        self.work += self.parts.len() / 2;
        let (mut best, mut kept_changes, mut idle) = (self.badness(), 0, 0);
        while let Some((gain, _, node)) = self.queue.pop() {
            let node = node as usize;
            if self.parts[node] != Part::Separator || self.gains[node] != gain {
                continue;
            }
            if idle > PATIENCE || self.weights[to as usize] + self.node_weights[node] > self.largest {
                break;
            }
            self.shift(node, to, from);
            idle += 1;
            if self.badness() < best {
                (best, kept_changes, idle) = (self.badness(), self.changes.len(), 0);
            }
        }
        for place in (kept_changes..self.changes.len()).rev() {
            let (node, part) = self.changes[place];
            self.assign(node, part);
        }
    }

    /// Moves `node` out of the separator, which its neighbours on the other side then have to join.
    fn shift(&mut self, node: usize, to: Part, from: Part) {
        let graph = self.graph;
        self.changes.push((node, Part::Separator));
        self.assign(node, to);
        for pulled in graph.of(node).iter().map(|&other| other as usize) {
            if self.parts[pulled] != from {
                continue;
            }
            self.changes.push((pulled, from));
            self.assign(pulled, Part::Separator);
            self.rate(pulled, from);
            for other in graph.of(pulled).iter().map(|&other| other as usize) {
                if self.parts[other] == Part::Separator {
                    self.enqueue(other, self.gains[other] + self.node_weights[pulled] as i32);
                }
            }
        }
        self.work += graph.span(node).len();
    }

    fn rate(&mut self, node: usize, from: Part) {
        let neighbours = self.graph.of(node).iter().map(|&other| other as usize);
        let pulled: u32 =
            neighbours.map(|other| self.node_weights[other] * u32::from(self.parts[other] == from)).sum();
        self.enqueue(node, self.node_weights[node] as i32 - pulled as i32);
        self.work += self.graph.span(node).len();
    }

    fn enqueue(&mut self, node: usize, gain: i32) {
        (self.gains[node], self.pushes) = (gain, self.pushes.wrapping_add(1));
        self.queue.push((gain, self.pushes, node as u32));
        self.work += 8;
    }

    fn assign(&mut self, node: usize, part: Part) {
        self.weights[self.parts[node] as usize] -= self.node_weights[node];
        self.weights[part as usize] += self.node_weights[node];
        self.parts[node] = part;
    }
}
