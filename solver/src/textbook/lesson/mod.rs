//! Puts a run into words and tables.

mod answer;
mod conversion;
mod step;
mod views;

pub use views::View;

use super::conclusion::Conclusion;
use super::method::{RuleRun, Settings, Trace};
use super::number::{Amount, Fraction};
use super::render::{Document, Line, Section, Table, words};
use super::standard::Start;
use super::tableau::Stage;
use crate::model::Model;

/// A run, with the model that gives it names.
#[derive(Clone, Copy)]
struct Lesson<'a> {
    model: &'a Model,
    trace: &'a Trace,
}

pub fn explanation(model: &Model, trace: &Trace, views: &[View]) -> Document {
    let lesson = Lesson { model, trace };
    let mut sections = vec![lesson.model_section(), lesson.standard_form_section()];
    sections.extend((0..trace.frames.len()).map(|frame| lesson.step_section(frame, views)));
    sections.push(lesson.answer_section());
    Document { title: title(model, &format!(", with the rule {}", trace.settings.rule)), sections }
}

pub fn comparison(model: &Model, settings: Settings, runs: &[RuleRun]) -> Document {
    let row = |(rule, run): &RuleRun| {
        let (pivots, result) = match run {
            Some((pivots, Conclusion::Optimal { objective, .. })) => {
                (pivots.to_string(), words!["optimal, ", objective])
            }
            Some((pivots, conclusion)) => (pivots.to_string(), conclusion.status().into()),
            None => (String::new(), "too long to follow".into()),
        };
        vec![rule.to_string().into(), pivots.into(), result]
    };
    let start = match settings.start {
        Start::TwoPhase => "two phases",
        Start::Auxiliary => "an auxiliary variable",
        Start::BigM => "big M",
    };
    let mut section = Section::new("Pivots by rule", 0);
    section.show(Table::new(["Rule", "Pivots", "Result"], runs.iter().map(row)));
    section.say(format!("Where the slack basis is infeasible, the counts include the start by {start}."));
    Document { title: title(model, ""), sections: vec![section] }
}

fn title(model: &Model, ending: &str) -> Line {
    match model.name() {
        "" => words!["The simplex method", ending],
        name => words!["The simplex method on ", Line::name(name), ending],
    }
}

impl Lesson<'_> {
    fn variable(self, variable: usize) -> Line {
        Line::name(&self.trace.form.variables[variable].name)
    }

    fn variables(self, variables: impl IntoIterator<Item = usize>) -> Line {
        Line::join(variables.into_iter().map(|variable| self.variable(variable)), ", ")
    }

    fn equation(self, equation: usize) -> Line {
        Line::name(&self.trace.form.equations[equation].name)
    }

    /// The name of the objective that `stage` raises.
    fn objective(self, stage: Stage) -> Line {
        Line::name(&self.trace.form.objective_names[usize::from(stage == Stage::PhaseOne)])
    }

    /// Such as `x = 1, y = 1/2`.
    fn point(self, values: &[Fraction]) -> Line {
        let column = |(name, value)| words![Line::name(name), " = ", value];
        if values.is_empty() {
            "the only one".into()
        } else {
            Line::join(self.model.column_names().zip(values).map(column), ", ")
        }
    }
}

/// A cell for each term of a sum, so that the sums of several rows line up.
fn sum_cells(terms: impl Iterator<Item = (Amount, Line)>) -> Vec<Line> {
    let mut cells: Vec<_> = terms.map(|(coefficient, name)| Line::term(&coefficient, name)).collect();
    if !cells.iter_mut().any(Line::open_sum) {
        cells.pop();
        cells.push("0".into());
    }
    cells
}

/// A sum on one line, with its constant first.
fn sum(constant: &Fraction, terms: impl Iterator<Item = (Amount, Line)>) -> Line {
    let constant = (!constant.is_zero()).then(|| constant.into());
    let terms =
        terms.map(|(coefficient, name)| Line::term(&coefficient, name)).filter(|term| !term.0.is_empty());
    let mut line = Line::join(constant.into_iter().chain(terms), " ");
    if line.open_sum() { line } else { "0".into() }
}
