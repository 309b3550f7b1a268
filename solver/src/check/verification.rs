//! What a check has found.

use crate::model::{Accuracy, Digits, Flaw, FlawKind, Place};

/// The departures kept for each condition.
const MOST_LISTED: usize = 5;

/// How far one column or row departs from one condition, and how far it may.
#[derive(Clone, Copy, Debug)]
pub struct Departure {
    /// The column or row.
    pub place: Place,
    /// How far it departs.
    pub amount: f64,
    /// How far it may.
    pub allowance: f64,
}

impl Departure {
    /// Whether it is allowed. A NaN never is.
    #[inline]
    pub fn is_allowed(&self) -> bool {
        self.amount <= self.allowance && self.allowance.is_finite()
    }

    #[inline]
    fn is_worse_than(&self, other: &Self) -> bool {
        (!self.is_allowed(), self.amount) > (!other.is_allowed(), other.amount)
    }

    pub(super) fn flaw(&self, kind: FlawKind) -> Flaw {
        Flaw { kind, place: Some(self.place), amount: self.amount }
    }
}

/// How one condition holds over all columns and rows.
#[derive(Clone, Debug)]
pub struct Condition {
    /// What it asks.
    pub kind: FlawKind,
    /// How many break it.
    pub broken: usize,
    /// The largest departures, those that break it first.
    pub largest: Vec<Departure>,
    pub(super) largest_amount: f64,
}

impl Condition {
    pub(super) fn new(kind: FlawKind) -> Self {
        Self { kind, broken: 0, largest: Vec::new(), largest_amount: 0.0 }
    }

    #[inline]
    pub(super) fn add(&mut self, departure: Departure) {
        self.broken += usize::from(!departure.is_allowed());
        if self.largest.get(MOST_LISTED - 1).is_none_or(|least| departure.is_worse_than(least)) {
            self.list(departure);
        }
        if departure.amount > self.largest_amount {
            self.largest_amount = departure.amount;
        }
    }

    #[cold]
    fn list(&mut self, departure: Departure) {
        let place = self.largest.partition_point(|listed| !departure.is_worse_than(listed));
        self.largest.insert(place, departure);
        self.largest.truncate(MOST_LISTED);
    }

    pub(super) fn flaw(&self) -> Option<Flaw> {
        self.largest.first().filter(|_| self.broken > 0).map(|worst| worst.flaw(self.kind))
    }
}

/// A total over the whole proof, and its limit.
#[derive(Clone, Copy, Debug)]
pub struct Margin {
    /// The total.
    pub found: f64,
    /// What a gap must stay within, and what a contradiction or a gain must exceed.
    pub limit: f64,
    /// The column or row that does the most harm.
    pub place: Option<Place>,
}

/// A sum of errors that knows where its largest term came from.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub total: f64,
    largest: f64,
    pub place: Option<Place>,
}

impl Tally {
    #[inline]
    pub fn add(&mut self, place: Place, error: f64) {
        self.total += error;
        if error > self.largest {
            (self.largest, self.place) = (error, Some(place));
        }
    }
}

/// How well a proof holds, from the worst to the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    Flawed,
    /// It holds, but its point needs the feasibility tolerance.
    Tolerated,
    /// It holds but for noise.
    Sound,
}

/// The outcome of [`Model::verify`](crate::Model::verify).
#[derive(Clone, Debug, Default)]
pub struct Verification {
    pub(super) conditions: Vec<Condition>,
    pub(super) gap: Option<Margin>,
    pub(super) margin: Option<Margin>,
    pub(super) objective: Option<f64>,
    pub(super) accuracy: Option<Accuracy>,
    /// The largest violation of a bound that is more than noise beside its own terms.
    pub(super) doubt: Option<Flaw>,
    /// The largest that is more than noise beside the model's typical numbers too.
    pub(super) tolerated: Option<Flaw>,
    /// That the objective turns on the rounding of the model's numbers.
    pub(super) fragility: Option<Flaw>,
    pub(super) wrong_objective: Option<Flaw>,
    pub(super) stated_objective: Option<f64>,
    pub(super) allowed_digits: Option<Digits>,
    pub(super) rests_on_fractions: bool,
}

impl Verification {
    /// Whether the certificate proves its claim.
    pub fn holds(&self) -> bool {
        self.flaw().is_none()
    }

    /// The first condition that it breaks.
    pub fn flaw(&self) -> Option<Flaw> {
        let flaw = |kind, Margin { found, place, .. }| Flaw { kind, place, amount: found };
        (self.conditions.iter().find_map(Condition::flaw))
            .or(self.gap.filter(|gap| !gap.is_within()).map(|gap| flaw(FlawKind::Gap, gap)))
            .or(self.margin.filter(|margin| !margin.is_above()).map(|margin| flaw(FlawKind::Margin, margin)))
            .or(self.fragility)
            .or(self.wrong_objective)
    }

    /// If the proof holds only thanks to the feasibility tolerance, the bound that is broken most.
    pub fn tolerated_violation(&self) -> Option<Flaw> {
        self.tolerated.filter(|_| self.holds())
    }

    /// The objective of the values, unless the claim is that there are no feasible ones.
    pub fn objective(&self) -> Option<f64> {
        self.objective
    }

    /// The violations and the gap, if the claim is an optimum.
    pub fn accuracy(&self) -> Option<Accuracy> {
        self.accuracy
    }

    /// The [file's](crate::io::read_solution) digits, if the values failed as they stood and their rounding was allowed for.
    pub fn allowed_digits(&self) -> Option<Digits> {
        self.allowed_digits
    }

    pub(crate) fn standing(&self) -> Standing {
        match (self.holds(), self.doubt) {
            (false, _) => Standing::Flawed,
            (true, Some(_)) => Standing::Tolerated,
            (true, None) => Standing::Sound,
        }
    }

    /// What keeps it from being [`Standing::Sound`].
    pub(crate) fn objection(&self) -> Option<Flaw> {
        self.flaw().or(self.doubt)
    }

    pub(super) fn compare_objective(&mut self, amount: f64, allowance: f64) {
        let is_right = amount <= allowance && allowance.is_finite();
        self.wrong_objective = (!is_right).then_some(Flaw { kind: FlawKind::Objective, place: None, amount });
    }
}

impl Margin {
    /// Whether it is within its limit. A NaN never is.
    pub fn is_within(self) -> bool {
        self.found <= self.limit && self.limit.is_finite()
    }

    /// Whether it is above its limit. A NaN never is.
    pub fn is_above(self) -> bool {
        self.found > self.limit && self.found.is_finite()
    }
}
