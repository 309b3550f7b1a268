//! Three ways of showing the same basis.

use super::Lesson;
use crate::textbook::action::{Action, Frame};
use crate::textbook::number::{Amount, Fraction};
use crate::textbook::render::{Line, Section, Span, Table, words};
use crate::textbook::tableau::Tableau;

/// How a basis is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum View {
    /// The table of coefficients.
    Tableau,
    /// The basic variables and the objective in terms of the nonbasic ones.
    Dictionary,
    /// The basis, its inverse as a product of eta matrices, the multipliers and the reduced costs.
    Revised,
}

/// A longer product of eta matrices is written with dots.
const LONGEST_PRODUCT: usize = 6;

impl Lesson<'_> {
    pub(super) fn show(self, view: View, place: usize, section: &mut Section) {
        let frame = &self.trace.frames[place];
        match view {
            View::Tableau => {
                section.show(self.tableau(frame));
                if place == 0 {
                    section.say("The last row has its variables on the left, so a negative entry there raises the objective.");
                }
            }
            View::Dictionary => section.show(self.dictionary(frame)),
            View::Revised => self.revised(place, section),
        }
    }

    fn tableau(self, Frame { tableau, action, .. }: &Frame) -> Table {
        let variables = || tableau.variables(&self.trace.form);
        let heading = ["Basis".into()].into_iter().chain(variables().map(|variable| self.variable(variable)));
        let rows = tableau.rows.iter().zip(&tableau.basis).map(|(row, &basic)| {
            labelled(self.variable(basic), row.entries[variables()].iter().chain([&row.value]))
        });
        let gains = variables().map(|variable| tableau.gain(variable).negated());
        let objective = labelled(self.objective(tableau.stage), gains.chain([tableau.value()]));
        let marked = pivot_of(action).map(|(row, entering)| (row, entering + 1));
        Table { footer: 1, marked, ..Table::new(heading.chain(["Value".into()]), rows.chain([objective])) }
    }

    fn dictionary(self, Frame { tableau, action, .. }: &Frame) -> Table {
        let nonbasic = tableau.nonbasic(&self.trace.form);
        let equation = |name: Line, value: Amount, rate: &dyn Fn(usize) -> Amount| {
            let terms = nonbasic.iter().map(|&variable| Line::term(&rate(variable), self.variable(variable)));
            [name, "=".into(), value.into()].into_iter().chain(terms).collect::<Vec<_>>()
        };
        let rows = tableau.rows.iter().zip(&tableau.basis).map(|(row, &basic)| {
            equation(self.variable(basic), row.value.clone().into(), &|variable| {
                (-&row.entries[variable]).into()
            })
        });
        let objective =
            equation(self.objective(tableau.stage), tableau.value(), &|variable| tableau.gain(variable));
        let first_term = objective.len() - nonbasic.len();
        let marked = pivot_of(action)
            .map(|(row, entering)| (row, first_term + nonbasic.partition_point(|&other| other < entering)));
        Table { footer: 1, marked, ..Table::bare(rows.chain([objective])) }
    }

    fn revised(self, place: usize, section: &mut Section) {
        let (form, Frame { tableau, action, pivots }) = (&self.trace.form, &self.trace.frames[place]);
        let equations = || tableau.equations.iter().copied();
        let basis = || tableau.basis.iter().copied();
        section.say(words!["The basis matrix B, with the costs of its variables and the multipliers y that solve y B = costs:"]);
        let rows = equations().map(|equation| {
            let entries =
                basis().map(|basic| Amount::from(form.equations[equation].coefficients[basic].clone()));
            labelled(self.equation(equation), entries.chain([tableau.multiplier(form, equation)]))
        });
        let costs = labelled("Cost".into(), basis().map(|basic| tableau.cost(form, basic)));
        let heading =
            ["B".into()].into_iter().chain(basis().map(|basic| self.variable(basic))).chain(["y".into()]);
        section.show(Table { footer: 1, ..Table::new(heading, rows.chain([costs])) });

        section.say(words![self.product(place), ". Times the right-hand sides, it gives the values:"]);
        let rows = tableau.rows.iter().zip(basis()).map(|(row, basic)| {
            let entries = equations().map(|equation| &row.entries[form.equations[equation].unit]);
            labelled(self.variable(basic), entries.chain([&row.value]))
        });
        let heading =
            [Span::Inverse.into()].into_iter().chain(equations().map(|equation| self.equation(equation)));
        section.show(Table::new(heading.chain(["Value".into()]), rows));

        section.say("A reduced cost is the variable's cost, less y times its column:");
        let nonbasic = tableau.nonbasic(form);
        let costs = labelled("Cost".into(), nonbasic.iter().map(|&variable| tableau.cost(form, variable)));
        let gains = labelled("Reduced cost".into(), nonbasic.iter().map(|&variable| tableau.gain(variable)));
        let heading =
            ["Nonbasic".into()].into_iter().chain(nonbasic.iter().map(|&variable| self.variable(variable)));
        section.show(Table::new(heading, [costs, gains]));
        section.say(words![self.objective(tableau.stage), " = ", tableau.value(), "."]);
        if let Some((row, entering)) = pivot_of(action) {
            let (eta, column) =
                (Span::Indexed("E", pivots + 1), words!["the column of ", self.variable(entering)]);
            section.say(words![
                "The next pivot needs ",
                Span::Inverse,
                " times ",
                column,
                ". The eta matrix ",
                eta.clone(),
                " turns that into a unit vector:",
            ]);
            section.show(self.eta_matrix(tableau, row, entering, eta));
        }
    }

    /// The inverse as a product. Dropping a row changes the size, so the product starts again there.
    fn product(self, place: usize) -> Line {
        let frames = &self.trace.frames[..=place];
        let restart = frames[..place].iter().rfind(|frame| matches!(frame.action, Action::DropRow(_)));
        let (first, last) = (restart.map_or(0, |frame| frame.pivots) + 1, frames[place].pivots);
        let eta = |index| Line::from(Span::Indexed("E", index));
        let mut factors = if last + 1 > first + LONGEST_PRODUCT {
            vec![eta(last), eta(last - 1), "...".into(), eta(first)]
        } else {
            (first..=last).rev().map(eta).collect()
        };
        match restart {
            Some(_) => {
                factors.push("R, where R is the inverse that was left when a row was last dropped".into())
            }
            None if factors.is_empty() => factors.push("I".into()),
            None => {}
        }
        words![Span::Inverse, " = ", Line::join(factors, " ")]
    }

    fn eta_matrix(self, tableau: &Tableau, pivot_row: usize, entering: usize, name: Span) -> Table {
        let (size, pivot) = (tableau.rows.len(), &tableau.rows[pivot_row].entries[entering]);
        let rows = tableau.rows.iter().enumerate().map(|(row, own)| {
            let entry = |column| match (column == pivot_row, row == pivot_row) {
                (true, true) => Fraction::ONE / pivot,
                (true, false) => -&own.entries[entering] / pivot,
                (false, _) => u8::from(column == row).into(),
            };
            let entries = [own.entries[entering].clone()].into_iter().chain((0..size).map(entry));
            labelled(self.variable(tableau.basis[row]), entries.map(Amount::from))
        });
        let heading = ["Basis".into(), self.variable(entering), name.into()].into_iter();
        let heading = heading.chain((1..size).map(|_| Line::default()));
        Table { marked: Some((pivot_row, 1)), ..Table::new(heading, rows) }
    }
}

fn labelled(label: Line, numbers: impl Iterator<Item = impl Into<Line>>) -> Vec<Line> {
    [label].into_iter().chain(numbers.map(Into::into)).collect()
}

/// The row and the entering variable, if the action is a pivot.
fn pivot_of(action: &Action) -> Option<(usize, usize)> {
    if let &Action::Pivot { row, entering, .. } = action { Some((row, entering)) } else { None }
}
