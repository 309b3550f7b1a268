//! The command that guards against slowdowns.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, bail, ensure};
use clap::Args;
use etalu_bench::compare::{Format, Table};
use etalu_bench::dataset::Instance;
use etalu_bench::files::{in_checkout, write_text};
use etalu_bench::gate::{Judgement, as_baseline, count_instructions, instruction_counts_compare, judge};
use etalu_bench::results::{Results, Verdict};
use etalu_bench::run::{Campaign, Configuration, Contender, Shard};
use rayon::prelude::*;

use crate::data::DataArguments;
use crate::progress::{SOLVE_PROGRESS, progress_bar};
use crate::{Finding, print};

/// Only a hang reaches this: the slowest solve takes a hundredth of it.
const TIME_LIMIT: Duration = Duration::from_secs(900);

/// Generated instances up to this much work have their instructions counted, a few seconds each.
const SHORT_SOLVE_WORK: u64 = 30_000_000;

#[derive(Args)]
pub struct Gate {
    /// The suites to run [default: generated, and netlib where present]
    suites: Vec<String>,
    /// Only the instances with these names
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    only: Vec<String>,
    #[command(flatten)]
    data: DataArguments,
    /// The baseline [default: datasets/baseline.json]
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// Make this build's counts the baseline
    #[arg(long)]
    renew: bool,
    /// Options for etalu, as for `run`
    #[arg(long = "config", value_name = "SETTINGS", default_value = "default")]
    configuration: String,
    /// Do not count instructions, which needs valgrind
    #[arg(long)]
    no_instructions: bool,
    /// Solves to run at once [default: one for each core]
    #[arg(long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Write this run's results to this JSON file
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write the verdict to this Markdown file
    #[arg(long, value_name = "FILE")]
    markdown: Option<PathBuf>,
}

impl Gate {
    pub fn execute(self) -> Result<Finding> {
        let path = self.baseline.clone().unwrap_or_else(|| in_checkout("datasets/baseline.json"));
        let baseline = if self.renew && !path.exists() { None } else { Some(Results::read(&path)?) };
        let mut notes = Vec::new();
        let campaign = self.campaign(&mut notes)?;
        let mut results = Results::begin(TIME_LIMIT.as_secs_f64(), vec![campaign.contenders[0].describe()?]);
        let progress = progress_bar(SOLVE_PROGRESS)?;
        campaign.run(&mut results, &progress, |_, _| Ok(()))?;
        progress.finish_and_clear();

        let reference = baseline.as_ref().filter(|_| !self.renew);
        match reference.map_or(Ok(()), |baseline| instruction_counts_compare(baseline, &results)) {
            _ if self.no_instructions => notes.push("Instructions were not counted, as asked.".to_owned()),
            Err(reason) => notes.push(format!("Instructions were not counted: {reason}.")),
            Ok(()) => add_instruction_counts(&campaign, reference, &mut results)?,
        }
        if let Some(output) = &self.output {
            results.write_json(output)?;
        }
        if let Some(baseline) = reference {
            return self.announce(&judge(baseline, &results)?, &notes);
        }
        renewed(baseline, results)?.write_json(&path)?;
        notes.push(format!("Renewed {}.\n", path.display()));
        print(&notes.join("\n")).map(|()| Finding::Fine)
    }

    fn campaign(&self, notes: &mut Vec<String>) -> Result<Campaign> {
        let mut suites = self.suites.clone();
        if suites.is_empty() {
            suites.push("generated".to_owned());
            if self.data.folder().join("netlib").is_dir() {
                suites.push("netlib".to_owned());
            } else {
                notes.push("netlib was not run: `etalu-bench download netlib` fetches it.".to_owned());
            }
        }
        let [configuration] = &Configuration::expand(&self.configuration)?[..] else {
            bail!("the gate takes one configuration")
        };
        Ok(Campaign {
            instances: self.data.instances(&suites, &self.only)?,
            contenders: vec![Contender::Etalu(configuration.clone())],
            permutations: 0,
            repeats: 1,
            time_limit: TIME_LIMIT,
            shard: Shard::WHOLE,
            jobs: self.jobs.or_else(|| std::thread::available_parallelism().ok()).map_or(1, usize::from),
        })
    }

    fn announce(&self, judgement: &Judgement, notes: &[String]) -> Result<Finding> {
        let mut failures = Table::new("Why it fails", &["reason"], &[]);
        failures.rows.extend(judgement.failures.iter().map(|failure| vec![failure.clone()]));
        let (finding, verdict) = if failures.rows.is_empty() {
            (Finding::Fine, "The performance gate passes.")
        } else {
            (Finding::Faulty, "The performance gate fails. If the change is meant, run `ci/gate.sh --renew`.")
        };
        let tables = [&judgement.tables[..], &[failures]].concat();
        let text = |format| {
            format!(
                "{}\n{}\n",
                Table::render_all(&tables, format),
                [notes, &[verdict.into()]].concat().join("\n")
            )
        };
        if let Some(path) = &self.markdown {
            write_text(path, &text(Format::Markdown))?;
        }
        print(&text(Format::Text)).map(|()| finding)
    }
}

/// Counts on the instances that `baseline` has counts for or, for a new one, on the short generated solves.
fn add_instruction_counts(
    campaign: &Campaign,
    baseline: Option<&Results>,
    results: &mut Results,
) -> Result<()> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(campaign.jobs).build()?;
    pool.install(|| {
        results.records.par_iter_mut().filter(|record| record.verdict != Verdict::Unsolved).try_for_each(
            |record| {
                let key = &record.key;
                let is_same = |suite: &str, name: &str| suite == key.suite && name == key.instance;
                let is_counted = match baseline {
                    Some(baseline) => baseline.records.iter().any(|old| {
                        is_same(&old.key.suite, &old.key.instance) && old.measurement.instructions.is_some()
                    }),
                    None => {
                        key.suite == "generated"
                            && record.measurement.work.is_some_and(|work| work <= SHORT_SOLVE_WORK)
                    }
                };
                let instance =
                    campaign.instances.iter().find(|Instance { suite, name, .. }| is_same(suite, name));
                if let Some(instance) = instance.filter(|_| is_counted) {
                    record.measurement.instructions =
                        Some(count_instructions(&campaign.contenders[0], instance)?);
                }
                Ok(())
            },
        )
    })
}

/// The new baseline. It keeps the `old` one's records of the instances that were not run.
fn renewed(old: Option<Results>, results: Results) -> Result<Results> {
    for record in &results.records {
        let is_solved = matches!(record.verdict, Verdict::Right | Verdict::Unchecked);
        ensure!(
            is_solved,
            "{} is not solved right, so this build cannot be the baseline",
            record.key.instance
        );
    }
    let mut baseline = as_baseline(results);
    for mut record in old.into_iter().flat_map(|old| old.records) {
        record.key.solver.clone_from(&baseline.solvers[0].name);
        if baseline.records.iter().all(|new| new.key != record.key) {
            baseline.records.push(record);
        }
    }
    baseline.sort();
    Ok(baseline)
}
