//! The basis matrix in factored form: `B = L·U·D`, kept current from pivot to pivot.
//!
//! L and U have unit diagonals and are stored by row and by column. Inside them, rows and columns
//! are numbered by *slot*, their place in the pivot order, so that both are plainly triangular and
//! a solve can visit its nonzeros in index order with no graph search. Forrest-Tomlin updates
//! add slots after the last.
//!
//! [`Factor`] is the entry point. The factorization follows Markowitz (1957) and Suhl and Suhl (1990), the update
//! Forrest and Tomlin (1972), and the choice among ways to solve Hall and McKinnon (2005).

mod active_columns;
mod assemble;
mod border;
mod btran;
mod candidate;
mod count_lists;
mod dense;
mod factor;
mod forecast;
mod forrest_tomlin;
mod grid;
mod markowitz;
mod panel;
mod partial;
mod pivots;
mod product_form;
mod rank;
mod selection;
mod singletons;
mod slot_vector;
mod tail;
#[cfg(test)]
mod tests;
mod triangle;

pub use factor::{Factor, Purpose, Singular, UpdateMethod, Updated};
pub use forrest_tomlin::RowsAhead;
pub use pivots::BasisMatrix;
pub use rank::dependent_vectors;
#[cfg(feature = "exact")]
pub use rank::pivot_order;
pub use selection::select_columns;
