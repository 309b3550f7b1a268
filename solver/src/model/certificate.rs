//! A verdict with its evidence, before anyone has checked it.

use super::{CrossedBounds, Digits, Status, Stop};
use crate::precise::PreciseVector;

/// What is claimed of a model, by a method, a file or a user. Nothing is reported until the check has passed it.
#[derive(Clone, Debug, PartialEq)]
pub enum Claim {
    /// The values are optimal, as the duals show.
    Optimal,
    /// With a Farkas multiplier for each row.
    Infeasible(PreciseVector),
    /// It is infeasible, as these bounds cross.
    Crossed(CrossedBounds),
    /// With a ray over the columns.
    Unbounded(PreciseVector),
    /// With the limit or interrupt that stopped the solve.
    Stopped(Stop),
    /// Nothing is known. The values may be optimal all the same.
    Undecided,
}

impl Claim {
    /// The verdict that it would be, if it claims one.
    pub fn status(&self) -> Option<Status> {
        match self {
            Self::Optimal => Some(Status::Optimal),
            Self::Infeasible(_) | Self::Crossed(_) => Some(Status::Infeasible),
            Self::Unbounded(_) => Some(Status::Unbounded),
            Self::Stopped(_) | Self::Undecided => None,
        }
    }

    pub fn farkas(&self) -> Option<&PreciseVector> {
        if let Self::Infeasible(farkas) = self { Some(farkas) } else { None }
    }

    pub fn ray(&self) -> Option<&PreciseVector> {
        if let Self::Unbounded(ray) = self { Some(ray) } else { None }
    }

    /// The same claim of another model, whose Farkas vector or ray follows from this one's.
    pub fn mapped(
        self,
        farkas: impl FnOnce(&[f64]) -> Vec<f64>,
        ray: impl FnOnce(&[f64]) -> Vec<f64>,
    ) -> Self {
        match self {
            Self::Infeasible(vector) => Self::Infeasible(farkas(vector.rounded()).into()),
            Self::Unbounded(vector) => Self::Unbounded(ray(vector.rounded()).into()),
            claim => claim,
        }
    }
}

/// A claim about a model and the numbers that are to prove it, in the model's order, for
/// [`Model::verify`](crate::Model::verify). They have the meanings that they have in a [`Solution`](crate::Solution).
#[derive(Clone, Debug, PartialEq)]
pub struct Certificate {
    /// Without a verdict, the values are still claimed to be feasible.
    pub(crate) claim: Claim,
    pub(crate) objective: Option<f64>,
    /// Of no account beside a proof of infeasibility.
    pub(crate) values: PreciseVector,
    /// Of account only for an optimum.
    pub(crate) duals: PreciseVector,
    /// Those to which a file has rounded values that come with no verdict.
    pub(crate) digits: Option<Digits>,
    #[cfg(feature = "exact")]
    pub(crate) exact: Option<std::sync::Arc<super::ExactSolution>>,
}

impl Certificate {
    /// Claims that the `values` of the columns are feasible.
    pub fn feasible(values: Vec<f64>) -> Self {
        let (values, duals) = (values.into(), PreciseVector::default());
        Self {
            claim: Claim::Undecided,
            objective: None,
            values,
            duals,
            digits: None,
            #[cfg(feature = "exact")]
            exact: None,
        }
    }

    /// Claims that `values` are optimal, as the `duals` of the rows show.
    pub fn optimal(values: Vec<f64>, duals: Vec<f64>) -> Self {
        Self { claim: Claim::Optimal, duals: duals.into(), ..Self::feasible(values) }
    }

    /// Claims that no point is feasible, as the `farkas` multipliers of the rows show.
    pub fn infeasible(farkas: Vec<f64>) -> Self {
        Self { claim: Claim::Infeasible(farkas.into()), ..Self::feasible(Vec::new()) }
    }

    /// Claims that `values` are feasible, and that the objective improves without end along `ray`.
    pub fn unbounded(values: Vec<f64>, ray: Vec<f64>) -> Self {
        Self { claim: Claim::Unbounded(ray.into()), ..Self::feasible(values) }
    }

    /// Also claims that the values have this `objective`.
    #[must_use]
    pub fn with_objective(self, objective: f64) -> Self {
        Self { objective: Some(objective), ..self }
    }

    /// The status that it claims; `None` if it claims only a feasible point.
    pub fn status(&self) -> Option<Status> {
        self.claim.status()
    }

    /// The objective that it claims.
    pub fn objective(&self) -> Option<f64> {
        self.objective
    }
}
