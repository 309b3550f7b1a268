//! Each vector kernel beside its scalar twin, on a pivot row and column from a real solve.

use std::hint::black_box;

use criterion::{Criterion, Throughput};
use etalu::BasisStatus;
use etalu::internals::{
    AddMultiple, BLOCK, ColumnBlockers, DevexUpdate, FindNonzeros, FirstLargest, HarrisBound, Index, Isa,
    RowBlockers, Score, Screen, SteepestEdgeUpdate, StrongestWithin, padded,
};

use crate::snapshot::Snapshot;

const TOLERANCE: f64 = 1e-7;
const SCREEN: Screen = Screen { sign: 1.0, least_rate: 1e-9, reach: 1e300 };

/// Small enough that a million repeats leave the values near where they began.
const STEP: f64 = 1e-12;

/// The arrays of one iteration, padded to whole blocks.
struct Arrays {
    column: Vec<f64>,
    values: Vec<f64>,
    lower: Vec<f64>,
    upper: Vec<f64>,
    row: Vec<f64>,
    reduced_costs: Vec<f64>,
    can_rise: Vec<u64>,
    can_fall: Vec<u64>,
}

fn pad(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<_> = values.collect();
    values.resize(padded(values.len()), 0.0);
    values
}

impl Arrays {
    fn of(snapshot: &Snapshot) -> Self {
        let (program, solution) = (snapshot.model.program(), &snapshot.solution);
        let (column, inverse_row) = snapshot.dense_pivot_vectors();
        let by_position = |columns: &[f64], rows: &[f64]| {
            let all = [columns, rows].concat();
            pad(snapshot.basic.iter().map(|variable| all[variable.get()]))
        };
        let statuses = [solution.basis().columns(), solution.basis().rows()].concat();
        let resting_at = |side| {
            let word = |block: &[BasisStatus]| {
                block.iter().rfold(0, |word, &status| word << 1 | u64::from(status == side))
            };
            statuses.chunks(BLOCK).map(word).collect()
        };
        Self {
            column: column.values().to_vec(),
            values: by_position(solution.values(), solution.activities()),
            lower: by_position(&program.column_lower, &program.row_lower),
            upper: by_position(&program.column_upper, &program.row_upper),
            row: pad(
                (0..statuses.len()).map(|variable| snapshot.columns.get(variable).dot(inverse_row.values()))
            ),
            reduced_costs: pad(solution.reduced_costs().iter().chain(solution.duals()).copied()),
            can_rise: resting_at(BasisStatus::Lower),
            can_fall: resting_at(BasisStatus::Upper),
        }
    }
}

/// Benches `run` with the scalar twins and with this processor's vectors.
fn twins<T>(criterion: &mut Criterion, name: &str, length: usize, mut run: impl FnMut(Isa) -> T) {
    let mut group = criterion.benchmark_group(format!("kernel/{name}"));
    group.throughput(Throughput::Elements(length as u64));
    for (label, isa) in [("scalar", Isa::SCALAR), ("simd", Isa::detect())] {
        group.bench_function(label, |bencher| bencher.iter(|| run(black_box(isa))));
    }
}

/// A ratio test's visitor, which shortens the reach to each candidate's step.
fn shortening(step_at: impl Fn(usize) -> f64) -> impl FnMut(usize) -> f64 {
    let mut reach = SCREEN.reach;
    move |index| {
        reach = reach.min(step_at(index));
        black_box(reach)
    }
}

pub fn bench(criterion: &mut Criterion, snapshots: &[Snapshot]) {
    // The kernels serve long, dense vectors: a row of the widest model, and the fullest column.
    let widest = snapshots.iter().max_by_key(|snapshot| snapshot.nonbasic.len() / snapshot.size()).unwrap();
    let fullest = snapshots.iter().max_by_key(|snapshot| snapshot.dense_pivot_vectors().0.count()).unwrap();
    let (wide, full) = (Arrays::of(widest), Arrays::of(fullest));
    bench_pricing(criterion, &wide);
    bench_row_tests(criterion, &wide);
    bench_column_test(criterion, &full);
    bench_updates(criterion, &wide);
}

