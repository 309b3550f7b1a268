//! The commands that make result files.

use std::num::{NonZeroU64, NonZeroUsize};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use clap::Args;
use etalu_bench::compare::{Comparison, Format, Table, summarise};
use etalu_bench::results::{Record, Results, SolverInfo, Verdict};
use etalu_bench::run::{Campaign, Configuration, Contender, Peer, Shard, solve_and_report};

use crate::analyse::CHANGES_SHOWN;
use crate::data::DataArguments;
use crate::progress::{ProgressLines, SOLVE_PROGRESS, progress_bar};
use crate::{Finding, print, warn};

/// A year; longer limits would overflow a clock.
const LONGEST_LIMIT: f64 = 3.2e7;

#[derive(Args)]
pub struct Run {
    /// Suite names, folders of MPS files, MPS files, or .txt lists of them
    #[arg(required = true)]
    suites: Vec<String>,
    /// Only the instances with these names
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    only: Vec<String>,
    #[command(flatten)]
    data: DataArguments,

    /// Options for etalu, such as "pricing=devex,dantzig simd=off"; lists run in every combination.
    /// May be repeated; `default` changes nothing, and `none` leaves etalu out
    #[arg(long = "config", value_name = "SETTINGS", default_value = "default", help_heading = "Solvers")]
    configurations: Vec<String>,
    /// Other solvers to run
    #[arg(long, value_delimiter = ',', help_heading = "Solvers")]
    peers: Vec<Peer>,
    /// Any solver that prints a JSON line; {model} and {limit} in the command are filled in
    #[arg(long, value_name = "NAME=COMMAND", value_parser = Contender::external, help_heading = "Solvers")]
    external: Vec<Contender>,

    /// Seconds allowed for each solve
    #[arg(long, value_name = "SECONDS", default_value = "120", value_parser = seconds, help_heading = "Campaign")]
    time_limit: Duration,
    /// Make each solve this often, unless it hits the time limit; comparisons take the fastest
    #[arg(long, value_name = "N", default_value = "1", help_heading = "Campaign")]
    repeat: NonZeroU64,
    /// Also solve each model in this many seeded orders of its rows and columns
    #[arg(long, value_name = "N", default_value_t = 0, help_heading = "Campaign")]
    permutations: u64,
    /// Solves to run at once; more than 1 disturbs times but not counts
    #[arg(long, value_name = "N", default_value = "1", help_heading = "Campaign")]
    jobs: NonZeroUsize,
    /// Run only part I of N
    #[arg(long, value_name = "I/N", default_value = "1/1", help_heading = "Campaign")]
    shard: Shard,

    /// Write the results to this JSON file, after every solve
    #[arg(long, short, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,
    /// Keep the records that the output file has, and make only the missing solves
    #[arg(long, requires = "output", help_heading = "Output")]
    resume: bool,
    /// Replace the output file if it exists
    #[arg(long, requires = "output", conflicts_with = "resume", help_heading = "Output")]
    overwrite: bool,
    /// Also write the results to this CSV file
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    csv: Option<PathBuf>,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse() {
        Ok(seconds @ 0.0..=LONGEST_LIMIT) => Ok(Duration::from_secs_f64(seconds)),
        _ => Err("expected a number of seconds, from 0 to a year"),
    }
}

impl Run {
    pub fn execute(self) -> Result<Finding> {
        let instances = self.data.instances(&self.suites, &self.only)?;
        let (contenders, solvers): (Vec<_>, _) = self.available_solvers()?.into_iter().unzip();
        let own: Vec<_> =
            contenders.iter().filter(|c| matches!(c, Contender::Etalu(_))).map(Contender::name).collect();
        let mut results = self.starting_results(solvers)?;
        // Writing now reports a bad path before the solves, not after them.
        save(&results, self.output.as_deref(), self.csv.as_deref())?;
        if cfg!(debug_assertions) {
            warn("warning: this is a debug build, whose times mean nothing; use --release");
        }

        let Self { permutations, time_limit, shard, .. } = self;
        let (repeats, jobs) = (self.repeat.get(), self.jobs.get());
        let (progress, lines) = (progress_bar(SOLVE_PROGRESS)?, ProgressLines::default());
        let campaign = Campaign { instances, contenders, permutations, repeats, time_limit, shard, jobs };
        campaign.run(&mut results, &progress, |results, record| {
            if has_failed(record) {
                progress.suspend(|| warn(&describe_failure(record)));
            }
            lines.update(&progress);
            save(results, self.output.as_deref(), None)
        })?;
        progress.finish_and_clear();
        save(&results, self.output.as_deref(), self.csv.as_deref())?;

        let is_faulty =
            results.records.iter().any(|record| own.contains(&record.key.solver) && has_failed(record));
        // A shard can be empty, and a resumed run can hold solvers with no instance in common.
        if let Ok(comparison) = Comparison::new(&[(String::new(), results)]) {
            print(&Table::render_all(&summarise(&comparison, CHANGES_SHOWN), Format::Text))?;
        }
        Ok(if is_faulty { Finding::Faulty } else { Finding::Fine })
    }

