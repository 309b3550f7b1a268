//! The dual as a textbook writes it: in the opposite sense, with names, and with the duals as its values.

use super::dual::{DualLp, Multiplier, Shift};
use crate::model::{Model, ModelError, Place, Sense, Side};

/// The dual of `model`, with a row for each of its columns and the same optimal objective.
///
/// A row's column has the row's name, and takes the value of its dual. A row with two bounds gets a
/// column for each. So do a column's bounds, except one of zero, whose multiplier is the slack.
///
/// # Errors
/// If the dual is too large, or a cost is so large that it would be an infinite bound.
pub fn dual_model(model: &Model) -> Result<Model, ModelError> {
    let (sense, sign) = (model.sense(), model.sense().sign());
    let DualLp { program, multipliers, .. } = DualLp::new(model.program(), Shift::None);
    let mut dual = Model::new(if sense == Sense::Minimize { Sense::Maximize } else { Sense::Minimize });
    dual.set_name(model.name());
    dual.set_constant(model.program().constant)?;
    // Adding zero turns −0 into 0.
    let times = |factor: f64, (lower, upper): (f64, f64)| {
        (factor * lower).min(factor * upper) + 0.0..=(factor * lower).max(factor * upper) + 0.0
    };
    let add_row = |(row, name)| dual.add_row(name, times(sign, program.bounds(Place::Row(row))), []);
    let rows = model.column_names().enumerate().map(add_row).collect::<Result<Vec<_>, _>>()?;
    for (column, &multiplier) in multipliers.iter().enumerate() {
        let factor = multiplier.dual_factor(sense);
        let (cost, bounds) =
            (-sign * factor * program.cost[column] + 0.0, program.bounds(Place::Column(column)));
        let entries = program.entries(column).map(|(row, value)| (rows[row], sign * factor * value));
        dual.add_column_with(name_of(multiplier, model), cost, times(factor, bounds), entries)?;
    }
    Ok(dual)
}

fn name_of(Multiplier { place, side }: Multiplier, model: &Model) -> String {
    let (name, (lower, upper)) = (place.name(model).1, model.program().bounds(place));
    let is_ranged = (upper - lower).is_finite() && side.is_some();
    match side {
        _ if matches!(place, Place::Row(_)) && !is_ranged => name.to_owned(),
        None => format!("{name}_fixed"),
        Some(Side::Lower) => format!("{name}_lower"),
        Some(Side::Upper) => format!("{name}_upper"),
    }
}
