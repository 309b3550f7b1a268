//! Standard form: maximise, subject to equations, over non-negative variables.

use std::collections::HashSet;

use super::limits::{MOST_LINES, TooLarge};
use super::number::{Fraction, dot, exact, is_negative, is_positive};
use crate::model::{Model, Sense, Side};
use crate::transform::ColumnForm;

/// How a first feasible basis is found, if the slack basis is not one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Start {
    /// An artificial variable for each row that needs one, and a phase 1 that drives them to zero.
    #[default]
    TwoPhase,
    /// One auxiliary variable for all rows, and a phase 1 that drives it to zero.
    Auxiliary,
    /// Artificial variables that cost M, a symbol larger than any number.
    BigM,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    Structural,
    Slack,
    Surplus,
    Artificial,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub kind: Kind,
}

/// One of the model's columns: `offset`, plus one variable, minus another.
#[derive(Clone, Debug)]
pub struct Substitution {
    pub offset: Fraction,
    pub plus: Option<usize>,
    pub minus: Option<usize>,
}

/// Where an equation comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Row(usize),
    /// The upper bound of a column that has both.
    UpperBound(usize),
}

#[derive(Clone, Debug)]
pub struct Equation {
    pub name: String,
    pub source: Source,
    /// The bound that it stands for; `None` for an equation of the model that is kept whole.
    pub side: Option<Side>,
    /// +1, or −1 if both sides were negated.
    pub sign: Fraction,
    pub coefficients: Vec<Fraction>,
    pub right_hand_side: Fraction,
    pub slack: Option<usize>,
    /// The variable whose column is this equation's unit vector, and which starts basic.
    pub unit: usize,
}

/// A model in standard form, with the way back to its own columns.
#[derive(Clone, Debug)]
pub struct StandardForm {
    /// Structural variables, then slack and surplus ones in row order, then artificial ones.
    pub(super) variables: Vec<Variable>,
    pub(super) substitutions: Vec<Substitution>,
    pub(super) equations: Vec<Equation>,
    pub(super) costs: Vec<Fraction>,
    pub(super) constant: Fraction,
    /// −1 if the model minimises, and its objective was negated.
    pub(super) objective_sign: Fraction,
    /// The names of the objective, and of that of phase 1.
    pub(super) objective_names: [String; 2],
}

/// Hands out names that differ from each other and from the model's columns.
struct Namer(HashSet<String>);

impl Namer {
    fn fresh(&mut self, mut name: String) -> String {
        while !self.0.insert(name.clone()) {
            name.push('\'');
        }
        name
    }
}

impl StandardForm {
    pub(super) fn new(model: &Model, start: Start) -> Result<Self, TooLarge> {
        let (rows, columns) = (model.row_count(), model.column_count());
        if rows.max(columns) > MOST_LINES {
            return Err(TooLarge::Model { rows, columns });
        }
        let namer = &mut Namer(model.column_names().map(str::to_owned).collect());
        let mut form = Self {
            variables: Vec::new(),
            substitutions: Vec::new(),
            equations: Vec::new(),
            costs: Vec::new(),
            constant: Fraction::ZERO,
            objective_sign: if model.sense() == Sense::Minimize { Fraction::NEG_ONE } else { Fraction::ONE },
            objective_names: ["z", "w"].map(|name| namer.fresh(name.to_owned())),
        };
        form.substitute_columns(model, namer);
        let (costs, constant) = form.substituted(&exact_costs(model));
        form.costs = costs.iter().map(|cost| cost * &form.objective_sign).collect();
        form.constant =
            (constant + exact(model, model.constant()).unwrap_or_default()) * &form.objective_sign;
        form.add_equations(model, start);
        form.add_slacks(namer);
        form.add_artificials(start, namer);
        Ok(form)
    }

    fn substitute_columns(&mut self, model: &Model, namer: &mut Namer) {
        let program = model.program();
        for (column, name) in model.column_names().enumerate() {
            let mut add = |ending: &str| {
                let name =
                    if ending.is_empty() { name.to_owned() } else { namer.fresh(format!("{name}{ending}")) };
                Some(self.add_variable(name, Kind::Structural))
            };
            let form = ColumnForm::of(program.column_lower[column], program.column_upper[column]);
            let (plus, minus) = match form {
                ColumnForm::Same => (add(""), None),
                ColumnForm::Shifted(_) => (add("'"), None),
                ColumnForm::Negated(_) => (None, add("'")),
                ColumnForm::Split => (add("_plus"), add("_minus")),
            };
            let offset = exact(model, form.offset()).unwrap_or_default();
            self.substitutions.push(Substitution { offset, plus, minus });
        }
    }

    fn add_equations(&mut self, model: &Model, start: Start) {
        let program = model.program();
        for (row, (name, entries)) in model.row_names().zip(exact_rows(model)).enumerate() {
            let source = Source::Row(row);
            match (exact(model, program.row_lower[row]), exact(model, program.row_upper[row])) {
                // One auxiliary variable cannot start several equations, so they become pairs of inequalities.
                (Some(lower), Some(upper)) if lower == upper && start != Start::Auxiliary => {
                    self.add_equation(name.to_owned(), source, &entries, (None, lower), start);
                }
                (lower, upper) => {
                    let has_both = lower.is_some() && upper.is_some();
                    for (side, ending, bound) in
                        [(Side::Lower, "lower", lower), (Side::Upper, "upper", upper)]
                    {
                        let Some(bound) = bound else { continue };
                        let name = if has_both { format!("{name}_{ending}") } else { name.to_owned() };
                        self.add_equation(name, source, &entries, (Some(side), bound), start);
                    }
                }
            }
        }
        for (column, name) in model.column_names().enumerate() {
            if let (Some(_), Some(upper)) =
                (exact(model, program.column_lower[column]), exact(model, program.column_upper[column]))
            {
                let (source, bound) = (Source::UpperBound(column), (Some(Side::Upper), upper));
                self.add_equation(
                    format!("{name}_upper"),
                    source,
                    &unit_vector(model.column_count(), column),
                    bound,
                    start,
                );
            }
        }
    }

