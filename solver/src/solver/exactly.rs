//! Takes a solution on to an exact one, if the user asks for that or doubles have failed.

use std::sync::Arc;

use crate::check::check_exact;
use crate::exact::{Proof, prove};
use crate::model::{Accuracy, Claim, Exact, Meaning, Model, Solution, Status, Stop};
use crate::profile::Task;
use crate::strategy::Strategy;

/// After a numerical failure, a proof may take as much work again as the solve has, and a second or two more.
const LEAST_RESCUE_WORK: u64 = 500_000_000;

/// What takes the place of `solution`, if anything.
pub fn settle(model: &Model, solution: &Solution, strategy: &mut Strategy<'_, '_>) -> Option<Solution> {
    let is_asked = strategy.options.exact == Exact::On;
    let has_failed = solution.status == Status::NumericalFailure;
    if !(has_failed || is_asked && solution.claim.status().is_some()) {
        return None;
    }
    if is_asked {
        strategy.monitor.note("Proving the answer in exact arithmetic");
    } else {
        strategy.monitor.note("Doubles have led to no proof: trying exact arithmetic");
        strategy.monitor.work_limit = 2 * strategy.monitor.statistics.work + LEAST_RESCUE_WORK;
    }
    let mut basis = solution.basis.clone();
    let proof = prove(model, &mut basis, &solution.claim, strategy).and_then(|proof| {
        let _timer = Task::Check.begin();
        check_exact(model, &proof.solution).map(|()| proof).map_err(|flaw| {
            strategy.monitor.note(&format!("The proof fails its check: {flaw}"));
            Stop::WorkLimit
        })
    });
    strategy.monitor.work_limit = u64::MAX;
    match proof.map(|proof| proven(proof, solution)) {
        // One who has not asked for fractions relies on the doubles.
        Ok(exact) if !is_asked && !fits_doubles(&exact) => None,
        Ok(exact) if is_asked || !matches!(model.meaning, Meaning::Rounded) => {
            Some(Solution { basis, ..exact })
        }
        // The fractions are not of the file's model, so they count only as far as the ordinary check goes.
        Ok(exact) => {
            let rounded = Solution { basis, exact: None, ..exact };
            let verification = model.verify(&rounded.certificate()?, strategy.options).ok()?;
            verification.holds().then(|| Solution { accuracy: verification.accuracy(), ..rounded })
        }
        Err(Stop::WorkLimit) if has_failed => None,
        Err(stop) => {
            Some(Solution { status: stop.into(), claim: Claim::Stopped(stop), basis, ..unjudged(solution) })
        }
    }
}

fn fits_doubles(solution: &Solution) -> bool {
    let vectors = [solution.values(), solution.activities(), solution.duals(), solution.reduced_costs()];
    vectors.into_iter().flatten().chain(&solution.objective()).all(|number| number.is_finite())
}

/// `solution`, without what the ordinary check had to say of it.
fn unjudged(solution: &Solution) -> Solution {
    Solution { accuracy: None, flaw: None, tolerated_violation: None, has_basis: true, ..solution.clone() }
}

fn proven(Proof { solution: exact, activities, duals, reduced_costs }: Proof, before: &Solution) -> Solution {
    let claim = exact.claim.rounded();
    Solution {
        status: claim.status().unwrap_or(Status::NumericalFailure),
        claim,
        objective: exact.objective().map_or(before.objective, |objective| objective.to_f64()),
        accuracy: exact.objective().map(|_| Accuracy::default()),
        values: exact.values.rounded().into(),
        duals: duals.into(),
        activities,
        reduced_costs,
        exact: Some(Arc::new(exact)),
        ..unjudged(before)
    }
}
