//! Spares the dual pushes along *void* rows of the tableau: those with no entry for a variable that can move.
//!
//! Such a push changes nothing, but costs as much as any. Each dependent equation ends as one, when the basis is at its
//! densest. No pivot changes a void row, and one solve with a random sum of the columns shows them all.

use crate::simplex::Workspace;
use crate::sparse::{Dense, Index, Position, Row};

/// A smaller entry of that solve is rounding. No push would pivot on one of that size.
const VOID_SIZE: f64 = 1e-9;

/// Decides when to look for void rows: once pushes without a pivot have taken long, one after another.
pub struct VoidWatch {
    /// The workspace's work when those began.
    since: u64,
    /// The work that they may take. It doubles with each search, as many a push has no pivot along a row that is not void.
    patience: u64,
}

impl VoidWatch {
    pub fn new(workspace: &Workspace) -> Self {
        Self { since: workspace.work(), patience: 2 * summing_work(workspace) as u64 }
    }

    pub fn follow_pivot(&mut self, workspace: &Workspace) {
        self.since = workspace.work();
    }

    pub fn is_due(&self, workspace: &Workspace) -> bool {
        workspace.work() - self.since > self.patience
    }

    /// Takes those with void rows out of the `positions`.
    pub fn sift(&mut self, positions: &mut Vec<Position>, workspace: &mut Workspace) {
        let Workspace { lp, state, tableau, settings, .. } = workspace;
        let mut sum: Dense<Row, f64> = Dense::zeros(lp.rows);
        let mut random = fastrand::Rng::with_seed(settings.seed);
        for variable in state.variables().filter(|&at| !state.is_basic(at) && state.can_move(at)) {
            lp.columns.get(variable.get()).add_to(1.0 + random.f64(), sum.all_mut());
        }
        let entries = Row::first(lp.rows).map(|row| (row, sum[row]));
        tableau.factors.solve(entries.filter(|&(_, value)| value != 0.0));
        positions.retain(|&position| tableau.factors.solution[position].abs() > VOID_SIZE);
        let work = summing_work(workspace);
        workspace.tableau.charge(work);
        *self = Self { since: workspace.work(), patience: 2 * self.patience };
    }
}

fn summing_work(Workspace { lp, .. }: &Workspace) -> usize {
    lp.entries + lp.variables()
}
