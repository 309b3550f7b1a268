//! Moves as much surplus to deficits as the edges without a reduced cost can carry.
//!
//! This is the maximum-flow method of Goldberg and Tarjan (1988), with nodes taken in turn and the distances found anew
//! from time to time, as by Cherkassky and Goldberg (1997). Surplus that can reach no deficit stays where it is.

use std::collections::VecDeque;

use super::residual::Residual;

/// The distance of a node that reaches no deficit.
const CUT_OFF: u32 = u32::MAX;

/// The work of a push or a new label, besides the edges that it looks at.
const STEP_WORK: usize = 6;

pub struct PushRelabel<'a> {
    flow: &'a mut Residual,
    is_tight: Vec<bool>,
    /// For each node, a lower bound on the edges to a deficit, and the first of its own that may lead down.
    distances: Vec<u32>,
    next_edges: Vec<u32>,
    queue: VecDeque<u32>,
}

impl<'a> PushRelabel<'a> {
    pub fn new(flow: &'a mut Residual) -> Self {
        let mut is_tight = Vec::with_capacity(flow.edges.len());
        for node in 0..flow.nodes() {
            is_tight
                .extend(flow.span(node).map(|edge| flow.reduced_cost(node, edge).abs() <= flow.cost_noise));
        }
        let by_node = || vec![0; flow.nodes()];
        Self { is_tight, distances: by_node(), next_edges: by_node(), queue: VecDeque::new(), flow }
    }

    /// Finds the distances, and pushes until they are out of date. Returns its work, and whether there may be more to move.
    pub fn sweep(&mut self) -> (usize, bool) {
        let (measuring, mut pushing) = (self.measure_distances(), 0);
        while pushing <= measuring
            && let Some(node) = self.queue.pop_front()
        {
            pushing += self.discharge(node as usize);
        }
        (measuring + pushing, !self.queue.is_empty())
    }

    /// Searches back from the deficits, and queues the nodes whose surplus can reach one, the farthest first.
    fn measure_distances(&mut self) -> usize {
        let Self { flow, is_tight, distances, next_edges, queue } = self;
        distances.fill(CUT_OFF);
        queue.clear();
        queue.extend((0..flow.nodes()).filter(|&node| flow.has_deficit(node)).map(|node| node as u32));
        queue.iter().for_each(|&node| distances[node as usize] = 0);
        let (mut done, mut work) = (0, flow.nodes());
        while let Some(node) = queue.get(done).map(|&node| node as usize) {
            let span = flow.span(node);
            (next_edges[node], done, work) = (span.start as u32, done + 1, work + STEP_WORK + span.len());
            for (edge, &is_tight) in flow.edges[span.clone()].iter().zip(&is_tight[span]) {
                if is_tight & (edge.room_back > 0.0) & (distances[edge.to as usize] == CUT_OFF) {
                    distances[edge.to as usize] = distances[node] + 1;
                    queue.push_back(edge.to);
                }
            }
        }
        queue.retain(|&node| flow.has_surplus(node as usize));
        queue.make_contiguous().reverse();
        work
    }

    /// Pushes the surplus of `node` downhill, and raises it if some is left. Returns the work.
    fn discharge(&mut self, node: usize) -> usize {
        let Self { flow, is_tight, distances, next_edges, queue } = self;
        let (span, mut work) = (flow.span(node), STEP_WORK);
        let is_open = |flow: &Residual, edge: usize| is_tight[edge] & (flow.edges[edge].room > 0.0);
        for edge in next_edges[node] as usize..span.end {
            let to = flow.edges[edge].to as usize;
            work += 1;
            if is_open(flow, edge) & (distances[to] < distances[node]) {
                let was_queued = flow.has_surplus(to);
                flow.push(node, edge, flow.excesses[node].min(flow.edges[edge].room));
                queue.extend((!was_queued && flow.has_surplus(to)).then_some(to as u32));
                work += STEP_WORK;
                if !flow.has_surplus(node) {
                    next_edges[node] = edge as u32;
                    return work;
                }
            }
        }
        let open = span.clone().filter(|&edge| is_open(flow, edge));
        let nearest = open.map(|edge| distances[flow.edges[edge].to as usize]).min();
        distances[node] = nearest.map_or(CUT_OFF, |distance| distance.saturating_add(1));
        next_edges[node] = span.start as u32;
        queue.extend((distances[node] != CUT_OFF).then_some(node as u32));
        work + span.len()
    }
}
