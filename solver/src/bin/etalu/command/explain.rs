//! `etalu explain`: the simplex method step by step, in exact fractions.

use clap::{Args, ValueHint};
use etalu::io::Precision;
use etalu::textbook::{self, Format, Rule, Settings, Start, Trace, View};

use crate::command::console;
use crate::command::ending::{self, Svg, Typed, typed};
use crate::command::exit::{Exit, Failure};
use crate::command::input::ModelArguments;
use crate::command::output::OutputSet;

const EXAMPLES: &str = "\
Examples:
  etalu explain model.lp
  etalu explain model.lp --rule bland --start big-m --view dictionary
  etalu explain model.lp --compare
  etalu explain model.lp --output steps.html --plot region.svg";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct ExplainArguments {
    #[command(flatten)]
    input: ModelArguments,
    /// How the entering variable is chosen; ties go to the lowest index
    #[arg(long, value_enum, default_value_t)]
    rule: Rule,
    /// How a first feasible basis is found
    #[arg(long, value_enum, default_value_t)]
    start: Start,
    /// The seed of the random rule
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// How each basis is shown; several may be given, with commas
    #[arg(long, value_enum, value_delimiter = ',', default_value = "tableau")]
    view: Vec<View>,
    /// Print only the number of pivots that each rule takes
    #[arg(long, conflicts_with_all = ["rule", "view", "plot"])]
    compare: bool,

    /// The format [default: text, or by the ending of --output]
    #[arg(long, value_enum, help_heading = "Output")]
    format: Option<Format>,
    /// The same as --format json
    #[arg(long, conflicts_with = "format", help_heading = "Output")]
    json: bool,
    /// Write to this file, which ends in .txt, .md, .tex, .html or .json unless a format is given
    #[arg(long, short, value_name = "PATH", value_hint = ValueHint::FilePath, help_heading = "Output")]
    output: Option<std::path::PathBuf>,
    /// Draw the region and the path of a model with two or three variables into this .svg file
    #[arg(long, value_name = "PATH", help_heading = "Output")]
    #[arg(value_parser = typed::<Svg>(), value_hint = ValueHint::FilePath)]
    plot: Option<Typed<Svg>>,
}

impl ending::Format for Format {
    const ENDINGS: &[(&str, Self)] = &[
        ("txt", Self::Text),
        ("md", Self::Markdown),
        ("tex", Self::Latex),
        ("html", Self::Html),
        ("json", Self::Json),
    ];
}

pub fn run(arguments: &ExplainArguments) -> Result<Exit, Failure> {
    let format = match (arguments.format.or(arguments.json.then_some(Format::Json)), &arguments.output) {
        (None, Some(path)) => ending::Format::required_of(path)?,
        (given, _) => given.unwrap_or_default(),
    };
    let mut outputs = OutputSet::beside(&arguments.input.file);
    let output = arguments.output.as_ref().map(|path| outputs.prepare("--output", path)).transpose()?;
    let plot = outputs.prepare_typed("--plot", arguments.plot.as_ref())?;
    let model = arguments.input.read_with(Precision::Exact)?.model;
    let settings = Settings { rule: arguments.rule, start: arguments.start, seed: arguments.seed };

    let text = if arguments.compare {
        textbook::comparison(&model, settings, format)?
    } else {
        let trace = Trace::new(&model, settings)?;
        if let Some((file, Svg)) = plot {
            let picture = textbook::picture(&model, &trace).ok_or_else(|| {
                Failure::Usage(format!(
                    "--plot needs two or three variables, and the model has {}",
                    model.column_count()
                ))
            })?;
            file.write(|sink| sink.write_all(picture.as_bytes()))?;
        }
        textbook::explanation(&model, &trace, &arguments.view, format)
    };
    match output {
        Some(file) => file.write(|sink| sink.write_all(text.as_bytes()))?,
        None => console::print(text.trim_end())?,
    }
    Ok(Exit::Success)
}
