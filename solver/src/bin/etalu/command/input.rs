//! The model that a subcommand works on.

use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::{Args, ValueHint};
use etalu::io::{Precision, ReadModel, Warning, open, read_model_with};
use etalu::{Model, Sense};

use crate::command::console::{self, STANDARD_INPUT};
use crate::command::exit::Failure;

#[derive(Args)]
pub struct ModelArguments {
    /// The model in MPS or LP format, plain or compressed; `-` for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,

    /// Maximise the objective, whatever the file says
    #[arg(long, conflicts_with = "minimize")]
    maximize: bool,
    /// Minimise the objective, whatever the file says
    #[arg(long)]
    minimize: bool,
}

pub struct Input {
    pub model: Model,
    pub warnings: Vec<Warning>,
    /// What messages call the file.
    pub source: String,
    pub read_time: Duration,
}

impl ModelArguments {
    /// Reads the model, gives it the sense asked for, and prints the warnings.
    pub fn read(&self) -> Result<Input, Failure> {
        self.read_with(Precision::Double)
    }

    pub fn read_with(&self, precision: Precision) -> Result<Input, Failure> {
        let start = Instant::now();
        let (ReadModel { mut model, mut warnings, .. }, source) = if self.file == Path::new("-") {
            (read_model_with(io::stdin().lock(), STANDARD_INPUT, precision)?, STANDARD_INPUT.to_owned())
        } else {
            let (file, name) = open(&self.file)?;
            (read_model_with(file, &name, precision)?, name)
        };
        let read_time = start.elapsed();
        if let Some(sense) =
            self.maximize.then_some(Sense::Maximize).or(self.minimize.then_some(Sense::Minimize))
        {
            model.set_sense(sense);
            warnings.retain(|warning| !warning.concerns_sense());
        }
        console::warn(&source, &warnings);
        Ok(Input { model, warnings, source, read_time })
    }
}
