//! The reductions, one to a file, each with its undo.
//!
//! Every rule leaves a model with the same optimum. Its undo turns an optimal basic solution of
//! that model into one of the model before, with one more basic variable for each row restored.

pub mod dependent_equations;
pub mod dominated_columns;
pub mod doubleton_equation;
pub mod doubleton_inequality;
pub mod dual_fixing;
pub mod fixed_column;
pub mod forcing_row;
pub mod implied_free;
pub mod parallel;
pub mod parallel_columns;
pub mod parallel_rows;
pub mod redundant_row;
pub mod singleton_row;
pub mod slack_column;
pub mod substitution;
pub mod tight_row;
