//! The result file: what was run, where, and with what outcome.

mod csv;
mod machine;
mod record;

use std::collections::HashSet;
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

pub use self::machine::Machine;
pub use self::record::{Key, Measurement, Record, Verdict, objective_error};
use crate::files::write_whole;

/// Rises when a key is removed or changes its meaning. New keys may come at any time.
const FORMAT_VERSION: u32 = 1;

/// A solver as it took part in a run.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SolverInfo {
    /// The name that its records carry.
    pub name: String,
    /// Its own account of its version.
    pub version: String,
    /// etalu's options, the peer's name, or the command.
    pub definition: String,
}

/// The content of a result file.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Results {
    format_version: u32,
    /// When the run began, in RFC 3339.
    pub date: String,
    /// The checkout's commit, with `-dirty` if it had changes.
    pub commit: Option<String>,
    /// Where it ran.
    pub machine: Machine,
    /// The seconds allowed for each solve.
    pub time_limit: f64,
    /// The solvers, in the order given.
    pub solvers: Vec<SolverInfo>,
    /// One for each solve.
    pub records: Vec<Record>,
}

impl Results {
    /// The header of a run that begins here and now.
    pub fn begin(time_limit: f64, solvers: Vec<SolverInfo>) -> Self {
        let date = humantime::format_rfc3339_seconds(std::time::SystemTime::now()).to_string();
        let (commit, machine) = (machine::commit(), Machine::detect());
        Self {
            format_version: FORMAT_VERSION,
            date,
            commit,
            machine,
            time_limit,
            solvers,
            records: Vec::new(),
        }
    }

    /// Reads a result file.
    pub fn read(path: &Path) -> Result<Self> {
        #[derive(Deserialize)]
        struct Versioned {
            format_version: u32,
        }
        let attempt = || -> Result<Self> {
            let text = std::fs::read_to_string(path)?;
            let text = text.trim_start_matches('\u{feff}');
            let Versioned { format_version } = serde_json::from_str(text)?;
            ensure!(
                format_version <= FORMAT_VERSION,
                "its format version {format_version} needs a newer etalu-bench"
            );
            Ok(serde_json::from_str(text)?)
        };
        attempt().with_context(|| format!("cannot read results from {}", path.display()))
    }

    /// Writes JSON with a line for each record, which keeps the diff of a baseline readable.
    pub fn write_json(&self, path: &Path) -> Result<()> {
        let header = serde_json::to_string_pretty(&Self { records: Vec::new(), ..self.clone() })?;
        let opening = header.strip_suffix("]\n}").context("the records come last")?;
        write_whole(path, |file| {
            let mut out = BufWriter::new(file);
            write!(out, "{opening}")?;
            for (number, record) in self.records.iter().enumerate() {
                write!(
                    out,
                    "{}\n    {}",
                    if number == 0 { "" } else { "," },
                    serde_json::to_string(record)?
                )?;
            }
            writeln!(out, "\n  ]\n}}")?;
            Ok(out.flush()?)
        })
    }

    /// Adds the solvers and records of another part of the same campaign.
    pub fn absorb(&mut self, other: Self) -> Result<()> {
        let limits = (self.time_limit, other.time_limit);
        ensure!(limits.0 == limits.1, "the time limits differ: {} s and {} s", limits.0, limits.1);
        let commits = [&self.commit, &other.commit].map(|commit| commit.as_deref().unwrap_or("none"));
        ensure!(commits[0] == commits[1], "the commits differ: {} and {}", commits[0], commits[1]);
        for solver in other.solvers {
            match self.solvers.iter().find(|known| known.name == solver.name) {
                Some(known) => {
                    ensure!(*known == solver, "`{}` stands for two different solvers", solver.name)
                }
                None => self.solvers.push(solver),
            }
        }
        self.machine.note_other(&other.machine);
        let held: HashSet<Key> = self.records.iter().map(|record| record.key.clone()).collect();
        self.records.extend(other.records.into_iter().filter(|record| !held.contains(&record.key)));
        self.sort();
        Ok(())
    }

    /// Orders the records by key, whatever order they finished in.
    pub fn sort(&mut self) {
        self.records.sort_by(|left, right| left.key.cmp(&right.key));
    }
}
