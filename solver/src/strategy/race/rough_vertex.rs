//! The first-order method's search for a vertex of a large optimal face.

use std::sync::Arc;

use super::tuning::{POLISHED_SHARE, VERTEX_ERRORS, VERTEX_PATIENCE};
use crate::crossover::Face;
use crate::first_order::FirstOrder;
use crate::model::{Errors, Estimate, Method, Monitor, Report, Stop};

/// The work that a vertex is worth.
#[derive(Clone, Copy)]
pub struct Effort {
    /// For so long, only a polished one will do. Where crossover has been dear and has not led to the end, that is
    /// the cheaper way to a better basis.
    pub polish: u64,
    /// That of the pushes that it would spare. Beyond it, the longer the search takes, the less is asked.
    pub pushes: u64,
}

impl Effort {
    /// The errors that a vertex may have after so much `work`, on the side of its face and on the other. It has to lie
    /// well on that face, while what it lacks of a vertex is left to pushes.
    fn allowed_errors(self, work: u64) -> (f64, f64) {
        let (own, other) = VERTEX_ERRORS;
        let Some(unpolished) = work.checked_sub(self.polish) else {
            return (POLISHED_SHARE * own, POLISHED_SHARE * other);
        };
        let leniency = (unpolished as f64 / self.pushes as f64).powi(3).max(1.0);
        (own * leniency, other * leniency * leniency)
    }
}

/// Runs the `method` on the LP of a `face`.
pub fn find_vertex(
    mut method: FirstOrder,
    face: Face,
    effort: Effort,
    monitor: &mut Monitor<'_>,
) -> Result<Option<Arc<Estimate>>, Stop> {
    let mut counted = 0;
    while counted <= effort.polish + VERTEX_PATIENCE * effort.pushes {
        let report = method.advance(monitor);
        monitor.statistics.work += method.work() - std::mem::replace(&mut counted, method.work());
        monitor.admit_more()?;
        let Report::Point(point, Errors { primal, dual, .. }) = report else { continue };
        let (own, other) = if face == Face::Primal { (primal, dual) } else { (dual, primal) };
        let allowed = effort.allowed_errors(counted);
        if own <= allowed.0 && other <= allowed.1 {
            return Ok(Some(point));
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_vertex_has_to_be_polished_at_first_and_may_be_rougher_once_it_is_overdue() {
        let (effort, (own, other)) = (Effort { polish: 50, pushes: 100 }, VERTEX_ERRORS);
        assert_eq!(
            [49, 50, 150, 250].map(|work| effort.allowed_errors(work)),
            [
                (POLISHED_SHARE * own, POLISHED_SHARE * other),
                (own, other),
                (own, other),
                (8.0 * own, 64.0 * other)
            ]
        );
    }
}
