//! The dual as a textbook writes it: in the opposite sense, with names, and with the duals as its values.

use super::dual::{DualLp, Multiplier, Shift};
use crate::model::{Model, ModelError, Place, Sense, Side};

impl Model {
    /// The dual, with a row for each of the model's columns and the same optimal objective.
    ///
    /// A row's column has the row's name, and takes the value of its dual. A row with two bounds gets a
    /// column for each. So do a column's bounds, except one of zero, whose multiplier is the slack.
    ///
    /// ```
    /// use etalu::{Model, Options, Sense, Solver};
    ///
    /// let mut model = Model::new(Sense::Minimize);
    /// let x = model.add_column("x", 3.0, 0.0..)?;
    /// model.add_row("need", 8.0.., [(x, 2.0)])?;
    /// let solution = Solver::new(model.dual()?, Options::default()).solve();
    /// assert_eq!((solution.objective(), solution.values()), (Some(12.0), &[1.5][..]));
    /// # Ok::<(), etalu::ModelError>(())
    /// ```
    ///
    /// # Errors
    /// If the dual is too large, or a cost is so large that it would be an infinite bound.
    pub fn dual(&self) -> Result<Self, ModelError> {
        let (sense, sign) = (self.sense(), self.sense().sign());
        let DualLp { program, multipliers, .. } = DualLp::new(self.program(), Shift::None);
        let mut dual = Model::new(if sense == Sense::Minimize { Sense::Maximize } else { Sense::Minimize });
        dual.set_name(self.name());
        dual.set_constant(self.program().constant)?;
        // Adding zero turns −0 into 0.
        let times = |factor: f64, (lower, upper): (f64, f64)| {
            (factor * lower).min(factor * upper) + 0.0..=(factor * lower).max(factor * upper) + 0.0
        };
        let add_row = |(row, name)| dual.add_row(name, times(sign, program.bounds(Place::Row(row))), []);
        let rows = self.column_names().enumerate().map(add_row).collect::<Result<Vec<_>, _>>()?;
        for (column, &multiplier) in multipliers.iter().enumerate() {
            let factor = multiplier.dual_factor(sense);
            let (cost, bounds) =
                (-sign * factor * program.cost[column] + 0.0, program.bounds(Place::Column(column)));
            let entries = program.entries(column).map(|(row, value)| (rows[row], sign * factor * value));
            dual.add_column_with(name_of(multiplier, self), cost, times(factor, bounds), entries)?;
        }
        Ok(dual)
    }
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
