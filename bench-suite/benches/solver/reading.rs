//! The MPS and LP readers, in bytes of text a second.

use criterion::{Criterion, Throughput};
use etalu::io::{Compression, ModelFormat, read_model_from, write_model};
use etalu_bench::generate::{Family, Recipe};

pub fn bench(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("read");
    group.sample_size(20);
    for (name, family, size) in
        [("production", Family::Production, 2000), ("set-cover", Family::SetCover, 5000)]
    {
        let model = Recipe { family, size, seed: 1 }.build().unwrap();
        let (mut mps, mut gzip, mut lp) = (Vec::new(), Vec::new(), Vec::new());
        write_model(&model, ModelFormat::Mps, &mut mps).unwrap();
        write_model(&model, ModelFormat::Lp, &mut lp).unwrap();
        Compression::Gzip.write(&mut gzip, |sink| sink.write_all(&mps)).unwrap();
        for (form, bytes, text) in [("gzip", &gzip, &mps), ("plain", &mps, &mps), ("lp", &lp, &lp)] {
            group.throughput(Throughput::Bytes(text.len() as u64));
            group.bench_function(format!("{name}/{form}"), |bencher| {
                bencher.iter(|| read_model_from(&bytes[..], name).unwrap())
            });
        }
    }
}
