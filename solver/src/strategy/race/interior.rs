//! The interior-point method as a challenger. Unlike the others' work, its own can be predicted, once the LP
//! has been analysed.

use std::sync::Arc;

use super::crossing::{FaceSolver, Start};
use super::tuning::{
    ANALYSIS_AFTER, ANALYSIS_GROWTH, ANALYSIS_SHARE, ANALYSIS_STAKE, ANALYSIS_WEIGHT, FACE_PATIENCE,
    INTERIOR_CAUTION, INTERIOR_RENT, LEAST_FACE_PATIENCE, LONGEST_ANALYSIS_LAG, MOST_ANALYSIS,
};
use crate::interior_point::{InteriorPoint, Limits, Plan, Refusal, available_memory};
use crate::model::{Claim, Grade, Method, Monitor, Report, Stop, Winner};
use crate::threads::{Speculation, Threads};
use crate::transform::ScaledLp;

pub struct InteriorChallenger {
    lp: Arc<ScaledLp>,
    memory_limit: Option<u64>,
    threads: Threads,
    stage: Stage,
    has_replanned: bool,
    /// The race's work before which no analysis is tried.
    next_analysis: u64,
    work: u64,
}

/// A plan or a refusal, and the work that it has taken.
type Analysis = (Result<Plan, Refusal>, u64);

enum Stage {
    Unplanned,
    /// Offered to another thread. Its result is taken when the race has come to the work at which it is `due`.
    Analysing {
        analysis: Speculation<Analysis>,
        limits: Limits,
        due: u64,
    },
    Planned(Box<Plan>),
    /// With its predicted work.
    Running(Box<InteriorPoint>, u64),
    Out,
}

impl InteriorChallenger {
    pub fn new(lp: &Arc<ScaledLp>, memory_limit: Option<u64>, threads: &Threads) -> Self {
        Self {
            lp: Arc::clone(lp),
            memory_limit,
            threads: threads.clone(),
            stage: if lp.rows == 0 || lp.structurals == 0 { Stage::Out } else { Stage::Unplanned },
            has_replanned: false,
            next_analysis: (ANALYSIS_AFTER.0 * Plan::least_work(lp) as f64 + ANALYSIS_AFTER.1) as u64,
            work: 0,
        }
    }

    /// Runs alone, to its end.
    pub fn lead(mut self, monitor: &mut Monitor<'_>) -> Result<Option<Start>, Stop> {
        if let Stage::Unplanned = self.stage {
            self.analyse(self.widest_limits(), monitor)?;
        }
        match std::mem::replace(&mut self.stage, Stage::Out) {
            Stage::Planned(plan) => self.begin(*plan, monitor),
            Stage::Unplanned => {
                monitor.note("The interior-point method's analysis takes too long: the simplex method runs")
            }
            _ => {}
        }
        while let Stage::Running(..) = self.stage {
            if let start @ Some(_) = self.advance(monitor)? {
                return Ok(start);
            }
        }
        Ok(None)
    }

    pub fn is_running(&self) -> bool {
        matches!(self.stage, Stage::Running(..))
    }

    pub fn is_planned(&self) -> bool {
        matches!(self.stage, Stage::Planned(_))
    }

    /// Whether the next turn is its own, in a race that has taken so much `work` and whose best other forecast is `to_beat`.
    pub fn is_due(&self, work: u64, to_beat: f64) -> bool {
        let (predicted, done) = match &self.stage {
            Stage::Unplanned => {
                return work >= self.next_analysis
                    && to_beat > ANALYSIS_STAKE * Plan::least_work(&self.lp) as f64;
            }
            Stage::Analysing { due, .. } => return work >= *due,
            Stage::Planned(plan) => (plan.work() as f64, 0.0),
            Stage::Running(method, predicted) => (*predicted as f64, method.work() as f64),
            Stage::Out => return false,
        };
        let rent = INTERIOR_RENT * (work - self.work) as f64;
        (INTERIOR_CAUTION * predicted - done - rent).max(done - predicted) < to_beat
    }

    /// Offers an analysis that is due to another thread, and lets the race go on. Without one, it is only put off as long.
    pub fn analyse_beside(&mut self, work: u64, to_beat: f64) {
        if matches!(self.stage, Stage::Unplanned) && self.is_due(work, to_beat) {
            let allowed = self.allow_analysis(work, to_beat);
            let (lp, limits, threads) = (Arc::clone(&self.lp), self.limits(allowed), self.threads.clone());
            let analysis = Speculation::start(&self.threads, move |is_wanted| {
                Plan::new(&lp, limits, &threads, is_wanted)
            });
            let due = work + allowed.min((LONGEST_ANALYSIS_LAG * work as f64) as u64);
            self.stage = Stage::Analysing { analysis, limits, due };
        }
    }

