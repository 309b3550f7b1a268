//! A primal-dual interior-point method, whose optimum starts the simplex method or is itself the answer.
//!
//! [`Plan::new`] analyses the LP and tells what an iteration will cost. [`InteriorPoint`] then runs as a [`Method`]: it
//! pauses after each iteration, and has a point only at its end. It gives no verdict of its own on an LP without an optimum.
//!
//! The steps are Mehrotra's (1992) predictor and corrector, with Gondzio's (1996) further correctors, weighted as by Colombo
//! and Gondzio (2008). Regularisation follows Altman and Gondzio (1999), and the last step, onto the optimal face, Mehrotra
//! and Ye (1993).

mod accuracy;
mod analysis;
mod boundary;
mod face;
mod iterate;
mod memory;
mod newton;
mod plan;
mod products;
mod reduction;
mod search;
mod start;
mod termination;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use self::accuracy::Regularisation;
pub use self::analysis::{Limits, Refusal};
use self::face::{Indicator, Projection};
use self::iterate::Iterate;
pub use self::memory::available_memory;
use self::newton::NewtonSystem;
pub use self::plan::Plan;
use self::search::Search;
use self::termination::{Next, Termination};
use crate::cholesky::Halt;
use crate::model::{Claim, Errors, Estimate, Method, Monitor, Report};
use crate::profile::Task;
use crate::threads::Threads;
use crate::transform::ScaledLp;

/// The interior-point method.
pub struct InteriorPoint {
    lp: Arc<ScaledLp>,
    system: NewtonSystem,
    iterate: Iterate,
    search: Search,
    indicator: Indicator,
    regularisation: Regularisation,
    termination: Termination,
    /// What the best iterate so far says of the optimum.
    estimate: Arc<Estimate>,
    projection: Projection,
    /// `None` until it has a starting point.
    iterations: Option<u64>,
}

impl Method for InteriorPoint {
    fn advance(&mut self, monitor: &mut Monitor<'_>) -> Report {
        let _timer = Task::InteriorPoint.begin();
        match self.take_step(monitor) {
            Ok(report) => report.unwrap_or(Report::Paused),
            Err(_) => Report::Done(monitor.poll().map_or_else(Claim::Stopped, |()| Claim::Undecided)),
        }
    }

    fn work(&self) -> u64 {
        self.system.work()
    }
}

impl InteriorPoint {
    /// Takes all the memory that it will need, if the system has that.
    pub fn new(lp: &Arc<ScaledLp>, plan: Plan, threads: &Threads) -> Option<Self> {
        let _timer = Task::Ordering.begin();
        let (correctors, iterate) = (plan.correctors(), Iterate::new(lp, threads));
        Some(Self {
            lp: Arc::clone(lp),
            system: NewtonSystem::new(lp, plan, threads)?,
            search: Search::new(&iterate, correctors),
            indicator: Indicator::new(&iterate),
            iterate,
            regularisation: Regularisation::default(),
            termination: Termination::default(),
            estimate: Arc::new(Estimate::zero(lp.structurals, lp.rows)),
            projection: Projection::new(lp),
            iterations: None,
        })
    }

    fn take_step(&mut self, monitor: &mut Monitor<'_>) -> Result<Option<Report>, Halt> {
        let Self {
            lp,
            system,
            iterate,
            search,
            indicator,
            regularisation,
            termination,
            estimate,
            projection,
            iterations,
        } = self;
        match iterations {
            None => start::choose(lp, system, iterate, &mut || monitor.admit_more().is_ok())?,
            Some(_) => {
                loop {
                    iterate.weigh(lp, regularisation, system);
                    system.factorize(&mut || monitor.admit_more().is_ok())?;
                    if !(search.find_direction(lp, system, iterate).is_harmful() && regularisation.raise()) {
                        break;
                    }
                }
                search.step(iterate);
                monitor.statistics.interior_point_iterations += 1;
            }
        }
        let count = *iterations.insert(iterations.map_or(0, |count| count + 1));
        let measures = iterate.measure(lp, &mut system.products);
        monitor.admit_interior_step(measures.progress(lp, count)).map_err(|_| Halt::Stopped)?;

        regularisation.follow(iterate, search.last_step());
        indicator.follow(iterate);
        let Next { is_best, tries_face, is_over } = termination.review(&measures);
        if is_best {
            face::guess(lp, iterate, indicator, Arc::make_mut(estimate));
        }
        if tries_face {
            projection
                .try_guess(lp, system, estimate, search.scratch(), &mut || monitor.admit_more().is_ok())?;
        }
        Ok(if projection.is_final() || is_over && termination.is_near() {
            let point = Arc::clone(projection.point().unwrap_or(estimate));
            Some(Report::Point(point, Errors::uniform(termination.least_error())))
        } else {
            is_over.then_some(Report::Done(Claim::Undecided))
        })
    }
}
