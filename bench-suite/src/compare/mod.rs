//! Pivot counts and times of several solvers or runs, side by side.

mod peers;
mod series;
mod statistics;
mod summary;
mod table;

pub use series::{Cell, Comparison, InstanceId, Metric, Series};
pub use statistics::shifted_mean;
pub use summary::summarise;
pub use table::{Format, Table, number};
