//! Turns what the simplex method claims into a status, by way of the check.

use std::time::Duration;

use crate::check::{self, Checker, Flaw};
use crate::model::{Answer, Claim, CrossedBounds, Model, Options, Solution, Statistics, Status};
use crate::profile::Task;

/// A solution, whose status is a numerical failure if there is a flaw.
pub struct Judged {
    pub solution: Solution,
    pub flaw: Option<Flaw>,
}

pub fn judge(model: &Model, options: &Options, answer: Answer) -> Judged {
    let _timer = Task::Check.begin();
    let Answer { claim, values, duals, basis } = answer;
    let program = model.program();
    let checker = Checker::new(program, options.tolerances());
    let point = checker.point(&values, &duals);
    let (mut farkas, mut ray) = (None, None);
    let status = match claim {
        Claim::Optimal | Claim::Stuck => point.check_optimal().map(|()| Status::Optimal),
        Claim::Infeasible(mut multipliers) => {
            check::tidy_farkas(program, &mut multipliers);
            checker.check_farkas(&multipliers).map(|()| {
                farkas = Some(multipliers);
                Status::Infeasible
            })
        }
        Claim::Unbounded(mut direction) => {
            check::tidy_ray(program, &mut direction);
            point.check_feasible().and_then(|()| checker.check_ray(&direction)).map(|()| {
                ray = Some(direction);
                Status::Unbounded
            })
        }
        Claim::Stopped(stop) => Ok(stop),
    };
    let solution = Solution {
        status: status.unwrap_or(Status::NumericalFailure),
        objective: point.objective(),
        reduced_costs: point.reduced_costs(),
        activities: point.activities(),
        values,
        duals,
        basis,
        farkas,
        crossed_bounds: None,
        ray,
        statistics: Statistics::default(),
        time: Duration::ZERO,
        profile: Vec::new(),
        handles: model.handles().clone(),
    };
    Judged { solution, flaw: status.err() }
}

/// Crossed bounds are their own proof. The point reported is that of the logical basis.
pub fn solution_with_crossed_bounds(model: &Model, options: &Options, crossed: CrossedBounds) -> Solution {
    let answer = Answer::at_logical_basis(model.program(), Claim::Stuck);
    Solution {
        status: Status::Infeasible,
        crossed_bounds: Some(crossed),
        ..judge(model, options, answer).solution
    }
}
