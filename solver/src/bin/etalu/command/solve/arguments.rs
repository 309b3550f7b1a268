//! The options of `etalu solve`.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueHint};
use etalu::io::ModelFormat;
use etalu::{
    Algorithm, AntiCycling, Crossover, Exact, Options, Presolve, Pricing, Profiling, Scaling, Simd,
    Tolerance, Update,
};

use crate::command::ending::{SolutionFormat, Typed, typed};
use crate::command::input::ModelArguments;

const EXAMPLES: &str = "\
Examples:
  etalu solve model.lp
  etalu solve model.mps.gz --solution answer.json --time-limit 60
  etalu solve model.mps --write-basis model.bas
  etalu solve changed.mps --read-basis model.bas
  etalu solve model.lp --ranging
  etalu solve model.mps --exact --solution proof.json
  etalu solve infeasible.mps --iis --write-iis conflict.lp
  cat model.mps | etalu solve - --json --quiet

Exit status:
  0  a proven answer: optimal, infeasible or unbounded
  1  a file cannot be read or written
  2  wrong usage
  3  stopped by a limit or an interrupt
  4  numerical failure";

/// A century is as good as no limit, and can still be added to any clock's reading.
const LONGEST_TIME_LIMIT: Duration = Duration::from_secs(100 * 365 * 24 * 3600);

#[derive(Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true, args_override_self = true)]
pub struct SolveArguments {
    #[command(flatten)]
    pub input: ModelArguments,
    /// Start from the basis in this MPS basis file
    #[arg(long, value_name = "PATH")]
    pub read_basis: Option<PathBuf>,

    /// Print one JSON object on standard output, and the log on standard error
    #[arg(long, help_heading = "Output")]
    pub json: bool,
    /// Print only the result, warnings and errors
    #[arg(long, short, help_heading = "Output")]
    pub quiet: bool,
    /// Print the time of each step of the solve
    #[arg(long, help_heading = "Output")]
    profile: bool,
    /// Write the summary, values, duals and statuses to this .json or .csv file, or the values to a .sol file
    #[arg(long, value_name = "PATH", help_heading = "Output")]
    #[arg(value_parser = typed::<SolutionFormat>(), value_hint = ValueHint::FilePath)]
    pub solution: Option<Typed<SolutionFormat>>,
    /// Write the last basis to this MPS basis file
    #[arg(long, value_name = "PATH", help_heading = "Output")]
    pub write_basis: Option<PathBuf>,

    /// If optimal, print how far each cost and right-hand side can move, and add that to the solution file
    #[arg(long, help_heading = "Analysis")]
    pub ranging: bool,
    /// If infeasible, print an irreducible set of conflicting rows and bounds
    #[arg(long, help_heading = "Analysis")]
    pub iis: bool,
    /// As --iis, and write the set to this .lp or .mps file
    #[arg(long, value_name = "PATH", help_heading = "Analysis")]
    #[arg(value_parser = typed::<ModelFormat>(), value_hint = ValueHint::FilePath)]
    pub write_iis: Option<Typed<ModelFormat>>,

    /// Stop after solving for this long
    #[arg(long, value_name = "SECONDS", value_parser = time_limit, help_heading = "Limits")]
    time_limit: Option<Duration>,
    /// Stop after this many simplex iterations
    #[arg(long, value_name = "N", value_parser = count, help_heading = "Limits")]
    iteration_limit: Option<u64>,
    /// Run the simplex method if the interior-point method would need more megabytes than this
    #[arg(long, value_name = "MB", value_parser = count, help_heading = "Limits")]
    memory_limit: Option<u64>,
    /// Use at most this many threads
    #[arg(long, value_name = "N", value_parser = thread_count, help_heading = "Limits")]
    threads: Option<NonZeroUsize>,