    fn add_equation(
        &mut self,
        name: String,
        source: Source,
        entries: &[Fraction],
        (side, bound): (Option<Side>, Fraction),
        start: Start,
    ) {
        let (coefficients, shift) = self.substituted(entries);
        let right_hand_side = bound - shift;
        let is_negated = match (start, side) {
            (Start::Auxiliary, _) => side == Some(Side::Lower),
            (_, Some(Side::Lower)) => !is_positive(&right_hand_side),
            _ => is_negative(&right_hand_side),
        };
        let sign = if is_negated { Fraction::NEG_ONE } else { Fraction::ONE };
        let coefficients = coefficients.iter().map(|entry| entry * &sign).collect();
        let right_hand_side = right_hand_side * &sign;
        self.equations.push(Equation {
            name,
            source,
            side,
            sign,
            coefficients,
            right_hand_side,
            slack: None,
            unit: 0,
        });
    }

    fn add_slacks(&mut self, namer: &mut Namer) {
        for row in 0..self.equations.len() {
            let Equation { name, side: Some(side), sign, .. } = &self.equations[row] else { continue };
            let is_at_most = (*side == Side::Upper) == is_positive(sign);
            let (kind, entry) =
                if is_at_most { (Kind::Slack, Fraction::ONE) } else { (Kind::Surplus, Fraction::NEG_ONE) };
            let slack = self.add_variable(namer.fresh(format!("s_{name}")), kind);
            let equation = &mut self.equations[row];
            (equation.coefficients[slack], equation.slack, equation.unit) = (entry, Some(slack), slack);
        }
    }

    fn add_artificials(&mut self, start: Start, namer: &mut Namer) {
        if self.equations.iter().any(|equation| is_negative(&equation.right_hand_side)) {
            debug_assert_eq!(start, Start::Auxiliary, "the other starts negate such an equation");
            let auxiliary = self.add_variable(namer.fresh("x0".to_owned()), Kind::Artificial);
            self.equations
                .iter_mut()
                .for_each(|equation| equation.coefficients[auxiliary] = Fraction::NEG_ONE);
        }
        for row in 0..self.equations.len() {
            let Equation { name, slack, .. } = &self.equations[row];
            if slack.is_none_or(|slack| self.variables[slack].kind == Kind::Surplus) {
                let artificial = self.add_variable(namer.fresh(format!("a_{name}")), Kind::Artificial);
                let equation = &mut self.equations[row];
                (equation.coefficients[artificial], equation.unit) = (Fraction::ONE, artificial);
            }
        }
    }

    fn add_variable(&mut self, name: String, kind: Kind) -> usize {
        self.variables.push(Variable { name, kind });
        self.costs.push(Fraction::ZERO);
        self.equations.iter_mut().for_each(|equation| equation.coefficients.push(Fraction::ZERO));
        self.variables.len() - 1
    }

    /// A sum over the model's columns, as a coefficient for each variable and a constant.
    pub(super) fn substituted(&self, entries: &[Fraction]) -> (Vec<Fraction>, Fraction) {
        let mut coefficients = vec![Fraction::ZERO; self.variables.len()];
        for (Substitution { plus, minus, .. }, entry) in self.substitutions.iter().zip(entries) {
            plus.iter().for_each(|&variable| coefficients[variable] = entry.clone());
            minus.iter().for_each(|&variable| coefficients[variable] = -entry);
        }
        let offsets: Vec<_> = self.substitutions.iter().map(|column| column.offset.clone()).collect();
        (coefficients, dot(entries, &offsets))
    }

    /// How the model's columns move when the variables move at `rates`.
    pub(super) fn column_rates(&self, rates: &[Fraction]) -> Vec<Fraction> {
        let rate =
            |variable: Option<usize>| variable.map(|variable| rates[variable].clone()).unwrap_or_default();
        self.substitutions.iter().map(|column| rate(column.plus) - rate(column.minus)).collect()
    }

    /// The model's columns when the variables have `values`.
    pub(super) fn column_values(&self, values: &[Fraction]) -> Vec<Fraction> {
        let moved = self.column_rates(values).into_iter().zip(&self.substitutions);
        moved.map(|(distance, column)| distance + &column.offset).collect()
    }

    pub(super) fn is_artificial(&self, variable: usize) -> bool {
        self.variables[variable].kind == Kind::Artificial
    }

    /// The number of variables that are not artificial. They come first.
    pub(super) fn real_variables(&self) -> usize {
        self.variables.partition_point(|variable| variable.kind != Kind::Artificial)
    }
}

pub fn unit_vector(length: usize, place: usize) -> Vec<Fraction> {
    (0..length).map(|other| Fraction::from(u8::from(other == place))).collect()
}

pub fn exact_costs(model: &Model) -> Vec<Fraction> {
    model.program().cost.iter().filter_map(|&cost| exact(model, cost)).collect()
}

/// The matrix as dense rows.
pub fn exact_rows(model: &Model) -> Vec<Vec<Fraction>> {
    let mut rows = vec![vec![Fraction::ZERO; model.column_count()]; model.row_count()];
    for (&value, (row, column)) in model.matrix().iter() {
        rows[row as usize][column as usize] = exact(model, value).unwrap_or_default();
    }
    rows
}
