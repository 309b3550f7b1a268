//! The log that a person reads while the solver runs.

use std::fmt::Display;
use std::io::{self, Write};
use std::time::{Duration, Instant};

use etalu::text::{Rounded, abridged, counted, printable};
use etalu::{
    Accuracy, Event, InteriorProgress, Model, Place, Progress, ProofProgress, Sense, Solution, StepTime,
    Winner,
};

use crate::command::info::facts::Magnitudes;

/// Often enough to show life, and seldom enough that an hour's log can be read.
const PROGRESS_INTERVAL: Duration = Duration::from_secs(1);

/// The log names this many columns of a ray.
const RAY_COLUMNS: usize = 10;

pub struct Log {
    /// `None` if there is to be no log, or once writing has failed.
    sink: Option<Box<dyn Write>>,
    outcome: io::Result<()>,
    solve_start: Instant,
    last_progress: Option<Instant>,
    /// That of the last progress line.
    heading: &'static str,
}

impl Log {
    pub fn new(sink: Option<Box<dyn Write>>) -> Self {
        Self { sink, outcome: Ok(()), solve_start: Instant::now(), last_progress: None, heading: "" }
    }

    /// Whether a progress line has been due since the log's reader left.
    pub fn is_abandoned(&self) -> bool {
        self.outcome.is_err() && self.last_progress.is_some()
    }

    /// The first failure to write.
    pub fn finish(self) -> io::Result<()> {
        self.outcome
    }

    pub fn version(&mut self) {
        self.line(format_args!("etalu {}", env!("CARGO_PKG_VERSION")));
    }

    pub fn model(&mut self, model: &Model, source: &str, read_time: Duration) {
        if self.sink.is_none() {
            return;
        }
        self.line(format_args!("Read {source} in {:.3} s", read_time.as_secs_f64()));
        let verb = match model.sense() {
            Sense::Minimize => "Minimising",
            Sense::Maximize => "Maximising",
        };
        let name = if model.name().is_empty() { "the model" } else { model.name() };
        let (rows, columns) = (counted(model.row_count(), "row"), counted(model.column_count(), "column"));
        self.line(format_args!(
            "{verb} {name}: {rows}, {columns}, {}",
            counted(model.nonzero_count(), "nonzero")
        ));
        self.line(Magnitudes::of(model));
    }

    pub fn begin_solve(&mut self) {
        self.solve_start = Instant::now();
    }

    pub fn event(&mut self, event: Event<'_>) {
        match event {
            Event::Note(note) => self.line(note),
            Event::Progress(progress) if self.is_due() => self.progress(progress),
            Event::InteriorPoint(progress) => self.interior_progress(progress),
            Event::Proving(progress) if self.is_due() && progress.digits > 0 => self.proof_progress(progress),
            _ => {}
        }
    }

    fn is_due(&self) -> bool {
        self.last_progress.unwrap_or(self.solve_start).elapsed() >= PROGRESS_INTERVAL
    }

    fn proof_progress(&mut self, ProofProgress { iterations, digits, .. }: ProofProgress) {
        self.begin_progress("Iterations  Exact digits     Time");
        self.line(format_args!(
            "{iterations:10}  {digits:12}  {:5.0} s",
            self.solve_start.elapsed().as_secs_f64()
        ));
    }

    fn progress(&mut self, progress: Progress) {
        self.begin_progress("Iterations  Phase              Objective  Primal inf.    Dual inf.     Time");
        let Progress { iterations, phase, objective, primal_infeasibility, dual_infeasibility, .. } =
            progress;
        self.line(format_args!(
            "{iterations:10}  {phase:8}  {objective:18.9e}  {primal_infeasibility:11.2e}  \
             {dual_infeasibility:11.2e}  {:5.0} s",
            self.solve_start.elapsed().as_secs_f64()
        ));
    }

    /// There are few of these, so each gets a line.
    fn interior_progress(&mut self, progress: InteriorProgress) {
        self.begin_progress(
            "Iterations  Primal objective    Dual objective  Primal res.  Dual res.      Gap      Time",
        );
        let InteriorProgress {
            iterations,
            primal_objective,
            dual_objective,
            primal_residual,
            dual_residual,
            gap,
            ..
        } = progress;
        self.line(format_args!(
            "{iterations:10}  {primal_objective:16.8e}  {dual_objective:16.8e}  {primal_residual:11.1e}  \
             {dual_residual:9.1e}  {gap:7.1e}  {:6.1} s",
            self.solve_start.elapsed().as_secs_f64()
        ));
    }

    fn begin_progress(&mut self, heading: &'static str) {
        self.last_progress = Some(Instant::now());
        if std::mem::replace(&mut self.heading, heading) != heading {
            self.line(heading);
        }
    }

