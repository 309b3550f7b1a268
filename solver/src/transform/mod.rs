//! Other statements of the same linear program.
//!
//! | Entry point | Gives |
//! |---|---|
//! | [`Scales`], [`ScaledLp`] | the scaled LP with a logical variable for each row, on which every method works |
//! | [`DualLp`], [`Model::dual`](crate::Model::dual) | the dual, to be solved or to be written |
//! | [`Model::standard_form`](crate::Model::standard_form) | only equations and non-negative columns |
//!
//! Scaling is geometric and then equilibrating, as Tomlin (1975) compares them. Scales that suit one basis
//! follow Olschowka and Neumaier (1996).

mod basis_scaling;
mod dual;
mod named_dual;
mod scaled_lp;
mod scaling;
mod standard;

pub use dual::{DualLp, Shift};
pub use scaled_lp::ScaledLp;
pub use scaling::Scales;
#[cfg(feature = "cli")]
pub use standard::ColumnForm;
