//! The command that measures warm solves.

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use clap::Args;
use etalu_bench::compare::{Format, Table, number, shifted_mean};
use etalu_bench::run::{Contender, Peer, WarmSolve, WarmTrial};

use crate::data::DataArguments;
use crate::{Finding, print};

/// Far more than a warm solve should need, and enough for the cold solves of the quick suites.
const TIME_LIMIT: Duration = Duration::from_secs(120);

#[derive(Args)]
pub struct Warm {
    /// Suites, folders or files, as for `run`
    #[arg(required = true)]
    suites: Vec<String>,
    /// Give HiGHS the same cuts
    #[arg(long)]
    highs: bool,
    /// The seed that chooses the column to cut
    #[arg(long, default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    data: DataArguments,
}

impl Warm {
    pub fn execute(self) -> Result<Finding> {
        let trial =
            WarmTrial { time_limit: TIME_LIMIT, seed: self.seed, highs: self.highs.then_some(Peer::Highs) };
        if let Some(peer) = trial.highs {
            Contender::Peer(peer).describe().context("HiGHS cannot run")?;
        }
        let figures = ["cold pivots", "warm pivots", "warm ms", "HiGHS pivots", "HiGHS ms"];
        let mut table = Table::new("Warm solves", &["instance", "status", "HiGHS"], &figures);
        let (mut pivot_shares, mut time_ratios) = (Vec::new(), Vec::new());
        for instance in self.data.instances(&self.suites, &[])? {
            let solves = trial.run(&instance).with_context(|| instance.name.clone())?;
            let Some(WarmSolve { cold, warm, highs }) = solves else { continue };
            let [cold_pivots, warm_pivots] = [&cold, &warm].map(|solution| solution.statistics().iterations);
            let (highs, seconds) = (highs.unwrap_or_default(), warm.time().as_secs_f64());
            pivot_shares.push(warm_pivots as f64 / cold_pivots.max(1) as f64);
            time_ratios.extend(highs.solve_seconds().map(|theirs| seconds / theirs));
            table.rows.push(vec![
                instance.name,
                warm.status().to_string(),
                highs.status.clone(),
                cold_pivots.to_string(),
                warm_pivots.to_string(),
                number(1e3 * seconds),
                highs.iterations.map(|pivots| pivots.to_string()).unwrap_or_default(),
                highs.solve_seconds().map(|seconds| number(1e3 * seconds)).unwrap_or_default(),
            ]);
        }
        ensure!(!pivot_shares.is_empty(), "no instance has an optimum that a bound can cut off");
        pivot_shares.sort_by(f64::total_cmp);
        print(&Table::render_all(&[table], Format::Text))?;
        let (count, median) = (pivot_shares.len(), 100.0 * pivot_shares[pivot_shares.len() / 2]);
        print(&format!("\nWarm pivots as a share of cold, median of {count}: {median:.2}%\n"))?;
        if self.highs {
            print(&format!(
                "Warm time over HiGHS's, geometric mean: {:.2}\n",
                shifted_mean(time_ratios, 0.0)
            ))?;
        }
        Ok(Finding::Fine)
    }
}
