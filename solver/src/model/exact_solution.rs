//! A verdict with its evidence in fractions.

use super::{Claim, CrossedBounds, Fraction, Fractions};

/// What [`Claim`] is for doubles.
#[derive(Clone, Debug, PartialEq)]
pub enum ExactClaim {
    Optimal { objective: Fraction, duals: Fractions },
    Infeasible(Fractions),
    Crossed(CrossedBounds),
    Unbounded(Fractions),
}

impl ExactClaim {
    pub fn rounded(&self) -> Claim {
        match self {
            Self::Optimal { .. } => Claim::Optimal,
            Self::Infeasible(farkas) => Claim::Infeasible(farkas.rounded().into()),
            &Self::Crossed(crossed) => Claim::Crossed(crossed),
            Self::Unbounded(ray) => Claim::Unbounded(ray.rounded().into()),
        }
    }
}

/// The numbers of a [`Solution`](crate::Solution) as fractions, in the model's order. Each is put in lowest terms as it is
/// asked for, which takes milliseconds if it has thousands of digits.
///
/// ```
/// use etalu::{Exact, Model, Options, Sense, Solver};
///
/// let mut model = Model::new(Sense::Maximize);
/// let x = model.add_column("x", 2.0, 0.0..)?;
/// model.add_row("cap", ..=1.0, [(x, 3.0)])?;
/// let mut options = Options::default();
/// options.exact = Exact::On;
/// let solution = Solver::new(model, options).solve();
/// let objective = solution.exact().and_then(|exact| exact.objective());
/// assert_eq!(objective.map(ToString::to_string).as_deref(), Some("2/3"));
/// # Ok::<(), etalu::ModelError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct ExactSolution {
    pub(crate) claim: ExactClaim,
    pub(crate) values: Fractions,
}

impl ExactSolution {
    /// If optimal, the objective with its constant.
    pub fn objective(&self) -> Option<&Fraction> {
        if let ExactClaim::Optimal { objective, .. } = &self.claim { Some(objective) } else { None }
    }

    /// The value of each column. They are feasible if the status is optimal or unbounded.
    pub fn values(&self) -> impl ExactSizeIterator<Item = Fraction> {
        self.values.iter()
    }

    /// If optimal, the dual of each row.
    pub fn duals(&self) -> Option<impl ExactSizeIterator<Item = Fraction>> {
        if let ExactClaim::Optimal { duals, .. } = &self.claim { Some(duals.iter()) } else { None }
    }

    /// If infeasible without crossed bounds, the Farkas multiplier of each row.
    pub fn farkas(&self) -> Option<impl ExactSizeIterator<Item = Fraction>> {
        if let ExactClaim::Infeasible(farkas) = &self.claim { Some(farkas.iter()) } else { None }
    }

    /// If unbounded, the rate of each column along the ray.
    pub fn ray(&self) -> Option<impl ExactSizeIterator<Item = Fraction>> {
        if let ExactClaim::Unbounded(ray) = &self.claim { Some(ray.iter()) } else { None }
    }
}