    /// Take each number as the decimal that the file writes, and prove the verdict in fractions
    #[arg(long, help_heading = "Method")]
    pub exact: bool,
    /// How far an optimum may break a bound
    #[arg(long, value_name = "TOLERANCE", default_value_t, help_heading = "Method")]
    feasibility_tolerance: Tolerance,
    /// How far an optimum's duals may have the wrong sign, and its objective be off relatively
    #[arg(long, value_name = "TOLERANCE", default_value_t, help_heading = "Method")]
    optimality_tolerance: Tolerance,
    /// The method that does the main work
    #[arg(long, value_enum, default_value_t, help_heading = "Method")]
    algorithm: Algorithm,
    /// Whether an interior optimum is taken on to a basis
    #[arg(long, value_enum, default_value_t, help_heading = "Method")]
    crossover: Crossover,
    /// How the next pivot is chosen
    #[arg(long, value_enum, default_value_t, help_heading = "Method")]
    pricing: Pricing,
    /// How the basis factors follow a pivot
    #[arg(long, value_enum, default_value_t, help_heading = "Method")]
    update: Update,
    /// What keeps degenerate pivots from cycling
    #[arg(long, value_enum, default_value_t, help_heading = "Method")]
    anti_cycling: AntiCycling,
    /// Whether the model is reduced first
    #[arg(long, value_enum, default_value_t, help_heading = "Method")]
    presolve: Presolve,
    /// Whether rows and columns are scaled
    #[arg(long, value_enum, default_value_t, help_heading = "Method")]
    scaling: Scaling,
    /// Whether vector instructions are used; the pivots are the same either way
    #[arg(long, value_enum, default_value_t, help_heading = "Method")]
    simd: Simd,
    /// The seed of the perturbation
    #[arg(long, value_name = "N", value_parser = count, help_heading = "Method")]
    #[arg(default_value_t = Options::default().seed)]
    seed: u64,
}

impl SolveArguments {
    /// What is wrong with asking for no crossover, beside the other options.
    pub fn objection(&self) -> Option<String> {
        let needs = [
            ("--write-basis needs a basis", self.write_basis.is_some()),
            ("--exact needs a basis", self.exact),
            ("--ranging needs a basis", self.ranging),
            ("--read-basis starts the simplex method", self.read_basis.is_some()),
            (
                "this --algorithm always ends at a basis",
                !matches!(self.algorithm, Algorithm::Auto | Algorithm::InteriorPoint),
            ),
        ];
        let (why, _) = needs.into_iter().find(|&(_, applies)| applies && self.crossover == Crossover::Off)?;
        Some(format!("{why}, so it cannot go with --crossover off"))
    }

    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.algorithm = self.algorithm;
        options.crossover = self.crossover;
        options.memory_limit = self.memory_limit.map(|megabytes| megabytes.saturating_mul(1_000_000));
        options.pricing = self.pricing;
        options.update = self.update;
        options.anti_cycling = self.anti_cycling;
        options.presolve = self.presolve;
        options.scaling = self.scaling;
        options.simd = self.simd;
        options.feasibility_tolerance = self.feasibility_tolerance;
        options.optimality_tolerance = self.optimality_tolerance;
        options.time_limit = self.time_limit;
        options.iteration_limit = self.iteration_limit;
        options.threads = self.threads;
        options.exact = if self.exact { Exact::On } else { Exact::Off };
        options.seed = self.seed;
        options.profiling = if self.profile { Profiling::On } else { Profiling::Off };
        options
    }
}

fn time_limit(text: &str) -> Result<Duration, &'static str> {
    match text.parse() {
        Ok(seconds @ 0.0..) => Ok(Duration::from_secs_f64(LONGEST_TIME_LIMIT.as_secs_f64().min(seconds))),
        _ => Err("expected a number of seconds, 0 or more"),
    }
}

fn count(text: &str) -> Result<u64, &'static str> {
    text.parse().map_err(|_| "expected a whole number, 0 or more")
}

fn thread_count(text: &str) -> Result<NonZeroUsize, &'static str> {
    text.parse().map_err(|_| "expected a whole number, 1 or more")
}
