//! Where the models of a run come from.

mod backoff;
mod download;
mod manifest;
mod permute;
mod suite;

pub use backoff::Busy;
pub use download::{Fetched, fetch};
pub use manifest::{PublicEntry, public_entries};
pub use suite::{Instance, Reference, Source, default_data_folder, resolve};
