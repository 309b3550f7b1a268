//! The harness behind `etalu-bench` and `cargo bench`. Its interface is the command line and the
//! files that it writes; this library is not published and may change freely.

pub mod compare;
pub mod dataset;
pub mod files;
pub mod gate;
pub mod generate;
pub mod report;
pub mod results;
pub mod run;
