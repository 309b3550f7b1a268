//! Solving again after one bound has cut off the optimum.

use std::num::NonZeroUsize;
use std::time::Duration;

use anyhow::{Result, ensure};
use etalu::{BasisStatus, Options, Solution, Solver};

use super::{Contender, Peer, measure};
use crate::dataset::Instance;
use crate::results::Measurement;

/// A column must lie this far above its lower bound to be cut, well clear of any tolerance.
const LEAST_ROOM: f64 = 1e-3;

/// A peer is killed after this many time limits: one for each solve, and one for reading.
const PATIENCE: u32 = 3;

/// A cold solve, and the warm ones after the same cut.
pub struct WarmSolve {
    /// etalu's first solve.
    pub cold: Solution,
    /// Its second.
    pub warm: Solution,
    /// HiGHS's second, if it was asked for.
    pub highs: Option<Measurement>,
}

/// How warm solves are measured.
pub struct WarmTrial {
    /// For each solve.
    pub time_limit: Duration,
    /// Chooses the column that is cut.
    pub seed: u64,
    /// The only peer whose driver can solve again, if it is to.
    pub highs: Option<Peer>,
}

impl WarmTrial {
    /// Solves, gives a random basic column an upper bound halfway down to its lower one, and solves
    /// again. `None` if the instance has no optimum, or no such column.
    pub fn run(&self, instance: &Instance) -> Result<Option<WarmSolve>> {
        let mut options = Options::default();
        (options.threads, options.time_limit) = (Some(NonZeroUsize::MIN), Some(self.time_limit));
        let mut solver = Solver::new(instance.load()?, options);
        let cold = solver.solve();
        let lower = &solver.model().program().column_lower;
        let can_be_cut = |&(place, _): &(usize, _)| {
            cold.basis().columns()[place] == BasisStatus::Basic
                && (LEAST_ROOM..f64::INFINITY).contains(&(cold.values()[place] - lower[place]))
        };
        let candidates: Vec<_> = solver.model().columns().enumerate().filter(can_be_cut).collect();
        let chosen = fastrand::Rng::with_seed(self.seed).choice(candidates);
        let Some((place, column)) = chosen.filter(|_| cold.objective().is_some()) else { return Ok(None) };
        let (lower, upper) = (lower[place], lower[place].midpoint(cold.values()[place]));
        solver.model_mut().set_column_bounds(column, lower..=upper)?;
        let warm = solver.solve();

        let Some(peer) = self.highs else { return Ok(Some(WarmSolve { cold, warm, highs: None })) };
        let folder = tempfile::tempdir()?;
        let path = folder.path().join("model.mps");
        instance.write_plain(0, &path)?;
        let mut command = Contender::Peer(peer).command(&path, self.time_limit)?;
        command.args([place.to_string(), lower.to_string(), upper.to_string()]);
        let highs = measure(command, PATIENCE * self.time_limit);
        ensure!(
            highs.solve_seconds().is_some(),
            "HiGHS failed: {}",
            highs.message.unwrap_or(highs.summary.status)
        );
        Ok(Some(WarmSolve { cold, warm, highs: Some(highs) }))
    }
}
