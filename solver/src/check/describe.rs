//! A verification in words.

use super::{Departure, Verification};
use crate::model::{FlawKind, Model};
use crate::text::{Rounded, counted, printable};

impl Verification {
    /// What `etalu verify` prints: each condition with its largest violations by name, and the gap or the margin.
    /// `model` is the one that was verified. The wording may change.
    pub fn describe(&self, model: &Model) -> String {
        let mut lines = Vec::new();
        if let Some(digits) = self.allowed_digits() {
            lines.push(format!(
                "The file has {digits}: each value may be off by half a unit in the last of them"
            ));
        }
        if self.rests_on_fractions {
            lines.push("The doubles alone are no proof, but the fractions beside them are".to_owned());
        }
        for condition in &self.conditions {
            let name = heading(condition.kind);
            lines.push(match (condition.broken, condition.largest.is_empty()) {
                (0, true) => format!("{name}: no violation"),
                (0, false) => format!("{name}: within tolerance; the largest violations are"),
                (broken, _) => format!("{name}: {} beyond tolerance", counted(broken, "violation")),
            });
            lines.extend(condition.largest.iter().map(|departure| departure_line(model, departure)));
        }
        if let Some(gap) = self.gap {
            let verdict = if gap.is_within() { "within" } else { "NOT within" };
            let cause = gap.place.filter(|_| !gap.is_within()).map(|place| place.name(model));
            let cause = cause.map(|(what, name)| format!("; most of it is from {what} {}", printable(name)));
            lines.push(format!(
                "Duality gap: {:.2e}, {verdict} {:.1e}{}",
                gap.found,
                gap.limit,
                cause.unwrap_or_default()
            ));
        }
        if let Some(flaw) = self.flaw().filter(|flaw| flaw.kind == FlawKind::Rounding) {
            lines.push(format!("Too sensitive: {}", flaw.describe(model)));
        }
        if let Some(margin) = self.margin {
            let verdict = if margin.is_above() { "above" } else { "NOT above" };
            lines.push(format!(
                "Margin: {:.3e}, {verdict} the {:.1e} that rounding could give",
                margin.found, margin.limit
            ));
        }
        if let Some(violation) = self.tolerated_violation() {
            lines.push(format!("Feasible only within the tolerance: {}", violation.describe(model)));
        }
        if let Some(objective) = self.objective().map(Rounded::objective) {
            let stated = self.stated_objective.map(Rounded::objective);
            lines.push(match (stated, self.wrong_objective.is_some()) {
                (Some(stated), true) => format!("Objective: {objective}, but the file says {stated}"),
                (Some(_), false) => format!("Objective: {objective}, as the file says"),
                (None, _) => format!("Objective: {objective}"),
            });
        }
        lines.join("\n")
    }
}

fn heading(kind: FlawKind) -> &'static str {
    match kind {
        FlawKind::DualSign => "Signs of the duals",
        FlawKind::Farkas => "Signs of the Farkas vector",
        FlawKind::Ray => "Bounds along the ray",
        _ => "Bounds",
    }
}

fn departure_line(model: &Model, departure: &Departure) -> String {
    let (what, name) = departure.place.name(model);
    let Departure { amount, allowance, .. } = departure;
    let relation = if departure.is_allowed() { "<=" } else { "> " };
    format!("  {amount:9.2e} {relation} {allowance:7.1e}  {what} {}", printable(name))
}
