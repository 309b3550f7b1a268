//! From a challenger's point to a run of the simplex method.

use std::sync::Arc;

use super::interior::InteriorChallenger;
use crate::crossover::{Face, Unfinished, cross_over};
use crate::model::{Estimate, Grade, Monitor, Stop, Winner};
use crate::simplex::{Role, Simplex, Variant};
use crate::threads::Threads;
use crate::transform::ScaledLp;

/// A point to start anew from.
pub struct Start {
    pub point: Arc<Estimate>,
    pub winner: Winner,
    pub face_solver: FaceSolver,
}

/// What it takes to shrink an optimal face by the interior-point method.
#[derive(Default)]
pub struct FaceSolver {
    /// The work that it is expected to take; `None` if it is not to be tried.
    pub work: Option<u64>,
    pub memory_limit: Option<u64>,
    pub threads: Threads,
}

impl Start {
    pub fn first_order(point: Arc<Estimate>) -> Self {
        Self { point, winner: Winner::FirstOrder, face_solver: FaceSolver::default() }
    }

    /// Ends the run under way, crosses over, and begins the run that finishes.
    pub fn hand_to(self, simplex: &mut Simplex, monitor: &mut Monitor<'_>) -> Result<(), Stop> {
        let Self { mut point, winner, face_solver } = self;
        monitor.statistics.method = winner;
        simplex.end_run(monitor);
        let workspace = simplex.workspace_mut();
        let mut patience = [face_solver.work.unwrap_or(u64::MAX); 2];
        while let Err(unfinished) = cross_over(workspace, &point, patience, monitor) {
            let face = match unfinished {
                Unfinished::Stopped(stop) => return Err(stop),
                Unfinished::Large(face) => face,
            };
            patience[face as usize] = u64::MAX;
            point = face_solver
                .vertex(face, &workspace.lp, &point, workspace.settings.seed, monitor)?
                .map_or(point, Arc::new);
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
    fn vertex(
        &self,
        face: Face,
        lp: &ScaledLp,
        optimum: &Estimate,
        seed: u64,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Estimate>, Stop> {
        let name = if face == Face::Primal { "values" } else { "duals" };
        monitor.note(&format!("The optimal {name} fill a large face: solving for a vertex of it"));
        let face_lp = Arc::new(face.lp(lp, optimum, seed));
        let vertex =
            InteriorChallenger::new(&face_lp, self.memory_limit, monitor).lead(&self.threads, monitor)?;
        let vertex = vertex.filter(|start| start.point.grade == Grade::Optimal);
        Ok(vertex.map(|start| face.moved(lp, optimum, &face_lp, &start.point)))
    }
}
