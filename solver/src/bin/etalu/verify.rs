//! `etalu verify`: holds a solution file against its model.

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use etalu::internals::{Claimed, Departure};
use etalu::io::{open, read_claimed};
use etalu::{FlawKind, Model, Options, Status, Tolerance, Verification};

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
    /// A JSON solution file, or another solver's list of values; `-` for standard input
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

fn details(model: &Model, claimed: &Claimed, verification: &Verification) -> Vec<String> {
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
    if let Some(digits) = verification.allowed_digits() {
        lines
            .push(format!("The file has {digits}: each value may be off by half a unit in the last of them"));
    }
    let (conditions, gap, margin) = verification.details();
    for condition in conditions {
        let name = heading(condition.kind);
        lines.push(match (condition.broken, condition.largest.is_empty()) {
            (0, true) => format!("{name}: no violation"),
            (0, false) => format!("{name}: within tolerance; the largest violations are"),
            (broken, _) => format!("{name}: {} beyond tolerance", counted(broken, "violation")),
        });
        lines.extend(condition.largest.iter().map(|departure| departure_line(model, departure)));
    }
    if let Some(gap) = gap {
        let verdict = if gap.is_within() { "within" } else { "NOT within" };
        let cause = gap.place.filter(|_| !gap.is_within()).map(|place| place.name(model));
        let cause = cause.map(|(what, name)| format!("; most of it is from {what} {}", printable(name)));
        lines.push(format!(
            "Duality gap: {:.2e}, {verdict} {:.1e}{}",
            gap.found,
            gap.limit,
            cause.unwrap_or_default()
        ));
    }
    if let Some(flaw) = verification.flaw().filter(|flaw| flaw.kind == FlawKind::Rounding) {
        lines.push(format!("Too sensitive: {}", flaw.describe(model)));
    }
    if let Some(margin) = margin {
        let verdict = if margin.is_above() { "above" } else { "NOT above" };
        lines.push(format!(
            "Margin: {:.3e}, {verdict} the {:.1e} that rounding could give",
            margin.found, margin.limit
        ));
    }
    if let Some(violation) = verification.tolerated_violation() {
        lines.push(format!("Feasible only within the tolerance: {}", violation.describe(model)));
    }
    if let Some(objective) = verification.objective().map(Rounded::objective) {
        let stated = claimed.certificate.objective().map(Rounded::objective);
        lines.push(match (stated, verification.has_wrong_objective()) {
            (Some(stated), true) => format!("Objective: {objective}, but the file says {stated}"),
            (Some(_), false) => format!("Objective: {objective}, as the file says"),
            (None, _) => format!("Objective: {objective}"),
        });
    }
    lines
}

fn heading(kind: FlawKind) -> &'static str {
    match kind {
        FlawKind::DualSign => "Signs of the duals",
        FlawKind::Farkas => "Signs of the Farkas vector",
        FlawKind::Ray => "Bounds along the ray",
        _ => "Bounds",
    }
}

fn departure_line(model: &Model, departure: &Departure) -> String {
    let (what, name) = departure.place.name(model);
    let Departure { amount, allowance, .. } = departure;
    let relation = if departure.is_allowed() { "<=" } else { "> " };
    format!("  {amount:9.2e} {relation} {allowance:7.1e}  {what} {}", printable(name))
}
