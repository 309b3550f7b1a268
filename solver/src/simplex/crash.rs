//! A triangular starting basis with columns in place of the equations' logical variables.
//!
//! Those variables are fixed, so nearly all of them have to leave the basis; here that takes no pivots.

use super::basis_state::BasisState;
use crate::model::Side;
use crate::sparse::{Dense, Index, Position, Row, Variable};
use crate::transform::ScaledLp;

/// A pivot must be this share of the largest entry in its column, or the basis is ill-conditioned.
const LEAST_PIVOT_SHARE: f64 = 0.5;

/// The logical basis has its edge weights for free, which is worth more than saving fewer pivots
/// than this for each row.
const LEAST_SHARE_OF_ROWS: f64 = 0.05;

/// Which columns a crash may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Crash {
    /// Only those without cost, which leave the duals at zero and so keep dual feasibility.
    ForDual,
    /// Any, the cheapest first.
    ForPrimal,
}

/// Changes the logical basis, if enough columns fit.
pub fn crash(lp: &ScaledLp, state: &mut BasisState, kind: Crash) {
    let may_use = |&at: &Variable| state.can_move(at) && (kind == Crash::ForPrimal || lp.cost[at] == 0.0);
    let mut candidates: Vec<_> = Variable::first(lp.structurals).filter(may_use).collect();
    // The fewer its bounds, the likelier a column is to stay basic; short ones rule out few rows.
    let bounds = |at: Variable| u8::from(lp.lower[at].is_finite()) + u8::from(lp.upper[at].is_finite());
    let rank = |at: Variable| (bounds(at), lp.columns.length(at.get()));
    candidates
        .sort_by(|&left, &right| rank(left).cmp(&rank(right)).then(lp.cost[left].total_cmp(&lp.cost[right])));

    // A row is open while it is an equation that no chosen column has an entry in.
    let mut is_open: Dense<Row, bool> =
        Row::first(lp.rows).map(|row| state.range(lp.logical(row)) == 0.0).collect::<Vec<_>>().into();
    let mut chosen = Vec::new();
    for variable in candidates {
        let largest = lp.column(variable, 1.0).fold(0.0, |largest, (_, value)| value.abs().max(largest));
        let mut pivots = lp
            .column(variable, 1.0)
            .filter(|&(row, value)| is_open[row] && value.abs() >= LEAST_PIVOT_SHARE * largest);
        if let Some((row, _)) = pivots.next() {
            chosen.push((Position::new(row.get()), variable));
            lp.column(variable, 1.0).for_each(|(row, _)| is_open[row] = false);
        }
    }
    if chosen.len() as f64 >= LEAST_SHARE_OF_ROWS * lp.rows as f64 {
        chosen
            .into_iter()
            .for_each(|(position, variable)| state.exchange(position, Side::Lower, variable, 0.0));
    }
}
