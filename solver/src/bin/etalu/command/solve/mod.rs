//! `etalu solve`, step by step.

mod arguments;
mod findings;
mod log;

use std::io;
use std::ops::ControlFlow;

use etalu::io::{ModelFormat, Precision, Report, read_basis, write_basis, write_model};
use etalu::{Model, Solution, Solver};

pub use self::arguments::SolveArguments;
use self::findings::Findings;
use self::log::{Log, profile_table, result_line};
use crate::command::ending::SolutionFormat;
use crate::command::exit::{Exit, Failure};
use crate::command::input::Input;
use crate::command::output::{OutputFile, OutputSet};
use crate::command::{console, interrupt};

pub fn run(arguments: &SolveArguments) -> Result<Exit, Failure> {
    if let Some(objection) = arguments.objection() {
        return Err(Failure::Usage(objection));
    }
    etalu::internals::Allocator::tune(&arguments.options());
    let outputs = Outputs::prepare(arguments)?;
    let mut log = Log::new(match (arguments.quiet, arguments.json) {
        (true, _) => None,
        (false, true) => Some(Box::new(io::stderr())),
        (false, false) => Some(Box::new(io::stdout())),
    });
    log.version();

    let Input { model, warnings, source, read_time } =
        arguments.input.read_with(if arguments.exact { Precision::Exact } else { Precision::Double })?;
    log.model(&model, &source, read_time);

    let mut solver = Solver::new(model, arguments.options());
    if let Some(path) = &arguments.read_basis {
        solver.set_basis(read_basis(path, solver.model())?)?;
    }
    let only_the_log_is_wanted = !arguments.json && outputs.is_empty();
    interrupt::begin_solve();
    log.begin_solve();
    let solution = solver.solve_with(|event| {
        log.event(event);
        let stop = interrupt::stop_requested() || (only_the_log_is_wanted && log.is_abandoned());
        if stop { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });

    log.result(solver.model(), &solution);
    let findings = Findings::gather(arguments, &solver, &solution, interrupt::stop_requested);

    // Each output is tried even if another has failed, so that a long solve is not lost.
    let report = Report::new(solver.model(), &solution).with_warnings(&warnings).with_read_time(read_time);
    let report = findings.add_to(report);
    report.solve_warning().iter().for_each(|warning| console::complain("warning", warning));
    let written = outputs.write(solver.model(), &solution, &report, &findings);
    let text = findings.text(solver.model(), &solution);
    text.iter().for_each(|text| log.line(text));
    let printed = match (arguments.json, arguments.quiet) {
        (true, _) => console::delivered(report.write_summary(io::stdout()), console::STANDARD_OUTPUT),
        (false, true) => {
            let profile = (!solution.profile().is_empty()).then(|| profile_table(&solution));
            let parts: Vec<_> =
                [result_line(&solution, arguments.exact)].into_iter().chain(profile).chain(text).collect();
            console::print(parts.join("\n"))
        }
        (false, false) => console::delivered(log.finish(), console::STANDARD_OUTPUT),
    };
    written.and(printed)?;
    Ok(findings.exit.unwrap_or(solution.status().into()))
}

struct Outputs {
    solution: Option<(OutputFile, SolutionFormat)>,
    basis: Option<OutputFile>,
    conflict: Option<(OutputFile, ModelFormat)>,
}

impl Outputs {
    fn prepare(arguments: &SolveArguments) -> Result<Self, Failure> {
        let mut set = OutputSet::beside(&arguments.input.file);
        Ok(Self {
            solution: set.prepare_typed("--solution", arguments.solution.as_ref())?,
            basis: arguments
                .write_basis
                .as_ref()
                .map(|path| set.prepare("--write-basis", path))
                .transpose()?,
            conflict: set.prepare_typed("--write-iis", arguments.write_iis.as_ref())?,
        })
    }

    fn is_empty(&self) -> bool {
        self.solution.is_none() && self.basis.is_none() && self.conflict.is_none()
    }

    fn write(
        &self,
        model: &Model,
        solution: &Solution,
        report: &Report<'_>,
        findings: &Findings,
    ) -> Result<(), Failure> {
        let basis =
            self.basis.as_ref().map(|file| file.write(|sink| write_basis(model, solution.basis(), sink)));
        let solution = self.solution.as_ref().map(|(file, format)| {
            file.write(|sink| match format {
                SolutionFormat::Json => report.write_solution(sink),
                SolutionFormat::Csv => report.write_csv(sink),
                SolutionFormat::Sol => report.write_sol(sink).map(|warnings| console::warn(file, &warnings)),
            })
        });
        let conflict =
            self.conflict.as_ref().zip(findings.conflict.as_ref()).map(|((file, format), conflict)| {
                file.write(|sink| {
                    write_model(conflict.model(), *format, sink)
                        .map(|warnings| console::warn(file, &warnings))
                })
            });
        solution.into_iter().chain(basis).chain(conflict).collect()
    }
}
