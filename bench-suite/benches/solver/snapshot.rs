//! The state of real solves at their halfway points, as input for the benches of single steps.

use std::iter::once;

use etalu::internals::{
    BasisMatrix, Entry, Factor, Index, Isa, Lines, Position, Purpose, Row, UpdateMethod, Variable, WorkVector,
};
use etalu::{Algorithm, BasisStatus, Model, Options, Presolve, Solution, Solver};
use etalu_bench::generate::{Family, Recipe};

/// A model, with the basis and point at which a solve of it was stopped.
pub struct Snapshot {
    pub name: &'static str,
    pub model: Model,
    pub solution: Solution,
    /// The model's columns, then a unit column for each row.
    pub columns: Lines,
    pub basic: Vec<Variable>,
    pub nonbasic: Vec<Variable>,
}

/// Bases whose inverses range from hyper-sparse to full.
pub fn halfway_snapshots() -> Vec<Snapshot> {
    let kinds = [
        ("multicommodity", Family::Multicommodity, 600),
        ("set-cover", Family::SetCover, 2000),
        ("qap", Family::Qap, 8),
    ];
    kinds
        .map(|(name, family, size)| {
            Snapshot::halfway(name, Recipe { family, size, seed: 1 }.build().unwrap())
        })
        .into()
}

impl Snapshot {
    fn halfway(name: &'static str, model: Model) -> Self {
        let mut options = Options::default();
        (options.algorithm, options.presolve) = (Algorithm::Dual, Presolve::Off);
        options.iteration_limit =
            Some(Solver::new(model.clone(), options.clone()).solve().statistics().iterations / 2);
        let solution = Solver::new(model.clone(), options).solve();

        let (rows, structurals) = (model.row_count(), model.column_count());
        let mut columns = Lines::default();
        columns.reset(rows, std::iter::repeat_n(0, structurals + rows));
        for column in 0..structurals {
            columns.assign(
                column,
                &model.program().entries(column).map(|(row, a)| Entry::new(row, a)).collect::<Vec<_>>(),
            );
        }
        (0..rows).for_each(|row| columns.assign(structurals + row, &[Entry::new(row, -1.0)]));
        let statuses = [solution.basis().columns(), solution.basis().rows()].concat();
        let (basic, nonbasic) =
            Variable::first(statuses.len()).partition(|v| statuses[v.get()] == BasisStatus::Basic);
        Self { name, model, solution, columns, basic, nonbasic }
    }

    pub fn size(&self) -> usize {
        self.basic.len()
    }

    pub fn matrix(&self) -> BasisMatrix<'_> {
        BasisMatrix { columns: &self.columns, basic: &self.basic }
    }

    pub fn factorized(&self, method: UpdateMethod) -> Factor {
        let mut factor = Factor::new(self.size(), method, Isa::detect());
        factor.factorize(self.matrix()).unwrap();
        factor
    }

    pub fn column(&self, variable: Variable) -> impl Iterator<Item = (Row, f64)> {
        self.columns.get(variable.get()).entries().iter().map(|entry| (Row::new(entry.index()), entry.value))
    }

    /// The fullest of some pivot columns, and the fullest of some rows of the inverse.
    pub fn dense_pivot_vectors(&self) -> (WorkVector<Position>, WorkVector<Row>) {
        const TRIES: usize = 200;
        let mut factor = self.factorized(UpdateMethod::ForrestTomlin);
        let columns = self.nonbasic.iter().step_by(self.nonbasic.len().div_ceil(TRIES)).map(|&variable| {
            let mut column = WorkVector::new(self.size());
            factor.solve(self.column(variable), Purpose::Plain, &mut column);
            column
        });
        let column = columns.max_by_key(WorkVector::count).unwrap();
        let rows = Position::first(self.size()).step_by(self.size().div_ceil(TRIES)).map(|position| {
            let mut row = WorkVector::new(self.size());
            factor.solve_transposed(once((position, 1.0)), Purpose::Plain, &mut row);
            row
        });
        (column, rows.max_by_key(WorkVector::count).unwrap())
    }
}
