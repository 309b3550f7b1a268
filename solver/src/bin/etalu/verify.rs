//! `etalu verify`: holds a solution file against its model.

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use etalu::internals::{Audit, Claimed, Departure, Evidence, Place, Tolerances, audit};
use etalu::io::{open, read_claimed};
use etalu::{Model, Status, Tolerance};

use crate::console;
use crate::exit::{Exit, Failure};
use crate::input::ModelArguments;
use crate::show::{Rounded, counted, printable};

const EXAMPLES: &str = "\
Examples:
  etalu solve model.mps --solution answer.json && etalu verify model.mps answer.json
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
    /// A JSON solution file, or a plain one of names and values; `-` for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    solution: PathBuf,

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
    let model = arguments.input.read()?.model;
    let claimed = match file {
        Some((file, name)) => read_claimed(file, &name, &model)?,
        None => read_claimed(std::io::stdin().lock(), console::STANDARD_INPUT, &model)?,
    };
    let usual = if claimed.status.is_none() { PLAIN_TOLERANCE } else { Tolerance::default().get() };
    let [feasibility, optimality] = [arguments.feasibility_tolerance, arguments.optimality_tolerance]
        .map(|given| given.map_or(usual, Tolerance::get));
    let audit = audit(model.program(), &claimed, Tolerances { feasibility, optimality });

    let (verdict, exit) = match (claimed.status, &claimed.evidence, audit.holds()) {
        (Some(status), Evidence::None, _) => {
            (format!("FAILED: the file says {status}, with no proof"), Exit::Unproven)
        }
        (Some(status), _, true) => (format!("Verified: {status}"), Exit::Success),
        (Some(status), _, false) => {
            (format!("FAILED: the file does not prove the model {status}"), Exit::Unproven)
        }
        (None, _, true) => {
            ("Verified: feasible. A plain file cannot prove it optimal.".to_owned(), Exit::Success)
        }
        (None, _, false) => {
            ("FAILED: the values are infeasible, or have another objective".to_owned(), Exit::Unproven)
        }
    };
    console::print(
        details(&model, &claimed, &audit).into_iter().chain([verdict]).collect::<Vec<_>>().join("\n"),
    )?;
    Ok(exit)
}

fn details(model: &Model, claimed: &Claimed, audit: &Audit) -> Vec<String> {
    let mut lines = Vec::new();
    if claimed.status == Some(Status::Infeasible) && claimed.evidence == Evidence::None {
        return lines;
    }
    if claimed.omitted > 0 {
        lines.push(format!(
            "Taken as 0, since the file leaves them out: {}",
            counted(claimed.omitted, "column")
        ));
    }
    for condition in &audit.conditions {
        lines.push(match (condition.broken, condition.largest.is_empty()) {
            (0, true) => format!("{}: no violation", condition.name),
            (0, false) => format!("{}: within tolerance; the largest violations are", condition.name),
            (broken, _) => format!("{}: {} beyond tolerance", condition.name, counted(broken, "violation")),
        });
        lines.extend(condition.largest.iter().map(|departure| departure_line(model, departure)));
    }
    if let Some(margin) = audit.margin {
        let verdict = if margin.suffices() { "above" } else { "NOT above" };
        lines.push(format!(
            "Margin: {:.3e}, {verdict} the {:.1e} that rounding could give",
            margin.found, margin.least
        ));
    }
    if let Some(objective) = audit.objective.map(Rounded::objective) {
        lines.push(match (claimed.objective.map(Rounded::objective), audit.has_wrong_objective) {
            (Some(stated), true) => format!("Objective: {objective}, but the file says {stated}"),
            (Some(_), false) => format!("Objective: {objective}, as the file says"),
            (None, _) => format!("Objective: {objective}"),
        });
    }
    lines
}

fn departure_line(model: &Model, departure: &Departure) -> String {
    let (what, name) = match departure.place {
        Place::Column(column) => ("column", model.column_names().nth(column)),
        Place::Row(row) => ("row", model.row_names().nth(row)),
    };
    let Departure { amount, allowance, .. } = departure;
    let relation = if departure.is_allowed() { "<=" } else { "> " };
    format!("  {amount:9.2e} {relation} {allowance:7.1e}  {what} {}", printable(name.unwrap_or_default()))
}
