//! Rows and columns of the simplex tableau, computed on demand from the factorized basis.

use std::iter::once;

use super::basis_state::BasisState;
use super::dense_passes::DensePasses;
use super::edge_solve::EdgeSolve;
use super::factorized_basis::FactorizedBasis;
use super::movable_rows::MovableRows;
use super::row_product::{MovableColumns, RowProduct};
use super::view::View;
use crate::lu::{Factor, Purpose, Updated};
use crate::profile::Task;
use crate::simd::Isa;
use crate::sparse::{Position, Row, Variable, WorkVector};
use crate::threads::Threads;
use crate::transform::ScaledLp;

/// The pivot is computed twice, in its row and in its column. A relative difference beyond this
/// means that the factors have lost accuracy.
const PIVOT_DISAGREEMENT: f64 = 1e-7;

/// A difference beyond this leaves no confidence even in the pivot's first digit.
const HOPELESS_DISAGREEMENT: f64 = 0.1;

/// A smaller pivot makes the basis ill-conditioned, and is taken only when no other is left.
pub const SMALL_PIVOT: f64 = 1e-6;

/// The work of an iteration apart from its vectors.
pub const ITERATION_WORK: usize = 200;

/// A dense row with fewer entries is over before its data could move to another core.
const LEAST_PAIRED_VARIABLES: usize = 10_000;

/// What to do about a proposed pivot.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PivotQuality {
    Sound,
    /// Factorize again and choose anew.
    Stale,
    /// Prefer any other candidate.
    Poor,
    /// Never take it.
    Unusable,
}

impl PivotQuality {
    /// From its two values. If fresh factors disagree, the next are made more stable.
    pub fn of(in_column: f64, in_row: f64, lu: &mut Factor) -> Self {
        let agree_within = |share: f64| (in_column - in_row).abs() < share * in_column.abs();
        let is_large = in_column.abs() >= SMALL_PIVOT;
        if agree_within(PIVOT_DISAGREEMENT) {
            if is_large { Self::Sound } else { Self::Poor }
        } else if lu.updates() > 0 || is_large && lu.raise_threshold() {
            Self::Stale
        } else if agree_within(HOPELESS_DISAGREEMENT) {
            Self::Poor
        } else {
            Self::Unusable
        }
    }
}

/// What a new factorization costs beyond the factors, as values and reduced costs are computed anew.
pub fn rebuild_work(lp: &ScaledLp) -> usize {
    lp.entries + 12 * lp.variables() + 20 * lp.rows
}

/// The vectors of the iteration under way, and what they are computed from.
pub struct Tableau {
    /// The entering column, `B⁻¹·a`.
    pub column: WorkVector<Position>,
    /// The leaving position's row of `B⁻¹`.
    pub inverse_row: WorkVector<Row>,
    /// The leaving position's row of the tableau.
    pub row: RowProduct,
    /// The product of the last multipliers that were priced.
    pub prices: RowProduct,
    pub factors: FactorizedBasis,
    pub movable: MovableRows,
    pub edge_solve: EdgeSolve,
    pub passes: DensePasses,
    work: u64,
    row_work: u64,
}

impl Tableau {
    pub fn new(lp: &ScaledLp, lu: Factor, isa: Isa) -> Self {
        Self {
            column: WorkVector::new(lp.rows),
            inverse_row: WorkVector::new(lp.rows),
            row: RowProduct::new(lp.variables()),
            prices: RowProduct::new(lp.variables()),
            factors: FactorizedBasis::new(lu, lp.rows),
            movable: MovableRows::new(lp),
            edge_solve: EdgeSolve::default(),
            passes: DensePasses { isa, threads: Threads::default() },
            work: 0,
            row_work: 0,
        }
    }

    pub fn use_threads(&mut self, threads: &Threads) {
        self.factors.lu.use_threads(threads.clone());
        self.passes.threads = threads.clone();
    }

    pub fn work(&self) -> u64 {
        self.work + self.row_work + self.movable.work + self.factors.lu.work()
    }

    /// The part of the work that went into pivot rows.
    pub fn row_work(&self) -> u64 {
        self.row_work
    }

    /// Counts work that was done with its results.
    pub fn charge(&mut self, work: usize) {
        self.work += work as u64;
    }

    pub fn reset_work(&mut self) {
        (self.work, self.row_work, self.movable.work) = (0, 0, 0);
        self.factors.lu.reset_work();
    }

    pub fn compute_column(&mut self, lp: &ScaledLp, entering: Variable) {
        let _timer = Task::Ftran.begin();
        self.factors.lu.solve(lp.column(entering, 1.0), Purpose::Pivot, &mut self.column);
        self.work += View::of(&self.column).work() as u64;
    }

    pub fn compute_inverse_row(&mut self, position: Position) {
        let _timer = Task::Btran.begin();
        self.factors.lu.solve_transposed(once((position, 1.0)), Purpose::Pivot, &mut self.inverse_row);
    }

    /// Computes only what the update needs of the row of `B⁻¹`.
    pub fn prepare_row(&mut self, position: Position) {
        let _timer = Task::Btran.begin();
        self.factors.lu.prepare_row(position);
    }

