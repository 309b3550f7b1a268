//! `etalu verify`: holds a solution file against its model.

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use etalu::io::{Precision, ReadSolution, open, read_solution_from};
use etalu::text::counted;
use etalu::{Model, Options, Status, Tolerance, Verification};

use crate::command::console;
use crate::command::exit::{Exit, Failure};
use crate::command::input::ModelArguments;

const EXAMPLES: &str = "\
Examples:
  etalu solve model.mps --solution answer.json && etalu verify model.mps answer.json
  etalu verify model.mps proof.json --exact
  etalu verify model.lp other-solver.sol --feasibility-tolerance 1e-5

Exit status:
  0  the proof holds, or the values of a plain file are feasible and have its objective
  1  a file cannot be read, or the solution is not of this model
  2  wrong usage
  4  the check fails";

/// What most solvers work to, and so what their plain files can be held to.
const PLAIN_TOLERANCE: f64 = 1e-6;

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct VerifyArguments {
    #[command(flatten)]
    input: ModelArguments,
    /// A JSON solution file, or another solver's list of values; `-` for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    solution: PathBuf,

    /// Check the fractions of a file from `solve --exact`, with no tolerance
    #[arg(long, conflicts_with_all = ["feasibility_tolerance", "optimality_tolerance"])]
    exact: bool,
    /// How far a bound may be broken [default: 1e-7, or 1e-6 for a plain file]
    #[arg(long, value_name = "TOLERANCE")]
    feasibility_tolerance: Option<Tolerance>,
    /// How far a dual may have the wrong sign, and the objective be off relatively [default: the same]
    #[arg(long, value_name = "TOLERANCE")]
    optimality_tolerance: Option<Tolerance>,
}

pub fn run(arguments: &VerifyArguments) -> Result<Exit, Failure> {
    let is_piped = arguments.solution == Path::new("-");
    if is_piped && arguments.input.file == arguments.solution {
        return Err(Failure::Usage("the model and the solution cannot both be standard input".to_owned()));
    }
    let file = (!is_piped).then(|| open(&arguments.solution)).transpose()?;
    let model =
        arguments.input.read_with(if arguments.exact { Precision::Exact } else { Precision::Double })?.model;
    let claimed = match file {
        Some((file, name)) => read_solution_from(file, &name, &model)?,
        None => read_solution_from(std::io::stdin().lock(), console::STANDARD_INPUT, &model)?,
    };
    if arguments.exact {
        return verify_exactly(&model, &claimed);
    }
    let usual =
        if claimed.status.is_none() { Tolerance::new(PLAIN_TOLERANCE)? } else { Tolerance::default() };
    let mut options = Options::default();
    options.feasibility_tolerance = arguments.feasibility_tolerance.unwrap_or(usual);
    options.optimality_tolerance = arguments.optimality_tolerance.unwrap_or(usual);
    let verification = model.verify(&claimed.certificate, &options)?;

    let (verdict, exit) = match (claimed.status, claimed.certificate.status(), verification.holds()) {
        (Some(status), None, _) => (format!("FAILED: the file says {status}, with no proof"), Exit::Unproven),
        (Some(status), _, true) => (format!("Verified: {status}"), Exit::Success),
        (Some(status), _, false) => {
            (format!("FAILED: the file does not prove the model {status}"), Exit::Unproven)
        }
        (None, _, true) => {
            let extent = verification.allowed_digits().map(|digits| format!(", to the file's {digits}"));
            let extent = extent.unwrap_or_default();
            (format!("Verified: feasible{extent}. A plain file cannot prove it optimal."), Exit::Success)
        }
        (None, _, false) => {
            ("FAILED: the values are infeasible, or have another objective".to_owned(), Exit::Unproven)
        }
    };
    console::print(
        details(&model, &claimed, &verification).into_iter().chain([verdict]).collect::<Vec<_>>().join("\n"),
    )?;
    Ok(exit)
}

fn verify_exactly(model: &Model, claimed: &ReadSolution) -> Result<Exit, Failure> {
    let (verdict, exit) = match (claimed.certificate.status(), model.verify_exact(&claimed.certificate)) {
        (Some(status), Ok(())) => (format!("Verified exactly: {status}"), Exit::Success),
        (Some(status), Err(flaw)) => {
            (format!("FAILED: the file does not prove the model {status}: {flaw}"), Exit::Unproven)
        }
        (None, _) => ("FAILED: the file has no verdict with a proof".to_owned(), Exit::Unproven),
    };
    console::print(verdict).map(|()| exit)
}

fn details(model: &Model, claimed: &ReadSolution, verification: &Verification) -> Vec<String> {
    let mut lines = Vec::new();
    if claimed.status == Some(Status::Infeasible) && claimed.certificate.status().is_none() {
        return lines;
    }
    if claimed.omitted > 0 {
        lines.push(format!(
            "Taken as 0, since the file leaves them out: {}",
            counted(claimed.omitted, "column")
        ));
    }
    lines.push(verification.describe(model));
    lines
}
