//! Hands out work to the methods, on one thread or several, until one of them has a verdict.
//!
//! No feature of a model tells reliably whether its pivots will turn dense or degenerate. So the simplex
//! method starts, and a [`Challenger`] looks for a point to start it from anew: [`Interleaved`] with it on one
//! thread, or leading a [`Concurrent`] solve on another. Every decision rests on counted work.

mod challenger;
mod concurrent;
mod interleaved;
mod primal_switch;
mod tuning;

use std::sync::Arc;

use self::challenger::Challenger;
use self::concurrent::{Concurrent, Finish};
use self::interleaved::Interleaved;
use self::primal_switch::PrimalSwitch;
use self::tuning::SET_UP_STEPS;
use crate::crossover::cross_over;
use crate::model::{Algorithm, Claim, Estimate, Method, Monitor, Report, Stop};
use crate::simplex::{Role, Settings, Simplex, Variant};
use crate::threads::Threads;
use crate::transform::ScaledLp;

/// Solves from nothing. Afterwards `simplex` stands at the winner's basis.
pub fn solve(simplex: &mut Simplex, threads: &Threads, monitor: &mut Monitor<'_>) -> Claim {
    let lp = &simplex.workspace().lp;
    let switch = PrimalSwitch::new(lp, monitor.statistics.iterations);
    let schedule = if threads.count() > 0 {
        let mut concurrent = Concurrent::new(solve_from_point, lp, threads);
        concurrent.start_if_due(simplex.workspace_mut());
        Schedule::Concurrent(concurrent)
    } else {
        Schedule::Interleaved(Interleaved::with_head_start(lp))
    };
    simplex.start(Algorithm::Auto, Role::Main, monitor);
    Race { simplex, schedule, switch }.run(monitor)
}

/// The concurrent solve: the same race, with the challenger first.
fn solve_from_point(
    lp: Arc<ScaledLp>,
    settings: Settings,
    monitor: &mut Monitor<'_>,
) -> Option<(Simplex, Claim)> {
    let mut challenger = Challenger::new(&lp);
    let point = challenger.lead(monitor).ok()?;
    let schedule = Schedule::Interleaved(Interleaved::after_point(challenger, monitor.statistics.work));
    monitor.statistics.work += SET_UP_STEPS * Challenger::work_per_step(&lp);
    monitor.poll_after(0).ok()?;
    let mut simplex = Simplex::new(lp, None, settings);
    let mut race = Race { simplex: &mut simplex, schedule, switch: None };
    race.restart_from(point, monitor).ok()?;
    let claim = race.run(monitor);
    Some((simplex, claim))
}

/// Where the challenger runs.
enum Schedule {
    Interleaved(Interleaved),
    Concurrent(Concurrent),
}

struct Race<'a> {
    simplex: &'a mut Simplex,
    schedule: Schedule,
    /// Until the first run of the dual simplex is checked, or over.
    switch: Option<PrimalSwitch>,
}

impl Race<'_> {
    fn run(mut self, monitor: &mut Monitor<'_>) -> Claim {
        loop {
            if let Report::Done(claim) = self.simplex.advance(self.allowance(), monitor) {
                return claim;
            }
            match self.give_others_their_turn(monitor) {
                Ok(None) => {}
                Ok(Some(finish)) => return self.adopt(*finish, monitor),
                Err(stop) => return self.simplex.stop(stop, monitor),
            }
        }
    }

    /// The work that the simplex method gets for its next turn.
    fn allowance(&self) -> u64 {
        match &self.schedule {
            Schedule::Interleaved(interleaved) if self.switch.is_none() => {
                interleaved.allowance(self.simplex.work())
            }
            _ => 0,
        }
    }

    /// Returns the concurrent solve if that has won.
    fn give_others_their_turn(&mut self, monitor: &mut Monitor<'_>) -> Result<Option<Box<Finish>>, Stop> {
        if let Schedule::Concurrent(concurrent) = &mut self.schedule {
            concurrent.start_if_due(self.simplex.workspace_mut());
        }
        self.switch.take_if(|_| self.simplex.is_cleaning_up());
        let judge = self.switch.take_if(|switch| switch.is_due(monitor.statistics.iterations));
        if judge.is_some_and(|switch| switch.is_called_for(self.simplex.workspace())) {
            self.switch_to_primal(monitor);
            return Ok(None);
        }
        match &mut self.schedule {
            Schedule::Concurrent(concurrent) => concurrent.finish_by(self.simplex.work(), monitor),
            Schedule::Interleaved(interleaved) => {
                match interleaved.catch_up(self.simplex.workspace(), monitor)? {
                    Some(point) => self.restart_from(point, monitor).map(|()| None),
                    None => Ok(None),
                }
            }
        }
    }

    fn switch_to_primal(&mut self, monitor: &mut Monitor<'_>) {
        monitor.note("Going on with the primal simplex, as the dual is taking long");
        self.simplex.end_run(monitor);
        self.simplex.workspace_mut().restore_bounds();
        self.simplex.begin_run(Variant::Primal, Role::Main, monitor);
    }

    fn restart_from(&mut self, point: Arc<Estimate>, monitor: &mut Monitor<'_>) -> Result<(), Stop> {
        self.switch = None;
        self.simplex.end_run(monitor);
        cross_over(self.simplex.workspace_mut(), &point, monitor)?;
        self.simplex.begin_run(Variant::Dual, Role::Finish, monitor);
        Ok(())
    }

    fn adopt(self, Finish { simplex, claim, statistics }: Finish, monitor: &mut Monitor<'_>) -> Claim {
        monitor.note("A solve from a first-order point, on another thread, has ended first");
        self.simplex.end_run(monitor);
        monitor.statistics.add(statistics);
        monitor.statistics.work += std::mem::replace(self.simplex, simplex).work();
        claim
    }
}
