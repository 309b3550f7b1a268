//! Output files, which appear whole or not at all.

use std::fmt;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use etalu::io::Compression;

use crate::command::console;
use crate::command::ending::Typed;
use crate::command::exit::Failure;

/// The file being written, for Ctrl-C to remove.
static DRAFT: Mutex<Option<PathBuf>> = Mutex::new(None);

/// A killed process with the same id may have left drafts behind, though never this many.
const DRAFT_NAMES: u32 = 100;

/// A path that has been found writable.
pub struct OutputFile {
    given: PathBuf,
    destination: Destination,
}

enum Destination {
    /// A regular file, with links resolved, which a finished draft replaces.
    Replace(PathBuf),
    /// A pipe or device, which cannot be replaced.
    Stream,
}

impl OutputFile {
    /// Fails now if writing would fail after the solve. Leaves nothing behind.
    fn prepare(path: &Path) -> Result<Self, Failure> {
        match Destination::probe(path) {
            Ok(destination) => Ok(Self { given: path.to_owned(), destination }),
            Err(error) => Err(Failure::Write { target: path.display().to_string(), error }),
        }
    }

    /// Whether writing this file would replace the one at `path`.
    fn replaces(&self, path: &Path) -> bool {
        matches!((&self.destination, resolve(path)), (Destination::Replace(own), Ok(other)) if *own == other)
    }

    /// Writes the file, compressed if its ending says so.
    pub fn write(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
        let content = |mut file: &File| match Compression::of_path(&self.given).0 {
            Some(compression) => compression.write(file, content),
            None => content(&mut file),
        };
        let result = match &self.destination {
            Destination::Replace(path) => replace(path, content),
            Destination::Stream => {
                File::options().write(true).open(&self.given).and_then(|file| content(&file))
            }
        };
        console::delivered(result, self.given.display())
    }
}

impl fmt::Display for OutputFile {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.given.display().fmt(formatter)
    }
}

/// The outputs of one command, none of which may overwrite the model or another.
pub struct OutputSet(Vec<PathBuf>);

impl OutputSet {
    pub fn beside(model: &Path) -> Self {
        Self(vec![model.to_owned()])
    }

    pub fn prepare(&mut self, flag: &str, path: &Path) -> Result<OutputFile, Failure> {
        let file = OutputFile::prepare(path)?;
        if let Some(other) = self.0.iter().find(|other| file.replaces(other)) {
            return Err(Failure::Usage(format!("{flag} would overwrite {}", other.display())));
        }
        self.0.push(path.to_owned());
        Ok(file)
    }

    pub fn prepare_typed<F: Copy>(
        &mut self,
        flag: &str,
        output: Option<&Typed<F>>,
    ) -> Result<Option<(OutputFile, F)>, Failure> {
        output.map(|output| Ok((self.prepare(flag, &output.path)?, output.format))).transpose()
    }
}

impl Destination {
    fn probe(path: &Path) -> io::Result<Self> {
        match fs::metadata(path) {
            Ok(metadata) if metadata.is_dir() => return Err(ErrorKind::IsADirectory.into()),
            Ok(metadata) if !metadata.is_file() => return Ok(Self::Stream),
            // Renaming over a file would ignore its write protection.
            Ok(_) => drop(File::options().write(true).open(path)?),
            Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
            Err(error) if path.to_string_lossy().ends_with(std::path::is_separator) => return Err(error),
            Err(_) => {}
        }
        let path = resolve(path)?;
        drop(create_draft(&path)?);
        drop(discard_draft());
        Ok(Self::Replace(path))
    }
}

/// The one absolute spelling of a file that need not exist yet.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    fs::canonicalize(path).or_else(|error| {
        let path = std::path::absolute(path)?;
        let (folder, name) = path.parent().zip(path.file_name()).ok_or(error)?;
        Ok(fs::canonicalize(folder)?.join(name))
    })
}

fn replace(path: &Path, content: impl FnOnce(&File) -> io::Result<()>) -> io::Result<()> {
    let (file, draft) = create_draft(path)?;
    if let Ok(old) = fs::metadata(path) {
        // Some file systems have no permissions, which is no reason to lose the answer.
        let _ = file.set_permissions(old.permissions());
    }
    let written = content(&file);
    drop(file);
    let result = written.and_then(|()| fs::rename(draft, path));
    drop(discard_draft());
    result
}

/// The draft lies beside `path`, as only a rename within one file system is atomic.
fn create_draft(path: &Path) -> io::Result<(File, PathBuf)> {
    let mut current = DRAFT.lock().unwrap_or_else(PoisonError::into_inner);
    for attempt in 0..DRAFT_NAMES {
        let draft = path.with_file_name(format!(".etalu-{}-{attempt}.tmp", std::process::id()));
        match File::create_new(&draft) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            created => return Ok((created?, current.insert(draft).clone())),
        }
    }
    Err(ErrorKind::AlreadyExists.into())
}

/// Removes the draft if it is still there. No other can be created while the guard lives.
pub fn discard_draft() -> MutexGuard<'static, Option<PathBuf>> {
    let mut current = DRAFT.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(draft) = current.take() {
        let _ = fs::remove_file(draft);
    }
    current
}
