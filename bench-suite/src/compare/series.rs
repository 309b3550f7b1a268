//! Boils the records of each solver down to one cell for each instance.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use anyhow::{Result, ensure};
use etalu::Winner;

use super::statistics::shifted_mean;
use crate::dataset::Reference;
use crate::results::{Record, Results, Verdict};
use crate::run::Peer;

/// A suite's name and an instance's.
pub type InstanceId = (String, String);

/// A figure by which solves are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Metric {
    /// Solve time in seconds.
    Time,
    /// Simplex iterations.
    Pivots,
    /// etalu's work units.
    Work,
    /// Peak memory in megabytes.
    Memory,
    /// Instructions executed.
    Instructions,
}

impl Metric {
    const ALL: [Self; 5] = [Self::Time, Self::Pivots, Self::Work, Self::Memory, Self::Instructions];

    /// The shift of its geometric mean: about the amount below which a difference does not matter.
    pub fn shift(self) -> f64 {
        match self {
            Self::Time => 0.01,
            Self::Pivots => 10.0,
            Self::Work | Self::Instructions => 1e5,
            Self::Memory => 1.0,
        }
    }

    /// Its name in a heading.
    pub fn label(self) -> &'static str {
        match self {
            Self::Time => "seconds",
            Self::Pivots => "pivots",
            Self::Work => "work",
            Self::Memory => "MB",
            Self::Instructions => "instructions",
        }
    }

    /// `other` over `base`, both shifted.
    pub fn ratio(self, base: f64, other: f64) -> f64 {
        (other + self.shift()) / (base + self.shift())
    }

    fn of(self, record: &Record) -> Option<f64> {
        let measurement = &record.measurement;
        match self {
            Self::Time => measurement.solve_seconds(),
            Self::Pivots => measurement.iterations.map(|count| count as f64),
            Self::Work => measurement.work.map(|count| count as f64),
            Self::Memory => measurement.peak_memory.map(|bytes| bytes as f64 / 1e6),
            Self::Instructions => measurement.instructions.map(|count| count as f64),
        }
    }
}

/// One solver on one instance, over all orders and repeats.
#[derive(Clone, Debug)]
pub struct Cell {
    /// Why it does not count as solved, if any of its solves failed.
    pub fault: Option<String>,
    /// Whether any of its solves ran into the time limit.
    pub hit_time_limit: bool,
    /// The method that won its first solve, if it is etalu's, with that solve's interior-point iterations,
    /// first-order steps and crossover pushes.
    pub method: Option<(Winner, [u64; 3])>,
    /// For each metric, the best repeat of each order.
    samples: [Vec<f64>; Metric::ALL.len()],
}

impl Cell {
    /// The mean over the orders. A failure has a time, the limit, and no other figure.
    pub fn value(&self, metric: Metric) -> Option<f64> {
        let samples = &self.samples[metric as usize];
        (!samples.is_empty()).then(|| shifted_mean(samples.iter().copied(), metric.shift()))
    }

    /// The least and greatest over the orders, if there were several.
    pub fn spread(&self, metric: Metric) -> Option<(f64, f64)> {
        let samples = &self.samples[metric as usize];
        let extremes = samples.iter().fold((f64::INFINITY, 0.0), |(low, high), &x| (x.min(low), x.max(high)));
        (samples.len() > 1).then_some(extremes)
    }

    pub(super) fn without(mut self, metric: Metric) -> Self {
        self.samples[metric as usize].clear();
        self
    }

    fn new(records: &[&Record], time_limit: f64, fault_of: impl Fn(&Record) -> Option<String>) -> Self {
        let fault = records.iter().find_map(|record| fault_of(record));
        let samples = Metric::ALL.map(|metric| {
            if fault.is_some() {
                return if metric == Metric::Time { vec![time_limit] } else { Vec::new() };
            }
            let mut best = BTreeMap::new();
            for (order, value) in
                records.iter().filter_map(|record| Some((record.key.permutation, metric.of(record)?)))
            {
                best.entry(order).and_modify(|best| *best = value.min(*best)).or_insert(value);
            }
            best.into_values().collect()
        });
        let hit_time_limit = records.iter().any(|record| record.measurement.hit_time_limit());
        let first = records.first().map(|record| &record.measurement).filter(|_| fault.is_none());
        let method = first.and_then(|first| {
            Some((
                first.method?,
                [first.interior_point_iterations?, first.first_order_steps?, first.crossover_pushes?],
            ))
        });
        Self { fault, hit_time_limit, method, samples }
    }
}

/// One solver of one run.
#[derive(Clone, Debug)]
pub struct Series {
    /// The solver's name, after the run's if there are several runs.
    pub label: String,
    /// Which peer it is, if it is one.
    pub peer: Option<Peer>,
    /// Its cell for each instance that it tried.
    pub cells: BTreeMap<InstanceId, Cell>,
}

