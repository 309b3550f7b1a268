//! The check of a proof in fractions, with no tolerance.
//!
//! For any multipliers `y`, the objective is `(c − Aᵀy)·x + y·(Ax)`, and no less than those terms allow within their bounds.
//! An optimum has to meet that bound. With no costs, a bound above zero shows that there is no point at all.

use dashu_int::IBig;
use dashu_ratio::RBig;

use crate::model::{Certificate, ExactClaim, ExactSolution, Fractions, Model, Place, Side};
use crate::text::printable;

/// Why a certificate is no exact proof. The wording may change.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ExactFlaw(String);

fn require(holds: bool, otherwise: &str) -> Result<(), ExactFlaw> {
    if holds { Ok(()) } else { Err(ExactFlaw(otherwise.to_owned())) }
}

impl Model {
    /// Holds the fractions of `certificate` against this model, with no tolerance.
    ///
    /// # Errors
    /// If it has none, they do not prove its claim, or its doubles are not the ones nearest to them.
    pub fn verify_exact(&self, certificate: &Certificate) -> Result<(), ExactFlaw> {
        let exact =
            certificate.exact.as_deref().ok_or_else(|| ExactFlaw("it has no fractions".to_owned()))?;
        check_exact(self, exact)?;
        let duals_agree = match &exact.claim {
            ExactClaim::Optimal { objective, duals } => {
                certificate.objective.is_none_or(|own| own == objective.to_f64())
                    && agree(certificate.duals.rounded(), duals)
            }
            _ => true,
        };
        let values_agree = agree(certificate.values.rounded(), &exact.values);
        require(
            duals_agree && values_agree && certificate.claim == exact.claim.rounded(),
            "its doubles are not its fractions, rounded",
        )
    }
}

/// A file has no spelling for a double that has overflowed.
fn agree(doubles: &[f64], fractions: &Fractions) -> bool {
    let finite = |number: f64| number.is_finite().then_some(number);
    doubles.iter().copied().map(finite).eq(fractions.rounded().into_iter().map(finite))
}

pub fn check_exact(model: &Model, ExactSolution { claim, values }: &ExactSolution) -> Result<(), ExactFlaw> {
    let (program, exact) = (model.program(), |&number: &f64| model.meaning.exact(number));
    let checker = ExactChecker { model, entries: program.matrix.data().iter().map(exact).collect() };
    let costs: Fractions = program.cost.iter().map(exact).collect();
    let sign = program.sense.sign();
    match claim {
        ExactClaim::Optimal { objective, duals } => {
            checker.within(values, |bound| bound, "is outside its bounds")?;
            let reached = costs.dot(values);
            require(
                &reached + exact(&program.constant) == objective.0,
                "the objective is not that of the values",
            )?;
            require(checker.dual_bound(&costs, duals, sign)? == reached, "the duals leave a gap")
        }
        ExactClaim::Infeasible(farkas) => {
            let no_costs = program.cost.iter().map(|_| RBig::ZERO).collect();
            require(
                checker.dual_bound(&no_costs, farkas, 1.0)? > RBig::ZERO,
                "the Farkas vector shows no contradiction",
            )
        }
        ExactClaim::Unbounded(ray) => {
            checker.within(values, |bound| bound, "is outside its bounds")?;
            checker.within(ray, |_| 0.0, "meets a bound along the ray")?;
            require(costs.dot(ray) * exact(&sign) < RBig::ZERO, "the ray does not improve the objective")
        }
        &ExactClaim::Crossed(crossed) => {
            let bounds =
                program.places().find(|&place| place == crossed.into()).map(|place| program.bounds(place));
            let cross =
                |(lower, upper): (f64, f64)| (upper - lower).is_finite() && exact(&lower) > exact(&upper);
            require(bounds.is_some_and(cross), "the bounds do not cross")
        }
    }
}

struct ExactChecker<'a> {
    model: &'a Model,
    entries: Fractions,
}

impl ExactChecker<'_> {
    /// The row, the column and the numerator of each entry.
    fn entries(&self) -> impl Iterator<Item = (usize, usize, &IBig)> {
        let program = self.model.program();
        let places = (0..program.columns())
            .flat_map(|column| program.entries(column).map(move |(row, _)| (row, column)));
        places.zip(&self.entries.numerators).map(|((row, column), entry)| (row, column, entry))
    }

    fn flaw(&self, place: Place, fault: &str) -> ExactFlaw {
        let (kind, name) = place.name(self.model);
        ExactFlaw(format!("{kind} `{}` {fault}", printable(name)))
    }

    /// Requires `values` and their activities to keep a `limit` for each finite bound.
    fn within(&self, values: &Fractions, limit: fn(f64) -> f64, fault: &str) -> Result<(), ExactFlaw> {
        let program = self.model.program();
        require(values.numerators.len() == program.columns(), "it is for other columns")?;
        let mut activities = vec![IBig::ZERO; program.rows()];
        self.entries().for_each(|(row, column, entry)| activities[row] += entry * &values.numerators[column]);
        let of_rows = &values.denominator * &self.entries.denominator;
        let amounts = values.numerators.iter().map(|value| (value, &values.denominator));
        for (place, (amount, denominator)) in
            program.places().zip(amounts.chain(activities.iter().map(|sum| (sum, &of_rows))))
        {
            for side in Side::BOTH.into_iter().filter(|&side| program.bound(place, side).is_finite()) {
                let limit = self.model.meaning.exact(limit(program.bound(place, side)));
                let (amount, limit) = (amount * limit.denominator(), limit.numerator() * denominator);
                if if side == Side::Lower { amount < limit } else { amount > limit } {
                    return Err(self.flaw(place, fault));
                }
            }
        }
        Ok(())
    }

    /// The best that `costs` could come to, by these `multipliers`. The least is best if `sign` is positive.
    fn dual_bound(&self, costs: &Fractions, multipliers: &Fractions, sign: f64) -> Result<RBig, ExactFlaw> {
        require(multipliers.numerators.len() == self.model.row_count(), "it is for other rows")?;
        let mut sums = vec![IBig::ZERO; costs.numerators.len()];
        self.entries().for_each(|(row, column, entry)| sums[column] += entry * &multipliers.numerators[row]);
        let of_sums = &multipliers.denominator * &self.entries.denominator;
        let reduced =
            costs.numerators.iter().zip(sums).map(|(cost, sum)| cost * &of_sums - sum * &costs.denominator);
        let reduced = Fractions { numerators: reduced.collect(), denominator: &of_sums * &costs.denominator };
        Ok(self.extreme(&reduced, Place::Column, sign)? + self.extreme(multipliers, Place::Row, sign)?)
    }

    /// The best that the bounds allow a sum with these `weights`.
    fn extreme(&self, weights: &Fractions, place: fn(usize) -> Place, sign: f64) -> Result<RBig, ExactFlaw> {
        let bound = |(index, weight): (usize, &IBig)| {
            let side = Side::facing(if *weight > IBig::ZERO { -sign } else { sign });
            match self.model.program().bound(place(index), side) {
                _ if weight.is_zero() => Ok(RBig::ZERO),
                bound if bound.is_finite() => Ok(self.model.meaning.exact(bound)),
                _ => Err(self.flaw(place(index), "has a multiplier for a bound that it lacks")),
            }
        };
        Ok(weights.dot(&weights.numerators.iter().enumerate().map(bound).collect::<Result<_, _>>()?))
    }
}