    fn available_solvers(&self) -> Result<Vec<(Contender, SolverInfo)>> {
        let mut wanted = Vec::new();
        for text in self.configurations.iter().filter(|&text| text != "none") {
            wanted.extend(Configuration::expand(text)?.into_iter().map(Contender::Etalu));
        }
        wanted.extend(self.peers.iter().copied().map(Contender::Peer).chain(self.external.iter().cloned()));
        let mut available: Vec<(Contender, SolverInfo)> = Vec::new();
        for contender in wanted {
            let name = contender.name();
            ensure!(available.iter().all(|(_, other)| other.name != name), "two solvers are called `{name}`");
            match contender.describe() {
                Ok(info) => available.push((contender, info)),
                Err(error) => warn(&format!("warning: {name} is left out: {error:#}")),
            }
        }
        ensure!(!available.is_empty(), "no solver is left to run");
        Ok(available)
    }

    fn starting_results(&self, solvers: Vec<SolverInfo>) -> Result<Results> {
        let fresh = Results::begin(self.time_limit.as_secs_f64(), solvers);
        let holds_something =
            |path: &&Path| path.metadata().is_ok_and(|file| file.is_file() && file.len() > 0);
        let Some(path) = self.output.as_deref().filter(holds_something).filter(|_| !self.overwrite) else {
            return Ok(fresh);
        };
        ensure!(self.resume, "{} exists; pass --resume or --overwrite", path.display());
        let mut results = Results::read(path)?;
        results.absorb(fresh).with_context(|| format!("cannot resume {}", path.display()))?;
        Ok(results)
    }
}

fn has_failed(record: &Record) -> bool {
    matches!(record.verdict, Verdict::Wrong | Verdict::Unsolved)
}

fn describe_failure(record: &Record) -> String {
    let Record { key, measurement, .. } = record;
    let detail = match (&measurement.message, record.verdict, record.objective_error) {
        (Some(message), ..) => format!(" ({message})"),
        (None, Verdict::Wrong, Some(error)) => format!(", but off by {error:.1e}"),
        (None, Verdict::Wrong, None) => ", which is wrong".to_owned(),
        _ => String::new(),
    };
    Format::Text
        .escape(&format!("{}/{}: {}: {}{detail}", key.suite, key.instance, key.solver, measurement.status))
}

fn save(results: &Results, json: Option<&Path>, csv: Option<&Path>) -> Result<()> {
    json.map_or(Ok(()), |path| results.write_json(path))?;
    csv.map_or(Ok(()), |path| results.write_csv(path))
}

#[derive(Args)]
pub struct Merge {
    /// Result files of one commit and time limit
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// Write the joined results to this JSON file
    #[arg(long, short, value_name = "FILE", required_unless_present = "csv")]
    output: Option<PathBuf>,
    /// Write the joined results to this CSV file
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
}

impl Merge {
    pub fn execute(self) -> Result<Finding> {
        let mut merged = Results::read(&self.files[0])?;
        for path in &self.files[1..] {
            merged
                .absorb(Results::read(path)?)
                .with_context(|| format!("cannot merge {}", path.display()))?;
        }
        save(&merged, self.output.as_deref(), self.csv.as_deref()).map(|()| Finding::Fine)
    }
}

#[derive(Args)]
pub struct Worker {
    model: PathBuf,
    #[arg(value_parser = seconds)]
    time_limit: Duration,
    configuration: String,
}

impl Worker {
    pub fn execute(self) -> Result<Finding> {
        for configuration in Configuration::expand(&self.configuration)? {
            solve_and_report(&self.model, &configuration, self.time_limit)?;
        }
        Ok(Finding::Fine)
    }
}
