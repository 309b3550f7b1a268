//! Whole solves on one thread: the generated suite, and Netlib where it is present.

use std::cell::LazyCell;
use std::num::NonZeroUsize;
use std::time::Duration;

use criterion::{BatchSize, Criterion, SamplingMode};
use etalu::{Model, Options, Solver, Status};
use etalu_bench::dataset::{default_data_folder, public_entries, resolve};

fn solver(model: &Model) -> Solver {
    let mut options = Options::default();
    options.threads = NonZeroUsize::new(1);
    Solver::new(model.clone(), options)
}

pub fn bench(criterion: &mut Criterion) {
    let (manifest, data) = (public_entries(None).unwrap(), default_data_folder());
    for suite in ["generated", "netlib"] {
        let instances = match resolve(&[suite.to_owned()], &[], &manifest, &data) {
            Ok(instances) => instances,
            Err(error) => {
                eprintln!("Leaving out {suite}: {error:#}");
                continue;
            }
        };
        let mut group = criterion.benchmark_group(format!("solve/{suite}"));
        group.sample_size(10).sampling_mode(SamplingMode::Flat);
        group.warm_up_time(Duration::from_millis(100)).measurement_time(Duration::from_millis(600));
        for instance in instances {
            // A filter on the command line may skip the instance, which then need not be loaded.
            let model = LazyCell::new(|| instance.load().unwrap());
            group.bench_function(&instance.name, |bencher| {
                let solve = |solver: &mut Solver| assert_eq!(solver.solve().status(), Status::Optimal);
                bencher.iter_batched_ref(|| solver(&model), solve, BatchSize::PerIteration);
            });
        }
    }
}
