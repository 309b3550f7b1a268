//! `etalu-bench`: compares pivot rules and solvers, and guards against slowdowns.

mod analyse;
mod data;
mod gate;
mod progress;
mod run;
mod warm;

use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use anyhow::Result;
use clap::{Parser, Subcommand};

#[global_allocator]
static ALLOCATOR: etalu::internals::Allocator = etalu::internals::Allocator;

const EXAMPLES: &str = "\
Examples:
  etalu-bench run generated --config pricing=steepest-edge,devex,dantzig -o pricing.json
  etalu-bench download netlib
  etalu-bench run netlib --peers highs,clp --repeat 3 -o peers.json
  etalu-bench compare before.json after.json
  etalu-bench report peers.json -o report.html

Exit status:
  0  done
  1  an error, such as a file that cannot be read
  2  wrong usage
  3  the gate failed, or etalu gave a wrong answer or none";

/// Compares pivot rules and LP solvers, and guards against slowdowns
#[derive(Parser)]
#[command(name = "etalu-bench", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Download public suites and check them
    Download(data::Download),
    /// Write a seeded model as MPS
    Generate(data::Generate),
    /// Solve suites with configurations of etalu and with other solvers
    Run(run::Run),
    /// Solve again after a bound has cut off each optimum
    Warm(warm::Warm),
    /// Join the result files of shards
    Merge(run::Merge),
    /// Print pivots and times side by side
    Compare(analyse::Compare),
    /// Write an HTML page with profiles, a scatter, a table and the trend
    Report(analyse::Report),
    /// Hold this build's counts against the baseline
    Gate(gate::Gate),
    #[command(hide = true)]
    Worker(run::Worker),
}

/// How a command that ran to its end came out.
enum Finding {
    Fine,
    Faulty,
}

fn main() -> ExitCode {
    let finding = match Arguments::parse().command {
        Command::Download(command) => command.execute(),
        Command::Generate(command) => command.execute(),
        Command::Run(command) => command.execute(),
        Command::Warm(command) => command.execute(),
        Command::Merge(command) => command.execute(),
        Command::Compare(command) => command.execute(),
        Command::Report(command) => command.execute(),
        Command::Gate(command) => command.execute(),
        Command::Worker(command) => command.execute(),
    };
    match finding {
        Ok(Finding::Fine) => ExitCode::SUCCESS,
        Ok(Finding::Faulty) => ExitCode::from(3),
        Err(error) => {
            warn(&format!("error: {error:#}"));
            ExitCode::FAILURE
        }
    }
}

/// Writes to standard output. A reader that has gone away is no error.
fn print(text: &str) -> Result<()> {
    ignore_closed_pipe(std::io::stdout().write_all(text.as_bytes()))
}

fn ignore_closed_pipe(result: std::io::Result<()>) -> Result<()> {
    match result {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

fn warn(line: &str) {
    // If standard error is closed, there is nowhere left to say so.
    let _ = writeln!(std::io::stderr(), "{line}");
}
