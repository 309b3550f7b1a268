//! Hands out work to the methods, on one thread or several, until one of them has a verdict.
//!
//! No feature of a model tells reliably whether its pivots will turn dense or degenerate. So the simplex method starts, and
//! challengers look for a point to start it from anew. Each method has a *forecast* of the work that it still needs, and the
//! next turn goes to the least. A forecast grows with the work that has been spent in vain, so no method is starved for ever.
//! A second or third thread helps the method whose turn it is, or takes first-order turns ahead of time. With more,
//! challengers lead [`Concurrent`] solves of their own. Every decision rests on counted work.

mod backtracking;
mod concurrent;
mod crossing;
mod first_order;
mod interior;
mod lookahead;
mod pace;
mod rough_vertex;
mod tuning;

use std::sync::Arc;

use self::backtracking::Backtracking;
use self::concurrent::{Concurrent, Finish};
use self::crossing::Start;
use self::first_order::FirstOrderChallenger;
use self::interior::InteriorChallenger;
use self::pace::Pace;
use self::tuning::{LARGE_ENTRIES, LAST_ERROR, LEAST_THREADS_APART};
use super::Strategy;
use crate::model::{Algorithm, Claim, Crossover, Estimate, Grade, Method, Monitor, Report, Stop};
use crate::simplex::{Role, Simplex};
use crate::threads::Threads;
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
    let mut race = Race::new(monitor);
    let claim = match race.lead(algorithm, &lp, options.memory_limit, threads, monitor) {
        Ok(Some(start)) if (start.point.grade, *crossover) == (Grade::Optimal, Crossover::Off) => {
            monitor.statistics.method = start.winner;
            return Outcome::Interior(start.point);
        }
        Ok(Some(start)) => race.run_from(start, simplex, monitor),
        Ok(None) => {
            if algorithm == Algorithm::Auto {
                race.enter_challengers(simplex, options.memory_limit, threads);
            }
            simplex.start(Algorithm::Auto, Role::Main, monitor);
            race.pace = Pace::from_nothing(monitor.statistics.iterations, simplex.infeasibilities());
            race.run(simplex, monitor)
        }
        Err(stop) => {
            simplex.start(Algorithm::Dual, Role::CleanUp, monitor);
            simplex.stop(stop, monitor)
        }
    };
    Outcome::Basic(claim)
}

/// Who runs beside the simplex method.
struct Race {
    pace: Pace,
    backtracking: Option<Backtracking>,
    first_order: Option<FirstOrderChallenger>,
    interior: Option<InteriorChallenger>,
    /// Takes its place when that is due to begin. Begun at once, it could claim a huge factor's memory in vain.
    interior_apart: Option<Concurrent>,
    concurrent: Vec<Concurrent>,
    /// What the solve had done before this race.
    work_before: u64,
}

impl Race {
    fn new(monitor: &Monitor<'_>) -> Self {
        Self {
            pace: Pace::from_nothing(monitor.statistics.iterations, 0),
            backtracking: None,
            first_order: None,
            interior: None,
            interior_apart: None,
            concurrent: Vec::new(),
            work_before: monitor.statistics.work,
        }
    }

