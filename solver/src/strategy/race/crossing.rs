//! From a challenger's point to a run of the simplex method.

use std::sync::Arc;

use super::first_order::find_vertex;
use super::interior::InteriorChallenger;
use super::tuning::ROUGH_FACE_PATIENCE;
use crate::crossover::{Face, Passage, Unfinished, cross_over};
use crate::first_order::FirstOrder;
use crate::model::{Estimate, Grade, Monitor, Stop, Winner};
use crate::simplex::{Role, Simplex, Variant};
use crate::threads::Threads;
use crate::transform::ScaledLp;

/// A point to start anew from.
pub struct Start {
    pub point: Arc<Estimate>,
    pub error: f64,
    pub winner: Winner,
    pub face_solver: FaceSolver,
}

/// The method that shrinks an optimal face, if crossing it takes long.
pub enum FaceSolver {
    None,
    FirstOrder(Threads),
    InteriorPoint { patience: u64, memory_limit: Option<u64>, threads: Threads },
}

impl Start {
    /// Ends the run under way, crosses over, and begins the run that finishes.
    pub fn hand_to(self, simplex: &mut Simplex, monitor: &mut Monitor<'_>) -> Result<(), Stop> {
        let Self { mut point, winner, face_solver, .. } = self;
        monitor.statistics.method = winner;
        simplex.end_run(monitor);
        let workspace = simplex.workspace_mut();
        let mut passages = face_solver.passages(&workspace.lp);
        while let Err(unfinished) = cross_over(workspace, &point, passages, monitor) {
            let (face, work) = match unfinished {
                Unfinished::Stopped(stop) => return Err(stop),
                Unfinished::Large(face, work) => (face, work),
            };
            workspace.rest();
            let vertex =
                face_solver.vertex(face, work, &workspace.lp, &point, workspace.settings.seed, monitor);
            let vertex = vertex.inspect_err(|_| workspace.return_to(workspace.state.clone(), monitor))?;
            // Once one face is a vertex, shrinking the other only trades its pushes for as many of the first kind.
            passages = [Passage::Whole; 2];
            if let Some(vertex) = vertex {
                (point, passages[face as usize]) = (Arc::new(vertex), Passage::Shrunk);
            }
        }
        let is_optimal = point.grade == Grade::Optimal && {
            workspace.compute_basic_values();
            workspace.is_primal_feasible()
        };
        // Perturbing a basis that is optimal would only make work.
        let (variant, role) =
            if is_optimal { (Variant::Primal, Role::CleanUp) } else { (Variant::Dual, Role::Finish) };
        simplex.begin_run(variant, role, monitor);
        Ok(())
    }
}

impl FaceSolver {
    fn passages(&self, lp: &ScaledLp) -> [Passage; 2] {
        match *self {
            Self::None => [Passage::Whole; 2],
            Self::FirstOrder(_) => [Passage::Within(ROUGH_FACE_PATIENCE * FirstOrder::work_per_step(lp)); 2],
            Self::InteriorPoint { patience, .. } => [Passage::Within(patience); 2],
        }
    }

    fn vertex(
        &self,
        face: Face,
        work: u64,
        lp: &ScaledLp,
        point: &Estimate,
        seed: u64,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Estimate>, Stop> {
        let name = if face == Face::Primal { "values" } else { "duals" };
        monitor.note(&format!("The optimal {name} fill a large face: solving for a vertex of it"));
        let face_lp = Arc::new(face.lp(lp, point, seed));
        let vertex = match self {
            Self::None => None,
            Self::FirstOrder(threads) => {
                find_vertex(FirstOrder::new(&face_lp, threads), face, work, monitor)?
            }
            Self::InteriorPoint { memory_limit, threads, .. } => {
                let start = InteriorChallenger::new(&face_lp, *memory_limit, threads).lead(monitor)?;
                start.map(|start| start.point).filter(|vertex| vertex.grade == Grade::Optimal)
            }
        };
        Ok(vertex.map(|vertex| face.moved(lp, point, &face_lp, &vertex)))
    }
}
