//! The basis matrix in factored form: `B = L·U·D`, kept current from pivot to pivot.
//!
//! L and U have unit diagonals and are stored by row and by column. Inside them, rows and columns
//! are numbered by *slot*, their place in the pivot order, so that both are plainly triangular and
//! a solve can visit its nonzeros in index order with no graph search. Forrest-Tomlin updates
//! add slots after the last.

mod assemble;
mod border;
mod count_lists;
mod dense;
mod factor;
mod forecast;
mod forrest_tomlin;
mod markowitz;
mod partial;
mod pivots;
mod product_form;
mod rank;
mod singletons;
mod slot_vector;
mod tail;
#[cfg(test)]
mod tests;
mod triangle;

pub use factor::{Factor, Purpose, Singular, UpdateMethod, Updated};
pub use pivots::BasisMatrix;
pub use rank::dependent_vectors;