fn bench_pricing(criterion: &mut Criterion, Arrays { column, values, lower, upper, .. }: &Arrays) {
    let weights: &Vec<f64> = &column.iter().map(|entry| 1.0 + entry * entry).collect();
    let (mut scores, mut best) = (vec![0.0; values.len()], vec![0.0; values.len() / BLOCK]);
    let mut score = |isa: Isa| {
        isa.run(Score {
            values,
            lower,
            upper,
            weights,
            tolerance: TOLERANCE,
            scores: &mut scores,
            block_best: &mut best,
        });
    };
    score(Isa::SCALAR);
    twins(criterion, "score", values.len(), score);
    twins(criterion, "first-largest", values.len(), |isa| {
        scores.as_chunks().0.iter().map(|block| isa.run(FirstLargest(block)).0).sum::<usize>()
    });
}

fn bench_row_tests(
    criterion: &mut Criterion,
    Arrays { row, reduced_costs, can_rise, can_fall, .. }: &Arrays,
) {
    twins(criterion, "row-blockers", row.len(), |isa| {
        let visit = shortening(|index| (reduced_costs[index].abs() + TOLERANCE) / row[index].abs());
        isa.run(RowBlockers { entries: row, reduced_costs, can_rise, can_fall, screen: SCREEN, visit });
    });
    let candidates = reduced_costs.iter().zip(row).filter(|(_, entry)| **entry > SCREEN.least_rate);
    let (slacks, rates): &(Vec<f64>, Vec<f64>) =
        &candidates.map(|(cost, &entry)| (cost.abs(), entry)).unzip();
    let harris = |isa: Isa| isa.run(HarrisBound { slacks, rates, tolerance: TOLERANCE });
    twins(criterion, "harris-bound", rates.len(), harris);
    let step = harris(Isa::SCALAR);
    twins(criterion, "strongest-within", rates.len(), |isa| isa.run(StrongestWithin { slacks, rates, step }));
}

fn bench_column_test(criterion: &mut Criterion, Arrays { column, values, lower, upper, .. }: &Arrays) {
    // The primal ratio test sees only feasible values.
    let values: &Vec<f64> = &(0..values.len()).map(|i| values[i].clamp(lower[i], upper[i])).collect();
    twins(criterion, "column-blockers", column.len(), |isa| {
        let slack = |i: usize| if column[i] > 0.0 { values[i] - lower[i] } else { upper[i] - values[i] };
        let mut shorten = shortening(|index| (slack(index) + TOLERANCE) / column[index].abs());
        let mut to_beat = 0.0;
        let visit = |index: usize| {
            if slack(index) <= 0.0 {
                to_beat = column[index].abs().max(to_beat);
            }
            (shorten(index), to_beat)
        };
        let (screen, tolerance) = (SCREEN, TOLERANCE);
        isa.run(ColumnBlockers { entries: column, values, lower, upper, screen, tolerance, visit });
    });
}

fn bench_updates(criterion: &mut Criterion, Arrays { row, reduced_costs, .. }: &Arrays) {
    let (mut target, mut weights, mut words) =
        (reduced_costs.clone(), vec![1.0; row.len()], vec![0; row.len() / BLOCK]);
    twins(criterion, "add-multiple", row.len(), |isa| {
        isa.run(AddMultiple { target: &mut target, multiple: STEP, source: row })
    });
    twins(criterion, "steepest-edge-update", row.len(), |isa| {
        isa.run(SteepestEdgeUpdate {
            weights: &mut weights,
            entries: row,
            products: reduced_costs,
            square: STEP,
            cross: STEP,
        });
    });
    twins(criterion, "devex-update", row.len(), |isa| {
        isa.run(DevexUpdate { weights: &mut weights, entries: row, square: 1.0 })
    });
    twins(criterion, "find-nonzeros", row.len(), |isa| {
        isa.run(FindNonzeros { values: row, words: &mut words })
    });
}
