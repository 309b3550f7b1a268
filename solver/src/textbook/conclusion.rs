//! What the last tableau says of the model, in the model's own columns and rows.

use super::action::Action;
use super::number::{Fraction, is_negative};
use super::standard::{Source, StandardForm, unit_vector};
use super::tableau::{Stage, Tableau, TableauRow};

/// How a run ended. Values and rates are those of the model's columns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Conclusion {
    /// There is an optimum.
    Optimal {
        /// In the model's sense, with its constant.
        objective: Fraction,
        /// The optimum.
        values: Vec<Fraction>,
        /// For each row that has a bound, its place and the objective's rate of change with that bound.
        shadow_prices: Vec<(usize, Fraction)>,
        /// A different optimum, unless there is none.
        other: Option<Vec<Fraction>>,
    },
    /// The objective improves without end.
    Unbounded {
        /// A feasible point.
        values: Vec<Fraction>,
        /// The direction from it.
        ray: Vec<Fraction>,
    },
    /// No point is feasible.
    Infeasible {
        /// For each equation of the standard form. Their sum has no negative coefficient, and a negative right side.
        multipliers: Vec<Fraction>,
    },
    /// The rule goes round in a circle.
    Cycle {
        /// The pivots in one round.
        length: usize,
    },
}

impl Conclusion {
    /// Its name in the output.
    pub fn status(&self) -> &'static str {
        match self {
            Self::Optimal { .. } => "optimal",
            Self::Unbounded { .. } => "unbounded",
            Self::Infeasible { .. } => "infeasible",
            Self::Cycle { .. } => "cycles",
        }
    }
}

/// `None` if the run goes on after `action`.
pub fn of(form: &StandardForm, tableau: &Tableau, action: &Action) -> Option<Conclusion> {
    let values = form.column_values(&tableau.values());
    let multipliers = (0..form.equations.len()).map(|equation| tableau.multiplier(form, equation));
    Some(match action {
        Action::Optimal => Conclusion::Optimal {
            objective: &tableau.objective.value * &form.objective_sign,
            values,
            shadow_prices: shadow_prices(form, multipliers.map(|multiplier| multiplier.plain)),
            other: other_optimum(form, tableau).map(|values| form.column_values(&values)),
        },
        Action::Unbounded(choice) => {
            Conclusion::Unbounded { values, ray: form.column_rates(&tableau.edge(choice.entering)) }
        }
        Action::Infeasible => {
            let phase_one = Tableau { stage: Stage::PhaseOne, ..tableau.clone() };
            let multiplier = |equation| phase_one.multiplier(form, equation).plain;
            Conclusion::Infeasible { multipliers: (0..form.equations.len()).map(multiplier).collect() }
        }
        &Action::Cycle(length) => Conclusion::Cycle { length },
        Action::Pivot { .. } | Action::DropRow(_) | Action::Feasible | Action::DoubtfulRay(_) => return None,
    })
}

fn shadow_prices(form: &StandardForm, multipliers: impl Iterator<Item = Fraction>) -> Vec<(usize, Fraction)> {
    let mut prices: Vec<(usize, Fraction)> = Vec::new();
    for (equation, multiplier) in form.equations.iter().zip(multipliers) {
        let Source::Row(row) = equation.source else { continue };
        let price = multiplier * &equation.sign * &form.objective_sign;
        match prices.last_mut() {
            Some((last, sum)) if *last == row => *sum += price,
            _ => prices.push((row, price)),
        }
    }
    prices
}

/// A zero reduced cost does not prove a second optimum: the step may be zero, or only move the two
/// halves of a split column. So each column is pushed both ways, using only variables that cost nothing.
fn other_optimum(form: &StandardForm, optimal: &Tableau) -> Option<Vec<Fraction>> {
    let free_to_move: Vec<_> =
        optimal.variables(form).filter(|&variable| optimal.objective.entries[variable].is_zero()).collect();
    let columns = form.substitutions.len();
    let mut directions =
        (0..columns).flat_map(|column| [Fraction::ONE, Fraction::NEG_ONE].map(|sign| (column, sign)));
    directions.find_map(|(column, sign)| {
        let costs: Vec<_> =
            form.substituted(&unit_vector(columns, column)).0.iter().map(|cost| cost * &sign).collect();
        let objective = TableauRow::objective(&costs, Fraction::ZERO, &optimal.rows, &optimal.basis);
        better_point(Tableau { objective, ..optimal.clone() }, &free_to_move)
    })
}

/// Follows Bland's rule over the `allowed` variables to the first point that raises the objective.
fn better_point(mut tableau: Tableau, allowed: &[usize]) -> Option<Vec<Fraction>> {
    loop {
        let &entering =
            allowed.iter().find(|&&variable| is_negative(&tableau.objective.entries[variable]))?;
        let Some(&row) = tableau.blocking_rows(entering).first() else {
            return Some(
                tableau
                    .values()
                    .into_iter()
                    .zip(tableau.edge(entering))
                    .map(|(value, rate)| value + rate)
                    .collect(),
            );
        };
        tableau.pivot(row, entering);
        if !tableau.rows[row].value.is_zero() {
            return Some(tableau.values());
        }
    }
}
