//! `etalu convert`: a model in another format or form.

use std::io;
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use etalu::io::{ModelFormat, write_model};

use crate::command::console;
use crate::command::ending::Format;
use crate::command::exit::{Exit, Failure};
use crate::command::input::ModelArguments;
use crate::command::output::OutputSet;

const EXAMPLES: &str = "\
Examples:
  etalu convert model.mps model.lp
  etalu convert model.lp small.mps.zst --presolve
  etalu convert model.mps - --format lp --dual";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct ConvertArguments {
    #[command(flatten)]
    input: ModelArguments,
    /// The file to write, ending in .mps or .lp and then perhaps .gz, .bz2 or .zst; `-` for standard output
    #[arg(value_hint = ValueHint::FilePath)]
    output: PathBuf,

    /// Write this format, whatever the ending
    #[arg(long, value_enum)]
    format: Option<ModelFormat>,
    /// Write what presolve leaves of the model
    #[arg(long, alias = "presolved")]
    presolve: bool,
    /// Write the dual model, after any presolve
    #[arg(long)]
    dual: bool,
    /// Write only equations and non-negative columns, after any other change
    #[arg(long)]
    standard_form: bool,
}

pub fn run(arguments: &ConvertArguments) -> Result<Exit, Failure> {
    let path = &arguments.output;
    let format = arguments.format.map_or_else(|| ModelFormat::required_of(path), Ok)?;
    let mut outputs = OutputSet::beside(&arguments.input.file);
    let file = (path != Path::new("-")).then(|| outputs.prepare("the output", path)).transpose()?;

    let mut model = arguments.input.read()?.model;
    if arguments.presolve {
        model = model.presolved()?;
    }
    if arguments.dual {
        model = model.dual()?;
    }
    if arguments.standard_form {
        model = model.standard_form()?;
    }
    let write = |sink: &mut dyn io::Write| {
        write_model(&model, format, sink).map(|warnings| console::warn(path.display(), &warnings))
    };
    match file {
        Some(file) => file.write(write)?,
        None => console::delivered(write(&mut io::stdout().lock()), console::STANDARD_OUTPUT)?,
    }
    Ok(Exit::Success)
}
