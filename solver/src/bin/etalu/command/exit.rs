//! The ways in which the command ends.

use std::io;

use etalu::Status;
use etalu::io::ReadError;

/// The exit statuses, on which scripts rely.
#[derive(Clone, Copy)]
pub enum Exit {
    /// For a solve, a proven answer.
    Success = 0,
    BadFile = 1,
    /// Also what clap exits with.
    Usage = 2,
    Stopped = 3,
    /// A numerical failure, or a solution file that fails its check.
    Unproven = 4,
}

impl From<Status> for Exit {
    fn from(status: Status) -> Self {
        match status {
            Status::Optimal | Status::Infeasible | Status::Unbounded => Self::Success,
            Status::TimeLimit | Status::IterationLimit | Status::Interrupted => Self::Stopped,
            _ => Self::Unproven,
        }
    }
}

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error(transparent)]
    Model(#[from] etalu::ModelError),
    #[error(transparent)]
    TooLarge(#[from] etalu::textbook::TooLarge),
    #[error("cannot write {target}: {error}")]
    Write { target: String, error: io::Error },
    #[error("{0}")]
    Usage(String),
}

impl Failure {
    pub fn exit(&self) -> Exit {
        match self {
            Self::Read(_) | Self::Model(_) | Self::TooLarge(_) | Self::Write { .. } => Exit::BadFile,
            Self::Usage(_) => Exit::Usage,
        }
    }
}
