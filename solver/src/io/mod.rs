//! Files: models and bases in MPS format, and answers in JSON.
//!
//! ```
//! let text = "ROWS\n N cost\n G need\nCOLUMNS\n x cost 2 need 1\nRHS\n rhs need 4\nENDATA\n";
//! let read = etalu::io::read_model_from(text.as_bytes(), "example")?;
//! assert_eq!(read.model.column_names().collect::<Vec<_>>(), ["x"]);
//! assert!(read.warnings.is_empty());
//! # Ok::<(), etalu::io::ReadError>(())
//! ```

mod basis;
mod error;
mod fields;
mod lines;
mod mps;
mod name_table;
mod number;
mod report;
mod source;
mod text;
mod warning;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub use basis::write_basis;
pub use error::{ReadError, ReadErrorKind};
#[doc(hidden)]
pub use mps::write_mps;
pub use report::Report;
pub use warning::Warning;

use crate::model::{Basis, Model};
use error::{Cause, Fault};
use lines::Lines;

/// A model, with what its reader has to say about the file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ReadModel {
    /// The model in the file.
    pub model: Model,
    /// Where the model may differ from what the file's author meant, one for each kind of doubt.
    pub warnings: Vec<Warning>,
}

/// Reads a model in fixed or free MPS format, plain or gzipped. The content tells which.
///
/// # Errors
/// If the file cannot be read, is malformed or cut short, or holds more than a linear program.
pub fn read_model(path: impl AsRef<Path>) -> Result<ReadModel, ReadError> {
    let (file, name) = open(path.as_ref())?;
    read_model_from(file, &name)
}

/// Reads a model from `source`, which needs no buffer. Messages call the source `name`.
///
/// # Errors
/// As for [`read_model`].
pub fn read_model_from(mut source: impl Read, name: &str) -> Result<ReadModel, ReadError> {
    Lines::new(&mut source).and_then(mps::read).map_err(|fault| fault.in_file(name))
}

/// Reads a basis of `model` in MPS basis format, plain or gzipped.
///
/// # Errors
/// If the file cannot be read, is malformed or cut short, or has a name that the model lacks.
pub fn read_basis(path: impl AsRef<Path>, model: &Model) -> Result<Basis, ReadError> {
    let (file, name) = open(path.as_ref())?;
    read_basis_from(file, &name, model)
}

/// Reads a basis of `model` from `source`, which needs no buffer. Messages call the source `name`.
///
/// # Errors
/// As for [`read_basis`].
pub fn read_basis_from(mut source: impl Read, name: &str, model: &Model) -> Result<Basis, ReadError> {
    Lines::new(&mut source).and_then(|lines| basis::read(lines, model)).map_err(|fault| fault.in_file(name))
}

fn open(path: &Path) -> Result<(File, String), ReadError> {
    let name = path.display().to_string();
    match File::open(path) {
        Ok(file) => Ok((file, name)),
        Err(error) => Err(Fault::from(Cause::Io(error)).in_file(&name)),
    }
}
