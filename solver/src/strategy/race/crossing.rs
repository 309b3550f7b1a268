//! From a challenger's point to a run of the simplex method.

use std::sync::Arc;

use super::interior::InteriorChallenger;
use super::rough_vertex::{Effort, find_vertex};
use crate::crossover::{Face, Passage, Unfinished, cross_over};
use crate::first_order::FirstOrder;
use crate::model::{Estimate, Grade, Monitor, Stop, Winner};
use crate::simplex::{Role, Simplex, Variant, Workspace};
use crate::sparse::Variable;
use crate::threads::Threads;
use crate::transform::ScaledLp;

/// A point to start anew from.
pub struct Start {
    pub point: Arc<Estimate>,
    pub error: f64,
    pub winner: Winner,
    pub face_solver: FaceSolver,
}

/// The method that shrinks an optimal face, if crossing it takes more work than its `patience`.
pub enum FaceSolver {
    None,
    FirstOrder { patience: u64, polish: u64, threads: Threads },
    InteriorPoint { patience: u64, memory_limit: Option<u64>, threads: Threads },
}

/// A point that has been moved to a vertex of a face.
struct Vertex {
    point: Estimate,
    unpriced: Vec<Variable>,
}

impl Start {
    /// Ends the run under way, crosses over, and begins the run that finishes.
    pub fn hand_to(self, simplex: &mut Simplex, monitor: &mut Monitor<'_>) -> Result<(), Stop> {
        let Self { point, winner, face_solver, .. } = self;
        monitor.statistics.method = winner;
        simplex.end_run(monitor);
        let workspace = simplex.workspace_mut();
        face_solver.cross(workspace, &point, monitor)?;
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
    /// Crosses over from `point`, by way of a vertex if a face proves large.
    fn cross(
        &self,
        workspace: &mut Workspace,
        point: &Estimate,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Stop> {
        let passage = match *self {
            Self::None => Passage::Whole,
            Self::FirstOrder { patience, .. } | Self::InteriorPoint { patience, .. } => {
                Passage::Within(patience)
            }
        };
        let (face, work) = match cross_over(workspace, point, passage, monitor) {
            Err(Unfinished::Large(face, work)) => (face, work),
            Err(Unfinished::Stopped(stop)) => return Err(stop),
            Ok(()) => return Ok(()),
        };
        workspace.rest();
        let vertex = self.vertex(face, work, &workspace.lp, point, workspace.settings.seed, monitor);
        let vertex = vertex.inspect_err(|_| workspace.return_to(workspace.state.clone(), monitor))?;
        // Once one face is a vertex, shrinking the other only trades its pushes for as many of the first kind.
        let (point, passage) = match &vertex {
            Some(Vertex { point, unpriced }) => (point, Passage::Shrunk(unpriced)),
            None => (point, Passage::Whole),
        };
        cross_over(workspace, point, passage, monitor).map_err(|unfinished| match unfinished {
            Unfinished::Stopped(stop) => stop,
            Unfinished::Large(..) => unreachable!("this passage has no patience to run out"),
        })
    }

    fn vertex(
        &self,
        face: Face,
        work: u64,
        lp: &ScaledLp,
        point: &Estimate,
        seed: u64,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Vertex>, Stop> {
        let name = if face == Face::Primal { "values" } else { "duals" };
        monitor.note(&format!("The optimal {name} fill a large face: solving for a vertex of it"));
        let face_lp = Arc::new(face.lp(lp, point, seed));
        let vertex = match self {
            Self::None => None,
            Self::FirstOrder { polish, threads, .. } => {
                let effort = Effort { polish: *polish, pushes: work };
                find_vertex(FirstOrder::new(&face_lp, threads), face, effort, monitor)?
            }
            Self::InteriorPoint { memory_limit, threads, .. } => {
                let start = InteriorChallenger::new(&face_lp, *memory_limit, threads).lead(monitor)?;
                start.map(|start| start.point).filter(|vertex| vertex.grade == Grade::Optimal)
            }
        };
        Ok(vertex.map(|vertex| Vertex {
            point: face.moved(lp, point, &face_lp, &vertex),
            unpriced: face.unpriced(&face_lp, &vertex),
        }))
    }
}
