//! Crossover on a network: from an optimal flow and its prices to an optimal tree.
//!
//! A tree grows from the root over edges without a reduced cost. When there is none, the prices of all nodes outside it move
//! together until there is. Each arc between its bounds that is left out is then pushed round its cycle.

use std::collections::VecDeque;

use super::Outcome;
use super::graph::Graph;
use super::heap::MinHeap;
use super::residual::Residual;
use super::tree::{Link, Tree};
use crate::model::{BasisStatus, Monitor};

/// Growing the tree takes this work for each edge.
const WORK_PER_EDGE: usize = 3;

/// So many pushes take some milliseconds.
const PUSHES_PER_POLL: usize = 1000;

/// The status of each arc. It is unfinished if a limit has stopped the pushes.
pub fn basis_of(graph: &Graph, mut flow: Residual, monitor: &mut Monitor<'_>) -> (Vec<BasisStatus>, Outcome) {
    monitor.statistics.work += (WORK_PER_EDGE * flow.edges.len()) as u64;
    let mut tree = Growth::new(graph, &mut flow).finish();
    let mut statuses: Vec<_> = (0..graph.arcs.len()).map(|arc| graph.resting(arc).0).collect();
    tree.nodes[..graph.root as usize]
        .iter()
        .for_each(|node| statuses[node.link.arc as usize] = BasisStatus::Basic);
    let mut between_bounds = Vec::new();
    for link in (0..flow.edges.len()).map(|edge| link_along(graph, &flow, edge)).filter(|link| link.points_up)
    {
        match (statuses[link.arc as usize], link.room_down > 0.0, link.room_up > 0.0) {
            (BasisStatus::Basic, ..) => {}
            (_, false, _) => statuses[link.arc as usize] = BasisStatus::Lower,
            (_, _, false) => statuses[link.arc as usize] = BasisStatus::Upper,
            _ => between_bounds.push(if link.room_up < link.room_down { link } else { link.reversed() }),
        }
    }
    for (done, link) in between_bounds.into_iter().enumerate() {
        if done % PUSHES_PER_POLL == 0 && monitor.admit_more().is_err() {
            return (statuses, Outcome::Unfinished);
        }
        let arc = graph.arcs[link.arc as usize];
        // Where neither way is stopped, the cycle has only free arcs, and this one can rest at zero.
        let mut cycles = [link, link.reversed()].into_iter().map(|link| tree.cycle(arc, link));
        if let Some(cycle) = cycles.find(|cycle| cycle.step.is_finite()) {
            statuses[link.arc as usize] = BasisStatus::Basic;
            let (leaving, side) = tree.send(&cycle);
            statuses[leaving] = side.into();
            monitor.statistics.work += cycle.work as u64;
            monitor.statistics.crossover_pushes += 1;
        }
    }
    (statuses, Outcome::Optimal)
}

/// As if the node that `edge` leaves hung from its other end.
fn link_along(graph: &Graph, flow: &Residual, edge: usize) -> Link {
    let (arc, edge) = (flow.arcs[edge], flow.edges[edge]);
    Link {
        arc,
        points_up: graph.arcs[arc as usize].head == edge.to,
        room_up: edge.room,
        room_down: edge.room_back,
    }
}

/// An edge out of the tree, and the node that it leaves.
type Exit = (u32, u32);

struct Growth<'a> {
    graph: &'a Graph,
    flow: &'a mut Residual,
    is_inside: Vec<bool>,
    branches: Vec<(u32, u32, Link)>,
    /// What the prices outside the tree have yet to be raised by.
    shift: f64,
    /// The exits with room both ways, which go first, and the others without a reduced cost.
    interior: VecDeque<Exit>,
    tight: VecDeque<Exit>,
    /// The rest, by the shift that would make them tight: those with room outwards, and negated those with room inwards.
    outwards: MinHeap<Exit>,
    inwards: MinHeap<Exit>,
}

impl<'a> Growth<'a> {
    fn new(graph: &'a Graph, flow: &'a mut Residual) -> Self {
        Self {
            is_inside: vec![false; graph.nodes()],
            branches: Vec::with_capacity(graph.nodes()),
            shift: 0.0,
            interior: VecDeque::new(),
            tight: VecDeque::new(),
            outwards: MinHeap::default(),
            inwards: MinHeap::default(),
            graph,
            flow,
        }
    }

    fn finish(mut self) -> Tree {
        let root = self.graph.root;
        self.admit(root);
        self.follow_exits();
        for row in 0..root {
            // No edge leads to it, so its row is an equation, which can be basic at any price.
            if !self.is_inside[row as usize] {
                let arc = self.graph.logical(row as usize);
                let points_up = self.graph.arcs[arc].tail == row;
                self.branches.push((
                    row,
                    root,
                    Link { arc: arc as u32, points_up, room_up: 0.0, room_down: 0.0 },
                ));
                self.admit(row);
                self.follow_exits();
            }
        }
        Tree::grown(&self.branches)
    }

    fn follow_exits(&mut self) {
        while let Some((edge, parent)) = self.next_exit() {
            let node = self.flow.edges[edge as usize].to;
            self.branches.push((node, parent, link_along(self.graph, self.flow, edge as usize).reversed()));
            self.admit(node);
        }
    }

    fn next_exit(&mut self) -> Option<Exit> {
        let leads_out = |&(edge, _): &Exit| !self.is_inside[self.flow.edges[edge as usize].to as usize];
        let mut tight = std::iter::from_fn(|| self.interior.pop_front().or_else(|| self.tight.pop_front()));
        tight.find(leads_out).or_else(|| {
            let outwards = self.outwards.pop_where(leads_out);
            let inwards = || self.inwards.pop_where(leads_out).map(|(shift, exit)| (-shift, exit));
            let exit;
            (self.shift, exit) = outwards.or_else(inwards)?;
            Some(exit)
        })
    }

    fn admit(&mut self, node: u32) {
        let Self { flow, is_inside, .. } = self;
        is_inside[node as usize] = true;
        flow.prices[node as usize] += self.shift;
        for edge in flow.span(node as usize).filter(|&edge| !is_inside[flow.edges[edge].to as usize]) {
            let (exit, tightening) = ((edge as u32, node), flow.reduced_cost(node as usize, edge));
            match (flow.edges[edge].room > 0.0, flow.edges[edge].room_back > 0.0) {
                (true, true) => self.interior.push_back(exit),
                _ if (tightening - self.shift).abs() <= flow.cost_noise => self.tight.push_back(exit),
                (true, false) => self.outwards.push(tightening, exit),
                (false, _) => self.inwards.push(-tightening, exit),
            }
        }
    }
}
