//! Rows and columns of the simplex tableau, computed on demand from the factorized basis.

use std::iter::{once, repeat};

use super::form::Form;
use super::row_product::{MovableColumns, MovableRows, RowProduct};
use super::vertex::Vertex;
use super::view::View;
use crate::lu::{BasisMatrix, Factor, Purpose, Singular, UpdateMethod, Updated};
use crate::profile::Task;
use crate::simd::Isa;
use crate::sparse::{Dense, Index, Position, Row, Variable, WorkVector, scramble};
use crate::threads::Threads;

/// The pivot is computed twice, in its row and in its column. A relative difference beyond this
/// means that the factors have lost accuracy.
const PIVOT_DISAGREEMENT: f64 = 1e-7;

/// A difference beyond this leaves no confidence even in the pivot's first digit.
const HOPELESS_DISAGREEMENT: f64 = 0.1;

/// A smaller pivot makes the basis ill-conditioned, and is taken only when no other is left.
const SMALL_PIVOT: f64 = 1e-6;

/// A basis that magnifies an arbitrary vector by more than this is ill-conditioned.
const LARGEST_GROWTH: f64 = 1e5;

/// The work of an iteration apart from its vectors.
const ITERATION_WORK: usize = 200;

/// A solve with less work, some microseconds, is over before its data could move to another core.
const LEAST_SHARED_WORK: u64 = 4000;

/// About this many iterations count in a running mean of work.
const MEAN_SPAN: u64 = 16;

fn running_mean(mean: u64, latest: u64) -> u64 {
    (mean * (MEAN_SPAN - 1) + latest) / MEAN_SPAN
}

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

/// The factorized basis and the vectors of the iteration under way.
pub struct Tableau {
    /// The entering column, `B⁻¹·a`.
    pub column: WorkVector<Position>,
    /// The leaving position's row of `B⁻¹`.
    pub inverse_row: WorkVector<Row>,
    /// The leaving position's row of the tableau.
    pub row: RowProduct,
    /// The result of the last [`solve`](Self::solve).
    pub solution: WorkVector<Position>,
    /// The result of the last [`solve_transposed`](Self::solve_transposed).
    pub multipliers: WorkVector<Row>,
    /// The result of the last [`price_multipliers`](Self::price_multipliers).
    pub prices: RowProduct,
    factor: Factor,
    is_factorized: bool,
    movable: MovableRows,
    is_shortlisted: bool,
    residual: Dense<Row, f64>,
    has_helper: bool,
    /// Running means of the work of a solve for the inverse row, and of a pivot row.
    mean_edge_work: u64,
    mean_row_work: u64,
    /// Columns that have been replaced because the basis was singular.
    repairs: usize,
    work: u64,
    row_work: u64,
}

impl Tableau {
    pub fn new(form: &Form, update: UpdateMethod, isa: Isa, threads: &Threads) -> Self {
        let mut factor = Factor::new(form.rows, update, isa);
        factor.use_threads(threads.clone());
        Self {
            column: WorkVector::new(form.rows),
            inverse_row: WorkVector::new(form.rows),
            row: RowProduct::new(form.variables()),
            solution: WorkVector::new(form.rows),
            multipliers: WorkVector::new(form.rows),
            prices: RowProduct::new(form.variables()),
            factor,
            is_factorized: false,
            movable: MovableRows::new(form),
            is_shortlisted: false,
            residual: Dense::zeros(form.rows),
            has_helper: threads.count() > 0,
            mean_edge_work: 0,
            mean_row_work: 0,
            repairs: 0,
            work: 0,
            row_work: 0,
        }
    }

    pub fn work(&self) -> u64 {
        self.work + self.row_work + self.factor.work()
    }

    /// Starts the counts of work and repairs again.
    pub fn reset_counts(&mut self) {
        (self.work, self.row_work, self.repairs) = (0, 0, 0);
        self.factor.reset_work();
    }

    pub fn is_factorized(&self) -> bool {
        self.is_factorized
    }

    /// Takes the factors of a tableau that has the same basis matrix.
    pub fn adopt_factors(&mut self, other: Self) {
        (self.factor, self.is_factorized, self.has_helper) =
            (other.factor, other.is_factorized, other.has_helper);
        self.factor.reset_work();
    }

    pub fn trust_small_pivots(&mut self) {
        self.factor.trust_small_pivots();
    }

    /// The number of pivots since the last factorization.
    pub fn updates(&self) -> usize {
        self.factor.updates()
    }

    /// The number of factorizations that found the basis singular.
    pub fn repairs(&self) -> usize {
        self.repairs
    }

    /// Takes note of which variables can move, after a change of bounds that may have fixed or freed some.
    pub fn load_movable(&mut self, form: &Form, vertex: &Vertex) {
        self.work +=
            self.movable.load(form, vertex.variables().filter(|&variable| vertex.can_move(variable))) as u64;
        self.is_shortlisted = false;
    }

