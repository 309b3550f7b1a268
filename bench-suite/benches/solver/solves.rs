//! Whole solves on one thread: the generated suite, and Netlib where it is present.

use std::cell::LazyCell;
use std::num::NonZeroUsize;
use std::time::Duration;

use criterion::{BatchSize, Criterion, SamplingMode};
use etalu::{Model, Options, Solver, Status};
use etalu_bench::dataset::{Instance, default_data_folder, public_entries, resolve};
use etalu_bench::files::in_checkout;
use etalu_bench::results::Results;

/// Criterion takes ten samples at least, so instances with more work than this in the gate's
/// baseline, about half a second, are left to `etalu-bench run`.
const MOST_WORK: u64 = 250_000_000;

fn solver(model: &Model) -> Solver {
    let mut options = Options::default();
    options.threads = NonZeroUsize::new(1);
    Solver::new(model.clone(), options)
}

pub fn bench(criterion: &mut Criterion) {
    let (manifest, data) = (public_entries(None).unwrap(), default_data_folder());
    let baseline = Results::read(&in_checkout("datasets/baseline.json")).unwrap();
    let is_quick = |instance: &Instance| {
        let mut own = baseline.records.iter().filter(|record| record.key.instance == instance.name);
        own.all(|record| record.measurement.work <= Some(MOST_WORK))
    };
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
        for instance in instances.into_iter().filter(is_quick) {
            // A filter on the command line may skip the instance, which then need not be loaded.
            let model = LazyCell::new(|| instance.load().unwrap());
            group.bench_function(&instance.name, |bencher| {
                let solve = |solver: &mut Solver| assert_eq!(solver.solve().status(), Status::Optimal);
                bencher.iter_batched_ref(|| solver(&model), solve, BatchSize::PerIteration);
            });
        }
    }
}