    /// Returns its point if it has ended with one.
    pub fn take_turn(
        &mut self,
        work: u64,
        to_beat: f64,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Start>, Stop> {
        match std::mem::replace(&mut self.stage, Stage::Out) {
            Stage::Unplanned => {
                let allowed = self.allow_analysis(work, to_beat);
                self.analyse(self.limits(allowed), monitor)?;
            }
            Stage::Analysing { analysis, limits, .. } => {
                match analysis.result(|| monitor.admit_more().is_ok()) {
                    Some(analysis) => self.follow_analysis(analysis, limits, monitor)?,
                    None => self.analyse(limits, monitor)?,
                }
            }
            Stage::Planned(plan) if plan.is_hurried() && !self.has_replanned => {
                drop(plan);
                self.has_replanned = true;
                self.analyse(self.widest_limits(), monitor)?;
            }
            Stage::Planned(plan) => self.begin(*plan, monitor),
            stage => {
                self.stage = stage;
                return self.advance(monitor);
            }
        }
        Ok(None)
    }

    /// The work that an analysis may take now. Any next one is put off.
    fn allow_analysis(&mut self, work: u64, to_beat: f64) -> u64 {
        self.next_analysis = ANALYSIS_GROWTH * work;
        (ANALYSIS_SHARE * (work as f64 + to_beat)) as u64
    }

    fn widest_limits(&self) -> Limits {
        self.limits(MOST_ANALYSIS.0 + MOST_ANALYSIS.1 * self.lp.entries as u64)
    }

    fn limits(&self, work: u64) -> Limits {
        let bytes = self.memory_limit.into_iter().chain(available_memory()).min().unwrap_or(u64::MAX);
        Limits { work: work / ANALYSIS_WEIGHT, bytes }
    }

    fn analyse(&mut self, limits: Limits, monitor: &mut Monitor<'_>) -> Result<(), Stop> {
        let analysis = Plan::new(&self.lp, limits, &self.threads, &mut || monitor.admit_more().is_ok());
        self.follow_analysis(analysis, limits, monitor)
    }

    fn follow_analysis(
        &mut self,
        (plan, spent): Analysis,
        limits: Limits,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Stop> {
        self.charge(ANALYSIS_WEIGHT * spent, monitor);
        self.stage = match plan {
            Ok(plan) => Stage::Planned(Box::new(plan)),
            Err(Refusal::Work) => Stage::Unplanned,
            Err(Refusal::Stopped) => Stage::Out,
            Err(Refusal::Memory(needed)) => {
                let (needed, allowed) = (needed.div_ceil(1_000_000), limits.bytes / 1_000_000);
                monitor.note(&format!(
                    "The interior-point method needs at least {needed} MB, and may have {allowed} MB: the simplex method runs"
                ));
                Stage::Out
            }
        };
        monitor.poll()
    }

    fn begin(&mut self, plan: Plan, monitor: &mut Monitor<'_>) {
        monitor.note(&format!("Interior-point method, on {plan}"));
        let predicted = plan.work();
        match InteriorPoint::new(&self.lp, plan, &self.threads) {
            Some(method) => self.stage = Stage::Running(Box::new(method), predicted),
            None => monitor.note("The system has refused that memory: the simplex method runs"),
        }
    }

    /// Gives a running method an iteration. At its end it is dropped, which frees its memory for crossover.
    fn advance(&mut self, monitor: &mut Monitor<'_>) -> Result<Option<Start>, Stop> {
        let Stage::Running(method, _) = &mut self.stage else { return Ok(None) };
        let before = method.work();
        let (report, spent) = (method.advance(monitor), method.work() - before);
        self.charge(spent, monitor);
        if !matches!(report, Report::Paused) {
            self.stage = Stage::Out;
        }
        match report {
            Report::Paused => Ok(None),
            Report::Point(point, errors) => {
                monitor.note(&format!("The interior-point method has ended, with error {:.1e}", errors.gap));
                let face_solver = match point.grade {
                    Grade::Rough => FaceSolver::None,
                    Grade::Optimal => FaceSolver::InteriorPoint {
                        patience: FACE_PATIENCE * self.work + LEAST_FACE_PATIENCE,
                        memory_limit: self.memory_limit,
                        threads: self.threads.clone(),
                    },
                };
                Ok(Some(Start { point, error: errors.gap, winner: Winner::InteriorPoint, face_solver }))
            }
            Report::Done(Claim::Stopped(stop)) => Err(stop),
            Report::Done(_) => {
                monitor.note("The interior-point method has found no optimum: the simplex method decides");
                Ok(None)
            }
        }
    }

    fn charge(&mut self, work: u64, monitor: &mut Monitor<'_>) {
        self.work += work;
        monitor.statistics.work += work;
    }
}

#[cfg(test)]
mod tests {
    use std::num::NonZero;
    use std::ops::ControlFlow;
    use std::time::Instant;

    use super::*;
    use crate::model::{Event, LinearProgram, Options};
    use crate::transform::Scales;

    #[test]
    fn an_analysis_beside_the_race_counts_when_it_is_due_on_any_number_of_threads() {
        let program = LinearProgram::from_dense(&[1.0, 2.0], &[(1.0, &[1.0, 1.0], 2.0)]);
        let lp = Arc::new(ScaledLp::new(&program, Scales::identity(&program)));
        let (options, mut callback) = (Options::default(), |_: Event<'_>| ControlFlow::Continue(()));
        let [alone, helped] = [1, 2].map(|total| {
            let monitor = &mut Monitor::new(&options, Instant::now(), &mut callback);
            let mut interior =
                InteriorChallenger::new(&lp, None, &Threads::beside_caller(NonZero::new(total)));
            let (work, to_beat) = (interior.next_analysis, 1e12);
            let due = work + (LONGEST_ANALYSIS_LAG * work as f64) as u64;
            interior.analyse_beside(work, to_beat);
            assert!(!interior.is_due(due - 1, to_beat) && interior.is_due(due, to_beat));
            interior.take_turn(due, to_beat, monitor).unwrap();
            assert!(interior.is_planned());
            monitor.statistics.work
        });
        assert!(alone > 0 && alone == helped, "{alone} and {helped}");
    }
}
