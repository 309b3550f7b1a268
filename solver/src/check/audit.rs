//! A check of someone else's answer, which reports how well each condition holds.

use super::{Checker, Departure, Margin, Place, Summation};
use crate::model::{Claimed, Evidence, LinearProgram, Tolerances};

/// The departures kept for each condition.
const MOST_LISTED: usize = 5;

/// How one condition holds over all columns and rows.
#[derive(Clone, Debug)]
pub struct Condition {
    /// What it asks, as a heading.
    pub name: &'static str,
    /// How many break it.
    pub broken: usize,
    /// The largest departures, those that break it first.
    pub largest: Vec<Departure>,
}

/// The outcome of [`audit`].
#[derive(Clone, Debug, Default)]
pub struct Audit {
    /// Those that the kind of evidence has to meet.
    pub conditions: Vec<Condition>,
    /// That of a Farkas vector, a ray, or crossed bounds.
    pub margin: Option<Margin>,
    /// The objective of the values, if there are any.
    pub objective: Option<f64>,
    /// Whether the objective that was claimed is another.
    pub has_wrong_objective: bool,
}

impl Audit {
    /// Whether the evidence is sound.
    pub fn holds(&self) -> bool {
        self.conditions.iter().all(|condition| condition.broken == 0)
            && self.margin.is_none_or(Margin::suffices)
            && !self.has_wrong_objective
    }

    fn add(&mut self, name: &'static str, departures: impl Iterator<Item = Departure>) {
        let mut largest: Vec<_> =
            departures.filter(|departure| departure.amount > 0.0 || !departure.is_allowed()).collect();
        largest.sort_by(|left, right| {
            left.is_allowed().cmp(&right.is_allowed()).then(right.amount.total_cmp(&left.amount))
        });
        let broken = largest.partition_point(|departure| !departure.is_allowed());
        largest.truncate(MOST_LISTED);
        self.conditions.push(Condition { name, broken, largest });
    }
}

/// Holds `claimed`, which has the lengths of `program`, to the solver's own conditions, with
/// compensated sums. Activities and reduced costs are computed anew.
pub fn audit(program: &LinearProgram, claimed: &Claimed, tolerances: Tolerances) -> Audit {
    let checker = Checker { program, tolerances, summation: Summation::Compensated };
    let mut audit = Audit::default();
    let no_duals = vec![0.0; program.rows()];
    let duals = if let Evidence::Duals(duals) = &claimed.evidence { duals } else { &no_duals };
    if !matches!(claimed.evidence, Evidence::Farkas(_) | Evidence::CrossedBounds(_)) {
        let point = checker.point(&claimed.values, duals);
        audit.add("Bounds", point.bound_departures());
        if let Evidence::Duals(_) = claimed.evidence {
            audit.add("Signs of the duals", point.dual_departures());
        }
        let objective = checker.cost_sum(program.constant, &claimed.values);
        let allowance = tolerances.optimality * objective.value().abs().max(1.0) + objective.noise();
        let is_right =
            |claimed: f64| (claimed - objective.value()).abs() <= allowance && allowance.is_finite();
        audit.has_wrong_objective = !claimed.objective.is_none_or(is_right);
        audit.objective = Some(objective.value());
    }
    match &claimed.evidence {
        Evidence::Farkas(multipliers) => {
            let (departures, margin) = checker.weigh_farkas(multipliers);
            audit.add("Signs of the Farkas vector", departures.into_iter());
            audit.margin = Some(margin);
        }
        Evidence::Ray(ray) => {
            audit.add("Bounds along the ray", checker.ray_departures(ray));
            audit.margin = Some(checker.ray_gain(ray));
        }
        &Evidence::CrossedBounds(crossed) => {
            let (lower, upper) = Place::from(crossed).bounds(program);
            audit.margin = Some(Margin { found: lower - upper, least: 0.0 });
        }
        Evidence::Duals(_) | Evidence::None => {}
    }
    audit
}
