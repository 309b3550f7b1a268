//! A check of someone else's answer, which reports how well each condition holds.
//!
//! The solver's check allows for rounding in proportion to a certificate's own numbers. A file could
//! excuse anything with huge ones, so here each allowance is also capped by the model's numbers.

use super::farkas::row_bound;
use super::{Checker, Departure, Margin, Place, Summation};
use crate::model::{Claimed, Evidence, LinearProgram, Tolerances};

/// The departures kept for each condition.
const MOST_LISTED: usize = 5;

/// Rounding may add at most this many tolerances, each times the size of the bound or cost if that exceeds 1.
const MOST_TOLERANCES: f64 = 1e3;

/// A dual and the slack that it should not have may together move the objective by this many tolerances, relatively.
const GAP_TOLERANCES: f64 = 10.0;

/// A Farkas vector that does not quite cancel rules out only points up to some size. That must be this
/// many times the largest bound that it uses. Likewise a ray, for duals and the costs that it uses.
const LEAST_REACH: f64 = 1e4;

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

    fn add_point(&mut self, checker: Checker<'_>, claimed: &Claimed, duals: Option<&[f64]>) {
        let (Checker { program, tolerances, .. }, no_duals) = (checker, vec![0.0; checker.program.rows()]);
        let point = checker.point(&claimed.values, duals.unwrap_or(&no_duals));
        let bounds = point.bound_departures().map(|departure| {
            let scale = scale_of(<[f64; 2]>::from(departure.place.bounds(program)));
            capped(departure, MOST_TOLERANCES * tolerances.feasibility * scale)
        });
        self.add("Bounds", bounds);

        let objective = checker.cost_sum(program.constant, &claimed.values).value();
        let allowance = tolerances.optimality * objective.abs().max(1.0);
        let is_right = |claimed: f64| (claimed - objective).abs() <= allowance && allowance.is_finite();
        (self.objective, self.has_wrong_objective) =
            (Some(objective), !claimed.objective.is_none_or(is_right));
        if duals.is_some() {
            let signs = point.dual_departures().map(|departure| {
                let cost =
                    if let Place::Column(column) = departure.place { program.cost[column] } else { 0.0 };
                capped(departure, MOST_TOLERANCES * tolerances.optimality * scale_of([cost]))
            });
            self.add("Signs of the duals", signs);
            self.add("Duality gap", point.gap_departures(GAP_TOLERANCES * allowance));
        }
    }

    fn add_direction(
        &mut self,
        name: &'static str,
        departures: impl Iterator<Item = Departure>,
        margin: Margin,
        numbers_used: impl Iterator<Item = f64>,
    ) {
        let most = margin.found.max(0.0) / (LEAST_REACH * scale_of(numbers_used));
        self.add(name, departures.map(|departure| capped(departure, most)));
        self.margin = Some(margin);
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

/// Holds `claimed`, which has the lengths of `program`, to the solver's own conditions and more, with
/// compensated sums. Activities and reduced costs are computed anew.
pub fn audit(program: &LinearProgram, claimed: &Claimed, tolerances: Tolerances) -> Audit {
    let checker = Checker { program, tolerances, summation: Summation::Compensated };
    let mut audit = Audit::default();
    match &claimed.evidence {
        Evidence::Duals(duals) => audit.add_point(checker, claimed, Some(duals)),
        Evidence::None => audit.add_point(checker, claimed, None),
        Evidence::Farkas(multipliers) => {
            let (departures, margin) = checker.weigh_farkas(multipliers);
            let used = multipliers.iter().enumerate().filter(|&(_, &multiplier)| multiplier != 0.0);
            let bounds = used.map(|(row, &multiplier)| row_bound(program, row, multiplier));
            audit.add_direction("Signs of the Farkas vector", departures.into_iter(), margin, bounds);
        }
        Evidence::Ray(ray) => {
            audit.add_point(checker, claimed, None);
            let costs = program.cost.iter().zip(ray).filter(|&(_, &rate)| rate != 0.0).map(|(&cost, _)| cost);
            audit.add_direction(
                "Bounds along the ray",
                checker.ray_departures(ray),
                checker.ray_gain(ray),
                costs,
            );
        }
        &Evidence::CrossedBounds(crossed) => {
            let (lower, upper) = Place::from(crossed).bounds(program);
            audit.margin = Some(Margin { found: lower - upper, least: 0.0 });
        }
    }
    audit
}

/// The largest finite size among `numbers`, or 1 if that is more.
fn scale_of(numbers: impl IntoIterator<Item = f64>) -> f64 {
    numbers.into_iter().filter(|number| number.is_finite()).fold(1.0, |scale, number| number.abs().max(scale))
}

fn capped(departure: Departure, most: f64) -> Departure {
    // `min` would hide a NaN.
    Departure { allowance: if departure.allowance > most { most } else { departure.allowance }, ..departure }
}
