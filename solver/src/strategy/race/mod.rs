//! Hands out work to the methods, on one thread or several, until one of them has a verdict.
//!
//! No feature of a model tells reliably whether its pivots will turn dense or degenerate. So the simplex method starts,
//! and challengers look for a point to start it from anew. The first-order [`Challenger`] is [`Interleaved`] with it on one
//! thread, or leads a [`Concurrent`] solve on another. The [`InteriorChallenger`] always shares the simplex method's thread.
//! Every decision rests on counted work.

mod challenger;
mod concurrent;
mod crossing;
mod interior;
mod interleaved;
mod primal_switch;
mod tuning;

use std::sync::Arc;

use self::challenger::Challenger;
use self::concurrent::{Concurrent, Finish};
use self::crossing::Start;
use self::interior::InteriorChallenger;
use self::interleaved::Interleaved;
use self::primal_switch::PrimalSwitch;
use self::tuning::SET_UP_STEPS;
use super::Strategy;
use crate::model::{Algorithm, Claim, Crossover, Estimate, Grade, Method, Monitor, Report, Stop};
use crate::simplex::{Role, Settings, Simplex, Variant};
use crate::transform::ScaledLp;

/// How a race has ended.
pub enum Outcome {
    /// At the basis where the simplex method now stands.
    Basic(Claim),
    Interior(Arc<Estimate>),
}

/// Solves from nothing. A challenger that `algorithm` names runs first, and alone.
pub fn solve(simplex: &mut Simplex, algorithm: Algorithm, strategy: &mut Strategy<'_, '_>) -> Outcome {
    let Strategy { options, monitor, threads, crossover, .. } = strategy;
    let lp = Arc::clone(&simplex.workspace().lp);
    let mut interior = InteriorChallenger::new(&lp, options.memory_limit, monitor);
    let lead = match algorithm {
        Algorithm::InteriorPoint => {
            interior.lead(threads, monitor).map(|point| point.map(|start| (start, Schedule::Alone)))
        }
        Algorithm::FirstOrder => {
            let (mut challenger, before) = (Challenger::new(&lp), monitor.statistics.work);
            challenger.run_alone(monitor).map(|point| {
                let interleaved = Interleaved::after_point(challenger, monitor.statistics.work - before);
                point.map(|point| (Start::first_order(point), Schedule::Interleaved(interleaved)))
            })
        }
        _ => Ok(None),
    };
    let lead = match lead {
        Ok(lead) => lead,
        Err(stop) => {
            simplex.start(Algorithm::Dual, Role::CleanUp, monitor);
            return Outcome::Basic(simplex.stop(stop, monitor));
        }
    };
    if let Some((start, schedule)) = lead {
        if (start.point.grade, *crossover) == (Grade::Optimal, Crossover::Off) {
            monitor.statistics.method = start.winner;
            return Outcome::Interior(start.point);
        }
        let mut race = Race { simplex, schedule, interior: None, switch: None };
        return Outcome::Basic(match race.restart_from(start, monitor) {
            Ok(()) => race.run(monitor),
            Err(stop) => race.simplex.stop(stop, monitor),
        });
    }
    let interior = (algorithm == Algorithm::Auto).then_some(interior);
    let switch = PrimalSwitch::new(&lp, monitor.statistics.iterations);
    let schedule = if algorithm != Algorithm::Auto {
        Schedule::Alone
    } else if threads.count() > 0 {
        let mut concurrent = Concurrent::new(solve_from_point, &lp, threads);
        concurrent.start_if_due(simplex.workspace_mut());
        Schedule::Concurrent(concurrent)
    } else {
        Schedule::Interleaved(Interleaved::with_head_start(&lp))
    };
    drop(lp);
    simplex.start(Algorithm::Auto, Role::Main, monitor);
    Outcome::Basic(Race { simplex, schedule, interior, switch }.run(monitor))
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
    let mut race = Race { simplex: &mut simplex, schedule, interior: None, switch: None };
    race.restart_from(Start::first_order(point), monitor).ok()?;
    let claim = race.run(monitor);
    Some((simplex, claim))
}

/// Where the first-order challenger runs.
enum Schedule {
    /// Nowhere.
    Alone,
    Interleaved(Interleaved),
    Concurrent(Concurrent),
}

struct Race<'a> {
    simplex: &'a mut Simplex,
    schedule: Schedule,
    interior: Option<InteriorChallenger>,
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
            Schedule::Interleaved(interleaved) if self.switch.is_none() && self.interior.is_none() => {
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
        if let Some(interior) = &mut self.interior
            && let Some(start) = interior.catch_up(self.simplex.work(), monitor)?
        {
            return self.restart_from(start, monitor).map(|()| None);
        }
        match &mut self.schedule {
            Schedule::Alone => Ok(None),
            Schedule::Concurrent(concurrent) => {
                let own_work =
                    self.simplex.work() + self.interior.as_ref().map_or(0, InteriorChallenger::work);
                concurrent.finish_by(own_work, monitor)
            }
            Schedule::Interleaved(interleaved) => {
                match interleaved.catch_up(self.simplex.workspace(), monitor)? {
                    Some(point) => self.restart_from(Start::first_order(point), monitor).map(|()| None),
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

    fn restart_from(&mut self, start: Start, monitor: &mut Monitor<'_>) -> Result<(), Stop> {
        self.switch = None;
        if start.point.grade == Grade::Optimal {
            self.schedule = Schedule::Alone;
        }
        start.hand_to(self.simplex, monitor)
    }

    fn adopt(self, Finish { simplex, claim, statistics }: Finish, monitor: &mut Monitor<'_>) -> Claim {
        monitor.note("A solve from a first-order point, on another thread, has ended first");
        self.simplex.end_run(monitor);
        monitor.statistics.add(statistics);
        monitor.statistics.work += std::mem::replace(self.simplex, simplex).work();
        claim
    }
}
