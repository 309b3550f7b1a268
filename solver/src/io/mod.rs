//! Files: models in MPS and LP format, bases, and answers.
//!
//! | File | Read | Write |
//! |---|---|---|
//! | Model | [`read_model`] | [`write_model`] |
//! | Basis | [`read_basis`] | [`write_basis`] |
//! | Solution | [`read_solution`] | [`Report`] |
//!
//! ```
//! let text = "ROWS\n N cost\n G need\nCOLUMNS\n x cost 2 need 1\nRHS\n rhs need 4\nENDATA\n";
//! let read = etalu::io::read_model_from(text.as_bytes(), "example")?;
//! assert_eq!(read.model.column_names().collect::<Vec<_>>(), ["x"]);
//! assert!(read.warnings.is_empty());
//! # Ok::<(), etalu::io::ReadError>(())
//! ```

mod answer;
mod basis;
mod buffer;
mod compression;
mod directory;
mod error;
mod fields;
mod growth;
mod helper_columns;
mod limits;
mod lines;
mod lp;
mod masks;
mod members;
mod mps;
mod name_table;
mod number;
mod numerals;
mod peers;
#[cfg(feature = "exact")]
mod proxies;
mod relation;
mod source;
mod spelling;
mod text;
mod warning;
#[cfg(feature = "zstd")]
mod zstd_window;

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

pub use answer::{ReadSolution, Report};
#[doc(hidden)]
pub use answer::{Seconds, Summary};
pub use basis::write_basis;
#[doc(hidden)]
pub use compression::Compression;
pub use error::{ReadError, ReadErrorKind};
#[doc(hidden)]
pub use numerals::Precision;
pub use warning::Warning;

use crate::model::{Basis, Model};
use error::{Cause, Fault};
use lines::Lines;
use numerals::Numerals;
use warning::Warnings;

/// A format in which a model can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum ModelFormat {
    /// Free MPS.
    Mps,
    /// CPLEX LP.
    Lp,
}

/// A model, with what its reader has to say about the file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ReadModel {
    /// The model in the file.
    pub model: Model,
    /// Where the model may differ from what the file's author meant, one for each kind of doubt.
    pub warnings: Vec<Warning>,
}

/// Reads a model in MPS or LP format, plain or compressed with gzip, bzip2 or zstd. The content tells which.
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
pub fn read_model_from(source: impl Read, name: &str) -> Result<ReadModel, ReadError> {
    read_model_with(source, name, Precision::Double)
}

/// Reads a model for an [exact solve](crate::Options::exact), with each number as the decimal that `source` writes.
///
/// ```
/// use etalu::{Options, Solver, io::read_exact_model_from};
///
/// let text = "Minimize\n x\nSubject To\n x >= 0.10000000000000000001\nEnd";
/// let mut options = Options::default();
/// options.set("exact", "on")?;
/// let solution = Solver::new(read_exact_model_from(text.as_bytes(), "example")?.model, options).solve();
/// let objective = solution.exact().and_then(|exact| exact.objective()).map(ToString::to_string);
/// assert_eq!(objective.as_deref(), Some("10000000000000000001/100000000000000000000"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for [`read_model`], and if a number's exponent is beyond ±10,000.
#[cfg(feature = "exact")]
pub fn read_exact_model_from(source: impl Read, name: &str) -> Result<ReadModel, ReadError> {
    read_model_with(source, name, Precision::Exact)
}

#[doc(hidden)]
pub fn read_model_with(
    mut source: impl Read,
    name: &str,
    precision: Precision,
) -> Result<ReadModel, ReadError> {
    let read = Lines::new(&mut source).and_then(|mut lines| {
        if lp::opens_file(lines.opening()?) {
            lp::read(lines.into_cursor(), Numerals::new(precision))
        } else {
            mps::read(lines, Numerals::new(precision))
        }
    });
    read.map_err(|fault| fault.in_file(name))
}

/// Writes `model` with numbers that read back exactly. `sink` needs no buffer.
///
/// The warnings tell of names that had to be changed, of MPS ranges that had to be rounded, and of
/// solvers that would read the file in another way.
///
/// ```
/// use etalu::io::{ModelFormat, read_model_from, write_model};
///
/// let model = read_model_from("Maximize\n 3 x\nSubject To\n cap: x <= 4\nEnd".as_bytes(), "example")?.model;
/// let mut text = Vec::new();
/// write_model(&model, ModelFormat::Mps, &mut text)?;
/// assert!(String::from_utf8(text)?.contains(" x cap 1"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If `sink` fails, or the format is MPS and a row's bounds cross.
pub fn write_model(model: &Model, format: ModelFormat, sink: impl Write) -> io::Result<Vec<Warning>> {
    let (mut out, mut warnings) = (BufWriter::new(sink), Warnings::default());
    match format {
        ModelFormat::Mps => mps::write(model, &mut out, &mut warnings)?,
        ModelFormat::Lp => lp::write(model, &mut out, &mut warnings)?,
    }
    peers::warn_of_other_readings(model, format, &mut warnings);
    out.flush().map(|()| warnings.into_vec())
}

#[doc(hidden)]
pub fn write_mps(model: &Model, sink: impl Write) -> io::Result<()> {
    write_model(model, ModelFormat::Mps, sink).map(drop)
}

/// Reads a basis of `model` in MPS basis format, plain or compressed.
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

/// Reads a solution of `model`: etalu's JSON, or the values in the file of Gurobi, CPLEX, SCIP, HiGHS or Clp.
///
/// # Errors
/// If the file cannot be read, is in another layout, or is for another model.
pub fn read_solution(path: impl AsRef<Path>, model: &Model) -> Result<ReadSolution, ReadError> {
    let (file, name) = open(path.as_ref())?;
    read_solution_from(file, &name, model)
}

/// Reads a solution of `model` from `source`, which needs no buffer. Messages call the source `name`.
///
/// ```
/// use etalu::io::{read_model_from, read_solution_from};
///
/// let model = read_model_from("Maximize\n 3 x\nSubject To\n cap: x <= 4\nEnd".as_bytes(), "model")?.model;
/// let read = read_solution_from("=obj= 15\nx 5\n".as_bytes(), "answer", &model)?;
/// let verification = model.verify(&read.certificate, &etalu::Options::default())?;
/// assert!(!verification.holds() && verification.describe(&model).contains("row cap"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for [`read_solution`].
pub fn read_solution_from(
    mut source: impl Read,
    name: &str,
    model: &Model,
) -> Result<ReadSolution, ReadError> {
    Lines::new(&mut source).and_then(|lines| answer::read(lines, model)).map_err(|fault| fault.in_file(name))
}

/// The bytes of a file, without any compression that its first bytes show.
#[doc(hidden)]
pub fn open_decompressed(path: &Path) -> Result<impl Read + use<>, ReadError> {
    let (file, name) = open(path)?;
    source::decompressed(Box::new(file)).map_err(|fault| fault.in_file(&name))
}

#[doc(hidden)]
pub fn open(path: &Path) -> Result<(File, String), ReadError> {
    let name = path.display().to_string();
    match File::open(path) {
        Ok(file) => Ok((file, name)),
        Err(error) => Err(Fault::from(Cause::Io(error)).in_file(&name)),
    }
}
