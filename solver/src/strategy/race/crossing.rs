//! From a challenger's point to a run of the simplex method.

use std::sync::Arc;

use super::interior::InteriorChallenger;
use super::rough_vertex::{Effort, FaceVertex, VertexSearch};
use crate::crossover::{Face, Passage, Unfinished, cross_over};
use crate::model::{Estimate, Grade, Monitor, Stop, Winner};
use crate::simplex::{Role, Simplex, Variant, Workspace};
use crate::threads::Threads;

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
        point: &Arc<Estimate>,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Stop> {
        let passage = match *self {
            Self::None => Passage::Whole,
            Self::FirstOrder { patience, .. } | Self::InteriorPoint { patience, .. } => {
                Passage::Within(patience)
            }
        };
        // That search is on the primal face. Once the values are pushed, only the dual one can prove large.
        let mut ahead = self.search_ahead(workspace, point);
        let (face, work) = match cross_over(workspace, point, passage, || ahead = None, monitor) {
            Err(Unfinished::Large(face, work)) => (face, work),
            Err(Unfinished::Stopped(stop)) => return Err(stop),
            Ok(()) => return Ok(()),
        };
        workspace.rest();
        let vertex = self.vertex(face, work, ahead, workspace, point, monitor);
        let vertex = vertex.inspect_err(|_| workspace.return_to(workspace.state.clone(), monitor))?;
        // Once one face is a vertex, shrinking the other only trades its pushes for as many of the first kind.
        let ending = match vertex {
            Some(FaceVertex { face_lp, point: vertex }) => {
                let moved = face.moved(&workspace.lp, point, &face_lp, &vertex);
                let unpriced = face.unpriced(&face_lp, &vertex);
                drop((face_lp, vertex));
                cross_over(workspace, &moved, Passage::Shrunk(&unpriced), || (), monitor)
            }
            None => cross_over(workspace, point, Passage::Whole, || (), monitor),
        };
        ending.map_err(|unfinished| match unfinished {
            Unfinished::Stopped(stop) => stop,
            Unfinished::Large(..) => unreachable!("this passage has no patience to run out"),
        })
    }

    /// The pushes of the values leave the other threads idle. If there are sure to be some, one of those begins on that face.
    fn search_ahead(
        &self,
        Workspace { lp, settings, .. }: &Workspace,
        point: &Arc<Estimate>,
    ) -> Option<VertexSearch> {
        let Self::FirstOrder { threads, .. } = self else { return None };
        (threads.count() > 0 && Face::least_primal_dimension(lp, point) > 0)
            .then(|| VertexSearch::new(Face::Primal, lp, point, settings.seed, threads).begun_ahead())
    }

    /// That of a `face` whose pushes would take so much `work`. The search for it may have been begun `ahead`.
    fn vertex(
        &self,
        face: Face,
        work: u64,
        ahead: Option<VertexSearch>,
        Workspace { lp, settings, .. }: &Workspace,
        point: &Arc<Estimate>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<FaceVertex>, Stop> {
        let name = if face == Face::Primal { "values" } else { "duals" };
        monitor.note(&format!("The optimal {name} fill a large face: solving for a vertex of it"));
        match self {
            Self::None => Ok(None),
            Self::FirstOrder { polish, threads, .. } => {
                let search =
                    ahead.unwrap_or_else(|| VertexSearch::new(face, lp, point, settings.seed, threads));
                search.find(Effort { polish: *polish, pushes: work }, monitor)
            }
            Self::InteriorPoint { memory_limit, threads, .. } => {
                let face_lp = Arc::new(face.lp(lp, point, settings.seed));
                let start = InteriorChallenger::new(&face_lp, *memory_limit, threads).lead(monitor)?;
                let optimum = start.map(|start| start.point).filter(|point| point.grade == Grade::Optimal);
                Ok(optimum.map(|point| FaceVertex { face_lp, point }))
            }
        }
    }
}
