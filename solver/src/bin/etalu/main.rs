//! The `etalu` command: parses its arguments, calls the library and prints.

mod arguments;
mod console;
mod exit;
mod interrupt;
mod log;
mod output;
mod solve;

use std::process::ExitCode;

use clap::Parser;

use arguments::{Arguments, Command};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let Command::Solve(arguments) = Arguments::parse().command;
    let exit = solve::run(&arguments).unwrap_or_else(|failure| {
        console::complain("error", &failure);
        failure.exit()
    });
    ExitCode::from(exit as u8)
}
