//! The choice of the entering variable: Harris's test with bound flipping.

use std::iter::once;

use super::pricing::Leaving;
use crate::profile::Task;
use crate::simd::{Isa, RowBlockers, Screen};
use crate::simplex::anti_cycling::{CycleGuard, DEGENERATE_SLACK, TieRule};
use crate::simplex::basis_state::BasisState;
use crate::simplex::breakpoints::{Breakpoint, Breakpoints};
use crate::simplex::lexicographic::{Influence, Tie};
use crate::simplex::tableau::Tableau;
use crate::simplex::view::View;
use crate::simplex::workspace::Workspace;
use crate::sparse::{Index, Variable};
use crate::transform::ScaledLp;

/// The share of the dual tolerance by which Harris's test may overshoot. Overshoots are shifted
/// away, and larger ones eat up the perturbation.
const OVERSHOOT_SHARE: f64 = 0.2;

/// The least entry of the pivot row that is more than noise. Noise grows with the updates.
fn least_rate(updates: usize) -> f64 {
    match updates {
        0..10 => 1e-9,
        10..20 => 3e-8,
        _ => 1e-7,
    }
}

#[derive(Clone, Copy)]
pub struct Entering {
    pub variable: Variable,
    /// Whether its reduced cost is zero already, so that the duals stay where they are.
    pub is_degenerate: bool,
}

pub struct DualRatioTest {
    breakpoints: Breakpoints<Variable>,
}

impl DualRatioTest {
    pub fn new(workspace: &Workspace) -> Self {
        let Workspace { lp, settings, .. } = workspace;
        Self {
            breakpoints: Breakpoints::new(
                lp.variables(),
                settings.dual_tolerance * OVERSHOOT_SHARE,
                settings.isa,
            ),
        }
    }

    /// Chooses along the computed pivot row. `None` means that no move can make `leaving` feasible.
    pub fn choose_column(
        &mut self,
        leaving: Leaving,
        workspace: &mut Workspace,
        guard: &mut CycleGuard,
    ) -> Option<Entering> {
        let _timer = Task::RatioTest.begin();
        // Flips that leave no more than the tolerance have done enough.
        self.breakpoints.start(
            workspace.state.primal_violation(leaving.position) - 0.5 * workspace.settings.primal_tolerance,
        );
        let Workspace { state, tableau, settings, .. } = &*workspace;
        PivotRow { row: tableau.row.view(), updates: tableau.factors.lu.updates(), state, isa: settings.isa }
            .collect_breakpoints(&mut self.breakpoints, leaving.side.outward(), |at| state.range(at));
        let chosen = self.breakpoints.search()?;
        if chosen.slack > DEGENERATE_SLACK {
            return Some(Entering { variable: chosen.target, is_degenerate: false });
        }
        self.breakpoints.pass_none();
        let mut variable = chosen.target;
        if guard.rule() != TieRule::LargestPivot {
            let Workspace { lp, state, tableau, .. } = workspace;
            let ties = self.breakpoints.iter().filter(|point| point.slack <= DEGENERATE_SLACK);
            let ties = ties.map(|point| Tie {
                variable: point.target,
                side: state.side(point.target),
                rate: point.rate,
            });
            let tie = guard.break_tie(ties, state, &mut CostInfluence { lp, state, tableau });
            variable = tie.map_or(variable, |tie| tie.variable);
        }
        Some(Entering { variable, is_degenerate: true })
    }

    /// The variables that the chosen step takes to their other bounds.
    pub fn flips(&self) -> impl Iterator<Item = Variable> {
        self.breakpoints.passed()
    }
}

/// A row of the tableau at `state`.
pub struct PivotRow<'a> {
    pub row: View<'a, Variable>,
    /// Those of the factors that gave it.
    pub updates: usize,
    pub state: &'a BasisState,
    pub isa: Isa,
}

impl PivotRow<'_> {
    /// Adds the variables whose reduced costs reach zero as each falls by `sign` times its entry. Each can be passed by
    /// moving it through its `range`.
    #[inline]
    pub fn collect_breakpoints(
        self,
        breakpoints: &mut Breakpoints<Variable>,
        sign: f64,
        range: impl Fn(Variable) -> f64,
    ) {
        let Self { row, updates, state, isa } = self;
        let screen = Screen { sign, least_rate: least_rate(updates), reach: breakpoints.reach() };
        let point = |variable: Variable, entry: f64| Breakpoint {
            target: variable,
            slack: 1f64.copysign(sign * entry) * state.reduced_cost[variable],
            rate: entry.abs(),
        };
        match row {
            View::Sparse(row) => {
                for (variable, entry) in row.iter() {
                    // One test for all three conditions: it nearly always fails, while each alone is a coin toss.
                    let (point, fall) = (point(variable, entry), sign * entry);
                    let blocks = (fall > screen.least_rate) & state.can_rise.contains(variable)
                        | (fall < -screen.least_rate) & state.can_fall.contains(variable);
                    if blocks & (point.slack <= breakpoints.reach() * point.rate) {
                        breakpoints.add(point, || range(variable));
                    }
                }
            }
            View::Dense(entries) => isa.run(RowBlockers {
                entries,
                reduced_costs: state.reduced_cost.all(),
                can_rise: state.can_rise.words(),
                can_fall: state.can_fall.words(),
                screen,
                visit: |index| {
                    breakpoints
                        .add(point(Variable::new(index), entries[index]), || range(Variable::new(index)));
                    breakpoints.reach()
                },
            }),
        }
    }
}

/// A change in a basic variable's cost reaches the reduced costs through its row of the tableau.
struct CostInfluence<'a> {
    lp: &'a ScaledLp,
    state: &'a BasisState,
    tableau: &'a mut Tableau,
}

impl Influence for CostInfluence<'_> {
    fn select(&mut self, source: Variable) -> bool {
        let position = self.state.position[source];
        position.inspect(|&position| self.tableau.factors.solve_transposed(once((position, 1.0)))).is_some()
    }

    fn on(&self, target: Variable) -> f64 {
        -self.lp.dot(target, self.tableau.factors.multipliers.values())
    }
}
