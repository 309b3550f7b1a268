//! `etalu info`: what kind of model a file holds.

pub mod facts;
mod pattern;

use clap::{Args, ValueHint};

use self::facts::Facts;
use self::pattern::Pattern;
use crate::command::console;
use crate::command::ending::{Svg, Typed, typed};
use crate::command::exit::{Exit, Failure};
use crate::command::input::ModelArguments;
use crate::command::output::OutputSet;

const EXAMPLES: &str = "\
Examples:
  etalu info model.mps.gz
  etalu info model.lp --pattern
  etalu info model.mps --json --plot matrix.svg";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct InfoArguments {
    #[command(flatten)]
    input: ModelArguments,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Draw the sparsity pattern in the terminal
    #[arg(long, conflicts_with = "json")]
    pattern: bool,
    /// Draw the sparsity pattern into this .svg file
    #[arg(long, value_name = "PATH", value_hint = ValueHint::FilePath, value_parser = typed::<Svg>())]
    plot: Option<Typed<Svg>>,
}

pub fn run(arguments: &InfoArguments) -> Result<Exit, Failure> {
    let plot = OutputSet::beside(&arguments.input.file).prepare_typed("--plot", arguments.plot.as_ref())?;
    let input = arguments.input.read()?;
    let facts = Facts::of(&input.model, &input.warnings);
    if let Some((file, Svg)) = plot {
        file.write(|sink| sink.write_all(Pattern::svg(&input.model).as_bytes()))?;
    }
    match (arguments.json, arguments.pattern) {
        (true, _) => console::print_json(&facts)?,
        (false, true) => console::print(format_args!("{facts}\n{}", Pattern::braille(&input.model)))?,
        (false, false) => console::print(facts)?,
    }
    Ok(Exit::Success)
}
