//! Sparse `L·D·Lᵀ` factors of a quasi-definite matrix, whose pivots have known signs and can be taken in any order.
//!
//! The pattern is analysed once. A [`SymmetricMatrix`] gives its [`Graph`], [`minimum_degree`] or
//! [`nested_dissection`] turns that into an [`Ordering`], and a [`Layout`] places the factor in memory.
//! [`Cholesky`] then factorizes and solves as often as the numbers change.
//!
//! The factorization is supernodal and left-looking, after Ng and Peyton (1993), with the relaxed supernodes of
//! Ashcraft and Grimes (1989). Vanderbei (1995) shows that every order has factors.

mod agenda;
mod assembly;
mod budget;
mod coarsening;
mod dissection;
mod factor;
mod graph;
mod kernels;
mod lanes;
mod layout;
mod matrix;
mod minimum_degree;
mod ordering;
mod pieces;
mod schedule;
mod separator;
mod solve;
mod supernodes;
mod sweeps;
#[cfg(test)]
mod tests;

pub use self::budget::{Budget, Halt};
pub use self::dissection::nested_dissection;
pub use self::factor::Cholesky;
pub use self::graph::Graph;
pub use self::layout::Layout;
pub use self::matrix::SymmetricMatrix;
pub use self::minimum_degree::minimum_degree;
pub use self::ordering::{FactorSize, Ordering};

/// Stands for no node.
const NONE: u32 = u32::MAX;
