//! The basis from which the pushes start: as many of the variables between their bounds as are safely independent.

use std::iter::once;

use crate::lu::{Updated, select_columns};
use crate::model::{Monitor, Phase, Side, Stop};
use crate::simplex::{FactorizedBasis, Workspace};
use crate::sparse::{Index, Position, Row, Variable, scramble};

/// A basis that magnifies an arbitrary vector by more than this is ill-conditioned.
const LARGEST_GROWTH: f64 = 1e5;

/// An entry of the inverse that is smaller than this is not what makes it so.
const LEAST_CULPRIT: f64 = 1e2;

/// Seats the `candidates` that it can, the earlier ones first. Every variable keeps its value.
pub fn seat(
    workspace: &mut Workspace,
    candidates: &[Variable],
    monitor: &mut Monitor<'_>,
) -> Result<(), Stop> {
    let Workspace { lp, state, tableau, .. } = workspace;
    let work_before = tableau.work();
    let mut may_go_on =
        |work| monitor.admit_more().and(monitor.poll_after(work_before + work as u64)).is_ok();
    let (chosen, work) =
        select_columns(&lp.columns, lp.rows, candidates, tableau.factors.lu.threads(), &mut may_go_on);
    tableau.charge(work);
    let has_time = monitor.poll().is_ok();
    let chosen = Row::first(lp.rows)
        .zip(chosen)
        .map(|(row, chosen)| chosen.filter(|_| has_time).unwrap_or(lp.logical(row)));
    let mut basic: Vec<_> = chosen.collect();
    tableau.factors.factorize(lp, &mut basic);
    monitor.statistics.refactorizations += 1;
    for position in state.positions() {
        let leaving = state.basic[position];
        state.position[leaving] = None;
        state.rest(leaving, Side::Lower);
        state.value[leaving] = state.basic_value[position];
    }
    for (position, variable) in state.positions().zip(basic) {
        state.basic_value[position] = state.value[variable];
        state.seat(variable, position);
    }
    for _ in 0..workspace.lp.rows {
        workspace.admit(Phase::PrimalTwo, monitor)?;
        let Some((position, row)) = weakest_pivot(&mut workspace.tableau.factors, workspace.lp.rows) else {
            break;
        };
        unseat(workspace, position, row, monitor);
    }
    Ok(())
}

/// If the basis is ill-conditioned, the place of a huge entry of its inverse.
fn weakest_pivot(factors: &mut FactorizedBasis, rows: usize) -> Option<(Position, Row)> {
    fn largest<I>(entries: impl Iterator<Item = (I, f64)>, least: f64) -> Option<I> {
        let large = entries.filter(|(_, value)| value.abs() > least);
        large.max_by(|left, right| left.1.abs().total_cmp(&right.1.abs())).map(|(index, _)| index)
    }
    factors
        .solve(Row::first(rows).map(|row| (row, 1.0 + f64::from(scramble(row.get() as u64) as u8) / 256.0)));
    let position = largest(factors.solution.iter(), LARGEST_GROWTH)?;
    factors.solve_transposed(once((position, 1.0)));
    Some((position, largest(factors.multipliers.iter(), LEAST_CULPRIT)?))
}

/// Puts the logical variable of `row` at `position`, which multiplies the determinant by that entry of the inverse.
fn unseat(workspace: &mut Workspace, position: Position, row: Row, monitor: &mut Monitor<'_>) {
    let (entering, state) = (workspace.lp.logical(row), &workspace.state);
    let (leaving, kept, value) = (state.basic[position], state.basic_value[position], state.value[entering]);
    workspace.tableau.compute_column(&workspace.lp, entering);
    exchange_by_column(workspace, position, Side::Lower, (entering, value), monitor);
    workspace.state.value[leaving] = kept;
}

/// Makes the pivot whose column has been computed, and keeps nothing up that only rows of the tableau need.
pub fn exchange_by_column(
    workspace: &mut Workspace,
    position: Position,
    side: Side,
    (entering, value): (Variable, f64),
    monitor: &mut Monitor<'_>,
) {
    workspace.tableau.prepare_row(position);
    workspace.state.exchange(position, side, entering, value);
    if workspace.tableau.update_factors(&workspace.lp, position) == Updated::Worn {
        workspace.factorize(monitor);
    }
}
