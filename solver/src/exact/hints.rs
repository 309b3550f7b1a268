//! Which edge or row of the tableau a certificate in doubles has come from.

use super::vertex::Move;
use crate::model::Side;
use crate::sparse::{Index, Variable};
use crate::transform::ScaledLp;

/// The one of the `gains` that is fastest along `ray`.
pub fn entering(lp: &ScaledLp, ray: &[f64], gains: &[Move]) -> Option<Move> {
    let mut rates: Vec<_> = ray.iter().zip(&lp.scales.columns).map(|(rate, scale)| rate / scale).collect();
    rates.extend(lp.activities(rates.iter().copied()));
    largest(gains.iter().copied(), |variable| rates[variable])
}

/// The one of the `violations` that weighs most in the sum of the rows that `farkas` makes.
pub fn leaving(
    lp: &ScaledLp,
    farkas: &[f64],
    violations: impl Iterator<Item = (usize, Side)>,
) -> Option<(usize, Side)> {
    let scaled: Vec<_> =
        farkas.iter().zip(&lp.scales.rows).map(|(multiplier, scale)| multiplier / scale).collect();
    largest(violations, |variable| lp.dot(Variable::new(variable), &scaled))
}

fn largest(
    candidates: impl Iterator<Item = (usize, Side)>,
    number: impl Fn(usize) -> f64,
) -> Option<(usize, Side)> {
    candidates.max_by(|left, right| number(left.0).abs().total_cmp(&number(right.0).abs()))
}
