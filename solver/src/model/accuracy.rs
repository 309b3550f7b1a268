//! What the check has to say of an answer.

use super::{Model, Place};

/// How nearly a point and its duals meet the conditions of an optimum, in the model's units.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Accuracy {
    /// The most by which a value or an activity lies outside its bounds.
    pub primal_violation: f64,
    /// The largest dual or reduced cost that has the wrong sign.
    pub dual_violation: f64,
    /// The duality gap, with no term allowed to cancel another: how far the objective may be off.
    pub gap: f64,
}

/// A condition of a proof that does not hold.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Flaw {
    /// The condition.
    pub kind: FlawKind,
    /// The column or row that is most at fault, if there is one.
    pub place: Option<Place>,
    /// How far it is off.
    pub amount: f64,
}

/// The conditions of a proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FlawKind {
    /// A value or an activity lies outside its bounds.
    Bound,
    /// A dual or a reduced cost shows that a move would improve the objective.
    DualSign,
    /// The duals leave too much room for a better objective.
    Gap,
    /// The terms of the objective cancel so much that it turns on the last bits of the model's numbers.
    Rounding,
    /// The objective that is claimed is not that of the values.
    Objective,
    /// A Farkas vector leans on a bound that is not there.
    Farkas,
    /// A ray runs into a bound.
    Ray,
    /// The contradiction, or the gain along the ray, is no more than rounding could give.
    Margin,
}

impl Flaw {
    /// The flaw in words, with the name that the column or row has in `model`.
    pub fn describe(&self, model: &Model) -> String {
        let (kind, name) = self.place.map_or(("", ""), |place| place.name(model));
        let (place, amount) = (format!("{kind} `{}`", name.escape_debug()), self.amount);
        match self.kind {
            FlawKind::Bound => format!("{place} is outside its bounds by {amount:.1e}"),
            FlawKind::DualSign => format!("the dual value of {place} has the wrong sign by {amount:.1e}"),
            FlawKind::Gap => format!("the objective may be off by {amount:.1e}, most of all through {place}"),
            FlawKind::Rounding => {
                format!(
                    "rounding the model to doubles may move the objective by {amount:.1e}, most of all through {place}"
                )
            }
            FlawKind::Objective => format!("the objective is off by {amount:.1e} from that of the values"),
            FlawKind::Farkas => format!("the proof of infeasibility leaves {amount:.1e} in {place}"),
            FlawKind::Ray => format!("the ray runs into a bound of {place}, at a rate of {amount:.1e}"),
            FlawKind::Margin if self.place.is_none() => "the proof has no margin".to_owned(),
            FlawKind::Margin => format!("the proof's margin is within the rounding of {place}"),
        }
    }

    /// What a user can try if this is why a solve has failed.
    pub fn advice(&self) -> &'static str {
        match self.kind {
            FlawKind::Bound | FlawKind::Farkas | FlawKind::Margin => {
                "look there for nearly parallel rows, or for coefficients of very different sizes; \
                 or widen the feasibility tolerance"
            }
            FlawKind::Rounding => {
                "tighten the bounds that let values grow huge there, or measure them from a nearer origin; or solve exactly"
            }
            FlawKind::DualSign | FlawKind::Gap | FlawKind::Objective | FlawKind::Ray => {
                "look there for nearly parallel columns, or for a huge cost, bound or coefficient; \
                 or widen the optimality tolerance"
            }
        }
    }
}
