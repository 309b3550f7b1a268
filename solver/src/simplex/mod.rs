//! The primal and dual revised simplex methods for bounded variables.

mod answer;
mod anti_cycling;
mod basis_scaling;
mod breakpoints;
mod crash;
mod crossover;
mod cycle_detector;
mod driver;
mod dual;
mod engine;
mod first_order;
mod form;
mod handover;
mod iteration;
mod lexicographic;
mod monitor;
mod perturbation;
mod pricer;
mod primal;
mod racer;
mod renumbering;
mod resume;
mod rival;
mod row_product;
mod scaling;
mod scoreboard;
mod sensitivity;
mod settings;
mod tableau;
#[cfg(test)]
mod tests;
mod vertex;
mod view;

pub use engine::Engine;
pub use form::Form;
pub use monitor::Monitor;
pub use scaling::Scales;
pub use sensitivity::Leeway;
pub use settings::{Role, Settings};