    /// Computes `row` from `inverse_row`.
    pub fn compute_row(&mut self, lp: &ScaledLp) {
        let _timer = Task::PivotRow.begin();
        let matrix = MovableColumns { lp, by_row: &self.movable, threads: &self.passes.threads };
        let work = self.row.compute(&self.inverse_row, matrix);
        self.charge_row(work);
    }

    /// The same, and `prices` from these `multipliers`, at least where `row` is nonzero.
    pub fn compute_row_and_prices(&mut self, lp: &ScaledLp, multipliers: &WorkVector<Row>) {
        let _timer = Task::PivotRow.begin();
        let Self { row, prices, inverse_row, movable, passes: DensePasses { threads, .. }, .. } = self;
        let matrix = MovableColumns { lp, by_row: movable, threads };
        // After a dense row comes most likely another, which needs all prices.
        let is_ahead = threads.count() > 0
            && matches!(row.view(), View::Dense(_))
            && lp.variables() >= LEAST_PAIRED_VARIABLES;
        let mut price_all = || prices.compute(multipliers, matrix) + prices.view().work();
        let (row_work, ahead) = threads
            .only_if(is_ahead)
            .both_helping(|| row.compute(inverse_row, matrix), || is_ahead.then(&mut price_all));
        let price_work = match row.view() {
            View::Sparse(row) => prices.compute_for(row.indices().iter().copied(), multipliers, lp),
            View::Dense(_) => ahead.unwrap_or_else(price_all),
        };
        self.charge_row(row_work);
        self.charge(price_work);
    }

    fn charge_row(&mut self, product_work: usize) {
        let work = (product_work + self.row.view().work()) as u64;
        self.row_work += work;
        self.edge_solve.follow_pivot_row(work);
    }

    /// Computes `prices` from the factors' `multipliers`.
    pub fn price_multipliers(&mut self, lp: &ScaledLp) {
        let matrix = MovableColumns { lp, by_row: &self.movable, threads: &self.passes.threads };
        self.work +=
            (self.prices.compute(&self.factors.multipliers, matrix) + self.prices.view().work()) as u64;
    }

    /// Judges the pivot where the computed row and column cross.
    pub fn judge_pivot(&mut self, position: Position, entering: Variable) -> PivotQuality {
        PivotQuality::of(self.column[position], self.row.view().at(entering), &mut self.factors.lu)
    }

    /// Follows the exchange that `state` has just made at `position`.
    pub fn update(
        &mut self,
        lp: &ScaledLp,
        state: &BasisState,
        position: Position,
        leaving: Variable,
    ) -> Updated {
        let _timer = Task::UpdateFactors.begin();
        self.movable.follow_exchange(lp, state, state.basic[position], leaving);
        self.replace_column(lp, position)
    }

    /// The part of that which columns need. `movable` must be loaded anew before the next row.
    pub fn update_factors(&mut self, lp: &ScaledLp, position: Position) -> Updated {
        let _timer = Task::UpdateFactors.begin();
        self.replace_column(lp, position)
    }

    fn replace_column(&mut self, lp: &ScaledLp, position: Position) -> Updated {
        self.charge(ITERATION_WORK);
        self.factors.lu.update(position, &self.column, rebuild_work(lp))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lu::UpdateMethod;
    use crate::model::LinearProgram;
    use crate::sparse::Index;
    use crate::transform::Scales;

    #[test]
    fn prices_that_are_computed_ahead_have_the_same_values_and_work_whatever_row_comes() {
        let long = Vec::from_iter((1..=LEAST_PAIRED_VARIABLES).map(|entry| entry as f64));
        let short = Vec::from_iter(long.iter().map(|&entry| f64::from(entry <= 3.0)));
        let program = LinearProgram::from_dense(&long, &[(0.0, &long[..], 1.0), (0.0, &short[..], 1.0)]);
        let (lp, isa) = (&ScaledLp::new(&program, Scales::identity(&program)), Isa::detect());
        let [alone, helped] = [1, 2].map(|total| {
            let mut tableau = Tableau::new(lp, Factor::new(lp.rows, UpdateMethod::ForrestTomlin, isa), isa);
            tableau.use_threads(&Threads::beside_caller(std::num::NonZero::new(total)));
            tableau.movable.load_shortlist(lp, Variable::first(lp.structurals));
            let mut multipliers = WorkVector::new(lp.rows);
            [(0, 1.0), (0, 2.0), (1, 3.0), (0, 4.0)].map(|(row, multiplier)| {
                tableau.inverse_row.clear();
                tableau.inverse_row.insert(Row::new(row), 1.0);
                multipliers.set(Row::new(0), multiplier);
                tableau.compute_row_and_prices(lp, &multipliers);
                ([0, 9].map(|at| tableau.prices.view().at(Variable::new(at))), tableau.work())
            })
        });
        assert_eq!(alone, helped);
        assert_eq!(alone.map(|(prices, _)| prices), [[1.0, 10.0], [2.0, 20.0], [3.0, 0.0], [4.0, 40.0]]);
    }
}
