//! The commands that read result files.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Args;
use etalu_bench::compare::{Comparison, Format, Metric, Table, summarise};
use etalu_bench::files::write_text;
use etalu_bench::report::{page, performance_profile};
use etalu_bench::results::Results;

use crate::{Finding, print, warn};

/// The largest changes listed for each solver, unless the user asks for another number.
pub const CHANGES_SHOWN: usize = 5;

#[derive(Args)]
struct Inputs {
    /// Result files; every solver of each is compared
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// The solver that ratios refer to, as the tables name it [default: the first]
    #[arg(long, value_name = "SOLVER")]
    base: Option<String>,
}

impl Inputs {
    fn load(&self) -> Result<(Comparison, Vec<(String, Results)>)> {
        let stems: HashSet<_> = self.files.iter().map(|path| path.file_stem()).collect();
        let name = |path: &Path| {
            let stem = path.file_stem().filter(|_| stems.len() == self.files.len());
            stem.unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
        };
        let runs = self
            .files
            .iter()
            .map(|path| Ok((name(path), Results::read(path)?)))
            .collect::<Result<Vec<_>>>()?;
        let mut comparison = Comparison::new(&runs)?;
        if let Some(base) = &self.base {
            comparison.rebase(base)?;
        }
        if comparison.left_out > 0 {
            warn(&format!(
                "warning: {} instances that not every solver tried are left out",
                comparison.left_out
            ));
        }
        if runs.iter().any(|(_, results)| results.machine.cpu != runs[0].1.machine.cpu) {
            warn("warning: the runs were on different processors, so their times do not compare");
        }
        Ok((comparison, runs))
    }
}

#[derive(Args)]
pub struct Compare {
    #[command(flatten)]
    inputs: Inputs,
    /// How the tables are written
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// How many of each solver's largest changes to list
    #[arg(long, value_name = "N", default_value_t = CHANGES_SHOWN)]
    changes: usize,
}

impl Compare {
    pub fn execute(self) -> Result<Finding> {
        let (comparison, _) = self.inputs.load()?;
        print(&Table::render_all(&summarise(&comparison, self.changes), self.format)).map(|()| Finding::Fine)
    }
}

#[derive(Args)]
pub struct Report {
    #[command(flatten)]
    inputs: Inputs,
    /// Write the page to this file
    #[arg(long, short, value_name = "FILE", default_value = "report.html")]
    output: PathBuf,
    /// A folder of earlier result files, for the trend
    #[arg(long, value_name = "DIR")]
    history: Option<PathBuf>,
    /// Also write the time profile alone to this SVG file
    #[arg(long, value_name = "FILE")]
    profile: Option<PathBuf>,
}

impl Report {
    pub fn execute(self) -> Result<Finding> {
        let (comparison, runs) = self.inputs.load()?;
        let history = self.history.as_deref().map_or(Ok(Vec::new()), read_folder)?;
        write_text(&self.output, &page(&comparison, &runs, &history)?)?;
        if let Some(path) = &self.profile {
            write_text(path, &performance_profile(&comparison, Metric::Time)?)?;
        }
        print(&format!("Wrote {}\n", self.output.display())).map(|()| Finding::Fine)
    }
}

fn read_folder(folder: &Path) -> Result<Vec<Results>> {
    let mut all = Vec::new();
    for entry in folder.read_dir().with_context(|| format!("cannot read {}", folder.display()))? {
        let path = entry?.path();
        if path.extension().is_some_and(|ending| ending == "json") {
            all.extend(Results::read(&path).inspect_err(|error| warn(&format!("warning: {error:#}"))));
        }
    }
    Ok(all)
}