    pub fn result(&mut self, model: &Model, solution: &Solution) {
        if self.sink.is_none() {
            return;
        }
        let statistics = solution.statistics();
        self.line(format_args!("\nStatus     {}", solution.status()));
        if let Some(objective) = solution.objective() {
            self.line(format_args!("Objective  {}", Rounded::objective(objective)));
        }
        if let Some(exact) = solution.exact() {
            let objective = exact.objective().map(|objective| abridged(&objective.to_string()));
            self.line(format_args!("Exact      {}", objective.as_deref().unwrap_or("proven in fractions")));
        } else if let Some(Accuracy { primal_violation, dual_violation, gap, .. }) = solution.accuracy() {
            self.line(format_args!(
                "Accuracy   primal violation {primal_violation:.1e}, dual violation {dual_violation:.1e}, gap {gap:.1e}"
            ));
        }
        if let Some(flaw) = solution.flaw() {
            self.line(format_args!("Cause      {}\nAdvice     {}", flaw.describe(model), flaw.advice()));
        }
        if let Some((what, name)) = solution.crossed_bounds().map(|crossed| Place::from(crossed).name(model))
        {
            self.line(format_args!("Cause      the bounds of {what} `{}` cross", printable(name)));
        }
        if let Some(ray) = solution.ray() {
            self.line(format_args!("Ray        {}", ray_text(model, ray)));
        }
        let steps = match statistics.method {
            Winner::InteriorPoint => {
                Some(counted(statistics.interior_point_iterations as usize, "iteration"))
            }
            Winner::FirstOrder => Some(counted(statistics.first_order_steps as usize, "step")),
            _ => None,
        };
        if let Some(steps) = steps {
            let finish = match solution.has_basis() {
                true => {
                    format!("crossover pushed {}", counted(statistics.crossover_pushes as usize, "variable"))
                }
                false => "no crossover, and so no basis".to_owned(),
            };
            self.line(format_args!("Method     {}, {steps}; {finish}", statistics.method));
        }
        self.line(format_args!(
            "Pivots     {} ({} degenerate, {} lexicographic)",
            statistics.iterations, statistics.degenerate_pivots, statistics.lexicographic_pivots
        ));
        self.line(format_args!("Work       {} units", statistics.work));
        self.line(format_args!("Time       {:.3} s", solution.time().as_secs_f64()));
        if !solution.profile().is_empty() {
            self.line(format_args!("\n{}", profile_table(solution)));
        }
    }

    pub fn line(&mut self, text: impl Display) {
        if let Some(Err(error)) = self.sink.as_mut().map(|sink| writeln!(sink, "{text}")) {
            (self.sink, self.outcome) = (None, Err(error));
        }
    }
}

/// The columns that move the most along a ray, with their rates.
fn ray_text(model: &Model, ray: &[f64]) -> String {
    let mut moving: Vec<_> = model.column_names().zip(ray).filter(|&(_, &rate)| rate != 0.0).collect();
    moving.sort_by(|left, right| right.1.abs().total_cmp(&left.1.abs()));
    let fastest = moving.first().map_or(1.0, |(_, rate)| rate.abs());
    let term = |&(name, rate): &(&str, &f64)| {
        format!(
            "{} {}{}",
            printable(name),
            if *rate > 0.0 { "+" } else { "" },
            Rounded::short(rate / fastest)
        )
    };
    let mut terms: Vec<_> = moving.iter().take(RAY_COLUMNS).map(term).collect();
    if moving.len() > RAY_COLUMNS {
        terms.push(format!("and {} more", moving.len() - RAY_COLUMNS));
    }
    terms.join(", ")
}

/// The status, and the objective if there is one. If that `is_exact`, it has all its digits.
pub fn result_line(solution: &Solution, is_exact: bool) -> String {
    match (solution.objective(), solution.exact().filter(|_| is_exact).and_then(|exact| exact.objective())) {
        (_, Some(fraction)) => format!("{} {fraction}", solution.status()),
        (Some(objective), None) => format!("{} {}", solution.status(), Rounded::objective(objective)),
        (None, None) => solution.status().to_string(),
    }
}

/// The time of each step, with no line break at the end.
pub fn profile_table(solution: &Solution) -> String {
    let total: f64 = solution.profile().iter().map(|time| time.seconds).sum();
    let line = |StepTime { step, calls, seconds, .. }: &StepTime| {
        format!("\n{step:14}  {calls:10}  {seconds:10.4}  {:5.1}%", 100.0 * seconds / total)
    };
    "Step                 Calls     Seconds   Share".to_owned()
        + &solution.profile().iter().map(line).collect::<String>()
}
