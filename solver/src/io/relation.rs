//! How a row or column stands to a bound.

use crate::model::INFINITE_BOUND;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    AtMost,
    AtLeast,
    Equal,
}

impl Relation {
    /// Whether some finite value stands in this relation to `right_hand_side`.
    pub fn can_meet(self, right_hand_side: f64) -> bool {
        match self {
            Self::AtMost => right_hand_side > -INFINITE_BOUND,
            Self::AtLeast => right_hand_side < INFINITE_BOUND,
            Self::Equal => right_hand_side.abs() < INFINITE_BOUND,
        }
    }

    /// The relation with its two sides swapped.
    pub fn reversed(self) -> Self {
        match self {
            Self::AtMost => Self::AtLeast,
            Self::AtLeast => Self::AtMost,
            Self::Equal => Self::Equal,
        }
    }

    /// Sets the bounds that the relation speaks of.
    pub fn impose(self, right_hand_side: f64, (lower, upper): (&mut f64, &mut f64)) {
        match self {
            Self::AtMost => *upper = right_hand_side,
            Self::AtLeast => *lower = right_hand_side,
            Self::Equal => (*lower, *upper) = (right_hand_side, right_hand_side),
        }
    }

    /// The one relation and right-hand side that say these bounds, unless they make a range.
    pub fn of_bounds(lower: f64, upper: f64) -> Option<(Self, f64)> {
        /// The spelling of infinity that every reader takes as a number.
        const NO_LIMIT: f64 = 1e30;
        match (lower.is_finite(), upper.is_finite()) {
            (false, false) => Some((Self::AtMost, NO_LIMIT)),
            (false, true) => Some((Self::AtMost, upper)),
            (true, false) => Some((Self::AtLeast, lower)),
            (true, true) => (lower == upper).then_some((Self::Equal, lower)),
        }
    }
}

/// Sets one side of a column, and says whether that changed a finite bound given before.
pub fn overrules(side: &mut Option<f64>, bound: f64) -> bool {
    side.replace(bound).is_some_and(|earlier| earlier.abs() < INFINITE_BOUND && earlier != bound)
}
