//! The `etalu` command: parses its arguments, calls the library and prints.

mod console;
mod convert;
mod ending;
mod exit;
mod explain;
mod info;
mod input;
mod interrupt;
mod output;
mod solve;
mod table;
mod verify;

use std::ffi::OsString;

use clap::{CommandFactory, Parser};
use clap_complete::Shell;

use exit::{Exit, Failure};

const EXAMPLES: &str = "\
Examples:
  etalu solve model.mps.gz --solution answer.json
  etalu verify model.mps.gz answer.json
  etalu info model.lp --pattern
  etalu convert model.mps model.lp
  etalu explain small.lp --output steps.html

`etalu help COMMAND` has more.";

const COMPLETION_EXAMPLES: &str = "\
Examples:
  etalu completions bash > ~/.local/share/bash-completion/completions/etalu
  etalu completions zsh > ~/.zfunc/_etalu
  etalu completions fish > ~/.config/fish/completions/etalu.fish";

/// A sparse revised-simplex solver for linear programs
#[derive(Parser)]
#[command(name = "etalu", version, after_help = EXAMPLES)]
enum Command {
    /// Solve a linear program
    Solve(solve::SolveArguments),
    /// Check a solution file against its model
    Verify(verify::VerifyArguments),
    /// Describe a model: its size, its kinds of rows and bounds, and its scaling
    Info(info::InfoArguments),
    /// Write a model in another format, or its presolved, dual or standard form
    Convert(convert::ConvertArguments),
    /// Show the simplex method on a small model, step by step in exact fractions
    Explain(explain::ExplainArguments),
    /// Print a script that completes etalu's arguments in a shell
    #[command(after_help = COMPLETION_EXAMPLES)]
    Completions {
        /// The shell
        shell: Shell,
    },
}

/// Returns the exit status. The first of the `arguments` is the program's name.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let command = Command::parse_from(arguments);
    interrupt::install_handler();
    let outcome = match command {
        Command::Solve(arguments) => solve::run(&arguments),
        Command::Verify(arguments) => verify::run(&arguments),
        Command::Info(arguments) => info::run(&arguments),
        Command::Convert(arguments) => convert::run(&arguments),
        Command::Explain(arguments) => explain::run(&arguments),
        Command::Completions { shell } => print_completions(shell),
    };
    let exit = outcome.unwrap_or_else(|failure| {
        console::complain("error", &failure);
        failure.exit()
    });
    exit as u8
}

fn print_completions(shell: Shell) -> Result<Exit, Failure> {
    // The generator panics if its sink fails, as a closed pipe does.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "etalu", &mut script);
    console::print(String::from_utf8_lossy(&script).trim_end()).map(|()| Exit::Success)
}
