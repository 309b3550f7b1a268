//! Printing that survives a closed pipe, where `println!` would panic.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};

use crate::exit::Failure;

/// Prints a warning or an error. If standard error fails, there is nowhere left to say so.
pub fn complain(label: &str, message: &impl Display) {
    let _ = writeln!(io::stderr(), "{label}: {message}");
}

/// Judges a write to `target`. A reader that has left, as `head` does, has all that it wanted.
pub fn delivered(result: io::Result<()>, target: impl Display) -> Result<(), Failure> {
    match result {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::Write { target: target.to_string(), error })
        }
        _ => Ok(()),
    }
}
