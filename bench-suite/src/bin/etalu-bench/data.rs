//! The commands that provide models.

use std::fs::File;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, bail, ensure};
use clap::Args;
use etalu::io::{Compression, write_mps};
use etalu_bench::dataset::{self, Busy, Fetched, Instance, PublicEntry};
use etalu_bench::files::write_whole;
use etalu_bench::generate::{Family, Recipe};

use crate::progress::progress_bar;
use crate::{Finding, ignore_closed_pipe, print, warn};

/// Where the named suites are.
#[derive(Args)]
pub struct DataArguments {
    /// The folder with a subfolder for each suite [default: $ETALU_DATA, or datasets/downloads]
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    /// A manifest to use in place of datasets/manifest.tsv
    #[arg(long, value_name = "FILE")]
    manifest: Option<PathBuf>,
}

impl DataArguments {
    pub fn folder(&self) -> PathBuf {
        self.data.clone().unwrap_or_else(dataset::default_data_folder)
    }

    pub fn instances(&self, suites: &[String], only: &[String]) -> Result<Vec<Instance>> {
        dataset::resolve(suites, only, &self.entries()?, &self.folder())
    }

    fn entries(&self) -> Result<Vec<PublicEntry>> {
        dataset::public_entries(self.manifest.as_deref())
    }
}

#[derive(Args)]
pub struct Download {
    /// netlib, infeasible, small, medium or large
    #[arg(required = true)]
    suites: Vec<String>,
    #[command(flatten)]
    data: DataArguments,
}

impl Download {
    pub fn execute(self) -> Result<Finding> {
        let (mut entries, folder) = (self.data.entries()?, self.data.folder());
        for suite in &self.suites {
            ensure!(entries.iter().any(|entry| &entry.suite == suite), "the manifest has no suite `{suite}`");
        }
        entries.retain(|entry| self.suites.contains(&entry.suite));
        let progress = progress_bar("{spinner} {bytes} at {bytes_per_sec} {wide_msg}")?;
        let (mut downloaded, mut failed) = (0, 0);
        for (number, entry) in (1..).zip(&entries) {
            let label = format!("[{number}/{}] {}/{}", entries.len(), entry.suite, entry.name);
            progress.set_message(label.clone());
            let pausing = |busy: Busy, pause: Duration| {
                progress.suspend(|| warn(&format!("{label}: {busy}; trying again in {} s", pause.as_secs())));
            };
            match dataset::fetch(entry, &folder, &progress, pausing) {
                Ok(Fetched::Kept) => {}
                Ok(Fetched::Downloaded) => {
                    downloaded += 1;
                    progress.suspend(|| warn(&label));
                }
                // Asking for the next file would be no different from asking for this one again.
                Err(error) if error.is::<Busy>() => {
                    progress.finish_and_clear();
                    bail!("{label}: {error:#}; later, the same command goes on from here");
                }
                Err(error) => {
                    failed += 1;
                    progress.suspend(|| warn(&format!("{label} failed: {error:#}")));
                }
            }
        }
        progress.finish_and_clear();
        ensure!(
            failed == 0,
            "{failed} of {} instances failed; the same command goes on from here",
            entries.len()
        );
        print(&format!(
            "{} instances checked in {}, {downloaded} of them new\n",
            entries.len(),
            folder.display()
        ))?;
        Ok(Finding::Fine)
    }
}

#[derive(Args)]
pub struct Generate {
    /// The kind of model
    family: Family,
    /// Its size, in the family's own unit
    size: usize,
    /// The seed of its random numbers
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Write to this file, compressed if it ends in .gz, .bz2 or .zst, and not to standard output
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Generate {
    pub fn execute(self) -> Result<Finding> {
        let model = Recipe { family: self.family, size: self.size, seed: self.seed }.build()?;
        let Some(path) = &self.output else {
            return ignore_closed_pipe(write_mps(&model, std::io::stdout().lock())).map(|()| Finding::Fine);
        };
        write_whole(path, |file: &mut File| {
            Ok(match Compression::of_path(path).0 {
                Some(compression) => compression.write(file, |sink| write_mps(&model, sink)),
                None => write_mps(&model, file),
            }?)
        })?;
        Ok(Finding::Fine)
    }
}
