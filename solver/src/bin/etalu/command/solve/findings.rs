//! What `--ranging` and `--iis` find, and how it is shown.

use std::ops::ControlFlow;

use etalu::io::Report;
use etalu::text::{Rounded, counted, printable};
use etalu::{Conflict, Event, Model, Range, Ranging, Solution, Solver, Status};

use super::SolveArguments;
use crate::command::console;
use crate::command::exit::Exit;
use crate::command::table::table;

/// A row's inequality is cut to about this many characters. The written model has all of it.
const LONGEST_INEQUALITY: usize = 400;

#[derive(Default)]
pub struct Findings {
    ranging: Option<Ranging>,
    pub conflict: Option<Conflict>,
    /// Set if ranging was stopped.
    pub exit: Option<Exit>,
}

impl Findings {
    /// Runs the analyses that were asked for and suit the status.
    pub fn gather(
        arguments: &SolveArguments,
        solver: &Solver,
        solution: &Solution,
        is_stopped: impl Fn() -> bool,
    ) -> Self {
        let callback =
            |_: Event<'_>| if is_stopped() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
        let mut findings = Self::default();
        if arguments.ranging {
            let ranging = solver.ranging_with(solution, callback);
            findings.ranging = ranging.inspect_err(|error| warn("no ranging", error)).ok();
            findings.exit =
                (findings.ranging.is_none() && solution.status() == Status::Optimal).then_some(Exit::Stopped);
        }
        if arguments.iis || arguments.write_iis.is_some() {
            let conflict = solver.conflict_with(solution, callback);
            findings.conflict = conflict.inspect_err(|error| warn("no conflicting set", error)).ok();
        }
        findings
    }

    pub fn add_to<'a>(&'a self, report: Report<'a>) -> Report<'a> {
        let report = self.ranging.as_ref().map_or(report, |ranging| report.with_ranging(ranging));
        self.conflict.as_ref().map_or(report, |conflict| report.with_conflict(conflict))
    }

    /// The tables or the inequalities, after a blank line.
    pub fn text(&self, model: &Model, solution: &Solution) -> Option<String> {
        let ranging = self.ranging.as_ref().map(|ranging| ranging_text(ranging, model, solution));
        ranging.or_else(|| self.conflict.as_ref().map(conflict_text))
    }
}

fn warn(what: &str, error: &etalu::AnalysisError) {
    console::complain("warning", &format_args!("{what}: {error}"));
}

fn ranging_text(ranging: &Ranging, model: &Model, solution: &Solution) -> String {
    let line = |name: &str, primal: f64, dual: f64, Range { value, lower, upper, .. }: Range| {
        let [primal, dual, value, lower, upper] =
            [primal, dual, value, lower, upper].map(|number| Rounded::short(number).to_string());
        [name.to_owned(), primal, dual, value, lower, upper]
    };
    // A basic variable's dual is zero but for rounding.
    let dual = |dual: f64, status| if status == etalu::BasisStatus::Basic { 0.0 } else { dual };
    let columns = model.column_names().enumerate().map(|(at, name)| {
        let reduced_cost = dual(solution.reduced_costs()[at], solution.basis().columns()[at]);
        line(name, solution.values()[at], reduced_cost, ranging.costs()[at])
    });
    let rows = model.row_names().enumerate().map(|(at, name)| {
        let dual = dual(solution.duals()[at], solution.basis().rows()[at]);
        line(name, solution.activities()[at], dual, ranging.right_hand_sides()[at])
    });
    format!(
        "\n{}\n\n{}",
        table(["Column", "Value", "Reduced cost", "Cost", "Cost from", "Cost to"], columns),
        table(["Row", "Activity", "Dual", "RHS", "RHS from", "RHS to"], rows)
    )
}

fn conflict_text(conflict: &Conflict) -> String {
    let lines: String =
        conflict.inequalities().map(|line| format!("\n  {}", shortened(&printable(&line)))).collect();
    let members = counted(lines.matches('\n').count(), "condition");
    let doubt = match conflict.is_irreducible() {
        true => "without any one of them, the others can",
        false => "the search was cut short or undecided, so fewer may already conflict",
    };
    format!("\n{members} cannot hold together; {doubt}:{lines}")
}

/// Leaves out the middle words of a long inequality.
fn shortened(line: &str) -> String {
    let blanks = || line.char_indices().filter(|&(_, letter)| letter == ' ').map(|(place, _)| place);
    match (blanks().find(|&place| place > LONGEST_INEQUALITY), blanks().nth_back(1)) {
        (Some(start), Some(end)) if start < end => format!("{} …{}", &line[..start], &line[end..]),
        _ => line.to_owned(),
    }
}