/// Several series, and the instances that all of them tried.
pub struct Comparison {
    /// The first is the base of every ratio.
    pub series: Vec<Series>,
    /// In order of suite and name.
    pub instances: Vec<InstanceId>,
    /// The number of instances that only some tried.
    pub left_out: usize,
}

fn id(record: &Record) -> InstanceId {
    (record.key.suite.clone(), record.key.instance.clone())
}

impl Comparison {
    /// Compares every solver of every named run.
    pub fn new(runs: &[(String, Results)]) -> Result<Self> {
        let agreed = agreed_answers(runs.iter().flat_map(|(_, results)| &results.records));
        let fault_of = |record: &Record| match (record.verdict, record.measurement.answer()) {
            (Verdict::Right, _) => None,
            (Verdict::Wrong, _) => Some("wrong".to_owned()),
            (Verdict::Unchecked, Some(answer)) => {
                let is_agreed = agreed.get(&id(record)).is_some_and(|&agreed| answer.agrees_with(agreed));
                (!is_agreed).then(|| "disputed".to_owned())
            }
            _ => Some(record.measurement.status.clone()),
        };
        let mut series = Vec::new();
        for (run, results) in runs {
            for solver in &results.solvers {
                let records = group_by_instance(
                    results.records.iter().filter(|record| record.key.solver == solver.name),
                );
                let cells = records
                    .into_iter()
                    .map(|(id, records)| (id, Cell::new(&records, results.time_limit, fault_of)));
                let label =
                    if runs.len() > 1 { format!("{run}: {}", solver.name) } else { solver.name.clone() };
                series.push(Series { label, peer: Peer::described_by(solver), cells: cells.collect() });
            }
        }
        let tried: BTreeSet<_> = series.iter().flat_map(|series| series.cells.keys()).collect();
        let by_all = tried.iter().filter(|&id| series.iter().all(|series| series.cells.contains_key(id)));
        let instances: Vec<_> = by_all.map(|&id| id.clone()).collect();
        ensure!(!instances.is_empty(), "no instance was tried by every solver");
        Ok(Self { left_out: tried.len() - instances.len(), series, instances })
    }

    /// Makes the series with this label the base.
    pub fn rebase(&mut self, label: &str) -> Result<()> {
        let labels: Vec<_> = self.series.iter().map(|series| series.label.as_str()).collect();
        let place = labels.iter().position(|&other| other == label);
        let place = place.ok_or_else(|| {
            anyhow::anyhow!("no solver is called `{label}`; there are: {}", labels.join(", "))
        })?;
        self.series[..=place].rotate_right(1);
        Ok(())
    }

    /// The instances of each suite.
    pub fn suites(&self) -> impl Iterator<Item = (&str, &[InstanceId])> {
        self.instances
            .chunk_by(|left, right| left.0 == right.0)
            .map(|instances| (instances[0].0.as_str(), instances))
    }
}

impl Series {
    /// The instances among `instances` on which both `base` and this series have `metric`, with the two values.
    pub fn pairs<'a>(
        &self,
        base: &Self,
        instances: &'a [InstanceId],
        metric: Metric,
    ) -> Vec<(&'a InstanceId, (f64, f64))> {
        let value = |series: &Self, id| series.cells.get(id)?.value(metric);
        instances.iter().filter_map(|id| Some((id, value(base, id).zip(value(self, id))?))).collect()
    }

    /// Whether it has `metric` on any instance.
    pub fn has(&self, metric: Metric) -> bool {
        self.cells.values().any(|cell| cell.value(metric).is_some())
    }

    /// The shifted mean over those of `instances` that have `metric`.
    pub fn mean(&self, instances: &[InstanceId], metric: Metric) -> f64 {
        shifted_mean(instances.iter().filter_map(|id| self.cells.get(id)?.value(metric)), metric.shift())
    }
}

fn group_by_instance<'a>(records: impl Iterator<Item = &'a Record>) -> BTreeMap<InstanceId, Vec<&'a Record>> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    records.for_each(|record| groups.entry(id(record)).or_default().push(record));
    groups
}

/// For each instance without a reference, the answer that more than half of its solves gave.
fn agreed_answers<'a>(records: impl Iterator<Item = &'a Record>) -> HashMap<InstanceId, Reference> {
    let majority = |(id, records): (InstanceId, Vec<&Record>)| {
        let answers: Vec<_> = records.iter().filter_map(|record| record.measurement.answer()).collect();
        let backing = |answer: Reference| answers.iter().filter(|other| other.agrees_with(answer)).count();
        Some((id, *answers.iter().find(|&&answer| 2 * backing(answer) > answers.len())?))
    };
    group_by_instance(records.filter(|record| record.verdict == Verdict::Unchecked))
        .into_iter()
        .filter_map(majority)
        .collect()
}
