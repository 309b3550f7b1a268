//! The primal and dual revised simplex methods for bounded variables.
//!
//! [`Simplex`] is the entry point: [`Simplex::start`] sets it up on a scaled LP, it runs as a
//! [`Method`](crate::model::Method), and [`Simplex::answer`] gives the result in the model's units. Both
//! variants work on one [`Workspace`], which crossover and [`Sensitivity`] analysis use too.
//!
//! The iterations are in `dual` and `primal`, and the loop around them in `pivot_loop`. They follow Koberstein,
//! *The dual simplex method* (2005), and Maros, *Computational techniques of the simplex method* (2003). The ratio
//! tests and Devex are from Harris (1973), and steepest edge from Forrest and Goldfarb (1992).

mod answer;
mod anti_cycling;
mod basis_state;
mod breakpoints;
mod crash;
mod cycle_detector;
mod dense_passes;
mod driver;
mod dual;
mod edge_solve;
mod factorized_basis;
mod lexicographic;
mod max_tree;
mod movable_rows;
mod perturbation;
mod pivot_loop;
mod pricer;
mod primal;
mod renumbering;
mod resume;
mod row_product;
mod sensitivity;
mod settings;
mod tableau;
#[cfg(test)]
mod tests;
mod view;
mod workspace;

pub use anti_cycling::TieRule;
pub use basis_state::BasisState;
pub use breakpoints::{Breakpoint, Breakpoints};
pub use dense_passes::DensePasses;
pub use driver::{Simplex, Variant};
pub use dual::PivotRow;
pub use factorized_basis::FactorizedBasis;
pub use movable_rows::{COLUMN_WORK, MovableRows};
pub use primal::collect_along_column;
pub use row_product::{MovableColumns, RowProduct};
pub use sensitivity::{Leeway, Sensitivity};
pub use settings::{Role, Settings};
pub use tableau::{ITERATION_WORK, PivotQuality, SMALL_PIVOT, rebuild_work};
pub use view::View;
pub use workspace::Workspace;
