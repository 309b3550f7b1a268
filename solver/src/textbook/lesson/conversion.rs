//! The model as given, and each change on the way to standard form.

use super::{Lesson, sum, sum_cells};
use crate::model::{Model, Sense, Side};
use crate::textbook::number::{Amount, Fraction, exact, is_negative};
use crate::textbook::render::{Line, Section, Table, words};
use crate::textbook::standard::{Equation, Kind, Source, Start, Substitution, exact_costs, exact_rows};
use crate::textbook::tableau::Stage;

impl Lesson<'_> {
    pub(super) fn model_section(self) -> Section {
        let (model, program) = (self.model, self.model.program());
        let terms = |entries: Vec<Fraction>| {
            entries.into_iter().map(Amount::from).zip(model.column_names().map(Line::name))
        };
        let verb = if model.sense() == Sense::Minimize { "Minimise " } else { "Maximise " };
        let mut section = Section::new("The model", 0);
        let constant = exact(model, model.constant()).unwrap_or_default();
        section.say(words![verb, sum(&constant, terms(exact_costs(model))), ", subject to"]);
        let rows = model.row_names().zip(exact_rows(model)).enumerate().map(|(row, (name, entries))| {
            let (before, after) = limits(model, program.row_lower[row], program.row_upper[row]);
            [vec![words![Line::name(name), ":"], before], sum_cells(terms(entries)), after.into()].concat()
        });
        section.show(Table::bare(rows));
        let bounds = model.column_names().enumerate().map(|(column, name)| {
            let (before, after) = limits(model, program.column_lower[column], program.column_upper[column]);
            Line::join(
                [before, Line::name(name)].into_iter().chain(after).filter(|part| !part.0.is_empty()),
                " ",
            )
        });
        if model.column_count() > 0 {
            section.say(words!["with ", Line::join(bounds, ", "), "."]);
        }
        section
    }

    pub(super) fn standard_form_section(self) -> Section {
        let form = &self.trace.form;
        let mut section = Section::new("Standard form", 0);
        section.say("The method maximises, over equations in variables that are all at least 0.");
        if self.model.sense() == Sense::Minimize {
            section.say(words![
                "To minimise the objective is to maximise its negative, ",
                self.objective(Stage::PhaseTwo),
                "."
            ]);
        }
        let columns = self.model.column_names().zip(&form.substitutions);
        columns
            .filter_map(|(name, column)| self.substitution(name, column))
            .for_each(|line| section.say(line));
        let changes = form.equations.iter().enumerate().map(|(place, equation)| {
            vec![words![self.equation(place), self.origin(equation), ": ", self.treatment(equation)]]
        });
        section.show(Table::bare(changes));

        let terms = |entries: &[Fraction]| {
            let terms = entries
                .iter()
                .enumerate()
                .map(|(variable, entry)| (entry.clone().into(), self.variable(variable)));
            terms.collect::<Vec<_>>().into_iter()
        };
        let objective = sum(&form.constant, terms(&form.costs));
        section.say(words!["Maximise ", self.objective(Stage::PhaseTwo), " = ", objective, ", subject to"]);
        let equations = form.equations.iter().enumerate().map(|(place, equation)| {
            let (name, side) = (words![self.equation(place), ":"], Line::from(&equation.right_hand_side));
            [vec![name], sum_cells(terms(&equation.coefficients)), vec!["=".into(), side]].concat()
        });
        section.show(Table::bare(equations));
        section.say(self.start());
        section
    }

    fn substitution(self, name: &str, Substitution { offset, plus, minus }: &Substitution) -> Option<Line> {
        let why = match (plus, minus) {
            (Some(_), None) if offset.is_zero() => return None,
            (Some(_), None) => " is shifted by its lower bound: ",
            (None, _) => " has only an upper bound, so it is negated: ",
            (Some(_), Some(_)) => " is free, so it is split in two: ",
        };
        let parts = [(*plus, Fraction::ONE), (*minus, Fraction::NEG_ONE)].into_iter();
        let terms = parts.filter_map(|(variable, sign)| Some((sign.into(), self.variable(variable?))));
        Some(words![Line::name(name), why, Line::name(name), " = ", sum(offset, terms), "."])
    }

    /// What an equation stands for, unless it has the name of its row.
    fn origin(self, equation: &Equation) -> Line {
        let (row_names, column_names) = self.model.names();
        let (name, side) = match equation.source {
            Source::Row(row) if row_names.get(row) == equation.name => return Line::default(),
            Source::Row(row) => (row_names.get(row), equation.side),
            Source::UpperBound(column) => (column_names.get(column), Some(Side::Upper)),
        };
        words![
            if side == Some(Side::Lower) { ", the lower" } else { ", the upper" },
            " bound of ",
            Line::name(name)
        ]
    }

    fn treatment(self, equation: &Equation) -> Line {
        let form = &self.trace.form;
        let negated = is_negative(&equation.sign).then(|| "negate both sides".into());
        let slack = equation.slack.map(|slack| match form.variables[slack].kind {
            Kind::Surplus => words!["subtract the surplus ", self.variable(slack)],
            _ => words!["add the slack ", self.variable(slack)],
        });
        let artificial = form
            .is_artificial(equation.unit)
            .then(|| words!["add the artificial ", self.variable(equation.unit)]);
        Line::join([negated, slack, artificial].into_iter().flatten(), ", ")
    }

    fn start(self) -> Line {
        let form = &self.trace.form;
        let artificials = || form.real_variables()..form.variables.len();
        let total = sum(
            &Fraction::ZERO,
            artificials().map(|variable| (Fraction::NEG_ONE.into(), self.variable(variable))),
        );
        let phase_one = words!["Phase 1 maximises ", self.objective(Stage::PhaseOne), " = ", total];
        match self.trace.settings.start {
            _ if artificials().is_empty() => {
                "The slack variables make a feasible basis to start from.".into()
            }
            Start::TwoPhase => words![
                "The slack variables do not make a feasible basis, so artificial ones stand in. ",
                phase_one,
                ", which can reach 0 exactly if the model is feasible.",
            ],
            Start::Auxiliary => words![
                "A right-hand side is negative, so the auxiliary variable ",
                self.variables(artificials()),
                " is subtracted in every equation. ",
                phase_one,
                ", which can reach 0 exactly if the model is feasible.",
            ],
            Start::BigM => words![
                "The slack variables do not make a feasible basis, so artificial ones stand in. Each unit of ",
                self.variables(artificials()),
                " costs M, a symbol that is larger than any number.",
            ],
        }
    }
}

/// What stands before and after a sum or a column with these bounds.
fn limits(model: &Model, lower: f64, upper: f64) -> (Line, [Line; 2]) {
    let after = |relation: &str, bound: &Fraction| [relation.into(), bound.into()];
    match (exact(model, lower), exact(model, upper)) {
        (Some(lower), Some(upper)) if lower == upper => (Line::default(), after("=", &lower)),
        (Some(lower), Some(upper)) => (words![&lower, " <="], after("<=", &upper)),
        (Some(lower), None) => (Line::default(), after(">=", &lower)),
        (None, Some(upper)) => (Line::default(), after("<=", &upper)),
        (None, None) => (Line::default(), ["free".into(), Line::default()]),
    }
}