    /// Runs the challenger that `algorithm` names, if any, to its first point.
    fn lead(
        &mut self,
        algorithm: Algorithm,
        lp: &Arc<ScaledLp>,
        memory_limit: Option<u64>,
        threads: &Threads,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Start>, Stop> {
        match algorithm {
            Algorithm::InteriorPoint => InteriorChallenger::new(lp, memory_limit, threads).lead(monitor),
            Algorithm::FirstOrder => {
                let mut challenger = FirstOrderChallenger::new(lp, threads);
                let start = challenger.lead(monitor)?;
                self.first_order = start.is_some().then_some(challenger);
                Ok(start)
            }
            _ => Ok(None),
        }
    }

    /// With few threads, all work for the method whose turn it is. With more, each challenger leads a solve of its own.
    fn enter_challengers(&mut self, simplex: &mut Simplex, memory_limit: Option<u64>, threads: &Threads) {
        let lp = Arc::clone(&simplex.workspace().lp);
        let is_apart = threads.count() >= LEAST_THREADS_APART;
        if is_apart {
            self.concurrent.push(Concurrent::new(Algorithm::FirstOrder, &lp, memory_limit, threads));
        } else {
            let first_order = self.first_order.insert(FirstOrderChallenger::new(&lp, threads));
            if lp.entries >= LARGE_ENTRIES {
                first_order.look_ahead(f64::INFINITY);
            }
        }
        self.interior = Some(InteriorChallenger::new(&lp, memory_limit, threads));
        self.interior_apart =
            is_apart.then(|| Concurrent::new(Algorithm::InteriorPoint, &lp, memory_limit, threads));
        self.concurrent.iter_mut().for_each(|solve| solve.start_if_due(simplex.workspace_mut()));
    }

    fn run_from(mut self, start: Start, simplex: &mut Simplex, monitor: &mut Monitor<'_>) -> Claim {
        match self.restart_from(start, simplex, monitor) {
            Ok(()) => self.run(simplex, monitor),
            Err(stop) => simplex.stop(stop, monitor),
        }
    }

    fn run(mut self, simplex: &mut Simplex, monitor: &mut Monitor<'_>) -> Claim {
        loop {
            if let Report::Done(claim) = simplex.advance(monitor) {
                return claim;
            }
            self.backtracking.iter_mut().for_each(|backtracking| backtracking.watch(simplex, monitor));
            match self.give_others_their_turns(simplex, monitor) {
                Ok(None) => {}
                Ok(Some(finish)) => return finish.replace(simplex, monitor),
                Err(stop) => return simplex.stop(stop, monitor),
            }
        }
    }

    /// Goes on until the simplex method is due again. Returns a concurrent solve if that has won.
    fn give_others_their_turns(
        &mut self,
        simplex: &mut Simplex,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Box<Finish>>, Stop> {
        let of_simplex = self.pace.forecast(simplex, monitor.statistics.iterations);
        loop {
            let work = simplex.work() + monitor.statistics.work - self.work_before;
            for solve in &mut self.concurrent {
                solve.start_if_due(simplex.workspace_mut());
                if let finish @ Some(_) = solve.finish_by(work, monitor)? {
                    return Ok(finish);
                }
            }
            let of_first_order =
                self.first_order.as_ref().map_or(f64::INFINITY, FirstOrderChallenger::forecast);
            let to_beat = of_simplex.min(of_first_order);
            let is_ready =
                |interior: &mut InteriorChallenger| interior.is_planned() && interior.is_due(work, to_beat);
            if self.interior_apart.is_some() && self.interior.take_if(is_ready).is_some() {
                self.concurrent.extend(self.interior_apart.take());
                continue;
            }
            if self.is_in_finish() && of_simplex <= of_first_order {
                self.occupy_idle_threads(work, of_simplex);
            }
            let start = match (&mut self.interior, &mut self.first_order) {
                (Some(interior), first_order) if interior.is_due(work, to_beat) => {
                    // A running method has a use for all threads.
                    let to_beat_ahead = if interior.is_running() { 0.0 } else { of_simplex };
                    first_order.iter_mut().for_each(|first_order| first_order.look_ahead(to_beat_ahead));
                    interior.take_turn(work, to_beat, monitor)?
                }
                (_, Some(first_order)) if of_first_order < of_simplex => first_order.take_turn(monitor)?,
                (_, first_order) => {
                    first_order.iter_mut().for_each(|first_order| first_order.look_ahead(of_simplex));
                    return Ok(None);
                }
            };
            if let Some(start) = start {
                return self.restart_from(start, simplex, monitor).map(|()| None);
            }
        }
    }

    /// Whether the simplex method has been started from a challenger's point.
    fn is_in_finish(&self) -> bool {
        self.backtracking.is_some()
    }

    /// A finish leaves them idle. They take their tasks in order: the next first-order point, and then the analysis.
    fn occupy_idle_threads(&mut self, work: u64, to_beat: f64) {
        self.first_order.iter_mut().for_each(|first_order| first_order.look_ahead(to_beat));
        self.interior.iter_mut().for_each(|interior| interior.analyse_beside(work, to_beat));
    }

    fn restart_from(
        &mut self,
        start: Start,
        simplex: &mut Simplex,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Stop> {
        // No first-order point could improve on such a one.
        if start.point.grade == Grade::Optimal || start.error < LAST_ERROR {
            (self.first_order, self.concurrent) = (None, Vec::new());
        }
        let before = (simplex.work(), monitor.statistics.work);
        start.hand_to(simplex, monitor)?;
        if let Some(first_order) = &mut self.first_order {
            first_order.follow_crossover(simplex.work() - before.0, monitor.statistics.work - before.1);
        }
        self.backtracking =
            Some(Backtracking::new(simplex.work() + monitor.statistics.work - self.work_before));
        self.pace = Pace::from_point(simplex.work(), monitor.statistics.iterations);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::ops::ControlFlow;
    use std::time::Instant;

    use super::crossing::FaceSolver;
    use super::*;
    use crate::model::{Event, LinearProgram, Options, Winner};
    use crate::simplex::Settings;
    use crate::transform::Scales;

    #[test]
    fn the_first_order_method_leaves_after_a_point_that_it_could_not_improve_on() {
        let program = LinearProgram::from_dense(&[1.0], &[(0.0, &[1.0], 2.0)]);
        let (options, mut callback) = (Options::default(), |_: Event<'_>| ControlFlow::Continue(()));
        for (error, stays) in [(10.0 * LAST_ERROR, true), (0.1 * LAST_ERROR, false)] {
            let mut monitor = Monitor::new(&options, Instant::now(), &mut callback);
            let lp = ScaledLp::new(&program, Scales::identity(&program));
            let (mut simplex, mut race) =
                (Simplex::new(lp, None, Settings::new(&options)), Race::new(&monitor));
            race.enter_challengers(&mut simplex, None, &Threads::default());
            let point = Arc::new(Estimate { grade: Grade::Rough, ..Estimate::zero(1, 1) });
            let start = Start { point, error, winner: Winner::InteriorPoint, face_solver: FaceSolver::None };
            race.restart_from(start, &mut simplex, &mut monitor).unwrap();
            assert_eq!(race.first_order.is_some(), stays);
        }
    }
}
