//! Iterative refinement, after Gleixner, Steffy and Wolter (2016): from a basis to more digits, and to a better basis.
//!
//! [`BasisSystem`] solves with a basis to double-double precision. What [`Violations`] then finds is truly
//! there, and [`Magnifier`] blows it up into a model that the simplex method can work on in doubles, from
//! the same basis. A pivot that is too small or a bound that is too far for that is left to [`Pivot`].
//! A violation that is only the rounding of the model's decimals is met with [`Easing`].

mod correction;
mod easing;
mod pivot;
mod system;
#[cfg(test)]
mod tests;
mod ties;
mod violations;

pub use correction::Magnifier;
pub use easing::Easing;
pub use pivot::Pivot;
pub use system::{BasicSolution, BasisSystem, SmallPivots};
pub use ties::needlessly_far;
pub use violations::{Culprit, Violations};
