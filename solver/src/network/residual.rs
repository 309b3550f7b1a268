//! A flow within the bounds of the arcs that need not balance yet, with the room that it leaves.

use std::ops::Range;

use super::graph::Graph;

/// An excess under this share of the flows that it has come from is their rounding.
const NOISE: f64 = 1e-13;

/// An arc, seen from one of its ends.
#[derive(Clone, Copy, Default)]
pub struct Edge {
    pub to: u32,
    /// The same from the other end.
    twin: u32,
    /// How much more can flow along it, and back.
    pub room: f64,
    pub room_back: f64,
}

pub struct Residual {
    starts: Vec<u32>,
    /// By the node that they leave. A fixed arc has none.
    pub edges: Vec<Edge>,
    /// Of each edge, the arc and the cost of flow along it.
    pub arcs: Vec<u32>,
    costs: Vec<f64>,
    /// What flows into each node beyond what flows out.
    pub excesses: Vec<f64>,
    /// The price of flow at each node.
    pub prices: Vec<f64>,
    /// The excess that counts as none.
    pub flow_noise: f64,
    /// The same for a reduced cost.
    pub cost_noise: f64,
}

impl Residual {
    /// Each arc rests at a bound, and all prices are zero.
    pub fn new(graph: &Graph) -> Self {
        let can_move = |&arc: &usize| graph.bounds[arc][0] < graph.bounds[arc][1];
        let mut starts = vec![0; graph.nodes() + 1];
        for arc in (0..graph.arcs.len()).filter(can_move).map(|arc| graph.arcs[arc]) {
            [arc.tail, arc.head].into_iter().for_each(|end| starts[end as usize] += 1);
        }
        (1..starts.len()).for_each(|node| starts[node] += starts[node - 1]);
        let count = starts[graph.nodes()] as usize;
        let mut residual = Self {
            starts,
            edges: vec![Edge::default(); count],
            arcs: vec![0; count],
            costs: vec![0.0; count],
            excesses: vec![0.0; graph.nodes()],
            prices: vec![0.0; graph.nodes()],
            flow_noise: 0.0,
            cost_noise: graph.cost_noise(),
        };
        for (number, (arc, &[lower, upper])) in graph.arcs.iter().zip(&graph.bounds).enumerate() {
            let flow = graph.resting(number).1;
            residual.carry(arc.tail as usize, arc.head as usize, flow);
            if can_move(&number) {
                let [out, back] = [arc.tail, arc.head].map(|end| {
                    residual.starts[end as usize] -= 1;
                    residual.starts[end as usize]
                });
                let (room, room_back) = (upper - flow, flow - lower);
                residual.place(out, Edge { to: arc.head, twin: back, room, room_back }, number, arc.cost);
                let reverse = Edge { to: arc.tail, twin: out, room: room_back, room_back: room };
                residual.place(back, reverse, number, -arc.cost);
            }
        }
        residual
    }

    fn place(&mut self, place: u32, edge: Edge, arc: usize, cost: f64) {
        let place = place as usize;
        (self.edges[place], self.arcs[place], self.costs[place]) = (edge, arc as u32, cost);
    }

    pub fn nodes(&self) -> usize {
        self.prices.len()
    }

    /// The edges that leave `node`.
    #[inline]
    pub fn span(&self, node: usize) -> Range<usize> {
        self.starts[node] as usize..self.starts[node + 1] as usize
    }

    /// That of an `edge` that leaves `node`.
    #[inline]
    pub fn reduced_cost(&self, node: usize, edge: usize) -> f64 {
        self.costs[edge] + self.prices[node] - self.prices[self.edges[edge].to as usize]
    }

    #[inline]
    pub fn has_surplus(&self, node: usize) -> bool {
        self.excesses[node] > self.flow_noise
    }

    #[inline]
    pub fn has_deficit(&self, node: usize) -> bool {
        self.excesses[node] < -self.flow_noise
    }

    /// Sends `flow` along an `edge` that leaves `node`.
    #[inline]
    pub fn push(&mut self, node: usize, edge: usize, flow: f64) {
        let own = &mut self.edges[edge];
        (own.room, own.room_back) = (own.room - flow, own.room_back + flow);
        let Edge { to, twin, room, room_back } = *own;
        let twin = &mut self.edges[twin as usize];
        (twin.room, twin.room_back) = (room_back, room);
        self.carry(node, to as usize, flow);
    }

    #[inline]
    fn carry(&mut self, from: usize, to: usize, flow: f64) {
        self.excesses[from] -= flow;
        self.excesses[to] += flow;
        if NOISE * flow.abs() > self.flow_noise {
            self.flow_noise = NOISE * flow.abs();
        }
    }
}
