//! A verdict with its evidence, before anyone has checked it.

use super::{CrossedBounds, Digits, Status};
use crate::precise::PreciseVector;

/// What backs a verdict.
#[derive(Clone, Debug, PartialEq)]
pub enum Evidence {
    /// A dual for each row, to prove the values optimal.
    Duals(PreciseVector),
    /// A multiplier for each row, to prove the model infeasible.
    Farkas(PreciseVector),
    /// Bounds that are said to cross.
    CrossedBounds(CrossedBounds),
    /// A direction over the columns, to prove the model unbounded.
    Ray(PreciseVector),
    /// Only the values.
    None,
    /// Only the values, as a file has rounded them.
    Rounded(Digits),
}

/// A claim about a model and the numbers that are to prove it, in the model's order, for
/// [`Model::verify`](crate::Model::verify). They have the meanings that they have in a [`Solution`](crate::Solution).
#[derive(Clone, Debug, PartialEq)]
pub struct Certificate {
    pub(crate) objective: Option<f64>,
    /// Of no account beside a proof of infeasibility.
    pub(crate) values: PreciseVector,
    pub(crate) evidence: Evidence,
}

impl Certificate {
    /// Claims that the `values` of the columns are feasible.
    pub fn feasible(values: Vec<f64>) -> Self {
        Self { objective: None, values: values.into(), evidence: Evidence::None }
    }

    /// Claims that `values` are optimal, as the `duals` of the rows show.
    pub fn optimal(values: Vec<f64>, duals: Vec<f64>) -> Self {
        Self { evidence: Evidence::Duals(duals.into()), ..Self::feasible(values) }
    }

    /// Claims that no point is feasible, as the `farkas` multipliers of the rows show.
    pub fn infeasible(farkas: Vec<f64>) -> Self {
        Self { evidence: Evidence::Farkas(farkas.into()), ..Self::feasible(Vec::new()) }
    }

    /// Claims that `values` are feasible, and that the objective improves without end along `ray`.
    pub fn unbounded(values: Vec<f64>, ray: Vec<f64>) -> Self {
        Self { evidence: Evidence::Ray(ray.into()), ..Self::feasible(values) }
    }

    /// Also claims that the values have this `objective`.
    #[must_use]
    pub fn with_objective(self, objective: f64) -> Self {
        Self { objective: Some(objective), ..self }
    }

    /// The status that it claims; `None` if it claims only a feasible point.
    pub fn status(&self) -> Option<Status> {
        match self.evidence {
            Evidence::Duals(_) => Some(Status::Optimal),
            Evidence::Farkas(_) | Evidence::CrossedBounds(_) => Some(Status::Infeasible),
            Evidence::Ray(_) => Some(Status::Unbounded),
            Evidence::None | Evidence::Rounded(_) => None,
        }
    }

    /// The objective that it claims.
    pub fn objective(&self) -> Option<f64> {
        self.objective
    }
}

/// The content of a solution file.
#[derive(Clone, Debug, PartialEq)]
pub struct Claimed {
    /// `None` for a plain list of values, which claims only that they are feasible.
    pub status: Option<Status>,
    /// How many columns the file leaves out, and so at zero.
    pub omitted: usize,
    /// What there is to check.
    pub certificate: Certificate,
}
