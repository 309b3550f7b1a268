//! Reading and writing files.

mod cases;
mod files;
mod lp;
mod mps;
mod mutation;
mod reforms;
mod writing;

use std::path::PathBuf;

use etalu::Model;
use etalu::io::{ReadModel, read_model, read_model_from};

#[track_caller]
fn read(text: &str) -> ReadModel {
    read_model_from(text.as_bytes(), "test").unwrap_or_else(|error| panic!("{error}\n{text}"))
}

fn messages(read: &ReadModel) -> Vec<String> {
    read.warnings.iter().map(ToString::to_string).collect()
}

fn case_folder() -> PathBuf {
    concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases").into()
}

fn readable_cases() -> Vec<Model> {
    let files = std::fs::read_dir(case_folder()).unwrap();
    let models: Vec<_> =
        files.filter_map(|file| Some(read_model(file.unwrap().path()).ok()?.model)).collect();
    assert!(models.len() > 40);
    models
}
