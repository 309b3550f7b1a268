//! Solving suites with several solvers, each solve in a process of its own.

mod campaign;
mod configuration;
mod contender;
mod peer;
mod process;
mod warm;
mod worker;

pub use campaign::{Campaign, Shard};
pub use configuration::Configuration;
pub use contender::Contender;
pub use peer::Peer;
pub use process::measure;
pub use warm::{WarmSolve, WarmTrial};
pub use worker::solve_and_report;
