//! The choice of the leaving variable: Harris's test, with long steps in phase 1.

use super::phase_one::Violations;
use super::pricing::Entering;
use crate::model::Side;
use crate::profile::Task;
use crate::simd::{ColumnBlockers, Screen};
use crate::simplex::anti_cycling::{CycleGuard, DEGENERATE_SLACK, TieRule};
use crate::simplex::basis_state::BasisState;
use crate::simplex::breakpoints::{Breakpoint, Breakpoints};
use crate::simplex::lexicographic::{Influence, Tie};
use crate::simplex::tableau::Tableau;
use crate::simplex::view::View;
use crate::simplex::workspace::Workspace;
use crate::sparse::{Index, Position, Variable};
use crate::transform::ScaledLp;

/// Entries of the pivot column no larger than this are noise.
const LEAST_RATE: f64 = 1e-9;

/// The share of the primal tolerance by which Harris's test may overshoot; the rest is left for rounding.
const OVERSHOOT_SHARE: f64 = 0.9;

/// In phase 1 the drops in slope add up to exactly the slope once every violation is gone.
/// This share of it allows for their rounding.
const SLOPE_SHARE: f64 = 1.0 - 1e-6;

/// The variable that stops the step, which may be the entering one at its other bound.
#[derive(Clone, Copy)]
pub struct Blocker {
    pub variable: Variable,
    pub side: Side,
    /// How far the entering variable moves; zero if the pivot is degenerate.
    pub step: f64,
}

pub struct PrimalRatioTest {
    breakpoints: Breakpoints<(Variable, Side)>,
}

impl PrimalRatioTest {
    pub fn new(workspace: &Workspace) -> Self {
        let Workspace { lp, settings, .. } = workspace;
        Self {
            breakpoints: Breakpoints::new(
                2 * lp.rows + 1,
                settings.primal_tolerance * OVERSHOOT_SHARE,
                settings.isa,
            ),
        }
    }

    /// Chooses along the computed column. `None` means that nothing stops the step.
    pub fn choose_row(
        &mut self,
        entering: Entering,
        violations: &Violations,
        workspace: &mut Workspace,
        guard: &mut CycleGuard,
    ) -> Option<Blocker> {
        let _timer = Task::RatioTest.begin();
        let state = &workspace.state;
        self.breakpoints.start(SLOPE_SHARE * state.reduced_cost[entering.variable].abs());
        let far_side = Side::facing(entering.direction);
        let room = (state.bound(entering.variable, far_side) - state.value[entering.variable]).abs();
        let flip = Breakpoint { target: (entering.variable, far_side), slack: room, rate: 1.0 };
        self.breakpoints.add(flip, || f64::INFINITY);
        if violations.any() {
            self.collect_crossings(entering, violations, workspace);
        } else {
            collect_along_column(&mut self.breakpoints, entering.direction, guard.rule(), workspace);
        }

        let Breakpoint { target: (variable, side), slack, rate } = self.breakpoints.search()?;
        if slack > DEGENERATE_SLACK || variable == entering.variable {
            return Some(Blocker { variable, side, step: slack / rate });
        }
        let mut blocker = Blocker { variable, side, step: 0.0 };
        if guard.rule() != TieRule::LargestPivot {
            let Workspace { lp, state, tableau, .. } = workspace;
            let ties = self.breakpoints.iter().filter(|point| point.slack <= DEGENERATE_SLACK);
            let ties =
                ties.map(|Breakpoint { target: (variable, side), rate, .. }| Tie { variable, side, rate });
            if let Some(tie) = guard.break_tie(ties, state, &mut BoundInfluence { lp, state, tableau }) {
                (blocker.variable, blocker.side) = (tie.variable, tie.side);
            }
        }
        Some(blocker)
    }

    /// In phase 1 each bound that is crossed, inwards or outwards, costs its rate in slope.
    fn collect_crossings(&mut self, entering: Entering, violations: &Violations, workspace: &Workspace) {
        for (position, entry) in workspace.tableau.column.iter().filter(|(_, entry)| entry.abs() > LEAST_RATE)
        {
            let velocity = -entering.direction * entry;
            let (ahead, violated) = (Side::facing(velocity), violations.side(position));
            if violated == Some(ahead.opposite()) {
                self.breakpoints.add(arrival(&workspace.state, position, velocity, ahead.opposite()), || 1.0);
            }
            if violated != Some(ahead) {
                self.breakpoints.add(arrival(&workspace.state, position, velocity, ahead), || 1.0);
            }
        }
    }
}

/// Adds the bounds that the basic variables meet, and may not cross, as the computed column's
/// variable moves in `direction`. Ties that the rule for them would not choose may be left out.
pub fn collect_along_column(
    breakpoints: &mut Breakpoints<(Variable, Side)>,
    direction: f64,
    ties: TieRule,
    workspace: &Workspace,
) {
    let Workspace { state, tableau, settings, .. } = workspace;
    let screen = Screen { sign: direction, least_rate: LEAST_RATE, reach: breakpoints.reach() };
    let (tolerance, mut to_beat) = (breakpoints.tolerance(), 0.0);
    let mut add = |position: Position, entry: f64| {
        let velocity = -direction * entry;
        let point = arrival(state, position, velocity, Side::facing(velocity));
        breakpoints.add(point, || f64::INFINITY);
        if ties == TieRule::LargestPivot && point.slack <= 0.0 {
            to_beat = point.rate.max(to_beat);
        }
        (breakpoints.reach(), to_beat)
    };
    match View::of(&tableau.column) {
        View::Sparse(column) => {
            column
                .iter()
                .filter(|(_, entry)| entry.abs() > LEAST_RATE)
                .for_each(|(at, entry)| _ = add(at, entry));
        }
        View::Dense(entries) => settings.isa.run(ColumnBlockers {
            entries,
            values: state.basic_value.all(),
            lower: state.basic_lower.all(),
            upper: state.basic_upper.all(),
            screen,
            tolerance,
            visit: |index| add(Position::new(index), entries[index]),
        }),
    }
}

/// Where the basic variable at `position`, moving at `velocity`, meets its bound at `side`.
#[inline]
fn arrival(
    state: &BasisState,
    position: Position,
    velocity: f64,
    side: Side,
) -> Breakpoint<(Variable, Side)> {
    let bounds = if side == Side::Upper { &state.basic_upper } else { &state.basic_lower };
    let slack = velocity.signum() * (bounds[position] - state.basic_value[position]);
    Breakpoint { target: (state.basic[position], side), slack, rate: velocity.abs() }
}

/// Widening a nonbasic variable's bound moves it, and the basic ones through its column of the tableau.
struct BoundInfluence<'a> {
    lp: &'a ScaledLp,
    state: &'a BasisState,
    tableau: &'a mut Tableau,
}

impl Influence for BoundInfluence<'_> {
    fn select(&mut self, source: Variable) -> bool {
        let is_nonbasic = !self.state.is_basic(source);
        if is_nonbasic {
            self.tableau.factors.solve(self.lp.column(source, 1.0));
        }
        is_nonbasic
    }

    fn on(&self, target: Variable) -> f64 {
        self.state.position[target].map_or(0.0, |position| self.tableau.factors.solution[position])
    }
}
