//! Pivot rows that leave out the boxed variables whose reduced costs are far from zero.
//!
//! On a wide model most of a pivot's cost lies in columns that are far from entering. They are left
//! out from one factorization to the next. Any that turn dual infeasible meanwhile are then flipped,
//! and the list grows until such misses are rare. A variable with one bound always stays: it could
//! only be shifted, and undoing that measures up to three times the pivots.

use crate::simplex::workspace::Workspace;
use crate::sparse::{Index, Variable};

/// With fewer boxed columns for each row, too few can be left out.
const LEAST_WIDTH: usize = 5;

/// A list is started once pivot rows take this share of the work.
const LEAST_ROW_SHARE: f64 = 0.3;

/// The share of the boxed variables in the first list.
const FIRST_SHARE: f64 = 0.15;

/// A list with more than this share of them saves less than its upkeep costs.
const LARGEST_SHARE: f64 = 0.6;

/// The factors by which the list grows after a miss, and shrinks otherwise.
const GROWTH: f64 = 1.5;
const SHRINKAGE: f64 = 0.75;

/// The list keeps this many variables for each row. A shorter one saves nothing beside the solves.
const LEAST_PER_ROW: f64 = 1.5;

pub struct Shortlist {
    /// How many of the boxed variables it would hold.
    length: f64,
    /// The work on pivot rows, and in all, at the last review.
    work: (u64, u64),
    /// Set when the list had no variable that could enter.
    ran_out: bool,
    slacks: Vec<f64>,
}

impl Shortlist {
    /// A list that is not yet in use, if the model suits one.
    pub fn new(Workspace { lp, state, tableau, .. }: &Workspace) -> Option<Self> {
        let boxed = state.variables().filter(|&at| state.can_move(at) && state.range(at).is_finite()).count();
        (boxed > LEAST_WIDTH * lp.rows).then(|| Self {
            length: FIRST_SHARE * boxed as f64,
            work: (tableau.row_work(), tableau.work()),
            ran_out: false,
            slacks: Vec::new(),
        })
    }

    /// Takes note that no variable on the list could enter, so that the next review brings all back.
    pub fn run_out(&mut self) {
        self.ran_out = true;
    }

    /// Draws the list anew, from reduced costs that have just been computed.
    pub fn review(&mut self, workspace: &mut Workspace) {
        let Workspace { lp, state, tableau, settings, .. } = workspace;
        let now = (tableau.row_work(), tableau.work());
        let before = std::mem::replace(&mut self.work, now);
        if std::mem::take(&mut self.ran_out) {
            self.length *= GROWTH;
            return tableau.movable.drop_shortlist(lp, state);
        }
        let is_missed = |at: Variable| state.dual_violation(at) > settings.dual_tolerance;
        if tableau.movable.is_shortlisted() {
            self.length *= if state.dual_violators(settings).next().is_some() { GROWTH } else { SHRINKAGE };
        } else if (now.0 - before.0) as f64 <= LEAST_ROW_SHARE * (now.1 - before.1) as f64 {
            return;
        }
        self.length = self.length.max(LEAST_PER_ROW * lp.rows as f64);

        // A long column's reduced cost moves faster.
        let slack = |at: Variable| {
            let speed = (lp.columns.length(at.get()) as f64).sqrt();
            if is_missed(at) { 0.0 } else { state.reduced_cost[at].abs() / speed }
        };
        let movable = || state.variables().filter(|&at| state.can_move(at));
        self.slacks.clear();
        self.slacks.extend(movable().filter(|&at| state.range(at).is_finite()).map(slack));
        if self.length >= LARGEST_SHARE * self.slacks.len() as f64 {
            self.length *= SHRINKAGE;
            return tableau.movable.drop_shortlist(lp, state);
        }
        let cutoff = *self.slacks.select_nth_unstable_by(self.length as usize, f64::total_cmp).1;
        tableau
            .movable
            .load_shortlist(lp, movable().filter(|&at| state.range(at).is_infinite() || slack(at) <= cutoff));
    }
}
