//! What can be wrong with a model, a basis, or a request for an analysis.

use super::Status;

/// Data that does not describe a linear program, or does not fit the one at hand.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ModelError {
    /// A list is longer or shorter than the model needs.
    #[error("{what}: expected {expected}, found {found}")]
    WrongLength {
        /// The list.
        what: &'static str,
        /// The length that the model needs.
        expected: usize,
        /// The length given.
        found: usize,
    },
    /// A NaN, or an infinity where it has no meaning.
    #[error("{what} {index} cannot be {value}")]
    BadNumber {
        /// The kind of number.
        what: &'static str,
        /// Its place among the numbers of that kind, from 0.
        index: usize,
        /// The number given.
        value: f64,
    },
    /// A handle belongs to another model, or its row or column has been removed.
    #[error("this {what} is not in the model: it belongs to another, or has been removed")]
    UnknownHandle {
        /// `row` or `column`.
        what: &'static str,
    },
    /// A [`Tolerance`](crate::Tolerance) is out of range.
    #[error("a tolerance must be a number from 1e-10 to 1e-2")]
    BadTolerance,
    /// A text is not what a model's `Decimals` print as.
    #[error("the text does not describe a model's decimals")]
    BadDecimals,
    /// The model exceeds the solver's index range.
    #[error("the model has more than {limit} nonzeros, or rows and columns together")]
    TooLarge {
        /// The most that is supported.
        limit: usize,
    },
}

impl ModelError {
    pub(crate) fn expect_length(what: &'static str, found: usize, expected: usize) -> Result<(), Self> {
        if found == expected { Ok(()) } else { Err(Self::WrongLength { what, expected, found }) }
    }
}

/// Why there is no [`Ranging`](crate::Ranging) or [`Conflict`](crate::Conflict).
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum AnalysisError {
    /// The solve ended in another way than the analysis needs.
    #[error("the status is {found}, not {needed}")]
    WrongStatus {
        /// The status that the analysis starts from.
        needed: Status,
        /// The solution's.
        found: Status,
    },
    /// The solution is of another model, or of this one before a change.
    #[error("the solution does not hold for this model")]
    OtherModel,
    /// The optimum is not a basic one.
    #[error("the optimum has no basis, as crossover was off")]
    NoBasis,
    /// The time limit or the callback stopped the analysis.
    #[error("the analysis was stopped: {0}")]
    Stopped(Status),
}

/// Why [`Options::set`](crate::Options::set) was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum OptionError {
    /// No option has the name. It lists those that there are.
    #[error("the options are {0}")]
    UnknownName(String),
    /// The option cannot have the value, for this reason.
    #[error("{0}")]
    BadValue(String),
}
