//! A run for programs to read. Numbers are strings, such as `-19/2` or `2M + 1`, so that they stay exact.

use serde_json::{Value, json};

use super::action::{Action, Frame, Purpose};
use super::conclusion::Conclusion;
use super::method::{RuleRun, Trace};
use super::number::Fraction;
use super::rule::Choice;
use super::standard::StandardForm;
use crate::model::Model;

/// Rises when a key is removed or changes its meaning.
const FORMAT_VERSION: u32 = 1;

fn strings(numbers: impl IntoIterator<Item = impl ToString>) -> Value {
    numbers.into_iter().map(|number| number.to_string()).collect()
}

fn named<'a>(items: impl Iterator<Item = (&'a str, &'a Fraction)>) -> Value {
    items.map(|(name, value)| json!({"name": name, "value": value.to_string()})).collect()
}

pub fn trace(model: &Model, trace: &Trace) -> String {
    let mut whole = json!({
        "format_version": FORMAT_VERSION,
        "rule": trace.settings.rule,
        "start": trace.settings.start,
        "pivots": trace.pivots(),
        "path": strings(trace.objectives()),
        "standard_form": standard_form(model, &trace.form),
        "steps": trace.frames.iter().map(|frame| step(trace, frame)).collect::<Value>(),
    });
    let by_column = |numbers: &[Fraction]| named(model.column_names().zip(numbers));
    (whole["status"], whole["objective"]) = (trace.conclusion.status().into(), objective(&trace.conclusion));
    match &trace.conclusion {
        Conclusion::Optimal { values, shadow_prices, other, .. } => {
            whole["values"] = by_column(values);
            whole["shadow_prices"] =
                named(shadow_prices.iter().map(|(row, price)| (model.names().0.get(*row), price)));
            whole["other_optimum"] = other.as_deref().map(by_column).into();
        }
        Conclusion::Unbounded { values, ray } => {
            (whole["values"], whole["ray"]) = (by_column(values), by_column(ray))
        }
        Conclusion::Infeasible { multipliers } => {
            whole["multipliers"] =
                named(trace.form.equations.iter().map(|equation| &equation.name[..]).zip(multipliers));
        }
        &Conclusion::Cycle { length } => whole["cycle_length"] = length.into(),
    }
    format!("{whole}\n")
}

fn objective(conclusion: &Conclusion) -> Value {
    if let Conclusion::Optimal { objective, .. } = conclusion {
        objective.to_string().into()
    } else {
        Value::Null
    }
}

fn standard_form(model: &Model, form: &StandardForm) -> Value {
    let name = |variable: Option<usize>| variable.map(|variable| &form.variables[variable].name);
    let columns = model.column_names().zip(&form.substitutions).map(|(own, column)| {
        json!({"name": own, "offset": column.offset.to_string(), "plus": name(column.plus), "minus": name(column.minus)})
    });
    let equations = form.equations.iter().map(|equation| {
        json!({
            "name": equation.name,
            "coefficients": strings(&equation.coefficients),
            "rhs": equation.right_hand_side.to_string(),
        })
    });
    let variables =
        form.variables.iter().map(|variable| json!({"name": variable.name, "kind": variable.kind}));
    json!({
        "variables": variables.collect::<Value>(),
        "costs": strings(&form.costs),
        "constant": form.constant.to_string(),
        "columns": columns.collect::<Value>(),
        "equations": equations.collect::<Value>(),
    })
}

fn step(trace: &Trace, frame: &Frame) -> Value {
    let (form, tableau) = (&trace.form, &frame.tableau);
    let name = |variable: usize| &form.variables[variable].name[..];
    let variables = tableau.variables(form);
    let mut step = json!({
        "stage": tableau.stage,
        "pivots": frame.pivots,
        "point": strings(trace.point_at(frame)),
        "basis": strings(tableau.basis.iter().map(|&basic| name(basic))),
        "rows": tableau.rows.iter().map(|row| strings(&row.entries[variables.clone()])).collect::<Value>(),
        "rhs": strings(tableau.rows.iter().map(|row| &row.value)),
        "reduced_costs": strings(variables.map(|variable| tableau.gain(variable))),
        "multipliers": strings((0..form.equations.len()).map(|equation| tableau.multiplier(form, equation))),
        "value": tableau.value().to_string(),
    });
    let (action, choice): (_, Option<&Choice>) = match &frame.action {
        Action::Pivot { row, entering, purpose } => {
            (step["entering"], step["leaving"]) = (name(*entering).into(), name(tableau.basis[*row]).into());
            step["pivot"] = tableau.rows[*row].entries[*entering].to_string().into();
            step["degenerate"] = tableau.rows[*row].value.is_zero().into();
            match purpose {
                Purpose::Improve { choice, .. } => ("pivot", Some(choice)),
                Purpose::EnterAuxiliary => ("enter-auxiliary", None),
                Purpose::RemoveArtificial => ("remove-artificial", None),
            }
        }
        Action::DropRow(row) => {
            step["leaving"] = name(tableau.basis[*row]).into();
            ("drop-row", None)
        }
        Action::Feasible => ("feasible", None),
        Action::DoubtfulRay(choice) => ("doubtful-ray", Some(choice)),
        Action::Unbounded(choice) => ("unbounded", Some(choice)),
        Action::Optimal | Action::Infeasible | Action::Cycle(_) => (trace.conclusion.status(), None),
    };
    step["action"] = action.into();
    if let Some(Choice { entering, candidates }) = choice {
        step["entering"] = name(*entering).into();
        step["ratios"] =
            tableau.ratios(*entering).iter().map(|ratio| ratio.as_ref().map(ToString::to_string)).collect();
        let scores = candidates.iter().map(|candidate| {
            json!({"name": name(candidate.variable), "score": candidate.score.as_ref().map(ToString::to_string)})
        });
        step["candidates"] = scores.collect();
    }
    step
}

pub fn comparison(runs: &[RuleRun]) -> String {
    let run = |(rule, run): &RuleRun| match run {
        Some((pivots, conclusion)) => {
            json!({"rule": rule, "pivots": pivots, "status": conclusion.status(), "objective": objective(conclusion)})
        }
        None => json!({"rule": rule, "pivots": null, "status": "too-large", "objective": null}),
    };
    format!(
        "{}\n",
        json!({"format_version": FORMAT_VERSION, "rules": runs.iter().map(run).collect::<Value>()})
    )
}
