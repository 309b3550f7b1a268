//! The MPS reader, in bytes of text a second.

use std::io::Write;

use criterion::{Criterion, Throughput};
use etalu::io::{read_model_from, write_mps};
use etalu_bench::generate::{Family, Recipe};
use flate2::{Compression, write::GzEncoder};

pub fn bench(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("read");
    group.sample_size(20);
    for (name, family, size) in
        [("production", Family::Production, 2000), ("set-cover", Family::SetCover, 5000)]
    {
        let mut text = Vec::new();
        write_mps(&Recipe { family, size, seed: 1 }.build().unwrap(), &mut text).unwrap();
        let mut packer = GzEncoder::new(Vec::new(), Compression::default());
        packer.write_all(&text).unwrap();
        group.throughput(Throughput::Bytes(text.len() as u64));
        for (form, bytes) in [("gzip", packer.finish().unwrap()), ("plain", text)] {
            group.bench_function(format!("{name}/{form}"), |bencher| {
                bencher.iter(|| read_model_from(&bytes[..], name).unwrap())
            });
        }
    }
}
