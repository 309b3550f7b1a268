//! Factorization, solves and updates, on bases from real solves.

use std::iter::once;

use criterion::{BatchSize, Criterion, Throughput};
use etalu::internals::{Factor, Index, Position, Purpose, Row, UpdateMethod, Variable, WorkVector};

use crate::snapshot::Snapshot;

/// Right-hand sides by the share of their entries that are nonzero. The first has a single one.
const DENSITIES: [(&str, f64); 4] = [("unit", 0.0), ("1%", 0.01), ("10%", 0.1), ("full", 1.0)];

/// Different right-hand sides in turn, so that the branch predictor cannot learn one.
const RIGHT_SIDES: usize = 64;

/// Pivots in a run of updates: about what passes between two factorizations.
const PIVOTS: usize = 50;

pub fn bench(criterion: &mut Criterion, snapshots: &[Snapshot]) {
    for snapshot in snapshots {
        let mut factor = snapshot.factorized(UpdateMethod::ForrestTomlin);
        let name = format!("factorize/{}", snapshot.name);
        criterion
            .bench_function(&name, |bencher| bencher.iter(|| factor.factorize(snapshot.matrix()).unwrap()));
        bench_solves(criterion, snapshot, &mut factor);
        bench_updates(criterion, snapshot);
    }
}

fn right_sides<I: Index>(size: usize, density: f64) -> Vec<Vec<(I, f64)>> {
    let (mut random, count) = (fastrand::Rng::with_seed(1), ((density * size as f64) as usize).max(1));
    let side = |_| {
        random.choose_multiple(I::first(size), count).into_iter().map(|at| (at, 1.0 + random.f64())).collect()
    };
    (0..RIGHT_SIDES).map(side).collect()
}

fn bench_solves(criterion: &mut Criterion, snapshot: &Snapshot, factor: &mut Factor) {
    let (mut column, mut row) = (WorkVector::new(snapshot.size()), WorkVector::new(snapshot.size()));
    for (label, density) in DENSITIES {
        let (by_row, by_position) =
            (right_sides::<Row>(snapshot.size(), density), right_sides(snapshot.size(), density));
        let (mut by_row, mut by_position) = (by_row.iter().cycle(), by_position.iter().cycle());
        criterion.bench_function(&format!("ftran/{}/{label}", snapshot.name), |bencher| {
            bencher
                .iter(|| factor.solve(by_row.next().unwrap().iter().copied(), Purpose::Plain, &mut column));
        });
        criterion.bench_function(&format!("btran/{}/{label}", snapshot.name), |bencher| {
            bencher.iter(|| {
                factor.solve_transposed(by_position.next().unwrap().iter().copied(), Purpose::Plain, &mut row)
            });
        });
    }
}

/// An update's price is mostly paid by later solves, so each pivot is timed with its FTRAN and BTRAN.
fn bench_updates(criterion: &mut Criterion, snapshot: &Snapshot) {
    let mut group = criterion.benchmark_group(format!("update/{}", snapshot.name));
    group.sample_size(20).throughput(Throughput::Elements(PIVOTS as u64));
    let entering: Vec<Variable> =
        fastrand::Rng::with_seed(1).choose_multiple(snapshot.nonbasic.iter().copied(), PIVOTS);
    let (mut column, mut row) =
        (WorkVector::<Position>::new(snapshot.size()), WorkVector::new(snapshot.size()));
    for (label, method) in
        [("forrest-tomlin", UpdateMethod::ForrestTomlin), ("product-form", UpdateMethod::ProductForm)]
    {
        let mut pivot = |factor: &mut Factor| {
            for &variable in &entering {
                factor.solve(snapshot.column(variable), Purpose::Pivot, &mut column);
                let (position, _) =
                    column.iter().max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()).then(a.0.cmp(&b.0))).unwrap();
                factor.solve_transposed(once((position, 1.0)), Purpose::Pivot, &mut row);
                let _ = factor.update(position, &column, 0);
            }
        };
        group.bench_function(label, |bencher| {
            bencher.iter_batched_ref(|| snapshot.factorized(method), &mut pivot, BatchSize::PerIteration);
        });
    }
}
