//! The answer, in the model's own columns and rows.

use super::{Lesson, sum};
use crate::textbook::conclusion::Conclusion;
use crate::textbook::method::{Settings, Trace};
use crate::textbook::number::{Fraction, dot};
use crate::textbook::render::{Line, Section, Table, words};
use crate::textbook::rule::Rule;
use crate::textbook::standard::{exact_costs, exact_rows};

impl Lesson<'_> {
    pub(super) fn answer_section(self) -> Section {
        let pivots = self.trace.pivots();
        let mut section = Section::new("The answer", pivots);
        let after = format!(", after {}", counted_pivots(pivots));
        match &self.trace.conclusion {
            Conclusion::Optimal { objective, values, shadow_prices, other } => {
                section.say(words!["Optimal", after, ". The objective is ", objective, "."]);
                section.show(self.by_column(&[("Value", values)]));
                section.say(match other {
                    Some(other) => words![
                        "There are other optima: ",
                        self.point(other),
                        ", and every point between the two."
                    ],
                    None => "This is the only optimum.".into(),
                });
                self.prices(values, shadow_prices, &mut section);
            }
            Conclusion::Unbounded { values, ray } => {
                let rate = dot(&exact_costs(self.model), ray);
                section.say(words![
                    "Unbounded",
                    after,
                    ". The point plus t times the ray is feasible for every t >= 0, and the \
                     objective changes by ",
                    &rate,
                    " for each unit of t.",
                ]);
                section.show(self.by_column(&[("Point", values), ("Ray", ray)]));
            }
            Conclusion::Infeasible { multipliers } => {
                section.say(words![
                    "Infeasible",
                    after,
                    ". For a proof, add up these multiples of the equations:"
                ]);
                self.contradiction(multipliers, &mut section);
            }
            Conclusion::Cycle { length } => {
                section.say(format!(
                    "No answer{after}: the rule goes round a cycle of {length} degenerate pivots."
                ));
                for rule in [Rule::Bland, Rule::Lexicographic] {
                    if let Ok(run) =
                        Trace::from_form(self.trace.form.clone(), Settings { rule, ..self.trace.settings })
                    {
                        let (status, pivots) = (run.conclusion.status(), counted_pivots(run.pivots()));
                        section.say(format!(
                            "With --rule {rule} it escapes, and ends as {status} after {pivots}."
                        ));
                    }
                }
            }
        }
        section
    }

    fn by_column(self, lists: &[(&str, &Vec<Fraction>)]) -> Table {
        let rows = self.model.column_names().enumerate().map(|(column, name)| {
            [Line::name(name)]
                .into_iter()
                .chain(lists.iter().map(|(_, list)| (&list[column]).into()))
                .collect()
        });
        Table::new(["Variable"].into_iter().chain(lists.iter().map(|&(title, _)| title)), rows)
    }

    fn prices(self, values: &[Fraction], prices: &[(usize, Fraction)], section: &mut Section) {
        if prices.is_empty() {
            return;
        }
        let (rows, names) = (exact_rows(self.model), self.model.names().0);
        let row = |(row, price): &(usize, Fraction)| {
            vec![Line::name(names.get(*row)), (&dot(&rows[*row], values)).into(), price.into()]
        };
        section
            .say("A shadow price is the rate at which the objective changes with the row's right-hand side.");
        section.show(Table::new(["Row", "Activity", "Shadow price"], prices.iter().map(row)));
        let last = self.trace.frames.last().map(|frame| &frame.tableau);
        if last.is_some_and(|last| {
            last.rows.len() < self.trace.form.equations.len()
                || last.rows.iter().any(|row| row.value.is_zero())
        }) {
            section.say("The optimum is degenerate, so a price may hold in one direction only, and other prices may hold too.");
        }
    }

    fn contradiction(self, multipliers: &[Fraction], section: &mut Section) {
        let form = &self.trace.form;
        let used = multipliers.iter().enumerate().filter(|(_, multiplier)| !multiplier.is_zero());
        section.show(Table::new(
            ["Equation", "Multiple"],
            used.map(|(place, multiple)| vec![self.equation(place), multiple.into()]),
        ));
        let combined = |number: &dyn Fn(usize) -> Fraction| {
            dot(multipliers, &(0..multipliers.len()).map(number).collect::<Vec<_>>())
        };
        let terms = (0..form.real_variables()).map(|variable| {
            (
                combined(&|row| form.equations[row].coefficients[variable].clone()).into(),
                self.variable(variable),
            )
        });
        let side = combined(&|row| form.equations[row].right_hand_side.clone());
        section.say(words![
            "Without the artificial variables that gives ",
            sum(&Fraction::ZERO, terms),
            " = ",
            &side,
            ", which no variables that are at least 0 can satisfy.",
        ]);
    }
}

fn counted_pivots(count: usize) -> String {
    format!("{count} pivot{}", if count == 1 { "" } else { "s" })
}
