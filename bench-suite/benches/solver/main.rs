//! `cargo bench`: from single kernels to whole solves, with no download.

mod factor;
mod interior;
mod kernels;
mod reading;
mod snapshot;
mod solves;

use std::time::Duration;

use criterion::Criterion;

#[global_allocator]
static ALLOCATOR: etalu::internals::Allocator = etalu::internals::Allocator;

fn main() {
    let mut options = etalu::Options::default();
    options.threads = std::num::NonZero::new(1);
    etalu::internals::Allocator::tune(&options);
    // Short measurements keep the whole run near five minutes.
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(400))
        .measurement_time(Duration::from_millis(1500))
        .nresamples(10_000)
        .configure_from_args();
    reading::bench(&mut criterion);
    let snapshots = snapshot::halfway_snapshots();
    factor::bench(&mut criterion, &snapshots);
    kernels::bench(&mut criterion, &snapshots);
    interior::bench(&mut criterion);
    solves::bench(&mut criterion);
    criterion.final_summary();
}
