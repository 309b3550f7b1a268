//! An analysed Newton system, and the work that it predicts.

use std::fmt;

use super::reduction::Reduction;
use crate::cholesky::{FactorSize, Layout, SymmetricMatrix};
use crate::transform::ScaledLp;

/// A solve takes about this many iterations, each with this many solves.
pub(super) const USUAL_ITERATIONS: f64 = 30.0;
const USUAL_SOLVES: f64 = 4.0;

/// The floating-point operations of a factorization that take as long as a unit of work.
pub(super) const FLOPS_PER_WORK: f64 = 70.0;

/// The work for each entry of the factor in a factorization, apart from its flops, and in a solve.
const FACTOR_WORK_PER_ENTRY: f64 = 2.0;
const SOLVE_WORK_PER_ENTRY: f64 = 0.6;

/// The work of a solve for each node of the system, each entry of the LP and each variable.
const SOLVE_WORK_PER_NODE: f64 = 6.0;
const SOLVE_WORK_PER_NONZERO: f64 = 0.9;
const SOLVE_WORK_PER_VARIABLE: f64 = 5.0;

/// The work of forming a product in the matrix.
const WORK_PER_PRODUCT: f64 = 0.7;

/// The most correctors beyond Mehrotra's, if a factorization takes more than this many solves.
const CORRECTORS: [(f64, usize); 4] = [(40.0, 5), (15.0, 4), (6.0, 3), (2.0, 2)];

/// The predicted work of the parts of an iteration.
#[derive(Clone, Copy)]
pub struct Costs {
    pub factorization: f64,
    pub solve: f64,
}

impl Costs {
    pub(super) fn new(lp: &ScaledLp, matrix: &SymmetricMatrix, size: FactorSize) -> Self {
        let nodes = SOLVE_WORK_PER_NODE * matrix.order() as f64;
        Self {
            factorization: size.flops / FLOPS_PER_WORK
                + FACTOR_WORK_PER_ENTRY * size.entries
                + WORK_PER_PRODUCT * matrix.products() as f64
                + 4.0 * nodes,
            solve: SOLVE_WORK_PER_ENTRY * size.entries + nodes + vector_work(lp),
        }
    }

    pub(super) fn of_run(self) -> f64 {
        USUAL_ITERATIONS * (self.factorization + USUAL_SOLVES * self.solve)
    }
}

/// The part of a solve that no form or ordering changes.
fn vector_work(lp: &ScaledLp) -> f64 {
    SOLVE_WORK_PER_NONZERO * lp.entries as f64 + SOLVE_WORK_PER_VARIABLE * lp.variables() as f64
}

/// An analysed Newton system. It holds no factor yet.
pub struct Plan {
    pub(super) reduction: Reduction,
    pub(super) matrix: SymmetricMatrix,
    pub(super) layout: Layout,
    pub(super) costs: Costs,
    pub(super) size: FactorSize,
    pub(super) is_dissected: bool,
    pub(super) is_hurried: bool,
    pub(super) bytes: u64,
}

impl Plan {
    /// The least that a whole run on `lp` could take, whatever its factor.
    pub fn least_work(lp: &ScaledLp) -> u64 {
        Costs { factorization: 0.0, solve: vector_work(lp) }.of_run() as u64
    }

    /// What a whole run can be expected to take.
    pub fn work(&self) -> u64 {
        self.costs.of_run() as u64
    }

    /// Whether the limit on the analysis cut short a try that was worth its work.
    pub fn is_hurried(&self) -> bool {
        self.is_hurried
    }

    pub(super) fn correctors(&self) -> usize {
        let solves = self.costs.factorization / self.costs.solve;
        CORRECTORS.iter().find(|&&(least, _)| solves > least).map_or(1, |&(_, correctors)| correctors)
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self { reduction, bytes, .. }, FactorSize { entries, flops }) = (self, self.size);
        let ordering = if self.is_dissected { "nested dissection" } else { "minimum degree" };
        let megabytes = bytes.div_ceil(1_000_000);
        write!(
            formatter,
            "{reduction}; {ordering} gives {entries:.1e} entries, {flops:.1e} flops, {megabytes} MB"
        )
    }
}
