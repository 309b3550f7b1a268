//! The `etalu` program. The Python package carries the same `command`.

mod command;

use std::process::ExitCode;

#[global_allocator]
static ALLOCATOR: etalu::internals::Allocator = etalu::internals::Allocator;

fn main() -> ExitCode {
    ExitCode::from(command::run(std::env::args_os()))
}
