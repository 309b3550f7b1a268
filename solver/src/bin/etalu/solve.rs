//! `etalu solve`, step by step.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::Path;
use std::time::Instant;

use etalu::io::{ReadModel, Report, read_basis, read_model, read_model_from, write_basis};
use etalu::{Model, Solution, Solver};

use crate::arguments::SolveArguments;
use crate::exit::{Exit, Failure};
use crate::log::{Log, profile_table, result_line};
use crate::output::OutputFile;
use crate::{console, interrupt};

pub fn run(arguments: &SolveArguments) -> Result<Exit, Failure> {
    interrupt::install_handler();
    let outputs = Outputs::prepare(arguments)?;
    let mut log = Log::new(match (arguments.quiet, arguments.json) {
        (true, _) => None,
        (false, true) => Some(Box::new(io::stderr())),
        (false, false) => Some(Box::new(io::stdout())),
    });
    log.version();

    let read_start = Instant::now();
    etalu::internals::tune_allocator_for_file(&arguments.file);
    let (ReadModel { model, warnings, .. }, source) = read(arguments)?;
    etalu::internals::tune_allocator_for(&model);
    let read_time = read_start.elapsed();
    for warning in &warnings {
        console::complain("warning", &format_args!("{source}: {warning}"));
    }
    log.model(&model, &source, read_time);

    let mut solver = Solver::new(model, arguments.options());
    if let Some(path) = &arguments.read_basis {
        solver.set_basis(read_basis(path, solver.model())?)?;
    }
    let only_the_log_is_wanted = !arguments.json && outputs.solution.is_none() && outputs.basis.is_none();
    interrupt::begin_solve();
    log.begin_solve();
    let solution = solver.solve_with(|event| {
        log.event(event);
        let stop = interrupt::stop_requested() || (only_the_log_is_wanted && log.is_abandoned());
        if stop { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });

    // Each output is tried even if another has failed, so that a long solve is not lost.
    let report = Report::new(solver.model(), &solution).with_warnings(&warnings).with_read_time(read_time);
    let written = outputs.write(solver.model(), &solution, &report);
    log.result(solver.model(), &solution);
    let printed = match (arguments.json, arguments.quiet) {
        (true, _) => report.write_summary(io::stdout()),
        (false, true) if solution.profile().is_empty() => {
            writeln!(io::stdout(), "{}", result_line(&solution))
        }
        (false, true) => writeln!(io::stdout(), "{}\n{}", result_line(&solution), profile_table(&solution)),
        (false, false) => log.finish(),
    };
    written.and(console::delivered(printed, "standard output"))?;
    Ok(solution.status().into())
}

/// The model with the sense asked for, and what messages call its source.
fn read(arguments: &SolveArguments) -> Result<(ReadModel, String), Failure> {
    const STANDARD_INPUT: &str = "standard input";
    let (mut read, source) = if arguments.file == Path::new("-") {
        (read_model_from(io::stdin().lock(), STANDARD_INPUT)?, STANDARD_INPUT.to_owned())
    } else {
        (read_model(&arguments.file)?, arguments.file.display().to_string())
    };
    if let Some(sense) = arguments.sense() {
        read.model.set_sense(sense);
        read.warnings.retain(|warning| !warning.concerns_sense());
    }
    Ok((read, source))
}

struct Outputs {
    solution: Option<OutputFile>,
    basis: Option<OutputFile>,
}

impl Outputs {
    fn prepare(arguments: &SolveArguments) -> Result<Self, Failure> {
        let solution = arguments.solution.as_deref().map(OutputFile::prepare).transpose()?;
        let basis = arguments.write_basis.as_deref().map(OutputFile::prepare).transpose()?;
        for (flag, output, other) in [
            ("--solution", &solution, Some(&arguments.file)),
            ("--write-basis", &basis, Some(&arguments.file)),
            ("--write-basis", &basis, arguments.solution.as_ref()),
        ] {
            if let (Some(output), Some(other)) = (output, other)
                && output.replaces(other)
            {
                return Err(Failure::Usage(format!("{flag} would overwrite {}", other.display())));
            }
        }
        Ok(Self { solution, basis })
    }

    fn write(&self, model: &Model, solution: &Solution, report: &Report<'_>) -> Result<(), Failure> {
        let basis =
            self.basis.as_ref().map(|output| output.write(|file| write_basis(model, solution.basis(), file)));
        let solution = self.solution.as_ref().map(|output| output.write(|file| report.write_solution(file)));
        solution.into_iter().chain(basis).collect()
    }
}
