//! The dual of a model, as a textbook writes it.

use crate::model::{Model, ModelError, Row, Sense, Side};

/// The dual of `model`, with a row for each of its columns and the same optimal objective.
///
/// A row's column has the row's name, and takes the value of its dual. A row with two bounds gets a
/// column for each. So do a column's bounds, except one of zero, whose multiplier is the slack.
///
/// # Errors
/// If the dual is too large, or a cost is so large that it would be an infinite bound.
pub fn dual_model(model: &Model) -> Result<Model, ModelError> {
    let (program, sign) = (model.program(), model.sense().sign());
    let mut dual =
        Model::new(if model.sense() == Sense::Minimize { Sense::Maximize } else { Sense::Minimize });
    dual.set_name(model.name());
    dual.set_constant(program.constant)?;
    let mut rows = Vec::with_capacity(program.columns());
    let mut priced_bounds = Vec::with_capacity(program.columns());
    for (column, name) in model.column_names().enumerate() {
        let mut bounds = [program.column_lower[column], program.column_upper[column]];
        let mut limits = [program.cost[column]; 2];
        for side in Side::BOTH {
            if bounds[side as usize] == 0.0 {
                bounds[side as usize] = side.outward() * f64::INFINITY;
                let open = side.times(sign);
                limits[open as usize] = open.outward() * f64::INFINITY;
            }
        }
        rows.push(dual.add_row(name, limits[0]..=limits[1], [])?);
        priced_bounds.push(bounds);
    }
    let by_row = program.matrix.to_csr();
    for (row, (name, entries)) in model.row_names().zip(by_row.outer_iterator()).enumerate() {
        let entries: Vec<_> = entries.iter().map(|(column, &value)| (rows[column], value)).collect();
        let bounds = [program.row_lower[row], program.row_upper[row]];
        let is_ranged = bounds.iter().all(|bound| bound.is_finite()) && bounds[0] != bounds[1];
        let name_for = |ending: &str| if is_ranged { format!("{name}_{ending}") } else { name.to_owned() };
        add_multipliers(&mut dual, bounds, &entries, name_for)?;
    }
    for ((name, bounds), row) in model.column_names().zip(priced_bounds).zip(rows) {
        add_multipliers(&mut dual, bounds, &[(row, 1.0)], |ending| format!("{name}_{ending}"))?;
    }
    Ok(dual)
}

/// Adds a column for each finite bound, or a free one if the two are equal.
fn add_multipliers(
    dual: &mut Model,
    [lower, upper]: [f64; 2],
    entries: &[(Row, f64)],
    name_for: impl Fn(&str) -> String,
) -> Result<(), ModelError> {
    let (rising, falling) = ([0.0, f64::INFINITY], [f64::NEG_INFINITY, 0.0]);
    let (at_lower, at_upper) =
        if dual.sense() == Sense::Maximize { (rising, falling) } else { (falling, rising) };
    let multipliers: &[_] = if lower == upper {
        &[("fixed", lower, [f64::NEG_INFINITY, f64::INFINITY])]
    } else {
        &[("lower", lower, at_lower), ("upper", upper, at_upper)]
    };
    for &(ending, bound, [least, most]) in multipliers.iter().filter(|(_, bound, _)| bound.is_finite()) {
        dual.add_column_with(name_for(ending), bound, least..=most, entries.iter().copied())?;
    }
    Ok(())
}
