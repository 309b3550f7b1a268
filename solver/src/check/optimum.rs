//! Proofs of optimality.
//!
//! For any point, `cost·x = Σ dual·activity + Σ reduced cost·value`. Each term is least at the bound that
//! its dual presses on. So no feasible point is better than this one by more than the gap, the sum of
//! each dual times its distance from that bound. No product in it depends on the units of a row or column.

use super::point::Measure;
use super::verification::Tally;
use super::{Checker, Condition, Departure, Margin, Point, Prices, ROUNDING, Verification};
use crate::model::{Accuracy, Flaw, FlawKind, Place, Side};
use crate::precise::Sum;

/// Where the terms of the objective cancel, a reduced cost that looks like noise can be worth much. It
/// counts as noise only if it would not matter even with terms this many times as large.
const GROWTH: f64 = 100.0;

/// The rounding of the model may move the objective by this many tolerances. It is a worst case, seldom neared.
const SENSITIVITY_TOLERANCES: f64 = 10.0;

impl Checker<'_> {
    /// Checks that `point` is feasible, and that `prices` leave no room for a better one.
    pub fn check_optimum(&self, point: &Point, prices: &Prices) -> Verification {
        let mut violations = Vec::new();
        let mut verification =
            self.check_bounds(point, self.measure(), |_| 0.0, |violation| violations.push(violation));
        let (mut signs, mut gap) = (Condition::new(FlawKind::DualSign), Tally::default());
        let objective = verification.objective.unwrap_or(f64::NAN);
        let terms =
            self.program.places().map(|place| prices.at(place).size * point.at(place).size).sum::<f64>();
        let noise_share = (self.tolerances.optimality * objective.abs() / (GROWTH * terms)).max(ROUNDING);
        self.program.places().for_each(|place| {
            let dual = prices.at(place);
            if dual.value() != 0.0 {
                gap.add(place, self.weigh_dual(place, point.at(place), dual, noise_share, &mut signs));
            }
        });
        if self.measure() == Measure::Relative {
            self.price_violations(&violations, prices, &mut gap);
        }
        let limit = self.objective_allowance(objective, terms);
        let most_sensitivity = SENSITIVITY_TOLERANCES
            * self.tolerances.optimality
            * objective.abs().max(self.sizes.cost * self.sizes.value);
        if f64::EPSILON * terms > most_sensitivity {
            let Tally { total, place, .. } = self.sensitivity(point, prices);
            verification.fragility =
                (total > most_sensitivity).then_some(Flaw { kind: FlawKind::Rounding, place, amount: total });
        }
        let (primal_violation, dual_violation) =
            (verification.conditions[0].largest_amount, signs.largest_amount);
        verification.accuracy = Some(Accuracy { primal_violation, dual_violation, gap: gap.total });
        verification.gap = Some(Margin { found: gap.total, limit, place: gap.place });
        verification.conditions.push(signs);
        verification
    }

    /// How far an objective may be off. The second part matters only where its `terms` cancel.
    pub fn objective_allowance(&self, objective: f64, terms: f64) -> f64 {
        if self.tolerances.widens_optimality() {
            return self.tolerances.optimality * objective.abs().max(1.0);
        }
        let unit = (self.sizes.cost * self.sizes.value).min(1.0);
        self.tolerances.optimality * objective.abs()
            + (ROUNDING * terms).min(self.tolerances.optimality * unit)
    }

    /// Holds a nonzero dual to its sign, and returns its part of the gap.
    #[inline]
    fn weigh_dual(
        &self,
        place: Place,
        value: Sum,
        dual: Sum,
        noise_share: f64,
        signs: &mut Condition,
    ) -> f64 {
        let side = Side::facing(-self.program.sense.sign() * dual.value());
        let (amount, bound) = (dual.value().abs(), self.program.bound(place, side));
        let distance = value.less(bound).abs();
        if distance == 0.0 && amount.is_finite() {
            return 0.0;
        }
        let (rounding, mut noise) = match place {
            Place::Column(column) => (
                self.dual_rounding(column, dual.size),
                self.dual_noise(column, dual.size).min(noise_share * dual.size),
            ),
            Place::Row(_) => (0.0, 0.0),
        };
        let mut allowance = self.tolerances.optimality + rounding;
        if self.tolerances.widens_optimality() {
            noise = noise.max(allowance);
        }
        if bound.is_infinite() {
            allowance = allowance.min(noise);
        }
        let room = -side.outward() * value.less(bound);
        if room > self.tolerances.feasibility + self.primal_rounding(place, value.size, bound)
            || !amount.is_finite()
        {
            signs.add(Departure { place, amount, allowance });
        }
        // Noise is a change of the cost in its last digits, which moves the objective by that times the value.
        amount * if amount <= noise { distance.min(value.size) } else { distance }
    }

    /// Adds what it might cost to mend each violation. The dual of a broken bound is no guide to that,
    /// as it is mostly zero, so the price is that of the dearest column that could do it.
    fn price_violations(&self, violations: &[Departure], prices: &Prices, gap: &mut Tally) {
        if violations.is_empty() {
            return;
        }
        let mut row_prices = vec![0.0_f64; self.program.rows()];
        for (column, reduced_cost) in prices.reduced_costs.iter().enumerate() {
            for (row, entry) in self.program.entries(column).filter(|&(_, entry)| entry != 0.0) {
                row_prices[row] = row_prices[row].max(reduced_cost.size / entry.abs());
            }
        }
        for &Departure { place, amount, .. } in violations {
            let price = match place {
                Place::Column(column) => prices.reduced_costs[column].size,
                Place::Row(row) => row_prices[row],
            };
            gap.add(place, price * amount);
        }
    }
}
