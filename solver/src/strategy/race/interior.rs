//! The interior-point method as a challenger. Unlike the others' work, its own can be predicted, so it is bet on
//! only when they have taken nearly as much.

use std::sync::Arc;

use super::crossing::{FaceSolver, Start};
use super::tuning::{
    ANALYSIS_AFTER, ANALYSIS_GROWTH, ANALYSIS_SHARE, FACE_PATIENCE, INTERIOR_SHARE, INTERIOR_START,
    LEAST_HEAD_START, MOST_ANALYSIS,
};
use crate::interior_point::{InteriorPoint, Limits, Plan, Refusal, available_memory};
use crate::model::{Claim, Grade, Method, Monitor, Report, Stop, Winner};
use crate::threads::Threads;
use crate::transform::ScaledLp;

pub struct InteriorChallenger {
    lp: Arc<ScaledLp>,
    memory_limit: Option<u64>,
    /// None in a race, as a concurrent solve may have them.
    threads: Threads,
    stage: Stage,
    has_replanned: bool,
    /// The others' work at which its next turn is due.
    due: u64,
    /// What the solve had done before this race.
    work_before: u64,
    work: u64,
}

enum Stage {
    Unplanned,
    Planned(Box<Plan>),
    /// With its predicted work.
    Running(Box<InteriorPoint>, u64),
    Out,
}

impl InteriorChallenger {
    pub fn new(lp: &Arc<ScaledLp>, memory_limit: Option<u64>, monitor: &Monitor<'_>) -> Self {
        Self {
            lp: Arc::clone(lp),
            memory_limit,
            threads: Threads::default(),
            stage: Stage::Unplanned,
            has_replanned: false,
            due: (ANALYSIS_AFTER * Plan::least_work(lp)).max(LEAST_HEAD_START),
            work_before: monitor.statistics.work,
            work: 0,
        }
    }

    pub fn work(&self) -> u64 {
        self.work
    }

    /// Runs alone, to its end.
    pub fn lead(&mut self, threads: &Threads, monitor: &mut Monitor<'_>) -> Result<Option<Start>, Stop> {
        if self.lp.rows == 0 || self.lp.structurals == 0 {
            return Ok(None);
        }
        self.threads = threads.clone();
        self.analyse(self.most_analysis(), monitor)?;
        match std::mem::replace(&mut self.stage, Stage::Out) {
            Stage::Planned(plan) => self.begin(*plan, monitor),
            Stage::Unplanned => {
                monitor.note("The interior-point method's analysis takes too long: the simplex method runs")
            }
            _ => {}
        }
        self.advance(u64::MAX, monitor)
    }

    /// Takes the turns that are due now that the simplex method has done `simplex_work`. Returns its point if it has ended with one.
    pub fn catch_up(&mut self, simplex_work: u64, monitor: &mut Monitor<'_>) -> Result<Option<Start>, Stop> {
        let others = simplex_work + monitor.statistics.work - self.work_before - self.work;
        while self.due <= others {
            match std::mem::replace(&mut self.stage, Stage::Out) {
                Stage::Unplanned => {
                    self.analyse((ANALYSIS_SHARE * others as f64) as u64, monitor)?;
                    self.due = match &self.stage {
                        Stage::Planned(plan) => (INTERIOR_START * plan.work() as f64) as u64,
                        _ => ANALYSIS_GROWTH * others,
                    };
                }
                Stage::Planned(plan) if plan.is_hurried() && !self.has_replanned => {
                    drop(plan);
                    self.has_replanned = true;
                    self.analyse(self.most_analysis(), monitor)?;
                }
                Stage::Planned(plan) => {
                    self.begin(*plan, monitor);
                    self.due = others;
                }
                Stage::Running(method, predicted) => {
                    let before = self.work;
                    self.stage = Stage::Running(method, predicted);
                    if let point @ Some(_) = self.advance(0, monitor)? {
                        return Ok(point);
                    }
                    let share = INTERIOR_SHARE * (others as f64 / predicted as f64).min(1.0);
                    self.due += ((self.work - before) as f64 / share) as u64;
                }
                Stage::Out => self.due = u64::MAX,
            }
        }
        Ok(None)
    }

    fn most_analysis(&self) -> u64 {
        MOST_ANALYSIS.0 + MOST_ANALYSIS.1 * self.lp.entries as u64
    }

    fn analyse(&mut self, work: u64, monitor: &mut Monitor<'_>) -> Result<(), Stop> {
        let bytes = self.memory_limit.into_iter().chain(available_memory()).min().unwrap_or(u64::MAX);
        let (plan, spent) = Plan::new(&self.lp, Limits { work, bytes }, &mut || monitor.admit_more().is_ok());
        self.charge(spent, monitor);
        self.stage = match plan {
            Ok(plan) => Stage::Planned(Box::new(plan)),
            Err(Refusal::Work) => Stage::Unplanned,
            Err(Refusal::Stopped) => Stage::Out,
            Err(Refusal::Memory(needed)) => {
                let (needed, allowed) = (needed.div_ceil(1_000_000), bytes / 1_000_000);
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

    /// Gives a running method `work`. At its end it is dropped, which frees its memory for crossover.
    fn advance(&mut self, work: u64, monitor: &mut Monitor<'_>) -> Result<Option<Start>, Stop> {
        let Stage::Running(method, _) = &mut self.stage else { return Ok(None) };
        let before = method.work();
        let (report, spent) = (method.advance(work, monitor), method.work() - before);
        self.charge(spent, monitor);
        if !matches!(report, Report::Paused) {
            self.stage = Stage::Out;
        }
        match report {
            Report::Paused => Ok(None),
            Report::Point(point, errors) => {
                monitor.note(&format!(
                    "The interior-point method has ended, with error {:.1e}",
                    errors.residual
                ));
                let work = (point.grade == Grade::Optimal)
                    .then_some((FACE_PATIENCE * self.work as f64) as u64 + LEAST_HEAD_START);
                let face_solver =
                    FaceSolver { work, memory_limit: self.memory_limit, threads: self.threads.clone() };
                Ok(Some(Start { point, winner: Winner::InteriorPoint, face_solver }))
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
