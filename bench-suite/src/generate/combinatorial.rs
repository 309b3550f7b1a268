//! Relaxations of combinatorial problems, and the worst case of the textbook rule.

use fastrand::Rng;

use super::builder::{Builder, INF};
use super::{below, between, distinct};

const SETS_PER_ELEMENT: usize = 10;

pub fn set_cover(elements: usize, random: &mut Rng) -> Builder {
    let mut builder = Builder::default();
    let rows = builder.rows(elements, |_| (1.0, INF));
    for set in 0..SETS_PER_ELEMENT * elements {
        let members = distinct(set % elements, 1 + below(7, random), elements, random);
        builder.column(
            between(1, 100, random),
            (0.0, 1.0),
            members.into_iter().map(|member| (rows[member], 1.0)),
        );
    }
    builder
}

/// A variable for each placement of a facility at a site, and one for each compatible pair of
/// placements. The pairs of a placement that involve any one other facility, or site, add up to it.
pub fn quadratic_assignment(size: usize, random: &mut Rng) -> Builder {
    let mut builder = Builder::default();
    let width = size.isqrt() + 1;
    let distance =
        |a: usize, b: usize| ((a / width).abs_diff(b / width) + (a % width).abs_diff(b % width)) as f64;
    let flows: Vec<f64> = (0..size * size).map(|_| between(0, 9, random)).collect();
    let [facilities, sites] = [(); 2].map(|()| builder.rows(size, |_| (1.0, 1.0)));
    let [by_facility, by_site] = [(); 2]
        .map(|()| (0..size * size).map(|_| builder.rows(size - 1, |_| (0.0, 0.0))).collect::<Vec<_>>());
    let among_others = |other: usize, own: usize| other - usize::from(other > own);
    let links = |own: usize, other: usize| {
        let facility = by_facility[own][among_others(other / size, own / size)];
        [(facility, 1.0), (by_site[own][among_others(other % size, own % size)], 1.0)]
    };
    for first in 0..size * size {
        let (facility, site) = (first / size, first % size);
        let sums = by_facility[first].iter().chain(&by_site[first]).map(|&row| (row, -1.0));
        builder.column(0.0, (0.0, INF), sums.chain([(facilities[facility], 1.0), (sites[site], 1.0)]));
        for second in ((facility + 1) * size..size * size).filter(|second| second % size != site) {
            let cost = flows[facility * size + second / size] * distance(site, second % size);
            builder.column(cost, (0.0, INF), links(first, second).into_iter().chain(links(second, first)));
        }
    }
    builder
}

/// The optimum is −5 to the power of the dimension.
pub fn klee_minty(dimension: usize) -> Builder {
    let power = |base: f64, exponent: usize| (0..exponent).fold(1.0, |product, _| product * base);
    let mut builder = Builder::default();
    let rows = builder.rows(dimension, |row| (-INF, power(5.0, row + 1)));
    for column in 0..dimension {
        let below = (column + 1..dimension).map(|row| (rows[row], power(2.0, row - column + 1)));
        builder.column(-power(2.0, dimension - 1 - column), (0.0, INF), below.chain([(rows[column], 1.0)]));
    }
    builder
}