    /// Leaves all but `variables` out of the rows to come, and so out of updates of the reduced costs.
    pub fn load_shortlist(&mut self, form: &Form, variables: impl Iterator<Item = Variable>) {
        self.work += self.movable.load(form, variables) as u64;
        self.is_shortlisted = true;
    }

    pub fn drop_shortlist(&mut self, form: &Form, vertex: &Vertex) {
        if self.is_shortlisted {
            self.load_movable(form, vertex);
        }
    }

    /// Whether rows leave out some variables that can move.
    pub fn is_shortlisted(&self) -> bool {
        self.is_shortlisted
    }

    /// The part of the work that went into pivot rows.
    pub fn row_work(&self) -> u64 {
        self.row_work
    }

    /// Factorizes the basis, with logical variables in place of any dependent columns.
    pub fn factorize(&mut self, form: &Form, vertex: &mut Vertex) {
        let _timer = Task::Factorize.begin();
        let repairs_before = self.repairs;
        while let Err(Singular(replacements)) =
            self.factor.factorize(BasisMatrix { columns: &form.columns, basic: vertex.basic.all() })
        {
            for (position, row) in replacements {
                let dependent = vertex.basic[position];
                vertex.position[dependent] = None;
                vertex.rest_near(dependent, vertex.basic_value[position]);
                vertex.seat(form.logical(row), position);
            }
            self.repairs += 1;
        }
        self.is_factorized = true;
        if self.repairs > repairs_before {
            self.load_movable(form, vertex);
        }
    }

    /// Factorizes a basis of logical variables and those `candidates` that are independent. Returns it,
    /// unless it is ill-conditioned; the factors are then of no use.
    pub fn factorize_among(&mut self, form: &Form, candidates: &[Variable]) -> Option<Vec<Variable>> {
        let _timer = Task::Factorize.begin();
        // Copies of a short column fill the positions that are over, and are cheap to find dependent.
        let shortest = candidates.iter().min_by_key(|variable| form.columns.length(variable.get()))?;
        let mut basic: Vec<_> = candidates.iter().chain(repeat(shortest)).take(form.rows).copied().collect();
        while let Err(Singular(replacements)) =
            self.factor.factorize(BasisMatrix { columns: &form.columns, basic: &basic })
        {
            replacements.into_iter().for_each(|(position, row)| basic[position.get()] = form.logical(row));
        }
        self.solve(
            Row::first(form.rows).map(|row| (row, 1.0 + f64::from(scramble(row.get() as u64) as u8) / 256.0)),
        );
        self.solution.iter().all(|(_, value)| value.abs() <= LARGEST_GROWTH).then_some(basic)
    }

    /// Numbers the positions of fresh factors in pivot order. `old` receives the number that each had.
    pub fn renumber_positions(&mut self, old: &mut Vec<Position>) {
        self.factor.renumber_positions(old);
    }

    /// Solves `B·solution = rhs`.
    pub fn solve(&mut self, rhs: impl Iterator<Item = (Row, f64)>) {
        self.factor.solve(rhs, Purpose::Plain, &mut self.solution);
    }

    /// Begins [`solve_inverse_row`](Self::solve_inverse_row) on another thread, if that pays. A solve
    /// that outlasts the pivot row would be waited for, and would only move the factors between caches.
    pub fn anticipate_inverse_row_solve(&mut self) {
        if self.has_helper && (LEAST_SHARED_WORK..=self.mean_row_work).contains(&self.mean_edge_work) {
            self.factor.solve_ahead(&self.inverse_row);
        }
    }

    /// Stops using another thread.
    pub fn release_helper(&mut self) {
        if std::mem::take(&mut self.has_helper) {
            self.factor.use_threads(Threads::default());
        }
    }

    /// Solves `B·solution = inverse_row`, at least where `column` is nonzero.
    pub fn solve_inverse_row(&mut self) {
        let before = self.factor.work();
        self.factor.solve_at(&self.inverse_row, self.column.indices(), &mut self.solution);
        self.mean_edge_work = running_mean(self.mean_edge_work, self.factor.work() - before);
    }

    /// Solves `Bᵀ·multipliers = rhs`.
    pub fn solve_transposed(&mut self, rhs: impl Iterator<Item = (Position, f64)>) {
        self.factor.solve_transposed(rhs, Purpose::Plain, &mut self.multipliers);
    }

    /// Solves `Bᵀ·multipliers = column`, keeping only the positions of `column` that pass `keep`.
    pub fn solve_column_transposed(&mut self, keep: impl Fn(Position) -> bool) {
        let rhs = self.column.iter().filter(|&(position, _)| keep(position));
        self.factor.solve_transposed(rhs, Purpose::Plain, &mut self.multipliers);
    }

    pub fn compute_column(&mut self, form: &Form, entering: Variable) {
        let _timer = Task::Ftran.begin();
        self.factor.solve(form.column(entering, 1.0), Purpose::Pivot, &mut self.column);
        self.work += View::of(&self.column).work() as u64;
    }

