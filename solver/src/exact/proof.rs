//! A verdict on the integer LP, in the model's own units.

use dashu_int::IBig;
use dashu_int::ops::Abs;

use super::integer_lp::IntegerLp;
use super::vertex::Vertex;
use crate::model::{CrossedBounds, ExactClaim, ExactSolution, Fraction, Fractions, Model, nearest_double};

/// The fractions, and the doubles of what follows from them. It has not been checked yet.
pub struct Proof {
    pub solution: ExactSolution,
    pub activities: Vec<f64>,
    pub duals: Vec<f64>,
    pub reduced_costs: Vec<f64>,
}

impl Proof {
    pub(super) fn of_crossed(model: &Model, variable: usize) -> Self {
        let crossed = variable
            .checked_sub(model.column_count())
            .map_or(CrossedBounds::Column(variable), CrossedBounds::Row);
        let values = Fractions { numerators: vec![IBig::ZERO; model.column_count()], denominator: IBig::ONE };
        Self::without_prices(
            model,
            ExactSolution { claim: ExactClaim::Crossed(crossed), values },
            vec![0.0; model.row_count()],
        )
    }

    pub(super) fn of_optimum(model: &Model, vertex: &Vertex<'_>, reduced_costs: &Fractions) -> Self {
        let (program, lp) = (model.program(), vertex.lp);
        let sign = program.sense.sign() as i8;
        let objective =
            lp.costs.dot(&vertex.values) * IBig::from(sign) + model.meaning.exact(program.constant);
        let claim =
            ExactClaim::Optimal { objective: Fraction(objective), duals: duals(model, lp, reduced_costs) };
        Self::priced(model, vertex, reduced_costs, claim)
    }

    /// No move lowers the `penalties`, at these `reduced_costs`.
    pub(super) fn of_infeasibility(
        model: &Model,
        vertex: &Vertex<'_>,
        penalties: &Fractions,
        reduced_costs: &Fractions,
    ) -> Self {
        let multiple = &reduced_costs.denominator / &penalties.denominator;
        let multipliers = reduced_costs
            .numerators
            .iter()
            .zip(&penalties.numerators)
            .map(|(reduced, own)| reduced - own * &multiple);
        let farkas = by_row(vertex.lp, multipliers, &reduced_costs.denominator);
        Self::at(model, vertex, ExactClaim::Infeasible(normalised(farkas)))
    }

    pub(super) fn of_ray(
        model: &Model,
        vertex: &Vertex<'_>,
        reduced_costs: &Fractions,
        mut edge: Fractions,
    ) -> Self {
        edge.numerators.truncate(vertex.lp.structurals);
        Self::priced(model, vertex, reduced_costs, ExactClaim::Unbounded(normalised(edge)))
    }

    fn priced(model: &Model, vertex: &Vertex<'_>, reduced_costs: &Fractions, claim: ExactClaim) -> Self {
        let in_sense = |cost| model.sense().sign() * nearest_double(cost, &reduced_costs.denominator);
        Self {
            duals: duals(model, vertex.lp, reduced_costs).rounded(),
            reduced_costs: reduced_costs.numerators[..vertex.lp.structurals].iter().map(in_sense).collect(),
            ..Self::at(model, vertex, claim)
        }
    }

    fn at(model: &Model, Vertex { lp, values, .. }: &Vertex<'_>, claim: ExactClaim) -> Self {
        let (of_columns, of_rows) = values.numerators.split_at(lp.structurals);
        let activity = |(value, multiple)| nearest_double(value, &(&values.denominator * multiple));
        let activities = of_rows.iter().zip(&lp.row_multiples).map(activity).collect();
        let values = Fractions { numerators: of_columns.to_vec(), denominator: values.denominator.clone() };
        Self::without_prices(model, ExactSolution { claim, values }, activities)
    }

    fn without_prices(model: &Model, solution: ExactSolution, activities: Vec<f64>) -> Self {
        Self {
            solution,
            activities,
            duals: vec![0.0; model.row_count()],
            reduced_costs: model.program().cost.clone(),
        }
    }
}

/// A direction, which is not zero, with 1 for its largest size. Doubles can then hold it.
fn normalised(Fractions { numerators, denominator }: Fractions) -> Fractions {
    Fractions { denominator: numerators.iter().map(Abs::abs).max().unwrap_or(denominator), numerators }
}

/// A logical variable has no cost, so its reduced cost is its row's dual.
fn duals(model: &Model, lp: &IntegerLp, reduced_costs: &Fractions) -> Fractions {
    let sign = model.sense().sign() as i8;
    by_row(lp, reduced_costs.numerators.iter().map(|cost| cost * sign), &reduced_costs.denominator)
}

/// Multipliers of the model's rows, from `weights` for all variables.
fn by_row(lp: &IntegerLp, weights: impl Iterator<Item = IBig>, denominator: &IBig) -> Fractions {
    let numerators =
        weights.skip(lp.structurals).zip(&lp.row_multiples).map(|(weight, multiple)| weight * multiple);
    Fractions { numerators: numerators.collect(), denominator: denominator.clone() }
}
