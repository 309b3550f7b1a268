//! Models of moving and making goods. Each has a costly way out, so that it is always feasible.

use fastrand::Rng;

use super::builder::{Builder, INF};
use super::graph::Network;
use super::{below, between, distinct};

/// Sources that can serve each sink, besides its own.
const LANES: usize = 8;
const COMMODITIES: usize = 8;
const PRODUCTS: usize = 12;
const MACHINES: usize = 4;

pub fn transportation(sources: usize, random: &mut Rng) -> Builder {
    let mut builder = Builder::default();
    let demands: Vec<f64> = (0..2 * sources).map(|_| between(10, 100, random)).collect();
    // Each source can serve its own two sinks with a little to spare.
    let supplies =
        builder.rows(sources, |source| (-INF, demands[2 * source] + demands[2 * source + 1] + 5.0));
    for (sink, demand) in demands.into_iter().enumerate() {
        let row = builder.row(demand, demand);
        for source in distinct(sink / 2, LANES, sources, random) {
            builder.column(between(1, 1000, random), (0.0, INF), [(supplies[source], 1.0), (row, 1.0)]);
        }
    }
    builder
}

pub fn multicommodity(nodes: usize, random: &mut Rng) -> Builder {
    let network = Network::random(nodes, random);
    let mut builder = Builder::default();
    let capacities = builder.rows(network.arcs.len(), |arc| (-INF, network.arcs[arc].weight));
    let lengths: Vec<f64> = network.arcs.iter().map(|_| between(1, 20, random)).collect();
    for _ in 0..COMMODITIES {
        let origin = below(nodes, random);
        let mut balance: Vec<f64> =
            (0..nodes).map(|_| f64::from(below(4, random) == 0) * -between(1, 9, random)).collect();
        balance[origin] -= balance.iter().sum::<f64>();
        let rows = builder.rows(nodes, |node| (balance[node], balance[node]));
        for ((arc, &capacity), length) in network.arcs.iter().zip(&capacities).zip(&lengths) {
            let entries = arc.incidence(&rows).into_iter().chain([(capacity, 1.0)]);
            builder.column(length + between(0, 3, random), (0.0, INF), entries);
        }
        for node in (0..nodes).filter(|&node| balance[node] < 0.0) {
            builder.column(1000.0, (0.0, INF), [(rows[origin], 1.0), (rows[node], -1.0)]);
        }
    }
    builder
}

pub fn production(periods: usize, random: &mut Rng) -> Builder {
    let mut builder = Builder::default();
    let hours: Vec<_> =
        (0..periods).map(|_| builder.rows(MACHINES, |_| (-INF, between(400, 1100, random)))).collect();
    for product in 0..PRODUCTS {
        let machines = distinct(product % MACHINES, 2, MACHINES, random);
        let usage: Vec<_> =
            machines.into_iter().map(|machine| (machine, between(5, 40, random) / 10.0)).collect();
        let balances = builder.rows(periods, |_| [between(0, 100, random); 2].into());
        for (period, &balance) in balances.iter().enumerate() {
            let load = usage.iter().map(|&(machine, time)| (hours[period][machine], time));
            builder.column(between(10, 30, random), (0.0, INF), load.chain([(balance, 1.0)]));
            builder.column(between(200, 300, random), (0.0, INF), [(balance, 1.0)]);
            if let Some(&next) = balances.get(period + 1) {
                builder.column(between(5, 20, random) / 10.0, (0.0, 200.0), [(balance, -1.0), (next, 0.98)]);
            }
        }
    }
    for &machine in hours.iter().flatten() {
        builder.column(between(8, 15, random), (0.0, 100.0), [(machine, -1.0)]);
    }
    builder
}
