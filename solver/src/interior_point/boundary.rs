//! How far positive numbers can move. A *rate* is the share of itself that a number loses in a full step.

use std::ops::Range;

/// The weights with which a corrector is tried, the primal and the dual part each for itself.
const WEIGHTS: [f64; 4] = [1.0, 0.7, 0.45, 0.2];

/// The number with the greatest rate, if any falls.
#[derive(Clone, Copy)]
pub struct Blocker {
    pub rate: f64,
    pub place: Option<usize>,
}

impl Blocker {
    /// Among the numbers at `places`, which have these `changes` and `inverses`.
    pub fn among(places: Range<usize>, changes: &[f64], inverses: &[f64]) -> Self {
        let mut blocker = Self { rate: 0.0, place: None };
        let pairs = changes[places.clone()].iter().zip(&inverses[places.clone()]);
        for (place, (change, inverse)) in places.zip(pairs) {
            if -change * inverse > blocker.rate {
                blocker = Self { rate: -change * inverse, place: Some(place) };
            }
        }
        blocker
    }

    pub fn or_steeper(self, other: Self) -> Self {
        if other.rate > self.rate { other } else { self }
    }

    /// The step that it allows, up to a full one.
    pub fn step(self) -> f64 {
        self.rate.max(1.0).recip()
    }
}

/// The greatest rate, or 1, with each weight of a corrector.
#[derive(Clone, Copy)]
pub struct Rates([f64; WEIGHTS.len()]);

impl Rates {
    pub fn of([changes, corrections, inverses]: [&[f64]; 3]) -> Self {
        let mut rates = [1.0; WEIGHTS.len()];
        for ((change, correction), inverse) in changes.iter().zip(corrections).zip(inverses) {
            let (base, slope) = (-change * inverse, -correction * inverse);
            rates
                .iter_mut()
                .zip(WEIGHTS)
                .for_each(|(rate, weight)| *rate = greater(*rate, base + weight * slope));
        }
        Self(rates)
    }

    pub fn joined(self, other: Self) -> Self {
        Self(std::array::from_fn(|at| greater(self.0[at], other.0[at])))
    }

    /// The weight that allows the longest step, and that step.
    pub fn best(self) -> (f64, f64) {
        let Self(rates) = self;
        let best =
            (1..WEIGHTS.len()).fold(0, |best, next| if rates[next] < rates[best] { next } else { best });
        (WEIGHTS[best], rates[best].recip())
    }
}

/// Unlike `max` and `min`, these are single instructions.
#[inline]
pub fn greater(left: f64, right: f64) -> f64 {
    if left > right { left } else { right }
}

#[inline]
pub fn lesser(left: f64, right: f64) -> f64 {
    if left < right { left } else { right }
}
