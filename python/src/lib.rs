//! `etalu._native`: the library's public API, in plain Python types.
//!
//! The classes that users see are in Python, in `python/etalu`. They convert the arguments, so these take few forms.

// A wheel cannot hold both a module and a program from one build, so the module carries the command.
#[path = "../../solver/src/bin/etalu/command/mod.rs"]
mod command;

mod arrays;
mod files;
mod listener;
mod model;
mod session;
mod solution;

use std::ffi::OsString;
use std::fmt::Display;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

#[global_allocator]
static ALLOCATOR: etalu::internals::HugePages = etalu::internals::HugePages;

/// What the library refuses is a bad value.
fn value_error(error: impl Display) -> PyErr {
    PyValueError::new_err(error.to_string())
}

/// Runs the `etalu` command and returns its exit status. It takes over Ctrl-C, and may end the process.
#[pyfunction]
fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| command::run(arguments))
}

/// Raises if a solve would refuse this option.
#[pyfunction]
fn check_option(name: &str, value: String) -> PyResult<()> {
    session::options(vec![(name.to_owned(), value)]).map(drop)
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("NotCanonical", module.py().get_type::<arrays::NotCanonical>())?;
    module.add_class::<model::Model>()?;
    module.add_class::<solution::Solution>()?;
    module.add_function(wrap_pyfunction!(check_option, module)?)?;
    module.add_function(wrap_pyfunction!(run_command, module)?)
}
