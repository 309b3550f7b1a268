//! Which solves a run consists of, and their execution.

use std::collections::HashSet;
use std::str::FromStr;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use indicatif::ProgressBar;
use rayon::prelude::*;

use super::contender::Contender;
use super::process::measure;
use crate::compare::Format;
use crate::dataset::Instance;
use crate::results::{Key, Measurement, Record, Results};

/// What a process is given beyond the time limit, for starting up and reading, before it is killed.
const GRACE: Duration = Duration::from_secs(30);

/// One of several equal parts of a campaign, numbered from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    number: usize,
    count: usize,
}

impl Shard {
    /// The whole campaign.
    pub const WHOLE: Self = Self { number: 1, count: 1 };
}

impl FromStr for Shard {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let (number, count) = text.split_once('/').context("expected I/N, such as 2/8")?;
        let (number, count) = (number.parse()?, count.parse()?);
        ensure!((1..=count).contains(&number), "I must be from 1 to N");
        Ok(Self { number, count })
    }
}

/// Every instance, in every order, by every contender, so many times.
pub struct Campaign {
    /// The models.
    pub instances: Vec<Instance>,
    /// The solvers.
    pub contenders: Vec<Contender>,
    /// Shuffled orders to solve besides the original one.
    pub permutations: u64,
    /// How often each solve is made.
    pub repeats: u64,
    /// The time allowed for each.
    pub time_limit: Duration,
    /// The part to run here.
    pub shard: Shard,
    /// How many solves may run at once.
    pub jobs: usize,
}

/// The solves of one model file. They stay on one machine and follow each other, so that their
/// times can be compared.
struct Batch<'a> {
    instance: &'a Instance,
    permutation: u64,
    solves: Vec<(Key, &'a Contender)>,
}

impl Campaign {
    /// Makes the solves that `results` lacks. `recorded` is called after each one has been added.
    ///
    /// A solve that hit the time limit is not repeated: it counts as unsolved whatever a repeat would do.
    pub fn run(
        &self,
        results: &mut Results,
        progress: &ProgressBar,
        recorded: impl Fn(&Results, &Record) -> Result<()> + Sync,
    ) -> Result<()> {
        let batches = self.batches(&results.records);
        progress.set_length(batches.iter().map(|batch| batch.solves.len() as u64).sum());
        let shared = Mutex::new(&mut *results);
        let record = |record: Record| {
            let mut results = shared.lock().unwrap_or_else(PoisonError::into_inner);
            results.records.push(record.clone());
            progress.inc(1);
            recorded(&results, &record)
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.jobs).build()?;
        pool.install(|| {
            batches.into_iter().par_bridge().try_for_each(|batch| self.run_batch(batch, progress, record))
        })?;
        results.sort();
        Ok(())
    }

    fn batches(&self, records: &[Record]) -> Vec<Batch<'_>> {
        let mut done: HashSet<Key> = records.iter().map(|record| record.key.clone()).collect();
        for record in records.iter().filter(|record| record.measurement.hit_time_limit()) {
            done.extend((0..self.repeats).map(|repeat| Key { repeat, ..record.key.clone() }));
        }
        // Dealing the orders of one instance to different shards spreads a hard instance too.
        let files = self
            .instances
            .iter()
            .flat_map(|instance| (0..=self.permutations).map(move |order| (instance, order)));
        let batch = |(instance, permutation)| Batch {
            instance,
            permutation,
            solves: self.solves(instance, permutation, &done),
        };
        files
            .skip(self.shard.number - 1)
            .step_by(self.shard.count)
            .map(batch)
            .filter(|batch| !batch.solves.is_empty())
            .collect()
    }

    /// Solvers take turns, so that a slow spell of the machine hits them alike.
    fn solves(&self, instance: &Instance, permutation: u64, done: &HashSet<Key>) -> Vec<(Key, &Contender)> {
        let key = |contender: &Contender, repeat| {
            let (suite, instance) = (instance.suite.clone(), instance.name.clone());
            Key { suite, instance, permutation, solver: contender.name(), repeat }
        };
        let all =
            (0..self.repeats).flat_map(|repeat| self.contenders.iter().map(move |c| (key(c, repeat), c)));
        all.filter(|(key, _)| !done.contains(key)).collect()
    }

    fn run_batch(
        &self,
        batch: Batch<'_>,
        progress: &ProgressBar,
        record: impl Fn(Record) -> Result<()>,
    ) -> Result<()> {
        let folder = tempfile::tempdir()?;
        let model = folder.path().join("model.mps");
        let written = batch.instance.write_plain(batch.permutation, &model);
        let mut out_of_time = HashSet::new();
        for (key, contender) in batch.solves {
            if out_of_time.contains(&key.solver) {
                progress.dec_length(1);
                continue;
            }
            progress.set_message(Format::Text.escape(&format!("{}: {}", key.instance, key.solver)));
            let measurement = match &written {
                Ok(()) => measure(contender.command(&model, self.time_limit)?, self.time_limit + GRACE),
                Err(error) => Measurement::failure("unreadable", format!("{error:#}")),
            };
            if measurement.hit_time_limit() {
                out_of_time.insert(key.solver.clone());
            }
            record(Record::new(key, measurement, batch.instance.reference))?;
        }
        Ok(())
    }
}
