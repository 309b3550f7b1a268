//! The steps of the interior-point method, on `A·Aᵀ + I` of generated models, with faer's sparse Cholesky beside them.

use std::cell::LazyCell;
use std::iter::{empty, repeat};
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use criterion::{BatchSize, BenchmarkGroup, Criterion, measurement::WallTime};
use etalu::internals::{
    Budget, Cholesky, Entry, Layout, Lines, SymmetricMatrix, minimum_degree, nested_dissection,
};
use etalu::{Event, Model, Options, Solver};
use etalu_bench::generate::{Family, Recipe};
use faer::prelude::Solve;
use faer::sparse::linalg::solvers::{Llt, SymbolicLlt};
use faer::sparse::{SparseColMat, Triplet};
use faer::{Mat, Side};

/// Their factors have mostly tiny supernodes, middling ones, and one huge one.
const MODELS: [(&str, Family, usize); 3] = [
    ("production", Family::Production, 1000),
    ("multicommodity", Family::Multicommodity, 300),
    ("qap", Family::Qap, 10),
];

/// Iterations are timed from the first to this one.
const LAST_ITERATION: u64 = 4;

pub fn bench(criterion: &mut Criterion) {
    for (name, family, size) in MODELS {
        let model = LazyCell::new(|| Recipe { family, size, seed: 1 }.build().unwrap());
        let mut group = criterion.benchmark_group(format!("interior/{name}"));
        group.sample_size(10);
        own_steps(&mut group, &|| &model);
        faer_steps(&mut group, &|| &model);
        group.bench_function("iteration", |bencher| {
            bencher.iter_custom(|count| (0..count).map(|_| time_of_iteration(&model)).sum());
        });
    }
}

fn normal_matrix(model: &Model) -> SymmetricMatrix {
    let (program, rows) = (model.program(), model.row_count());
    let column = |column| {
        let (indices, values) = program.column(column);
        indices.iter().zip(values).map(|(&row, &value)| Entry::new(row as usize, value))
    };
    SymmetricMatrix {
        diagonal: vec![1.0; rows],
        couplings: Lines::collected(rows, (0..rows).map(|_| empty())),
        vectors: Lines::collected(rows, (0..model.column_count()).map(column)),
        weights: vec![1.0; model.column_count()],
        inflation: 0.0,
    }
}

fn unlimited<T>(step: impl FnOnce(&mut Budget<'_>) -> T) -> T {
    step(&mut Budget::new(u64::MAX, &mut || true))
}

fn own_steps<'a>(group: &mut BenchmarkGroup<'_, WallTime>, model: &dyn Fn() -> &'a Model) {
    let graph = LazyCell::new(|| {
        unlimited(|budget| normal_matrix(model()).graph(usize::MAX, budget).unwrap().unwrap())
    });
    let ordered = |dissects: bool| {
        let method = if dissects { nested_dissection } else { minimum_degree };
        unlimited(|budget| method(&graph, &vec![false; graph.nodes()], f64::INFINITY, budget).unwrap())
    };
    group.bench_function("minimum-degree", |bencher| bencher.iter(|| ordered(false)));
    group.bench_function("nested-dissection", |bencher| bencher.iter(|| ordered(true)));
    let factorize =
        |cholesky: &mut Cholesky| cholesky.factorize(repeat(1.0), repeat(1.0), 0.0, &mut || true).unwrap();
    let factorized = || {
        let layout = unlimited(|budget| Layout::new(&graph, &ordered(false), budget).unwrap());
        let mut cholesky = Cholesky::new(normal_matrix(model()), layout, Default::default()).unwrap();
        factorize(&mut cholesky);
        cholesky
    };
    group.bench_function("factorize", |bencher| {
        let mut cholesky = factorized();
        bencher.iter(|| factorize(&mut cholesky));
    });
    group.bench_function("solve", |bencher| {
        let mut cholesky = factorized();
        bencher.iter_batched_ref(
            || vec![1.0; graph.nodes()],
            |vector| cholesky.solve(vector),
            BatchSize::LargeInput,
        );
    });
}

/// faer is given the matrix ready formed, and chooses its own ordering.
fn faer_steps<'a>(group: &mut BenchmarkGroup<'_, WallTime>, model: &dyn Fn() -> &'a Model) {
    let lower = LazyCell::new(|| {
        let (program, rows) = (model().program(), model().row_count());
        let mut triplets: Vec<_> = (0..rows).map(|row| Triplet::new(row, row, 1.0)).collect();
        for column in 0..model().column_count() {
            for (row, value) in program.entries(column) {
                let above = program.entries(column).filter(|&(other, _)| other <= row);
                triplets.extend(above.map(|(other, factor)| Triplet::new(row, other, value * factor)));
            }
        }
        SparseColMat::<usize, f64>::try_new_from_triplets(rows, rows, &triplets).unwrap()
    });
    let symbolic = LazyCell::new(|| SymbolicLlt::try_new(lower.symbolic(), Side::Lower).unwrap());
    let factorized =
        || Llt::try_new_with_symbolic((*symbolic).clone(), (*lower).as_ref(), Side::Lower).unwrap();
    group.bench_function("faer-factorize", |bencher| bencher.iter(factorized));
    group.bench_function("faer-solve", |bencher| {
        let (factors, ones) = (factorized(), || Mat::<f64>::ones(model().row_count(), 1));
        bencher.iter_batched_ref(
            ones,
            |vector| factors.solve_in_place(vector.as_mut()),
            BatchSize::LargeInput,
        );
    });
}

fn time_of_iteration(model: &Model) -> Duration {
    let (mut options, mut start, mut time) = (Options::default(), Instant::now(), None);
    options.set("algorithm", "interior-point").and(options.set("threads", "1")).unwrap();
    Solver::new(model.clone(), options).solve_with(|event| {
        match event {
            Event::InteriorPoint(progress) if progress.iterations == 0 => start = Instant::now(),
            Event::InteriorPoint(progress) if progress.iterations == LAST_ITERATION => {
                time = Some(start.elapsed())
            }
            _ => {}
        }
        if time.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    time.unwrap() / LAST_ITERATION as u32
}
