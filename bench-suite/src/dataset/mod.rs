//! Where the models of a run come from.

mod download;
mod manifest;
mod permute;
mod suite;

pub use download::{Fetched, fetch};
pub use manifest::{PublicEntry, public_entries};
pub use suite::{Instance, Reference, Source, default_data_folder, resolve};
