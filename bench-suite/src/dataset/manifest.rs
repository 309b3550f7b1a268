//! The tables in datasets/ that list the named suites.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use etalu::Status;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::generate::Family;

/// A public instance, which is downloaded and never committed.
#[derive(Clone, Debug, Deserialize)]
pub struct PublicEntry {
    /// The suite that it belongs to.
    pub suite: String,
    /// Its name within the suite.
    pub name: String,
    /// The reference verdict.
    pub status: Status,
    /// The reference optimum.
    #[serde(deserialize_with = "csv::invalid_option")]
    pub objective: Option<f64>,
    /// The SHA-256 of the uncompressed text, in hexadecimal.
    pub sha256: String,
    /// The address of a copy: plain, gzip or bzip2.
    pub source: String,
}

impl PublicEntry {
    /// Where the instance is kept under a data folder.
    pub fn path_in(&self, data: &Path) -> PathBuf {
        data.join(&self.suite).join(format!("{}.mps.gz", self.name))
    }
}

/// An instance of the `generated` suite.
#[derive(Deserialize)]
pub struct GeneratedEntry {
    pub name: String,
    pub family: Family,
    pub size: usize,
    pub seed: u64,
    pub objective: f64,
}

/// The entries of the manifest at `path`, or of the project's own.
pub fn public_entries(path: Option<&Path>) -> Result<Vec<PublicEntry>> {
    let Some(path) = path else { return parse(include_str!("../../../datasets/manifest.tsv")) };
    let text = std::fs::read_to_string(path).map_err(anyhow::Error::from);
    let entries: Vec<PublicEntry> = text
        .and_then(|text| parse(&text))
        .with_context(|| format!("cannot read the manifest {}", path.display()))?;
    for part in entries.iter().flat_map(|entry| [&entry.suite, &entry.name]) {
        let is_plain = Path::new(part).file_name().is_some_and(|name| name == part.as_str());
        anyhow::ensure!(is_plain, "{}: `{part}` cannot be the name of a file or folder", path.display());
    }
    Ok(entries)
}

pub fn generated_entries() -> Result<Vec<GeneratedEntry>> {
    parse(include_str!("../../../datasets/generated.tsv"))
}

fn parse<T: DeserializeOwned>(text: &str) -> Result<Vec<T>> {
    let mut reader =
        csv::ReaderBuilder::new().delimiter(b'\t').trim(csv::Trim::All).from_reader(text.as_bytes());
    Ok(reader.deserialize().collect::<Result<_, _>>()?)
}
