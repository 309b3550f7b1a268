//! The first-order method's search for a vertex of a large optimal face.

use std::sync::Arc;

use super::lookahead::{Lookahead, Runner};
use super::tuning::{POLISHED_SHARE, VERTEX_ERRORS, VERTEX_PATIENCE};
use crate::crossover::Face;
use crate::first_order::FirstOrder;
use crate::model::{Errors, Estimate, Monitor, Stop};
use crate::profile::Task;
use crate::threads::Threads;
use crate::transform::ScaledLp;

/// The optimum of the LP of a face.
pub struct FaceVertex {
    pub face_lp: Arc<ScaledLp>,
    pub point: Arc<Estimate>,
}

/// How far a vertex is from optimal: on the side of its face, and on the other.
#[derive(Clone, Copy, Debug, PartialEq)]
struct VertexErrors {
    own: f64,
    other: f64,
}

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
    /// The errors that a vertex may have after so much `work`. It has to lie well on its face, while what it lacks of a
    /// vertex is left to pushes.
    fn allowed_errors(self, work: u64) -> VertexErrors {
        let (own, other) = VERTEX_ERRORS;
        let Some(unpolished) = work.checked_sub(self.polish) else {
            return VertexErrors { own: POLISHED_SHARE * own, other: POLISHED_SHARE * other };
        };
        let leniency = (unpolished as f64 / self.pushes as f64).powi(3).max(1.0);
        VertexErrors { own: own * leniency, other: other * leniency * leniency }
    }
}

/// The method on the LP of a face.
struct Descent {
    face: Face,
    lp: Arc<ScaledLp>,
    point: Arc<Estimate>,
    seed: u64,
    threads: Threads,
    /// With that LP. `None` until its first turn, so that the thread which takes it makes both.
    method: Option<(Arc<ScaledLp>, FirstOrder)>,
}

struct Turn {
    /// That of all turns so far.
    work: u64,
    vertex: Option<(FaceVertex, VertexErrors)>,
}

impl Runner for Descent {
    type Turn = Turn;

    fn take_turn(&mut self) -> Turn {
        let (face_lp, method) = self.method.get_or_insert_with(|| {
            let face_lp = Arc::new(self.face.lp(&self.lp, &self.point, self.seed));
            (Arc::clone(&face_lp), FirstOrder::new(&face_lp, &self.threads))
        });
        let on_face = |(point, Errors { primal, dual, .. })| {
            let (own, other) = if self.face == Face::Primal { (primal, dual) } else { (dual, primal) };
            (FaceVertex { face_lp: Arc::clone(face_lp), point }, VertexErrors { own, other })
        };
        Turn { vertex: method.take_round().map(on_face), work: method.work() }
    }

    fn goes_on_after(_: &Turn) -> bool {
        true
    }
}

pub struct VertexSearch {
    turns: Lookahead<Descent>,
}

impl VertexSearch {
    /// On the `face` in which `point` lies.
    pub fn new(face: Face, lp: &Arc<ScaledLp>, point: &Arc<Estimate>, seed: u64, threads: &Threads) -> Self {
        let (lp, point) = (Arc::clone(lp), Arc::clone(point));
        let descent = Descent { face, lp, point, seed, threads: threads.clone(), method: None };
        Self { turns: Lookahead::new(descent, threads) }
    }

    /// Has another thread begin, in case the vertex is wanted.
    pub fn begun_ahead(mut self) -> Self {
        self.turns.run_ahead();
        self
    }

    pub fn find(mut self, effort: Effort, monitor: &mut Monitor<'_>) -> Result<Option<FaceVertex>, Stop> {
        let (_timer, mut counted) = (Task::FirstOrder.begin(), 0);
        while counted <= effort.polish + VERTEX_PATIENCE * effort.pushes {
            let Turn { work, vertex } = self.turns.next_turn();
            monitor.statistics.first_order_steps += FirstOrder::ROUND as u64;
            monitor.statistics.work += work - std::mem::replace(&mut counted, work);
            monitor.admit_more()?;
            let Some((vertex, errors)) = vertex else { continue };
            let allowed = effort.allowed_errors(counted);
            if errors.own <= allowed.own && errors.other <= allowed.other {
                return Ok(Some(vertex));
            }
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use std::num::NonZero;
    use std::ops::ControlFlow;
    use std::time::{Duration, Instant};

    use super::*;
    use crate::model::{Event, LinearProgram, Options};
    use crate::transform::Scales;

    #[test]
    fn a_search_that_was_begun_ahead_ends_at_the_same_vertex_for_the_same_work() {
        let program = LinearProgram::from_dense(&[0.0; 4], &[(1.0, &[1.0; 4], 1.0)]);
        let lp = Arc::new(ScaledLp::new(&program, Scales::identity(&program)));
        let centre = Arc::new(Estimate { values: vec![0.25; 4], ..Estimate::zero(4, 1) });
        let (options, mut callback) = (Options::default(), |_: Event<'_>| ControlFlow::Continue(()));
        let [alone, helped] = [1, 2].map(|total| {
            let threads = Threads::beside_caller(NonZero::new(total));
            let search = VertexSearch::new(Face::Primal, &lp, &centre, 0, &threads).begun_ahead();
            std::thread::sleep(Duration::from_millis(2));
            let monitor = &mut Monitor::new(&options, Instant::now(), &mut callback);
            let vertex = search.find(Effort { polish: 0, pushes: 1_000_000 }, monitor).unwrap().unwrap();
            (Face::Primal.moved(&lp, &centre, &vertex.face_lp, &vertex.point).values, monitor.statistics.work)
        });
        assert_eq!(alone, helped);
        assert_eq!(alone.0.iter().filter(|&&value| value > 0.0).count(), 1, "{alone:?}");
    }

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
            .map(|(own, other)| VertexErrors { own, other })
        );
    }
}
