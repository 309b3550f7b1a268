//! Printing that survives a closed pipe, where `println!` would panic.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};

use etalu::io::Warning;

use crate::command::exit::Failure;

pub const STANDARD_INPUT: &str = "standard input";
pub const STANDARD_OUTPUT: &str = "standard output";

/// Prints `text` and a line break.
pub fn print(text: impl Display) -> Result<(), Failure> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    delivered(writeln!(out, "{text}").and_then(|()| out.flush()), STANDARD_OUTPUT)
}

pub fn print_json(value: &impl serde::Serialize) -> Result<(), Failure> {
    match serde_json::to_string(value) {
        Ok(text) => print(text),
        Err(error) => delivered(Err(error.into()), STANDARD_OUTPUT),
    }
}

/// Prints the warnings about one file.
pub fn warn(file: impl Display, warnings: &[Warning]) {
    warnings.iter().for_each(|warning| complain("warning", &format_args!("{file}: {warning}")));
}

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
