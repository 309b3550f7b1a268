//! Lower or upper.

use super::BasisStatus;

/// One of a variable's two bounds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Side {
    #[default]
    Lower,
    Upper,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Lower, Self::Upper];

    /// The direction in which a variable leaves its range through this side.
    pub fn outward(self) -> f64 {
        match self {
            Self::Lower => -1.0,
            Self::Upper => 1.0,
        }
    }

    /// The side that a variable moving in `direction` comes to.
    pub fn facing(direction: f64) -> Self {
        if direction > 0.0 { Self::Upper } else { Self::Lower }
    }

    /// The side at which a nonzero multiple of the variable is then.
    pub fn times(self, factor: f64) -> Self {
        Self::facing(self.outward() * factor)
    }

    pub fn opposite(self) -> Self {
        Self::facing(-self.outward())
    }
}

impl From<Side> for BasisStatus {
    fn from(side: Side) -> Self {
        match side {
            Side::Lower => Self::Lower,
            Side::Upper => Self::Upper,
        }
    }
}

impl BasisStatus {
    /// The bound at which the variable rests, if it rests at one.
    pub(crate) fn side(self) -> Option<Side> {
        Side::BOTH.into_iter().find(|&side| self == side.into())
    }
}