    pub fn compute_inverse_row(&mut self, position: Position) {
        let _timer = Task::Btran.begin();
        self.factor.solve_transposed(once((position, 1.0)), Purpose::Pivot, &mut self.inverse_row);
    }

    /// Computes `row` from `inverse_row`.
    pub fn compute_row(&mut self, form: &Form) {
        let _timer = Task::PivotRow.begin();
        let matrix = MovableColumns { form, by_row: &self.movable };
        let work = (self.row.compute(&self.inverse_row, matrix) + self.row.view().work()) as u64;
        self.row_work += work;
        self.mean_row_work = running_mean(self.mean_row_work, work);
    }

    /// Computes `prices` from `multipliers`.
    pub fn price_multipliers(&mut self, form: &Form) {
        let matrix = MovableColumns { form, by_row: &self.movable };
        self.work += (self.prices.compute(&self.multipliers, matrix) + self.prices.view().work()) as u64;
    }

    /// Computes `prices` from `multipliers`, at least where `row` is nonzero.
    pub fn price_multipliers_along_row(&mut self, form: &Form) {
        match self.row.view() {
            View::Sparse(row) => {
                self.work +=
                    self.prices.compute_for(row.indices().iter().copied(), &self.multipliers, form) as u64
            }
            View::Dense(_) => self.price_multipliers(form),
        }
    }

    /// Judges the pivot where the computed row and column cross.
    pub fn judge_pivot(&mut self, position: Position, entering: Variable) -> PivotQuality {
        let (in_column, in_row) = (self.column[position], self.row.view().at(entering));
        let agree_within = |share: f64| (in_column - in_row).abs() < share * in_column.abs();
        let is_large = in_column.abs() >= SMALL_PIVOT;
        if agree_within(PIVOT_DISAGREEMENT) {
            if is_large { PivotQuality::Sound } else { PivotQuality::Poor }
        } else if self.updates() > 0 || is_large && self.factor.raise_threshold() {
            PivotQuality::Stale
        } else if agree_within(HOPELESS_DISAGREEMENT) {
            PivotQuality::Poor
        } else {
            PivotQuality::Unusable
        }
    }

    /// Follows the exchange that `vertex` has just made at `position`.
    pub fn update(&mut self, form: &Form, vertex: &Vertex, position: Position, leaving: Variable) -> Updated {
        let _timer = Task::UpdateFactors.begin();
        self.movable.remove(form, vertex.basic[position]);
        if vertex.can_move(leaving) {
            self.movable.insert(form, leaving);
        }
        self.work += ITERATION_WORK as u64;
        let recomputation_work = form.entries + 12 * form.variables() + 20 * form.rows;
        self.factor.update(position, &self.column, recomputation_work)
    }

    /// Computes the basic values from the nonbasic ones.
    pub fn compute_basic_values(&mut self, form: &Form, vertex: &mut Vertex) {
        vertex.basic_value.all_mut().fill(0.0);
        self.refine_basic_values(form, vertex);
    }

    /// Corrects the basic values by whatever the rows are off.
    pub fn refine_basic_values(&mut self, form: &Form, vertex: &mut Vertex) {
        let residual = self.residual.all_mut();
        residual.fill(0.0);
        let nonbasic = vertex.variables().map(|variable| (variable, vertex.value[variable]));
        let basic = vertex.positions().map(|position| (vertex.basic[position], vertex.basic_value[position]));
        nonbasic.chain(basic).filter(|&(_, value)| value != 0.0).for_each(|(variable, value)| {
            form.columns.get(variable.get()).add_to(-value, residual);
        });
        let rhs =
            Row::first(form.rows).map(|row| (row, self.residual[row])).filter(|&(_, value)| value != 0.0);
        self.factor.solve(rhs, Purpose::Plain, &mut self.solution);
        self.solution.iter().for_each(|(position, change)| vertex.basic_value[position] += change);
        self.work += (2 * form.variables() + 4 * form.rows) as u64;
    }

    /// Computes the duals, into `multipliers`, and from them the reduced costs of the variables that can move.
    pub fn compute_reduced_costs(&mut self, form: &Form, vertex: &mut Vertex, isa: Isa) {
        let costs = vertex.positions().map(|position| (position, vertex.cost[vertex.basic[position]]));
        self.solve_transposed(costs.filter(|&(_, cost)| cost != 0.0));
        self.price_multipliers(form);
        vertex.reduced_cost.all_mut().copy_from_slice(vertex.cost.all());
        self.prices.view().add_to(-1.0, &mut vertex.reduced_cost, isa);
        self.work += (form.variables() + 2 * form.rows) as u64;
        if self.is_shortlisted {
            for variable in vertex.variables() {
                if vertex.can_move(variable) && !self.movable.contains(variable) {
                    vertex.reduced_cost[variable] -= form.dot(variable, self.multipliers.values());
                }
            }
            self.work += (form.entries + 4 * form.variables()) as u64;
        }
    }
}
