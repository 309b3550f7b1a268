//! The fractions of a JSON solution file. They are strings, as no JSON reader keeps all the digits of a number.

use crate::model::Solution;
#[cfg(feature = "exact")]
use {
    super::read_json::{Order, unusable},
    crate::io::error::Fault,
    crate::io::text::excerpt,
    crate::model::{Claim, ExactClaim, ExactSolution, Fraction, Fractions},
    dashu_int::IBig,
};

/// Each vector is in the file's order, and empty if there is none.
#[derive(Default)]
pub struct FractionTexts {
    pub values: Vec<String>,
    pub duals: Vec<String>,
    pub farkas: Option<Vec<String>>,
    pub ray: Option<Vec<String>>,
}

#[cfg(not(feature = "exact"))]
impl FractionTexts {
    pub fn objective(_: &Solution) -> Option<String> {
        None
    }

    pub fn of(_: &Solution) -> Self {
        Self::default()
    }
}

#[cfg(feature = "exact")]
impl FractionTexts {
    pub fn objective(solution: &Solution) -> Option<String> {
        solution.exact()?.objective().map(Fraction::to_string)
    }

    pub fn of(solution: &Solution) -> Self {
        fn texts(fractions: impl Iterator<Item = Fraction>) -> Vec<String> {
            fractions.map(|fraction| fraction.to_string()).collect()
        }
        solution.exact().map_or_else(Self::default, |exact| Self {
            values: texts(exact.values()),
            duals: exact.duals().map(texts).unwrap_or_default(),
            farkas: exact.farkas().map(texts),
            ray: exact.ray().map(texts),
        })
    }

    /// The fractions for `claim`, unless the file has none.
    pub fn read(
        self,
        claim: &Claim,
        objective: Option<String>,
        [rows, columns]: [&Order; 2],
    ) -> Result<Option<ExactSolution>, Fault> {
        let vector = |order: &Order, texts: Vec<String>| {
            let parts = texts.iter().map(|text| parts(text)).collect::<Result<Vec<_>, _>>()?;
            order.apply(parts.into_iter()).map(Fractions::of_parts)
        };
        let claim = match (claim, objective, self.farkas, self.ray) {
            (Claim::Optimal, Some(objective), ..) => ExactClaim::Optimal {
                objective: Fractions::of_parts(vec![parts(&objective)?]).get(0),
                duals: vector(rows, self.duals)?,
            },
            (Claim::Infeasible(_), _, Some(farkas), _) => ExactClaim::Infeasible(vector(rows, farkas)?),
            (Claim::Unbounded(_), .., Some(ray)) => ExactClaim::Unbounded(vector(columns, ray)?),
            (&Claim::Crossed(crossed), ..) if !self.values.is_empty() => ExactClaim::Crossed(crossed),
            _ => return Ok(None),
        };
        Ok(Some(ExactSolution { claim, values: vector(columns, self.values)? }))
    }
}

#[cfg(feature = "exact")]
fn parts(text: &str) -> Result<(IBig, IBig), Fault> {
    let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
    let parts =
        numerator.parse().ok().zip(denominator.parse().ok().filter(|denominator| *denominator > IBig::ZERO));
    parts.ok_or_else(|| unusable(format!("`{}` is not a fraction", excerpt(text.as_bytes()))))
}
