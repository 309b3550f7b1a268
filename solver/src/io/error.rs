//! Why a file was refused, and where.

use std::{fmt, io};

use super::limits::{LONGEST_LINE, LONGEST_NAME, MOST_ITEMS};
use super::text::excerpt;
use crate::model::ModelError;

/// A file that could not be read. Its message gives the file, the line, the cause and the line's text.
#[derive(Debug, thiserror::Error)]
pub struct ReadError {
    file: String,
    fault: Fault,
}

/// The broad reason for a [`ReadError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReadErrorKind {
    /// The operating system, or the source given, failed to deliver the bytes.
    Io(io::ErrorKind),
    /// The content breaks the rules of its format, or is cut short.
    Malformed,
    /// The content is in a format that is not read, or describes more than a linear program.
    Unsupported,
    /// The content exceeds a limit of the reader or the solver.
    TooLarge,
}

impl ReadError {
    /// The file's path, or the name given to the source.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The number of the offending line, from 1, if one line is to blame.
    pub fn line(&self) -> Option<u64> {
        self.fault.0.line
    }

    /// The broad reason.
    pub fn kind(&self) -> ReadErrorKind {
        match &self.fault.0.cause {
            Cause::Io(error) => ReadErrorKind::Io(error.kind()),
            Cause::UnsupportedContainer(_)
            | Cause::LpSolveFormat
            | Cause::UnsupportedFeature { .. }
            | Cause::SeveralObjectives
            | Cause::UnsupportedLayout(_) => ReadErrorKind::Unsupported,
            Cause::LongLine
            | Cause::LongName
            | Cause::TooMany(_)
            | Cause::Model(ModelError::TooLarge { .. }) => ReadErrorKind::TooLarge,
            #[cfg(feature = "exact")]
            Cause::LargeExponent(_) => ReadErrorKind::TooLarge,
            _ => ReadErrorKind::Malformed,
        }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Located { cause, line, text } = &*self.fault.0;
        match line {
            Some(line) => write!(formatter, "{}, line {line}: {cause}", self.file)?,
            None => write!(formatter, "{}: {cause}", self.file)?,
        }
        if text.is_empty() { Ok(()) } else { write!(formatter, "\n  | {text}") }
    }
}

/// An error that does not know its file yet. Boxed, so that the results on the hot path stay small.
#[derive(Debug)]
pub(super) struct Fault(Box<Located>);

#[derive(Debug)]
struct Located {
    cause: Cause,
    line: Option<u64>,
    text: String,
}

impl Fault {
    pub fn cause(&self) -> &Cause {
        &self.0.cause
    }

    /// Of two failed readings of a line, the first with the right number of fields is the likely one.
    pub fn or_more_telling(self, later: Self) -> Self {
        if matches!(self.cause(), Cause::WrongFields(_)) { later } else { self }
    }

    pub fn in_file(self, file: &str) -> ReadError {
        ReadError { file: file.to_owned(), fault: self }
    }

    pub fn at(mut self, line: u64, text: &[u8]) -> Self {
        self.0.line = Some(line);
        self.0.text = excerpt(text.trim_ascii_end());
        self
    }
}

impl From<Cause> for Fault {
    #[cold]
    fn from(cause: Cause) -> Self {
        Self(Box::new(Located { cause, line: None, text: String::new() }))
    }
}

#[derive(Debug, thiserror::Error)]
pub(super) enum Cause {
    #[error("{0}")]
    Io(io::Error),
    #[error("{0}")]
    Undecodable(String),
    #[error("this is {0}; unpack or convert it, as only UTF-8, UTF-16 and Windows-1252 text is read")]
    UnsupportedContainer(&'static str),
    #[error("found a zero byte: the file is damaged, or is not text")]
    ZeroByte,
    #[error("the line has a no-break space, which does not separate fields; use ordinary blanks")]
    NoBreakSpace,
    #[error("the line is longer than {LONGEST_LINE} bytes")]
    LongLine,
    #[error("a name or number is longer than {LONGEST_NAME} bytes")]
    LongName,
    #[error("more than {MOST_ITEMS} {0}")]
    TooMany(&'static str),
    #[error("the file is empty, or holds only comments")]
    Empty,
    #[error("the file ends without {0}, so it may have been cut short")]
    MissingEnd(&'static str),
    #[error("this is not a model: expected NAME or ROWS (MPS format), or Minimize or Maximize (LP format)")]
    NotAModel,
    #[error("this looks like lp_solve's format; CPLEX LP format is expected, with no `;` and no `max:`")]
    LpSolveFormat,
    #[error("`{found}` cannot be a name: {why}")]
    NotAName { found: String, why: &'static str },
    #[error("`{0}` is both a keyword and a column; indent it if the column is meant, or else rename that")]
    KeywordOrColumn(String),
    #[error("{keyword} describes {feature}; only linear programs are solved")]
    UnsupportedFeature { keyword: String, feature: &'static str },
    #[error("several objectives are not supported; write the model with one, or with their weighted sum")]
    SeveralObjectives,
    #[error("`{0}` is neither a section nor a whole record")]
    UnknownSection(String),
    #[error("{section} is out of place: {rule}")]
    MisplacedSection { section: String, rule: &'static str },
    #[error("expected {0}")]
    WrongFields(&'static str),
    #[error("expected {expected}, found `{found}`")]
    WrongWord { expected: &'static str, found: String },
    #[error("`{0}` is not a number")]
    NotANumber(String),
    #[error("`{0}` is not a number: write a decimal point and no thousands separator")]
    CommaInNumber(String),
    #[cfg(feature = "exact")]
    #[error("`{0}` has an exponent beyond ±10000, which is too large to be taken exactly")]
    LargeExponent(String),
    #[error("{what} cannot be {value:e}")]
    MisplacedInfinity { what: &'static str, value: f64 },
    #[error("row `{0}` is not declared in ROWS")]
    UnknownRow(String),
    #[error("column `{0}` is not declared in COLUMNS")]
    UnknownColumn(String),
    #[error("OBJNAME names `{0}`, which is not an N row")]
    UnknownObjective(String),
    #[error("row `{0}` is declared twice")]
    RepeatedRow(String),
    #[error("column `{column}` has a second entry in row `{row}`")]
    RepeatedEntry { column: String, row: String },
    #[error("row `{row}` has a second {what}")]
    RepeatedValue { row: String, what: &'static str },
    #[error("the model has no {what} `{name}`")]
    NotInModel { what: &'static str, name: String },
    #[error("the model has more than one {what} that `{name}` could stand for")]
    SharedName { what: &'static str, name: String },
    #[error("this is no solution file for the model: {0}")]
    UnusableSolution(String),
    #[error(
        "this is {0}, which is not read; those that are read are etalu's JSON, CPLEX's XML, \
         and the plain lists of MIPLIB, Gurobi, SCIP, HiGHS and Clp"
    )]
    UnsupportedLayout(&'static str),
    #[error("{0}")]
    Model(ModelError),
}

impl Cause {
    pub fn infinite_right_hand_side(value: f64) -> Self {
        Self::MisplacedInfinity { what: "this row's right-hand side is infinite from 1e20 on, and so", value }
    }

    /// Whether splitting the line into fields in another way could cure this.
    /// A record that fails for such a cause must have changed nothing.
    pub fn may_be_misreading(&self) -> bool {
        matches!(
            self,
            Self::WrongFields(_)
                | Self::NotANumber(_)
                | Self::CommaInNumber(_)
                | Self::UnknownRow(_)
                | Self::UnknownColumn(_)
                | Self::NotInModel { .. }
                | Self::SharedName { .. }
        )
    }
}
