//! Standard equality form: `A·x = b` and `x ≥ 0`.

use crate::model::{Column, Model, ModelError};

/// `model` with only equations and non-negative columns, in its own sense and with the same optimal
/// objective. A column that had to change says how in its name.
///
/// # Errors
/// If the result is too large, or a shift makes a right-hand side infinite.
pub fn standard_form(model: &Model) -> Result<Model, ModelError> {
    let program = model.program();
    let mut form = Model::new(model.sense());
    form.set_name(model.name());
    // Each column is its shift plus its parts, each with a sign.
    let (mut shifts, mut parts, mut limits) = (Vec::new(), Vec::new(), Vec::new());
    for (column, name) in model.column_names().enumerate() {
        let (lower, upper) = (program.column_lower[column], program.column_upper[column]);
        let (shift, pieces): (_, &[_]) = match (lower, upper) {
            (f64::NEG_INFINITY, f64::INFINITY) => (0.0, &[("_plus", 1.0), ("_minus", -1.0)]),
            (f64::NEG_INFINITY, _) => (upper, &[("_negated", -1.0)]),
            (0.0, _) => (0.0, &[("", 1.0)]),
            _ => (lower, &[("_shifted", 1.0)]),
        };
        let add = |&(ending, sign): &(&str, f64)| {
            Ok((form.add_column(format!("{name}{ending}"), sign * program.cost[column], 0.0..)?, sign))
        };
        let own = pieces.iter().map(add).collect::<Result<Vec<_>, ModelError>>()?;
        limits.push(Limit { name, column: own[0].0, width: upper - lower });
        shifts.push(shift);
        parts.push(own);
    }
    let shifted_cost: f64 = program.cost.iter().zip(&shifts).map(|(cost, shift)| cost * shift).sum();
    form.set_constant(program.constant + shifted_cost)?;

    let by_row = program.matrix.to_csr();
    for (row, (name, entries)) in model.row_names().zip(by_row.outer_iterator()).enumerate() {
        let (lower, upper) = (program.row_lower[row], program.row_upper[row]);
        let (side, slack) = match (lower, upper) {
            (f64::NEG_INFINITY, f64::INFINITY) => continue,
            (f64::NEG_INFINITY, _) => (upper, Some(("slack", 1.0))),
            _ => (lower, (lower != upper).then_some(("surplus", -1.0))),
        };
        let side = side - entries.iter().map(|(column, value)| value * shifts[column]).sum::<f64>();
        let split = |(column, &value): (usize, &f64)| {
            parts[column].iter().map(move |&(part, sign)| (part, sign * value))
        };
        let mut terms: Vec<_> = entries.iter().flat_map(split).collect();
        if let Some((ending, sign)) = slack {
            let column = form.add_column(format!("{name}_{ending}"), 0.0, 0.0..)?;
            terms.push((column, sign));
            limits.push(Limit { name, column, width: upper - lower });
        }
        form.add_row(name, side..=side, terms)?;
    }
    for Limit { name, column, width } in limits.into_iter().filter(|limit| limit.width.is_finite()) {
        let slack = form.add_column(format!("{name}_upper_slack"), 0.0, 0.0..)?;
        form.add_row(format!("{name}_upper"), width..=width, [(column, 1.0), (slack, 1.0)])?;
    }
    Ok(form)
}

/// How far a new column may rise before the row or column of this name reaches its upper bound.
struct Limit<'a> {
    name: &'a str,
    column: Column,
    width: f64,
}
