//! The factors of the basis matrix, kept nonsingular, and the results of plain solves with them.

use super::basis_state::BasisState;
use crate::lu::{BasisMatrix, Factor, Purpose, Singular};
use crate::profile::Task;
use crate::sparse::{Index, Position, Row, Variable, WorkVector};
use crate::transform::ScaledLp;

/// The variables of a basis, by position.
pub trait BasicVariables {
    fn variables(&self) -> &[Variable];

    /// Puts `logical` in the place of a dependent column.
    fn replace(&mut self, position: Position, logical: Variable);
}

impl BasicVariables for Vec<Variable> {
    fn variables(&self) -> &[Variable] {
        self
    }

    fn replace(&mut self, position: Position, logical: Variable) {
        self[position.get()] = logical;
    }
}

impl BasicVariables for BasisState {
    fn variables(&self) -> &[Variable] {
        self.basic.all()
    }

    fn replace(&mut self, position: Position, logical: Variable) {
        let dependent = self.basic[position];
        self.position[dependent] = None;
        self.rest_near(dependent, self.basic_value[position]);
        self.seat(logical, position);
    }
}

pub struct FactorizedBasis {
    pub lu: Factor,
    /// The result of the last [`solve`](Self::solve).
    pub solution: WorkVector<Position>,
    /// The result of the last [`solve_transposed`](Self::solve_transposed).
    pub multipliers: WorkVector<Row>,
    is_factorized: bool,
}

impl FactorizedBasis {
    pub fn new(lu: Factor, rows: usize) -> Self {
        Self { lu, solution: WorkVector::new(rows), multipliers: WorkVector::new(rows), is_factorized: false }
    }

    pub fn is_factorized(&self) -> bool {
        self.is_factorized
    }

    /// Notes that the factors are those of another basis.
    pub fn outdate(&mut self) {
        self.is_factorized = false;
    }

    /// Factorizes, with logical variables in place of any dependent columns. Returns how often it found the basis singular.
    pub fn factorize(&mut self, lp: &ScaledLp, basic: &mut impl BasicVariables) -> usize {
        let _timer = Task::Factorize.begin();
        let mut repairs = 0;
        while let Err(Singular(replacements)) =
            self.lu.factorize(BasisMatrix { columns: &lp.columns, basic: basic.variables() })
        {
            replacements.into_iter().for_each(|(position, row)| basic.replace(position, lp.logical(row)));
            repairs += 1;
        }
        self.is_factorized = true;
        repairs
    }

    /// Solves `B·solution = rhs`.
    pub fn solve(&mut self, rhs: impl Iterator<Item = (Row, f64)>) {
        self.lu.solve(rhs, Purpose::Plain, &mut self.solution);
    }

    /// Solves `Bᵀ·multipliers = rhs`.
    pub fn solve_transposed(&mut self, rhs: impl Iterator<Item = (Position, f64)>) {
        self.lu.solve_transposed(rhs, Purpose::Plain, &mut self.multipliers);
    }
}
