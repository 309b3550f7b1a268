//! An optimal flow by the primal-dual method of Ford and Fulkerson (1957), if few of its rounds find one.
//!
//! No edge with room ever has a negative reduced cost. A round moves what it can over the edges that have none, and then
//! raises the prices until more paths are such. So it takes a round for each length of path that carries flow.

use std::collections::VecDeque;

use super::graph::Graph;
use super::heap::MinHeap;
use super::push_relabel::PushRelabel;
use super::residual::Residual;
use crate::model::Monitor;

/// A maximum flow, a matching and a tree of shortest paths take two. Networks that take more mostly take hundreds.
const MOST_ROUNDS: usize = 2;

/// The first prices may take so many passes over the edges. If they do, a cycle probably gains without end.
const MOST_PRICING_PASSES: usize = 10;

/// The same for a maximum flow, which seldom takes a tenth of this.
const MOST_FLOW_PASSES: u64 = 1000;

/// Building the edges, and a search for shortest paths, take this work for each.
const WORK_PER_EDGE: u64 = 4;

/// A flow that balances, with prices that show it to be optimal. `None` says nothing of the network.
pub fn optimal_flow(graph: &Graph, monitor: &mut Monitor<'_>) -> Option<Residual> {
    let mut flow = Residual::new(graph);
    let size = (flow.edges.len() + flow.nodes()) as u64;
    monitor.statistics.work += WORK_PER_EDGE * size;
    price_unlimited_edges(&mut flow)?;
    saturate_gaining_edges(&mut flow);
    for round in 0..MOST_ROUNDS {
        if round > 0 {
            monitor.statistics.work += WORK_PER_EDGE * size;
            raise_prices(&mut flow);
        }
        let (mut pushes, limit) =
            (PushRelabel::new(&mut flow), monitor.statistics.work + MOST_FLOW_PASSES * size);
        loop {
            let (work, has_more) = pushes.sweep();
            monitor.statistics.work += work as u64;
            monitor.admit_more().ok().filter(|()| monitor.statistics.work < limit)?;
            if !has_more {
                break;
            }
        }
        if !(0..flow.nodes()).any(|node| flow.has_surplus(node) || flow.has_deficit(node)) {
            return Some(flow);
        }
    }
    None
}

/// Lowers prices, as Bellman and Ford do, until no edge without a limit gains.
fn price_unlimited_edges(flow: &mut Residual) -> Option<()> {
    let (mut queue, mut is_queued) = (VecDeque::from_iter(0..flow.nodes()), vec![true; flow.nodes()]);
    let mut allowed = MOST_PRICING_PASSES * flow.edges.len();
    while let Some(node) = queue.pop_front() {
        (is_queued[node], allowed) = (false, allowed.checked_sub(flow.span(node).len())?);
        for edge in flow.span(node) {
            let (to, reduced_cost) = (flow.edges[edge].to as usize, flow.reduced_cost(node, edge));
            if flow.edges[edge].room.is_infinite() && reduced_cost < -flow.cost_noise {
                flow.prices[to] += reduced_cost;
                queue.extend((!std::mem::replace(&mut is_queued[to], true)).then_some(to));
            }
        }
    }
    Some(())
}

fn saturate_gaining_edges(flow: &mut Residual) {
    for node in 0..flow.nodes() {
        for edge in flow.span(node) {
            let room = flow.edges[edge].room;
            if room > 0.0 && flow.reduced_cost(node, edge) < -flow.cost_noise {
                flow.push(node, edge, room);
            }
        }
    }
}

/// Raises each node's price by its distance from the nearest surplus, which Dijkstra's method finds.
fn raise_prices(flow: &mut Residual) {
    let (mut distances, mut heap, mut farthest) =
        (vec![f64::INFINITY; flow.nodes()], MinHeap::default(), 0.0);
    for node in (0..flow.nodes()).filter(|&node| flow.has_surplus(node)) {
        distances[node] = 0.0;
        heap.push(0.0, node);
    }
    let mut is_settled = vec![false; flow.nodes()];
    while let Some((distance, node)) = heap.pop_where(|&node| !is_settled[node]) {
        (farthest, is_settled[node]) = (distance, true);
        for edge in flow.span(node).filter(|&edge| flow.edges[edge].room > 0.0) {
            let (to, distance) =
                (flow.edges[edge].to as usize, distance + flow.reduced_cost(node, edge).max(0.0));
            if distance < distances[to] {
                distances[to] = distance;
                heap.push(distance, to);
            }
        }
    }
    flow.prices.iter_mut().zip(distances).for_each(|(price, distance)| *price += distance.min(farthest));
}
