//! Turns the words of a command line into instances.

use std::collections::HashSet;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use etalu::{Model, Status};

use super::manifest::{PublicEntry, generated_entries};
use super::permute::permuted;
use crate::generate::Recipe;

/// The suite that needs no download.
const GENERATED: &str = "generated";

/// The suite of files that are named one by one.
const LOOSE_FILES: &str = "files";

const MODEL_ENDINGS: [&str; 3] = [".mps", ".mps.gz", ".mps.bz2"];

/// The known answer to an instance.
#[derive(Clone, Copy, Debug)]
pub struct Reference {
    /// The verdict.
    pub status: Status,
    /// The optimum, if there is one.
    pub objective: Option<f64>,
}

/// Where an instance's model is.
#[derive(Clone, Debug)]
pub enum Source {
    /// In an MPS file, which may be compressed.
    File(PathBuf),
    /// Nowhere until it is generated.
    Generated(Recipe),
}

/// A model to solve.
#[derive(Clone, Debug)]
pub struct Instance {
    /// The suite's name.
    pub suite: String,
    /// The model's name within the suite.
    pub name: String,
    /// The model.
    pub source: Source,
    /// Its answer, if a manifest has it.
    pub reference: Option<Reference>,
}

impl Instance {
    /// Reads or generates the model.
    pub fn load(&self) -> Result<Model> {
        match &self.source {
            Source::File(path) => Ok(etalu::io::read_model(path)?.model),
            Source::Generated(recipe) => recipe.build(),
        }
    }

    /// Writes the model as plain MPS. Permutation 0 is the file as it is; any other is a seed.
    pub fn write_plain(&self, permutation: u64, target: &Path) -> Result<()> {
        let mut file = File::create(target)?;
        match (&self.source, permutation) {
            (Source::File(path), 0) => {
                _ = std::io::copy(&mut etalu::io::open_decompressed(path)?, &mut file)?
            }
            (_, 0) => etalu::io::write_mps(&self.load()?, file)?,
            (_, seed) => etalu::io::write_mps(&permuted(&self.load()?, seed)?, file)?,
        }
        Ok(())
    }
}

/// `ETALU_DATA`, or the checkout's ignored download folder.
pub fn default_data_folder() -> PathBuf {
    std::env::var_os("ETALU_DATA")
        .map_or_else(|| crate::files::in_checkout("datasets/downloads"), PathBuf::from)
}

/// The instances of `suites`: each the name of a suite, a folder of MPS files, one such file, or a
/// `.txt` file that lists some. A non-empty `only` keeps just the instances so named.
pub fn resolve(
    suites: &[String],
    only: &[String],
    manifest: &[PublicEntry],
    data: &Path,
) -> Result<Vec<Instance>> {
    let mut instances = Vec::new();
    for suite in suites {
        let found = resolve_one(suite, manifest, data)?;
        ensure!(!found.is_empty(), "`{suite}` has no MPS files");
        instances
            .extend(found.into_iter().filter(|instance| only.is_empty() || only.contains(&instance.name)));
    }
    if let Some(unknown) = only.iter().find(|&name| instances.iter().all(|instance| &instance.name != name)) {
        bail!("no instance of these suites is called `{unknown}`");
    }
    let mut seen = HashSet::new();
    for Instance { suite, name, source, reference } in &instances {
        ensure!(seen.insert((suite, name)), "two instances are called {suite}/{name}");
        if let Source::File(path) = source
            && !path.is_file()
        {
            let advice =
                reference.map(|_| format!(": run `etalu-bench download {suite}`, or point --data at a copy"));
            bail!("{} is missing{}", path.display(), advice.unwrap_or_default());
        }
    }
    Ok(instances)
}

fn resolve_one(suite: &str, manifest: &[PublicEntry], data: &Path) -> Result<Vec<Instance>> {
    let named = |name, source, status, objective| Instance {
        suite: suite.to_owned(),
        name,
        source,
        reference: Some(Reference { status, objective }),
    };
    let path = Path::new(suite);
    if suite == GENERATED {
        let instances = generated_entries()?.into_iter().map(|entry| {
            let recipe = Recipe { family: entry.family, size: entry.size, seed: entry.seed };
            named(entry.name, Source::Generated(recipe), Status::Optimal, Some(entry.objective))
        });
        Ok(instances.collect())
    } else if manifest.iter().any(|entry| entry.suite == suite) {
        let entries = manifest.iter().filter(|entry| entry.suite == suite);
        Ok(entries
            .map(|e| named(e.name.clone(), Source::File(e.path_in(data)), e.status, e.objective))
            .collect())
    } else if path.is_dir() {
        let mut paths = fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
        paths.retain(|path| model_stem(path).is_some());
        paths.sort();
        let label = path
            .canonicalize()?
            .file_name()
            .map_or(LOOSE_FILES.into(), |name| name.to_string_lossy().into_owned());
        Ok(paths.into_iter().map(|path| from_file(&label, path)).collect())
    } else if path.is_file() && path.extension().is_some_and(|ending| ending == "txt") {
        let list =
            fs::read_to_string(path).with_context(|| format!("cannot read the list {suite} as UTF-8"))?;
        let (folder, label) =
            (path.parent().unwrap_or(path), path.file_stem().unwrap_or_default().to_string_lossy());
        let lines = list.trim_start_matches('\u{feff}').split(['\r', '\n']).map(str::trim);
        Ok(lines
            .filter(|line| !line.is_empty() && !line.starts_with('#'))
            .map(|l| from_file(&label, folder.join(l)))
            .collect())
    } else if path.is_file() {
        Ok(vec![from_file(LOOSE_FILES, path.to_owned())])
    } else {
        let mut known: Vec<_> = manifest.iter().map(|entry| entry.suite.as_str()).collect();
        known.dedup();
        bail!("`{suite}` is no file, folder or suite; the suites are {GENERATED}, {}", known.join(", "))
    }
}

fn from_file(suite: &str, path: PathBuf) -> Instance {
    let name = model_stem(&path)
        .unwrap_or_else(|| path.file_name().unwrap_or_default().to_string_lossy().into_owned());
    Instance { suite: suite.to_owned(), name, source: Source::File(path), reference: None }
}

/// The file's name without its ending, if that is a model's.
fn model_stem(path: &Path) -> Option<String> {
    let name = path.file_name()?.to_string_lossy();
    let length = MODEL_ENDINGS
        .iter()
        .find_map(|ending| name.to_ascii_lowercase().strip_suffix(ending).map(str::len))?;
    Some(name[..length].to_owned())
}
